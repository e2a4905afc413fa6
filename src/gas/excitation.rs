//! The vibrational and electronic energy of one species, as a function of its own temperature T_v (Vincenti and
//! Kruger, Introduction to Physical Gas Dynamics, chapter IV):
//!
//! e_v/r = Σ_m d_m θ_m/(exp(θ_m/T_v) − 1) + Σ_i g_i θ_i exp(−θ_i/T_v)/q_el, with q_el = Σ_i g_i exp(−θ_i/T_v).
//!
//! The first sum is over harmonic modes, and the second over electronic levels.

use std::sync::OnceLock;

use crate::numerics::{PiecewisePolynomial, newton_in_bracket};
use crate::simd::Real;

/// The kernels take a species to be no hotter than about a thousand times its lowest θ.
pub const LEAST_INVERSE_QUANTA: f64 = 1e-3;
/// exp(−u) underflows beyond this.
const GREATEST_EXPONENT: f64 = 700.0;

/// A vibrational mode, or an excited electronic level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    /// A mode's is a whole number. A level's is relative to that of the ground state.
    pub degeneracy: f64,
    /// Its energy over Boltzmann's constant, K.
    pub theta: f64,
}

#[derive(Clone, Debug)]
pub struct Excitation {
    modes: Vec<Term>,
    levels: Vec<Term>,
    /// θ₁, the least θ of all.
    lowest: f64,
    is_harmonic: bool,
    inverse: OnceLock<PiecewisePolynomial>,
}

impl PartialEq for Excitation {
    fn eq(&self, other: &Self) -> bool {
        self.modes == other.modes && self.levels == other.levels
    }
}

/// The values at one temperature.
#[derive(Clone, Copy)]
pub struct Excited<R> {
    /// q_vib q_el over the degeneracy of the ground state, and its reciprocal.
    pub partition: R,
    pub inverse_partition: R,
    /// e_v/r, K.
    pub energy: R,
    /// (de_v/dT_v)/r.
    pub heat_capacity: R,
}

impl<R: Real> Excited<R> {
    /// The partition functions of independent motions multiply, and their energies add.
    #[inline(always)]
    fn with(self, other: Self) -> Self {
        Self {
            partition: self.partition * other.partition,
            inverse_partition: self.inverse_partition * other.inverse_partition,
            energy: self.energy + other.energy,
            heat_capacity: self.heat_capacity + other.heat_capacity,
        }
    }
}

/// A harmonic oscillator has q = 1/(1 − exp(−θ/T_v)).
#[inline(always)]
fn oscillator<R: Real>(theta: f64, beta: R) -> Excited<R> {
    let boltzmann = (beta * -theta).exp();
    let inverse_partition = R::one() - boltzmann;
    let partition = inverse_partition.recip();
    let energy = boltzmann * partition * theta;
    Excited { partition, inverse_partition, energy, heat_capacity: energy * partition * (beta * beta * theta) }
}

impl Excitation {
    /// Returns none if there is nothing to excite.
    pub fn new(modes: Vec<Term>, levels: Vec<Term>) -> Option<Self> {
        let lowest = modes.iter().chain(&levels).map(|term| term.theta).reduce(f64::min)?;
        let is_harmonic = levels.is_empty() && matches!(modes[..], [Term { degeneracy: 1.0, .. }]);
        Some(Self { modes, levels, lowest, is_harmonic, inverse: OnceLock::new() })
    }

    pub fn harmonic(theta: f64) -> Self {
        let modes = vec![Term { degeneracy: 1.0, theta }];
        Self { modes, levels: Vec::new(), lowest: theta, is_harmonic: true, inverse: OnceLock::new() }
    }

    /// Tests whether this is one harmonic oscillator and nothing else, as in the paper.
    pub fn is_harmonic(&self) -> bool {
        self.is_harmonic
    }

    pub fn lowest(&self) -> f64 {
        self.lowest
    }

    pub fn lowest_mode(&self) -> Option<f64> {
        self.modes.iter().map(|mode| mode.theta).reduce(f64::min)
    }

