//! A sparse matrix of blocks in compressed rows, and its diagonal incomplete LU factorisation (Saad,
//! Iterative Methods for Sparse Linear Systems, 2003, §10.3):
//!
//! M = (P + L) P⁻¹ (P + U), with the pivots P_i = A_ii − Σ_(j before i) A_ij P_j⁻¹ A_ji.
//!
//! M is exact where the flow is supersonic and the rows follow it. The rows are eliminated from both ends
//! towards a separator in the middle (van der Vorst, Parallel Computing 5, 1987), so two threads can work
//! at once, and the result is the same on one.

use std::ops::Range;

use super::block::{Size, with_size};
use crate::solver::threads::{CHUNK, Threads};

/// Which blocks a matrix has.
pub struct Pattern {
    /// Each row has its diagonal block, then those of the rows that are eliminated before it, then the rest.
    starts: Vec<u32>,
    first_later: Vec<u32>,
    columns: Vec<u32>,
    separator: Range<usize>,
}

impl Pattern {
    /// `pairs` are the rows that are coupled. A pair may be given twice.
    pub fn new(rows: usize, pairs: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut entries: Vec<[u32; 2]> =
            pairs.filter(|[a, b]| a != b).flat_map(|[a, b]| [[a as u32, b as u32], [b as u32, a as u32]]).collect();
        entries.sort_unstable();
        entries.dedup();
        let middle = rows / 2;
        let reached =
            entries.iter().filter(|[row, _]| (*row as usize) < middle).map(|[_, column]| *column as usize + 1);
        let separator = middle..reached.fold(middle, usize::max);
        let rank = |row: usize| match row {
            _ if row < separator.start => row,
            _ if row < separator.end => 2 * rows + row,
            _ => 2 * rows - row,
        };
        let (mut starts, mut first_later, mut columns, mut rest) = (vec![0], Vec::new(), Vec::new(), &entries[..]);
        for row in 0..rows {
            let count = rest.iter().take_while(|[other, _]| *other as usize == row).count();
            let own = rest.split_off(..count).unwrap_or_default().iter().map(|[_, column]| *column);
            columns.push(row as u32);
            columns.extend(own.clone().filter(|&column| rank(column as usize) < rank(row)));
            first_later.push(columns.len() as u32);
            columns.extend(own.filter(|&column| rank(column as usize) > rank(row)));
            starts.push(columns.len() as u32);
        }
        Self { starts, first_later, columns, separator }
    }

    pub fn rows(&self) -> usize {
        self.first_later.len()
    }

    /// Returns the places of a row's blocks. The diagonal one is the first.
    #[inline(always)]
    pub fn places(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    #[inline(always)]
    pub fn column(&self, place: usize) -> usize {
        self.columns[place] as usize
    }

    /// The block must exist.
    #[inline(always)]
    pub fn place(&self, row: usize, column: usize) -> usize {
        self.places(row).find(|&place| self.column(place) == column).expect("the rows are coupled")
    }

    pub fn neighbours(&self, row: usize) -> impl Iterator<Item = usize> {
        self.places(row).skip(1).map(|place| self.column(place))
    }

    #[inline(always)]
    fn earlier(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize + 1..self.first_later[row] as usize
    }

    #[inline(always)]
    fn later(&self, row: usize) -> Range<usize> {
        self.first_later[row] as usize..self.starts[row + 1] as usize
    }

    /// Calls `work` on the two ends and on the separator of `data`, which has `width` values for each row.
    /// A forward sweep takes the separator last, and a backward sweep takes it first.
    fn sweep(&self, threads: Threads, forward: bool, data: &mut [f32], width: usize, work: impl Fn(Part) + Sync) {
        let Range { start, end } = self.separator;
        let (first, rest) = data.split_at_mut(start * width);
        let (separator, last) = rest.split_at_mut((end - start) * width);
        if !forward {
            work(Part { rows: start..end, ascending: false, before: first, own: separator, after: last });
        }
        let ends = [
            Part { rows: 0..start, ascending: forward, before: &[], own: first, after: separator },
            Part { rows: end..self.rows(), ascending: !forward, before: separator, own: last, after: &[] },
        ];
        threads.for_each(ends.into_iter(), &work);
        if forward {
            work(Part { rows: start..end, ascending: true, before: first, own: separator, after: last });
        }
    }
}

/// The rows that one thread writes, between the rows that it may only read.
struct Part<'a> {
    rows: Range<usize>,
    ascending: bool,
    before: &'a [f32],
    own: &'a mut [f32],
    after: &'a [f32],
}

