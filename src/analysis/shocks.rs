//! Steady shocks in a perfect gas: normal, oblique and conical.

use std::f64::consts::FRAC_PI_2;

use super::roots::root_of_increasing;
use crate::gas::{Gas, State};

/// A uniform supersonic stream. Pressures are given over its own, and angles in radians.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    pub gamma: f64,
    pub mach: f64,
}

impl Stream {
    /// None unless the state is supersonic.
    pub fn of(gas: &Gas, state: &State) -> Option<Self> {
        let mach = state.velocity[0].hypot(state.velocity[1]) / gas.sound_speed(state);
        (mach > 1.0).then(|| Self { gamma: gas.gamma(&state.mass_fractions), mach })
    }

    /// The pressure that marks the place of a captured normal shock: half-way up its jump.
    pub fn mid_shock_pressure(self) -> f64 {
        0.5 * (1.0 + self.pressure_ratio(FRAC_PI_2))
    }

    /// Rayleigh's formula: through a normal shock, then isentropically to rest.
    pub fn pitot_pressure(self) -> f64 {
        let Self { gamma, mach } = self;
        let pressure = self.pressure_ratio(FRAC_PI_2);
        let heating = (1.0 + 0.5 * (gamma - 1.0) * mach * mach) * self.density_ratio(FRAC_PI_2) / pressure;
        pressure * heating.powf(gamma / (gamma - 1.0))
    }

    /// On a wedge of this half-angle; none if the shock detaches.
    pub fn wedge_pressure(self, half_angle: f64) -> Option<f64> {
        self.weak_shock(half_angle, |shock| self.deflection(shock)).map(|shock| self.pressure_ratio(shock))
    }

    /// On a cone of this half-angle, by Taylor and Maccoll; none if the shock detaches.
    pub fn cone_pressure(self, half_angle: f64) -> Option<f64> {
        self.weak_shock(half_angle, |shock| self.cone_under(shock).0).map(|shock| self.cone_under(shock).1)
    }

    fn pressure_ratio(self, shock: f64) -> f64 {
        1.0 + 2.0 * self.gamma / (self.gamma + 1.0) * ((self.mach * shock.sin()).powi(2) - 1.0)
    }

    fn density_ratio(self, shock: f64) -> f64 {
        (self.gamma + 1.0) / (self.gamma - 1.0 + 2.0 / (self.mach * shock.sin()).powi(2))
    }

    fn deflection(self, shock: f64) -> f64 {
        shock - (shock.tan() / self.density_ratio(shock)).atan()
    }

    /// The smallest shock angle at which `body_angle` reaches `half_angle`.
    fn weak_shock(self, half_angle: f64, body_angle: impl Fn(f64) -> f64) -> Option<f64> {
        const TRIALS: u32 = 40;
        let mach_angle = self.mach.recip().asin();
        let trial = |k: u32| mach_angle + (FRAC_PI_2 - mach_angle) * f64::from(k) / f64::from(TRIALS);
        let past = (1..TRIALS).find(|&k| body_angle(trial(k)) >= half_angle)?;
        Some(root_of_increasing(|shock| body_angle(shock) - half_angle, trial(past - 1), trial(past)))
    }

    /// The half-angle and surface pressure of the cone under a conical shock.
    fn cone_under(self, shock: f64) -> (f64, f64) {
        const STEPS: u32 = 64;
        // Velocities are shares of the speed that the gas would reach in a vacuum.
        let half = 0.5 * (self.gamma - 1.0);
        let speed = (1.0 + 1.0 / (half * self.mach * self.mach)).sqrt().recip();
        let (radial, polar) = (speed * shock.cos(), -speed * shock.sin() / self.density_ratio(shock));
        // The polar velocity rises steadily to 0 at the surface, so it serves as the variable of integration.
        let slope = |polar: f64, [angle, radial]: [f64; 2]| {
            let sound = half * (1.0 - radial * radial - polar * polar);
            let turning =
                (polar * polar * radial - sound * (2.0 * radial + polar / angle.tan())) / (sound - polar * polar);
            [turning.recip(), polar / turning]
        };
        let step = -polar / f64::from(STEPS);
        let [angle, surface_speed] = (0..STEPS).fold([shock, radial], |now, k| {
            let at = polar + f64::from(k) * step;
            let ahead =
                |share: f64, by: [f64; 2]| slope(at + share * step, [0, 1].map(|i| now[i] + share * step * by[i]));
            let k1 = slope(at, now);
            let k2 = ahead(0.5, k1);
            let k3 = ahead(0.5, k2);
            let k4 = ahead(1.0, k3);
            [0, 1].map(|i| now[i] + step / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]))
        });
        let heating = (1.0 - surface_speed * surface_speed) / (1.0 - radial * radial - polar * polar);
        (angle, self.pressure_ratio(shock) * heating.powf(self.gamma / (self.gamma - 1.0)))
    }
}

/// The frozen state behind a normal shock that stands in `ahead`; none unless that is supersonic.
pub fn behind_normal_shock(gas: &Gas, ahead: &State) -> Option<State> {
    let stream = Stream::of(gas, ahead)?;
    let compression = stream.density_ratio(FRAC_PI_2);
    Some(State {
        density: ahead.density * compression,
        velocity: ahead.velocity.map(|component| component / compression),
        pressure: ahead.pressure * stream.pressure_ratio(FRAC_PI_2),
        ..ahead.clone()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pressures_are_the_tabulated_ones() {
        let air = |mach| Stream { gamma: 1.4, mach };
        for (computed, tabulated) in [
            (air(15.3).pitot_pressure(), 301.865),
            (air(2.0).wedge_pressure(10_f64.to_radians()).unwrap(), 1.706_58),
            (air(11.3).cone_pressure(25_f64.to_radians()).unwrap(), 34.735),
            (air(1.5).cone_pressure(20_f64.to_radians()).unwrap(), 1.6095),
        ] {
            assert!((computed / tabulated - 1.0).abs() < 5e-5, "{computed} is not {tabulated}");
        }
    }

    #[test]
    fn a_steep_wedge_detaches_its_shock_where_a_cone_does_not() {
        let stream = Stream { gamma: 1.4, mach: 11.3 };
        assert_eq!(stream.wedge_pressure(55_f64.to_radians()), None);
        assert!(stream.cone_pressure(55_f64.to_radians()).is_some());
        assert_eq!(stream.cone_pressure(60_f64.to_radians()), None);
    }
}
