//! [`Real`] on the machine's vector registers, and the choice of instruction set.

#[cfg(target_arch = "wasm32")]
use std::arch::wasm32::v128;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use pulp::Simd;

use super::{Real, elementary};

/// Work that is written once and compiled for each instruction set.
pub trait Kernel {
    type Output;
    /// Must be `#[inline(always)]`.
    fn run<R: Real>(self) -> Self::Output;
}

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    #[cfg(target_arch = "wasm32")]
    Simd128(pulp::wasm::Simd128),
}

static CHOSEN: OnceLock<Isa> = OnceLock::new();

impl Isa {
    /// From the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            #[cfg(target_arch = "wasm32")]
            pulp::wasm::Simd128::try_new().map(Self::Simd128),
        ]
        .into_iter()
        .flatten()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
            #[cfg(target_arch = "wasm32")]
            Self::Simd128(_) => "simd128",
        }
    }

    pub fn is_avx512(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return matches!(self, Self::Avx512(_));
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Returns the widest instruction set, unless another has been chosen.
    pub fn widest() -> Self {
        CHOSEN.get().copied().or_else(|| Self::available().last()).unwrap_or(Self::Portable)
    }

    /// Makes the whole process use these instructions. Only the first call counts.
    pub fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }

    /// Runs ordinary code, compiled so that the optimiser may use these instructions. `work` must be
    /// `#[inline(always)]`, as must all that it calls.
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        struct Closure<F>(F);
        impl<T, F: FnOnce() -> T> Kernel for Closure<F> {
            type Output = T;
            #[inline(always)]
            fn run<R: Real>(self) -> T {
                self.0()
            }
        }
        self.run(Closure(work))
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run::<f64>(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => Simd::vectorize(token, Vectorised(kernel)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => Simd::vectorize(token, Vectorised(kernel)),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(token) => Simd::vectorize(token, Vectorised(kernel)),
            #[cfg(target_arch = "wasm32")]
            Self::Simd128(token) => Simd::vectorize(token, Vectorised(kernel)),
        }
    }
}

struct Vectorised<K>(K);

impl<K: Kernel> pulp::WithSimd for Vectorised<K> {
    type Output = K::Output;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> K::Output {
        self.0.run::<Vector<S>>()
    }
}

/// Two registers side by side: a flux is one long chain of dependent operations, and two chains
/// keep the arithmetic units busy where one would leave them waiting.
const REGISTERS: usize = 2;
/// WebAssembly has no fused multiply-add, and pulp would emulate one.
const HAS_FMA: bool = !cfg!(target_arch = "wasm32");

/// Private, and named only in `with_simd`, so that a value of it proves that `S` is available.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Vector<S: Simd>([S::f64s; REGISTERS]);

// SAFETY: a transparent wrapper of an array of `Pod` registers.
unsafe impl<S: Simd> bytemuck::Zeroable for Vector<S> {}
// SAFETY: as above.
unsafe impl<S: Simd> bytemuck::Pod for Vector<S> {}

#[inline(always)]
fn token<S: Simd>() -> S {
    const { assert!(size_of::<S>() == 0) };
    // SAFETY: the token is an empty type whose only invariant is that the instructions exist, and
    // `Vector<S>` is reached only through a token that pulp has checked.
    unsafe { std::mem::zeroed() }
}

#[cfg(target_arch = "wasm32")]
impl<S: Simd> Vector<S> {
    /// Applies an instruction that pulp does not offer.
    #[inline(always)]
    fn by_register(self, other: Self, instruction: impl Fn(v128, v128) -> v128) -> Self {
        let [a, b]: [[v128; REGISTERS]; 2] = [bytemuck::cast(self), bytemuck::cast(other)];
        bytemuck::cast([instruction(a[0], b[0]), instruction(a[1], b[1])])
    }
}

macro_rules! each {
    ($method:ident($($argument:expr),*)) => {
        [token::<S>().$method($($argument[0]),*), token::<S>().$method($($argument[1]),*)]
    };
}

