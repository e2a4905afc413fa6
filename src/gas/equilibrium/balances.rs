//! The balances of the elements and of charge in a vector of cells, and their derivatives by the potentials.

use super::controls::CONTROLS;
use super::species::Equilibrium;
use crate::gas::arrhenius::Temperature;
use crate::gas::elements::MAX_ELEMENTS;
use crate::gas::{GAS_CONSTANT, Workspace};
use crate::numerics::{factorise, solve};
use crate::simd::Real;

/// One value for each balance.
pub type Balances<R> = [R; MAX_ELEMENTS + 1];

/// A vector of cells.
pub struct Cells<'a, R> {
    pub equilibrium: &'a Equilibrium,
    // These hold one value for each species: ρ_s, the c_s of what keeps its amount, E_s/(RT), (dE_s/dT)/R, e_v/r
    // and its derivative, and the partition function of the excitation.
    pub densities: &'a mut [R],
    pub fixed: &'a mut [R],
    pub energy: &'a mut [R],
    pub heat_capacity: &'a mut [R],
    pub excitation: &'a mut [R],
    pub excitation_slope: &'a mut [R],
    partition: &'a mut [R],
    // These hold one value for each member: 1 if all of its elements are present, ln q_s, c_s, and δ ln c_s.
    pub free: &'a mut [R],
    pub ln_q: &'a mut [R],
    pub moles: &'a mut [R],
    pub change: &'a mut [R],
    matrix: &'a mut [R],
    /// For each balance, the reciprocal of Σ a_ks c_s over the positive a_ks.
    inverse_sums: Balances<R>,
    inverse_electrons: R,
}

#[inline(always)]
pub fn dot<R: Real>(counts: &[(usize, f64)], values: &Balances<R>) -> R {
    let mut sum = R::zero();
    for &(balance, count) in counts {
        sum = values[balance].scale_add(count, sum);
    }
    sum
}

impl Equilibrium {
    /// Returns the length of each slice of [`Cells`], in the order in which they are taken.
    pub(super) fn workspace_parts(&self) -> [usize; 12] {
        let (species, members) = (self.gas.species().len(), self.members.len());
        std::array::from_fn(|part| match part {
            0..7 => species,
            7..11 => members,
            _ => self.balances * self.balances,
        })
    }
}

impl<'a, R: Real> Cells<'a, R> {
    #[inline(always)]
    pub fn new(equilibrium: &'a Equilibrium, workspace: &'a mut Workspace) -> Self {
        let mut parts = workspace.split::<R, 12>(equilibrium.workspace_parts()).into_iter();
        let mut next = || parts.next().unwrap_or_default();
        Self {
            equilibrium,
            densities: next(),
            fixed: next(),
            energy: next(),
            heat_capacity: next(),
            excitation: next(),
            excitation_slope: next(),
            partition: next(),
            free: next(),
            ln_q: next(),
            moles: next(),
            change: next(),
            matrix: next(),
            inverse_sums: [R::zero(); MAX_ELEMENTS + 1],
            inverse_electrons: R::zero(),
        }
    }

    #[inline(always)]
    pub fn set_temperature(&mut self, beta: R) {
        R::call(
            #[inline(always)]
            || {
                let gas = &self.equilibrium.gas;
                for (index, one) in gas.species().iter().enumerate() {
                    self.heat_capacity[index] = R::splat(one.heat_capacity / one.gas_constant);
                    self.energy[index] =
                        beta.scale_add(one.formation_enthalpy / one.gas_constant, self.heat_capacity[index]);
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
            },
        )
    }

    /// Returns the part that a member has of the sum on its side of a balance, with the sign of that side.
    #[inline(always)]
    fn share(&self, member: usize, (balance, count): (usize, f64)) -> R {
        self.moles[member] * count * if count > 0.0 { self.inverse_sums[balance] } else { self.inverse_electrons }
    }

    /// Factorises the derivative of the balances by the λ_k, at the present `moles`.
    #[inline(always)]
    pub fn linearise(&mut self) {
        R::call(
            #[inline(always)]
            || {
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
                            self.matrix[row * balances + column] =
                                share.scale_add(count, self.matrix[row * balances + column]);
                        }
                    }
                }
                factorise(self.matrix, *balances, R::splat(-CONTROLS.damping.recip()));
            },
        )
    }

    #[inline(always)]
    pub fn solve(&self, mut values: Balances<R>) -> Balances<R> {
        R::call(
            #[inline(always)]
            || {
                let used = &mut values[..self.equilibrium.balances];
                solve(self.matrix, used);
                for value in used {
                    *value = *value * CONTROLS.damping.recip();
                }
                values
            },
        )
    }

    /// Returns the λ_k for which Σ_k a_ks λ_k is nearest to each member's `change`, with the weights c_s.
    #[inline(always)]
    pub fn fit(&self) -> Balances<R> {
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
    pub fn start(&mut self, totals: &Balances<R>) -> (Balances<R>, R) {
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
    pub fn imbalances(&self, targets: &Balances<R>, all_moles: R) -> (Balances<R>, R) {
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
}
