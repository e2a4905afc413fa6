//! exp, ln and powers for vectors, to the last digit or two of an `f64`.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use super::Real;

/// ln 2 in two parts; the first has few enough bits that its product with an exponent is exact.
const LN_2_HIGH: f64 = 0.693_145_751_953_125;
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;
/// Added to a small number, it leaves the nearest integer in the low bits.
const TWO_TO_52: f64 = (1u64 << 52) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

#[inline(always)]
fn map_bits<R: Real>(mut value: R, change: impl Fn(u64) -> u64) -> R {
    let lanes: &mut [u64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut value));
    for bits in lanes {
        *bits = change(*bits);
    }
    value
}

/// Horner's rule on the even and odd terms apart, which halves the chain of dependent steps.
#[inline(always)]
fn polynomial<R: Real, const N: usize>(x: R, coefficients: &[f64; N]) -> R {
    const { assert!(N.is_multiple_of(2)) };
    let square = x * x;
    let (mut even, mut odd) = (R::splat(coefficients[N - 2]), R::splat(coefficients[N - 1]));
    for pair in (0..N / 2 - 1).rev() {
        even = even.mul_add(square, R::splat(coefficients[2 * pair]));
        odd = odd.mul_add(square, R::splat(coefficients[2 * pair + 1]));
    }
    odd.mul_add(x, even)
}

#[inline(always)]
pub fn exp<R: Real>(x: R) -> R {
    /// 1/(k + 1)!
    const SERIES: [f64; 12] = {
        let mut terms = [1.0; 12];
        let mut k = 1;
        while k < 12 {
            terms[k] = terms[k - 1] / (k + 1) as f64;
            k += 1;
        }
        terms
    };
    const UNDERFLOW: f64 = -708.0;
    let clamped = x.at_most(709.0);
    let shifted = clamped.scale_add(LOG2_E, R::splat(TWO_TO_52 + EXPONENT_BIAS));
    let twos = shifted - (TWO_TO_52 + EXPONENT_BIAS);
    let rest = twos.scale_add(-LN_2_LOW, twos.scale_add(-LN_2_HIGH, clamped));
    let scale = map_bits(shifted, |bits| bits << 52);
    (polynomial(rest, &SERIES).mul_add(rest, R::one()) * scale).only(x.above(UNDERFLOW))
}

#[inline(always)]
pub fn ln<R: Real>(x: R) -> R {
    /// 2/(2k + 1): the series of 2 artanh.
    const SERIES: [f64; 10] = {
        let mut terms = [0.0; 10];
        let mut k = 0;
        while k < 10 {
            terms[k] = 2.0 / (2 * k + 1) as f64;
            k += 1;
        }
        terms
    };
    // x = 2^twos · mantissa, with the mantissa between 1/√2 and √2.
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
    let offset = map_bits(x, |bits| bits.wrapping_add(1f64.to_bits() - LOWEST));
    let twos = map_bits(offset, |bits| bits >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + EXPONENT_BIAS);
    let mantissa = map_bits(offset, |bits| (bits & (u64::MAX >> 12)).wrapping_add(LOWEST));
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    twos.scale_add(LN_2_HIGH, polynomial(ratio * ratio, &SERIES).mul_add(ratio, twos * LN_2_LOW))
}

/// x ↦ x^exponent, quick where x is near 1, as the pressure ratio of a weak wave is.
#[derive(Clone, Copy, Debug)]
pub struct Power {
    exponent: f64,
    binomial: [f64; 10],
    /// Within this distance of 1 the binomial series is exact to round-off.
    radius: f64,
}

impl Power {
    pub fn new(exponent: f64) -> Self {
        let mut binomial = [1.0; 10];
        for k in 1..binomial.len() {
            binomial[k] = binomial[k - 1] * (exponent - (k - 1) as f64) / k as f64;
        }
        let first_omitted = binomial[9] * (exponent - 9.0) / 10.0;
        let radius = (0.1 * f64::EPSILON / first_omitted.abs()).powf(0.1).min(0.1);
        Self { exponent, binomial, radius }
    }

    /// The argument must not be negative.
    #[inline(always)]
    pub fn of<R: Real>(&self, x: R) -> R {
        let excess = x - 1.0;
        if R::all(excess.abs().below(self.radius)) {
            polynomial(excess, &self.binomial)
        } else {
            (x.at_least(f64::MIN_POSITIVE).ln() * self.exponent).exp()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Isa, Kernel};
    use super::*;

    struct Evaluate(f64);

    impl Kernel for Evaluate {
        type Output = [f64; 3];

        #[inline(always)]
        fn run<R: Real>(self) -> [f64; 3] {
            let x = R::splat(self.0);
            [x.exp().lanes()[0], x.abs().ln().lanes()[0], Power::new(4.9).of(x.abs()).lanes()[0]]
        }
    }

    #[test]
    fn vector_functions_match_the_standard_library() {
        let near_one = (-200..200).map(|k| 1.0 + f64::from(k) * 1e-3);
        for x in (-700..700).map(|k| f64::from(k) * 1.003 + 0.01).chain(near_one) {
            for isa in Isa::available() {
                let expected = [x.exp(), x.abs().ln(), x.abs().powf(4.9)];
                let ulps = [2.0, 3.0, 4.0 + 10.0 * x.abs().ln().abs()];
                for ((got, expected), ulps) in isa.run(Evaluate(x)).into_iter().zip(expected).zip(ulps) {
                    assert!((got - expected).abs() <= ulps * f64::EPSILON * expected.abs(), "{isa:?} at {x}");
                }
            }
        }
    }

    #[test]
    fn exp_underflows_to_zero() {
        for isa in Isa::available() {
            assert_eq!(isa.run(Evaluate(-1e9))[0], 0.0);
        }
    }
}
