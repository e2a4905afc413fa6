//! Builds the scheme of a problem.

use super::scheme::{Boundary, Scheme, SpeciesCoefficients};
use super::{Condition, Problem, SetupError, kernel, record};
use crate::flux::Polytropic;
use crate::gas::{Kinetics, State};
use crate::simd::{Buffer, Isa, PACK, Planes, PlanesMut};

impl Scheme {
    pub fn new(problem: &Problem, isa: Isa) -> Result<Self, SetupError> {
        let flux = problem.settings.flux;
        let mut scheme = Self {
            gas: problem.gas.clone(),
            layout: problem.gas.layout(),
            species: (problem.gas.species().iter())
                .map(|one| SpeciesCoefficients {
                    gas_constant: one.gas_constant,
                    heat_capacity: one.heat_capacity,
                    formation: one.formation_enthalpy,
                })
                .collect(),
            primitive_planes: (record::U..=record::TEMPERATURE)
                .chain(problem.gas.layout().convected().map(|variable| record::CONSERVED + variable))
                .collect(),
            polytropic: Polytropic::new(problem.flux_gamma().ok_or(SetupError::NotAPerfectGas(flux))?),
            flux,
            kinetics: Kinetics::new(&problem.gas, problem.model, problem.rate_multiplier),
            isa,
            shock_step_factor: if problem.settings.is_steady() { flux.info().steady.shock_step_factor } else { 0.0 },
            boundaries: Vec::new(),
        };
        scheme.boundaries = problem.conditions.iter().map(|condition| scheme.boundary(condition)).collect();
        Ok(scheme)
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
        let conserved = Planes::new(&conserved, PACK);
        let [mut record, mut primitives] = [(); 2].map(|()| Buffer::filled(self.record_planes() * PACK, 1.0));
        kernel::complete_records(self, conserved, PlanesMut::new(&mut record, PACK), PACK);
        kernel::primitives(self, conserved, PlanesMut::new(&mut primitives, PACK), PACK);
        Boundary::Inflow { conserved: self.gas.conserved(state), record, primitives }
    }
}
