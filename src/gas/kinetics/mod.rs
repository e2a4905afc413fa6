//! The source terms, which the paper does not have: Landau–Teller relaxation of vibration, and the
//! air chemistry of Park (1993). They leave ρ, ρv and ρE unchanged.

mod cell;
mod data;
mod elements;
mod equilibrium;
mod mechanism;
mod point_implicit;
mod rates;
mod rosenbrock;
#[cfg(test)]
mod tests;

pub use cell::Workspace;
pub use mechanism::Kinetics;
