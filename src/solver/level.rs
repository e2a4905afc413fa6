//! A field on one mesh, and one step of the scheme.

use std::mem::swap;
use std::sync::Arc;

use super::field::Field;
use super::kernel::{Advance, TimeStep};
use super::scheme::Scheme;
use super::sweep::{Input, Sweep, Tally};
use crate::gas::{Inadmissibility, Workspace};
use crate::simd::RunMut;

/// Mass fractions may pass their bounds by this much before second order falls back.
const BOUND_SLACK: f64 = 1e-12;
/// The Courant number up to which a first-order step is sure to be admissible.
const SAFE_COURANT: f64 = 0.5;
const MAX_HALVINGS: usize = 8;
/// About a core's share of the last cache. Fetching smaller fields ahead costs more than it saves.
const CACHED_BYTES: usize = 10 << 20;

#[derive(Clone, Copy, Debug)]
pub enum Pace {
    /// One step for all cells: at this Courant number, but no longer than `at_most`.
    Global {
        courant: f64,
        at_most: f64,
    },
    Fixed(f64),
    Local(f64),
}

impl Pace {
    fn time_step(self, tallies: &[Tally]) -> TimeStep {
        match self {
            Self::Global { courant, at_most } => TimeStep::Global((courant / fastest(tallies)).min(at_most)),
            Self::Fixed(duration) => TimeStep::Global(duration),
            Self::Local(courant) => TimeStep::Local(courant),
        }
    }
}

fn fastest(tallies: &[Tally]) -> f64 {
    tallies.iter().map(|tally| tally.fastest).fold(0.0, f64::max)
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// 0 with local steps.
    pub duration: f64,
    /// Of the field before the step; 0 without weights.
    pub residual: f64,
    pub fallback_cells: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub cell: usize,
    pub defect: Inadmissibility,
    /// The largest of the step that failed.
    pub courant: f64,
}

/// What a stage needs beside its input and output fields.
struct Stepping {
    scheme: Arc<Scheme>,
    sweep: Sweep,
    /// At second order.
    trust: Option<Field>,
    distrusted: u64,
    tallies: Vec<Tally>,
    /// As [`Input::uncached`].
    uncached: bool,
    crew: Vec<Workspace>,
    /// The mass fractions that second order must stay between; none where reactions change them.
    bounds: Vec<[f64; 2]>,
}

pub struct Level {
    state: Field,
    next: Field,
    /// At second order: the first stage's result, and with sources the state at the step's start.
    spare: Vec<Field>,
    stepping: Stepping,
    /// For each variable, what the last step let out through the boundaries.
    escaped: Vec<f64>,
}

impl Level {
    /// `filler` is any admissible state; `crew` is the number of threads to use.
    pub fn new(scheme: Arc<Scheme>, sweep: Sweep, second_order: bool, filler: &[f64], crew: usize) -> Self {
        let (blocks, variables) = (sweep.blocks(), scheme.layout.variables());
        let state = Field::uniform(blocks, &[filler, &[0.0]].concat());
        let spares = if second_order { 1 + usize::from(scheme.kinetics.is_some()) } else { 0 };
        let block_bytes = size_of_val(state.block_values(0));
        let workspace = scheme.kinetics.as_ref().map(|kinetics| kinetics.workspace()).unwrap_or_default();
        Self {
            next: state.clone(),
            spare: (0..spares).map(|_| state.clone()).collect(),
            state,
            stepping: Stepping {
                trust: second_order.then(|| Field::uniform(blocks, &[1.0])),
                distrusted: 0,
                tallies: vec![Tally::new(variables); blocks.count()],
                uncached: (2 + spares) * blocks.count() * block_bytes > CACHED_BYTES,
                crew: vec![workspace; crew.min(blocks.count())],
                bounds: Vec::new(),
                scheme,
                sweep,
            },
            escaped: vec![0.0; variables],
        }
    }

    pub fn cells(&self) -> usize {
        self.state.blocks.cells
    }

    pub fn cost(&self) -> usize {
        self.scheme().cost(self.stepping.trust.is_some())
    }

    pub fn scheme(&self) -> &Arc<Scheme> {
        &self.stepping.scheme
    }

    pub fn field(&self) -> &Field {
        &self.state
    }

    pub fn field_mut(&mut self) -> &mut Field {
        &mut self.state
    }

    /// Cell after cell.
    pub fn conserved(&self) -> Vec<f64> {
        self.state.to_cells(self.escaped.len())
    }

    pub fn set_conserved(&mut self, conserved: &[f64]) {
        self.state.set_cells(self.escaped.len(), conserved);
    }

    pub fn net_outflow(&self) -> &[f64] {
        &self.escaped
    }

