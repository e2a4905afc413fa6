//! The polytropic gas that the Riemann solvers see.

use super::{Fan, SplitFlux};
use crate::gas::ConservedState;
use crate::simd::{Power, Real};

/// A gas with p = (γ - 1) ρ e_r, and the constants that follow from its γ.
#[derive(Clone, Copy, Debug)]
pub struct Polytropic {
    pub gamma: f64,
    /// (γ + 1)/2.
    pub half_sum: f64,
    /// (γ - 1)/2.
    pub half_excess: f64,
    /// (γ - 1)/(γ + 1).
    pub mu: f64,
    /// 1/(γ - 1).
    pub energy_per_pressure: f64,
    /// z = (γ - 1)/(2γ): along an isentrope, c goes as p^z.
    pub z: f64,
    /// From a ratio of sound speeds on an isentrope to the ratio of pressures.
    pub pressure_ratio: Power,
}

impl Polytropic {
    pub fn new(gamma: f64) -> Self {
        let z = (gamma - 1.0) / (2.0 * gamma);
        Self {
            gamma,
            half_sum: 0.5 * (gamma + 1.0),
            half_excess: 0.5 * (gamma - 1.0),
            mu: (gamma - 1.0) / (gamma + 1.0),
            energy_per_pressure: 1.0 / (gamma - 1.0),
            z,
            pressure_ratio: Power::new(1.0 / z),
        }
    }

    /// p^-z.
    #[inline(always)]
    pub fn inverse_pressure_power<R: Real>(&self, pressure: R) -> R {
        (pressure.ln() * -self.z).exp()
    }

    /// (p*)^z if both waves were rarefactions; 0 where they open a vacuum. Each side's `cached`
    /// must be its p^-z.
    #[inline(always)]
    pub fn two_rarefactions<R: Real>(&self, left: &FaceState<R>, right: &FaceState<R>) -> R {
        let base = (left.velocity - right.velocity).scale_add(self.half_excess, left.sound + right.sound);
        base.at_least(0.0) / (left.sound * left.cached + right.sound * right.cached)
    }

    /// ρE_r, with the kinetic energy of the normal motion only.
    #[inline(always)]
    pub fn energy<R: Real>(&self, side: &FaceState<R>) -> R {
        side.pressure.scale_add(self.energy_per_pressure, side.density * side.velocity * side.velocity * 0.5)
    }
}

/// The gas on one side of a face, in the face's frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaceState<R = f64> {
    pub density: R,
    /// Along the normal.
    pub velocity: R,
    pub tangential: R,
    pub pressure: R,
    /// √(γp/ρ), with the polytropic γ.
    pub sound: R,
    /// What [`RiemannSolver::cache`] gave for this state.
    pub cached: R,
}

impl<R: Real> FaceState<R> {
    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            density: R::select(mask, yes.density, no.density),
            velocity: R::select(mask, yes.velocity, no.velocity),
            tangential: R::select(mask, yes.tangential, no.tangential),
            pressure: R::select(mask, yes.pressure, no.pressure),
            sound: R::select(mask, yes.sound, no.sound),
            cached: R::select(mask, yes.cached, no.cached),
        }
    }
}

impl FaceState {
    pub fn new(density: f64, velocity: f64, tangential: f64, pressure: f64, gamma: f64) -> Self {
        Self { density, velocity, tangential, pressure, sound: (gamma * pressure / density).sqrt(), cached: f64::NAN }
    }

    /// The paper's operator P: the polytropic gas takes the mixture's density, velocity and pressure.
    pub fn of(parcel: ConservedState, [nx, ny]: [f64; 2], gamma: f64) -> Self {
        let [u, v] = parcel.velocity();
        Self::new(parcel.density(), u * nx + v * ny, v * nx - u * ny, parcel.pressure(), gamma)
    }

    pub(super) fn prepared<S: RiemannSolver>(&self, gas: &Polytropic) -> Self {
        Self { cached: S::cache(gas, self.density, self.pressure, (self.density * self.sound).recip()), ..*self }
    }
}

/// A Riemann solver for a polytropic gas. It knows nothing of species or vibration.
pub trait RiemannSolver {
    /// A costly function of one state, which is computed once a cell instead of once a face.
    /// `admittance` is 1/(ρc).
    fn cache<R: Real>(gas: &Polytropic, density: R, pressure: R, admittance: R) -> R;

    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R>;

    /// The waves and states from which `transfer` is made.
    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan;
}
