//! HLL: the two-wave solver of Harten, Lax and van Leer (SIAM Review 25, 1983), as in the paper's §5.2.
//!
//! It has no contact wave, so it smears interfaces and shear layers. For the same reason it grows no
//! carbuncle.

use super::fan::{Fan, FanState, Wave, WaveKind};
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "hll",
    label: "HLL",
    description: "Harten, Lax and van Leer: two waves and no contact. Robust, but it smears interfaces.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::ALL,
    shock_stable: true,
    // The wave speeds vary so fast with the states in a strong shock that full local steps stall there.
    steady: SteadyControls { shock_step_factor: 7.0 },
};

pub const PERFECT_GAS_INFO: FluxInfo = FluxInfo {
    name: "hll-pg",
    label: "HLL-PG",
    description: "HLL for one perfect gas, with no energy relaxation. A reference.",
    closure: Closure::PerfectGas,
    ..INFO
};

pub struct Hll;

/// S_L = u_L − c_L q_L and S_R = u_R + c_R q_R, with q_K = √(1 + (γ + 1)/(2γ) (p_tr/p_K − 1)⁺).
#[inline(always)]
fn wave_speeds<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> [R; 2] {
    // A p_tr below both pressures changes neither speed, so it is raised to the lower one.
    let c_ratio = gas.two_rarefactions(left, right) * left.cached.max(right.cached);
    let p_tr = left.p.min(right.p) * gas.pressure_ratio.of(c_ratio.at_least(1.0));
    // Both sides share one division, by p_L p_R.
    let factor = (left.p * right.p).recip() * (gas.half_gamma_plus_1 / gas.gamma);
    let excess_left = (p_tr - left.p).at_least(0.0) * right.p;
    let excess_right = (p_tr - right.p).at_least(0.0) * left.p;
    [
        left.u - left.c * excess_left.mul_add(factor, R::one()).sqrt(),
        right.u + right.c * excess_right.mul_add(factor, R::one()).sqrt(),
    ]
}

/// F = (S⁺ F_L − S⁻ F_R + S⁺ S⁻ (U_R − U_L)) / (S⁺ − S⁻), with S⁻ = min(S_L, 0) and S⁺ = max(S_R, 0).
///
/// With b_L = S⁺/(S⁺ − S⁻) and b_R = −S⁻/(S⁺ − S⁻), its split form is w_L = b_L (u_L − S⁻),
/// w_R = b_R (u_R − S⁺), Π = b_L p_L + b_R p_R and Ψ = b_L p_L u_L + b_R p_R u_R.
#[inline(always)]
pub(super) fn two_wave_flux<R: Real>(left: &FaceState<R>, right: &FaceState<R>, speeds: [R; 2]) -> SplitFlux<R> {
    let (s_minus, s_plus) = (speeds[0].at_most(0.0), speeds[1].at_least(0.0));
    let inverse_width = (s_plus - s_minus).recip();
    let (b_left, b_right) = (s_plus * inverse_width, -s_minus * inverse_width);
    let (bp_left, bp_right) = (b_left * left.p, b_right * right.p);
    SplitFlux {
        convective: [b_left * (left.u - s_minus), b_right * (right.u - s_plus)],
        pressure: bp_left + bp_right,
        work: bp_left * left.u + bp_right * right.u,
        speed: s_plus.max(-s_minus),
    }
}

/// The state between the waves is U* = (S_R U_R − S_L U_L + F_L − F_R) / (S_R − S_L).
pub(super) fn two_wave_fan(gas: &Polytropic, left: &FaceState, right: &FaceState, speeds: [f64; 2]) -> Fan {
    let ([u_left, f_left], [u_right, f_right]) = (gas.state_and_flux(left), gas.state_and_flux(right));
    let star = [0, 1, 2]
        .map(|k| (speeds[1] * u_right[k] - speeds[0] * u_left[k] + f_left[k] - f_right[k]) / (speeds[1] - speeds[0]));
    Fan {
        waves: speeds.map(|speed| Wave::sharp(WaveKind::Jump, speed)).to_vec(),
        states: vec![left.into(), FanState::from_conserved(gas, star), right.into()],
    }
}

impl RiemannSolver for Hll {
    const HAS_GATHERING_KERNEL: bool = true;

    /// p^−z.
    #[inline(always)]
    fn cache<R: Real>(gas: &Polytropic, _: R, p: R, _: R) -> R {
        gas.p_to_minus_z(p)
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        two_wave_flux(left, right, wave_speeds(gas, left, right))
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        two_wave_fan(gas, left, right, wave_speeds(gas, left, right))
    }
}
