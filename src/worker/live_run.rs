//! One solver, driven by a clock that it shares with others.

use std::sync::Arc;
use std::time::Instant;

use super::frame::Stop;
use super::{Clock, Entrant, Snapshot, Variant, attempt};
use crate::analysis::Monitor;
use crate::render::Scene;
use crate::solver::{Failure, Solution, Solver, Status};

const MAX_RESIDUALS: usize = 2000;

pub struct Run {
    pub entrant: Entrant,
    pub solver: Solver,
    clock: Clock,
    monitor: Monitor,
    /// A field from before the step that took the solver past the clock.
    behind: Option<Solution>,
    last_time_step: f64,
    residual_stride: u64,
    /// Once the solver has stopped, every later moment shares this.
    last: Option<Snapshot>,
    measured_at: Option<u64>,
    /// Whether the guarantees are measured before every step, and not only for each frame.
    pub vigilant: bool,
}

impl Run {
    pub fn new(variant: Variant, solver: Solver, scene: Arc<Scene>, clock: Clock) -> Self {
        Self {
            entrant: Entrant { variant, scene, residuals: Vec::new(), report: None },
            monitor: Monitor::new(&solver),
            solver,
            clock,
            behind: None,
            last_time_step: f64::INFINITY,
            residual_stride: 1,
            last: None,
            measured_at: None,
            vigilant: false,
        }
    }

    pub fn clock(&self) -> Clock {
        self.clock
    }

    pub fn position(&self) -> f64 {
        let progress = self.solver.progress();
        if self.clock == Clock::Iterations { progress.steps as f64 } else { progress.time }
    }

    pub fn has_failed(&self) -> bool {
        self.last.as_ref().is_some_and(|last| last.stop.is_some())
    }

    pub fn is_over(&self) -> bool {
        self.has_failed() || self.solver.progress().status != Status::Running
    }

    pub fn has_reached(&self, position: f64) -> bool {
        self.is_over() || self.position() >= position
    }

    /// Steps towards a position until the deadline, and at least once if it is not there.
    pub fn advance(&mut self, position: f64, deadline: Instant) {
        if self.has_reached(position) {
            return;
        }
        let before = self.solver.progress();
        let outcome = attempt(|| -> Result<(), Failure> {
            loop {
                self.step(position)?;
                if self.has_reached(position) || Instant::now() >= deadline {
                    return Ok(());
                }
            }
        });
        let (progress, stop) = match outcome {
            Ok(Ok(())) => return,
            Ok(Err(failure)) => {
                (self.solver.progress(), Stop { message: failure.message, place: Some(failure.position) })
            }
            Err(bug) => (before, Stop { message: bug.to_string(), place: None }),
        };
        self.last = Some(Snapshot { solution: Arc::new(self.solver.solution()), progress, stop: Some(stop) });
    }

    /// Takes a whole step even where that passes the position. A shortened one would make the
    /// scheme's error, and its stability, depend on the playback speed.
    fn step(&mut self, position: f64) -> Result<(), Failure> {
        if self.vigilant {
            self.measure_guarantees();
        }
        match self.clock {
            Clock::Logarithmic { .. } => self.solver.step_towards(position)?,
            Clock::Linear { .. } => {
                let time = self.position();
                if time + 2.0 * self.last_time_step >= position {
                    self.behind = Some(self.solver.solution());
                }
                self.solver.step()?;
                self.last_time_step = self.position() - time;
            }
            Clock::Iterations => {
                self.solver.step()?;
                self.record_residual();
            }
        }
        Ok(())
    }

    fn record_residual(&mut self) {
        let progress = self.solver.progress();
        let due = progress.steps.is_multiple_of(self.residual_stride) || progress.status != Status::Running;
        let residuals = &mut self.entrant.residuals;
        if residuals.len() >= MAX_RESIDUALS {
            *residuals = residuals.iter().copied().step_by(2).collect();
            self.residual_stride *= 2;
        }
        residuals.extend(progress.residual_drop.filter(|_| due).map(|drop| [progress.steps as f64, drop]));
    }

    /// The field at a position that has been reached. Within a step it is the blend of the step's two
    /// ends, which at first order is exactly what a shorter step gives.
    pub fn snapshot(&mut self, position: f64) -> Snapshot {
        if let Some(last) = &self.last {
            return last.clone();
        }
        let mut solution = self.solver.solution();
        let behind = self.behind.as_ref().filter(|behind| behind.time <= position && position < solution.time);
        if let Some(behind) = behind {
            let share = (position - behind.time) / (solution.time - behind.time);
            for (value, earlier) in solution.conserved.iter_mut().zip(&behind.conserved) {
                *value = (1.0 - share) * earlier + share * *value;
            }
            solution.time = position;
        }
        let snapshot = Snapshot { solution: Arc::new(solution), progress: self.solver.progress(), stop: None };
        if behind.is_none() && self.is_over() {
            self.last = Some(snapshot.clone());
        }
        snapshot
    }

    pub fn measure_guarantees(&mut self) {
        let steps = Some(self.solver.progress().steps);
        if self.measured_at != steps {
            self.measured_at = steps;
            self.entrant.report = Some(Arc::new(self.monitor.check(&self.solver)));
        }
    }
}
