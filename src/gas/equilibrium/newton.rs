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

use std::ops::Range;

use super::species::Equilibrium;
use crate::gas::arrhenius::Temperature;
use crate::gas::elements::MAX_ELEMENTS;
use crate::gas::{GAS_CONSTANT, Workspace};
use crate::numerics::{factorise, solve};
use crate::simd::{Isa, Kernel, PlanesMut, Real};

struct Controls {
    /// Below this temperature the composition is that of this temperature, where its reactions are complete.
    coldest_chemistry: f64,
    /// An element, or the charge, that has less than this fraction of the moles counts as absent.
    absent: f64,
    /// A species that has less than this fraction of the moles is set to zero.
    negligible: f64,
    /// The range of ln c_s, which keeps every sum finite and above zero.
    ln_moles: [f64; 2],
    /// This is added to the diagonal. Where one compound holds nearly all of two elements, as in cold CO2, the matrix
    /// is singular without it.
    damping: f64,
    /// The greatest change of a λ_k in a step, and the greatest relative change of 1/T.
    potential_step: f64,
    temperature_step: f64,
    /// Any ln c_s may rise by this much in a step.
    growth: f64,
    /// T is held until the balances are this close.
    balanced: f64,
    /// A step of this size is the last. It is applied linearly, which leaves an error of its square.
    last_step: f64,
    max_iterations: usize,
}

const CONTROLS: Controls = Controls {
    coldest_chemistry: 200.0,
    absent: 1e-30,
    negligible: 1e-40,
    ln_moles: [-500.0, 300.0],
    damping: 1e-12,
    potential_step: 50.0,
    temperature_step: 0.35,
    growth: 2.0,
    balanced: 0.3,
    last_step: 1e-7,
    max_iterations: 400,
};

/// One value for each balance.
type Balances<R> = [R; MAX_ELEMENTS + 1];

/// A vector of cells.
struct Cells<'a, R> {
    equilibrium: &'a Equilibrium,
    // These hold one value for each species: ρ_s, the c_s of what keeps its amount, E_s/(RT), (dE_s/dT)/R, e_v/r
    // and its derivative, and the partition function of the excitation.
    densities: &'a mut [R],
    fixed: &'a mut [R],
    energy: &'a mut [R],
    heat_capacity: &'a mut [R],
    excitation: &'a mut [R],
    excitation_slope: &'a mut [R],
    partition: &'a mut [R],
    // These hold one value for each member: 1 if all of its elements are present, ln q_s, c_s, and δ ln c_s.
    free: &'a mut [R],
    ln_q: &'a mut [R],
    moles: &'a mut [R],
    change: &'a mut [R],
    matrix: &'a mut [R],
    /// For each balance, the reciprocal of Σ a_ks c_s over the positive a_ks.
    inverse_sums: Balances<R>,
    inverse_electrons: R,
}

#[inline(always)]
fn dot<R: Real>(counts: &[(usize, f64)], values: &Balances<R>) -> R {
    let mut sum = R::zero();
    for &(balance, count) in counts {
        sum = values[balance].scale_add(count, sum);
    }
    sum
}

