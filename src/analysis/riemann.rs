//! The exact Riemann solution of the frozen mixture, in which each side keeps its own γ.
//!
//! It shares no code with the fluxes, since it is what they are measured against.

use super::Curve;
use super::roots::root_of_increasing;
use crate::flux::{Fan, FanState, Wave, WaveKind};
use crate::gas::{Gas, State};

/// The gas on one side, and the wave that runs into it.
#[derive(Clone, Copy, Debug)]
struct Flank {
    state: FanState,
    gamma: f64,
    sound_speed: f64,
    /// -1 on the left, 1 on the right.
    direction: f64,
}

impl Flank {
    fn new(state: FanState, gamma: f64, direction: f64) -> Self {
        Self { state, gamma, sound_speed: (gamma * state.pressure / state.density).sqrt(), direction }
    }

    /// The state behind the wave that brings this side to `pressure`.
    fn behind(&self, pressure: f64) -> FanState {
        let (gamma, ahead) = (self.gamma, self.state);
        let ratio = pressure / ahead.pressure;
        let (compression, gain) = if ratio > 1.0 {
            let compression = ((gamma + 1.0) * ratio + gamma - 1.0) / ((gamma - 1.0) * ratio + gamma + 1.0);
            (compression, (pressure - ahead.pressure) / (ahead.density * self.shock_speed(ratio)))
        } else {
            let slowing = (0.5 * (gamma - 1.0) / gamma * ratio.ln()).exp_m1();
            (ratio.powf(gamma.recip()), 2.0 * self.sound_speed / (gamma - 1.0) * slowing)
        };
        FanState { density: ahead.density * compression, velocity: ahead.velocity + self.direction * gain, pressure }
    }

    /// Relative to the gas ahead.
    fn shock_speed(&self, pressure_ratio: f64) -> f64 {
        self.sound_speed * (1.0 + 0.5 * (self.gamma + 1.0) / self.gamma * (pressure_ratio - 1.0)).sqrt()
    }

    fn wave(&self, pressure: f64) -> Wave {
        let ratio = pressure / self.state.pressure;
        if ratio > 1.0 {
            let speed = self.state.velocity + self.direction * self.shock_speed(ratio);
            return Wave { kind: WaveKind::Shock, speeds: [speed; 2] };
        }
        let head = self.state.velocity + self.direction * self.sound_speed;
        let tail_sound_speed = self.sound_speed * ratio.powf(0.5 * (self.gamma - 1.0) / self.gamma);
        let tail = self.behind(pressure).velocity + self.direction * tail_sound_speed;
        Wave { kind: WaveKind::Rarefaction, speeds: [head.min(tail), head.max(tail)] }
    }

