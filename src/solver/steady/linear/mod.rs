//! A sparse system of 4 × 4 blocks, solved roughly by GMRES with a multigrid preconditioner.
//!
//! Single precision is enough here: the system only proposes a correction, and the residual that
//! it corrects is always computed in double precision.

mod block;
mod matrix;
mod multigrid;

use block::plus;
pub use block::{Block, Vector, add};
pub use matrix::{Matrix, Triangle};
use multigrid::Multigrid;

use crate::simd::{Isa, Kernel, Real};

pub struct System {
    multigrid: Multigrid,
    /// Each is empty until it is first needed.
    basis: Vec<Vec<Vector>>,
}

impl System {
    /// `pairs` are the rows that are coupled.
    pub fn new(rows: usize, pairs: &[[usize; 2]], most_iterations: usize) -> Self {
        Self { multigrid: Multigrid::new(Matrix::new(rows, pairs)), basis: vec![Vec::new(); most_iterations + 1] }
    }

    pub fn matrix(&self) -> &Matrix {
        self.multigrid.matrix()
    }

    pub fn matrix_mut(&mut self) -> &mut Matrix {
        self.multigrid.matrix_mut()
    }

    /// Replaces the right-hand side by the solution, using up the blocks. Returns an estimate of its
    /// relative error.
    pub fn solve(&mut self, isa: Isa, values: &mut [Vector], tolerance: f64) -> f64 {
        // The same operations in the same order, but the compiler may use the wider registers.
        struct Solve<'a>(&'a mut System, &'a mut [Vector], f64);
        impl Kernel for Solve<'_> {
            type Output = f64;
            #[inline(always)]
            fn run<R: Real>(self) -> f64 {
                self.0.gmres(self.1, self.2)
            }
        }
        isa.run(Solve(self, values, tolerance))
    }

    #[inline(always)]
    fn gmres(&mut self, values: &mut [Vector], tolerance: f64) -> f64 {
        let Self { multigrid, basis } = self;
        multigrid.factorise();
        multigrid.solve(values, &mut basis[0]);
        let size = normalise(&mut basis[0]);
        let mut fit = LeastSquares::default();
        for count in 1..basis.len() {
            if size == 0.0 || fit.error() <= tolerance {
                break;
            }
            let (known, next) = basis.split_at_mut(count);
            let next = &mut next[0];
            multigrid.there_and_back(&known[count - 1], next);
            let mut column = Vec::new();
            for unit in known.iter() {
                column.push(remove(next, unit));
            }
            column.push(normalise(next));
            fit.push(column);
        }
        values.fill(Vector::default());
        for (unit, weight) in basis.iter().zip(fit.weights()) {
            values.iter_mut().zip(unit).for_each(|(value, unit)| *value = plus(*value, (weight * size) as f32, *unit));
        }
        fit.error()
    }
}
/// In many running sums over short stretches, so that it vectorises and keeps its digits.
#[inline(always)]
fn dot(a: &[Vector], b: &[Vector]) -> f64 {
    let mut total = 0.0;
    for (a, b) in a.as_flattened().chunks(4096).zip(b.as_flattened().chunks(4096)) {
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<32>(), b.as_chunks::<32>());
        let mut sums = [0.0; 32];
        for (a, b) in a.iter().zip(b) {
            for (lane, sum) in sums.iter_mut().enumerate() {
                *sum += a[lane] * b[lane];
            }
        }
        total += f64::from(sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>());
    }
    total
}

/// Takes from `x` its part along `unit`, and returns that part's length.
#[inline(always)]
fn remove(x: &mut [Vector], unit: &[Vector]) -> f64 {
    let along = dot(x, unit);
    x.as_flattened_mut().iter_mut().zip(unit.as_flattened()).for_each(|(x, unit)| *x -= along as f32 * unit);
    along
}

#[inline(always)]
fn normalise(x: &mut [Vector]) -> f64 {
    let length = dot(x, x).sqrt();
    if length > 0.0 {
        x.as_flattened_mut().iter_mut().for_each(|x| *x *= length.recip() as f32);
    }
    length
}

/// GMRES's small problem, kept triangular by Givens rotations.
struct LeastSquares {
    columns: Vec<Vec<f64>>,
    rotations: Vec<[f64; 2]>,
    target: Vec<f64>,
}

