//! The way to a steady state: local time steps, begun on coarser meshes and extrapolated.

mod anderson;

use anderson::Anderson;
use serde::{Deserialize, Serialize};

use super::level::{Fault, Level, Pace, Step};
use super::levels::Coarser;
use super::{Problem, Status};

fn knob(name: &str, default: f64) -> f64 {
    thread_local!(static K: std::cell::RefCell<std::collections::HashMap<String, f64>> = Default::default());
    K.with_borrow_mut(|k| {
        *k.entry(name.to_owned())
            .or_insert_with(|| std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default))
    })
}

/// The part of a steady run that a checkpoint keeps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Convergence {
    /// The residual of the problem's initial field on its own mesh.
    pub reference: f64,
    /// A residual that is only the round-off of the fluxes.
    pub round_off: f64,
    residual: Option<f64>,
    /// The residual when it last halved, and the steps since.
    milestone: Option<f64>,
    since_milestone: u64,
    /// On the present level.
    steps: u64,
    /// Whether acceleration was asked for and has not been given up.
    accelerating: bool,
    anderson: Anderson,
    /// The scaled field at the start of the present batch of steps, and how much the last batch changed it.
    batch_start: Vec<f64>,
    last_change: Option<f64>,
}

impl Convergence {
    pub fn fits(&self, size: usize) -> bool {
        self.anderson.fits(size) && [0, size].contains(&self.batch_start.len())
    }
}

pub struct Steady {
    /// From the finest to the coarsest, which is the one being solved.
    pub coarser: Vec<Coarser>,
    pub convergence: Convergence,
    /// Make the variables dimensionless.
    weights: Vec<f64>,
    target: f64,
    courant: f64,
    is_line: bool,
}

impl Steady {
    /// `finest` holds the initial field.
    pub fn new(problem: &Problem, target: f64, finest: &mut Level) -> Self {
        let (gas, layout) = (&problem.gas, problem.gas.layout());
        let largest = |measure: &dyn Fn(&crate::gas::State) -> f64| problem.states().map(measure).fold(0.0, f64::max);
        let density = largest(&|state| state.density);
        let speed = largest(&|state| state.velocity[0].hypot(state.velocity[1]) + gas.sound_speed(state));
        let mut weights = vec![1.0 / (density * speed * speed); layout.variables()];
        weights[layout.densities()].fill(1.0 / density);
        layout.momentum().into_iter().for_each(|variable| weights[variable] = 1.0 / (density * speed));
        let mut steady = Self {
            coarser: Vec::new(),
            convergence: Convergence { accelerating: problem.settings.accelerate, ..Convergence::default() },
            weights,
            target,
            courant: problem.settings.cfl,
            is_line: problem.mesh.is_line(),
        };
        steady.calibrate(finest);
        steady
    }

    pub fn resume(&mut self, coarser: Vec<Coarser>, convergence: Convergence) {
        self.coarser = coarser;
        self.convergence = convergence;
    }

    /// Measures the reference residual on a level that holds the initial field.
    fn calibrate(&mut self, level: &mut Level) {
        let conserved = level.conserved();
        let (change, _) = level.survey();
        let variables = self.weights.len();
        let (mut residual, mut flow) = (0.0, 0.0);
        for (state, change) in conserved.chunks(variables).zip(change.to_cells(variables + 1).chunks(variables + 1)) {
            for (variable, weight) in self.weights.iter().enumerate() {
                residual += (weight * change[variable]).powi(2);
                flow += (weight * state[variable] * change[variables]).powi(2);
            }
        }
        self.convergence.round_off = 16.0 * f64::EPSILON * flow.sqrt();
        self.convergence.reference = residual.sqrt().max(self.convergence.round_off);
    }

    pub fn residual_drop(&self) -> f64 {
        self.convergence.residual.map_or(1.0, |residual| residual / self.convergence.reference)
    }

    /// About how many cells lie across a level.
    fn span(&self, level: &Level) -> f64 {
        if self.is_line { level.cells() as f64 } else { (level.cells() as f64).sqrt() }.max(10.0)
    }

    pub fn status(&self, finest: &Level) -> Status {
        let Convergence { residual, reference, round_off, since_milestone, accelerating, .. } = self.convergence;
        let small = residual.is_some_and(|residual| residual <= (self.target * reference).max(round_off));
        if !self.coarser.is_empty() {
            Status::Running
        } else if small {
            Status::Finished
        } else if !accelerating && since_milestone as f64 > 300.0 * self.span(finest) / self.courant {
            Status::Stalled
        } else {
            Status::Running
        }
    }

    /// The field of the level being solved, on the finest mesh.
    pub fn conserved(&self, finest: &Level) -> Vec<f64> {
        let coarsest = self.coarser.last().map_or(finest, |coarse| &coarse.level).conserved();
        self.coarser.iter().rev().fold(coarsest, |conserved, coarse| self.spread(&conserved, &coarse.parents))
    }

    fn spread(&self, conserved: &[f64], parents: &[usize]) -> Vec<f64> {
        let variables = self.weights.len();
        parents.iter().flat_map(|parent| &conserved[parent * variables..][..variables]).copied().collect()
    }

