//! Slope limiters (Sweby, SIAM Journal on Numerical Analysis 21, 1984; Toro, Riemann Solvers and Numerical
//! Methods for Fluid Dynamics, chapter 13).
//!
//! From a = W_i − W_(i−1) and b = W_(i+1) − W_i, each gives the slope σ(a, b), and W_face = W_i ± σ/2. Unless
//! said, σ = 0 where ab ≤ 0.

use crate::simd::Real;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Limiter {
    /// σ = min(|a|, |b|), with their sign (Roe, Annual Review of Fluid Mechanics 18, 1986).
    Minmod,
    /// σ = 2ab/(a + b) (van Leer, Journal of Computational Physics 14, 1974).
    VanLeer,
    /// σ = (a + b) (ab + ε)⁺/(a² + b² + 2ε) (van Albada, van Leer and Roberts, Astronomy and Astrophysics 108,
    /// 1982). With ε > 0 it is differentiable where the flow is nearly uniform.
    VanAlbada,
    /// σ = min(2|a|, 2|b|, |a + b|/2): monotonised central (van Leer, Journal of Computational Physics 23, 1977).
    Mc,
    /// σ = max(min(2|a|, |b|), min(|a|, 2|b|)) (Roe, as above).
    Superbee,
    /// σ = (a + b)/2 everywhere: Fromm's scheme, which oscillates at a discontinuity.
    Unlimited,
}

/// σ/2 as a fraction. The division is left to the caller, which can share one between two directions.
pub struct HalfSlope<R: Real> {
    pub numerator: R,
    pub denominator: R,
    pub nonzero: R::Mask,
}

impl Limiter {
    pub const ALL: [Self; 6] =
        [Self::Minmod, Self::VanLeer, Self::VanAlbada, Self::Mc, Self::Superbee, Self::Unlimited];

    pub fn name(self) -> &'static str {
        match self {
            Self::Minmod => "minmod",
            Self::VanLeer => "van-leer",
            Self::VanAlbada => "van-albada",
            Self::Mc => "mc",
            Self::Superbee => "superbee",
            Self::Unlimited => "unlimited",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Minmod => "The smaller of the two slopes. The most diffusive.",
            Self::VanLeer => "The harmonic mean of the two slopes.",
            Self::VanAlbada => "A smooth function of the two slopes. The one for steady runs.",
            Self::Mc => "The central slope, up to twice the smaller one. Sharp.",
            Self::Superbee => "The steepest slope that makes no new extremum. It squares off smooth waves.",
            Self::Unlimited => "The central slope. It oscillates at every discontinuity.",
        }
    }

    /// Returns φ = σ/((a + b)/2), the limited slope over the central one. It is 1 where the data are linear.
    #[inline(always)]
    pub fn factor<R: Real>(self, w: R, a: R, b: R, epsilon: R) -> R {
        match self {
            Self::Unlimited => R::one(),
            Self::VanAlbada => {
                a.mul_add(b, epsilon).at_least(0.0) * 2.0 / a.mul_add(a, b.mul_add(b, epsilon * 2.0)).at_least(1e-280)
            }
            _ => {
                let HalfSlope { numerator, denominator, nonzero } = self.half_slope(w, a, b, epsilon);
                numerator * 4.0 / R::select(nonzero, denominator * (a + b), R::one())
            }
        }
    }

    /// `w` is W_i. Only van Albada's limiter reads `epsilon`.
    #[inline(always)]
    pub fn half_slope<R: Real>(self, w: R, a: R, b: R, epsilon: R) -> HalfSlope<R> {
        // Differences of round-off are no slope. The floor also keeps the product of two denominators normal.
        let round_off = (w * w).scale_add(1e-29, R::splat(1e-140));
        let mut nonzero = round_off.less(a * b);
        let (small, large) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
        let sign = R::select(a.below(0.0), R::splat(-0.5), R::splat(0.5));
        let (numerator, denominator) = match self {
            Self::Minmod => (sign * small, R::one()),
            Self::VanLeer => (a * b, a + b),
            Self::VanAlbada => {
                let product = a.mul_add(b, epsilon);
                nonzero = round_off.less(product);
                ((a + b) * product * 0.5, a.mul_add(a, b.mul_add(b, epsilon * 2.0)))
            }
            Self::Mc => (sign * (small * 2.0).min((small + large) * 0.5), R::one()),
            Self::Superbee => (sign * (small * 2.0).min(large), R::one()),
            Self::Unlimited => {
                nonzero = round_off.less((a + b) * (a + b));
                ((a + b) * 0.25, R::one())
            }
        };
        HalfSlope {
            numerator: numerator.only(nonzero),
            denominator: R::select(nonzero, denominator, R::one()),
            nonzero,
        }
    }
}
