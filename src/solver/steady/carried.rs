//! The implicit correction to what the flow only carries: mass fractions and vibrational energy.
//!
//! With the flow held fixed these obey one upwind equation each, coupled only by the sources inside
//! a cell, so a few Gauss–Seidel sweeps along the flow solve them.

use super::linear::{Matrix, Triangle};
use crate::gas::Workspace;
use crate::solver::scheme::Scheme;

/// Each goes against the flow and then with it.
const SWEEPS: usize = 2;

/// Mass flows, kg/s, laid out as the system's blocks are.
pub struct MassFlows {
    /// Into each row from the neighbour in each place of the lower and the upper triangle.
    pub from_neighbour: [Vec<f64>; 2],
    /// Into each row from anywhere, plus its mass over its time step.
    pub renewal: Vec<f64>,
}

impl MassFlows {
    /// Each neighbouring row, and the mass that flows in from it.
    pub fn sources<'a>(&'a self, matrix: &'a Matrix, row: usize) -> impl Iterator<Item = (usize, f64)> + 'a {
        let side = move |triangle: &'a Triangle, flows: &'a [f64]| {
            triangle.row(row).map(move |place| (triangle.columns[place] as usize, flows[place]))
        };
        side(&matrix.lower, &self.from_neighbour[0]).chain(side(&matrix.upper, &self.from_neighbour[1]))
    }
}

#[derive(Default)]
pub struct Carried {
    /// Row after row, in the gas's layout: the imbalance, and then the change for each kilogram.
    imbalance: Vec<f64>,
    pub change: Vec<f64>,
    factors: Vec<f64>,
    active: Vec<bool>,
    workspace: Workspace,
}

impl Carried {
    /// Starts from transport's dU/dt. Returns the weighted square of the imbalance, summed.
    pub fn assemble(&mut self, scheme: &Scheme, rows: Rows, flows: &MassFlows, weights: &[f64]) -> f64 {
        let (layout, count) = (scheme.layout, rows.volumes.len());
        let variables = layout.variables();
        let size = scheme.kinetics.as_ref().map_or(0, |kinetics| kinetics.linearised_size());
        if self.active.is_empty() {
            (self.imbalance, self.change) = (vec![0.0; count * variables], vec![0.0; count * variables]);
            (self.factors, self.active) = (vec![0.0; count * size], vec![false; count]);
            self.workspace = scheme.kinetics.as_ref().map(|kinetics| kinetics.workspace()).unwrap_or_default();
        }
        let mut squares = 0.0;
        for (row, imbalance) in self.imbalance.chunks_mut(variables).enumerate() {
            let (conserved, rates) =
                (&rows.conserved[row * variables..][..variables], &rows.rates[row * (variables + 1)..]);
            let density: f64 = conserved[layout.densities()].iter().sum();
            let growth = rates[layout.densities()].iter().sum::<f64>() / density;
            for variable in layout.convected() {
                imbalance[variable] = rates[variable] - growth * conserved[variable];
            }
            if let Some(kinetics) = &scheme.kinetics {
                let (stay, factors) =
                    (rows.volumes[row] * density / flows.renewal[row], &mut self.factors[row * size..][..size]);
                self.active[row] = kinetics.linearise(conserved, stay, imbalance, factors, &mut self.workspace);
            }
            for variable in layout.convected() {
                squares += (imbalance[variable] * weights[variable]).powi(2);
                imbalance[variable] *= rows.volumes[row];
            }
        }
        squares
    }

    pub fn solve(&mut self, scheme: &Scheme, matrix: &Matrix, flows: &MassFlows) {
        let (variables, count) = (scheme.layout.variables(), self.active.len());
        let size = self.factors.len() / count;
        let mut sum = vec![0.0; variables];
        self.change.fill(0.0);
        for _ in 0..SWEEPS {
            for row in (0..count).rev().chain(0..count) {
                sum.copy_from_slice(&self.imbalance[row * variables..][..variables]);
                for (source, mass) in flows.sources(matrix, row).filter(|(_, mass)| *mass != 0.0) {
                    sum.iter_mut()
                        .zip(&self.change[source * variables..])
                        .for_each(|(sum, change)| *sum += mass * change);
                }
                if let Some(kinetics) = scheme.kinetics.as_ref().filter(|_| self.active[row]) {
                    kinetics.solve_linearised(&self.factors[row * size..][..size], &mut sum, &mut self.workspace);
                }
                let share = flows.renewal[row].recip();
                self.change[row * variables..].iter_mut().zip(&sum).for_each(|(change, sum)| *change = sum * share);
            }
        }
    }
}

/// The field in the order of the system's rows.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub volumes: &'a [f64],
    pub conserved: &'a [f64],
    /// dU/dt, then 1/Δt at a Courant number of 1.
    pub rates: &'a [f64],
}
