//! Steady normal and oblique shocks in a perfect gas.
//!
//! The relations are those of NACA Report 1135, *Equations, Tables, and Charts for Compressible Flow* (1953).
//! State 1 is ahead of the shock and state 2 behind it. The shock angle β and the deflection θ are in radians.

use std::f64::consts::FRAC_PI_2;

use crate::gas::{Gas, State};
use crate::numerics::root_of_increasing;

/// The uniform flow ahead of a shock.
#[derive(Clone, Copy, Debug)]
pub struct SupersonicFlow {
    pub gamma: f64,
    pub mach: f64,
}

impl SupersonicFlow {
    /// Returns none unless the state is supersonic.
    pub fn of(gas: &Gas, state: &State) -> Option<Self> {
        let mach = state.velocity[0].hypot(state.velocity[1]) / gas.sound_speed(state);
        (mach > 1.0).then(|| Self { gamma: gas.gamma(&state.mass_fractions), mach })
    }

    /// Returns ½ (1 + p₂/p₁) for a normal shock. A captured shock is taken to stand where p/p₁ has this value.
    pub fn mid_shock_pressure_ratio(self) -> f64 {
        0.5 * (1.0 + self.pressure_ratio(FRAC_PI_2))
    }

    /// Returns Rayleigh's pitot pressure, which a normal shock and then an isentropic compression to rest give:
    ///
    /// ```text
    /// p₀₂ / p₁ = (p₂/p₁) (T₀/T₂)^(γ/(γ − 1)),    T₀ / T₂ = (1 + ½ (γ − 1) M²) (ρ₂/ρ₁) / (p₂/p₁)
    /// ```
    pub fn pitot_pressure_ratio(self) -> f64 {
        let Self { gamma, mach } = self;
        let p2_over_p1 = self.pressure_ratio(FRAC_PI_2);
        let t0_over_t2 = (1.0 + 0.5 * (gamma - 1.0) * mach * mach) * self.density_ratio(FRAC_PI_2) / p2_over_p1;
        p2_over_p1 * t0_over_t2.powf(gamma / (gamma - 1.0))
    }

    /// Returns p₂/p₁ across the weak shock on a wedge, or none if the shock detaches.
    pub fn wedge_pressure_ratio(self, half_angle: f64) -> Option<f64> {
        self.weak_shock_angle(half_angle, |beta| self.deflection(beta)).map(|beta| self.pressure_ratio(beta))
    }

    /// Returns p₂/p₁ = 1 + 2γ/(γ + 1) (M² sin²β − 1).
    pub(super) fn pressure_ratio(self, beta: f64) -> f64 {
        1.0 + 2.0 * self.gamma / (self.gamma + 1.0) * ((self.mach * beta.sin()).powi(2) - 1.0)
    }

    /// Returns ρ₂/ρ₁ = (γ + 1) / (γ − 1 + 2 / (M² sin²β)).
    pub(super) fn density_ratio(self, beta: f64) -> f64 {
        (self.gamma + 1.0) / (self.gamma - 1.0 + 2.0 / (self.mach * beta.sin()).powi(2))
    }

    pub fn normal_density_ratio(self) -> f64 {
        self.density_ratio(FRAC_PI_2)
    }

    /// Returns θ from tan(β − θ) = tan β / (ρ₂/ρ₁).
    fn deflection(self, beta: f64) -> f64 {
        beta - (beta.tan() / self.density_ratio(beta)).atan()
    }

    /// Finds the smallest β at which `body_angle`(β) reaches `half_angle`. That function rises from 0 at the Mach
    /// angle μ = asin(1/M) and falls again, so a scan brackets the weak root before bisection refines it.
    pub(super) fn weak_shock_angle(self, half_angle: f64, body_angle: impl Fn(f64) -> f64) -> Option<f64> {
        const INTERVALS: u32 = 40;
        let mu = self.mach.recip().asin();
        let scanned = |k: u32| mu + (FRAC_PI_2 - mu) * f64::from(k) / f64::from(INTERVALS);
        let k = (1..INTERVALS).find(|&k| body_angle(scanned(k)) >= half_angle)?;
        Some(root_of_increasing(|beta| body_angle(beta) - half_angle, scanned(k - 1), scanned(k)))
    }
}

/// Returns the state behind a normal shock that stands in `ahead`, or none unless that is supersonic.
/// The jump is frozen: mass fractions and vibrational energies do not change, and ρ₂u₂ = ρ₁u₁.
pub fn behind_normal_shock(gas: &Gas, ahead: &State) -> Option<State> {
    let flow = SupersonicFlow::of(gas, ahead)?;
    let density_ratio = flow.density_ratio(FRAC_PI_2);
    Some(State {
        density: ahead.density * density_ratio,
        velocity: ahead.velocity.map(|component| component / density_ratio),
        pressure: ahead.pressure * flow.pressure_ratio(FRAC_PI_2),
        ..ahead.clone()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::cone_pressure_ratio;

    #[test]
    fn pressures_are_the_tabulated_ones() {
        let air = |mach| SupersonicFlow { gamma: 1.4, mach };
        for (computed, tabulated) in [
            (air(15.3).pitot_pressure_ratio(), 301.865),
            (air(2.0).wedge_pressure_ratio(10_f64.to_radians()).unwrap(), 1.706_58),
            (cone_pressure_ratio(air(11.3), 25_f64.to_radians()).unwrap(), 34.735),
            (cone_pressure_ratio(air(1.5), 20_f64.to_radians()).unwrap(), 1.6095),
        ] {
            assert!((computed / tabulated - 1.0).abs() < 5e-5, "{computed} is not {tabulated}");
        }
    }

    #[test]
    fn a_steep_wedge_detaches_its_shock_where_a_cone_does_not() {
        let flow = SupersonicFlow { gamma: 1.4, mach: 11.3 };
        assert_eq!(flow.wedge_pressure_ratio(55_f64.to_radians()), None);
        assert!(cone_pressure_ratio(flow, 55_f64.to_radians()).is_some());
        assert_eq!(cone_pressure_ratio(flow, 60_f64.to_radians()), None);
    }
}
