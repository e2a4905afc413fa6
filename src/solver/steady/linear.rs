//! A sparse system of 4 × 4 blocks, solved roughly by GMRES with an incomplete LU factorisation.
//!
//! Single precision is enough here: the system only proposes a correction, and the residual that
//! it corrects is always computed in double precision.

use std::ops::Range;

use crate::simd::{Isa, Kernel, Real};

pub type Vector = [f32; 4];
/// Column after column.
pub type Block = [Vector; 4];

#[inline(always)]
fn plus(a: Vector, scale: f32, b: Vector) -> Vector {
    std::array::from_fn(|row| a[row] + scale * b[row])
}

#[inline(always)]
fn times(block: &Block, x: Vector) -> Vector {
    let half = |first: usize| plus(block[first].map(|entry| entry * x[first]), x[first + 1], block[first + 1]);
    plus(half(0), 1.0, half(2))
}

#[inline(always)]
fn product(a: &Block, b: &Block) -> Block {
    [times(a, b[0]), times(a, b[1]), times(a, b[2]), times(a, b[3])]
}

#[inline(always)]
pub fn add(sum: &mut Block, scale: f32, block: &Block) {
    *sum = std::array::from_fn(|column| plus(sum[column], scale, block[column]));
}

/// By cofactors, in double precision, since a hypersonic block is badly conditioned.
#[inline(always)]
fn inverse(block: &Block) -> Block {
    let mut m = [[0.0; 4]; 4];
    m.as_flattened_mut().iter_mut().zip(block.as_flattened()).for_each(|(wide, entry)| *wide = f64::from(*entry));
    let minor = |top: usize, i: usize, j: usize| m[top][i] * m[top + 1][j] - m[top][j] * m[top + 1][i];
    let cofactors = |line: usize, top: usize, sign: f64| {
        let [a, b, c, d] = m[line];
        [
            sign * (b * minor(top, 2, 3) - c * minor(top, 1, 3) + d * minor(top, 1, 2)),
            sign * (c * minor(top, 0, 3) - a * minor(top, 2, 3) - d * minor(top, 0, 2)),
            sign * (a * minor(top, 1, 3) - b * minor(top, 0, 3) + d * minor(top, 0, 1)),
            sign * (b * minor(top, 0, 2) - a * minor(top, 1, 2) - c * minor(top, 0, 1)),
        ]
    };
    let adjugate = [cofactors(1, 2, 1.0), cofactors(0, 2, -1.0), cofactors(3, 0, 1.0), cofactors(2, 0, -1.0)];
    let scale = 1.0 / (0..4).map(|k| m[0][k] * adjugate[0][k]).sum::<f64>();
    std::array::from_fn(|i| std::array::from_fn(|j| (adjugate[j][i] * scale) as f32))
}

/// The blocks on one side of the diagonal, row after row.
pub struct Triangle {
    starts: Vec<u32>,
    pub columns: Vec<u32>,
    pub blocks: Vec<Block>,
}

