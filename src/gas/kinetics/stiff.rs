//! Integrating the stiff source terms, a vector of cells at a time.

use std::f64::consts::FRAC_1_SQRT_2;

use super::Kinetics;
use super::rates::{self, Scratch};
use crate::simd::{Buffer, Isa, Kernel, PACK, Real, Run, RunMut, Source};

/// The error allowed in a substep, as a share of each unknown.
const TOLERANCE: f64 = 1e-3;
/// Unknowns below this share of the density or of the thermal energy count as that large.
const TRACE: f64 = 3e-3;
/// Far more than the few hundred that the way from a shock to equilibrium takes.
const MOST_SUBSTEPS: usize = 100_000;
/// Below this temperature, with no atoms and settled vibration, nothing happens.
const COLD: f64 = 500.0;
/// The constant of ROS2 (Verwer, Spee, Blom and Hundsdorfer, 1999): L-stable, and of second order
/// with any approximation to the Jacobian.
const ROS2: f64 = 1.0 + FRAC_1_SQRT_2;

/// One thread's room for intermediate values.
#[derive(Clone, Default)]
pub struct Workspace(Buffer);

/// A vector of cells, in slots.
pub struct Cell<'a, R> {
    pub state: &'a mut [R],
    trial: &'a mut [R],
    pub rate: &'a mut [R],
    second_rate: &'a mut [R],
    pub scratch: Scratch<'a, R>,
}

impl Workspace {
    #[inline(always)]
    pub(super) fn cell<R: Real>(&mut self, kinetics: &Kinetics) -> Cell<'_, R> {
        let mut rest: &mut [R] = bytemuck::cast_slice_mut(&mut self.0);
        let [state, trial, rate, second_rate, moles, boltzmann, partition, renewal, heating, jacobian] =
            kinetics.workspace_parts().map(|length| rest.split_off_mut(..length).unwrap_or_default());
        Cell {
            state,
            trial,
            rate,
            second_rate,
            scratch: Scratch { moles, boltzmann, partition, renewal, heating, jacobian },
        }
    }
}

