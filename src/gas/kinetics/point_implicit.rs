//! The point-implicit treatment of the sources in local time steps (Bussing and Murman, AIAA Journal 26,
//! 1988):
//!
//! (I − Δt ∂S/∂U) ΔU/Δt = R(U) + S(U),
//!
//! where R is the flux divergence. ΔU vanishes just where R + S does, whatever Δt.

use super::cell::{KineticCells, TRACE_LEVEL};
use super::implicit_system::add_heating;
use super::mechanism::Kinetics;
use super::{rates, scratch};
use crate::gas::Workspace;
use crate::simd::{Isa, Kernel, Planes, PlanesMut, ReadPlanes, Real};

struct PointImplicit<'a> {
    kinetics: &'a Kinetics,
    conserved: Planes<'a>,
    change: PlanesMut<'a>,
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
        let mut cell = KineticCells::<R>::new(kinetics, workspace);
        for at in (0..count).step_by(R::LANES) {
            let (active, energy) = (R::active_lanes(at, count), cell.load(kinetics, conserved, at));
            let Some(reactions) = cell.active_reactions(kinetics, energy, active) else { continue };
            let step = (R::splat(courant) / change.get::<R>(layout.variables(), at)).only(active);
            let thermal =
                rates::evaluate::<R, true>(kinetics, reactions, cell.state, energy, cell.rate, &mut cell.scratch);

            // R changes T, and so S, through the variables that are not unknowns too. This is ρ c_v dT/dt from those.
            let specific_volume = cell.density(kinetics).recip();
            let (mut heating_rate, mut kinetic): (R, R) = (change.get(layout.energy(), at), R::zero());
            for variable in layout.momentum() {
                let velocity = conserved.get::<R>(variable, at) * specific_volume;
                heating_rate = heating_rate - velocity * change.get::<R>(variable, at);
                kinetic = (velocity * 0.5).mul_add(velocity, kinetic);
            }
            for (variable, species) in kinetics.components.iter().enumerate() {
                let mut energy_of_species = kinetic;
                if species.position >= kinetics.unknowns {
                    energy_of_species =
                        thermal.temperature.scale_add(-species.heat_capacity, kinetic - species.formation);
                }
                heating_rate = energy_of_species.mul_add(change.get(variable, at), heating_rate);
            }
            for (rate, &variable) in cell.rate.iter_mut().zip(&kinetics.variables) {
                *rate = *rate + change.get::<R>(variable, at);
            }
            add_heating(kinetics, &cell.scratch, heating_rate * step / thermal.heat_capacity, cell.rate);
            cell.system.factorise(kinetics, thermal, &cell.scratch, step);
            cell.system.solve(kinetics, cell.scratch.jacobian, cell.rate);

            for (rate, &variable) in cell.rate.iter().zip(&kinetics.variables) {
                change.set(variable, at, rate.only(R::and(active, rate.abs().below(f64::MAX))));
            }
            limit_update(kinetics, &mut cell, conserved, &mut change, at, [step, energy]);
        }
    }
}

/// Far from the steady state the linearisation can overshoot. This scales the update so that no
/// unknown goes negative or grows without bound, and half of ρ e_t is left. At the steady state it does nothing.
#[inline(always)]
fn limit_update<R: Real>(
    kinetics: &Kinetics,
    cell: &mut KineticCells<R>,
    conserved: Planes,
    change: &mut PlanesMut,
    at: usize,
    [step, energy]: [R; 2],
) {
    let layout = kinetics.gas.layout();
    let before = scratch::thermal(kinetics, cell.state, energy).energy;
    let totals = [cell.density(kinetics), before];
    let mut excess = R::one();
    for (unknown, &variable) in kinetics.variables.iter().enumerate().take(kinetics.unknowns) {
        let (increment, total) =
            (change.get::<R>(variable, at) * step, totals[usize::from(unknown >= kinetics.reacting)]);
        let allowed = R::select(
            increment.below(0.0),
            total.scale_add(TRACE_LEVEL, cell.state[unknown]),
            total + cell.state[unknown],
        );
        excess = excess.max(increment.abs() / allowed);
    }
    let factor = excess.recip();
    for variable in 0..layout.variables() {
        change.set(variable, at, change.get::<R>(variable, at) * factor);
    }
    for (position, &variable) in kinetics.variables.iter().enumerate() {
        let mut rate: R = change.get(variable, at);
        if position < kinetics.unknowns {
            rate = rate.max(cell.state[position] * -0.99 / step.at_least(f64::MIN_POSITIVE));
            change.set(variable, at, rate);
        }
        cell.state[position] = rate.mul_add(step, cell.state[position]);
    }
    if let Some(electrons) = kinetics.elements.electrons() {
        kinetics.elements.neutralise(cell.state);
        let variable = kinetics.variables[electrons];
        let increment = cell.state[electrons] - conserved.get::<R>(variable, at);
        // The factor keeps round-off from taking the last electrons below zero.
        change.set(variable, at, (increment / step * (1.0 - 8.0 * f64::EPSILON)).only(step.above(0.0)));
    }
    let mut flow = [R::zero(); 3];
    for (value, variable) in flow.iter_mut().zip([layout.momentum()[0], layout.momentum()[1], layout.energy()]) {
        *value = change.get::<R>(variable, at).mul_add(step, conserved.get(variable, at));
    }
    // ρ e_t is concave along the update, so a fraction of the update loses at most that fraction.
    let lost = before - scratch::thermal(kinetics, cell.state, cell.internal_energy(kinetics, flow)).energy;
    if R::any((before * 0.5).less(lost)) {
        let factor = before / (lost * 2.0).max(before);
        for variable in 0..layout.variables() {
            change.set(variable, at, change.get::<R>(variable, at) * factor);
        }
    }
}

impl Kinetics {
    /// Replaces R in `change` by ΔU/Δt. The plane after the variables holds 1/Δt at a Courant number of 1.
    pub fn add_implicitly(
        &self,
        isa: Isa,
        conserved: Planes,
        change: PlanesMut,
        count: usize,
        courant: f64,
        workspace: &mut Workspace,
    ) {
        let change = PlanesMut::new(change.data, change.stride);
        isa.run(PointImplicit { kinetics: self, conserved, change, count, courant, workspace });
    }
}
