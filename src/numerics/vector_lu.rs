//! Small dense linear systems, one in each lane of a vector, by Doolittle's LU factorisation.

use crate::simd::Real;

/// The size that is met most: the five species of air, or of carbon dioxide.
const COMMON_SIZE: usize = 5;

/// Compiles `work` a second time for the common size, so that its loops are unrolled there.
#[inline(always)]
fn unrolled(size: usize, mut work: impl FnMut(usize)) {
    if size == COMMON_SIZE { work(COMMON_SIZE) } else { work(size) }
}

/// Replaces J by the LU factors of I - step·J, with the pivots inverted. The diagonal of a
/// stiff source Jacobian is negative and dominant, so there is no pivoting.
#[inline(always)]
pub fn factorise<R: Real>(matrix: &mut [R], size: usize, step: R) {
    unrolled(
        size,
        #[inline(always)]
        |size| {
            for index in 0..size {
                let (done, rest) = matrix[..size * size].split_at_mut(index * size);
                let row = &mut rest[..size];
                for entry in row.iter_mut() {
                    *entry = *entry * -step;
                }
                for pivot in 0..size {
                    if pivot == index {
                        break;
                    }
                    let above = &done[pivot * size..][..size];
                    let factor = -(row[pivot] * above[pivot]);
                    row[pivot] = factor;
                    for column in pivot + 1..size {
                        row[column] = factor.mul_add(above[column], row[column]);
                    }
                }
                row[index] = (row[index] + 1.0).recip();
            }
        },
    );
}

#[inline(always)]
pub fn solve<R: Real>(factors: &[R], values: &mut [R]) {
    unrolled(
        values.len(),
        #[inline(always)]
        |size| {
            let (factors, values) = (&factors[..size * size], &mut values[..size]);
            for row in 0..size {
                let mut sum = values[row];
                for column in 0..row {
                    sum = factors[row * size + column].mul_add(values[column], sum);
                }
                values[row] = sum;
            }
            for row in (0..size).rev() {
                let mut sum = R::zero();
                for column in (row + 1..size).rev() {
                    sum = factors[row * size + column].mul_add(values[column], sum);
                }
                values[row] = (values[row] - sum) * factors[row * size + row];
            }
        },
    );
}
