//! Integrating the stiff source terms in time.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use super::cell::{Cell, TRACE, Workspace};
use super::dense::{factorise, solve};
use super::{Kinetics, Reaction, rates};
use crate::simd::{Isa, Kernel, PACK, Real, Run, RunMut, Source};

/// The error allowed in a substep, as a share of each unknown.
const TOLERANCE: f64 = 1e-3;
/// A first stage that changes no unknown by this share needs no second.
const SLIGHT: f64 = 0.1 * TOLERANCE;
/// Far more than the few hundred that the way from a shock to equilibrium takes.
const MAX_SUBSTEPS: usize = 20_000;
/// The constant of ROS2 (Verwer, Spee, Blom and Hundsdorfer, 1999): L-stable, and of second order
/// with any approximation to the Jacobian.
const ROS2: f64 = 1.0 + FRAC_1_SQRT_2;

impl<R: Real> Cell<'_, R> {
    /// One step of ROS2 into `trial`. Returns its error over the tolerance. No cell's result depends
    /// on the others in its vector.
    #[inline(always)]
    fn try_step(&mut self, kinetics: &Kinetics, reactions: &[Reaction], energy: R, step: R) -> R {
        let size = kinetics.unknowns;
        let heat = rates::evaluate::<R, true>(kinetics, reactions, self.state, energy, self.rate, &mut self.scratch);
        // Where nothing is stiff the Jacobian may be left out, which leaves Heun's method.
        let mut fastest = R::zero();
        for unknown in 0..size {
            fastest = fastest.max(self.scratch.jacobian[unknown * (size + 1)].abs());
        }
        let is_stiff = (fastest * step).above(0.2);
        let stiff = R::any(is_stiff);
        // A negative determinant means a chain reaction that grows within the step, which an implicit
        // method would damp, and call that accurate.
        let mut determinant_sign = R::one();
        if stiff {
            factorise(self.scratch.jacobian, size, (step * ROS2).only(is_stiff));
            solve(self.scratch.jacobian, self.rate);
            for pivot in self.scratch.jacobian.iter().step_by(size + 1) {
                determinant_sign = R::select(pivot.below(0.0), -determinant_sign, determinant_sign);
            }
        }
        self.trial.copy_from_slice(self.state);
        let traces = [self.density(kinetics) * TRACE, heat.energy * TRACE];
        let mut slight = determinant_sign.above(0.0);
        for (unknown, (value, rate)) in self.trial.iter_mut().zip(self.rate.iter()).enumerate() {
            let scale = *value + traces[usize::from(unknown >= kinetics.reacting)];
            slight = R::and(slight, (*rate * step).abs().less(scale * SLIGHT));
            *value = rate.mul_add(step, *value);
        }
        if R::all(slight) {
            for value in self.trial.iter_mut() {
                *value = value.at_least(0.0);
            }
            return R::splat(SLIGHT / TOLERANCE);
        }
        rates::evaluate::<R, false>(kinetics, reactions, self.trial, energy, self.second_rate, &mut self.scratch);
        for (second, first) in self.second_rate.iter_mut().zip(self.rate.iter()) {
            *second = first.scale_add(-2.0, *second);
        }
        if stiff {
            solve(self.scratch.jacobian, self.second_rate);
        }

        let mut squares = R::zero();
        for unknown in 0..size {
            let correction = (self.rate[unknown] + self.second_rate[unknown]) * step * 0.5;
            let value = R::select(slight, self.trial[unknown], self.trial[unknown] + correction);
            self.trial[unknown] = value.at_least(0.0);
            let scale = self.state[unknown] + traces[usize::from(unknown >= kinetics.reacting)];
            let error = (correction.abs() + (self.trial[unknown] - value)) / scale;
            squares = error.mul_add(error, squares);
        }
        let admissible = rates::heat(kinetics, self.trial, energy).temperature.min(determinant_sign).above(0.0);
        let error =
            R::select(R::and(admissible, squares.below(1e200)), squares.sqrt() * (1.0 / TOLERANCE), R::splat(1e100));
        R::select(slight, R::splat(SLIGHT / TOLERANCE), error)
    }
}