    /// The lowest and highest fraction of each species that second order may produce.
    pub fn set_bounds(&mut self, bounds: &[[f64; 2]]) {
        let reacts = self.scheme().kinetics.as_ref().is_some_and(|kinetics| kinetics.changes_composition());
        if self.stepping.trust.is_some() && !reacts {
            self.stepping.bounds = bounds.iter().map(|[low, high]| [low - BOUND_SLACK, high + BOUND_SLACK]).collect();
        }
    }

    /// Transport's dU/dt for the present field, as [`Sweep::run`] gives it, and the blocks' tallies.
    pub fn survey(&mut self) -> (&Field, &[Tally]) {
        self.stepping.trust_all();
        self.stepping.sweep(&self.state, &mut self.next);
        (&self.next, &self.stepping.tallies)
    }

    /// `weights` scale the variables in the norm of the residual. After a fault the field is as it was.
    pub fn step(&mut self, pace: Pace, weights: &[f64]) -> Result<Step, Fault> {
        self.escaped.fill(0.0);
        if self.spare.is_empty() {
            let step = self.stepping.stage(&self.state, &mut self.next, None, pace, weights)?;
            self.stepping.count_escaped(&mut self.escaped, step.duration);
            self.stepping.relax(&mut self.next, step.duration)?;
            swap(&mut self.state, &mut self.next);
            return Ok(step);
        }
        // The waves of the second stage can outrun the step that the first one chose.
        let mut pace = pace;
        let mut halvings = 0..MAX_HALVINGS;
        loop {
            let fault = match self.second_order_step(pace, weights) {
                Err(fault) => fault,
                done => return done,
            };
            pace = match pace {
                Pace::Global { courant, at_most } if courant <= SAFE_COURANT => {
                    Pace::Global { courant: 0.5 * courant, at_most }
                }
                Pace::Local(courant) if courant <= SAFE_COURANT => Pace::Local(0.5 * courant),
                _ => return Err(fault),
            };
            halvings.next().ok_or(fault)?;
            self.escaped.fill(0.0);
        }
    }

    /// Heun's method, which is two Euler steps and an average; the sources act for half of the
    /// step before it and half after, as Strang's splitting has it.
    fn second_order_step(&mut self, mut pace: Pace, weights: &[f64]) -> Result<Step, Fault> {
        let Self { state, next, spare, stepping, escaped } = self;
        let (middle, relaxed) = spare.split_at_mut(1);
        let mut start = &*state;
        stepping.trust_all();
        if let (Some(relaxed), Pace::Global { .. } | Pace::Fixed(_)) = (relaxed.first_mut(), pace) {
            stepping.sweep(state, next);
            let duration = pace.time_step(&stepping.tallies).duration();
            relaxed.copy_from(state);
            stepping.relax(relaxed, 0.5 * duration)?;
            (start, pace) = (relaxed, Pace::Fixed(duration));
        }
        let first = stepping.stage(start, &mut middle[0], None, pace, weights)?;
        stepping.count_escaped(escaped, 0.5 * first.duration);
        if let Pace::Global { .. } = pace {
            pace = Pace::Fixed(first.duration);
        }
        stepping.stage(&middle[0], next, Some(start), pace, &[])?;
        stepping.count_escaped(escaped, 0.5 * first.duration);
        stepping.relax(next, 0.5 * first.duration)?;
        swap(state, next);
        Ok(Step { fallback_cells: stepping.distrusted, ..first })
    }
}

impl Stepping {
    fn sweep(&mut self, state: &Field, out: &mut Field) {
        self.sweep.run(
            Input {
                scheme: &self.scheme,
                state,
                trust: self.trust.as_ref(),
                then: None,
                start: None,
                uncached: self.uncached,
            },
            out,
            &mut self.tallies,
        );
    }

    fn count_escaped(&self, escaped: &mut [f64], duration: f64) {
        for tally in &self.tallies {
            escaped.iter_mut().zip(&tally.outflow).for_each(|(sum, [net, _])| *sum += duration * net);
        }
    }

    fn trust_all(&mut self) {
        if let Some(trust) = self.trust.as_mut().filter(|_| self.distrusted > 0) {
            trust.fill(1.0);
            self.distrusted = 0;
        }
    }

    /// One Euler step from `state` into `out`, averaged with `start` if there is one. Second order
    /// takes it again until every cell is admissible or has fallen back to first order.
    fn stage(
        &mut self,
        state: &Field,
        out: &mut Field,
        start: Option<&Field>,
        pace: Pace,
        weights: &[f64],
    ) -> Result<Step, Fault> {
        loop {
            let time_step = self.euler(state, out, start, pace, weights);
            let courant = match time_step {
                TimeStep::Global(duration) => duration * fastest(&self.tallies),
                TimeStep::Local(courant) => courant,
            };
            if !self.fall_back(out, courant)? {
                let residual = self.tallies.iter().map(|tally| tally.outcome.residual_squared).sum::<f64>().sqrt();
                return Ok(Step { duration: time_step.duration(), residual, fallback_cells: 0 });
            }
        }
    }

