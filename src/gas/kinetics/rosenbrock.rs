//! Integration of dy/dt = S(y) by the Rosenbrock method ROS2 (Verwer, Spee, Blom and Hundsdorfer, SIAM
//! Journal on Scientific Computing 20, 1999):
//!
//! (I − γhJ) k₁ = S(y), (I − γhJ) k₂ = S(y + h k₁) − 2 k₁, y' = y + h k₁ + h (k₁ + k₂)/2.
//!
//! With γ = 1 + 1/√2 it is L-stable, and of second order for any approximation J to the Jacobian. The last
//! term estimates the error, which sets the next h.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use super::cell::{KineticCells, TRACE_LEVEL};
use super::implicit_system::fastest_rate;
use super::mechanism::Kinetics;
use super::rates;
use super::reaction::Reaction;
use super::scratch;
use crate::gas::Workspace;
use crate::simd::{Isa, Kernel, PACK, Planes, PlanesMut, ReadPlanes, Real};

const GAMMA: f64 = 1.0 + FRAC_1_SQRT_2;

struct StepControls {
    /// The relative error allowed in a substep.
    tolerance: f64,
    /// A first stage that changes no unknown by this fraction needs no second.
    negligible_change: f64,
    /// Below this h |J_ii| the Jacobian is left out, which leaves Heun's method, well within its stability limit of 2.
    stiff_from: f64,
    /// The next h is h × safety/√(error/tolerance), the usual rule for a first-order estimate.
    safety: f64,
    /// The least and the greatest factor by which h may change.
    growth: [f64; 2],
    /// The way from a shock to equilibrium takes a few hundred.
    max_substeps: usize,
}

const CONTROLS: StepControls = StepControls {
    tolerance: 1e-3,
    negligible_change: 0.1 * 1e-3,
    stiff_from: 0.2,
    safety: 0.85,
    growth: [0.02, 10.0],
    max_substeps: 20_000,
};

impl<R: Real> KineticCells<'_, R> {
    /// Takes one step into `trial`, and returns its error over the tolerance. No cell's result depends
    /// on the others in its vector.
    #[inline(always)]
    fn try_step(&mut self, kinetics: &Kinetics, reactions: &[Reaction], energy: R, step: R) -> R {
        let size = kinetics.unknowns;
        let thermal = rates::evaluate::<R, true>(kinetics, reactions, self.state, energy, self.rate, &mut self.scratch);
        let is_stiff = (fastest_rate(kinetics, thermal, &self.scratch) * step).above(CONTROLS.stiff_from);
        let stiff = R::any(is_stiff);
        // A negative determinant means a chain reaction that grows within the step, which an implicit
        // method would damp with no sign of it in the error estimate.
        let mut determinant_sign = R::one();
        if stiff {
            determinant_sign = self.system.factorise(kinetics, thermal, &self.scratch, (step * GAMMA).only(is_stiff));
            self.system.solve(kinetics, self.scratch.jacobian, self.rate);
        }
        self.trial.copy_from_slice(self.state);
        let trace_levels = [self.density(kinetics) * TRACE_LEVEL, thermal.energy * TRACE_LEVEL];
        let mut negligible = determinant_sign.above(0.0);
        for (unknown, (value, rate)) in self.trial.iter_mut().zip(self.rate.iter()).enumerate() {
            let scale = *value + trace_levels[usize::from(unknown >= kinetics.reacting)];
            negligible = R::and(negligible, (*rate * step).abs().less(scale * CONTROLS.negligible_change));
            *value = rate.mul_add(step, *value);
        }
        if R::all(negligible) {
            for value in self.trial.iter_mut() {
                *value = value.at_least(0.0);
            }
            return R::splat(CONTROLS.negligible_change / CONTROLS.tolerance);
        }
        rates::evaluate::<R, false>(kinetics, reactions, self.trial, energy, self.second_rate, &mut self.scratch);
        for (second, first) in self.second_rate.iter_mut().zip(self.rate.iter()) {
            *second = first.scale_add(-2.0, *second);
        }
        if stiff {
            self.system.solve(kinetics, self.scratch.jacobian, self.second_rate);
        }

        let mut squares = R::zero();
        for unknown in 0..size {
            let correction = (self.rate[unknown] + self.second_rate[unknown]) * step * 0.5;
            let value = R::select(negligible, self.trial[unknown], self.trial[unknown] + correction);
            self.trial[unknown] = value.at_least(0.0);
            let scale = self.state[unknown] + trace_levels[usize::from(unknown >= kinetics.reacting)];
            let error = (correction.abs() + (self.trial[unknown] - value)) / scale;
            squares = error.mul_add(error, squares);
        }
        let admissible = scratch::thermal(kinetics, self.trial, energy).temperature.min(determinant_sign).above(0.0);
        let error = R::select(
            R::and(admissible, squares.below(1e200)),
            squares.sqrt() * (1.0 / CONTROLS.tolerance),
            R::splat(1e100),
        );
        R::select(negligible, R::splat(CONTROLS.negligible_change / CONTROLS.tolerance), error)
    }
}

