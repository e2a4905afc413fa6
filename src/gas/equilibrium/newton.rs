//! The method of element potentials (Reynolds, STANJAN, 1986), for a vector of cells.
//!
//! In equilibrium the molar density of a species is c_s = q_s(T) exp(Σ_k a_ks λ_k), with one potential λ_k for each
//! element and one for the charge. Newton's method solves
//!
//! ```text
//! ln Σ_s a_ks c_s = ln b_k,    ln(positive charge) = ln(negative charge),    Σ_s c_s E_s(T) = ρe
//! ```
//!
//! for the λ_k and 1/T, in which ln c_s is nearly linear. E_s is the molar energy, so ∂ ln q_s/∂(1/T) = −E_s/R.

use super::balances::{Balances, Cells, dot};
use super::controls::CONTROLS;
use super::species::Equilibrium;
use crate::gas::GAS_CONSTANT;
use crate::gas::elements::MAX_ELEMENTS;
use crate::simd::Real;

impl<R: Real> Cells<'_, R> {
    /// Returns the part of a `step` of λ to take. A trace species hardly shows in the matrix, so a full step can make
    /// it far more than the gas holds. As in NASA's CEA (Gordon and McBride, RP-1311, 1994), its growth is limited: here
    /// to about the `missing` moles, which it could make up.
    #[inline(always)]
    fn step_length(&self, lambda: &Balances<R>, step: &Balances<R>, missing: R) -> R {
        let (ln_missing, mut excess) = (missing.at_least(f64::MIN_POSITIVE).ln(), R::one());
        for value in &step[..self.equilibrium.balances] {
            excess = excess.max(value.abs() * CONTROLS.potential_step.recip());
        }
        for (index, member) in self.equilibrium.members.iter().enumerate() {
            let room = (ln_missing - self.ln_q[index] - dot(&member.counts, lambda)).at_least(0.0) + CONTROLS.growth;
            excess = excess.max(dot(&member.counts, step) * self.free[index] / room);
        }
        excess.recip()
    }

    /// Returns Newton's z = δ(1/T) T for the balance of energy, and ∂λ/∂z with the other balances held. `energy` is
    /// ρe/T, and `at_fixed_t` is the step of λ that those balances ask for.
    #[inline(always)]
    fn temperature_step(&mut self, energy: R, at_fixed_t: &Balances<R>, reacts: R::Mask) -> (R, Balances<R>) {
        let members = &self.equilibrium.members;
        for (change, member) in self.change.iter_mut().zip(members) {
            *change = self.energy[member.species.0].only(reacts);
        }
        let by_z = self.fit();
        let (mut excess, mut capacity) = (energy * -GAS_CONSTANT.recip(), R::zero());
        for (index, &moles) in self.fixed.iter().enumerate() {
            excess = moles.mul_add(self.energy[index], excess);
            capacity = moles.mul_add(self.heat_capacity[index], capacity);
        }
        for (index, member) in members.iter().enumerate() {
            let (moles, species) = (self.moles[index], member.species.0);
            let energy = moles * self.energy[species];
            excess = energy.mul_add(dot(&member.counts, at_fixed_t) + 1.0, excess);
            capacity = moles.mul_add(self.heat_capacity[species], capacity);
            capacity = energy.mul_add(self.change[index] - dot(&member.counts, &by_z), capacity);
        }
        (excess / capacity.abs(), by_z)
    }

    /// Applies `change` and a fall of T by `cooling` linearly, and restores the elements to their `totals`.
    #[inline(always)]
    fn take_last_step(&mut self, totals: &Balances<R>, all_moles: R, cooling: R) {
        let Equilibrium { gas, members, elements, .. } = self.equilibrium;
        for (index, member) in members.iter().enumerate() {
            let (moles, species) = (self.moles[index] * (self.change[index] + 1.0), member.species.0);
            let density =
                moles.only((all_moles * CONTROLS.negligible).less(moles)) * gas.species()[species].molar_mass();
            self.densities[species] = R::select(self.free[index].above(0.0), density, self.densities[species]);
        }
        elements.restore(self.densities, totals);
        for molecule in gas.molecules() {
            let index = molecule.species.0;
            self.excitation[index] = (self.excitation[index] - self.excitation_slope[index] * cooling).at_least(0.0);
        }
    }

    /// Iterates from the present composition and 1/T = `beta`. Without `rho_e` the temperature is held. Leaves the
    /// equilibrium in `densities` and `excitation`, and returns the lanes that did not converge.
    #[inline(always)]
    pub fn converge(&mut self, mut beta: R, rho_e: Option<R>, active: R::Mask) -> R::Mask {
        let Equilibrium { members, elements, balances, .. } = self.equilibrium;
        let mut totals = [R::zero(); MAX_ELEMENTS + 1];
        elements.totals(self.densities, &mut totals);
        let (targets, all_moles) = self.start(&totals);
        let mut lambda = totals;
        let (mut z, mut last_z, mut z_limit) = (R::zero(), R::zero(), R::splat(CONTROLS.temperature_step));
        let mut open = active;
        for iteration in 0..CONTROLS.max_iterations {
            if iteration == 0 || rho_e.is_some() {
                self.set_temperature(beta);
            }
            if iteration == 0 {
                // These potentials are exact for a gas that is in equilibrium already.
                self.linearise();
                for index in 0..members.len() {
                    self.change[index] = (self.moles[index].ln() - self.ln_q[index]) * self.free[index];
                }
                lambda = self.fit();
            }
            for (index, member) in members.iter().enumerate() {
                let [least, most] = CONTROLS.ln_moles;
                let ln_moles = (self.ln_q[index] + dot(&member.counts, &lambda)).at_least(least).at_most(most);
                self.moles[index] = R::select(self.free[index].above(0.0), ln_moles, R::splat(least)).exp();
            }
            self.linearise();
            let (imbalances, imbalance) = self.imbalances(&targets, all_moles);

            // With z = δ(1/T) T, the step is δλ = `at_fixed_t` + z `by_z`.
            let (at_fixed_t, mut by_z) = (self.solve(imbalances), [R::zero(); MAX_ELEMENTS + 1]);
            let reacts = beta.below(CONTROLS.coldest_chemistry.recip());
            if let Some(rho_e) = rho_e {
                let newton_z;
                (newton_z, by_z) = self.temperature_step(rho_e * beta, &at_fixed_t, reacts);
                // e(T) has inflections, about which the full steps could go to and fro for ever.
                let wanted = newton_z.only(imbalance.below(CONTROLS.balanced));
                let turns = (wanted * last_z).below(0.0);
                z_limit = R::select(turns, z_limit * 0.5, (z_limit * 1.1).at_most(CONTROLS.temperature_step));
                z = wanted.max(-z_limit).min(z_limit);
                last_z = R::select(z.abs().above(0.0), z, last_z);
            }
            let mut squares = R::zero();
            for (index, member) in members.iter().enumerate() {
                let by_temperature = dot(&member.counts, &by_z) - self.energy[member.species.0].only(reacts);
                self.change[index] = by_temperature.mul_add(z, dot(&member.counts, &at_fixed_t));
                squares = (self.moles[index] * self.change[index]).mul_add(self.change[index], squares);
            }
            let step = (squares / all_moles).sqrt() + imbalance + z.abs();
            open = R::and(active, R::select(step.below(CONTROLS.last_step), R::zero(), R::one()).above(0.0));
            if !R::any(open) {
                break;
            }
            // A lane that has converged stands still, so no cell's result depends on the others in its vector.
            let length = self.step_length(&lambda, &at_fixed_t, all_moles * imbalance.at_most(1.0));
            for balance in 0..*balances {
                lambda[balance] = lambda[balance] + at_fixed_t[balance].mul_add(length, by_z[balance] * z).only(open);
            }
            beta = beta * (z.only(open) + 1.0);
        }

        self.take_last_step(&totals, all_moles, z / beta);
        open
    }
}
