//! Memory as kernels see it: a structure of arrays, called planes, a fixed stride apart.

use std::ops::{Deref, DerefMut};

use super::Real;

/// The most lanes that any [`Real`] has. Kernels run to the next multiple of their width, so
/// every plane is padded to a multiple of this with harmless values.
pub const PACK: usize = 16;

pub fn padded(count: usize) -> usize {
    count.next_multiple_of(PACK)
}

/// Room for `count` items and a neighbour on each side. It is an odd number of cache lines, so
/// that the planes do not compete for the same cache sets.
pub fn stride_for(count: usize) -> usize {
    padded(count) + 3 * LINE
}

const LINE: usize = 8;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct CacheLine([f64; LINE]);

/// Numbers that start on a cache line.
#[derive(Clone, Default)]
pub struct Buffer(Vec<CacheLine>);

impl Buffer {
    pub fn filled(length: usize, value: f64) -> Self {
        Self(vec![CacheLine([value; LINE]); length.div_ceil(LINE)])
    }
}

impl Deref for Buffer {
    type Target = [f64];
    #[inline(always)]
    fn deref(&self) -> &[f64] {
        bytemuck::cast_slice(&self.0)
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// Items that a kernel reads, wherever they lie.
pub trait Source: Copy {
    fn get<R: Real>(&self, plane: usize, first: usize) -> R;
}

/// Items that lie one after another.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub data: &'a [f64],
    pub stride: usize,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn new(data: &'a [f64], stride: usize) -> Self {
        Self { data, stride }
    }

    /// Without the first `items`.
    #[inline(always)]
    pub fn skip(self, items: usize) -> Self {
        Self { data: &self.data[items..], ..self }
    }

    /// Without the first `planes`.
    #[inline(always)]
    pub fn skip_planes(self, planes: usize) -> Self {
        self.skip(planes * self.stride)
    }
}

impl Source for Run<'_> {
    #[inline(always)]
    fn get<R: Real>(&self, plane: usize, first: usize) -> R {
        let start = plane * self.stride + first;
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.data[start..start + R::LANES]))
    }
}

/// Items picked from a run by their offsets.
#[derive(Clone, Copy)]
pub struct Gather<'a> {
    pub from: Run<'a>,
    pub offsets: &'a [u32],
}

impl Source for Gather<'_> {
    #[inline(always)]
    fn get<R: Real>(&self, plane: usize, first: usize) -> R {
        let values = &self.from.data[plane * self.from.stride..];
        let offsets = &self.offsets[first..first + R::LANES];
        R::from_lanes(|lane| values[offsets[lane] as usize])
    }
}

/// Items that a kernel writes.
pub struct RunMut<'a> {
    pub data: &'a mut [f64],
    pub stride: usize,
}

impl<'a> RunMut<'a> {
    #[inline(always)]
    pub fn new(data: &'a mut [f64], stride: usize) -> Self {
        Self { data, stride }
    }

    #[inline(always)]
    pub fn view(&self) -> Run<'_> {
        Run::new(self.data, self.stride)
    }

    #[inline(always)]
    pub fn get<R: Real>(&self, plane: usize, first: usize) -> R {
        self.view().get(plane, first)
    }

    #[inline(always)]
    pub fn set<R: Real>(&mut self, plane: usize, first: usize, value: R) {
        let start = plane * self.stride + first;
        self.data[start..start + R::LANES].copy_from_slice(value.lanes());
    }
}
