//! The Riemann problem that the explorer solves.

use std::sync::Arc;

use crate::analysis::{number, with_unit};
use crate::app::state::PickedFace;
use crate::flux::DEFAULT_GAMMA;
use crate::gas::{BuiltInSet, Gas, Species, State};

pub const SIDES: [&str; 2] = ["Left", "Right"];

/// The two states are given in a frame whose x axis runs along the face's normal.
#[derive(Clone, Debug, PartialEq)]
pub struct RiemannProblem {
    pub gas: Arc<Gas>,
    pub states: [State; 2],
    /// This is the exponent γ of the energy relaxation.
    pub gamma: f64,
}

impl RiemannProblem {
    pub fn at(PickedFace { gas, states, normal: [nx, ny], gamma, .. }: PickedFace) -> Self {
        let rotated = |state: State| {
            let [u, v] = state.velocity;
            State { velocity: [u * nx + v * ny, v * nx - u * ny], ..state }
        };
        Self { gas, states: states.map(rotated), gamma }
    }

    /// Returns Sod's problem, which the explorer holds until a face is picked.
    pub fn sod() -> Self {
        let state = |(density, pressure)| State {
            density,
            velocity: [0.0; 2],
            pressure,
            mass_fractions: vec![1.0],
            vibration: Vec::new(),
        };
        let gas =
            Arc::new(Gas::new(BuiltInSet::DEFAULT.set().clone(), vec![Species::custom("gas", 1.0, 1.4, None)], false));
        Self { gas, states: [(1.0, 1.0), (0.125, 0.1)].map(state), gamma: DEFAULT_GAMMA }
    }

    /// Returns the reason why the problem cannot be solved, if there is one.
    pub fn validation_error(&self) -> Option<String> {
        // Beyond it the pressure is lost in the rounding of the kinetic energy.
        const MAX_MACH: f64 = 1e4;
        for (side, state) in SIDES.into_iter().zip(&self.states) {
            for (name, value) in [("density", state.density), ("pressure", state.pressure)] {
                if !(1e-30..=1e30).contains(&value) {
                    return Some(format!("{side} {name} must be positive, from 10⁻³⁰ to 10³⁰."));
                }
            }
            if state.velocity[0].hypot(state.velocity[1]) > MAX_MACH * self.gas.sound_speed(state) {
                return Some(format!("{side} state is beyond Mach {MAX_MACH}; lower its velocity."));
            }
            if self.gas.conserved_state(&self.gas.conserved(state)).inadmissibility().is_some() {
                return Some(format!("{side} state is too cold to tell its pressure from rounding; raise that."));
            }
        }
        (!(1.01..=100.0).contains(&self.gamma)).then(|| "The relaxation γ must be from 1.01 to 100.".to_owned())
    }

    /// Returns the larger of the two speeds of sound.
    pub fn sound_speed(&self) -> f64 {
        self.states.iter().map(|state| self.gas.sound_speed(state)).fold(0.0, f64::max)
    }

    pub fn caption(&self) -> String {
        let [left, right] = self.states.each_ref().map(|state| {
            let values = [(state.density, "kg/m³"), (state.velocity[0], "m/s"), (state.pressure, "Pa")];
            values.map(|(value, unit)| with_unit(value, unit)).join(", ")
        });
        format!("left {left} · right {right} · relaxation γ = {}", number(self.gamma, 4))
    }
}
