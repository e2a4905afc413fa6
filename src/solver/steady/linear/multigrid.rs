//! An approximate inverse of the matrix, by aggregation multigrid.
//!
//! The incomplete factors are nearly exact where the flow is supersonic, but behind a bow shock they
//! carry a change of pressure only a few cells upstream. Coarser matrices carry it the rest of the way.

use std::collections::HashMap;

use super::block::{Block, Vector, add, plus};
use super::matrix::Matrix;

/// A matrix with fewer rows needs no coarser one.
const FEWEST_ROWS: usize = 100;
/// A group lumps both sides of a shock together, so its pivot needs more propping than its rows do.
const PROP_GROWTH: f32 = 2.0;

pub struct Multigrid {
    /// From the finest.
    levels: Vec<Level>,
    /// Between each level and the next.
    groupings: Vec<Grouping>,
}

struct Level {
    matrix: Matrix,
    right_side: Vec<Vector>,
    solution: Vec<Vector>,
}

/// How the rows of a matrix are summed into those of a coarser one.
struct Grouping {
    parents: Vec<u32>,
    /// For each place in the lower triangle, the coarser pair that it falls into; none inside a group.
    pairs: Vec<Option<u32>>,
}

/// Groups the rows, by fours round a corner where it can, and numbers the groups in the rows' order.
fn parents(matrix: &Matrix) -> (Vec<u32>, usize) {
    let mut parents: Vec<Option<u32>> = vec![None; matrix.rows()];
    let mut groups = 0;
    for row in 0..matrix.rows() {
        if parents[row].is_some() {
            continue;
        }
        let free = |of: usize| matrix.neighbours(of).filter(|&other| other != row && parents[other].is_none());
        let mut walks =
            free(row).flat_map(|out| free(out).flat_map(move |far| free(far).map(move |back| [out, far, back])));
        let ring = walks.find(|&[out, _, back]| out != back && free(row).any(|other| other == back));
        let members = ring.map_or_else(|| free(row).collect(), Vec::from);
        if let Some(other) = matrix.neighbours(row).next().filter(|_| members.is_empty()) {
            parents[row] = parents[other];
        } else {
            members.into_iter().chain([row]).for_each(|member| parents[member] = Some(groups));
            groups += 1;
        }
    }
    (parents.into_iter().flatten().collect(), groups as usize)
}

impl Grouping {
    fn of(finer: &Matrix) -> (Self, Matrix) {
        let (parents, groups) = parents(finer);
        let (mut numbers, mut coupled, mut pairs) = (HashMap::new(), Vec::new(), Vec::new());
        for row in 0..finer.rows() {
            for &column in &finer.lower.columns[finer.lower.row(row)] {
                let mut pair = [row, column as usize].map(|member| parents[member] as usize);
                pair.sort_unstable();
                let number = || {
                    coupled.push(pair);
                    coupled.len() as u32 - 1
                };
                pairs.push((pair[0] != pair[1]).then(|| *numbers.entry(pair).or_insert_with(number)));
            }
        }
        (Self { parents, pairs }, Matrix::new(groups, &coupled))
    }

    /// Rows are balances of conserved amounts, so their sum is the balance of the group.
    #[inline(always)]
    fn sum(&self, finer: &Matrix, coarse_levels: &mut Matrix) {
        for blocks in [
            &mut coarse_levels.diagonal,
            &mut coarse_levels.props,
            &mut coarse_levels.lower.blocks,
            &mut coarse_levels.upper.blocks,
        ] {
            blocks.fill(Block::default());
        }
        for (row, &parent) in self.parents.iter().enumerate() {
            add(&mut coarse_levels.props[parent as usize], PROP_GROWTH, &finer.props[row]);
            let diagonal = &mut coarse_levels.diagonal[parent as usize];
            add(diagonal, 1.0, &finer.diagonal[row]);
            for place in finer.lower.row(row) {
                let mut blocks = finer.coupling(place);
                let Some(pair) = self.pairs[place] else {
                    add(diagonal, 1.0, blocks[0]);
                    add(diagonal, 1.0, blocks[1]);
                    continue;
                };
                if parent < self.parents[finer.lower.columns[place] as usize] {
                    blocks.reverse();
                }
                let [below, above] = coarse_levels.places[pair as usize];
                add(&mut coarse_levels.lower.blocks[below as usize], 1.0, blocks[0]);
                add(&mut coarse_levels.upper.blocks[above as usize], 1.0, blocks[1]);
            }
        }
    }
}

