//! The scratch memory of the kinetics and of the equilibrium solver.

use crate::simd::{Buffer, PACK, Real};

/// One thread's scratch memory.
#[derive(Clone, Default)]
pub struct Workspace(Buffer);

impl Workspace {
    pub(super) fn with_parts(lengths: &[usize]) -> Self {
        Self(Buffer::filled(PACK * lengths.iter().sum::<usize>(), 0.0))
    }

    /// Divides the memory into slices of vectors.
    #[inline(always)]
    pub(super) fn split<R: Real, const N: usize>(&mut self, lengths: [usize; N]) -> [&mut [R]; N] {
        let mut rest: &mut [R] = bytemuck::cast_slice_mut(&mut self.0);
        lengths.map(|length| rest.split_off_mut(..length).unwrap_or_default())
    }
}
