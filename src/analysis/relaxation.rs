//! The energy-relaxation system itself, in 1D and at a finite relaxation time ε.
//!
//! The thermal energy is split in two: e_r, which pushes as a polytropic gas of exponent γ, and e_s,
//! which is only carried. They exchange energy at the rate 1/ε until p_r is the mixture's pressure.

use std::sync::Arc;

use super::{Curve, Quantity, along_line, number, relative_l1};
use crate::flux::{FaceState, Polytropic, SplitFlux, wall_flux};
use crate::gas::{ConservedState, GasModel};
use crate::mesh::{BoundaryId, CellId};
use crate::solver::{Condition, Problem, Solution};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RelaxationError {
    #[error("the relaxation system is solved on line meshes only; choose a 1D case")]
    NotALine,
    #[error("the relaxation system is that of the frozen gas; choose the frozen model")]
    NotFrozen,
    #[error("the perfect-gas fluxes do not use the relaxation system; choose god, hll or rel")]
    NotRelaxed,
    #[error("the relaxation system has no drain boundary; choose a case without one")]
    Drain,
    #[error("the relaxation γ must be above the mixture's γ(Y), {}, for e_s to be positive; raise it", number(*.0, 4))]
    GammaTooSmall(f64),
    #[error("ε must be 0 or more")]
    NegativeEpsilon,
    #[error("in cell {}, a density or an energy stops being positive; lower the CFL number", .0.0)]
    Inadmissible(CellId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RelaxationPart {
    /// e_r.
    Polytropic,
    /// e_s.
    Stored,
    /// e_s − F(Y, e_r), which is 0 at equilibrium.
    Imbalance,
    Zeta,
    /// p_r.
    Pressure,
}

impl RelaxationPart {
    pub fn caption(self) -> &'static str {
        match self {
            Self::Polytropic => "Polytropic energy eᵣ (J/kg)",
            Self::Stored => "Stored energy eₛ (J/kg)",
            Self::Imbalance => "Imbalance eₛ − F (J/kg)",
            Self::Zeta => "Relaxation entropy ζ (J/(kg K))",
            Self::Pressure => "Polytropic pressure pᵣ (Pa)",
        }
    }
}

/// One state of the system: the mixture's variables, and the part of its thermal energy that is ρ e_s.
#[derive(Clone, Copy)]
struct Split<'a> {
    parcel: ConservedState<'a>,
    stored: f64,
    gamma: f64,
}

impl<'a> Split<'a> {
    fn at_equilibrium(parcel: ConservedState<'a>, gamma: f64) -> Self {
        Self { parcel, stored: (gamma - parcel.gamma()) / (gamma - 1.0) * parcel.thermal_energy(), gamma }
    }

    /// ρ e_r.
    fn polytropic(self) -> f64 {
        self.parcel.thermal_energy() - self.stored
    }

    fn side(self, direction: f64) -> FaceState {
        let [u, v] = self.parcel.velocity();
        FaceState::new(
            self.parcel.density(),
            direction * u,
            direction * v,
            (self.gamma - 1.0) * self.polytropic(),
            self.gamma,
        )
    }

    /// e_s − F is this many times e_s's distance from its equilibrium value at the same thermal energy.
    fn stiffness(self) -> f64 {
        (self.gamma - 1.0) / (self.parcel.gamma() - 1.0)
    }

    fn read(self, part: RelaxationPart) -> f64 {
        let (density, settled) = (self.parcel.density(), Self::at_equilibrium(self.parcel, self.gamma));
        match part {
            RelaxationPart::Polytropic => self.polytropic() / density,
            RelaxationPart::Stored => self.stored / density,
            RelaxationPart::Imbalance => self.stiffness() * (self.stored - settled.stored) / density,
            RelaxationPart::Pressure => (self.gamma - 1.0) * self.polytropic(),
            RelaxationPart::Zeta => {
                let heat_capacity = self.parcel.thermal_energy() / (density * self.parcel.temperature());
                let weight = self.stiffness().recip();
                let surplus = weight * (settled.polytropic() / self.polytropic()).ln()
                    + (1.0 - weight) * (settled.stored / self.stored).ln();
                heat_capacity * surplus - self.parcel.entropy()
            }
        }
    }

    /// ρ ζ.
    fn zeta_density(self) -> f64 {
        self.parcel.density() * self.read(RelaxationPart::Zeta)
    }
}

/// Each step is the flux's first-order transport, then the exact solution of the relaxation.
#[derive(Clone, Debug)]
pub struct RelaxationSystem {
    mixture: Solution,
    /// ρ e_s in each cell.
    stored: Vec<f64>,
    epsilon: f64,
    /// The conserved variables of an inflow at the left and at the right.
    inflows: [Option<Vec<f64>>; 2],
    initial_mass: f64,
    /// The ρ ζ that has left through the ends.
    zeta_escaped: f64,
    zeta_history: Curve,
}