impl Default for LeastSquares {
    fn default() -> Self {
        Self { columns: Vec::new(), rotations: Vec::new(), target: vec![1.0] }
    }
}

impl LeastSquares {
    /// The residual over the solution. Over the first residual it would end too soon, since a nearly
    /// singular pivot in a shock can make that one huge.
    fn error(&self) -> f64 {
        let solution = self.weights().iter().map(|weight| weight * weight).sum::<f64>().sqrt();
        self.target[self.columns.len()].abs() / solution.clamp(1e-3, 1.0)
    }

    fn push(&mut self, mut column: Vec<f64>) {
        let rotate = |values: &mut [f64], [cos, sin]: [f64; 2]| {
            (values[0], values[1]) = (cos * values[0] + sin * values[1], cos * values[1] - sin * values[0]);
        };
        self.rotations.iter().enumerate().for_each(|(row, &rotation)| rotate(&mut column[row..], rotation));
        let last = self.columns.len();
        let length = column[last].hypot(column[last + 1]);
        let rotation = [column[last] / length, column[last + 1] / length];
        rotate(&mut column[last..], rotation);
        self.target.push(0.0);
        rotate(&mut self.target[last..], rotation);
        self.rotations.push(rotation);
        self.columns.push(column);
    }

    fn weights(&self) -> Vec<f64> {
        let mut weights = self.target[..self.columns.len()].to_vec();
        for (index, column) in self.columns.iter().enumerate().rev() {
            let weight = weights[index] / column[index];
            weights[index] = weight;
            weights[..index].iter_mut().zip(column).for_each(|(other, entry)| *other -= weight * entry);
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(seed: usize) -> Block {
        std::array::from_fn(|j| std::array::from_fn(|i| ((seed * 16 + 4 * j + i) as f32 * 12.9898).sin()))
    }

    fn identity(scale: f32) -> Block {
        std::array::from_fn(|j| std::array::from_fn(|i| if i == j { scale } else { 0.0 }))
    }

    /// The largest error in solving for a known answer.
    fn error(mut system: System, expected: &[Vector]) -> f32 {
        let mut values: Vec<_> = (0..expected.len()).map(|row| system.matrix().row_times(row, expected)).collect();
        system.solve(Isa::widest(), &mut values, 1e-6);
        let errors = values.as_flattened().iter().zip(expected.as_flattened()).map(|(got, expected)| got - expected);
        errors.map(f32::abs).max_by(f32::total_cmp).unwrap()
    }

    #[test]
    fn a_ring_of_blocks_is_solved() {
        for rows in [30, 500] {
            let pairs: Vec<_> = (0..rows).flat_map(|row| [[row, (row + 1) % rows], [row, (row + 7) % rows]]).collect();
            let mut system = System::new(rows, &pairs, 25);
            let Matrix { diagonal, lower, upper, .. } = system.matrix_mut();
            for (seed, block) in diagonal.iter_mut().chain(&mut lower.blocks).chain(&mut upper.blocks).enumerate() {
                *block = noise(seed);
            }
            diagonal.iter_mut().for_each(|block| add(block, 12.0, &identity(1.0)));
            let expected: Vec<_> = (0..rows).map(|row| noise(5000 + row)[0]).collect();
            assert!(error(system, &expected) < 1e-4);
        }
    }

    #[test]
    fn a_change_crosses_a_wide_grid_in_few_iterations() {
        const SIDE: usize = 128;
        let beside = (0..SIDE * SIDE).filter(|row| row % SIDE > 0).map(|row| [row - 1, row]);
        let pairs: Vec<_> = beside.chain((SIDE..SIDE * SIDE).map(|row| [row - SIDE, row])).collect();
        let mut system = System::new(SIDE * SIDE, &pairs, 15);
        // Laplace's equation, whose constant solution is set by the boundary alone.
        let Matrix { diagonal, lower, upper, .. } = system.matrix_mut();
        diagonal.fill(identity(4.0));
        lower.blocks.fill(identity(-1.0));
        upper.blocks.fill(identity(-1.0));
        assert!(error(system, &vec![[1.0; 4]; SIDE * SIDE]) < 0.02);
    }
}
