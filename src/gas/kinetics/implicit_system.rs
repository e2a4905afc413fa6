//! The linear system (I − h ∂S/∂U) x = b of an implicit step of the sources, at constant ρe.
//!
//! A change x moves the temperature by δT = −(Σ (c_v,s T + h⁰_s) x_s + Σ x_m)/(ρ c_v), where x_s belongs to a ρ_s and
//! x_m to a ρ_s e_v. With e = e_v(T) and the ν of [`super::rates`], the equation of a molecule's energy is
//!
//! x_m = e x_s + β + γ δT, with β = (b_m − e b_s)/(1 + hν) and γ = h (ν ρ_s + ω⁺ − ω⁻) (de/dT)/(1 + hν).
//!
//! That eliminates the energies exactly, and leaves a dense system of the species alone.

use super::mechanism::{Kinetics, Oscillator};
use super::scratch::{RateScratch, Thermal};
use crate::numerics::{factorise, solve};
use crate::simd::Real;

pub struct ImplicitSystem<'a, R> {
    /// The LU factors of the dense system.
    pub factors: &'a mut [R],
    /// For each of its unknowns, ∂S/∂T and ∂T/∂x with the eliminated energies following.
    pub d_rate_dt: &'a mut [R],
    pub dt_by_unknown: &'a mut [R],
    /// For each molecule, e, 1/(1 + hν), β and γ.
    pub energy: &'a mut [R],
    pub damping: &'a mut [R],
    pub beta: &'a mut [R],
    pub gamma: &'a mut [R],
    pub step: R,
    /// −1/(ρ c_v + Σ γ).
    pub dt_by_energy: R,
}

/// Returns the molecules whose energy has no row in the Jacobian.
#[inline(always)]
fn eliminated(kinetics: &Kinetics) -> impl Iterator<Item = (usize, &Oscillator)> {
    kinetics.oscillators.iter().enumerate().filter(|(_, oscillator)| oscillator.energy >= kinetics.rows)
}

/// Returns the thermal energy that a unit of an unknown takes away.
#[inline(always)]
fn energy_of<R: Real>(kinetics: &Kinetics, unknown: usize, temperature: R) -> R {
    match kinetics.components.get(kinetics.variables[unknown]) {
        Some(species) => temperature.scale_add(species.heat_capacity, R::splat(species.formation)),
        None => R::one(),
    }
}

/// Adds (∂S/∂T) `change` to `rate`.
#[inline(always)]
pub fn add_heating<R: Real>(kinetics: &Kinetics, scratch: &RateScratch<R>, change: R, rate: &mut [R]) {
    for (rate, slope) in rate.iter_mut().zip(scratch.d_rate_dt.iter()) {
        *rate = slope.mul_add(change, *rate);
    }
    for (index, oscillator) in eliminated(kinetics).filter(|(_, oscillator)| oscillator.density < kinetics.reacting) {
        let slope = scratch.energy[index] * scratch.d_rate_dt[oscillator.density];
        rate[oscillator.energy] = slope.mul_add(change, rate[oscillator.energy]);
    }
}

/// Returns the largest |∂S_i/∂U_i|.
#[inline(always)]
pub fn fastest_rate<R: Real>(kinetics: &Kinetics, thermal: Thermal<R>, scratch: &RateScratch<R>) -> R {
    let (dt_by_energy, mut fastest) = (-thermal.heat_capacity.recip(), R::zero());
    for row in 0..kinetics.rows {
        let dt_by_unknown = dt_by_energy * energy_of(kinetics, row, thermal.temperature);
        fastest = fastest
            .max(scratch.d_rate_dt[row].mul_add(dt_by_unknown, scratch.jacobian[row * (kinetics.columns + 1)]).abs());
    }
    for (index, &Oscillator { density, energy, .. }) in eliminated(kinetics) {
        let mut diagonal = scratch.d_rate_dt[energy] * dt_by_energy - scratch.relaxation_rate[index];
        if density < kinetics.reacting {
            let mut production = scratch.d_rate_dt[density] * dt_by_energy;
            if energy < kinetics.columns {
                production = production + scratch.jacobian[density * kinetics.columns + energy];
            }
            diagonal = production.mul_add(scratch.energy[index], diagonal);
        }
        fastest = fastest.max(diagonal.abs());
    }
    fastest
}

