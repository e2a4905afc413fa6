//! The source terms S and their Jacobian, for a vector of cells. Those of the species are the sums over the
//! reactions. That of a molecule's energy is
//!
//! d(ρ_s e_v)/dt = ρ_s (e_v(T) − e_v)/τ + ω⁺ e_v(T) − ω⁻ e_v,
//!
//! where ω⁺ and ω⁻ are the rates at which it is made and destroyed. The first term is that of Landau and Teller (1936).

use super::mechanism::{Kinetics, Oscillator};
use super::reaction::Reaction;
use super::reaction_rate::{LEAST_ENERGY, react};
use super::scratch::{RateScratch, Thermal, thermal};
use crate::gas::arrhenius::Temperature;
use crate::gas::excitation::LEAST_INVERSE_QUANTA;
use crate::simd::Real;

/// Writes S into `rate`, and its Jacobian into `scratch` if asked to.
#[inline(always)]
pub fn evaluate<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reactions: &[Reaction],
    state: &[R],
    energy: R,
    rate: &mut [R],
    scratch: &mut RateScratch<R>,
) -> Thermal<R> {
    R::call(
        #[inline(always)]
        || {
            let thermal = thermal(kinetics, state, energy);
            // A trial state of the integrator may be inadmissible; it is then refused for its error.
            let temperature = Temperature::new(thermal.temperature.at_least(1e-30));
            let mut total_moles = R::zero();
            for (moles, species) in scratch.moles.iter_mut().zip(&kinetics.components) {
                *moles = state[species.position] * species.moles_per_kilogram;
                total_moles = total_moles + *moles;
            }
            rate.fill(R::zero());
            if JACOBIAN {
                scratch.jacobian.fill(R::zero());
                scratch.d_rate_dt.fill(R::zero());
            }

            let inverse_cube_root = (temperature.ln * (-1.0 / 3.0)).exp();
            let collisions = total_moles * temperature.inverse * temperature.inverse.sqrt();
            for (index, oscillator) in kinetics.oscillators.iter().enumerate() {
                let Oscillator { molecule, time, same_partners, .. } = oscillator;
                if *same_partners == index {
                    scratch.pair_rate[index] = time.pair_rate(scratch.moles, temperature, inverse_cube_root);
                }
                scratch.relaxation_rate[index] =
                    time.rate(scratch.pair_rate[*same_partners], collisions) * kinetics.multiplier;
                let excited = molecule.excitation.at(temperature.inverse);
                (scratch.partition[2 * index], scratch.partition[2 * index + 1]) =
                    (excited.partition, excited.inverse_partition);
                scratch.energy[index] = excited.energy * molecule.gas_constant;
                if JACOBIAN {
                    let slope = excited.energy * temperature.inverse;
                    (scratch.partition_slope[2 * index], scratch.partition_slope[2 * index + 1]) = (slope, -slope);
                    scratch.heat_capacity[index] = excited.heat_capacity * molecule.gas_constant;
                }
                if oscillator.energy < kinetics.columns && !reactions.is_empty() {
                    [scratch.inverse_tv[index], scratch.inverse_tv_slope[index]] =
                        inverse_tv::<R, JACOBIAN>(oscillator, state);
                }
            }
            for reaction in reactions {
                react::<R, JACOBIAN>(kinetics, reaction, state, temperature, rate, scratch);
            }
            for (index, oscillator) in kinetics.oscillators.iter().enumerate() {
                relax::<R, JACOBIAN>(kinetics, (index, oscillator), state, rate, scratch);
            }
            thermal
        },
    )
}

/// Returns 1/T_v, and if asked its derivative by ln e_v. For a harmonic oscillator θ_v/T_v = u = ln(1 + r θ_v/e_v).
/// An absent molecule counts as cold.
#[inline(always)]
fn inverse_tv<R: Real, const SLOPE: bool>(oscillator: &Oscillator, state: &[R]) -> [R; 2] {
    let (excitation, density) = (&oscillator.molecule.excitation, state[oscillator.density]);
    let quantum = density.scale_add(oscillator.molecule.quantum(), R::splat(1e-100));
    let inverse_quanta = (quantum / state[oscillator.energy].at_least(LEAST_ENERGY)).at_least(LEAST_INVERSE_QUANTA);
    let (u, per_theta) = ((inverse_quanta + 1.0).ln(), excitation.lowest().recip());
    let [ratio, ratio_slope] = match excitation.inverse_table() {
        Some(table) => table.at(u.ln()),
        None => [R::one(), R::zero()],
    };
    let mut slope = R::zero();
    if SLOPE {
        let varies = R::and(inverse_quanta.above(LEAST_INVERSE_QUANTA), density.above(1e-90));
        slope = ((ratio + ratio_slope) * inverse_quanta / (inverse_quanta + 1.0) * -per_theta).only(varies);
    }
    [u * ratio * per_theta, slope]
}

/// d(ρ_s e_v)/dt = ν (ρ_s e_v(T) − ρ_s e_v) + (ω⁺ − ω⁻) e_v(T) with ν = 1/τ + ω⁻/ρ_s, which is the formula at the
/// top, rearranged.
#[inline(always)]
fn relax<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    (index, oscillator): (usize, &Oscillator),
    state: &[R],
    rate: &mut [R],
    scratch: &mut RateScratch<R>,
) {
    let (density, energy) = (oscillator.density, oscillator.energy);
    let (nu, ev_equilibrium) = (scratch.relaxation_rate[index], scratch.energy[index]);
    let production = if density < kinetics.reacting { rate[density] } else { R::zero() };
    rate[energy] =
        nu.mul_add(state[density] * ev_equilibrium - state[energy], ev_equilibrium.mul_add(production, rate[energy]));
    if !JACOBIAN {
        return;
    }
    let own = nu.mul_add(state[density], production) * scratch.heat_capacity[index];
    if energy >= kinetics.rows {
        scratch.d_rate_dt[energy] = own;
        return;
    }
    scratch.d_rate_dt[energy] = ev_equilibrium.mul_add(scratch.d_rate_dt[density], scratch.d_rate_dt[energy] + own);
    let (species_row, row) = (density * kinetics.columns, energy * kinetics.columns);
    for column in 0..kinetics.columns {
        scratch.jacobian[row + column] =
            ev_equilibrium.mul_add(scratch.jacobian[species_row + column], scratch.jacobian[row + column]);
    }
    scratch.jacobian[row + density] = nu.mul_add(ev_equilibrium, scratch.jacobian[row + density]);
    scratch.jacobian[row + energy] = scratch.jacobian[row + energy] - nu;
}
