//! Builds the scheme of a problem.

use super::scales::Scales;
use super::scheme::{Boundary, OuterState, Scheme, SpeciesCoefficients, Stagnation};
use super::{Condition, Problem, SetupError, kernel, record};
use crate::flux::Polytropic;
use crate::gas::State;
use crate::simd::{Buffer, Isa, PACK, Planes, PlanesMut};

/// In a steady run, van Albada's limiter leaves alone differences below this fraction of a variable, as
/// Venkatakrishnan's does (Journal of Computational Physics 118, 1995). With much less, shear layers do not settle.
const STEADY_LIMITER_THRESHOLD: f64 = 0.05;
/// The e_v of a vanishing species is 0/0, which Newton's method cannot differentiate. In a steady run it goes
/// smoothly to zero below this mass fraction.
const STEADY_TRACE_FRACTION: f64 = 1e-4;

impl Scheme {
    pub fn new(problem: &Problem, isa: Isa) -> Result<Self, SetupError> {
        let (flux, steady) = (problem.settings.flux, problem.settings.is_steady());
        let fractions = &problem.initial.state.nominal.mass_fractions;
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
            steady,
            flux,
            reads_sensor: flux.reads_sensor(),
            limiter: problem.settings.limiter,
            predicts: problem.settings.predicts(),
            limiter_threshold: if steady { STEADY_LIMITER_THRESHOLD } else { 0.0 },
            trace_fraction: if steady { STEADY_TRACE_FRACTION } else { 0.0 },
            scales: Scales::of(problem),
            main_species: (0..fractions.len()).max_by(|&a, &b| fractions[a].total_cmp(&fractions[b])).unwrap_or(0),
            kinetics: problem.kinetics(),
            equilibrium: problem.equilibrium(),
            isa,
            shock_step_factor: if steady { flux.info().steady.shock_step_factor } else { 0.0 },
            boundaries: Vec::new(),
            source_axis: problem.mesh.source_axis().unwrap_or(1),
        };
        scheme.boundaries = problem.conditions.iter().map(|condition| scheme.boundary(condition)).collect();
        Ok(scheme)
    }

    fn boundary(&self, condition: &Condition) -> Boundary {
        match condition {
            Condition::Wall | Condition::Symmetry => Boundary::Wall,
            Condition::Outflow => Boundary::Outflow,
            Condition::Periodic => Boundary::Periodic,
            Condition::Inflow(state) => Boundary::Inflow(self.outer_state(state)),
            Condition::Reservoir(state) => {
                let gamma = self.gas.gamma(&state.mass_fractions);
                Boundary::Reservoir(
                    self.outer_state(state),
                    Stagnation { rho: state.density, p: state.pressure, gamma },
                )
            }
            Condition::Pressure(pressure) => Boundary::Pressure(*pressure),
            Condition::Drain(state) => Boundary::Drain { momentum: state.velocity.map(|speed| state.density * speed) },
        }
    }

    fn outer_state(&self, state: &State) -> OuterState {
        let conserved: Vec<f64> = self.gas.conserved(state).into_iter().flat_map(|value| [value; PACK]).collect();
        let conserved = Planes::new(&conserved, PACK);
        let [mut record, mut primitives] = [(); 2].map(|()| Buffer::filled(self.record_planes() * PACK, 0.0));
        kernel::complete_records(self, conserved, PlanesMut::new(&mut record, PACK), PACK);
        kernel::primitives(self, conserved, PlanesMut::new(&mut primitives, PACK), PACK);
        OuterState { conserved: self.gas.conserved(state), record, primitives }
    }
}
