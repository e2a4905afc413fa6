//! A shock sensor from the jumps of pressure around a cell, of the kind that Quirk uses (International
//! Journal for Numerical Methods in Fluids 18, 1994), made smooth so that Newton's method converges.

use crate::simd::Real;

/// The sensor rises from 0 to 1 between these values of J, which are pressure ratios of 1.22 and 1.86.
const RAMP: [f64; 2] = [0.1, 0.3];

/// θ = z² (3 − 2z), with z = (J − 0.1)/0.2 clamped to between 0 and 1. J is the largest |p_j − p|/(p_j + p)
/// over the cell's neighbours j, whose pressures lie between `p_min` and `p_max`.
#[inline(always)]
pub fn shock_sensor<R: Real>(p: R, [p_min, p_max]: [R; 2]) -> R {
    if R::all(p_max.less(p_min * ((1.0 + RAMP[0]) / (1.0 - RAMP[0])))) {
        return R::zero();
    }
    let j = ((p_max - p) / (p_max + p)).max((p - p_min) / (p + p_min));
    ((j - RAMP[0]) * (1.0 / (RAMP[1] - RAMP[0]))).smoothstep()
}