impl<R: Real> Cell<'_, R> {
    /// Returns ρE less the kinetic energy.
    #[inline(always)]
    pub(super) fn load(&mut self, kinetics: &Kinetics, conserved: Run, at: usize) -> R {
        for (value, &variable) in self.state.iter_mut().zip(&kinetics.variables) {
            *value = conserved.get(variable, at);
        }
        let layout = kinetics.gas.layout();
        let (x, y): (R, R) = (conserved.get(layout.momentum()[0], at), conserved.get(layout.momentum()[1], at));
        (x.mul_add(x, y * y) / self.density(kinetics)).scale_add(-0.5, conserved.get(layout.energy(), at))
    }

    #[inline(always)]
    fn density(&self, kinetics: &Kinetics) -> R {
        let mut density = R::zero();
        for species in &kinetics.components {
            density = density + self.state[species.slot];
        }
        density
    }

    /// Whether every cell that counts is cold and settled.
    #[inline(always)]
    fn is_at_rest(&self, kinetics: &Kinetics, energy: R, counts: R::Mask) -> bool {
        let heat = rates::heat(kinetics, self.state, energy);
        if R::any(R::and(counts, heat.temperature.above(COLD))) {
            return false;
        }
        let mut unrest = R::zero();
        for atom in kinetics.air.elements.iter().filter_map(|element| element.atom) {
            unrest = self.state[atom].mul_add(heat.temperature * 1e6, unrest);
        }
        let inverse = heat.temperature.recip();
        for oscillator in &kinetics.oscillators {
            let boltzmann = (inverse * -oscillator.molecule.theta_v).exp();
            let stored = self.state[oscillator.energy];
            let full = self.state[oscillator.density].scale_add(oscillator.molecule.quantum(), stored);
            unrest = unrest + (full * boltzmann - stored).abs();
        }
        !R::any(R::and(counts, (heat.temperature * heat.heat_capacity * 1e-13).less(unrest)))
    }

    /// One step of ROS2 into `trial`. Returns its error over the tolerance.
    #[inline(always)]
    fn try_step(&mut self, kinetics: &Kinetics, energy: R, step: R) -> R {
        let size = kinetics.unknowns;
        let heat = rates::evaluate::<R, true>(kinetics, self.state, energy, self.rate, &mut self.scratch);
        // Where nothing is stiff the Jacobian may be left out, which leaves Heun's method.
        let mut fastest = R::zero();
        for unknown in 0..size {
            fastest = fastest.max(self.scratch.jacobian[unknown * (size + 1)].abs());
        }
        let stiff = R::any((fastest * step).above(0.2));
        // A negative determinant means a chain reaction that grows within the step, which an implicit
        // method would damp, and call that accurate.
        let mut determinant_sign = R::one();
        if stiff {
            factorise(self.scratch.jacobian, size, step * ROS2);
            solve(self.scratch.jacobian, self.rate);
            for pivot in self.scratch.jacobian.iter().step_by(size + 1) {
                determinant_sign = R::select(pivot.below(0.0), -determinant_sign, determinant_sign);
            }
        }
        self.trial.copy_from_slice(self.state);
        for (value, rate) in self.trial.iter_mut().zip(self.rate.iter()) {
            *value = rate.mul_add(step, *value);
        }
        rates::evaluate::<R, false>(kinetics, self.trial, energy, self.second_rate, &mut self.scratch);
        for (second, first) in self.second_rate.iter_mut().zip(self.rate.iter()) {
            *second = first.scale_add(-2.0, *second);
        }
        if stiff {
            solve(self.scratch.jacobian, self.second_rate);
        }

        let traces = [self.density(kinetics) * TRACE, heat.temperature * heat.heat_capacity * TRACE];
        let mut squares = R::zero();
        for unknown in 0..size {
            let correction = (self.rate[unknown] + self.second_rate[unknown]) * step * 0.5;
            let value = self.trial[unknown] + correction;
            self.trial[unknown] = value.at_least(0.0);
            let scale = self.state[unknown] + traces[usize::from(unknown >= kinetics.reacting)];
            let error = (correction.abs() + (self.trial[unknown] - value)) / scale;
            squares = error.mul_add(error, squares);
        }
        let admissible = rates::heat(kinetics, self.trial, energy).temperature.min(determinant_sign).above(0.0);
        R::select(R::and(admissible, squares.below(1e200)), squares.sqrt() * (1.0 / TOLERANCE), R::splat(1e100))
    }
}

/// Replaces J by the LU factors of I - step·J, with the pivots inverted. Every unknown damps
/// itself, so the pivots need no search.
#[inline(always)]
fn factorise<R: Real>(matrix: &mut [R], size: usize, step: R) {
    for entry in matrix.iter_mut() {
        *entry = -(*entry * step);
    }
    for pivot in 0..size {
        let (upper, lower) = matrix.split_at_mut((pivot + 1) * size);
        let pivot_row = &mut upper[pivot * size..];
        pivot_row[pivot] = (pivot_row[pivot] + 1.0).recip();
        for row in lower.chunks_exact_mut(size) {
            let factor = -(row[pivot] * pivot_row[pivot]);
            row[pivot] = factor;
            for (entry, above) in row[pivot + 1..].iter_mut().zip(&pivot_row[pivot + 1..]) {
                *entry = factor.mul_add(*above, *entry);
            }
        }
    }
}

#[inline(always)]
fn solve<R: Real>(factors: &[R], values: &mut [R]) {
    let size = values.len();
    for (index, row) in factors.chunks_exact(size).enumerate() {
        let mut sum = values[index];
        for (factor, value) in row.iter().zip(&values[..index]) {
            sum = factor.mul_add(*value, sum);
        }
        values[index] = sum;
    }
    for (index, row) in factors.chunks_exact(size).enumerate().rev() {
        let mut sum = R::zero();
        for (factor, value) in row[index + 1..].iter().zip(&values[index + 1..]).rev() {
            sum = factor.mul_add(*value, sum);
        }
        values[index] = (values[index] - sum) * row[index];
    }
}

