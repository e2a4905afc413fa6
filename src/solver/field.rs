//! Values for every cell, in blocks that are each a structure of arrays.

use super::crew::work_through;
use crate::simd::{Buffer, Run, RunMut, stride_for};

/// More bands even out the threads' loads, but a sweep starts each with an extra row. In cells.
const SMALLEST_BAND: usize = 6000;
const MAX_BANDS_EACH: usize = 8;

/// How cells are dealt into blocks: the rows of a grid, or the tiles of any other mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    pub cells: usize,
    /// Cells in each block but perhaps the last.
    pub width: usize,
}

impl Blocks {
    pub fn count(self) -> usize {
        self.cells.div_ceil(self.width)
    }

    pub fn cells_in(self, block: usize) -> usize {
        self.width.min(self.cells - block * self.width)
    }

    pub fn stride(self) -> usize {
        stride_for(self.width)
    }

    /// Where a cell's first value lies in a field with this many planes.
    pub fn offset(self, planes: usize, cell: usize) -> usize {
        cell / self.width * planes * self.stride() + cell % self.width
    }
}

#[derive(Clone)]
pub struct Field {
    pub blocks: Blocks,
    planes: usize,
    data: Buffer,
}

impl Field {
    /// Each plane, padding included, is filled with its value.
    pub fn uniform(blocks: Blocks, values: &[f64]) -> Self {
        let stride = blocks.stride();
        let mut data = Buffer::filled(blocks.count() * values.len() * stride, 0.0);
        for (plane, value) in data.chunks_mut(stride).zip(values.iter().cycle()) {
            plane.fill(*value);
        }
        Self { blocks, planes: values.len(), data }
    }

    pub fn block_length(&self) -> usize {
        self.planes * self.blocks.stride()
    }

    /// The whole field, for gathering by [`Blocks::offset`].
    pub fn all(&self) -> Run<'_> {
        Run::new(&self.data, self.blocks.stride())
    }

    pub fn block(&self, block: usize) -> Run<'_> {
        self.all().skip(block * self.block_length())
    }

    pub fn block_values(&self, block: usize) -> &[f64] {
        &self.block(block).data[..self.block_length()]
    }

    /// Fills `values` from the cell's first planes.
    pub fn read(&self, cell: usize, values: &mut [f64]) {
        let planes = self.data[self.blocks.offset(self.planes, cell)..].iter().step_by(self.blocks.stride());
        values.iter_mut().zip(planes).for_each(|(value, stored)| *value = *stored);
    }

    pub fn write(&mut self, cell: usize, values: &[f64]) {
        let start = self.blocks.offset(self.planes, cell);
        let planes = self.data[start..].iter_mut().step_by(self.blocks.stride());
        values.iter().zip(planes).for_each(|(value, stored)| *stored = *value);
    }

    pub fn value(&self, cell: usize, plane: usize) -> f64 {
        self.data[self.blocks.offset(self.planes, cell) + plane * self.blocks.stride()]
    }

    /// The first `planes` values of cell after cell.
    pub fn to_cells(&self, planes: usize) -> Vec<f64> {
        let mut values = vec![0.0; planes * self.blocks.cells];
        values.chunks_mut(planes).enumerate().for_each(|(cell, values)| self.read(cell, values));
        values
    }

    pub fn set_cells(&mut self, planes: usize, values: &[f64]) {
        values.chunks(planes).enumerate().for_each(|(cell, values)| self.write(cell, values));
    }

    pub fn fill(&mut self, value: f64) {
        self.data.fill(value);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.data.copy_from_slice(&other.data);
    }

    /// Calls `job` with each block's number, values and note. Notes are kept block by block, so
    /// that sums over them do not depend on the size of the crew.
    pub fn share_out<N: Send, W: Send>(
        &mut self,
        notes: &mut [N],
        crew: &mut [W],
        job: impl Fn(usize, RunMut, &mut N, &mut W) + Sync,
    ) {
        let length = self.block_length();
        self.share_bands(notes, crew, |first, band, notes, worker| {
            for (index, (block, note)) in band.data.chunks_mut(length).zip(notes).enumerate() {
                job(first + index, RunMut::new(block, band.stride), note, worker);
            }
        });
    }

    /// Deals bands of blocks to the `crew`. `job` gets the number of a band's first block, and the
    /// values and notes of them all.
    pub fn share_bands<N: Send, W: Send>(
        &mut self,
        notes: &mut [N],
        crew: &mut [W],
        job: impl Fn(usize, RunMut, &mut [N], &mut W) + Sync,
    ) {
        let (length, stride) = (self.block_length(), self.blocks.stride());
        if let [alone] = crew {
            return job(0, RunMut::new(&mut self.data, stride), notes, alone);
        }
        let bands = crew.len() * (self.blocks.cells / crew.len() / SMALLEST_BAND).clamp(1, MAX_BANDS_EACH);
        let band = self.blocks.count().div_ceil(bands);
        let bands = self.data.chunks_mut(band * length).zip(notes.chunks_mut(band)).enumerate();
        work_through(bands, crew, |(index, (data, notes)), worker| {
            job(index * band, RunMut::new(data, stride), notes, worker)
        });
    }
}
