//! Numerical fluxes by the energy relaxation method of Marmignon, Naddei and Renac, "Energy
//! relaxation approximation for the compressible multicomponent flows in thermal nonequilibrium",
//! which the comments call "the paper".
//!
//! Each flux is a Riemann solver for a polytropic gas, in a file of its own. One lift, which they
//! share, makes it a flux for the mixture (the paper, §4.4).

mod ausm_plus;
mod contact;
mod fan;
mod godunov;
mod hll;
mod hllc;
mod info;
mod lift;
mod one_face;
mod polytropic;
mod rel_hll;
mod relaxation;
mod riemann_solver;
mod roe;
mod rusanov;
mod sensor;
#[cfg(test)]
mod tests;
mod van_leer;

pub use fan::{Fan, FanState, Wave, WaveKind};
pub use info::{FluxGuarantees, FluxInfo};
pub use lift::{Role, SplitFlux};
pub use polytropic::{DEFAULT_GAMMA, FaceState, Polytropic};
pub use relaxation::{Relaxation, wall_flux};
pub use riemann_solver::{RiemannSolver, WithSolver};
pub use sensor::shock_sensor;

/// Defines [`Flux`] from a list of `Variant: solver, description;`.
macro_rules! fluxes {
    ($($variant:ident: $solver:ty, $info:path;)*) => {
        /// A numerical flux.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Flux {
            $($variant),*
        }

        impl Flux {
            pub const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            pub fn info(self) -> &'static FluxInfo {
                match self {
                    $(Self::$variant => &$info),*
                }
            }

            /// Runs the copy of `work` that was compiled for this flux's Riemann solver.
            #[inline(always)]
            pub fn with_solver<W: WithSolver>(self, work: W) -> W::Output {
                match self {
                    $(Self::$variant => work.with::<$solver>()),*
                }
            }
        }
    };
}

// A flux takes its colour from its position, so a new one goes at the end.
fluxes! {
    God: godunov::Godunov, godunov::INFO;
    Hll: hll::Hll, hll::INFO;
    Rel: relaxation::Relaxation, relaxation::INFO;
    RoePg: roe::Roe, roe::INFO;
    HllPg: hll::Hll, hll::PERFECT_GAS_INFO;
    RelHll: rel_hll::RelHll, rel_hll::INFO;
    Hllc: hllc::Hllc, hllc::INFO;
    Rusanov: rusanov::Rusanov, rusanov::INFO;
    VanLeer: van_leer::VanLeer, van_leer::INFO;
    AusmPlus: ausm_plus::AusmPlus, ausm_plus::INFO;
}

impl Flux {
    /// The three fluxes of the paper's §5.
    pub const PAPER: [Self; 3] = [Self::God, Self::Hll, Self::Rel];

    pub fn name(self) -> &'static str {
        self.info().name
    }

    pub fn label(self) -> &'static str {
        self.info().label
    }

    pub fn is_perfect_gas(self) -> bool {
        self.info().closure == info::Closure::PerfectGas
    }
}
