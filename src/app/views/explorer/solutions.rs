//! Solves one Riemann problem exactly, and with each flux.

use super::problem::RiemannProblem;
use crate::flux::{FaceState, Fan, FanState, Flux, SplitFlux, WaveKind};
use crate::gas::State;
use crate::mesh::Point;
use crate::render::Style;
use crate::theory::ExactRiemann;

const ALONG_X: Point = [1.0, 0.0];
/// A difference below this fraction of its scale counts as round-off.
pub const ROUND_OFF: f64 = 1e-11;

#[derive(Clone, Debug)]
pub struct RiemannSolution {
    pub label: &'static str,
    pub style: Style,
    /// A vacuum is one state between two waves.
    pub fan: Fan,
    /// This is the flux through the face, in the order of the gas's conserved variables.
    pub flux: Vec<f64>,
    /// The states inside a rarefaction are sampled from this.
    pub riemann: ExactRiemann,
}

impl RiemannSolution {
    /// Returns the states between the outer waves.
    pub fn star_states(&self) -> &[FanState] {
        &self.fan.states[1..self.fan.states.len() - 1]
    }

    pub fn is_vacuum(&self) -> bool {
        self.star_states().iter().all(|state| state.density == 0.0)
    }
}

pub struct RiemannSolutions {
    pub problem: RiemannProblem,
    pub fluxes: Vec<Flux>,
    /// The exact solution comes first, and then those of the fluxes.
    pub all: Vec<RiemannSolution>,
}

impl RiemannSolutions {
    pub fn of(problem: RiemannProblem, fluxes: Vec<Flux>) -> Self {
        let RiemannProblem { gas, states, gamma } = &problem;
        let conserved = states.each_ref().map(|state| gas.conserved(state));
        let [left, right] = conserved.each_ref().map(|conserved| gas.conserved_state(conserved));
        let face_states = [left, right].map(|state| FaceState::of(state, ALONG_X, *gamma));
        let polytropic = ExactRiemann::new(face_states.each_ref().map(FanState::from), [*gamma; 2]);
        let numerical = fluxes.iter().map(|&flux| {
            let mut solution = RiemannSolution {
                label: flux.label(),
                style: Style::of(flux),
                fan: flux.fan(*gamma, &face_states[0], &face_states[1]),
                flux: flux.mixture_flux(*gamma, left, right, ALONG_X),
                riemann: polytropic,
            };
            if solution.is_vacuum() && solution.fan.waves[1].kind == WaveKind::Contact {
                solution.fan.waves.remove(1);
                solution.fan.states.remove(1);
            }
            solution
        });
        Self { all: [exact(&problem)].into_iter().chain(numerical).collect(), fluxes, problem }
    }

    pub fn exact(&self) -> &RiemannSolution {
        &self.all[0]
    }

    /// Returns whether nothing changes across a wave.
    pub fn has_zero_strength(&self, fan: &Fan, wave: usize) -> bool {
        let (a, b) = (fan.states[wave], fan.states[wave + 1]);
        let same = |a: f64, b: f64, scale: f64| (a - b).abs() <= ROUND_OFF * scale;
        let speed = self.problem.sound_speed();
        let [left, right] = &self.problem.states;
        let same_gas = same(left.velocity[1], right.velocity[1], speed)
            && left.mass_fractions.iter().zip(&right.mass_fractions).all(|(&a, &b)| same(a, b, 1.0))
            && left.vibration.iter().zip(&right.vibration).all(|(&a, &b)| same(a, b, a));
        // In a fan with no contact, the composition changes across the outer waves.
        let separates_gases = fan.waves[wave].kind == WaveKind::Contact || fan.waves.len() == 2;
        same(a.density, b.density, a.density)
            && same(a.pressure, b.pressure, a.pressure)
            && same(a.velocity, b.velocity, speed)
            && (same_gas || !separates_gases)
    }
}

fn exact(RiemannProblem { gas, states, gamma }: &RiemannProblem) -> RiemannSolution {
    let riemann = ExactRiemann::between(gas, &states[0], &states[1]);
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
    RiemannSolution { label: "Exact", style: Style::REFERENCE, fan: riemann.fan(), flux, riemann }
}
