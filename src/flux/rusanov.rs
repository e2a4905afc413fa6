//! Rusanov's flux (USSR Computational Mathematics and Mathematical Physics 1, 1962), or local Lax–Friedrichs:
//!
//! F = (F_L + F_R)/2 − λ (U_R − U_L)/2, with λ = max(|u_L| + c_L, |u_R| + c_R).
//!
//! This is HLL with S_R = −S_L = λ. It is positive (Perthame and Shu, Numerische Mathematik 73, 1996), but a
//! strong shock can outrun λ, so no entropy inequality is proved.

use super::fan::Fan;
use super::hll::{two_wave_fan, two_wave_flux};
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "rusanov",
    label: "Rusanov",
    description: "Local Lax–Friedrichs: one wave speed for everything. The simplest, and it smears the most. Positive, \
                  with no proof for the entropy.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::POSITIVE,
    shock_stable: true,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct Rusanov;

impl RiemannSolver for Rusanov {
    #[inline(always)]
    fn split_flux<R: Real>(_: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let lambda = left.fastest_wave().max(right.fastest_wave());
        two_wave_flux(left, right, [-lambda, lambda])
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let lambda = left.fastest_wave().max(right.fastest_wave());
        two_wave_fan(gas, left, right, [-lambda, lambda])
    }
}
