//! A first-order finite volume scheme for the energy-relaxation system.

use std::sync::Arc;

use super::state::{RelaxationPart, RelaxationState};
use crate::analysis::{Curve, Quantity, along_line, number, relative_l1};
use crate::flux::{Polytropic, SplitFlux, wall_flux};
use crate::gas::GasModel;
use crate::mesh::{BoundaryId, CellId};
use crate::solver::{Condition, Problem, Solution};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RelaxationError {
    #[error("the relaxation system is solved on line meshes only; choose a 1D case")]
    NotALine,
    #[error("the relaxation system is that of the frozen gas; choose the frozen model")]
    NotFrozen,
    #[error("the perfect-gas fluxes do not use the relaxation system; choose god, hll, rel or rel-hll")]
    NotRelaxed,
    #[error("the relaxation system has no drain, reservoir, back pressure or area; choose a plain tube")]
    NotATube,
    #[error("the relaxation γ must be above the mixture's γ(Y), {}, for e_s to be positive; raise it", number(*.0, 4))]
    GammaTooSmall(f64),
    #[error("ε must be 0 or more")]
    NegativeEpsilon,
    #[error("in cell {}, a density or an energy stops being positive; lower the CFL number", .0.0)]
    Inadmissible(CellId),
}

/// Each step transports the gas with the first-order flux, and then solves the relaxation exactly: e_s − ē_s falls by
/// the factor exp(−k Δt/ε), with k from [`RelaxationState::stiffness`].
#[derive(Clone, Debug)]
pub struct RelaxationSystem {
    mixture: Solution,
    /// The stored energy ρ e_s of each cell.
    stored: Vec<f64>,
    epsilon: f64,
    /// The conserved variables of an inflow at the left and at the right.
    inflows: [Option<Vec<f64>>; 2],
    initial_mass: f64,
    /// The ρ ζ that has left through the ends.
    zeta_outflow: f64,
    zeta_history: Curve,
}

impl RelaxationSystem {
    /// Starts at equilibrium. `epsilon` is in seconds; at 0 this is the solver's own scheme.
    pub fn new(problem: Arc<Problem>, epsilon: f64) -> Result<Self, RelaxationError> {
        let (gas, gamma) = (&problem.gas, problem.settings.gamma);
        let largest_gamma = problem.states().map(|state| gas.gamma(&state.mass_fractions)).fold(1.0, f64::max);
        let is_subsonic = |end: &Condition| end.is_driven() && !matches!(end, Condition::Inflow(_));
        let errors = [
            (!problem.mesh.is_line(), RelaxationError::NotALine),
            (problem.mesh.is_duct() || problem.conditions.iter().any(is_subsonic), RelaxationError::NotATube),
            (problem.model != GasModel::Frozen, RelaxationError::NotFrozen),
            (problem.settings.flux.is_perfect_gas(), RelaxationError::NotRelaxed),
            (gamma <= largest_gamma * (1.0 + 1e-9), RelaxationError::GammaTooSmall(largest_gamma)),
            (epsilon < 0.0 || epsilon.is_nan(), RelaxationError::NegativeEpsilon),
        ];
        if let Some((_, error)) = errors.into_iter().find(|(applies, _)| *applies) {
            return Err(error);
        }
        let inflows = [0, 1].map(|end| match problem.condition(BoundaryId(end)) {
            Condition::Inflow(state) => Some(gas.conserved(state)),
            _ => None,
        });
        let mixture = Solution::initial(problem);
        let stored = mixture.cells().map(|mixture| RelaxationState::at_equilibrium(mixture, gamma).stored).collect();
        let mut system =
            Self { mixture, stored, epsilon, inflows, initial_mass: 0.0, zeta_outflow: 0.0, zeta_history: Vec::new() };
        system.initial_mass = system.total(|state| state.mixture.density());
        system.record_zeta();
        Ok(system)
    }

    /// Moves this fraction of e_s into e_r, or for a negative fraction, of e_r into e_s. Call it before the first step.
    pub fn start_off_equilibrium(&mut self, fraction: f64) {
        let fraction = fraction.clamp(-0.99, 0.99);
        let moved = |state: RelaxationState| {
            state.stored - fraction * if fraction > 0.0 { state.stored } else { state.polytropic() }
        };
        self.stored = self.states().map(moved).collect();
        self.zeta_history.clear();
        self.record_zeta();
    }

    pub fn time(&self) -> f64 {
        self.mixture.time
    }

    /// Returns the mixture that has the same mass, momentum and total energy.
    pub fn solution(&self) -> Solution {
        self.mixture.clone()
    }

    pub fn profile(&self, part: RelaxationPart) -> Curve {
        along_line(self.mixture.mesh(), self.states().map(|state| state.value(part)))
    }

    /// Returns ∫ρζ dV, plus what has left through the ends, over the initial mass, against time. It never rises.
    pub fn zeta_history(&self) -> &Curve {
        &self.zeta_history
    }

    /// Returns the relative L1 distance in density from a solution on the same mesh.
    pub fn distance_to(&self, limit: &Solution) -> f64 {
        let [own, limit] = [&self.mixture, limit].map(|solution| Quantity::Density.field(solution));
        relative_l1(self.mixture.mesh(), &own, &limit).unwrap_or(f64::NAN)
    }

