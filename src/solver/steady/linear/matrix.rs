//! A sparse matrix of blocks, and its incomplete LU factorisation.

use std::ops::Range;

use super::block::{Block, Vector, add, inverse, plus, product, times};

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

pub struct Matrix {
    pub diagonal: Vec<Block>,
    /// Added to the diagonal in the incomplete factors alone, where a pivot may be nearly singular.
    pub props: Vec<Block>,
    pub lower: Triangle,
    pub upper: Triangle,
    /// For each pair that the matrix was made from, its place in the lower and the upper triangle.
    pub places: Vec<[u32; 2]>,
    /// For each place in the lower triangle, that of its mirror image in the upper one.
    mirrors: Vec<u32>,
    pivots: Vec<Block>,
    inverse_pivots: Vec<Block>,
    /// While smoothing: -U x.
    ahead: Vec<Vector>,
}

impl Matrix {
    /// `pairs` are the rows that are coupled.
    pub fn new(rows: usize, pairs: &[[usize; 2]]) -> Self {
        let sorted = |flip: bool| -> Vec<[usize; 2]> {
            pairs.iter().map(|&[a, b]| if (a < b) == flip { [b, a] } else { [a, b] }).collect()
        };
        let ((lower, below), (upper, above)) =
            (Triangle::new(rows, &sorted(true)), Triangle::new(rows, &sorted(false)));
        let mut mirrors = vec![0; pairs.len()];
        below.iter().zip(&above).for_each(|(&below, &above)| mirrors[below as usize] = above);
        Self {
            diagonal: vec![Block::default(); rows],
            props: vec![Block::default(); rows],
            lower,
            upper,
            places: below.into_iter().zip(above).map(<[u32; 2]>::from).collect(),
            mirrors,
            pivots: vec![Block::default(); rows],
            inverse_pivots: vec![Block::default(); rows],
            ahead: vec![Vector::default(); rows],
        }
    }

    pub fn rows(&self) -> usize {
        self.diagonal.len()
    }

    pub fn neighbours(&self, row: usize) -> impl Iterator<Item = usize> {
        let columns = [&self.lower, &self.upper].into_iter().flat_map(move |side| &side.columns[side.row(row)]);
        columns.map(|&column| column as usize)
    }

    /// The block at a place in the lower triangle, and its mirror image.
    #[inline(always)]
    pub fn coupling(&self, place: usize) -> [&Block; 2] {
        [&self.lower.blocks[place], &self.upper.blocks[self.mirrors[place] as usize]]
    }

    /// Eliminates with no fill, and divides each row by its pivot. The factors are then I + L and I + U.
    #[inline(always)]
    pub fn factorise(&mut self) {
        for row in 0..self.rows() {
            let mut pivot = self.diagonal[row];
            add(&mut pivot, 1.0, &self.props[row]);
            for place in self.lower.row(row) {
                let [below, above] = self.coupling(place);
                add(&mut pivot, -1.0, &product(below, above));
            }
            let inverse = inverse(&pivot);
            let (below, above) = (self.lower.row(row), self.upper.row(row));
            for block in self.lower.blocks[below].iter_mut().chain(&mut self.upper.blocks[above]) {
                *block = product(&inverse, block);
            }
            self.diagonal[row] = product(&inverse, &self.diagonal[row]);
            (self.pivots[row], self.inverse_pivots[row]) = (pivot, inverse);
        }
    }

    /// A row's right-hand side, divided as the row was.
    #[inline(always)]
    pub fn divided(&self, row: usize, value: Vector) -> Vector {
        times(&self.inverse_pivots[row], value)
    }

    #[inline(always)]
    pub fn undivided(&self, row: usize, value: Vector) -> Vector {
        times(&self.pivots[row], value)
    }

    #[inline(always)]
    pub fn row_times(&self, row: usize, x: &[Vector]) -> Vector {
        let beside = self.upper.subtract(row, self.lower.subtract(row, Vector::default(), x), x);
        plus(times(&self.diagonal[row], x[row]), -1.0, beside)
    }

    /// Adds (I + U)⁻¹ (I + L)⁻¹ (b - A x) to x, arranged so that L is read only once.
    #[inline(always)]
    pub fn smooth(&mut self, b: &[Vector], x: &mut [Vector]) {
        for (row, &b) in b.iter().enumerate() {
            self.ahead[row] = self.upper.subtract(row, Vector::default(), x);
            let own = plus(x[row], -1.0, times(&self.diagonal[row], x[row]));
            x[row] = self.lower.subtract(row, plus(plus(b, 1.0, own), 1.0, self.ahead[row]), x);
        }
        for row in (0..b.len()).rev() {
            x[row] = self.upper.subtract(row, plus(x[row], -1.0, self.ahead[row]), x);
        }
    }
}
