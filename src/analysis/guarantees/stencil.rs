//! The range of a quantity over each cell's first-order stencil, which is the cell and its face neighbours.

use crate::gas::ConservedState;
use crate::mesh::{Across, BoundaryId, CellId};
use crate::solver::{Condition, Problem, Solution};

/// The neighbours that boundary faces add to the stencils. Walls and outflows add none, since they mirror or copy the
/// cell.
#[derive(Clone, Debug)]
pub struct Stencils {
    /// The cells at each inflow, with the inflow's conserved variables.
    inflow_cells: Vec<(Vec<CellId>, Vec<f64>)>,
    /// Any cell at a periodic boundary is taken to be a neighbour of any other.
    periodic_cells: Vec<CellId>,
    /// The cells at a drain, a reservoir or a back pressure get no bounds, because their outer state is not fixed.
    unbounded_cells: Vec<CellId>,
}

impl Stencils {
    pub fn new(problem: &Problem) -> Self {
        let mut stencils = Self { inflow_cells: Vec::new(), periodic_cells: Vec::new(), unbounded_cells: Vec::new() };
        for (index, condition) in problem.conditions.iter().enumerate() {
            let cells = problem.mesh.boundary_faces(BoundaryId::new(index)).map(|face| face.inner);
            match condition {
                Condition::Inflow(state) => stencils.inflow_cells.push((cells.collect(), problem.gas.conserved(state))),
                Condition::Periodic => stencils.periodic_cells.extend(cells),
                Condition::Drain(_) | Condition::Reservoir(_) | Condition::Pressure(_) => {
                    stencils.unbounded_cells.extend(cells)
                }
                Condition::Wall | Condition::Symmetry | Condition::Outflow => {}
            }
        }
        stencils
    }

    /// Returns the least and the greatest value in each cell's stencil.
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
        for (cells, state) in &self.inflow_cells {
            let value = read(solution.gas().conserved_state(state));
            cells.iter().for_each(|cell| include(*cell, [value; 2]));
        }
        let across = extremes(self.periodic_cells.iter().map(|cell| values[cell.index()]));
        self.periodic_cells.iter().for_each(|cell| include(*cell, across));
        self.unbounded_cells.iter().for_each(|cell| include(*cell, [f64::NEG_INFINITY, f64::INFINITY]));
        bounds
    }
}

pub fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