impl Triangle {
    /// From each entry's row and column. Also returns where each entry is kept.
    fn new(rows: usize, entries: &[[usize; 2]]) -> (Self, Vec<u32>) {
        let mut order: Vec<usize> = (0..entries.len()).collect();
        order.sort_by_key(|&entry| entries[entry]);
        let mut places = vec![0; entries.len()];
        order.iter().enumerate().for_each(|(place, &entry)| places[entry] = place as u32);
        let mut starts = vec![0; rows + 1];
        entries.iter().for_each(|[row, _]| starts[row + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        let columns = order.iter().map(|&entry| entries[entry][1] as u32).collect();
        (Self { starts, columns, blocks: vec![Block::default(); entries.len()] }, places)
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    /// `from` less this row times `x`.
    #[inline(always)]
    fn subtract(&self, row: usize, from: Vector, x: &[Vector]) -> Vector {
        let entries = self.blocks[self.row(row)].iter().zip(&self.columns[self.row(row)]);
        entries.fold(from, |sum, (block, &column)| plus(sum, -1.0, times(block, x[column as usize])))
    }
}

pub struct System {
    pub diagonal: Vec<Block>,
    pub lower: Triangle,
    pub upper: Triangle,
    /// For each pair that the system was made from, its place in the lower and the upper triangle.
    pub places: Vec<[u32; 2]>,
    /// For each place in the lower triangle, that of its mirror image in the upper one.
    mirrors: Vec<u32>,
    pivots: Vec<Block>,
    basis: Vec<Vec<Vector>>,
    backward: Vec<Vector>,
}

impl System {
    /// `pairs` are the rows that are coupled.
    pub fn new(rows: usize, pairs: &[[usize; 2]], most_iterations: usize) -> Self {
        let sorted = |flip: bool| -> Vec<[usize; 2]> {
            pairs.iter().map(|&[a, b]| if (a < b) == flip { [b, a] } else { [a, b] }).collect()
        };
        let ((lower, below), (upper, above)) =
            (Triangle::new(rows, &sorted(true)), Triangle::new(rows, &sorted(false)));
        let mut mirrors = vec![0; pairs.len()];
        below.iter().zip(&above).for_each(|(&below, &above)| mirrors[below as usize] = above);
        Self {
            diagonal: vec![Block::default(); rows],
            lower,
            upper,
            places: below.into_iter().zip(above).map(<[u32; 2]>::from).collect(),
            mirrors,
            pivots: vec![Block::default(); rows],
            basis: vec![vec![Vector::default(); rows]; most_iterations + 1],
            backward: vec![Vector::default(); rows],
        }
    }

    /// Replaces the right-hand side by the solution, using up the blocks. Returns the share of the
    /// preconditioned residual that is left.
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
        self.factorise();
        let mut basis = std::mem::take(&mut self.basis);
        for (row, value) in values.iter().enumerate() {
            basis[0][row] = self.lower.subtract(row, times(&self.pivots[row], *value), &basis[0]);
        }
        let size = normalise(&mut basis[0]);
        let mut fit = LeastSquares::default();
        for count in 1..basis.len() {
            if size == 0.0 || fit.left() <= tolerance {
                break;
            }
            let (known, next) = basis.split_at_mut(count);
            let next = next[0].as_mut_slice();
            self.apply(&known[count - 1], next);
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
        for row in (0..values.len()).rev() {
            values[row] = self.upper.subtract(row, values[row], values);
        }
        self.basis = basis;
        fit.left()
    }

    /// Eliminates with no fill, and divides each row by its pivot.
    #[inline(always)]
    fn factorise(&mut self) {
        for row in 0..self.diagonal.len() {
            let mut pivot = self.diagonal[row];
            for place in self.lower.row(row) {
                add(
                    &mut pivot,
                    -1.0,
                    &product(&self.lower.blocks[place], &self.upper.blocks[self.mirrors[place] as usize]),
                );
            }
            let pivot = inverse(&pivot);
            let (below, above) = (self.lower.row(row), self.upper.row(row));
            for block in self.lower.blocks[below].iter_mut().chain(&mut self.upper.blocks[above]) {
                *block = product(&pivot, block);
            }
            self.diagonal[row] = product(&pivot, &self.diagonal[row]);
            self.pivots[row] = pivot;
        }
    }

    /// (I + L)⁻¹ A (I + U)⁻¹ x, by Eisenstat's trick, which needs no product with A.
    #[inline(always)]
    fn apply(&mut self, x: &[Vector], out: &mut [Vector]) {
        for row in (0..x.len()).rev() {
            self.backward[row] = self.upper.subtract(row, x[row], &self.backward);
        }
        for (row, &backward) in self.backward.iter().enumerate() {
            let from = plus(plus(x[row], -2.0, backward), 1.0, times(&self.diagonal[row], backward));
            out[row] = self.lower.subtract(row, from, out);
        }
        out.iter_mut().zip(&self.backward).for_each(|(out, backward)| *out = plus(*out, 1.0, *backward));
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
    fn left(&self) -> f64 {
        self.target[self.columns.len()].abs()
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

    #[test]
    fn a_ring_of_blocks_is_solved() {
        const ROWS: usize = 30;
        let pairs: Vec<[usize; 2]> =
            (0..ROWS).flat_map(|row| [[row, (row + 1) % ROWS], [row, (row + 7) % ROWS]]).collect();
        let noise = |seed: usize| (seed as f32 * 12.9898).sin();
        let block =
            |seed: usize| -> Block { std::array::from_fn(|j| std::array::from_fn(|i| noise(seed * 16 + 4 * j + i))) };
        let mut system = System::new(ROWS, &pairs, 25);
        let expected: Vec<Vector> = (0..ROWS).map(|row| block(500 + row)[0]).collect();
        let mut values = Vec::new();
        for row in 0..ROWS {
            system.diagonal[row] = block(row);
            (0..4).for_each(|k| system.diagonal[row][k][k] += 12.0);
            system.lower.row(row).for_each(|place| system.lower.blocks[place] = block(100 + place));
            system.upper.row(row).for_each(|place| system.upper.blocks[place] = block(300 + place));
            let negated =
                system.lower.subtract(row, system.upper.subtract(row, Vector::default(), &expected), &expected);
            values.push(plus(times(&system.diagonal[row], expected[row]), -1.0, negated));
        }
        assert!(system.solve(Isa::widest(), &mut values, 1e-6) <= 1e-6);
        for (got, expected) in values.as_flattened().iter().zip(expected.as_flattened()) {
            assert!((got - expected).abs() < 1e-4, "{got} for {expected}");
        }
    }
}
