//! Reads items that lie scattered in their planes.

use super::planes::checked_start;
use super::{PACK, Planes, ReadPlanes, Real};

/// Positions in a plane, with a bound on them that spares a check of each.
#[derive(Clone)]
pub struct Offsets {
    list: Vec<u32>,
    span: usize,
    /// Whether the [`PACK`] offsets from each on lie side by side, and can be read as one.
    adjacent: Vec<bool>,
}

impl From<Vec<u32>> for Offsets {
    fn from(list: Vec<u32>) -> Self {
        let mut adjacent: Vec<_> =
            list.windows(PACK).map(|pack| pack.is_sorted_by(|a, b| a.checked_add(1) == Some(*b))).collect();
        adjacent.resize(list.len(), false);
        Self { span: list.iter().max().map_or(1, |largest| *largest as usize + 1), list, adjacent }
    }
}

/// Items picked from planes by their offsets.
#[derive(Clone, Copy)]
pub struct Gather<'a> {
    pub from: Planes<'a>,
    pub offsets: &'a Offsets,
}

impl ReadPlanes for Gather<'_> {
    #[inline(always)]
    fn get<R: Real>(&self, plane: usize, first: usize) -> R {
        let start = checked_start(self.from.data.len(), self.from.stride, plane, 0, self.offsets.span);
        let first = checked_start(self.offsets.list.len(), 0, 0, first, R::LANES);
        let (values, offsets) = (&self.from.data[start..], &self.offsets.list[first..]);
        // SAFETY: there is a flag for each offset.
        if unsafe { *self.offsets.adjacent.get_unchecked(first) } {
            // SAFETY: these are the values at the lanes' offsets, each of which is below the span.
            return unsafe { values.as_ptr().add(*offsets.get_unchecked(0) as usize).cast::<R>().read_unaligned() };
        }
        // SAFETY: there is an offset for each lane, and each is below the span, which lies inside `values`.
        R::from_lanes(|lane| unsafe { *values.get_unchecked(*offsets.get_unchecked(lane) as usize) })
    }
}