struct Evolve<'a> {
    kinetics: &'a Kinetics,
    conserved: RunMut<'a>,
    count: usize,
    duration: f64,
    workspace: &'a mut Workspace,
}

impl Kernel for Evolve<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let mut arrived = true;
        let Self { kinetics, mut conserved, count, duration, workspace } = self;
        let mut cell = workspace.cell::<R>(kinetics);
        for at in (0..count).step_by(R::LANES) {
            let (live, energy) = (R::live(at, count), cell.load(kinetics, conserved.view(), at));
            if cell.is_at_rest(kinetics, energy, live) {
                continue;
            }
            let elements = kinetics.air.totals(cell.state);
            let mut remaining = R::splat(duration).only(live);
            let mut step = remaining;
            for _ in 0..MOST_SUBSTEPS {
                let error = cell.try_step(kinetics, energy, step);
                let accepted = error.below(1.0);
                for (value, trial) in cell.state.iter_mut().zip(cell.trial.iter()) {
                    *value = R::select(accepted, *trial, *value);
                }
                remaining = remaining - step.only(accepted);
                if !R::any(remaining.above(0.0)) {
                    break;
                }
                step = (step * (R::splat(0.85) / error.sqrt()).at_least(0.02).at_most(10.0)).min(remaining);
            }
            kinetics.air.restore(cell.state, elements);
            // A cell that never arrived is marked, so that the run stops instead of going on wrongly.
            let unfinished = R::splat(f64::NAN).only(remaining.above(0.0));
            for (value, &variable) in cell.state.iter().zip(&kinetics.variables).take(kinetics.unknowns) {
                conserved.set(variable, at, *value + unfinished);
            }
            arrived &= !R::any(remaining.above(0.0));
        }
        arrived
    }
}

struct PointImplicit<'a> {
    kinetics: &'a Kinetics,
    conserved: Run<'a>,
    change: RunMut<'a>,
    count: usize,
    courant: f64,
    workspace: &'a mut Workspace,
}

impl Kernel for PointImplicit<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { kinetics, conserved, mut change, count, courant, workspace } = self;
        let layout = kinetics.gas.layout();
        let mut cell = workspace.cell::<R>(kinetics);
        for at in (0..count).step_by(R::LANES) {
            let (live, energy) = (R::live(at, count), cell.load(kinetics, conserved, at));
            if cell.is_at_rest(kinetics, energy, live) {
                continue;
            }
            let step = (R::splat(courant) / change.get::<R>(layout.variables(), at)).only(live);
            let heat = rates::evaluate::<R, true>(kinetics, cell.state, energy, cell.rate, &mut cell.scratch);

            // The heat that transport brings through the variables that are not unknowns.
            let volume = cell.density(kinetics).recip();
            let (mut warming, mut kinetic): (R, R) = (change.get(layout.energy(), at), R::zero());
            for variable in layout.momentum() {
                let velocity = conserved.get::<R>(variable, at) * volume;
                warming = warming - velocity * change.get::<R>(variable, at);
                kinetic = (velocity * 0.5).mul_add(velocity, kinetic);
            }
            for (variable, species) in kinetics.components.iter().enumerate() {
                let mut brought = kinetic;
                if species.slot >= kinetics.unknowns {
                    brought = heat.temperature.scale_add(-species.heat_capacity, kinetic - species.formation);
                }
                warming = brought.mul_add(change.get(variable, at), warming);
            }
            let rise = warming * step / heat.heat_capacity;
            for (unknown, rate) in cell.rate.iter_mut().enumerate() {
                *rate = cell.scratch.heating[unknown]
                    .mul_add(rise, *rate + change.get::<R>(kinetics.variables[unknown], at));
            }
            factorise(cell.scratch.jacobian, kinetics.unknowns, step);
            solve(cell.scratch.jacobian, cell.rate);

            // Far from the steady state the linearisation can overshoot, so shorten its step there.
            for (unknown, rate) in cell.rate.iter_mut().enumerate() {
                *rate = rate.max(cell.state[unknown] * -0.99 / step).only(live);
                let variable = kinetics.variables[unknown];
                let drawn = match kinetics.components.get(variable) {
                    Some(species) => heat.temperature.scale_add(species.heat_capacity, R::splat(species.formation)),
                    None => R::one(),
                };
                warming = warming - drawn * *rate;
                change.set(variable, at, *rate);
            }
            let cooling = -(warming * step) / (heat.temperature * heat.heat_capacity);
            if R::any(cooling.above(0.5)) {
                let share = R::splat(0.5) / cooling.at_least(0.5);
                for variable in 0..layout.variables() {
                    change.set(variable, at, change.get::<R>(variable, at) * share);
                }
            }
        }
    }
}