    /// The sweep and the update: in one pass, unless the step waits on the sweep or on the sources.
    fn euler(
        &mut self,
        state: &Field,
        out: &mut Field,
        start: Option<&Field>,
        pace: Pace,
        weights: &[f64],
    ) -> TimeStep {
        let (scheme, bounds) = (&*self.scheme, &self.bounds[..]);
        let advance = |block: usize, change: RunMut, time_step: TimeStep, fetch_next: bool| {
            let (count, state) = (state.blocks.cells_in(block), state.block(block));
            let (start, change) = (start.map(|start| start.block(block)), RunMut::new(change.data, change.stride));
            scheme.isa.run(Advance { scheme, state, change, time_step, start, weights, bounds, count, fetch_next })
        };
        let input = Input { scheme, state, trust: self.trust.as_ref(), then: None, start, uncached: self.uncached };
        if let (Pace::Fixed(_), _) | (Pace::Local(_), None) = (pace, &scheme.kinetics) {
            let time_step = pace.time_step(&[]);
            let then = |block: usize, change: RunMut| advance(block, change, time_step, false);
            self.sweep.run(Input { then: Some(&then), ..input }, out, &mut self.tallies);
            return time_step;
        }
        self.sweep.run(input, out, &mut self.tallies);
        let time_step = pace.time_step(&self.tallies);
        out.share_out(&mut self.tallies, &mut self.crew, |block, change, tally, workspace| {
            if let (Some(kinetics), TimeStep::Local(courant)) = (&scheme.kinetics, time_step) {
                let (count, change) = (state.blocks.cells_in(block), RunMut::new(change.data, change.stride));
                kinetics.add_implicitly(scheme.isa, state.block(block), change, count, courant, workspace);
            }
            tally.outcome = advance(block, change, time_step, self.uncached);
        });
        time_step
    }

    /// The cells that are inadmissible, with their defects, or only out of bounds.
    fn offenders(&self, field: &Field) -> Vec<(usize, Option<Inadmissibility>)> {
        let mut offenders = Vec::new();
        for (block, _) in self.tallies.iter().enumerate().filter(|(_, tally)| tally.outcome.suspect) {
            let mut conserved = vec![0.0; self.scheme.layout.variables()];
            for cell in (block * field.blocks.width..).take(field.blocks.cells_in(block)) {
                field.read(cell, &mut conserved);
                let parcel = self.scheme.gas.conserved_state(&conserved);
                let outside =
                    |(partial, [low, high]): (&f64, &[f64; 2])| !(*low..=*high).contains(&(partial / parcel.density()));
                if parcel.inadmissibility().is_some() || conserved.iter().zip(&self.bounds).any(outside) {
                    offenders.push((cell, parcel.inadmissibility()));
                }
            }
        }
        offenders
    }

    /// Takes the slopes from each offending cell and its neighbours, which makes its update first
    /// order. Says whether any went; a defect with none left to take is a fault.
    fn fall_back(&mut self, field: &Field, courant: f64) -> Result<bool, Fault> {
        let mut doubted = Vec::new();
        for (cell, defect) in self.offenders(field) {
            let known = doubted.len();
            if let Some(trust) = &self.trust {
                doubted.extend(
                    self.sweep.neighbours(cell).into_iter().chain([cell]).filter(|&cell| trust.value(cell, 0) > 0.0),
                );
            }
            if let Some(defect) = defect.filter(|_| doubted.len() == known) {
                return Err(Fault { cell, defect, courant });
            }
        }
        doubted.sort_unstable();
        doubted.dedup();
        if let Some(trust) = &mut self.trust {
            doubted.iter().for_each(|&cell| trust.write(cell, &[0.0]));
        }
        self.distrusted += doubted.len() as u64;
        Ok(!doubted.is_empty())
    }

    /// Lets the sources act on every cell for a while.
    fn relax(&mut self, field: &mut Field, duration: f64) -> Result<(), Fault> {
        let Some(kinetics) = self.scheme.kinetics.as_ref().filter(|_| duration > 0.0) else { return Ok(()) };
        let (isa, blocks, length) = (self.scheme.isa, field.blocks, field.block_length());
        field.share_bands(&mut self.tallies, &mut self.crew, |first, conserved, tallies, workspace| {
            let runs = (0..tallies.len()).map(|block| block * length..block * length + blocks.cells_in(first + block));
            let arrived = kinetics.advance_cells(isa, conserved, runs, duration, workspace);
            tallies.iter_mut().for_each(|tally| tally.outcome.suspect = !arrived);
        });
        let fault =
            |(cell, defect): (usize, Option<Inadmissibility>)| Some(Fault { cell, defect: defect?, courant: 0.0 });
        self.offenders(field).into_iter().find_map(fault).map_or(Ok(()), Err)
    }
}
