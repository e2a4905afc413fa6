//! The choice of numerical flux.

use super::godunov::Godunov;
use super::hll::Hll;
use super::relaxation::Relaxation;
use super::roe::Roe;
use super::{FaceState, Fan, Polytropic, RiemannSolver, SplitFlux};
use crate::gas::ConservedState;

/// The exponent of the polytropic gas that the mixture is relaxed to: just above any γ(Y).
pub const DEFAULT_GAMMA: f64 = 1.01 * 5.0 / 3.0;

/// A numerical flux.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Flux {
    /// Godunov's exact Riemann solver, through the energy relaxation.
    God,
    /// The two-wave solver of Harten, Lax and van Leer, through the energy relaxation.
    Hll,
    /// Bouchut's pressure-relaxation solver, through the energy relaxation.
    Rel,
    /// Roe's solver with the Harten–Hyman fix, for the equivalent perfect gas.
    RoePg,
    /// HLL for the equivalent perfect gas.
    HllPg,
}

impl Flux {
    pub(crate) const ALL: [Self; 5] = [Self::God, Self::Hll, Self::Rel, Self::RoePg, Self::HllPg];
    /// The three fluxes of the energy-relaxation method.
    pub(crate) const RELAXED: [Self; 3] = [Self::God, Self::Hll, Self::Rel];

    /// As case files and the command line spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::God => "god",
            Self::Hll => "hll",
            Self::Rel => "rel",
            Self::RoePg => "roe-pg",
            Self::HllPg => "hll-pg",
        }
    }

    /// As plots show it.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::God => "GOD",
            Self::Hll => "HLL",
            Self::Rel => "REL",
            Self::RoePg => "ROE-PG",
            Self::HllPg => "HLL-PG",
        }
    }

    /// Whether it is a reference scheme, which needs one γ(Y) everywhere.
    pub(crate) fn is_perfect_gas(self) -> bool {
        matches!(self, Self::RoePg | Self::HllPg)
    }

    #[inline(always)]
    pub(crate) fn with_solver<W: WithSolver>(self, work: W) -> W::Output {
        match self {
            Self::God => work.with::<Godunov>(),
            Self::Hll | Self::HllPg => work.with::<Hll>(),
            Self::Rel => work.with::<Relaxation>(),
            Self::RoePg => work.with::<Roe>(),
        }
    }

    /// One face, for a polytropic gas.
    pub(crate) fn split_flux(self, gamma: f64, left: &FaceState, right: &FaceState) -> SplitFlux {
        struct Solve<'a>(Polytropic, &'a FaceState, &'a FaceState);
        impl WithSolver for Solve<'_> {
            type Output = SplitFlux;
            fn with<S: RiemannSolver>(self) -> SplitFlux {
                S::split_flux(&self.0, &self.1.prepared::<S>(&self.0), &self.2.prepared::<S>(&self.0))
            }
        }
        self.with_solver(Solve(Polytropic::new(gamma), left, right))
    }

    /// The waves and intermediate states behind [`Self::transfer`].
    pub(crate) fn fan(self, gamma: f64, left: &FaceState, right: &FaceState) -> Fan {
        struct Open<'a>(Polytropic, &'a FaceState, &'a FaceState);
        impl WithSolver for Open<'_> {
            type Output = Fan;
            fn with<S: RiemannSolver>(self) -> Fan {
                S::fan(&self.0, &self.1.prepared::<S>(&self.0), &self.2.prepared::<S>(&self.0))
            }
        }
        self.with_solver(Open(Polytropic::new(gamma), left, right))
    }

    /// One face, for the mixture, in the order of the gas's layout.
    pub(crate) fn mixture_flux(
        self,
        gamma: f64,
        left: ConservedState,
        right: ConservedState,
        normal: [f64; 2],
    ) -> Vec<f64> {
        let mut flux = vec![0.0; left.conserved.len()];
        self.split_flux(gamma, &FaceState::of(left, normal, gamma), &FaceState::of(right, normal, gamma)).lift(
            left.gas.layout(),
            normal,
            |variable, _| [left.conserved[variable], right.conserved[variable]],
            |variable, value| flux[variable] = value,
        );
        flux
    }
}

/// Work that is compiled once for each Riemann solver.
pub trait WithSolver {
    type Output;
    fn with<S: RiemannSolver>(self) -> Self::Output;
}
