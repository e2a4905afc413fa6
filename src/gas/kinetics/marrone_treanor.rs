//! The modified Marrone–Treanor model of dissociation (Chaudhry, Torres, Schwartzentruber and Candler,
//! arXiv:2506.06236). With the characteristic temperatures T_D of dissociation and θ_v of vibration,
//!
//! ```text
//! Q(x) = (1 − exp(−T_D/x)) / (1 − exp(−θ_v/x)),    L(x) = θ_v/(exp(θ_v/x) − 1) − T_D/(exp(T_D/x) − 1)
//! 1/U = a_U/T + 1/U*,    1/T_F = 1/T_v − 1/T − 1/U,    Z = Q(T) Q(T_F) / (Q(T_v) Q(−U))
//! ```
//!
//! The forward rate is Z k(T). A mole that splits takes R L(T_F) from vibration, and one that forms brings R L(−U).
//! T_F passes through infinity and Q(−U) overflows in cold gas, so the code works with 1/x and with exponents.

use crate::simd::Real;

/// Q and L at one temperature.
#[derive(Clone, Copy)]
struct Truncated<R> {
    /// Q = (T_D/θ_v) `factor` exp(`exponent`).
    factor: R,
    exponent: R,
    /// L, which is −d ln Q/d(1/x).
    mean: R,
}

/// Returns (1 − exp(−y))/y and 1/(exp(y) − 1) − 1/y for y ≥ 0. Near 0 their series keep the digits.
#[inline(always)]
fn oscillator<R: Real>(y: R) -> [R; 2] {
    let (small, boltzmann) = (y.below(0.02), (-y).exp());
    let (ground, square) = (R::one() - boltzmann, y * y);
    let inverse = (ground * y).recip();
    let mut series = R::splat(-1.0 / 720.0);
    for coefficient in [1.0 / 120.0, -1.0 / 24.0, 1.0 / 6.0, -0.5, 1.0] {
        series = series.mul_add(y, R::splat(coefficient));
    }
    let odd = square.scale_add(1.0 / 30_240.0, R::splat(-1.0 / 720.0)).mul_add(square, R::splat(1.0 / 12.0));
    [
        R::select(small, series, ground * ground * inverse),
        R::select(small, odd.mul_add(y, R::splat(-0.5)), (boltzmann * y - ground) * inverse),
    ]
}

/// `beta` is 1/x, of either sign. Counting the levels from the top turns the one sign into the other.
#[inline(always)]
fn truncated<R: Real>(beta: R, theta_v: f64, dissociation: f64) -> Truncated<R> {
    let ([own, own_mean], [top, top_mean]) = (oscillator(beta.abs() * theta_v), oscillator(beta.abs() * dissociation));
    let (span, mean) = (dissociation - theta_v, own_mean.scale_add(theta_v, top_mean * -dissociation));
    Truncated {
        factor: top / own,
        exponent: beta.at_most(0.0) * -span,
        mean: R::select(beta.below(0.0), R::splat(span) - mean, mean),
    }
}

pub struct Nonequilibrium<R> {
    /// Z = `factor` exp(`exponent`).
    pub factor: R,
    pub exponent: R,
    /// ∂ ln Z/∂(1/T) and ∂ ln Z/∂(1/T_v).
    pub by_inverse_t: R,
    pub by_inverse_tv: R,
    /// L(T_F) and L(−U), in K.
    pub taken: R,
    pub brought: R,
}

/// `betas` are 1/T and 1/T_v, `thetas` are θ_v and T_D, and `u` holds a_U and 1/U*.
#[inline(always)]
pub fn nonequilibrium<R: Real>(
    [beta, beta_v]: [R; 2],
    [theta_v, dissociation]: [f64; 2],
    [a_u, inverse_u_star]: [f64; 2],
) -> Nonequilibrium<R> {
    let beta_u = beta.scale_add(a_u, R::splat(inverse_u_star));
    let mut at = [Truncated { factor: beta, exponent: beta, mean: beta }; 4];
    for (values, beta) in at.iter_mut().zip([beta, beta_v - beta - beta_u, beta_v, -beta_u]) {
        *values = truncated(beta, theta_v, dissociation);
    }
    let [t, t_f, t_v, minus_u] = at;
    Nonequilibrium {
        factor: t.factor * t_f.factor / (t_v.factor * minus_u.factor),
        exponent: t_f.exponent - minus_u.exponent,
        by_inverse_t: (t_f.mean - minus_u.mean).scale_add(a_u, t_f.mean - t.mean),
        by_inverse_tv: t_v.mean - t_f.mean,
        taken: t_f.mean.at_least(0.0),
        brought: minus_u.mean,
    }
}