struct Evolve<'a> {
    kinetics: &'a Kinetics,
    conserved: RunMut<'a>,
    runs: &'a mut dyn Iterator<Item = Range<usize>>,
    duration: f64,
    workspace: &'a mut Workspace,
}

/// Cells whose first step was refused, each with the step to try next. They are few, mostly in
/// shocks, so they wait until they fill a vector of their own.
struct Waiting {
    cells: [(usize, f64); 2 * PACK],
    count: usize,
}

/// The last cells that wait, in the lanes of a vector.
#[derive(Clone, Copy)]
struct Picked<'a>(Run<'a>, &'a [(usize, f64)]);

impl Source for Picked<'_> {
    #[inline(always)]
    fn get<R: Real>(&self, plane: usize, _: usize) -> R {
        R::from_lanes(|lane| self.0.get(plane, self.1[lane.min(self.1.len() - 1)].0))
    }
}

impl Kernel for Evolve<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<R: Real>(self) -> bool {
        let Self { kinetics, mut conserved, runs, duration, workspace } = self;
        let mut cell = workspace.cell::<R>(kinetics);
        let mut waiting = Waiting { cells: [(0, 0.0); 2 * PACK], count: 0 };
        let mut starts = runs.flat_map(|run| run.clone().step_by(R::LANES).map(move |at| (at, run.end)));
        loop {
            let fresh = if waiting.count < R::LANES { starts.next() } else { None };
            let picked = &waiting.cells[waiting.count.saturating_sub(R::LANES)..waiting.count];
            let (live, energy, mut step) = match fresh {
                Some((at, end)) => (R::live(at, end), cell.load(kinetics, conserved.view(), at), R::splat(duration)),
                None if picked.is_empty() => return true,
                None => (
                    R::live(0, picked.len()),
                    cell.load(kinetics, Picked(conserved.view(), picked), 0),
                    R::from_lanes(|lane| picked.get(lane).map_or(0.0, |(_, step)| *step)),
                ),
            };
            waiting.count -= if fresh.is_some() { 0 } else { picked.len() };
            let Some(reactions) = cell.activity(kinetics, energy, live) else { continue };
            let elements = kinetics.air.totals(cell.state);
            let mut remaining = R::splat(duration).only(live);
            for _ in 0..if fresh.is_some() { 1 } else { MAX_SUBSTEPS } {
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
                step = step * (R::splat(0.85) / error.sqrt()).at_least(0.02).at_most(10.0);
            }
            kinetics.air.restore(cell.state, elements);
            let unknowns = cell.state.iter().zip(&kinetics.variables).take(kinetics.unknowns);
            let unfinished = R::any(remaining.above(0.0));
            if let Some((at, _)) = fresh {
                for (value, &variable) in unknowns {
                    conserved.set(variable, at, *value);
                }
                for lane in (0..R::LANES).filter(|&lane| unfinished && remaining.lanes()[lane] > 0.0) {
                    waiting.cells[waiting.count] = (at + lane, step.lanes()[lane]);
                    waiting.count += 1;
                }
                continue;
            }
            // A cell that never arrived is marked, so that the run stops instead of going on wrongly.
            let mark = R::splat(f64::NAN).only(remaining.above(0.0));
            for (value, &variable) in unknowns {
                for (value, (at, _)) in (*value + mark).lanes().iter().zip(picked) {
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
    /// Advances `runs` of closed, rigid cells by substeps of their own choosing. Species and vibrational
    /// energies stay non-negative, and the elements are conserved to round-off. Says whether
    /// every cell arrived.
    pub fn advance_cells(
        &self,
        isa: Isa,
        conserved: RunMut,
        mut runs: impl Iterator<Item = Range<usize>>,
        duration: f64,
        workspace: &mut Workspace,
    ) -> bool {
        isa.run(Evolve {
            kinetics: self,
            conserved: RunMut::new(conserved.data, conserved.stride),
            runs: &mut runs,
            duration,
            workspace,
        })
    }
}