    /// Hands the finest level's field down to the coarsest, by averaging.
    pub fn begin_on(&mut self, mut coarser: Vec<Coarser>, finest: &Level) {
        let (variables, mut conserved) = (self.weights.len(), finest.conserved());
        for coarse in &mut coarser {
            let mut sums = vec![0.0; variables * coarse.level.cells()];
            let mut counts = vec![0.0; coarse.level.cells()];
            for (values, &parent) in conserved.chunks(variables).zip(&coarse.parents) {
                sums[parent * variables..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
                counts[parent] += 1.0;
            }
            conserved = sums.iter().enumerate().map(|(index, sum)| sum / counts[index / variables]).collect();
            coarse.level.set_conserved(&conserved);
        }
        self.coarser = coarser;
    }

    /// One step on the present level. Also returns the number of its cells.
    pub fn step(&mut self, finest: &mut Level) -> Result<(Step, usize), Fault> {
        let mut coarser = std::mem::take(&mut self.coarser);
        let level = coarser.last_mut().map_or(&mut *finest, |coarse| &mut coarse.level);
        let (cells, span) = (level.cells(), self.span(level));
        let outcome = self.step_on(level);
        self.coarser = coarser;
        match outcome {
            Ok(step) => {
                let settled = self.residual_drop() < knob("CDROP", 1e-3)
                    || self.convergence.steps as f64 > knob("CCAP", 40.0) * span;
                if settled {
                    self.refine(finest);
                }
                Ok((step, cells))
            }
            Err(_) if self.convergence.accelerating => {
                self.give_up_accelerating(finest);
                self.step(finest)
            }
            Err(fault) => Err(fault),
        }
    }

    fn refine(&mut self, finest: &mut Level) {
        let Some(coarse) = self.coarser.pop() else { return };
        let conserved = self.spread(&coarse.level.conserved(), &coarse.parents);
        self.coarser.last_mut().map_or(finest, |finer| &mut finer.level).set_conserved(&conserved);
        let Convergence { reference, round_off, accelerating, residual, .. } = self.convergence;
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!("refine after {} steps at {:e}", self.convergence.steps, self.residual_drop());
        }
        let residual = residual.map(|residual| residual.max(2.0 * self.target * reference).max(2.0 * round_off));
        self.convergence = Convergence { reference, round_off, accelerating, residual, ..Convergence::default() };
    }

    /// Goes on by plain steps on the finest mesh, from the last field that was not extrapolated.
    fn give_up_accelerating(&mut self, finest: &mut Level) {
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!("give up after {} steps at {:e}", self.convergence.steps, self.residual_drop());
        }
        if self.coarser.is_empty() && !self.convergence.anderson.last_image().is_empty() {
            self.unscale(self.convergence.anderson.last_image(), finest);
        }
        self.coarser.clear();
        let Convergence { reference, round_off, residual, .. } = self.convergence;
        let residual = residual.map(|residual| residual.max(2.0 * self.target * reference).max(2.0 * round_off));
        self.convergence = Convergence { reference, round_off, residual, ..Convergence::default() };
    }

    fn step_on(&mut self, level: &mut Level) -> Result<Step, Fault> {
        let accelerating = self.convergence.accelerating;
        let batch = (knob("BATCH", 0.5) * self.span(level)).ceil() as u64;
        if accelerating && self.convergence.steps.is_multiple_of(batch) {
            self.extrapolate(level);
        }
        let courant =
            if accelerating { self.courant.max((1.8 * self.courant).min(knob("CFL", 0.9))) } else { self.courant };
        let step = level.step(Pace::Local(courant), &self.weights)?;
        let convergence = &mut self.convergence;
        convergence.steps += 1;
        convergence.residual = Some(step.residual);
        convergence.since_milestone += 1;
        if convergence.milestone.is_none_or(|milestone| step.residual < 0.5 * milestone) {
            (convergence.milestone, convergence.since_milestone) = (Some(step.residual), 0);
        }
        if accelerating && convergence.since_milestone as f64 > knob("PATIENCE", 60.0) * self.span(level) {
            self.convergence.accelerating = false;
        }
        Ok(step)
    }

    fn extrapolate(&mut self, level: &mut Level) {
        let image = self.scaled(level);
        let active = self.residual_drop() < knob("START", 1e-1);
        let convergence = &mut self.convergence;
        if convergence.batch_start.is_empty() || !active {
            convergence.batch_start = image;
            convergence.anderson = Anderson::default();
            return;
        }
        let change: Vec<f64> =
            image.iter().zip(&convergence.batch_start).map(|(after, before)| after - before).collect();
        let size = anderson::length(&change);
        if knob("TRACE", 0.0) > 1.0 {
            eprintln!(
                "{} {:.2e} {size:.2e}",
                convergence.steps,
                convergence.residual.unwrap_or(0.0) / convergence.reference
            );
        }
        if convergence.last_change.is_some_and(|last| size > knob("GROW", 2.0) * last) {
            convergence.anderson = Anderson::default();
        }
        convergence.last_change = Some(size);
        let depth = knob("DEPTH", 10.0) as usize;
        if depth == 0 {
            convergence.batch_start = image;
            return;
        }
        let mixed = convergence.anderson.extrapolate(image, change, depth);
        self.unscale(&mixed, level);
        self.convergence.batch_start = self.scaled(level);
    }

    fn scaled(&self, level: &Level) -> Vec<f64> {
        let mut values = level.conserved();
        values.iter_mut().zip(self.weights.iter().cycle()).for_each(|(value, weight)| *value *= weight);
        values
    }

    /// Sets the level's field, but for the cells that would not be admissible.
    fn unscale(&self, scaled: &[f64], level: &mut Level) {
        let gas = level.scheme().gas.clone();
        let mut conserved = vec![0.0; self.weights.len()];
        for (cell, scaled) in scaled.chunks(self.weights.len()).enumerate() {
            for ((value, scaled), weight) in conserved.iter_mut().zip(scaled).zip(&self.weights) {
                *value = scaled / weight;
            }
            if gas.parcel(&conserved).defect().is_none() {
                level.field_mut().write(cell, &conserved);
            }
        }
    }
}
