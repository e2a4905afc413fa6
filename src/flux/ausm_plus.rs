//! AUSM⁺: Liou's advection upstream splitting method (Journal of Computational Physics 129, 1996). With
//! c = (c_L + c_R)/2 and M_K = u_K/c, the face has the Mach number m = ℳ⁺(M_L) + ℳ⁻(M_R), and
//!
//! F = c m (ρ, ρv, ρH)_upwind + (0, 𝒫⁺(M_L) p_L + 𝒫⁻(M_R) p_R, 0).
//!
//! It is exact on a contact. No pressure difference drives its mass flux, and it has none of the guarantees.

use super::fan::Fan;
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "ausm+",
    label: "AUSM+",
    description: "Liou's splitting of convection from pressure. Sharp and cheap, but with no guarantees: a strong jump \
                  can leave a negative pressure.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::NONE,
    shock_stable: false,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

const ALPHA: f64 = 3.0 / 16.0;
const BETA: f64 = 1.0 / 8.0;

pub struct AusmPlus;

/// Returns ℳ⁺ = (M + 1)²/4 + β (M² − 1)² and 𝒫⁺ = (M + 1)² (2 − M)/4 + α M (M² − 1)² for |M| < 1, and the upwind
/// values beyond. The others are ℳ⁻(M) = −ℳ⁺(−M) and 𝒫⁻(M) = 𝒫⁺(−M).
#[inline(always)]
fn split<R: Real>(mach: R) -> [R; 2] {
    let m = mach.at_least(-1.0).at_most(1.0);
    let (square, bump) = ((m + 1.0) * (m + 1.0) * 0.25, (m * m - 1.0) * (m * m - 1.0));
    [bump.scale_add(BETA, square).max(mach), (bump * m).scale_add(ALPHA, square * (-m + 2.0))]
}

impl RiemannSolver for AusmPlus {
    #[inline(always)]
    fn split_flux<R: Real>(_: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let c = (left.c + right.c) * 0.5;
        let inverse_c = c.recip();
        let (plus, minus) = (split(left.u * inverse_c), split(-right.u * inverse_c));
        let velocity = c * (plus[0] - minus[0]);
        let convective = [velocity.at_least(0.0), velocity.at_most(0.0)];
        SplitFlux {
            convective,
            pressure: plus[1].mul_add(left.p, minus[1] * right.p),
            work: convective[0].mul_add(left.p, convective[1] * right.p),
            speed: left.fastest_wave().max(right.fastest_wave()),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        Fan::equivalent_to(&Self::split_flux(gas, left, right), gas, left, right)
    }
}
