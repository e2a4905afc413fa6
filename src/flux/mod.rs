//! Numerical fluxes: Riemann solvers for a polytropic gas, and the lift that makes them mixture fluxes.

mod kind;

pub use kind::{DEFAULT_GAMMA, Flux};
