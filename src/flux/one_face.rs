//! The flux through a single face, in scalar arithmetic: h = L H(P U_L, P U_R) of the paper's §4.4.
//! The solver's kernels do the same for many faces at once.

use super::{FaceState, Fan, Flux, Polytropic, RiemannSolver, SplitFlux, WithSolver, shock_sensor};
use crate::gas::ConservedState;

fn with_cache<S: RiemannSolver>(gas: &Polytropic, state: &FaceState) -> FaceState {
    FaceState { cached: S::cache(gas, state.rho, state.p, (state.rho * state.c).recip()), ..*state }
}

impl Flux {
    pub fn reads_sensor(self) -> bool {
        struct Ask;
        impl WithSolver for Ask {
            type Output = bool;
            fn with<S: RiemannSolver>(self) -> bool {
                S::READS_SENSOR
            }
        }
        self.with_solver(Ask)
    }

    /// Returns H, the flux of the polytropic gas.
    pub fn split_flux(self, gamma: f64, left: &FaceState, right: &FaceState) -> SplitFlux {
        self.split_flux_in(&Polytropic::new(gamma), left, right)
    }

    pub fn split_flux_in(self, gas: &Polytropic, left: &FaceState, right: &FaceState) -> SplitFlux {
        struct Evaluate<'a>(&'a Polytropic, &'a FaceState, &'a FaceState);
        impl WithSolver for Evaluate<'_> {
            type Output = SplitFlux;
            fn with<S: RiemannSolver>(self) -> SplitFlux {
                let Self(gas, left, right) = self;
                S::split_flux(gas, &with_cache::<S>(gas, left), &with_cache::<S>(gas, right))
            }
        }
        self.with_solver(Evaluate(gas, left, right))
    }

    /// Returns the waves and intermediate states from which [`Self::split_flux`] is made.
    pub fn fan(self, gamma: f64, left: &FaceState, right: &FaceState) -> Fan {
        struct Waves<'a>(Polytropic, &'a FaceState, &'a FaceState);
        impl WithSolver for Waves<'_> {
            type Output = Fan;
            fn with<S: RiemannSolver>(self) -> Fan {
                let Self(gas, left, right) = self;
                S::fan(&gas, &with_cache::<S>(&gas, left), &with_cache::<S>(&gas, right))
            }
        }
        self.with_solver(Waves(Polytropic::new(gamma), left, right))
    }

    /// Returns h, the flux of the mixture, in the order of the gas's layout. The shock sensor sees this face alone.
    pub fn mixture_flux(self, gamma: f64, left: ConservedState, right: ConservedState, normal: [f64; 2]) -> Vec<f64> {
        let mut flux = vec![0.0; left.conserved.len()];
        let [mut left_state, right_state] = [left, right].map(|state| FaceState::of(state, normal, gamma));
        let (p_left, p_right) = (left_state.p, right_state.p);
        left_state.sensor = shock_sensor(p_left, [p_left.min(p_right), p_left.max(p_right)]);
        self.split_flux(gamma, &left_state, &right_state).lift(
            left.gas.layout(),
            normal,
            |variable, _| [left.conserved[variable], right.conserved[variable]],
            |variable, value| flux[variable] = value,
        );
        flux
    }
}
