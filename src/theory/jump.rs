//! Shocks in a gas that is frozen, vibrating or in equilibrium behind them (Vincenti and Kruger, Introduction to
//! Physical Gas Dynamics, chapter VI).
//!
//! With ε = ρ₁/ρ₂, and w the speed of the shock relative to the gas ahead, the jump conditions are
//!
//! ```text
//! u₂ − u₁ = w (1 − ε),    p₂ = p₁ + ρ₁ w (u₂ − u₁),    e₂ = e₁ + (p₁ + p₂)(1 − ε)/(2ρ₁)
//! ```
//!
//! The root ε is where the gas at ρ₂ and e₂ has the pressure p₂.

use std::f64::consts::FRAC_PI_2;

use super::SupersonicFlow;
use crate::gas::{Equilibrium, Gas, GasModel, State};
use crate::numerics::false_position;

/// What has come to equilibrium behind the shock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relaxed {
    Nothing,
    Vibration,
    Everything,
}

impl Relaxed {
    pub const ALL: [Self; 3] = [Self::Nothing, Self::Vibration, Self::Everything];

    /// Returns the limit that a model tends to as its rates rise.
    pub fn limit_of(model: GasModel) -> Self {
        match model {
            GasModel::Frozen => Self::Nothing,
            GasModel::Vibration => Self::Vibration,
            GasModel::Reacting | GasModel::Equilibrium => Self::Everything,
        }
    }

    pub(super) fn equilibrium(self, gas: &Gas) -> Option<Equilibrium> {
        match self {
            Self::Nothing => None,
            Self::Vibration => Some(Equilibrium::thermal(gas)),
            Self::Everything => Some(Equilibrium::chemical(gas)),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Nothing => "frozen",
            Self::Vibration => "vibration",
            Self::Everything => "equilibrium",
        }
    }
}

/// No gas is compressed by a shock to less than this fraction of its volume.
const LEAST_RATIO: f64 = 1e-4;

pub struct ShockJump<'a> {
    gas: &'a Gas,
    equilibrium: Option<Equilibrium>,
}

/// A shock that has run into a gas at rest.
#[derive(Clone, Debug)]
pub struct MovingShock {
    /// The speed of the shock, relative to the gas ahead.
    pub speed: f64,
    /// Its velocity is along x, relative to the gas ahead.
    pub behind: State,
}

impl<'a> ShockJump<'a> {
    pub fn new(gas: &'a Gas, relaxed: Relaxed) -> Self {
        Self { gas, equilibrium: relaxed.equilibrium(gas) }
    }

    /// Returns the gas at rest at ρ₂ and e₂, for a trial ε and p₂.
    fn compressed(&self, ahead: &State, ratio: f64, pressure: f64) -> State {
        let (density, gamma) = (ahead.density / ratio, self.gas.gamma(&ahead.mass_fractions));
        let heating = 0.5 * (ahead.pressure + pressure) * (1.0 - ratio) / ahead.density;
        let pressure = ahead.pressure / ratio + (gamma - 1.0) * density * heating;
        let frozen = State { density, pressure, velocity: [0.0; 2], ..ahead.clone() };
        self.equilibrium.as_ref().map_or_else(|| frozen.clone(), |equilibrium| equilibrium.relaxed(&frozen))
    }

    /// Finds ε below `at_most`, for the w that `speed` gives for each ε.
    fn solve(&self, ahead: &State, at_most: f64, speed: impl Fn(f64) -> f64) -> Option<MovingShock> {
        let pressure = |ratio: f64| ahead.pressure + ahead.density * speed(ratio).powi(2) * (1.0 - ratio);
        let excess =
            |ratio: f64| ratio * (1.0 - self.compressed(ahead, ratio, pressure(ratio)).pressure / pressure(ratio));
        // Relaxation that releases heat leaves the gas less dense than the frozen jump does.
        let upper = (0..40)
            .map(|halvings| 1.0 - (1.0 - at_most) * 0.7_f64.powi(halvings))
            .find(|&ratio| excess(ratio) > -1e-14)?;
        let ratio = false_position([LEAST_RATIO, upper], excess);
        let (speed, behind) = (speed(ratio), self.compressed(ahead, ratio, pressure(ratio)));
        let is_root = (behind.pressure / pressure(ratio) - 1.0).abs() < 1e-6;
        is_root.then_some(MovingShock { speed, behind: State { velocity: [speed * (1.0 - ratio), 0.0], ..behind } })
    }

    /// Returns the shock of this speed, or none if that is not above the frozen speed of sound or the heat that the
    /// gas releases would choke it.
    pub fn normal(&self, ahead: &State, speed: f64) -> Option<MovingShock> {
        let frozen = SupersonicFlow::of(self.gas, &State { velocity: [speed, 0.0], ..ahead.clone() })?;
        self.solve(ahead, frozen.normal_density_ratio().recip(), |_| speed)
    }

    /// Returns the shock that a closed end sends back to bring the gas to rest. Its speed is relative to that end.
    pub fn reflected(&self, incident: &MovingShock) -> Option<MovingShock> {
        let u = incident.behind.velocity[0];
        let MovingShock { speed, behind } = self.solve(&incident.behind, 0.5, |ratio| u / (1.0 - ratio))?;
        Some(MovingShock { speed: speed - u, behind: State { velocity: [0.0; 2], ..behind } })
    }

