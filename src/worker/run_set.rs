//! The runs of one case, kept abreast.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;

use super::run::Run;
use super::timeline::Timeline;
use super::{Clock, Flow, Moment, Variant};
use crate::case::{Case, MeshCache};
use crate::render::Scene;
use crate::solver::{Problem, Solution, Solver};
use crate::store::SavedRun;

const MAX_VIGILANT_CELLS: usize = 1000;

/// Where the runs take their first field from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Initial,
    /// The present fields of a steady race.
    Carried(&'a Race),
    Saved(&'a SavedRun),
}

pub struct Race {
    case: Arc<Case>,
    pub clock: Clock,
    runs: Vec<Run>,
    refused: Vec<(Variant, String)>,
    pub timeline: Timeline,
    /// The moment at the frontier, which every run has reached.
    head: Arc<Moment>,
}

impl Race {
    /// Fails only if no variant can run.
    pub fn new(case: Arc<Case>, variants: &[Variant], origin: Origin, meshes: &mut MeshCache) -> Result<Self, String> {
        let mut runs: Vec<Run> = Vec::new();
        let mut refused = Vec::new();
        for &variant in variants {
            let problem = variant.applied_to(&case).problem_with(meshes).map_err(|error| error.to_string());
            match problem.and_then(|problem| first_solver(variant, problem, origin)) {
                Ok(solver) => {
                    let twin = runs.iter().find(|run| run.entrant.variant.model == variant.model);
                    let scene = match twin {
                        Some(twin) => twin.entrant.scene.clone(),
                        None => Arc::new(Scene::new(&case, solver.problem())),
                    };
                    let clock =
                        runs.first().map_or_else(|| Clock::of(solver.problem(), scene.reference.as_ref()), Run::clock);
                    runs.push(Run::new(variant, solver, scene, clock));
                }
                Err(reason) => refused.push((variant, reason)),
            }
        }
        let Some(first) = runs.first() else {
            return Err(refused.pop().map_or_else(|| "Choose a flux to run.".to_owned(), |(_, reason)| reason));
        };
        let (clock, position) = (first.clock(), first.position());
        let head = moment(&mut runs, position);
        Ok(Self { case, clock, runs, refused, timeline: Timeline::new(head.clone()), head })
    }

    pub fn frontier(&self) -> f64 {
        self.head.position
    }

    pub fn is_over(&self) -> bool {
        match self.clock {
            Clock::Iterations => self.runs.iter().all(|run| run.is_over() && run.position() <= self.frontier()),
            _ => self.frontier() >= self.clock.end(),
        }
    }

    pub fn cell_count(&self) -> usize {
        self.runs.iter().map(|run| run.solver.problem().mesh.cell_count()).sum()
    }

    /// Moves the frontier of a time-accurate race towards `goal`, keeping evenly spaced moments.
    pub fn solve_to(&mut self, goal: f64, deadline: Instant) {
        while self.frontier() < goal {
            let intervals = self.timeline.intervals();
            let mut stops = (1..=intervals).map(|stop| self.clock.position(stop as f64 / intervals as f64));
            let stop = stops.find(|&stop| stop > self.frontier()).unwrap_or(goal);
            if !self.advance(stop.min(goal), deadline) {
                return;
            }
            self.head = moment(&mut self.runs, stop.min(goal));
            if stop <= goal {
                self.timeline.push(self.head.clone());
            }
        }
    }

    /// Iterates a steady race until `goal` or the deadline, and keeps the moment that it stops at.
    pub fn iterate_to(&mut self, goal: f64, deadline: Instant) {
        let furthest = |runs: &[Run]| runs.iter().map(Run::position).fold(0.0, f64::max);
        let mut stride = 1.0;
        loop {
            let started = Instant::now();
            let target = (furthest(&self.runs) + stride).min(goal);
            let arrived = self.advance(target, deadline);
            if !arrived || target >= goal || self.runs.iter().all(Run::is_over) || Instant::now() >= deadline {
                break;
            }
            // Longer strides spare the threads a meeting after every iteration of a small mesh.
            if started.elapsed().as_millis() < 2 {
                stride *= 2.0;
            }
        }
        let position = furthest(&self.runs);
        while !self.advance(position, deadline) {}
        let moved = position > self.frontier();
        self.head = moment(&mut self.runs, position);
        if moved {
            self.timeline.push(self.head.clone());
        }
    }

    /// Whether every run got there.
    fn advance(&mut self, position: f64, deadline: Instant) -> bool {
        self.runs.par_iter_mut().for_each(|run| run.advance(position, deadline));
        self.runs.iter().all(|run| run.has_reached(position))
    }

    /// Where the next step of the first live run ends.
    pub fn next_step(&mut self) -> f64 {
        let frontier = self.frontier();
        match (self.clock, self.runs.iter_mut().find(|run| !run.is_over())) {
            (Clock::Iterations, _) => frontier + 1.0,
            (Clock::Linear { .. }, Some(run)) => {
                run.advance(frontier.next_up(), Instant::now());
                run.position().max(frontier)
            }
            (clock, _) => clock.position(clock.share(frontier) + 1.0 / self.timeline.intervals() as f64),
        }
    }

    pub fn moment_at(&self, position: f64) -> &Arc<Moment> {
        if position >= self.frontier() { &self.head } else { self.timeline.nearest(position) }
    }

    /// A breach may last only a few steps, so a small time-accurate run has every one of them checked.
    pub fn can_be_vigilant(&self) -> bool {
        self.clock != Clock::Iterations && self.cell_count() <= MAX_VIGILANT_CELLS * self.runs.len()
    }

    pub fn watch(&mut self, watching: bool) {
        let vigilant = watching && self.can_be_vigilant();
        self.runs.iter_mut().for_each(|run| run.vigilant = vigilant);
    }

    pub fn measure_guarantees(&mut self) {
        self.runs.par_iter_mut().for_each(Run::measure_guarantees);
    }

    pub fn flow(&self, position: f64) -> Flow {
        Flow {
            case: self.case.clone(),
            clock: self.clock,
            entrants: self.runs.iter().map(|run| run.entrant.clone()).collect(),
            refused: self.refused.clone(),
            shown: self.moment_at(position).clone(),
            timeline: self.timeline.moments().to_vec(),
            frontier: self.frontier(),
        }
    }

    pub fn saved_run(&self, variant: Variant) -> Option<SavedRun> {
        let solver = &self.runs.iter().find(|run| run.entrant.variant == variant)?.solver;
        Some(SavedRun {
            case: variant.applied_to(&self.case),
            problem: solver.problem().clone(),
            checkpoint: solver.checkpoint(),
        })
    }

    /// The field for a variant to go on from: its own, or else any other's. A failed run's field is
    /// a step from breaking down, so it serves nobody.
    fn field_for(&self, variant: Variant) -> Option<Solution> {
        let mut sound = self.runs.iter().filter(|run| !run.has_failed());
        let run = sound.clone().find(|run| run.entrant.variant == variant).or_else(|| sound.next())?;
        Some(Solution { time: 0.0, steps: 0, ..run.solver.solution() })
    }
}

fn first_solver(variant: Variant, problem: Arc<Problem>, origin: Origin) -> Result<Solver, String> {
    let solver = match origin {
        Origin::Saved(saved) if Variant::of(&saved.case) == variant => {
            Solver::restore(saved.problem.clone(), saved.checkpoint.clone())
        }
        Origin::Carried(race) if problem.settings.is_steady() => match race.field_for(variant) {
            Some(field) => Solver::from_solution(problem, &field),
            None => Solver::new(problem),
        },
        _ => Solver::new(problem),
    };
    solver.map_err(|error| error.to_string())
}

fn moment(runs: &mut [Run], position: f64) -> Arc<Moment> {
    Arc::new(Moment { position, runs: runs.iter_mut().map(|run| run.snapshot(position)).collect() })
}
