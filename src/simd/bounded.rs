//! Planes whose size is checked once, before a loop.
//!
//! An access then only compares its plane and its item with two numbers that all the planes of a kernel share. The
//! optimiser drops most of those comparisons, where it keeps each check of a slice's own length.

use super::Real;

#[derive(Clone, Copy)]
struct Extent {
    stride: usize,
    planes: usize,
    items: usize,
}

impl Extent {
    #[inline(always)]
    fn within(length: usize, stride: usize, planes: usize, items: usize) -> Self {
        let end = planes.saturating_sub(1).checked_mul(stride).and_then(|start| start.checked_add(items));
        assert!(end.is_some_and(|end| end <= length));
        Self { stride, planes, items }
    }

    /// Returns where a vector starts. All its lanes lie within the length that was checked.
    #[inline(always)]
    fn start<R: Real>(self, plane: usize, first: usize) -> usize {
        assert!(plane < self.planes && first < (self.items + 1).saturating_sub(R::LANES));
        plane.wrapping_mul(self.stride).wrapping_add(first)
    }
}

#[derive(Clone, Copy)]
pub struct Bounded<'a>(&'a [f64], Extent);

pub struct BoundedMut<'a>(&'a mut [f64], Extent);

impl<'a> Bounded<'a> {
    #[inline(always)]
    pub(super) fn new(data: &'a [f64], stride: usize, planes: usize, items: usize) -> Self {
        Self(data, Extent::within(data.len(), stride, planes, items))
    }

    #[inline(always)]
    pub(super) fn read<R: Real>(&self, plane: usize, first: usize) -> R {
        let start = self.1.start::<R>(plane, first);
        // SAFETY: the lanes lie inside the slice, and any bits are a valid `Real`.
        unsafe { self.0.as_ptr().add(start).cast::<R>().read_unaligned() }
    }
}

impl<'a> BoundedMut<'a> {
    #[inline(always)]
    pub(super) fn new(data: &'a mut [f64], stride: usize, planes: usize, items: usize) -> Self {
        let extent = Extent::within(data.len(), stride, planes, items);
        Self(data, extent)
    }

    #[inline(always)]
    pub fn get<R: Real>(&self, plane: usize, first: usize) -> R {
        Bounded(self.0, self.1).read(plane, first)
    }

    #[inline(always)]
    pub fn set<R: Real>(&mut self, plane: usize, first: usize, value: R) {
        let start = self.1.start::<R>(plane, first);
        // SAFETY: the lanes lie inside the slice, and any bits are valid `f64`s.
        unsafe { self.0.as_mut_ptr().add(start).cast::<R>().write_unaligned(value) }
    }
}
