//! The face that the Riemann explorer looks at.

use std::sync::Arc;

use crate::gas::{Gas, State};
use crate::mesh::{Across, CellId, Face, Point};
use crate::solver::Solution;
use crate::worker::Flow;

#[derive(Clone, Debug, PartialEq)]
pub struct PickedFace {
    pub gas: Arc<Gas>,
    /// The normal points from the first state to the second.
    pub states: [State; 2],
    pub normal: Point,
    pub position: Point,
    /// This is the exponent γ of the energy relaxation.
    pub gamma: f64,
}

impl PickedFace {
    /// Returns the interior face that is closest to a point.
    pub fn near(solution: &Solution, at: Point) -> Option<Self> {
        Self::best(solution, |face, _| {
            let [x, y] = solution.mesh().midpoint(face.nodes);
            -(x - at[0]).hypot(y - at[1])
        })
    }

    /// Returns the strongest jump in the initial field, or in a steady run's latest.
    pub fn first_of(flow: &Flow) -> Option<Self> {
        let time_level = flow.timeline.first().filter(|_| !flow.case.solver.is_steady()).unwrap_or(&flow.shown);
        Self::strongest(&time_level.snapshots[0].solution)
    }

    /// Returns the interior face with the largest relative jump.
    pub fn strongest(solution: &Solution) -> Option<Self> {
        Self::best(solution, |face, outer| {
            let [a, b] = [face.inner, outer].map(|cell| solution.cell(cell));
            let slip = (a.velocity()[0] - b.velocity()[0]).abs() / a.sound_speed();
            (a.pressure() / b.pressure()).ln().abs() + (a.density() / b.density()).ln().abs() + slip
        })
    }

    fn best(solution: &Solution, score: impl Fn(&Face, CellId) -> f64) -> Option<Self> {
        let mesh = solution.mesh();
        let scored = mesh.faces().iter().filter_map(|face| match face.outer {
            Across::Cell(outer) => Some((score(face, outer), face, outer)),
            Across::Boundary(_) => None,
        });
        let (_, face, outer) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self {
            gas: solution.problem.gas.clone(),
            states: [face.inner, outer].map(|cell| solution.cell(cell).state()),
            normal: mesh.normal_and_area(face.nodes).0,
            position: mesh.midpoint(face.nodes),
            gamma: solution.problem.settings.gamma,
        })
    }
}