    fn sample(&self, star_pressure: f64, speed: f64) -> FanState {
        let [low, high] = self.wave(star_pressure).speeds;
        let (passed, reached) =
            if self.direction < 0.0 { (speed >= high, speed > low) } else { (speed <= low, speed < high) };
        if passed {
            return self.behind(star_pressure);
        }
        if !reached {
            return self.state;
        }
        let gamma = self.gamma;
        let lead = self.direction * (speed - self.state.velocity) / self.sound_speed;
        let sound_ratio = ((2.0 + (gamma - 1.0) * lead) / (gamma + 1.0)).clamp(0.0, 1.0);
        self.behind(self.state.pressure * sound_ratio.powf(2.0 * gamma / (gamma - 1.0)))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Riemann {
    flanks: [Flank; 2],
    /// 0 where a vacuum opens.
    star_pressure: f64,
}

impl Riemann {
    pub fn new(sides: [FanState; 2], gammas: [f64; 2]) -> Self {
        let flanks = [Flank::new(sides[0], gammas[0], -1.0), Flank::new(sides[1], gammas[1], 1.0)];
        let parting = |pressure| flanks[1].behind(pressure).velocity - flanks[0].behind(pressure).velocity;
        let star_pressure = if parting(0.0) >= 0.0 {
            0.0
        } else if parting(sides[0].pressure) == 0.0 {
            sides[0].pressure
        } else {
            // The logarithm brackets every pressure that a float can hold.
            let scale = sides[0].pressure;
            scale * root_of_increasing(|exponent| parting(scale * exponent.exp()), -600.0, 600.0).exp()
        };
        Self { flanks, star_pressure }
    }

    /// Along x.
    pub fn between(gas: &Gas, left: &State, right: &State) -> Self {
        let side =
            |state: &State| FanState { density: state.density, velocity: state.velocity[0], pressure: state.pressure };
        Self::new([left, right].map(side), [left, right].map(|state| gas.gamma(&state.mass_fractions)))
    }

    /// The velocity and pressure at the contact; none if a vacuum opens.
    pub fn star(&self) -> Option<[f64; 2]> {
        (self.star_pressure > 0.0).then(|| [self.contact_speed(), self.star_pressure])
    }

    /// The speed of the contact, or of the middle of a vacuum.
    pub fn contact_speed(&self) -> f64 {
        self.flanks.iter().map(|flank| 0.5 * flank.behind(self.star_pressure).velocity).sum()
    }

    pub fn sample(&self, x_over_t: f64) -> FanState {
        self.flanks[usize::from(x_over_t > self.contact_speed())].sample(self.star_pressure, x_over_t)
    }

    pub fn fan(&self) -> Fan {
        let [left, right] = self.flanks;
        let velocity = self.contact_speed();
        let star = |flank: Flank| FanState { velocity, ..flank.behind(self.star_pressure) };
        let mut waves = vec![left.wave(self.star_pressure), right.wave(self.star_pressure)];
        let mut states = vec![left.state, star(left), right.state];
        if self.star().is_some() {
            waves.insert(1, Wave { kind: WaveKind::Contact, speeds: [velocity; 2] });
            states.insert(2, star(right));
        }
        Fan { waves, states }
    }

    /// The [u, p] that one wave can reach from the left state, and from the right. They cross at the star state.
    pub fn wave_curves(&self) -> [Curve; 2] {
        const SAMPLES: u32 = 200;
        let top = 1.3 * self.flanks.iter().map(|flank| flank.state.pressure).fold(self.star_pressure, f64::max);
        self.flanks.map(|flank| {
            // The curves turn sharply towards the vacuum, so the samples crowd there.
            let mut pressures: Vec<f64> =
                (0..=SAMPLES).map(|k| top * (f64::from(k) / f64::from(SAMPLES)).powi(4)).collect();
            pressures.extend([flank.state.pressure, self.star_pressure]);
            pressures.sort_by(f64::total_cmp);
            pressures.into_iter().map(|pressure| [flank.behind(pressure).velocity, pressure]).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn solve(sides: [[f64; 3]; 2], gammas: [f64; 2]) -> Riemann {
        Riemann::new(sides.map(|[density, velocity, pressure]| FanState { density, velocity, pressure }), gammas)
    }

    #[test]
    fn star_states_are_toros() {
        for (sides, velocity, pressure) in [
            ([[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]], 0.927_453, 0.303_130),
            ([[1.0, -2.0, 0.4], [1.0, 2.0, 0.4]], 0.0, 0.001_893_87),
            ([[1.0, 0.0, 1000.0], [1.0, 0.0, 0.01]], 19.5975, 460.894),
        ] {
            let [u, p] = solve(sides, [1.4; 2]).star().unwrap();
            assert!((u - velocity).abs() <= 3e-6 * velocity.max(1.0) && (p / pressure - 1.0).abs() < 3e-6, "{u} {p}");
        }
    }

    #[test]
    fn a_vacuum_opens_at_the_escape_speed() {
        let riemann = solve([[1.0, -4.0, 0.4], [1.0, 4.0, 0.4]], [1.4; 2]);
        assert_eq!(riemann.star(), None);
        assert_eq!(riemann.sample(0.0).density, 0.0);
        let fan = riemann.fan();
        assert_eq!((fan.waves.len(), fan.states.len()), (2, 3));
        assert!((fan.waves[0].speeds[1] - (-4.0 + 5.0 * 0.56_f64.sqrt())).abs() < 1e-12);
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        /// Over a span that holds all the waves, the content changes by the fluxes at its ends.
        #[test]
        fn unequal_gammas_conserve_mass_momentum_and_energy(
            sides in [[0.1..10.0, -8.0..8.0, 0.1..10.0_f64], [0.1..10.0, -8.0..8.0, 0.1..10.0]],
            gammas in [1.1..1.67, 1.1..1.67_f64],
        ) {
            let riemann = solve(sides, gammas);
            let content = |state: FanState, gamma: f64| {
                let momentum = state.density * state.velocity;
                [state.density, momentum, state.pressure / (gamma - 1.0) + 0.5 * momentum * state.velocity]
            };
            let edges: Vec<f64> = riemann.fan().waves.iter().flat_map(|wave| wave.speeds).collect();
            let mut balance = [0.0; 3];
            for span in edges.windows(2) {
                let width = (span[1] - span[0]) / 400.0;
                for speed in (0..400).map(|k| span[0] + (f64::from(k) + 0.5) * width) {
                    let here = content(riemann.sample(speed), gammas[usize::from(speed > riemann.contact_speed())]);
                    balance = [0, 1, 2].map(|k| balance[k] + here[k] * width);
                }
            }
            let mut size = [0.0; 3];
            for (flank, edge) in riemann.flanks.iter().zip([edges[0], edges[edges.len() - 1]]) {
                let FanState { velocity, pressure, .. } = flank.state;
                let (held, pushed) = (content(flank.state, flank.gamma), [0.0, pressure, pressure * velocity]);
                for k in 0..3 {
                    balance[k] += flank.direction * (held[k] * (velocity - edge) + pushed[k]);
                    size[k] += (held[k] * (velocity - edge)).abs() + pushed[k].abs();
                }
            }
            prop_assert!((0..3).all(|k| balance[k].abs() < 3e-4 * size[k]), "{balance:?} of {size:?}");
        }
    }
}
