//! The source terms, linearised, for the steps of a steady run.

use super::cell::{Cell, TRACE, Workspace};
use super::dense::{factorise, solve};
use super::{Kinetics, rates};
use crate::simd::{Isa, Kernel, Real, Run, RunMut, Source};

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
            let Some(reactions) = cell.activity(kinetics, energy, live) else { continue };
            let step = (R::splat(courant) / change.get::<R>(layout.variables(), at)).only(live);
            let heat =
                rates::evaluate::<R, true>(kinetics, reactions, cell.state, energy, cell.rate, &mut cell.scratch);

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

            for (rate, &variable) in cell.rate.iter().zip(&kinetics.variables) {
                change.set(variable, at, rate.only(R::and(live, rate.abs().below(f64::MAX))));
            }
            shorten(kinetics, &mut cell, conserved, &mut change, at, [step, energy]);
        }
    }
}

/// Far from the steady state the linearisation can overshoot. This shortens the step so that no
/// unknown goes negative or runs away, and half of the heat is left. At the steady state it does nothing.
#[inline(always)]
fn shorten<R: Real>(
    kinetics: &Kinetics,
    cell: &mut Cell<R>,
    conserved: Run,
    change: &mut RunMut,
    at: usize,
    [step, energy]: [R; 2],
) {
    let layout = kinetics.gas.layout();
    let before = rates::heat(kinetics, cell.state, energy).energy;
    let wholes = [cell.density(kinetics), before];
    let mut excess = R::one();
    for (unknown, &variable) in kinetics.variables.iter().enumerate().take(kinetics.unknowns) {
        let (gain, whole) = (change.get::<R>(variable, at) * step, wholes[usize::from(unknown >= kinetics.reacting)]);
        let room = R::select(gain.below(0.0), whole.scale_add(TRACE, cell.state[unknown]), whole + cell.state[unknown]);
        excess = excess.max(gain.abs() / room);
    }
    let share = excess.recip();
    for variable in 0..layout.variables() {
        change.set(variable, at, change.get::<R>(variable, at) * share);
    }
    for (slot, &variable) in kinetics.variables.iter().enumerate() {
        let mut rate: R = change.get(variable, at);
        if slot < kinetics.unknowns {
            rate = rate.max(cell.state[slot] * -0.99 / step.at_least(f64::MIN_POSITIVE));
            change.set(variable, at, rate);
        }
        cell.state[slot] = rate.mul_add(step, cell.state[slot]);
    }
    let mut flow = [R::zero(); 3];
    for (value, variable) in flow.iter_mut().zip([layout.momentum()[0], layout.momentum()[1], layout.energy()]) {
        *value = change.get::<R>(variable, at).mul_add(step, conserved.get(variable, at));
    }
    // The heat is concave along the step, so a share of the step loses at most that share.
    let lost = before - rates::heat(kinetics, cell.state, cell.without_kinetic(kinetics, flow)).energy;
    if R::any((before * 0.5).less(lost)) {
        let share = before / (lost * 2.0).max(before);
        for variable in 0..layout.variables() {
            change.set(variable, at, change.get::<R>(variable, at) * share);
        }
    }
}

impl Kinetics {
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
        let Some(reactions) = cell.activity(self, energy, true) else { return false };
        rates::evaluate::<f64, true>(self, reactions, cell.state, energy, cell.rate, &mut cell.scratch);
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
