//! Numerical fluxes: Riemann solvers for a polytropic gas, and the lift that makes them mixture fluxes.

mod fan;
mod godunov;
mod hll;
mod kind;
mod lift;
mod polytropic;
mod relaxation;
mod roe;
#[cfg(test)]
mod tests;

pub use fan::{Fan, FanState, Wave, WaveKind};
pub use kind::{DEFAULT_GAMMA, Flux, WithSolver};
pub use lift::{Role, SplitFlux};
pub use polytropic::{FaceState, Polytropic, RiemannSolver};
pub use relaxation::{Relaxation, wall_flux};
