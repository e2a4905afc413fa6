//! A field at one moment, detached from the solver.

use std::sync::Arc;

use super::Problem;
use crate::gas::{ConservedState, Gas};
use crate::mesh::{CellId, Locator, Mesh};

#[derive(Clone, Debug)]
pub struct Solution {
    pub problem: Arc<Problem>,
    /// The conserved variables of cell after cell, each in the order of the gas's layout.
    pub conserved: Vec<f64>,
    /// The time is 0 in a steady run.
    pub time: f64,
    pub steps: u64,
}

impl Solution {
    /// The problem's field at the start.
    pub fn initial(problem: Arc<Problem>) -> Self {
        let variables = problem.gas.layout().variables();
        let sample = problem.initial.cell_sampler(&problem.gas, &problem.mesh);
        let mut conserved = vec![0.0; variables * problem.mesh.cell_count()];
        for (cell, values) in problem.mesh.cell_ids().zip(conserved.chunks_mut(variables)) {
            sample(cell, values);
        }
        drop(sample);
        Self { problem, conserved, time: 0.0, steps: 0 }
    }

    /// Gives each cell of another problem's mesh the state of the nearest cell here. Returns `None` if that
    /// problem has other species or dimensions.
    pub(super) fn interpolated_onto(&self, problem: &Problem) -> Option<Vec<f64>> {
        let (old, new) = (self.mesh(), &*problem.mesh);
        let names = |gas: &Gas| {
            gas.species().iter().map(|one| (one.name.clone(), one.excitation.is_some())).collect::<Vec<_>>()
        };
        if names(self.gas()) != names(&problem.gas) || old.is_line() != new.is_line() {
            return None;
        }
        let locator = (!std::ptr::eq(old, new) && old != new).then(|| Locator::new(old));
        let same_gas = *self.gas() == *problem.gas;
        let mut conserved = Vec::new();
        for cell in new.cell_ids() {
            let state = self.cell(locator.as_ref().map_or(cell, |locator| locator.nearest(old, new.centroid(cell))));
            if same_gas {
                conserved.extend(state.conserved);
            } else {
                conserved.extend(problem.gas.conserved(&state.state()));
            }
        }
        Some(conserved)
    }

    pub fn gas(&self) -> &Gas {
        &self.problem.gas
    }

    pub fn mesh(&self) -> &Mesh {
        &self.problem.mesh
    }

    pub fn cell(&self, cell: CellId) -> ConservedState<'_> {
        let variables = self.gas().layout().variables();
        self.gas().conserved_state(&self.conserved[cell.index() * variables..][..variables])
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = ConservedState<'_>> {
        self.mesh().cell_ids().map(|cell| self.cell(cell))
    }
}
