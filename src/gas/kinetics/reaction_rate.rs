//! What one reaction adds to the source terms and to their Jacobian:
//!
//! dρ_s/dt = ν_s M_s (r_f − r_b), with r_f = k_f Π c_reactants and r_b = k_b Π c_products in molar densities c.
//!
//! Under Park's control k_f is taken at √(T T_v) of the first reactant (Park, Nonequilibrium Hypersonic
//! Aerothermodynamics, 1990).

use super::marrone_treanor::nonequilibrium;
use super::mechanism::Kinetics;
use super::reaction::{Direction, Factor, KineticIndex, Reaction};
use super::scratch::RateScratch;
use crate::gas::GAS_CONSTANT;
use crate::gas::arrhenius::Temperature;
use crate::gas::set::{Control, MAX_PARTICLES};
use crate::simd::Real;

/// The least ρ_s e_v that is divided by.
pub const LEAST_ENERGY: f64 = 1e-200;

/// A rate coefficient, with its logarithm's derivative by ln T.
#[derive(Clone, Copy)]
struct Coefficient<R> {
    value: R,
    slope: R,
}

/// The rate of one direction, and its derivative by the molar density of each particle.
#[derive(Clone, Copy)]
struct Rate<R> {
    value: R,
    by_particle: [R; MAX_PARTICLES],
}

/// Also counts the molecules that the direction destroys.
#[inline(always)]
fn mass_action<R: Real>(direction: &Direction, k: R, scratch: &mut RateScratch<R>) -> Rate<R> {
    let particles = &direction.particles[..];
    let first = scratch.moles[particles[0].species.0];
    let by_particle = match particles {
        [_, second] => [k * scratch.moles[second.species.0], k * first, k],
        [_, second, third] => {
            let (second, third) = (scratch.moles[second.species.0], scratch.moles[third.species.0]);
            [k * second * third, k * first * third, k * first * second]
        }
        _ => [k; MAX_PARTICLES],
    };
    for (particle, rate) in particles.iter().zip(by_particle) {
        if let Some((molecule, count)) = particle.destroyed {
            scratch.relaxation_rate[molecule] = rate.scale_add(count, scratch.relaxation_rate[molecule]);
        }
    }
    Rate { value: by_particle[0] * first, by_particle }
}

/// The derivatives of r_f − r_b, or of one of its terms, go to these rows with these factors.
trait Rows<R: Real>: Copy {
    fn add(self, values: &mut [R], stride: usize, column: usize, derivative: R);
}

impl<R: Real> Rows<R> for &[(KineticIndex, f64)] {
    #[inline(always)]
    fn add(self, values: &mut [R], stride: usize, column: usize, derivative: R) {
        for &(row, factor) in self {
            values[row * stride + column] = derivative.scale_add(factor, values[row * stride + column]);
        }
    }
}

impl<R: Real> Rows<R> for (KineticIndex, R) {
    #[inline(always)]
    fn add(self, values: &mut [R], stride: usize, column: usize, derivative: R) {
        values[self.0 * stride + column] = derivative.mul_add(self.1, values[self.0 * stride + column]);
    }
}

/// Adds the derivatives of `sign` times a rate by the densities of its particles.
#[inline(always)]
fn add_derivatives<R: Real>(
    rows: impl Rows<R>,
    direction: &Direction,
    rate: &Rate<R>,
    sign: f64,
    stride: usize,
    jacobian: &mut [R],
) {
    for (particle, derivative) in direction.particles.iter().zip(rate.by_particle) {
        rows.add(jacobian, stride, particle.position, derivative * (sign * particle.moles_per_kilogram));
    }
}

