//! A field at one moment, detached from the solver.

use std::sync::Arc;

use super::Problem;
use crate::gas::{Gas, Parcel};
use crate::mesh::{CellId, Mesh};

#[derive(Clone, Debug)]
pub struct Solution {
    pub problem: Arc<Problem>,
    /// Cell after cell, each in the order of the gas's layout.
    pub conserved: Vec<f64>,
    /// 0 in a steady run.
    pub time: f64,
    pub steps: u64,
}

impl Solution {
    /// The problem's field at the start.
    pub fn initial(problem: Arc<Problem>) -> Self {
        let variables = problem.gas.layout().variables();
        let sample = problem.initial.sampler(&problem.gas);
        let mut conserved = vec![0.0; variables * problem.mesh.cell_count()];
        for (cell, values) in problem.mesh.cell_ids().zip(conserved.chunks_mut(variables)) {
            sample(problem.mesh.centroid(cell), values);
        }
        Self { problem, conserved, time: 0.0, steps: 0 }
    }

    pub fn gas(&self) -> &Gas {
        &self.problem.gas
    }

    pub fn mesh(&self) -> &Mesh {
        &self.problem.mesh
    }

    pub fn cell(&self, cell: CellId) -> Parcel<'_> {
        let variables = self.gas().layout().variables();
        self.gas().parcel(&self.conserved[cell.index() * variables..][..variables])
    }

    pub fn cells(&self) -> impl ExactSizeIterator<Item = Parcel<'_>> {
        self.mesh().cell_ids().map(|cell| self.cell(cell))
    }
}
