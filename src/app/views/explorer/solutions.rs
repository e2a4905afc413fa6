//! One Riemann problem, and what the exact solution and each flux make of it.

use std::sync::Arc;

use crate::analysis::{Riemann, number, with_unit};
use crate::app::face::PickedFace;
use crate::flux::{DEFAULT_GAMMA, FaceState, Fan, FanState, Flux, SplitFlux, WaveKind};
use crate::gas::{Gas, Species, State};
use crate::mesh::Point;
use crate::render::Style;

const ALONG_X: Point = [1.0, 0.0];
/// A difference below this share of its scale is rounding.
pub const ROUND_OFF: f64 = 1e-11;
pub const SIDES: [&str; 2] = ["Left", "Right"];

/// Two states, in a frame whose x runs along the face's normal.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub gas: Arc<Gas>,
    pub states: [State; 2],
    /// Of the energy relaxation.
    pub gamma: f64,
}

impl Question {
    pub fn at(PickedFace { gas, states, normal: [nx, ny], gamma, .. }: PickedFace) -> Self {
        let turned = |state: State| {
            let [u, v] = state.velocity;
            State { velocity: [u * nx + v * ny, v * nx - u * ny], ..state }
        };
        Self { gas, states: states.map(turned), gamma }
    }

    /// To start from where there is no face to pick.
    pub fn sod() -> Self {
        let state = |(density, pressure)| State {
            density,
            velocity: [0.0; 2],
            pressure,
            mass_fractions: vec![1.0],
            vibration: Vec::new(),
        };
        let gas = Arc::new(Gas::new(vec![Species::custom("gas", 1.0, 1.4, None)], false));
        Self { gas, states: [(1.0, 1.0), (0.125, 0.1)].map(state), gamma: DEFAULT_GAMMA }
    }

    /// Why it cannot be answered.
    pub fn objection(&self) -> Option<String> {
        // Beyond it the pressure is lost in the rounding of the kinetic energy.
        const HIGHEST_MACH: f64 = 1e4;
        for (side, state) in SIDES.into_iter().zip(&self.states) {
            for (name, value) in [("density", state.density), ("pressure", state.pressure)] {
                if !(1e-30..=1e30).contains(&value) {
                    return Some(format!("{side} {name} must be positive, from 10⁻³⁰ to 10³⁰."));
                }
            }
            if state.velocity[0].hypot(state.velocity[1]) > HIGHEST_MACH * self.gas.sound_speed(state) {
                return Some(format!("{side} state is beyond Mach {HIGHEST_MACH}; lower its velocity."));
            }
            if self.gas.conserved_state(&self.gas.conserved(state)).inadmissibility().is_some() {
                return Some(format!("{side} state is too cold to tell its pressure from rounding; raise that."));
            }
        }
        (!(1.01..=100.0).contains(&self.gamma)).then(|| "The relaxation γ must be from 1.01 to 100.".to_owned())
    }

    /// The larger of the two.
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

#[derive(Clone, Debug)]
pub struct Answer {
    pub label: &'static str,
    pub style: Style,
    /// A vacuum is one state between two waves.
    pub fan: Fan,
    /// Through the face, in the order of the gas's layout.
    pub flux: Vec<f64>,
    /// Gives the states inside a rarefaction.
    pub smooth: Riemann,
}

impl Answer {
    /// The states between the outer waves.
    pub fn stars(&self) -> &[FanState] {
        &self.fan.states[1..self.fan.states.len() - 1]
    }

    pub fn is_vacuum(&self) -> bool {
        self.stars().iter().all(|state| state.density == 0.0)
    }
}

pub struct Answers {
    pub question: Question,
    /// The exact one, then those of [`Flux::RELAXED`].
    pub all: Vec<Answer>,
}

impl Answers {
    pub fn to(question: Question) -> Self {
        let Question { gas, states, gamma } = &question;
        let conserved = states.each_ref().map(|state| gas.conserved(state));
        let [left, right] = conserved.each_ref().map(|conserved| gas.conserved_state(conserved));
        let sides = [left, right].map(|parcel| FaceState::of(parcel, ALONG_X, *gamma));
        let polytropic = Riemann::new(sides.each_ref().map(FanState::from), [*gamma; 2]);
        let numerical = Flux::RELAXED.map(|flux| {
            let mut answer = Answer {
                label: flux.label(),
                style: Style::of(flux),
                fan: flux.fan(*gamma, &sides[0], &sides[1]),
                flux: flux.mixture_flux(*gamma, left, right, ALONG_X),
                smooth: polytropic,
            };
            if answer.is_vacuum() && answer.fan.waves[1].kind == WaveKind::Contact {
                answer.fan.waves.remove(1);
                answer.fan.states.remove(1);
            }
            answer
        });
        Self { all: [exact(&question)].into_iter().chain(numerical).collect(), question }
    }

    pub fn exact(&self) -> &Answer {
        &self.all[0]
    }

    /// Whether nothing changes across a wave.
    pub fn is_silent(&self, fan: &Fan, wave: usize) -> bool {
        let (a, b) = (fan.states[wave], fan.states[wave + 1]);
        let same = |a: f64, b: f64, scale: f64| (a - b).abs() <= ROUND_OFF * scale;
        let speed = self.question.sound_speed();
        let [left, right] = &self.question.states;
        let one_gas = same(left.velocity[1], right.velocity[1], speed)
            && left.mass_fractions.iter().zip(&right.mass_fractions).all(|(&a, &b)| same(a, b, 1.0))
            && left.vibration.iter().zip(&right.vibration).all(|(&a, &b)| same(a, b, a));
        // With no contact to carry it, a change of gas is shared between the outer waves.
        let carries_gas = fan.waves[wave].kind == WaveKind::Contact || fan.waves.len() == 2;
        same(a.density, b.density, a.density)
            && same(a.pressure, b.pressure, a.pressure)
            && same(a.velocity, b.velocity, speed)
            && (one_gas || !carries_gas)
    }
}

fn exact(Question { gas, states, gamma }: &Question) -> Answer {
    let riemann = Riemann::between(gas, &states[0], &states[1]);
    let FanState { density, velocity, pressure } = riemann.sample(0.0);
    let upwind = &states[usize::from(riemann.contact_speed() < 0.0)];
    let conserved =
        gas.conserved(&State { density, velocity: [velocity, upwind.velocity[1]], pressure, ..upwind.clone() });
    let mut flux = vec![0.0; conserved.len()];
    SplitFlux::physical(&FaceState::new(density, velocity, upwind.velocity[1], pressure, *gamma)).lift(
        gas.layout(),
        ALONG_X,
        |variable, _| [conserved[variable], 0.0],
        |variable, value| flux[variable] = value,
    );
    Answer { label: "Exact", style: Style::REFERENCE, fan: riemann.fan(), flux, smooth: riemann }
}