impl Part<'_> {
    #[inline(always)]
    fn nth_row(&self, index: usize) -> usize {
        if self.ascending { self.rows.start + index } else { self.rows.end - 1 - index }
    }

    #[inline(always)]
    fn get(&self, row: usize, width: usize) -> &[f32] {
        if self.rows.contains(&row) {
            &self.own[(row - self.rows.start) * width..][..width]
        } else if row < self.rows.start {
            &self.before[self.before.len() - (self.rows.start - row) * width..][..width]
        } else {
            &self.after[(row - self.rows.end) * width..][..width]
        }
    }

    #[inline(always)]
    fn get_mut(&mut self, row: usize, width: usize) -> &mut [f32] {
        &mut self.own[(row - self.rows.start) * width..][..width]
    }
}

pub struct Matrix {
    pub pattern: Pattern,
    pub size: usize,
    pub threads: Threads,
    blocks: Vec<f32>,
    /// Half of the blocks vanish where the flow is supersonic, and are skipped. A row with no diagonal block is
    /// left out of the system: it has no other block, no row has one in its column, and its x is 0.
    nonzero: Vec<bool>,
    inverse_pivots: Vec<f32>,
}

impl Matrix {
    pub fn new(pattern: Pattern, size: usize, threads: Threads) -> Self {
        Self {
            blocks: vec![0.0; pattern.columns.len() * size * size],
            nonzero: vec![false; pattern.columns.len()],
            inverse_pivots: vec![0.0; pattern.rows() * size * size],
            threads: threads.for_work(pattern.rows() * size * size / 16),
            pattern,
            size,
        }
    }

    /// Returns a block, unless it vanishes.
    #[inline(always)]
    pub fn block<const C: usize>(&self, size: Size<C>, place: usize) -> Option<&[f32]> {
        self.nonzero[place].then(|| size.block(&self.blocks, place))
    }

    #[inline(always)]
    pub fn has_row(&self, row: usize) -> bool {
        self.nonzero[self.pattern.places(row).start]
    }

    /// Calls `add` with ranges of rows, whose blocks start at zero.
    pub fn fill(&mut self, add: impl Fn(RowBlocks) + Sync) {
        let (pattern, area) = (&self.pattern, self.size * self.size);
        let (mut blocks, mut nonzero) = (&mut self.blocks[..], &mut self.nonzero[..]);
        let chunk = (CHUNK * 16 / area).max(16);
        let jobs = (0..pattern.rows()).step_by(chunk).map(|first| {
            let rows = first..(first + chunk).min(pattern.rows());
            let count = (pattern.starts[rows.end] - pattern.starts[first]) as usize;
            let blocks = blocks.split_off_mut(..count * area).unwrap_or_default();
            RowBlocks { pattern, rows, blocks, nonzero: nonzero.split_off_mut(..count).unwrap_or_default() }
        });
        self.threads.for_each(jobs.collect::<Vec<_>>().into_iter(), |job| {
            job.nonzero.fill(false);
            add(job);
        });
    }

    pub fn factorise(&mut self) {
        let mut pivots = std::mem::take(&mut self.inverse_pivots);
        self.pattern.sweep(self.threads, true, &mut pivots, self.size * self.size, |part| {
            with_size!(self.threads.isa, self.size, |size| self.eliminate(size, part));
        });
        self.inverse_pivots = pivots;
    }

    #[inline(always)]
    fn eliminate<const C: usize>(&self, size: Size<C>, mut inverses: Part) {
        let (pattern, n) = (&self.pattern, size.get());
        let (mut pivot, mut scratch) = (vec![0.0; n * n], vec![0.0; n * n]);
        for index in 0..inverses.rows.len() {
            let row = inverses.nth_row(index);
            if !self.has_row(row) {
                continue;
            }
            pivot[..n * n].copy_from_slice(size.block(&self.blocks, pattern.places(row).start));
            for place in pattern.earlier(row) {
                let other = pattern.column(place);
                let (Some(lower), Some(upper)) = (self.block(size, place), self.block(size, pattern.place(other, row)))
                else {
                    continue;
                };
                let inverse = inverses.get(other, n * n);
                for column in 0..n {
                    let product = size.times(lower, &size.times(inverse, size.vector(upper, column)));
                    size.add(size.vector_mut(&mut pivot, column), -1.0, &product);
                }
            }
            size.invert(&mut pivot, &mut scratch);
            inverses.get_mut(row, n * n).copy_from_slice(&pivot[..n * n]);
        }
    }