impl<R: Real> Cells<'_, R> {
    #[inline(always)]
    fn set_temperature(&mut self, beta: R) {
        let gas = &self.equilibrium.gas;
        for (index, one) in gas.species().iter().enumerate() {
            self.heat_capacity[index] = R::splat(one.heat_capacity / one.gas_constant);
            self.energy[index] = beta.scale_add(one.formation_enthalpy / one.gas_constant, self.heat_capacity[index]);
        }
        for molecule in gas.molecules() {
            let (index, excited) = (molecule.species.0, molecule.excitation.at(beta));
            (self.excitation[index], self.excitation_slope[index]) = (excited.energy, excited.heat_capacity);
            self.energy[index] = excited.energy.mul_add(beta, self.energy[index]);
            self.heat_capacity[index] = self.heat_capacity[index] + excited.heat_capacity;
            self.partition[index] = excited.partition;
        }
        let temperature = Temperature::new(beta.recip().at_least(CONTROLS.coldest_chemistry));
        for (ln_q, member) in self.ln_q.iter_mut().zip(&self.equilibrium.members) {
            *ln_q = member.partition.ln(temperature.ln, temperature.inverse);
            if gas.species()[member.species.0].excitation.is_some() {
                *ln_q = *ln_q + self.partition[member.species.0].ln();
            }
        }
    }

    /// Returns the part that a member has of the sum on its side of a balance, with the sign of that side.
    #[inline(always)]
    fn share(&self, member: usize, (balance, count): (usize, f64)) -> R {
        self.moles[member] * count * if count > 0.0 { self.inverse_sums[balance] } else { self.inverse_electrons }
    }

    /// Factorises the derivative of the balances by the λ_k, at the present `moles`.
    #[inline(always)]
    fn linearise(&mut self) {
        let Equilibrium { members, balances, .. } = self.equilibrium;
        self.inverse_sums[..*balances].fill(R::zero());
        for (&moles, member) in self.moles.iter().zip(members) {
            for &(balance, count) in &member.counts {
                if count > 0.0 {
                    self.inverse_sums[balance] = moles.scale_add(count, self.inverse_sums[balance]);
                } else {
                    self.inverse_electrons = moles.recip();
                }
            }
        }
        for sum in &mut self.inverse_sums[..*balances] {
            *sum = sum.recip();
        }
        self.matrix.fill(R::zero());
        for (index, member) in members.iter().enumerate() {
            for &(row, own) in &member.counts {
                let share = self.share(index, (row, own));
                for &(column, count) in &member.counts {
                    self.matrix[row * balances + column] = share.scale_add(count, self.matrix[row * balances + column]);
                }
            }
        }
        factorise(self.matrix, *balances, R::splat(-CONTROLS.damping.recip()));
    }

    #[inline(always)]
    fn solve(&self, mut values: Balances<R>) -> Balances<R> {
        let used = &mut values[..self.equilibrium.balances];
        solve(self.matrix, used);
        for value in used {
            *value = *value * CONTROLS.damping.recip();
        }
        values
    }

    /// Returns the λ_k for which Σ_k a_ks λ_k is nearest to each member's `change`, with the weights c_s.
    #[inline(always)]
    fn fit(&self) -> Balances<R> {
        let mut sums = [R::zero(); MAX_ELEMENTS + 1];
        for (index, member) in self.equilibrium.members.iter().enumerate() {
            for &(row, count) in &member.counts {
                sums[row] = self.share(index, (row, count)).mul_add(self.change[index], sums[row]);
            }
        }
        self.solve(sums)
    }

    /// Divides the species into those that are solved for and those that keep their amounts. Returns the b_k of the
    /// former, and Σ c_s.
    #[inline(always)]
    fn start(&mut self, totals: &Balances<R>) -> (Balances<R>, R) {
        let Equilibrium { gas, members, elements, .. } = self.equilibrium;
        let (mut targets, mut all_moles) = ([R::zero(); MAX_ELEMENTS + 1], R::zero());
        for (index, one) in gas.species().iter().enumerate() {
            self.fixed[index] = self.densities[index] * (one.gas_constant / GAS_CONSTANT);
            all_moles = all_moles + self.fixed[index];
        }
        for (index, member) in members.iter().enumerate() {
            let (mut free, moles) = (R::one(), self.fixed[member.species.0]);
            for &(balance, _) in member.counts.iter().filter(|(balance, _)| *balance < elements.len()) {
                free = free.only((all_moles * CONTROLS.absent).less(totals[balance]));
            }
            for &(balance, count) in &member.counts {
                targets[balance] = (moles * free).scale_add(count, targets[balance]);
            }
            (self.free[index], self.fixed[member.species.0]) = (free, moles - moles * free);
            self.moles[index] = (moles * free).at_least(CONTROLS.ln_moles[0].exp());
        }
        (targets, all_moles)
    }

    /// Returns how far each balance is from holding, with the opposite sign, and the largest of these.
    #[inline(always)]
    fn imbalances(&self, targets: &Balances<R>, all_moles: R) -> (Balances<R>, R) {
        let (mut imbalances, mut largest) = ([R::zero(); MAX_ELEMENTS + 1], R::zero());
        for balance in 0..self.equilibrium.balances {
            let (mut target, mut amount) = (targets[balance], targets[balance]);
            if balance == self.equilibrium.elements.len() {
                target = self.inverse_electrons.recip();
                amount = target.max(self.inverse_sums[balance].recip());
            }
            let ratio = (target * self.inverse_sums[balance]).at_least(1e-300).at_most(1e300);
            imbalances[balance] = ratio.ln().only((all_moles * (0.5 * CONTROLS.absent)).less(amount));
            largest = largest.max(imbalances[balance].abs());
        }
        (imbalances, largest)
    }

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

    /// Iterates from the present composition and 1/T = `beta`. Without `rho_e` the temperature is held. Leaves the
    /// equilibrium in `densities` and `excitation`, and returns the lanes that did not converge.
    #[inline(always)]
    fn converge(&mut self, mut beta: R, rho_e: Option<R>, active: R::Mask) -> R::Mask {
        let Equilibrium { gas, members, elements, balances } = self.equilibrium;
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
                for (change, member) in self.change.iter_mut().zip(members) {
                    *change = self.energy[member.species.0].only(reacts);
                }
                by_z = self.fit();
                let (mut excess, mut capacity) = (rho_e * beta * -GAS_CONSTANT.recip(), R::zero());
                for (index, &moles) in self.fixed.iter().enumerate() {
                    excess = moles.mul_add(self.energy[index], excess);
                    capacity = moles.mul_add(self.heat_capacity[index], capacity);
                }
                for (index, member) in members.iter().enumerate() {
                    let (moles, species) = (self.moles[index], member.species.0);
                    let energy = moles * self.energy[species];
                    excess = energy.mul_add(dot(&member.counts, &at_fixed_t) + 1.0, excess);
                    capacity = moles.mul_add(self.heat_capacity[species], capacity);
                    capacity = energy.mul_add(self.change[index] - dot(&member.counts, &by_z), capacity);
                }
                // e(T) has inflections, about which the full steps could go to and fro for ever.
                let wanted = (excess / capacity.abs()).only(imbalance.below(CONTROLS.balanced));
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

        for (index, member) in members.iter().enumerate() {
            let (moles, species) = (self.moles[index] * (self.change[index] + 1.0), member.species.0);
            let density =
                moles.only((all_moles * CONTROLS.negligible).less(moles)) * gas.species()[species].molar_mass();
            self.densities[species] = R::select(self.free[index].above(0.0), density, self.densities[species]);
        }
        elements.restore(self.densities, &totals);
        for molecule in gas.molecules() {
            let index = molecule.species.0;
            self.excitation[index] = (self.excitation[index] - self.excitation_slope[index] * z / beta).at_least(0.0);
        }
        open
    }
}

