//! HLLC: the three-wave solver of Toro, Spruce and Speares (Shock Waves 4, 1994), with the wave speeds of Davis
//! (SIAM Journal on Scientific and Statistical Computing 9, 1988):
//!
//! S_L = min(u_L − c_L, u_R − c_R) and S_R = max(u_L + c_L, u_R + c_R).
//!
//! Its star states are REL's with a_K = ρ_K |S_K − u_K|. They are positive (Batten, Clarke, Lambert and Causon,
//! SIAM Journal on Scientific Computing 18, 1997), but a strong shock can outrun these speeds, so no entropy
//! inequality is proved.

use super::fan::Fan;
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::relaxation::StarRegion;
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "hllc",
    label: "HLLC",
    description: "HLL with the contact restored, at Davis's wave speeds. Positive, with no proof for the entropy.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::POSITIVE,
    shock_stable: false,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct Hllc;

#[inline(always)]
fn star_region<R: Real>(left: &FaceState<R>, right: &FaceState<R>) -> StarRegion<R> {
    let du = left.u - right.u;
    StarRegion::between(left, right, [left.c.max(right.c + du), right.c.max(left.c + du)])
}

impl RiemannSolver for Hllc {
    #[inline(always)]
    fn split_flux<R: Real>(_: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        star_region(left, right).flux(left, right)
    }

    fn fan(_: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        star_region(left, right).fan(left, right)
    }
}