macro_rules! operator {
    ($($name:ident $method:ident $vector:ident),*) => {$(
        impl<S: Simd> $name for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!($vector(self.0, other.0)))
            }
        }

        impl<S: Simd> $name<f64> for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
operator!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd> Neg for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(neg_f64s(self.0)))
    }
}

impl<S: Simd> Real for Vector<S> {
    const LANES: usize = REGISTERS * S::F64_LANES;
    type Mask = [S::m64s; REGISTERS];

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([token::<S>().splat_f64s(value); REGISTERS])
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        if HAS_FMA { Self(each!(mul_add_e_f64s(self.0, factor.0, term.0))) } else { self * factor + term }
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(each!(sqrt_f64s(self.0)))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(each!(and_f64s(self.0, Self::splat(f64::from_bits(u64::MAX >> 1)).0)))
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self(each!(min_f64s(self.0, other.0)));
        #[cfg(target_arch = "wasm32")]
        return other.by_register(self, |a, b| std::arch::wasm32::f64x2_pmin(a, b));
        // NEON's own min and max treat NaN and −0 in another way.
        #[cfg(not(any(target_arch = "x86_64", target_arch = "wasm32")))]
        Self::select(self.less(other), self, other)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self(each!(max_f64s(self.0, other.0)));
        #[cfg(target_arch = "wasm32")]
        return other.by_register(self, |a, b| std::arch::wasm32::f64x2_pmax(a, b));
        #[cfg(not(any(target_arch = "x86_64", target_arch = "wasm32")))]
        Self::select(other.less(self), self, other)
    }
    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        each!(less_than_f64s(self.0, other.0))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(each!(select_f64s(mask, yes.0, no.0)))
    }
    #[inline(always)]
    fn and(a: Self::Mask, b: Self::Mask) -> Self::Mask {
        each!(and_m64s(a, b))
    }
    #[inline(always)]
    fn or(a: Self::Mask, b: Self::Mask) -> Self::Mask {
        each!(or_m64s(a, b))
    }
    #[inline(always)]
    fn any([first, second]: Self::Mask) -> bool {
        let either = token::<S>().or_m64s(first, second);
        bytemuck::bytes_of(&either).iter().fold(0, |bits, byte| bits | byte) != 0
    }
    #[inline(always)]
    fn all([first, second]: Self::Mask) -> bool {
        let both = token::<S>().and_m64s(first, second);
        bytemuck::bytes_of(&both).iter().fold(u8::MAX, |bits, byte| bits & byte) == u8::MAX
    }
    #[inline(always)]
    fn exp(self) -> Self {
        elementary::exp(self)
    }
    #[inline(always)]
    fn ln(self) -> Self {
        elementary::ln(self)
    }
    #[inline(never)]
    fn call<T>(work: impl FnOnce() -> T) -> T {
        token::<S>().vectorize(work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct MinAndMax(f64, f64);

    impl Kernel for MinAndMax {
        type Output = [u64; 2];

        #[inline(always)]
        fn run<R: Real>(self) -> [u64; 2] {
            let (a, b) = (R::splat(self.0), R::splat(self.1));
            [a.min(b).lanes()[0].to_bits(), a.max(b).lanes()[0].to_bits()]
        }
    }

    #[test]
    fn min_and_max_give_the_second_operand_unless_the_first_wins() {
        for isa in Isa::available() {
            for (a, b) in [(f64::NAN, 1.0), (1.0, f64::NAN), (0.0, -0.0), (-0.0, 0.0)] {
                let (a, b) = std::hint::black_box((a, b));
                assert_eq!(isa.run(MinAndMax(a, b)), [b.to_bits(); 2], "{}: {a} and {b}", isa.name());
            }
            assert_eq!(isa.run(MinAndMax(1.0, 2.0)), [1.0, 2.0].map(f64::to_bits), "{}", isa.name());
        }
    }
}
