//! The source terms, which the paper does not have: Landau–Teller relaxation of vibration, and the
//! reactions of the gas's set. They leave ρ, ρv and ρE unchanged.

mod cell;
mod cold;
mod implicit_system;
mod marrone_treanor;
mod mechanism;
mod point_implicit;
mod rates;
mod reaction;
mod reaction_rate;
mod relaxation;
mod rosenbrock;
mod scratch;
#[cfg(test)]
mod tests;

pub use mechanism::Kinetics;
