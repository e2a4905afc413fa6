//! What the kernels need to know of a problem, whatever the mesh.

use std::sync::Arc;

use super::kernel::{self, record};
use super::{Condition, Problem, SetupError};
use crate::flux::{Flux, Polytropic};
use crate::gas::{Gas, Kinetics, Layout, State};
use crate::simd::{Buffer, Isa, PACK, Run, RunMut};

/// HLL's steady residual stalls at a strong shock unless the local step is shortened there, by
/// 1 + this × |Δp|/Σp. The steady solution is the same.
const HLL_SHOCK_CAUTION: f64 = 7.0;

pub enum Boundary {
    Wall,
    Outflow,
    Periodic,
    /// The outer state, also as a [`record`] and as primitives, each [`PACK`] wide.
    Inflow {
        conserved: Vec<f64>,
        record: Buffer,
        primitives: Buffer,
    },
    Drain {
        momentum: [f64; 2],
    },
}

/// A species' gas constant, heat capacity and formation enthalpy.
#[derive(Clone, Copy)]
pub struct Coefficients {
    pub gas_constant: f64,
    pub heat_capacity: f64,
    pub formation: f64,
}

pub struct Scheme {
    pub gas: Arc<Gas>,
    pub layout: Layout,
    pub species: Vec<Coefficients>,
    /// The planes of a [`record`] that second order reconstructs.
    pub primitive_planes: Vec<usize>,
    pub polytropic: Polytropic,
    pub flux: Flux,
    pub kinetics: Option<Kinetics>,
    pub isa: Isa,
    pub shock_caution: f64,
    pub boundaries: Vec<Boundary>,
}

impl Scheme {
    pub fn new(problem: &Problem, isa: Isa) -> Result<Self, SetupError> {
        let flux = problem.settings.flux;
        let cautious = problem.settings.is_steady() && matches!(flux, Flux::Hll | Flux::HllPg);
        let mut scheme = Self {
            gas: problem.gas.clone(),
            layout: problem.gas.layout(),
            species: (problem.gas.species().iter())
                .map(|one| Coefficients {
                    gas_constant: one.gas_constant,
                    heat_capacity: one.heat_capacity,
                    formation: one.formation_enthalpy,
                })
                .collect(),
            primitive_planes: (record::U..=record::TEMPERATURE)
                .chain(problem.gas.layout().carried().map(|variable| record::CONSERVED + variable))
                .collect(),
            polytropic: Polytropic::new(problem.flux_gamma().ok_or(SetupError::NotAPerfectGas(flux))?),
            flux,
            kinetics: Kinetics::new(&problem.gas, problem.model, problem.rate_multiplier),
            isa,
            shock_caution: if cautious { HLL_SHOCK_CAUTION } else { 0.0 },
            boundaries: Vec::new(),
        };
        scheme.boundaries = problem.conditions.iter().map(|condition| scheme.boundary(condition)).collect();
        Ok(scheme)
    }

    /// The same flux for other conserved variables; good for the face kernels only.
    pub fn with_layout(&self, layout: Layout) -> Self {
        Self {
            gas: self.gas.clone(),
            layout,
            species: Vec::new(),
            primitive_planes: Vec::new(),
            kinetics: None,
            shock_caution: 0.0,
            boundaries: Vec::new(),
            ..*self
        }
    }

    /// The conserved variables, then one more plane: wave speeds at faces, and 1/Δt at a Courant
    /// number of 1 in cells.
    pub fn planes(&self) -> usize {
        self.layout.variables() + 1
    }

    /// Roughly, of a cell update, in first-order frozen ones.
    pub fn cost(&self, second_order: bool) -> usize {
        (if second_order { 4 } else { 1 }) + if self.kinetics.is_some() { 4 } else { 0 }
    }

    pub fn record_planes(&self) -> usize {
        record::CONSERVED + self.layout.variables()
    }

    fn boundary(&self, condition: &Condition) -> Boundary {
        match condition {
            Condition::Wall | Condition::Symmetry => Boundary::Wall,
            Condition::Outflow => Boundary::Outflow,
            Condition::Periodic => Boundary::Periodic,
            Condition::Inflow(state) => self.inflow(state),
            Condition::Drain(state) => Boundary::Drain { momentum: state.velocity.map(|speed| state.density * speed) },
        }
    }

    fn inflow(&self, state: &State) -> Boundary {
        let conserved: Vec<f64> = self.gas.conserved(state).into_iter().flat_map(|value| [value; PACK]).collect();
        let conserved = Run::new(&conserved, PACK);
        let [mut record, mut primitives] = [(); 2].map(|()| Buffer::filled(self.record_planes() * PACK, 1.0));
        kernel::whole_records(self, conserved, RunMut::new(&mut record, PACK), PACK);
        kernel::primitives(self, conserved, RunMut::new(&mut primitives, PACK), PACK);
        Boundary::Inflow { conserved: self.gas.conserved(state), record, primitives }
    }
}