    /// `beta` is 1/T_v.
    #[inline(always)]
    pub fn at<R: Real>(&self, beta: R) -> Excited<R> {
        if self.is_harmonic {
            return oscillator(self.lowest, beta);
        }
        let mut all =
            Excited { partition: R::one(), inverse_partition: R::one(), energy: R::zero(), heat_capacity: R::zero() };
        for mode in &self.modes {
            let one = oscillator(mode.theta, beta);
            for _ in 0..mode.degeneracy as u32 {
                all = all.with(one);
            }
        }
        if !self.levels.is_empty() {
            let (mut q, mut first, mut second) = (R::one(), R::zero(), R::zero());
            for &Term { degeneracy, theta } in &self.levels {
                let boltzmann = (beta * -theta).exp();
                q = boltzmann.scale_add(degeneracy, q);
                first = boltzmann.scale_add(degeneracy * theta, first);
                second = boltzmann.scale_add(degeneracy * theta * theta, second);
            }
            let inverse = q.recip();
            let mean = first * inverse;
            let heat_capacity = (second * inverse - mean * mean) * beta * beta;
            all = all.with(Excited { partition: q, inverse_partition: inverse, energy: mean, heat_capacity });
        }
        all
    }

    /// Returns e_v/r. Unlike [`Self::at`] it keeps its digits at any temperature.
    pub fn energy(&self, temperature: f64) -> f64 {
        let vibration =
            self.modes.iter().map(|mode| mode.degeneracy * mode.theta / (mode.theta / temperature).exp_m1());
        let population = |level: &Term| level.degeneracy * (-level.theta / temperature).exp();
        let q = 1.0 + self.levels.iter().map(population).sum::<f64>();
        vibration.sum::<f64>() + self.levels.iter().map(|level| level.theta * population(level)).sum::<f64>() / q
    }

    /// Returns T_v from e_v/r. With u = ln(1 + r θ₁/e_v), a harmonic oscillator has T_v = θ₁/u. For any other species
    /// u is nearly linear in 1/T_v, which suits Newton's method. The levels of an atom hold only so much energy, and
    /// beyond that T_v is infinite.
    pub fn temperature(&self, energy: f64) -> f64 {
        let u_of = |energy: f64| (self.lowest / energy).ln_1p();
        let u = u_of(energy.abs());
        if self.is_harmonic()
            || !(1e-9..GREATEST_EXPONENT).contains(&u) && !self.modes.is_empty()
            || u >= GREATEST_EXPONENT
        {
            return self.lowest / u;
        }
        if self.modes.is_empty() && energy >= self.at(0.0).energy {
            return f64::INFINITY;
        }
        let mismatch = |beta: f64| {
            let Excited { energy, heat_capacity, .. } = self.at(beta);
            (u_of(energy) - u, heat_capacity / (beta * beta * energy) * self.lowest / (energy + self.lowest))
        };
        newton_in_bracket(mismatch, u / self.lowest, [0.0, (1e4 * u).min(u + 50.0) / self.lowest]).recip()
    }

    /// Returns s_v/r = ln q + e_v/(r T_v), which is 0 without energy. For a harmonic oscillator with n quanta it is
    /// (1 + n) ln(1 + n) − n ln n.
    pub fn entropy(&self, energy: f64) -> f64 {
        if energy <= 0.0 {
            return 0.0;
        }
        if self.is_harmonic() {
            let quanta = energy / self.lowest;
            return (1.0 + quanta) * quanta.ln_1p() - quanta * quanta.ln();
        }
        let beta = self.temperature(energy).recip();
        if beta.is_finite() { self.at(beta).partition.ln() + energy * beta } else { 0.0 }
    }

    /// Returns θ₁/(u T_v) as a function of ln u, which spares the kernels an iteration. It is 1 for a harmonic
    /// oscillator, which has none. The species must have a mode.
    #[inline(always)]
    pub fn inverse_table(&self) -> Option<&PiecewisePolynomial> {
        (!self.is_harmonic).then(|| self.inverse.get_or_init(|| self.fit_inverse()))
    }

    fn fit_inverse(&self) -> PiecewisePolynomial {
        let ratio = |ln_u: f64| self.lowest / (ln_u.exp() * self.temperature(self.lowest / ln_u.exp().exp_m1()));
        let range = [LEAST_INVERSE_QUANTA.ln_1p().ln(), (0.9 * GREATEST_EXPONENT).ln()];
        PiecewisePolynomial::fit(range, 256, ratio)
    }
}
