//! A domain that no gas enters or leaves.
//!
//! Its equations have a steady state for every amount of mass and energy, and the right one has those of the
//! start. Local time steps and rough linear solutions conserve neither, so the totals are restored after each
//! Newton step. No entropy is produced at such a state either, so each cell is in equilibrium, however slow
//! its reactions are beside the waves.

use crate::gas::Layout;
use crate::mesh::Across;
use crate::solver::connectivity::Connectivity;
use crate::solver::field::Field;
use crate::solver::scheme::{Boundary, Scheme};

pub struct ClosedDomain {
    volumes: Vec<f64>,
    /// Whether the momentum along x and along y is conserved, since no wall pushes that way.
    keeps_momentum: [bool; 2],
}

impl ClosedDomain {
    pub fn of(scheme: &Scheme, connectivity: &Connectivity) -> Option<Self> {
        let mut keeps_momentum = [0, 1].map(|axis| connectivity.source_axis != Some(axis));
        for face in &connectivity.faces {
            let Across::Boundary(boundary) = face.outer else { continue };
            if !matches!(scheme.boundaries[boundary.index()], Boundary::Wall) {
                return None;
            }
            (0..2).for_each(|axis| keeps_momentum[axis] &= face.normal[axis].abs() < 1e-9);
        }
        Some(Self { volumes: connectivity.volumes.clone(), keeps_momentum })
    }

    /// Returns Σ |κ| U.
    pub fn totals(&self, layout: Layout, field: &Field) -> Vec<f64> {
        let total =
            |variable| self.volumes.iter().enumerate().map(|(cell, volume)| volume * field.value(cell, variable)).sum();
        (0..layout.variables()).map(total).collect()
    }

    /// Scales each ρ_s and ρ_s e_v to its total, and shifts the velocity and the specific energy to theirs.
    pub fn restore(&self, layout: Layout, totals: &[f64], field: &mut Field) {
        let (present, mass) = (self.totals(layout, field), totals[layout.densities()].iter().sum::<f64>());
        let momenta = layout
            .momentum()
            .into_iter()
            .zip(self.keeps_momentum)
            .filter_map(|(variable, kept)| kept.then_some(variable));
        let mut u = vec![0.0; layout.variables()];
        for cell in 0..self.volumes.len() {
            field.read(cell, &mut u);
            for variable in layout.convected().filter(|&variable| present[variable] > 0.0) {
                u[variable] *= totals[variable] / present[variable];
            }
            let rho: f64 = u[layout.densities()].iter().sum();
            for variable in momenta.clone().chain([layout.energy()]) {
                u[variable] += rho * (totals[variable] - present[variable]) / mass;
            }
            field.write(cell, &u);
        }
    }

    /// Puts each cell in equilibrium at its density and energy.
    pub fn equilibrate(&self, scheme: &Scheme, field: &mut Field) {
        let Some(kinetics) = &scheme.kinetics else { return };
        let mut u = vec![0.0; scheme.layout.variables()];
        for cell in 0..self.volumes.len() {
            field.read(cell, &mut u);
            field.write(cell, &kinetics.equilibrium().at_energy(&u));
        }
    }
}