#[inline(always)]
pub fn react<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reaction: &Reaction,
    state: &[R],
    temperature: Temperature<R>,
    sources: &mut [R],
    scratch: &mut RateScratch<R>,
) {
    let (beta, arrhenius, molecule) = (temperature.inverse, &reaction.forward.coefficient, reaction.molecule);
    let factor = match &reaction.factor {
        Factor::Constant(factor) => R::splat(*factor),
        Factor::ThirdBody(factors) => {
            let mut sum = R::zero();
            for (moles, factor) in scratch.moles.iter().zip(factors) {
                sum = moles.scale_add(*factor, sum);
            }
            sum
        }
    };
    // Each k is its value here times the exponential of its exponent.
    let mut forward = Coefficient { value: factor, slope: arrhenius.slope(beta) };
    let mut backward = Coefficient { value: factor, slope: reaction.backward.coefficient.slope(beta) };
    let mut exponents = [arrhenius.ln(temperature.ln, beta), reaction.backward.coefficient.ln(temperature.ln, beta)];
    for &index in &reaction.partitions {
        backward.value = backward.value * scratch.partition[index];
        if JACOBIAN {
            backward.slope = backward.slope + scratch.partition_slope[index];
        }
    }
    // ∂ ln k_f/∂ ln e_v, and the vibrational energy of a mole that splits and of one that forms.
    let (mut order_in_energy, mut energies) = (R::zero(), None);
    match reaction.control {
        Control::Translation => {
            if let Some([below, ln_backward]) = reaction.constant_backward {
                let cold = temperature.value.below(below);
                exponents[0] = R::select(cold, exponents[0] - exponents[1] + ln_backward, exponents[0]);
                exponents[1] = R::select(cold, R::splat(ln_backward), exponents[1]);
                forward.value = R::select(cold, factor * factor / backward.value.at_least(f64::MIN_POSITIVE), factor);
                forward.slope = forward.slope - backward.slope.only(cold);
                backward.value = R::select(cold, factor, backward.value);
                backward.slope = R::select(cold, R::zero(), backward.slope);
            }
        }
        Control::Park => {
            let inverse_t_park = (beta * scratch.inverse_tv[molecule]).sqrt();
            exponents[0] = arrhenius.ln(-inverse_t_park.ln(), inverse_t_park);
            forward.slope = arrhenius.slope(inverse_t_park) * 0.5;
            if JACOBIAN {
                order_in_energy = -forward.slope * scratch.inverse_tv_slope[molecule] / scratch.inverse_tv[molecule];
            }
        }
        Control::MarroneTreanor { a_u, inverse_u_star, energy_factor } => {
            let thetas = [kinetics.oscillators[molecule].molecule.excitation.lowest(), arrhenius.theta];
            let z = nonequilibrium([beta, scratch.inverse_tv[molecule]], thetas, [a_u, inverse_u_star]);
            (exponents[0], forward.value) = (exponents[0] + z.exponent, factor * z.factor);
            forward.slope = forward.slope - z.by_inverse_t * beta;
            order_in_energy = z.by_inverse_tv * scratch.inverse_tv_slope[molecule];
            energies = Some([z.taken * (energy_factor * GAS_CONSTANT), z.brought * (energy_factor * GAS_CONSTANT)]);
        }
    }
    let mut r_f = mass_action(&reaction.forward, forward.value * exponents[0].exp(), scratch);
    let r_b = mass_action(&reaction.backward, backward.value * exponents[1].exp(), scratch);
    let (yields, columns) = (&reaction.yields[..], kinetics.columns);
    yields.add(sources, 1, 0, r_f.value - r_b.value);

    let mut by_energy = None;
    if JACOBIAN {
        yields.add(scratch.d_rate_dt, 1, 0, (r_f.value * forward.slope - r_b.value * backward.slope) * beta);
        if !matches!(reaction.control, Control::Translation) {
            let position = kinetics.oscillators[molecule].energy;
            let derivative = order_in_energy * r_f.value / state[position].at_least(LEAST_ENERGY);
            yields.add(scratch.jacobian, columns, position, derivative);
            (r_f.by_particle[0], by_energy) = (r_f.by_particle[0] * (R::one() - order_in_energy), Some(derivative));
        }
        add_derivatives(yields, &reaction.forward, &r_f, 1.0, columns, scratch.jacobian);
        add_derivatives(yields, &reaction.backward, &r_b, -1.0, columns, scratch.jacobian);
    }

    // The relaxation counts e_v(T) for each molecule that is made or destroyed, so this adds what differs from that.
    let Some([taken, brought]) = energies else { return };
    let row = kinetics.oscillators[molecule].energy;
    let mean = scratch.energy[molecule] * reaction.forward.particles[0].moles_per_kilogram.recip();
    let (splitting, forming) = (mean - taken, brought - mean);
    sources[row] = r_f.value.mul_add(splitting, r_b.value.mul_add(forming, sources[row]));
    if let Some(by_energy) = by_energy {
        let by_ln_t = r_f.value * forward.slope * splitting + r_b.value * backward.slope * forming;
        scratch.d_rate_dt[row] = by_ln_t.mul_add(beta, scratch.d_rate_dt[row]);
        (row, splitting).add(scratch.jacobian, columns, row, by_energy);
        add_derivatives((row, splitting), &reaction.forward, &r_f, 1.0, columns, scratch.jacobian);
        add_derivatives((row, forming), &reaction.backward, &r_b, 1.0, columns, scratch.jacobian);
    }
}
