//! The polytropic gas of the energy relaxation system (the paper, §4.1; Coquel and Perthame, SIAM
//! Journal on Numerical Analysis 35, 1998).
//!
//! The mixture's energy of translation and rotation is split as e_t = e_r + e_s. The pressure
//! p = (γ − 1) ρ e_r depends on e_r alone, with one constant γ, and e_s is convected with the gas.

use crate::gas::ConservedState;
use crate::simd::{Power, Real};

/// The subcharacteristic condition is γ > max γ(Y) = 5/3. The margin of 1% is that of the paper's §6.
pub const DEFAULT_GAMMA: f64 = 1.01 * 5.0 / 3.0;

/// γ, and the constants that follow from it.
#[derive(Clone, Copy, Debug)]
pub struct Polytropic {
    pub gamma: f64,
    /// (γ + 1)/2.
    pub half_gamma_plus_1: f64,
    /// (γ − 1)/2.
    pub half_gamma_minus_1: f64,
    /// μ = (γ − 1)/(γ + 1).
    pub mu: f64,
    /// 1/(γ − 1).
    pub energy_per_pressure: f64,
    /// z = (γ − 1)/(2γ). Along an isentrope, c is proportional to p^z.
    pub z: f64,
    /// x ↦ x^(1/z), which turns a ratio of sound speeds on an isentrope into the ratio of pressures.
    pub pressure_ratio: Power,
}

impl Polytropic {
    pub fn new(gamma: f64) -> Self {
        let z = (gamma - 1.0) / (2.0 * gamma);
        Self {
            gamma,
            half_gamma_plus_1: 0.5 * (gamma + 1.0),
            half_gamma_minus_1: 0.5 * (gamma - 1.0),
            mu: (gamma - 1.0) / (gamma + 1.0),
            energy_per_pressure: 1.0 / (gamma - 1.0),
            z,
            pressure_ratio: Power::new(1.0 / z),
        }
    }

    /// p^−z.
    #[inline(always)]
    pub fn p_to_minus_z<R: Real>(&self, p: R) -> R {
        (p.ln() * -self.z).exp()
    }

    /// The star pressure of two rarefactions, to the power z (the paper, §5.2; Toro, Riemann Solvers
    /// and Numerical Methods for Fluid Dynamics, chapter 9):
    ///
    /// (p_tr)^z = (c_L + c_R + (γ − 1)/2 (u_L − u_R))⁺ / (c_L p_L^−z + c_R p_R^−z).
    ///
    /// The paper omits the positive part, which gives 0 where the waves open a vacuum. Each state's
    /// `cached` must be its p^−z.
    #[inline(always)]
    pub fn two_rarefactions<R: Real>(&self, left: &FaceState<R>, right: &FaceState<R>) -> R {
        let numerator = (left.u - right.u).scale_add(self.half_gamma_minus_1, left.c + right.c);
        numerator.at_least(0.0) / (left.c * left.cached + right.c * right.cached)
    }

    /// ρE_r = p/(γ − 1) + ρu²/2, with the kinetic energy of the normal motion only.
    #[inline(always)]
    pub fn energy<R: Real>(&self, state: &FaceState<R>) -> R {
        state.p.scale_add(self.energy_per_pressure, state.rho * state.u * state.u * 0.5)
    }

    /// Returns U = (ρ, ρu, ρE_r) and its physical flux.
    pub fn state_and_flux(&self, state: &FaceState) -> [[f64; 3]; 2] {
        let (momentum, energy) = (state.rho * state.u, self.energy(state));
        [[state.rho, momentum, energy], [momentum, momentum * state.u + state.p, (energy + state.p) * state.u]]
    }
}

/// The polytropic gas on one side of a face, in the face's frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaceState<R = f64> {
    pub rho: R,
    /// The velocity along the normal.
    pub u: R,
    /// The velocity along the face.
    pub v: R,
    pub p: R,
    /// √(γp/ρ), with the polytropic γ.
    pub c: R,
    /// The value of the Riemann solver's `cache` for this state.
    pub cached: R,
    /// The shock sensor θ of the cell, from 0 to 1.
    pub sensor: R,
}

impl<R: Real> FaceState<R> {
    /// |u| + c.
    #[inline(always)]
    pub fn fastest_wave(&self) -> R {
        self.u.abs() + self.c
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            rho: R::select(mask, yes.rho, no.rho),
            u: R::select(mask, yes.u, no.u),
            v: R::select(mask, yes.v, no.v),
            p: R::select(mask, yes.p, no.p),
            c: R::select(mask, yes.c, no.c),
            cached: R::select(mask, yes.cached, no.cached),
            sensor: R::select(mask, yes.sensor, no.sensor),
        }
    }
}

impl FaceState {
    pub fn new(rho: f64, u: f64, v: f64, p: f64, gamma: f64) -> Self {
        Self { rho, u, v, p, c: (gamma * p / rho).sqrt(), cached: f64::NAN, sensor: 0.0 }
    }

    /// The paper's operator P: the polytropic gas takes the mixture's density, velocity and pressure.
    pub fn of(mixture: ConservedState, [nx, ny]: [f64; 2], gamma: f64) -> Self {
        let [u, v] = mixture.velocity();
        Self::new(mixture.density(), u * nx + v * ny, v * nx - u * ny, mixture.pressure(), gamma)
    }
}