struct Equilibrate<'a> {
    equilibrium: &'a Equilibrium,
    conserved: PlanesMut<'a>,
    cells: Range<usize>,
    holds_temperature: bool,
    workspace: &'a mut Workspace,
}

impl Kernel for Equilibrate<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let Self { equilibrium, mut conserved, cells: range, holds_temperature, workspace } = self;
        let [
            densities,
            fixed,
            energy,
            heat_capacity,
            excitation,
            excitation_slope,
            partition,
            free,
            ln_q,
            moles,
            change,
            matrix,
        ] = workspace.split::<R, 12>(equilibrium.workspace_parts());
        let mut cells = Cells {
            equilibrium,
            densities,
            fixed,
            energy,
            heat_capacity,
            excitation,
            excitation_slope,
            partition,
            free,
            ln_q,
            moles,
            change,
            matrix,
            inverse_sums: [R::zero(); MAX_ELEMENTS + 1],
            inverse_electrons: R::zero(),
        };
        let (gas, layout, mut converged) = (&equilibrium.gas, equilibrium.gas.layout(), true);
        for at in range.clone().step_by(R::LANES) {
            let (mut density, mut capacity, mut stored) = (R::zero(), R::zero(), R::zero());
            for (index, one) in gas.species().iter().enumerate() {
                let partial: R = conserved.get(index, at);
                (cells.densities[index], density) = (partial, density + partial);
                capacity = partial.scale_add(one.heat_capacity, capacity);
                stored = partial.scale_add(one.formation_enthalpy, stored);
            }
            for variable in layout.vibration() {
                stored = stored + conserved.get::<R>(variable, at);
            }
            let [x, y]: [R; 2] = [conserved.get(layout.momentum()[0], at), conserved.get(layout.momentum()[1], at)];
            let rho_e = (x.mul_add(x, y * y) / density).scale_add(-0.5, conserved.get(layout.energy(), at));
            let active = R::active_lanes(at, range.end);
            let failed = cells.converge(capacity / (rho_e - stored), (!holds_temperature).then_some(rho_e), active);
            converged &= !R::any(failed);
            // A cell that did not converge is marked with NaN, so that the run stops instead of going on wrongly.
            let mark = R::splat(f64::NAN).only(failed);
            for (index, &partial) in cells.densities.iter().enumerate() {
                conserved.set(index, at, R::select(active, partial + mark, conserved.get(index, at)));
            }
            for molecule in gas.molecules() {
                let energy =
                    cells.densities[molecule.species.0] * cells.excitation[molecule.species.0] * molecule.gas_constant;
                conserved.set(molecule.variable, at, R::select(active, energy, conserved.get(molecule.variable, at)));
            }
        }
        converged
    }
}

impl Equilibrium {
    fn workspace_parts(&self) -> [usize; 12] {
        let (species, members) = (self.gas.species().len(), self.members.len());
        std::array::from_fn(|part| match part {
            0..7 => species,
            7..11 => members,
            _ => self.balances * self.balances,
        })
    }

    pub fn workspace(&self) -> Workspace {
        Workspace::with_parts(&self.workspace_parts())
    }

    /// Puts `cells` in equilibrium at their density, momentum and energy. The elements are conserved to round-off.
    /// Returns whether every cell converged.
    pub fn apply(&self, isa: Isa, conserved: PlanesMut, cells: Range<usize>, workspace: &mut Workspace) -> bool {
        let conserved = PlanesMut::new(conserved.data, conserved.stride);
        isa.run(Equilibrate { equilibrium: self, conserved, cells, holds_temperature: false, workspace })
    }

    /// Puts the ρ_s and ρ_s e_v of one cell in equilibrium at its energy, or else at its temperature.
    pub(super) fn apply_to_one(&self, conserved: &mut [f64], holds_temperature: bool) {
        let (conserved, workspace) = (PlanesMut::new(conserved, 1), &mut self.workspace());
        Isa::Portable.run(Equilibrate { equilibrium: self, conserved, cells: 0..1, holds_temperature, workspace });
    }
}