impl Multigrid {
    pub fn new(mut matrix: Matrix) -> Self {
        let level = |matrix: Matrix| {
            let zeros = vec![Vector::default(); matrix.rows()];
            Level { matrix, right_side: zeros.clone(), solution: zeros }
        };
        let (mut levels, mut groupings) = (Vec::new(), Vec::new());
        while matrix.rows() >= FEWEST_ROWS && !matrix.places.is_empty() {
            let (grouping, coarse_levels) = Grouping::of(&matrix);
            groupings.push(grouping);
            levels.push(level(std::mem::replace(&mut matrix, coarse_levels)));
        }
        levels.push(level(matrix));
        Self { levels, groupings }
    }

    pub fn matrix(&self) -> &Matrix {
        &self.levels[0].matrix
    }

    pub fn matrix_mut(&mut self) -> &mut Matrix {
        &mut self.levels[0].matrix
    }

    /// Once the matrix is filled, and before the rest.
    #[inline(always)]
    pub fn factorise(&mut self) {
        for (index, grouping) in self.groupings.iter().enumerate() {
            let (finer, coarse_levels) = self.levels.split_at_mut(index + 1);
            grouping.sum(&finer[index].matrix, &mut coarse_levels[0].matrix);
        }
        for level in &mut self.levels {
            level.matrix.factorise();
        }
    }

    /// About A⁻¹ b.
    #[inline(always)]
    pub fn solve(&mut self, b: &[Vector], out: &mut Vec<Vector>) {
        let Level { matrix, right_side, .. } = &mut self.levels[0];
        for (row, value) in right_side.iter_mut().enumerate() {
            *value = matrix.divided(row, b[row]);
        }
        self.cycle(out);
    }

    /// About A⁻¹ A x.
    #[inline(always)]
    pub fn there_and_back(&mut self, x: &[Vector], out: &mut Vec<Vector>) {
        let Level { matrix, right_side, .. } = &mut self.levels[0];
        for (row, value) in right_side.iter_mut().enumerate() {
            *value = matrix.row_times(row, x);
        }
        self.cycle(out);
    }

    /// Sums the right-hand side down to the coarsest level, and smooths the solution on its way up.
    #[inline(always)]
    fn cycle(&mut self, out: &mut Vec<Vector>) {
        for (index, grouping) in self.groupings.iter().enumerate() {
            let (finer, coarse_levels) = self.levels.split_at_mut(index + 1);
            let (finer, Level { matrix, right_side: sums, .. }) = (&finer[index], &mut coarse_levels[0]);
            sums.fill(Vector::default());
            for (row, &parent) in grouping.parents.iter().enumerate() {
                let sum = &mut sums[parent as usize];
                *sum = plus(*sum, 1.0, finer.matrix.undivided(row, finer.right_side[row]));
            }
            for (row, sum) in sums.iter_mut().enumerate() {
                *sum = matrix.divided(row, *sum);
            }
        }
        for index in (0..self.levels.len()).rev() {
            let (finer, coarse_levels) = self.levels.split_at_mut(index + 1);
            let Level { matrix, right_side, solution } = &mut finer[index];
            match self.groupings.get(index) {
                Some(grouping) => (solution.iter_mut().zip(&grouping.parents))
                    .for_each(|(value, &parent)| *value = coarse_levels[0].solution[parent as usize]),
                None => solution.fill(Vector::default()),
            }
            matrix.smooth(right_side, solution);
        }
        out.resize(self.matrix().rows(), Vector::default());
        std::mem::swap(out, &mut self.levels[0].solution);
    }
}
