//! The two boundaries of a nozzle, whose outer state depends on the inner one. The normal points out of the domain.
//!
//! Their waves are those of the mixture, with the frozen γ(Y). Each outer state is a known one, U₀, at another density,
//! velocity and pressure:
//!
//! U = (ρ/ρ₀) U₀ + (0, ρ (u − u₀) n, (p − p₀ ρ/ρ₀)/(γ − 1) + ρ (u² − u₀²)/2, 0).
//!
//! So the flux is again split, with U₀ as the state that is convected.

use crate::flux::{FaceState, SplitFlux};
use crate::solver::scheme::{Scheme, Stagnation};

/// Returns the three parts of w U: the velocity at which U₀ is convected, and what is added to Π and Ψ.
fn convect(w: f64, outer: &FaceState, known: &FaceState, gamma: f64) -> [f64; 3] {
    let (ratio, du) = (outer.rho / known.rho, outer.u - known.u);
    let energy = (outer.p - ratio * known.p) / (gamma - 1.0) + 0.5 * outer.rho * du * (outer.u + known.u);
    [w * ratio, w * outer.rho * du, w * energy]
}

/// Returns the numerical flux against gas that has expanded isentropically from the reservoir to the inner velocity,
/// which is kept between rest and sonic:
///
/// T/T₀ = 1 − (γ − 1)/2 (u/c₀)², ρ/ρ₀ = (T/T₀)^(1/(γ − 1)).
pub fn reservoir_flux(scheme: &Scheme, Stagnation { rho, p, gamma }: Stagnation, inner: &FaceState) -> SplitFlux {
    let c0_squared = gamma * p / rho;
    let u = inner.u.max(-(2.0 * c0_squared / (gamma + 1.0)).sqrt()).min(0.0);
    let t_ratio = 1.0 - 0.5 * (gamma - 1.0) * u * u / c0_squared;
    let rho_ratio = t_ratio.powf((gamma - 1.0).recip());
    let outer = FaceState::new(rho * rho_ratio, u, 0.0, p * rho_ratio * t_ratio, scheme.polytropic.gamma);
    let flux = scheme.flux.split_flux_in(&scheme.polytropic, &FaceState { sensor: 0.0, ..*inner }, &outer);
    let [w, pressure, work] = convect(flux.convective[1], &outer, &FaceState::new(rho, 0.0, 0.0, p, gamma), gamma);
    SplitFlux {
        convective: [flux.convective[0], w],
        pressure: flux.pressure + pressure,
        work: flux.work + work,
        speed: flux.speed,
    }
}

/// Returns Godunov's flux for the shock or the fan that runs inward and leaves the back pressure behind it (Toro,
/// Riemann Solvers and Numerical Methods for Fluid Dynamics, §4.2). The face keeps the inner state only if the flow
/// sweeps that wave out, so a higher back pressure drives a shock into a supersonic exit. A fan stops at its sonic
/// point, where the exit chokes.
pub fn back_pressure_flux(back_pressure: f64, gamma: f64, inner: &FaceState) -> SplitFlux {
    let (c, ratio) = ((gamma * inner.p / inner.rho).sqrt(), back_pressure / inner.p);
    let mu = (gamma - 1.0) / (gamma + 1.0);
    let (wave_speed, rho, u, p) = if ratio > 1.0 {
        let relative = c * ((gamma + 1.0) / (2.0 * gamma) * (ratio + mu)).sqrt();
        let compression = (ratio + mu) / (mu * ratio + 1.0);
        let shock = inner.u - relative;
        (shock, inner.rho * compression, shock + relative / compression, back_pressure)
    } else {
        let sonic = (1.0 - mu + mu * inner.u / c).min(1.0);
        let c_ratio = ratio.powf((gamma - 1.0) / (2.0 * gamma)).max(sonic);
        let rho_ratio = c_ratio.powf(2.0 / (gamma - 1.0));
        let u = inner.u + 2.0 * c / (gamma - 1.0) * (1.0 - c_ratio);
        (inner.u - c, inner.rho * rho_ratio, u, inner.p * rho_ratio * c_ratio * c_ratio)
    };
    if wave_speed >= 0.0 {
        return SplitFlux::physical(inner);
    }
    let outer = FaceState::new(rho, u, inner.v, p, gamma);
    let [w, pressure, work] = convect(u, &outer, inner, gamma);
    SplitFlux {
        convective: [w, 0.0],
        pressure: p + pressure,
        work: p * u + work,
        speed: inner.fastest_wave().max(outer.fastest_wave()).max(-wave_speed),
    }
}
