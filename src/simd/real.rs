//! The arithmetic that a number and a vector of numbers share.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// An `f64`, or several that are worked on at once.
///
/// Everything that takes a `Real` must be `#[inline(always)]`, closures included: a function that
/// is not inlined is compiled without the vector instructions.
pub trait Real:
    Copy
    + bytemuck::Pod
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    const LANES: usize;
    /// A yes or no for each lane.
    type Mask: Copy;

    fn splat(value: f64) -> Self;
    /// `self * factor + term`, fused where the machine can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// On every machine this is `self` if that is less, and else `other`, even if one is NaN. `max` is alike.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn and(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn or(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn any(mask: Self::Mask) -> bool;
    fn all(mask: Self::Mask) -> bool;
    fn exp(self) -> Self;
    /// The argument must be a positive, normal number.
    fn ln(self) -> Self;
    /// Calls `work` as a function of its own, with this type's instructions. Its callers then share one copy of it,
    /// which shortens the build. `work` must be `#[inline(always)]`.
    fn call<T>(work: impl FnOnce() -> T) -> T;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0.0)
    }

    #[inline(always)]
    fn one() -> Self {
        Self::splat(1.0)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::one() / self
    }

    /// `self * factor + term` for a factor that all lanes share.
    #[inline(always)]
    fn scale_add(self, factor: f64, term: Self) -> Self {
        self.mul_add(Self::splat(factor), term)
    }

    #[inline(always)]
    fn at_least(self, bound: f64) -> Self {
        self.max(Self::splat(bound))
    }

    #[inline(always)]
    fn at_most(self, bound: f64) -> Self {
        self.min(Self::splat(bound))
    }

    #[inline(always)]
    fn below(self, bound: f64) -> Self::Mask {
        self.less(Self::splat(bound))
    }

    #[inline(always)]
    fn above(self, bound: f64) -> Self::Mask {
        Self::splat(bound).less(self)
    }

    /// z² (3 − 2z), with z the value clamped to between 0 and 1.
    #[inline(always)]
    fn smoothstep(self) -> Self {
        let z = self.at_least(0.0).at_most(1.0);
        z * z * z.scale_add(-2.0, Self::splat(3.0))
    }

    /// Zero in the lanes that the mask leaves out.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, Self::zero())
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn from_lanes(mut lane: impl FnMut(usize) -> f64) -> Self {
        let mut vector = Self::zeroed();
        let lanes: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector));
        for (index, value) in lanes.iter_mut().enumerate() {
            *value = lane(index);
        }
        vector
    }

    /// The lanes that hold one of the first `count` items, when the first lane holds item `first`.
    #[inline(always)]
    fn active_lanes(first: usize, count: usize) -> Self::Mask {
        Self::from_lanes(|lane| lane as f64).below(count as f64 - first as f64)
    }
}

impl Real for f64 {
    const LANES: usize = 1;
    type Mask = bool;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn less(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn and(a: bool, b: bool) -> bool {
        a & b
    }
    #[inline(always)]
    fn or(a: bool, b: bool) -> bool {
        a | b
    }
    #[inline(always)]
    fn any(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn all(mask: bool) -> bool {
        mask
    }
    #[inline(always)]
    fn exp(self) -> Self {
        self.exp()
    }
    #[inline(always)]
    fn ln(self) -> Self {
        self.ln()
    }
    #[inline(never)]
    fn call<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}