    #[cfg(test)]
    pub fn advance_to(&mut self, time: f64) -> Result<(), RelaxationError> {
        while self.time() < time {
            self.step_towards(time)?;
        }
        Ok(())
    }

    /// Takes one step, shortened so as not to pass `time`. If it fails, the field stays as it was.
    pub fn step_towards(&mut self, time: f64) -> Result<(), RelaxationError> {
        if self.time() >= time {
            return Ok(());
        }
        let (mesh, settings, layout) =
            (self.mixture.mesh(), self.mixture.problem.settings, self.mixture.gas().layout());
        let faces: Vec<_> = (0..=mesh.cell_count()).map(|face| self.face(face)).collect();
        let stable =
            |cell: CellId| 2.0 * mesh.volume(cell) / (faces[cell.index()].0.speed + faces[cell.index() + 1].0.speed);
        let full = settings
            .time_step
            .unwrap_or_else(|| settings.cfl * mesh.cell_ids().map(stable).fold(f64::INFINITY, f64::min));
        let step = full.min(time - self.time());

        let (mut conserved, mut stored) = (self.mixture.conserved.clone(), self.stored.clone());
        for (cell, (values, stored)) in mesh.cell_ids().zip(conserved.chunks_mut(layout.variables()).zip(&mut stored)) {
            for ((split_flux, sides), sign) in faces[cell.index()..].iter().zip([1.0, -1.0]) {
                let gain = split_flux.through(sign * step / mesh.volume(cell));
                let read = |variable: usize, _| sides.map(|side| side.mixture.conserved[variable]);
                gain.lift(layout, [1.0, 0.0], read, |variable, amount| values[variable] += amount);
                *stored += gain.convected(sides.map(|side| side.stored));
            }
            let moved = RelaxationState {
                mixture: self.mixture.gas().conserved_state(values),
                stored: *stored,
                gamma: settings.gamma,
            };
            let equilibrium = RelaxationState::at_equilibrium(moved.mixture, settings.gamma).stored;
            *stored = equilibrium + (moved.stored - equilibrium) * (-moved.stiffness() * step / self.epsilon).exp();
            if moved.mixture.inadmissibility().is_some() || *stored <= 0.0 || *stored >= moved.mixture.thermal_energy()
            {
                return Err(RelaxationError::Inadmissible(cell));
            }
        }
        let [entering, leaving] = [&faces[0], &faces[mesh.cell_count()]]
            .map(|(split_flux, sides)| split_flux.convected(sides.map(RelaxationState::zeta_density)));

        self.zeta_outflow += step * (leaving - entering);
        (self.mixture.conserved, self.stored) = (conserved, stored);
        self.mixture.time = if step < full { time } else { self.time() + step };
        self.mixture.steps += 1;
        // Evaluating ζ costs more than a step does, so a long run records it less and less often.
        if self.time() >= time || self.mixture.steps.is_multiple_of((self.mixture.steps / 32 + 1).next_power_of_two()) {
            self.record_zeta();
        }
        Ok(())
    }

    fn state(&self, cell: usize) -> RelaxationState<'_> {
        let gamma = self.mixture.problem.settings.gamma;
        RelaxationState { mixture: self.mixture.cell(CellId::new(cell)), stored: self.stored[cell], gamma }
    }

    fn states(&self) -> impl Iterator<Item = RelaxationState<'_>> {
        (0..self.stored.len()).map(|cell| self.state(cell))
    }

    /// Returns the flux through a face along +x, and the states on its left and right.
    fn face(&self, face: usize) -> (SplitFlux, [RelaxationState<'_>; 2]) {
        let (problem, last) = (&self.mixture.problem, self.stored.len() - 1);
        let (flux, gamma) = (problem.settings.flux, problem.settings.gamma);
        let mut sides = [face.saturating_sub(1), face.min(last)].map(|cell| self.state(cell));
        if let Some(end) = [0, last + 1].iter().position(|outermost| *outermost == face) {
            match (problem.condition(BoundaryId::new(end)), &self.inflows[end]) {
                (Condition::Wall | Condition::Symmetry, _) => {
                    return (wall_flux(&Polytropic::new(gamma), &sides[end].face_state([-1.0, 1.0][end])), sides);
                }
                (Condition::Periodic, _) => sides = [self.state(last), self.state(0)],
                (_, Some(inflow)) => {
                    sides[end] = RelaxationState::at_equilibrium(problem.gas.conserved_state(inflow), gamma)
                }
                _ => {}
            }
        }
        (flux.split_flux(gamma, &sides[0].face_state(1.0), &sides[1].face_state(1.0)), sides)
    }

    fn total(&self, density: impl Fn(RelaxationState) -> f64) -> f64 {
        let mesh = self.mixture.mesh();
        mesh.cell_ids().zip(self.states()).map(|(cell, state)| mesh.volume(cell) * density(state)).sum()
    }

    fn record_zeta(&mut self) {
        let zeta = (self.total(|state| state.zeta_density()) + self.zeta_outflow) / self.initial_mass;
        self.zeta_history.push([self.time(), zeta]);
    }
}