    /// Subtracts Σ A_ij x_j over `places` from `sum`.
    #[inline(always)]
    fn subtract<'x, const C: usize>(
        &self,
        size: Size<C>,
        sum: &mut [f32],
        places: Range<usize>,
        x: impl Fn(usize) -> &'x [f32],
    ) {
        for place in places {
            if let Some(block) = self.block(size, place) {
                size.add(sum, -1.0, &size.times(block, x(self.pattern.column(place))));
            }
        }
    }

    /// Returns one row of −A x.
    #[inline(always)]
    pub fn minus_row_times<const C: usize>(&self, size: Size<C>, row: usize, x: &[f32]) -> [f32; C] {
        let mut sum = size.zeros();
        self.subtract(size, &mut sum, self.pattern.places(row), |column| size.vector(x, column));
        sum
    }

    /// Sets x = x₀ + M⁻¹ (b − A x₀), where row i of x₀ is row `parents[i]` of `coarse`. Without them x₀ = 0.
    pub fn smooth(&self, b: &[f32], start: Option<(&[u32], &[f32])>, x: &mut [f32]) {
        let (pattern, threads) = (&self.pattern, self.threads);
        let zeros = vec![0.0; self.size];
        let (parents, coarse) = start.unwrap_or((&[], &zeros));
        let parent = |row: usize| parents.get(row).map_or(0, |&parent| parent as usize);
        // The forward sweep leaves x₀ + y, with y = (P + L)⁻¹ (b − A x₀), so that L is read only once.
        pattern.sweep(threads, true, x, self.size, |mut x| {
            with_size!(threads.isa, self.size, |size| for index in 0..x.rows.len() {
                let (row, n) = (x.nth_row(index), size.get());
                if !self.has_row(row) {
                    x.get_mut(row, n).fill(0.0);
                    continue;
                }
                let (mut sum, first) = (size.copy(size.vector(b, row)), pattern.places(row).start);
                let x0 = |column: usize| size.vector(coarse, parent(column));
                self.subtract(size, &mut sum, first..first + 1, x0);
                self.subtract(size, &mut sum, pattern.later(row), x0);
                self.subtract(size, &mut sum, pattern.earlier(row), |column| x.get(column, n));
                let mut y = size.times(size.block(&self.inverse_pivots, row), &sum);
                size.add(&mut y, 1.0, x0(row));
                x.get_mut(row, n).copy_from_slice(&y[..n]);
            });
        });
        pattern.sweep(threads, false, x, self.size, |mut x| {
            with_size!(threads.isa, self.size, |size| for index in 0..x.rows.len() {
                let (row, n) = (x.nth_row(index), size.get());
                let (mut sum, mut coupled) = (size.zeros::<f32>(), false);
                for place in pattern.later(row) {
                    let Some(block) = self.block(size, place) else { continue };
                    let column = pattern.column(place);
                    let mut correction = size.copy(x.get(column, n));
                    size.add(&mut correction, -1.0, size.vector(coarse, parent(column)));
                    size.add(&mut sum, 1.0, &size.times(block, &correction));
                    coupled = true;
                }
                if coupled {
                    size.add(x.get_mut(row, n), -1.0, &size.times(size.block(&self.inverse_pivots, row), &sum));
                }
            });
        });
    }
}

/// The blocks of a range of rows, while they are being filled.
pub struct RowBlocks<'a> {
    pub pattern: &'a Pattern,
    pub rows: Range<usize>,
    blocks: &'a mut [f32],
    nonzero: &'a mut [bool],
}

impl RowBlocks<'_> {
    /// Returns the block at a place of the matrix, which from then on counts as nonzero.
    #[inline(always)]
    pub fn block<const C: usize>(&mut self, size: Size<C>, place: usize) -> &mut [f32] {
        let index = place - self.pattern.places(self.rows.start).start;
        let block = size.block_mut(self.blocks, index);
        if !std::mem::replace(&mut self.nonzero[index], true) {
            block.fill(0.0);
        }
        block
    }

    #[inline(always)]
    pub fn is_nonzero(&self, place: usize) -> bool {
        self.nonzero[place - self.pattern.places(self.rows.start).start]
    }
}