impl Kinetics {
    fn workspace_parts(&self) -> [usize; 10] {
        let (slots, size, molecules) = (self.variables.len(), self.unknowns, self.oscillators.len());
        [slots, slots, size, size, self.components.len(), molecules, molecules, molecules, size, size * size]
    }

    pub fn workspace(&self) -> Workspace {
        Workspace(Buffer::filled(PACK * self.workspace_parts().iter().sum::<usize>(), 0.0))
    }

    /// Advances closed, rigid cells by substeps of their own choosing. Species and vibrational
    /// energies stay non-negative, and the elements are conserved to round-off. Says whether
    /// every cell arrived.
    pub fn advance_cells(
        &self,
        isa: Isa,
        conserved: RunMut,
        count: usize,
        duration: f64,
        workspace: &mut Workspace,
    ) -> bool {
        isa.run(Evolve {
            kinetics: self,
            conserved: RunMut::new(conserved.data, conserved.stride),
            count,
            duration,
            workspace,
        })
    }

    /// The room that [`Self::linearise`] needs.
    pub fn linearised_size(&self) -> usize {
        self.unknowns * self.unknowns
    }

    /// Adds one cell's sources to `rates`, and leaves I - duration·J in `factors`, ready for
    /// [`Self::solve_linearised`]. Does neither, and returns false, if the cell is at rest.
    pub fn linearise(
        &self,
        conserved: &[f64],
        duration: f64,
        rates: &mut [f64],
        factors: &mut [f64],
        workspace: &mut Workspace,
    ) -> bool {
        let mut cell = workspace.cell::<f64>(self);
        let energy = cell.load(self, Run::new(conserved, 1), 0);
        if cell.is_at_rest(self, energy, true) {
            return false;
        }
        rates::evaluate::<f64, true>(self, cell.state, energy, cell.rate, &mut cell.scratch);
        self.variables.iter().zip(cell.rate.iter()).for_each(|(&variable, rate)| rates[variable] += rate);
        factors.copy_from_slice(cell.scratch.jacobian);
        factorise(factors, self.unknowns, duration);
        true
    }

    /// `values` are in the gas's layout.
    pub fn solve_linearised(&self, factors: &[f64], values: &mut [f64], workspace: &mut Workspace) {
        let unknowns = &mut workspace.0[..self.unknowns];
        unknowns.iter_mut().zip(&self.variables).for_each(|(unknown, &variable)| *unknown = values[variable]);
        solve(factors, unknowns);
        unknowns.iter().zip(&self.variables).for_each(|(unknown, &variable)| values[variable] = *unknown);
    }

    /// For a steady run: adds the sources to transport's dU/dt in `change`, implicitly over each
    /// cell's step. The plane after the variables holds 1/Δt at a Courant number of 1. The result
    /// is zero just where transport and sources balance, whatever the step.
    pub fn add_implicitly(
        &self,
        isa: Isa,
        conserved: Run,
        change: RunMut,
        count: usize,
        courant: f64,
        workspace: &mut Workspace,
    ) {
        let change = RunMut::new(change.data, change.stride);
        isa.run(PointImplicit { kinetics: self, conserved, change, count, courant, workspace });
    }
}
