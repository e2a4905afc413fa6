//! Van Leer's flux vector splitting (Lecture Notes in Physics 170, 1982): F = F⁺(U_L) + F⁻(U_R). For |u| < c,
//!
//! F^± = m^± (1, ((γ − 1) u ± 2c)/γ, ((γ − 1) u ± 2c)²/(2 (γ² − 1))), with m^± = ±ρ (u ± c)²/(4c).
//!
//! A supersonic state sends its whole flux downstream. The scheme is positive (Gressier, Villedieu and Moschetta,
//! Journal of Computational Physics 155, 1999), but it can lower the least entropy, and it smears a contact at rest.

use super::fan::Fan;
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "van-leer",
    label: "van Leer",
    description: "Flux vector splitting: each side sends a part of its own flux. Positive and smooth, but it smears \
                  interfaces, and can lower the least entropy.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::POSITIVE,
    shock_stable: true,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct VanLeer;

/// Returns w, Π and Ψ of F⁺ for a `sign` of 1, and of F⁻ for −1. The last two are what is left beside w U.
#[inline(always)]
fn one_side<R: Real>(gas: &Polytropic, state: &FaceState<R>, sign: f64) -> [R; 3] {
    let (gamma, c) = (gas.gamma, state.c * sign);
    let w = (state.u + c) * (state.u + c) / (c * 4.0);
    let q = state.u.scale_add(gamma - 1.0, c * 2.0);
    let pressure = w * state.rho * (q * gamma.recip() - state.u);
    let work = w * (state.rho * q * q * (0.5 / (gamma * gamma - 1.0)) - gas.energy(state));
    let (subsonic, upwind) = (state.u.abs().less(state.c), (state.u * sign).above(0.0));
    [
        R::select(subsonic, w, state.u.only(upwind)),
        R::select(subsonic, pressure, state.p.only(upwind)),
        R::select(subsonic, work, (state.p * state.u).only(upwind)),
    ]
}

impl RiemannSolver for VanLeer {
    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let (plus, minus) = (one_side(gas, left, 1.0), one_side(gas, right, -1.0));
        SplitFlux {
            convective: [plus[0], minus[0]],
            pressure: plus[1] + minus[1],
            work: plus[2] + minus[2],
            speed: left.fastest_wave().max(right.fastest_wave()),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        Fan::equivalent_to(&Self::split_flux(gas, left, right), gas, left, right)
    }
}
