//! Small dense linear systems, a vector of them at a time.

use crate::simd::Real;

/// Replaces J by the LU factors of I - step·J, with the pivots inverted. Every unknown damps
/// itself, so the pivots need no search.
#[inline(always)]
pub fn factorise<R: Real>(matrix: &mut [R], size: usize, step: R) {
    for entry in matrix.iter_mut() {
        *entry = -(*entry * step);
    }
    for pivot in 0..size {
        let (upper, lower) = matrix.split_at_mut((pivot + 1) * size);
        let pivot_row = &mut upper[pivot * size..];
        pivot_row[pivot] = (pivot_row[pivot] + 1.0).recip();
        for row in lower.chunks_exact_mut(size) {
            let factor = -(row[pivot] * pivot_row[pivot]);
            row[pivot] = factor;
            for (entry, above) in row[pivot + 1..].iter_mut().zip(&pivot_row[pivot + 1..]) {
                *entry = factor.mul_add(*above, *entry);
            }
        }
    }
}

#[inline(always)]
pub fn solve<R: Real>(factors: &[R], values: &mut [R]) {
    let size = values.len();
    for (index, row) in factors.chunks_exact(size).enumerate() {
        let mut sum = values[index];
        for (factor, value) in row.iter().zip(&values[..index]) {
            sum = factor.mul_add(*value, sum);
        }
        values[index] = sum;
    }
    for (index, row) in factors.chunks_exact(size).enumerate().rev() {
        let mut sum = R::zero();
        for (factor, value) in row[index + 1..].iter().zip(&values[index + 1..]).rev() {
            sum = factor.mul_add(*value, sum);
        }
        values[index] = (values[index] - sum) * row[index];
    }
}
