//! The range of a quantity over each cell and all that its faces see.

use crate::gas::ConservedState;
use crate::mesh::{Across, BoundaryId, CellId};
use crate::solver::{Condition, Problem, Solution};

/// What lies beyond the boundary faces. Walls and outflows show a cell only itself.
#[derive(Clone, Debug)]
pub struct Stencils {
    /// Cells at an inflow, and its conserved variables.
    fed: Vec<(Vec<CellId>, Vec<f64>)>,
    /// Cells at a periodic boundary, any of which may be another's neighbour.
    wrapped: Vec<CellId>,
    /// Cells at a drain, whose outer state the proofs do not cover.
    drained: Vec<CellId>,
}

impl Stencils {
    pub fn new(problem: &Problem) -> Self {
        let mut stencils = Self { fed: Vec::new(), wrapped: Vec::new(), drained: Vec::new() };
        for (index, condition) in problem.conditions.iter().enumerate() {
            let cells = problem.mesh.boundary_faces(BoundaryId::new(index)).map(|face| face.inner);
            match condition {
                Condition::Inflow(state) => stencils.fed.push((cells.collect(), problem.gas.conserved(state))),
                Condition::Periodic => stencils.wrapped.extend(cells),
                Condition::Drain(_) => stencils.drained.extend(cells),
                Condition::Wall | Condition::Symmetry | Condition::Outflow => {}
            }
        }
        stencils
    }

    /// The least and the greatest value round each cell.
    pub fn bounds(&self, solution: &Solution, read: impl Fn(ConservedState) -> f64) -> Vec<[f64; 2]> {
        let values: Vec<f64> = solution.cells().map(&read).collect();
        let mut bounds: Vec<[f64; 2]> = values.iter().map(|value| [*value; 2]).collect();
        let mut include = |cell: CellId, [low, high]: [f64; 2]| {
            let held = &mut bounds[cell.index()];
            *held = [held[0].min(low), held[1].max(high)];
        };
        for face in solution.mesh().faces() {
            if let Across::Cell(outer) = face.outer {
                include(face.inner, [values[outer.index()]; 2]);
                include(outer, [values[face.inner.index()]; 2]);
            }
        }
        for (cells, state) in &self.fed {
            let value = read(solution.gas().conserved_state(state));
            cells.iter().for_each(|cell| include(*cell, [value; 2]));
        }
        let across = extremes(self.wrapped.iter().map(|cell| values[cell.index()]));
        self.wrapped.iter().for_each(|cell| include(*cell, across));
        self.drained.iter().for_each(|cell| include(*cell, [f64::NEG_INFINITY, f64::INFINITY]));
        bounds
    }
}

pub fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
