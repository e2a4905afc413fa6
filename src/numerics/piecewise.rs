//! A smooth function of one variable, interpolated piece by piece at the Chebyshev points (Trefethen,
//! Approximation Theory and Approximation Practice, 2013).

use std::f64::consts::PI;

use super::dense::gauss_jordan;
use crate::simd::Real;

const TERMS: usize = 8;

#[derive(Clone, Debug)]
pub struct PiecewisePolynomial {
    start: f64,
    pieces_per_unit: f64,
    /// The coefficients of the powers of t, which runs from −½ to ½ across a piece.
    pieces: Vec<[f64; TERMS]>,
}

impl PiecewisePolynomial {
    pub fn fit([start, end]: [f64; 2], count: usize, function: impl Fn(f64) -> f64) -> Self {
        let width = (end - start) / count as f64;
        // The ends are among the points, so the pieces join.
        let row = |piece: usize, point: usize| {
            let t = 0.5 * (PI * point as f64 / (TERMS - 1) as f64).cos();
            (0..TERMS as i32)
                .map(move |power| t.powi(power))
                .chain([function(start + (piece as f64 + 0.5 + t) * width)])
        };
        let piece = |piece: usize| {
            let coefficients = gauss_jordan((0..TERMS).map(|point| row(piece, point).collect()).collect());
            std::array::from_fn(|power| coefficients[power])
        };
        Self { start, pieces_per_unit: width.recip(), pieces: (0..count).map(piece).collect() }
    }

    /// Returns the value and the derivative. Outside the range they are those at its nearer end.
    #[inline(always)]
    pub fn at<R: Real>(&self, x: R) -> [R; 2] {
        let place = ((x - self.start) * self.pieces_per_unit).at_least(0.0).at_most(self.pieces.len() as f64);
        let piece = |lane: usize| (place.lanes()[lane] as u32 as usize).min(self.pieces.len() - 1);
        let t = place - R::from_lanes(|lane| piece(lane) as f64 + 0.5);
        let (mut value, mut slope) = (R::zero(), R::zero());
        for power in (0..TERMS).rev() {
            slope = slope.mul_add(t, value);
            value = value.mul_add(t, R::from_lanes(|lane| self.pieces[piece(lane)][power]));
        }
        [value, slope * self.pieces_per_unit]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_sine_and_its_slope_are_reproduced() {
        let table = super::PiecewisePolynomial::fit([-1.0, 5.0], 60, f64::sin);
        for x in (0..=600).map(|k| -1.0 + 0.01 * f64::from(k)) {
            let [value, slope] = table.at(x);
            assert!((value - x.sin()).abs() < 1e-14 && (slope - x.cos()).abs() < 1e-11, "{x}");
        }
    }
}
