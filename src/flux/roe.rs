//! ROE-PG: Roe's linearised solver (Journal of Computational Physics 43, 1981), with the entropy fix of
//! Harten and Hyman (the same journal, 50, 1983). The paper's §6.1 uses it as a reference.
//!
//! It is sharp on every wave, but fails in a strong expansion.

use super::fan::{Fan, FanState};
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "roe-pg",
    label: "ROE-PG",
    description: "Roe's linearisation, for one perfect gas. A reference, with no guarantees.",
    closure: Closure::PerfectGas,
    guarantees: FluxGuarantees::NONE,
    shock_stable: false,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct Roe;

struct RoeAverage<R> {
    /// b_K = √ρ_K / (√ρ_L + √ρ_R).
    b: [R; 2],
    rho: R,
    u: R,
    v: R,
    /// The total enthalpy.
    h: R,
    c: R,
    /// The strengths of the waves at u − c, u and u + c.
    alpha: [R; 3],
}

#[inline(always)]
fn total_energy<R: Real>(gas: &Polytropic, state: &FaceState<R>) -> R {
    gas.energy(state) + state.rho * state.v * state.v * 0.5
}

/// With Δ = right − left: ρ = √(ρ_L ρ_R), u = b_L u_L + b_R u_R, v likewise, and
/// c² = b_L c_L² + b_R c_R² + (γ − 1)/2 b_L b_R (Δu² + Δv²), a form that cannot go negative.
///
/// The wave strengths are α_1,3 = (Δp ∓ ρc Δu)/(2c²) and α_2 = Δρ − Δp/c².
#[inline(always)]
fn roe_average<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> RoeAverage<R> {
    let inverse_sum = (left.cached + right.cached).recip();
    let b = [left.cached * inverse_sum, right.cached * inverse_sum];
    let u = b[0] * left.u + b[1] * right.u;
    let v = b[0] * left.v + b[1] * right.v;
    let (du, dv) = (right.u - left.u, right.v - left.v);
    let c2 =
        b[0] * left.c * left.c + b[1] * right.c * right.c + b[0] * b[1] * (du * du + dv * dv) * gas.half_gamma_minus_1;
    let (rho, c) = (left.cached * right.cached, c2.sqrt());
    let inverse_c2 = c2.recip();
    let dp_term = (right.p - left.p) * inverse_c2;
    let du_term = rho * c * du * inverse_c2;
    RoeAverage {
        b,
        rho,
        u,
        v,
        h: c2 * gas.energy_per_pressure + (u * u + v * v) * 0.5,
        c,
        alpha: [(dp_term - du_term) * 0.5, right.rho - left.rho - dp_term, (dp_term + du_term) * 0.5],
    }
}

/// max(|λ|, λ − λ_L, λ_R − λ), which does not vanish inside a sonic rarefaction.
#[inline(always)]
fn entropy_fix<R: Real>(lambda_left: R, lambda: R, lambda_right: R) -> R {
    lambda.abs().max((lambda - lambda_left).max(lambda_right - lambda))
}

impl RiemannSolver for Roe {
    /// √ρ.
    #[inline(always)]
    fn cache<R: Real>(_: &Polytropic, rho: R, _: R, _: R) -> R {
        rho.sqrt()
    }

    /// F = (F_L + F_R − D)/2, with the dissipation D = Σ |λ_k| α_k r_k. For (ρ, ρu, ρv, ρE) the
    /// eigenvectors are r_1,3 = (1, u ∓ c, v, h ∓ uc) and r_2 = (1, u, v, (u² + v²)/2); the shear wave adds
    /// |u| ρ Δv (0, 0, 1, v).
    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let RoeAverage { b, rho, u, v, h, c, alpha } = roe_average(gas, left, right);
        let lambda_1 = entropy_fix(left.u - left.c, u - c, right.u - right.c);
        let lambda_3 = entropy_fix(left.u + left.c, u + c, right.u + right.c);
        let (wave_1, wave_2, wave_3) = (lambda_1 * alpha[0], u.abs() * alpha[1], lambda_3 * alpha[2]);
        let shear = u.abs() * rho;
        let d_mass = wave_1 + wave_2 + wave_3;
        let d_momentum = d_mass * u + (wave_3 - wave_1) * c;
        let d_energy = (wave_1 + wave_3) * h
            + (wave_3 - wave_1) * u * c
            + wave_2 * (u * u + v * v) * 0.5
            + shear * v * (right.v - left.v);

        // With w_K = (u_K + δ_K)/2 the convective part has Roe's mass and tangential momentum. Π and Ψ take the rest.
        let delta = [(shear - b[0] * d_mass) / left.rho, -(shear + b[1] * d_mass) / right.rho];
        let delta_momentum = delta[0] * left.rho * left.u + delta[1] * right.rho * right.u;
        let delta_energy = delta[0] * total_energy(gas, left) + delta[1] * total_energy(gas, right);
        let work = left.p * left.u + right.p * right.u;
        SplitFlux {
            convective: [(left.u + delta[0]) * 0.5, (right.u + delta[1]) * 0.5],
            pressure: (left.p + right.p - d_momentum - delta_momentum) * 0.5,
            work: (work - d_energy - delta_energy) * 0.5,
            speed: lambda_1.max(lambda_3),
        }
    }

    /// The star states are U_L + α_1 r_1 and U_R − α_3 r_3.
    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let roe = roe_average(gas, left, right);
        let star = |state: &FaceState, alpha: f64, c: f64| {
            let density = state.rho + alpha;
            let rho_u = state.rho * state.u + alpha * (roe.u + c);
            let rho_v = state.rho * state.v + alpha * roe.v;
            let energy = total_energy(gas, state) + alpha * (roe.h + roe.u * c);
            let internal = energy - 0.5 * (rho_u * rho_u + rho_v * rho_v) / density;
            FanState { density, velocity: rho_u / density, pressure: internal / gas.energy_per_pressure }
        };
        let stars = [star(left, roe.alpha[0], -roe.c), star(right, -roe.alpha[2], roe.c)];
        Fan::three_waves(left, right, [roe.u - roe.c, roe.u, roe.u + roe.c], stars)
    }
}