impl<R: Real> ImplicitSystem<'_, R> {
    /// Returns the sign of the determinant. In a lane whose `step` is 0, x is b to the last bit.
    #[inline(always)]
    pub fn factorise(&mut self, kinetics: &Kinetics, thermal: Thermal<R>, scratch: &RateScratch<R>, step: R) -> R {
        R::call(
            #[inline(always)]
            || {
                let (rows, columns, mut heat_capacity) = (kinetics.rows, kinetics.columns, thermal.heat_capacity);
                for row in 0..rows {
                    self.d_rate_dt[row] = scratch.d_rate_dt[row];
                    self.dt_by_unknown[row] = energy_of(kinetics, row, thermal.temperature);
                }
                for (index, &Oscillator { density, energy, .. }) in eliminated(kinetics) {
                    self.energy[index] = scratch.energy[index];
                    self.damping[index] = step.mul_add(scratch.relaxation_rate[index], R::one()).recip();
                    self.gamma[index] = step * scratch.d_rate_dt[energy] * self.damping[index];
                    heat_capacity = heat_capacity + self.gamma[index];
                    if density < rows {
                        self.dt_by_unknown[density] = self.dt_by_unknown[density] + self.energy[index];
                    }
                    for row in 0..if energy < columns { rows } else { 0 } {
                        self.d_rate_dt[row] =
                            scratch.jacobian[row * columns + energy].mul_add(self.gamma[index], self.d_rate_dt[row]);
                    }
                }
                (self.step, self.dt_by_energy) = (step, -heat_capacity.recip());
                for value in self.dt_by_unknown.iter_mut() {
                    *value = *value * self.dt_by_energy;
                }
                for row in 0..rows {
                    let (line, given) =
                        (&mut self.factors[row * rows..][..rows], &scratch.jacobian[row * columns..][..rows]);
                    for ((entry, given), dt_by_unknown) in line.iter_mut().zip(given).zip(self.dt_by_unknown.iter()) {
                        *entry = self.d_rate_dt[row].mul_add(*dt_by_unknown, *given);
                    }
                }
                for (index, &Oscillator { density, energy, .. }) in eliminated(kinetics) {
                    for row in 0..if energy < columns { rows } else { 0 } {
                        let entry = &mut self.factors[row * rows + density];
                        *entry = scratch.jacobian[row * columns + energy].mul_add(self.energy[index], *entry);
                    }
                }
                factorise(self.factors, rows, step);
                let mut sign = R::select(heat_capacity.below(0.0), -R::one(), R::one());
                for pivot in self.factors.iter().step_by(rows + 1) {
                    sign = R::select(pivot.below(0.0), -sign, sign);
                }
                sign
            },
        )
    }

    /// Replaces b by x. `jacobian` is the one that was factorised.
    #[inline(always)]
    pub fn solve(&mut self, kinetics: &Kinetics, jacobian: &[R], values: &mut [R]) {
        R::call(
            #[inline(always)]
            || {
                let (rows, columns, mut heating) = (kinetics.rows, kinetics.columns, R::zero());
                for (index, &Oscillator { density, energy, .. }) in eliminated(kinetics) {
                    let carried = if density < rows { self.energy[index] * values[density] } else { R::zero() };
                    self.beta[index] = (values[energy] - carried) * self.damping[index];
                    heating = self.beta[index].mul_add(self.dt_by_energy, heating);
                }
                for (value, slope) in values.iter_mut().zip(self.d_rate_dt.iter()) {
                    *value = slope.mul_add(heating * self.step, *value);
                }
                for (index, &Oscillator { energy, .. }) in eliminated(kinetics) {
                    for row in 0..if energy < columns { rows } else { 0 } {
                        values[row] =
                            jacobian[row * columns + energy].mul_add(self.beta[index] * self.step, values[row]);
                    }
                }
                solve(self.factors, &mut values[..rows]);
                for (value, dt_by_unknown) in values.iter().zip(self.dt_by_unknown.iter()) {
                    heating = value.mul_add(*dt_by_unknown, heating);
                }
                for (index, &Oscillator { density, energy, .. }) in eliminated(kinetics) {
                    let carried = if density < rows { self.energy[index] * values[density] } else { R::zero() };
                    let solved = self.gamma[index].mul_add(heating, self.beta[index] + carried);
                    values[energy] = R::select(self.step.above(0.0), solved, values[energy]);
                }
            },
        )
    }
}