struct Integrate<'a> {
    kinetics: &'a Kinetics,
    conserved: PlanesMut<'a>,
    ranges: &'a mut dyn Iterator<Item = Range<usize>>,
    duration: f64,
    workspace: &'a mut Workspace,
}

/// Cells whose first step was rejected, each with the step to try next. They are few, mostly in
/// shocks, so they wait until they fill a vector of their own.
struct RejectedCells {
    cells: [(usize, f64); 2 * PACK],
    count: usize,
}

/// The last of the rejected cells, gathered into the lanes of a vector.
#[derive(Clone, Copy)]
struct GatheredCells<'a>(Planes<'a>, &'a [(usize, f64)]);

impl ReadPlanes for GatheredCells<'_> {
    #[inline(always)]
    fn get<R: Real>(&self, plane: usize, _: usize) -> R {
        R::from_lanes(|lane| self.0.get(plane, self.1[lane.min(self.1.len() - 1)].0))
    }
}

impl Kernel for Integrate<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let Self { kinetics, mut conserved, ranges, duration, workspace } = self;
        let mut cell = KineticCells::<R>::new(kinetics, workspace);
        let mut rejected = RejectedCells { cells: [(0, 0.0); 2 * PACK], count: 0 };
        let mut starts = ranges.flat_map(|range| range.clone().step_by(R::LANES).map(move |at| (at, range.end)));
        loop {
            let fresh = if rejected.count < R::LANES { starts.next() } else { None };
            let gathered = &rejected.cells[rejected.count.saturating_sub(R::LANES)..rejected.count];
            let (active, energy, mut step) = match fresh {
                Some((at, end)) => {
                    (R::active_lanes(at, end), cell.load(kinetics, conserved.view(), at), R::splat(duration))
                }
                None if gathered.is_empty() => return true,
                None => (
                    R::active_lanes(0, gathered.len()),
                    cell.load(kinetics, GatheredCells(conserved.view(), gathered), 0),
                    R::from_lanes(|lane| gathered.get(lane).map_or(0.0, |(_, step)| *step)),
                ),
            };
            rejected.count -= if fresh.is_some() { 0 } else { gathered.len() };
            let Some(reactions) = cell.active_reactions(kinetics, energy, active) else { continue };
            kinetics.elements.totals(cell.state, cell.totals);
            let mut remaining = R::splat(duration).only(active);
            for _ in 0..if fresh.is_some() { 1 } else { CONTROLS.max_substeps } {
                step = step.min(remaining);
                let error = cell.try_step(kinetics, reactions, energy, step);
                let accepted = R::and(error.below(1.0), remaining.above(0.0));
                for (value, trial) in cell.state.iter_mut().zip(cell.trial.iter()) {
                    *value = R::select(accepted, *trial, *value);
                }
                remaining = remaining - step.only(accepted);
                if !R::any(remaining.above(0.0)) {
                    break;
                }
                step = step
                    * (R::splat(CONTROLS.safety) / error.sqrt())
                        .at_least(CONTROLS.growth[0])
                        .at_most(CONTROLS.growth[1]);
            }
            kinetics.elements.restore(cell.state, cell.totals);
            let unknowns = cell.state.iter().zip(&kinetics.variables).take(kinetics.unknowns);
            let unfinished = R::any(remaining.above(0.0));
            if let Some((at, _)) = fresh {
                for (value, &variable) in unknowns {
                    conserved.set(variable, at, *value);
                }
                for lane in (0..R::LANES).filter(|&lane| unfinished && remaining.lanes()[lane] > 0.0) {
                    rejected.cells[rejected.count] = (at + lane, step.lanes()[lane]);
                    rejected.count += 1;
                }
                continue;
            }
            // A cell that did not reach the end is marked with NaN, so that the run stops instead of going on wrongly.
            let mark = R::splat(f64::NAN).only(remaining.above(0.0));
            for (value, &variable) in unknowns {
                for (value, (at, _)) in (*value + mark).lanes().iter().zip(gathered) {
                    conserved.set(variable, *at, *value);
                }
            }
            if unfinished {
                return false;
            }
        }
    }
}

impl Kinetics {
    /// Advances one closed, rigid cell.
    pub fn advance(&self, conserved: &mut [f64], duration: f64) {
        self.advance_cells(
            Isa::Portable,
            PlanesMut::new(conserved, 1),
            std::iter::once(0..1),
            duration,
            &mut self.workspace(),
        );
    }

    /// Advances `ranges` of closed, rigid cells by adaptive substeps. Species and vibrational
    /// energies stay non-negative, and the elements and the charge are conserved to round-off. Returns whether
    /// every cell reached the end.
    pub fn advance_cells(
        &self,
        isa: Isa,
        conserved: PlanesMut,
        mut ranges: impl Iterator<Item = Range<usize>>,
        duration: f64,
        workspace: &mut Workspace,
    ) -> bool {
        isa.run(Integrate {
            kinetics: self,
            conserved: PlanesMut::new(conserved.data, conserved.stride),
            ranges: &mut ranges,
            duration,
            workspace,
        })
    }
}
