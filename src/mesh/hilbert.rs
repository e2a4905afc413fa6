//! Ordering cells along a Hilbert curve, so that neighbours in space are mostly near in memory.

use super::plane::{Point, bounds, extent};

/// Returns the order of the points along a Hilbert curve, on which neighbours in space are mostly near.
pub fn hilbert_order(points: &[Point]) -> Vec<usize> {
    const SIDE: u64 = 1 << 24;
    let frame = bounds(points.iter().copied());
    let key = |point: &Point| {
        let [mut x, mut y] =
            [0, 1].map(|axis| ((point[axis] - frame[0][axis]) / extent(frame) * (SIDE - 1) as f64) as u64);
        let mut key = 0;
        for level in (0..SIDE.ilog2()).rev() {
            let [right, upper] = [x, y].map(|coordinate| coordinate >> level & 1);
            key = key << 2 | ((3 * right) ^ upper);
            if upper == 0 {
                let flip = right * (SIDE - 1);
                (x, y) = (y ^ flip, x ^ flip);
            }
        }
        key
    };
    let mut keyed: Vec<_> = points.iter().map(key).zip(0..).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, index)| index).collect()
}
