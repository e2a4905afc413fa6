//! The constants of the discretisation that the kernels read, whatever the mesh.

use std::sync::Arc;

use super::limiter::Limiter;
use super::record;
use super::scales::Scales;
use crate::flux::{Flux, Polytropic};
use crate::gas::{Equilibrium, Gas, Kinetics, Layout, Workspace};
use crate::simd::{Buffer, Isa};

pub enum Boundary {
    Wall,
    Outflow,
    Periodic,
    Inflow(OuterState),
    Drain { momentum: [f64; 2] },
    Reservoir(OuterState, Stagnation),
    Pressure(f64),
}

/// A given state, also as a [`record`] and as primitives, each as wide as the widest vector.
pub struct OuterState {
    pub conserved: Vec<f64>,
    pub record: Buffer,
    pub primitives: Buffer,
}

/// The gas at rest in a reservoir, with its γ(Y).
#[derive(Clone, Copy)]
pub struct Stagnation {
    pub rho: f64,
    pub p: f64,
    pub gamma: f64,
}

impl Boundary {
    /// Returns the state that w_R convects.
    pub fn outer_state(&self) -> Option<&OuterState> {
        match self {
            Self::Inflow(outer) | Self::Reservoir(outer, _) => Some(outer),
            _ => None,
        }
    }
}

/// A species' gas constant, heat capacity and formation enthalpy.
#[derive(Clone, Copy)]
pub struct SpeciesCoefficients {
    pub gas_constant: f64,
    pub heat_capacity: f64,
    pub formation: f64,
}

pub struct Scheme {
    pub gas: Arc<Gas>,
    pub layout: Layout,
    pub species: Vec<SpeciesCoefficients>,
    /// The planes of a [`record`] that second order reconstructs.
    pub primitive_planes: Vec<usize>,
    pub polytropic: Polytropic,
    pub steady: bool,
    pub flux: Flux,
    pub reads_sensor: bool,
    pub limiter: Option<Limiter>,
    /// Whether the steps are those of MUSCL–Hancock.
    pub predicts: bool,
    /// The κ of van Albada's ε = (κ W)². It is 0 in a time-accurate run, which so makes no new extremum.
    pub limiter_threshold: f64,
    /// The δ in the reconstructed e_v = ρ_s e_v/(ρ_s + δρ). It is 0 in a time-accurate run.
    pub trace_fraction: f64,
    pub scales: Scales,
    /// The species of which the initial state has most.
    pub main_species: usize,
    pub kinetics: Option<Kinetics>,
    /// With the equilibrium model, this takes the place of the kinetics.
    pub equilibrium: Option<Equilibrium>,
    pub isa: Isa,
    /// The flux's own in a steady run, and 0 in any other.
    pub shock_step_factor: f64,
    pub boundaries: Vec<Boundary>,
    /// The component of the momentum that takes the geometric source.
    pub source_axis: usize,
}

impl Scheme {
    /// Whether the reconstructed mass fractions need a correction to sum to 1. Two fractions always do so, and
    /// those of a reacting gas have no bounds to keep, so they are divided by their sum.
    pub fn balances_fractions(&self) -> bool {
        self.layout.species > 2 && !self.reacts()
    }

    pub fn reacts(&self) -> bool {
        self.kinetics.as_ref().is_some_and(Kinetics::changes_composition)
            || self.equilibrium.as_ref().is_some_and(Equilibrium::changes_composition)
    }

    pub fn has_sources(&self) -> bool {
        self.kinetics.is_some() || self.equilibrium.is_some()
    }

    /// Returns one thread's scratch memory for the sources.
    pub fn workspace(&self) -> Workspace {
        let of_equilibrium = || self.equilibrium.as_ref().map(Equilibrium::workspace);
        self.kinetics.as_ref().map(Kinetics::workspace).or_else(of_equilibrium).unwrap_or_default()
    }

    /// Returns each variable's weight in the norm of an explicit step's residual. In equilibrium the divergence of a
    /// convected variable need not vanish, so it has none.
    pub fn residual_weights(&self) -> Vec<f64> {
        let mut weights = self.scales.weights(self.layout);
        self.layout.convected().filter(|_| self.equilibrium.is_some()).for_each(|variable| weights[variable] = 0.0);
        weights
    }

    /// A field has a plane for each conserved variable, and one more: |e| λ at a face, or 1/Δt at a Courant
    /// number of 1 in a cell.
    pub fn planes(&self) -> usize {
        self.layout.variables() + 1
    }

    /// Estimates the cost of a cell update, in first-order frozen ones.
    pub fn cost(&self, second_order: bool) -> usize {
        (if second_order && !self.predicts { 4 } else { 1 + usize::from(second_order) })
            + if self.has_sources() { 4 } else { 0 }
    }

    pub fn record_planes(&self) -> usize {
        record::CONSERVED + self.layout.variables()
    }
}