    /// Returns the angle β of the weak shock that turns a stream of this speed by θ, and the state behind it, whose
    /// velocity is in the frame of the shock. It solves tan(β − θ) = ε tan β, and gives none if the shock detaches.
    pub fn oblique(&self, ahead: &State, speed: f64, deflection: f64) -> Option<(f64, State)> {
        const INTERVALS: u32 = 90;
        let behind = |beta: f64| self.normal(ahead, speed * beta.sin()).map(|shock| shock.behind);
        let turn =
            |beta: f64| behind(beta).map_or(0.0, |state| beta - (beta.tan() * ahead.density / state.density).atan());
        let mu = (self.gas.sound_speed(ahead) / speed).asin() + 1e-9;
        let scanned = |k: u32| mu + (FRAC_PI_2 - mu) * f64::from(k) / f64::from(INTERVALS);
        let k = (1..INTERVALS).find(|&k| turn(scanned(k)) >= deflection)?;
        let beta = false_position([scanned(k - 1), scanned(k)], |beta| turn(beta) - deflection);
        let (state, along) = (behind(beta)?, speed * beta.cos() / (beta - deflection).cos());
        let is_root = (turn(beta) - deflection).abs() < 1e-6;
        is_root.then_some((beta, State { velocity: [along * deflection.cos(), along * deflection.sin()], ..state }))
    }

    /// Returns the pressure of the gas behind a standing shock once it has come to rest, from dh = dp/ρ. The density
    /// changes little, so it is taken to be linear in p, with the slope 1/a².
    pub fn pitot_pressure(&self, shock: &MovingShock) -> f64 {
        let state = &shock.behind;
        let a = self.equilibrium.as_ref().map_or_else(|| self.gas.sound_speed(state), |own| own.sound_speed(state));
        let mach = (shock.speed - state.velocity[0]) / a;
        state.pressure + state.density * a * a * (0.5 * mach * mach).exp_m1()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gas::testing::{assert_near, usual_fractions, whole_set};

    fn still(gas: &Gas, pressure: f64) -> State {
        let fractions = usual_fractions(gas);
        gas.thermal_state(pressure / (gas.gas_constant(&fractions) * 300.0), 300.0, fractions)
    }

    /// Each pair is from an independent program with this model, and from Cantera 3.2 with NASA's polynomials.
    #[test]
    fn equilibrium_shocks_match_an_independent_program_and_cantera() {
        let torr = 101_325.0 / 760.0;
        for (set, pressure, speed, expected) in [
            ("air11", 0.1 * torr, 5e3, vec![[4989.9, 4992.4], [12.422, 12.431], [6724.2, 6742.8], [49.59e3, 49.64e3]]),
            (
                "air11",
                0.1 * torr,
                8e3,
                vec![[6569.9, 6587.6], [17.838, 17.805], [12_912.0, 12_906.0], [188.6e3, 188.2e3]],
            ),
            ("air11", 0.1 * torr, 11e3, vec![[10_816.0; 2], [16.319; 2], [16_942.0, 16_936.0], [322.8e3, 322.7e3]]),
            ("co2", 100.0, 5e3, vec![[3531.6, 3534.1], [21.198, 21.251]]),
        ] {
            let gas = whole_set(set);
            let (jump, ahead) = (ShockJump::new(&gas, Relaxed::Everything), still(&gas, pressure));
            let incident = jump.normal(&ahead, speed).unwrap();
            let (two, five) = (&incident.behind, jump.reflected(&incident).unwrap().behind);
            let got = [gas.temperature(two), two.density / ahead.density, gas.temperature(&five), five.pressure];
            for ((got, [independent, cantera]), digits) in got.into_iter().zip(expected).zip([5, 5, 5, 4]) {
                assert_near(got, independent, 10_f64.powi(independent.log10() as i32 + 1 - digits) / independent);
                assert_near(got, cantera, 0.006);
            }
        }
    }

    /// The values are those of NACA Report 1135, and of the reflected shock's closed form, for γ = 1.4.
    #[test]
    fn frozen_shocks_are_those_of_a_perfect_gas() {
        let gas = whole_set("air5");
        let (jump, ahead) = (ShockJump::new(&gas, Relaxed::Nothing), still(&gas, 1e4));
        let speed = 2.0 * gas.sound_speed(&ahead);
        let incident = jump.normal(&ahead, speed).unwrap();
        assert_near(incident.behind.pressure, 4.5e4, 1e-12);
        assert_near(jump.reflected(&incident).unwrap().behind.pressure, 15e4, 1e-12);
        assert_near(
            jump.pitot_pressure(&incident),
            1e4 * SupersonicFlow { gamma: 1.4, mach: 2.0 }.pitot_pressure_ratio(),
            1e-3,
        );
        let (beta, behind) = jump.oblique(&ahead, speed, 10_f64.to_radians()).unwrap();
        assert_near(beta.to_degrees(), 39.314, 1e-5);
        assert_near(behind.pressure, 1.706_58e4, 1e-5);
        assert!(
            jump.oblique(&ahead, speed, 24_f64.to_radians()).is_none() && jump.normal(&ahead, 0.4 * speed).is_none()
        );
    }
}
