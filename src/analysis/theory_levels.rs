//! States that theory gives for a part of a flow whose whole solution it lacks.

use super::Quantity;
use crate::gas::{Gas, State};
use crate::mesh::BoundaryId;
use crate::solver::{Condition, Problem};
use crate::theory::{Corner, Relaxed, ShockJump, ShockTube};

/// A shock is taken to be alone in its tube if its jump matches the gas behind it this closely.
const TOLERANCE: f64 = 1e-4;

/// Named states, which plots mark as levels.
#[derive(Clone, Debug, Default)]
pub struct TheoryLevels(Vec<(&'static str, Vec<f64>)>);

impl TheoryLevels {
    /// A tube has the states behind its reflected shock, and a plane flow that on the wall behind its expansion corner.
    pub fn of(problem: &Problem) -> Self {
        let relaxes = problem.kinetics().is_some() || problem.equilibrium().is_some();
        let name = if relaxes { "Prandtl–Meyer, frozen gas" } else { "Prandtl–Meyer" };
        let fan = Corner::of(problem).and_then(|corner| Some((name, corner.behind_fan()?.clone())));
        let states = fan.into_iter().chain(relaxes.then(|| reflected_limits(problem)).flatten().into_iter().flatten());
        Self(states.map(|(name, state)| (name, problem.gas.conserved(&state))).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of_quantity(&self, quantity: Quantity, gas: &Gas) -> Vec<(&'static str, f64)> {
        self.0.iter().filter_map(|(name, state)| Some((*name, quantity.of(gas.conserved_state(state))?))).collect()
    }
}

/// Returns the frozen and the equilibrium state behind the reflection of a shock that runs alone along +x to a wall.
/// Its speed is w = ρ₂u₂/(ρ₂ − ρ₁), and it has p₂ − p₁ = ρ₁ w u₂.
fn reflected_limits(problem: &Problem) -> Option<Vec<(&'static str, State)>> {
    let [behind, ahead] = ShockTube::of(problem)?.sides;
    let speed = behind.density * behind.velocity[0] / (behind.density - ahead.density);
    let mismatch = ahead.density * speed * behind.velocity[0] / (behind.pressure - ahead.pressure) - 1.0;
    let is_closed = matches!(problem.condition(BoundaryId(1)), Condition::Wall | Condition::Symmetry);
    let limit = |(name, relaxed)| {
        let jump = ShockJump::new(&problem.gas, relaxed);
        Some((name, jump.reflected(&jump.normal(&ahead, speed)?)?.behind))
    };
    let limits =
        [("reflected, frozen", Relaxed::Nothing), ("reflected, equilibrium", Relaxed::limit_of(problem.model))];
    (is_closed && ahead.velocity == [0.0; 2] && speed > 0.0 && mismatch.abs() < TOLERANCE)
        .then(|| limits.into_iter().filter_map(limit).collect())
}