impl RelaxationSystem {
    /// Starts at equilibrium. `epsilon` is in seconds; at 0 this is the solver's own scheme.
    pub fn new(problem: Arc<Problem>, epsilon: f64) -> Result<Self, RelaxationError> {
        let (gas, gamma) = (&problem.gas, problem.settings.gamma);
        let largest_gamma = problem.states().map(|state| gas.gamma(&state.mass_fractions)).fold(1.0, f64::max);
        let refusals = [
            (!problem.mesh.is_line(), RelaxationError::NotALine),
            (problem.conditions.iter().any(|end| matches!(end, Condition::Drain(_))), RelaxationError::Drain),
            (problem.model != GasModel::Frozen, RelaxationError::NotFrozen),
            (problem.settings.flux.is_perfect_gas(), RelaxationError::NotRelaxed),
            (gamma <= largest_gamma * (1.0 + 1e-9), RelaxationError::GammaTooSmall(largest_gamma)),
            (epsilon < 0.0 || epsilon.is_nan(), RelaxationError::NegativeEpsilon),
        ];
        if let Some((_, refusal)) = refusals.into_iter().find(|(applies, _)| *applies) {
            return Err(refusal);
        }
        let inflows = [0, 1].map(|end| match problem.condition(BoundaryId(end)) {
            Condition::Inflow(state) => Some(gas.conserved(state)),
            _ => None,
        });
        let mixture = Solution::initial(problem);
        let stored = mixture.cells().map(|parcel| Split::at_equilibrium(parcel, gamma).stored).collect();
        let mut system =
            Self { mixture, stored, epsilon, inflows, initial_mass: 0.0, zeta_escaped: 0.0, zeta_history: Vec::new() };
        system.initial_mass = system.total(|split| split.parcel.density());
        system.record_zeta();
        Ok(system)
    }

    /// Moves this share of e_s into e_r, or for a negative share, of e_r into e_s. Call it before the first step.
    pub fn start_off_equilibrium(&mut self, share: f64) {
        let share = share.clamp(-0.99, 0.99);
        let moved = |split: Split| split.stored - share * if share > 0.0 { split.stored } else { split.polytropic() };
        self.stored = self.splits().map(moved).collect();
        self.zeta_history.clear();
        self.record_zeta();
    }

    pub fn time(&self) -> f64 {
        self.mixture.time
    }

    /// The mixture that has the same totals.
    pub fn solution(&self) -> Solution {
        self.mixture.clone()
    }

    pub fn profile(&self, part: RelaxationPart) -> Curve {
        along_line(self.mixture.mesh(), self.splits().map(|split| split.read(part)))
    }

    /// Against time: ∫ρζ, with what has left through the ends, over the mass at the start. It never rises.
    pub fn zeta_history(&self) -> &Curve {
        &self.zeta_history
    }

    /// The relative L1 distance in density from a solution on the same mesh.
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

    /// One step, shortened so as not to pass `time`. If it fails, the field stays as it was.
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
            for ((transfer, sides), sign) in faces[cell.index()..].iter().zip([1.0, -1.0]) {
                let gain = transfer.through(sign * step / mesh.volume(cell));
                let read = |variable: usize, _| sides.map(|side| side.parcel.conserved[variable]);
                gain.lift(layout, [1.0, 0.0], read, |variable, amount| values[variable] += amount);
                *stored += gain.convected(sides.map(|side| side.stored));
            }
            let moved =
                Split { parcel: self.mixture.gas().conserved_state(values), stored: *stored, gamma: settings.gamma };
            let settled = Split::at_equilibrium(moved.parcel, settings.gamma).stored;
            *stored = settled + (moved.stored - settled) * (-moved.stiffness() * step / self.epsilon).exp();
            if moved.parcel.inadmissibility().is_some() || *stored <= 0.0 || *stored >= moved.parcel.thermal_energy() {
                return Err(RelaxationError::Inadmissible(cell));
            }
        }
        let [entering, leaving] = [&faces[0], &faces[mesh.cell_count()]]
            .map(|(transfer, sides)| transfer.convected(sides.map(Split::zeta_density)));

        self.zeta_escaped += step * (leaving - entering);
        (self.mixture.conserved, self.stored) = (conserved, stored);
        self.mixture.time = if step < full { time } else { self.time() + step };
        self.mixture.steps += 1;
        // ζ costs more than a step does, so a long run records it ever more thinly.
        if self.time() >= time || self.mixture.steps.is_multiple_of((self.mixture.steps / 32 + 1).next_power_of_two()) {
            self.record_zeta();
        }
        Ok(())
    }

    fn split(&self, cell: usize) -> Split<'_> {
        let gamma = self.mixture.problem.settings.gamma;
        Split { parcel: self.mixture.cell(CellId::new(cell)), stored: self.stored[cell], gamma }
    }

    fn splits(&self) -> impl Iterator<Item = Split<'_>> {
        (0..self.stored.len()).map(|cell| self.split(cell))
    }

    /// What crosses a face along +x, and the states on its left and right.
    fn face(&self, face: usize) -> (SplitFlux, [Split<'_>; 2]) {
        let (problem, last) = (&self.mixture.problem, self.stored.len() - 1);
        let (flux, gamma) = (problem.settings.flux, problem.settings.gamma);
        let mut sides = [face.saturating_sub(1), face.min(last)].map(|cell| self.split(cell));
        if let Some(end) = [0, last + 1].iter().position(|outermost| *outermost == face) {
            match (problem.condition(BoundaryId::new(end)), &self.inflows[end]) {
                (Condition::Wall | Condition::Symmetry, _) => {
                    return (wall_flux(&Polytropic::new(gamma), &sides[end].side([-1.0, 1.0][end])), sides);
                }
                (Condition::Periodic, _) => sides = [self.split(last), self.split(0)],
                (_, Some(inflow)) => sides[end] = Split::at_equilibrium(problem.gas.conserved_state(inflow), gamma),
                _ => {}
            }
        }
        (flux.split_flux(gamma, &sides[0].side(1.0), &sides[1].side(1.0)), sides)
    }

    fn total(&self, density: impl Fn(Split) -> f64) -> f64 {
        let mesh = self.mixture.mesh();
        mesh.cell_ids().zip(self.splits()).map(|(cell, split)| mesh.volume(cell) * density(split)).sum()
    }

    fn record_zeta(&mut self) {
        let zeta = (self.total(|split| split.zeta_density()) + self.zeta_escaped) / self.initial_mass;
        self.zeta_history.push([self.time(), zeta]);
    }
}
