//! ∂U/∂x for a gas that stays in equilibrium.
//!
//! The Riemann solver sees only ρ, v and p, so such a gas needs no unknown for a species or a vibrational energy. It
//! differs from a frozen one only in how U follows a change of ρ, of p or of a component. These columns of ∂U/∂x come
//! from forward differences of the equilibrium itself.

use super::sources::BATCH;
use super::unknowns::{CellFlow, Unknowns};
use crate::gas::{Equilibrium, Workspace};
use crate::simd::{Buffer, Isa, PlanesMut};

/// The relative size of a perturbation. It is about the root of the error of an equilibrium.
const EPSILON: f64 = 1e-7;

/// One batch of cells.
pub struct TangentBatch<'a> {
    equilibrium: &'a Equilibrium,
    unknowns: &'a Unknowns,
    isa: Isa,
    planes: Buffer,
    workspace: Workspace,
}

impl<'a> TangentBatch<'a> {
    pub fn new(equilibrium: &'a Equilibrium, unknowns: &'a Unknowns, isa: Isa) -> Self {
        let planes = Buffer::filled(unknowns.layout.variables() * BATCH, 0.0);
        Self { equilibrium, unknowns, isa, planes, workspace: equilibrium.workspace() }
    }

    /// Writes the equilibrium of each cell after `perturb`, with `stride` values from one cell to the next.
    fn perturbed(&mut self, cells: &[f64], perturb: impl Fn(usize, &mut [f64]), out: &mut [f64], stride: usize) {
        let variables = self.unknowns.layout.variables();
        let (count, mut u) = (cells.len() / variables, vec![0.0; variables]);
        for at in 0..BATCH {
            u.copy_from_slice(&cells[at.min(count - 1) * variables..][..variables]);
            perturb(at.min(count - 1), &mut u);
            u.iter().enumerate().for_each(|(plane, value)| self.planes[plane * BATCH + at] = *value);
        }
        self.equilibrium.apply(self.isa, PlanesMut::new(&mut self.planes, BATCH), 0..count, &mut self.workspace);
        for (at, cell) in out.chunks_mut(stride).take(count).enumerate() {
            cell[..variables]
                .iter_mut()
                .enumerate()
                .for_each(|(plane, value)| *value = self.planes[plane * BATCH + at]);
        }
    }

    /// Writes the columns of up to [`BATCH`] cells, which must be in equilibrium. Each cell has one for δρ/ρ, one for
    /// δp/p, and one for each convected unknown.
    pub fn differentiate(&mut self, cells: &[f64], flows: &[CellFlow], out: &mut [f64]) {
        let Self { unknowns, equilibrium, .. } = *self;
        let (layout, gas, stride) = (unknowns.layout, equilibrium.gas(), unknowns.tangent_length());
        let (variables, energy) = (layout.variables(), layout.energy());
        self.perturbed(cells, |_, u| u.iter_mut().for_each(|value| *value *= 1.0 + EPSILON), out, stride);
        self.perturbed(cells, |at, u| u[energy] += EPSILON * flows[at].thermal, &mut out[variables..], stride);
        // A component may be absent, so each is added and none is taken away.
        let add = |species: usize| {
            move |at: usize, u: &mut [f64]| {
                let (mass, flow) = (EPSILON * flows[at].rho, &flows[at]);
                u[species] += mass;
                u[energy] += mass
                    * (gas.species()[species].formation_enthalpy
                        + 0.5 * (flow.velocity[0].powi(2) + flow.velocity[1].powi(2)));
                (0..2).for_each(|axis| u[layout.momentum()[axis]] += mass * flow.velocity[axis]);
            }
        };
        let mut balancing = cells.to_vec();
        if !unknowns.convected.is_empty() {
            self.perturbed(cells, add(unknowns.balancing), &mut balancing, variables);
        }
        for (index, one) in unknowns.convected.iter().enumerate() {
            self.perturbed(cells, add(one.variable), &mut out[(2 + index) * variables..], stride);
        }

        let bases = cells.chunks_exact(variables).zip(balancing.chunks_exact(variables));
        for (columns, (cell, balancing)) in out.chunks_exact_mut(stride).zip(bases) {
            // Each column becomes a difference, and the one of p takes the change of pressure out of the others.
            let difference = |column: &mut [f64], base: &[f64]| {
                let rise = gas.conserved_state(column).pressure() / gas.conserved_state(base).pressure() - 1.0;
                column.iter_mut().zip(base).for_each(|(value, base)| *value -= base);
                rise
            };
            let (by_density, rest) = columns.split_at_mut(variables);
            let (by_pressure, by_components) = rest.split_at_mut(variables);
            let rise = difference(by_pressure, cell);
            by_pressure.iter_mut().for_each(|value| *value /= rise);
            for (column, base) in
                by_components.chunks_exact_mut(variables).map(|column| (column, balancing)).chain([(by_density, cell)])
            {
                let rise = difference(column, base);
                column
                    .iter_mut()
                    .zip(by_pressure.iter())
                    .for_each(|(value, by_pressure)| *value = (*value - rise * by_pressure) / EPSILON);
            }
        }
    }
}
