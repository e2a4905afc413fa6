//! One solver, advanced along a time axis that it shares with the other runs.

use std::sync::Arc;

use super::frame::{RunFailure, RunInfo, RunSnapshot};
use super::panic::{CaughtPanic, catch_async_panic, catch_panic};
use super::time_axis::TimeAxis;
use super::variant::Variant;
use crate::analysis::{Monitor, describe_stall};
use crate::platform::{Instant, TimeSlice};
use crate::render::Scene;
use crate::solver::{Failure, Progress, Solution, Solver, Status};

const MAX_RESIDUALS: usize = 2000;

pub struct LiveRun {
    pub info: RunInfo,
    pub solver: Solver,
    time_axis: TimeAxis,
    monitor: Monitor,
    /// The field is kept from before the step that passes the target, for interpolation within that step.
    step_start: Option<Solution>,
    last_time_step: f64,
    residual_stride: u64,
    /// Once the solver has stopped, every later time level shares this snapshot.
    final_snapshot: Option<RunSnapshot>,
    measured_at: Option<u64>,
    /// When this is set, the guarantees are measured before every step, and not only for each frame.
    pub checks_every_step: bool,
}

impl LiveRun {
    pub fn new(variant: Variant, solver: Solver, scene: Arc<Scene>, time_axis: TimeAxis) -> Self {
        Self {
            info: RunInfo { variant, scene, residuals: Vec::new(), report: None },
            monitor: Monitor::new(&solver),
            solver,
            time_axis,
            step_start: None,
            last_time_step: f64::INFINITY,
            residual_stride: 1,
            final_snapshot: None,
            measured_at: None,
            checks_every_step: false,
        }
    }

    pub fn time_axis(&self) -> TimeAxis {
        self.time_axis
    }

    pub fn position(&self) -> f64 {
        let progress = self.solver.progress();
        if self.time_axis == TimeAxis::Iterations { progress.steps as f64 } else { progress.time }
    }

    pub fn has_failed(&self) -> bool {
        self.final_snapshot.as_ref().is_some_and(|final_snapshot| final_snapshot.failure.is_some())
    }

    pub fn has_ended(&self) -> bool {
        self.has_failed() || self.solver.progress().status != Status::Running
    }

    pub fn has_reached(&self, position: f64) -> bool {
        self.has_ended() || self.position() >= position
    }

    /// Takes one step of a steady run, unless it has ended.
    pub async fn iterate(&mut self, slice: &mut TimeSlice) {
        if self.has_ended() {
            return;
        }
        let before = self.solver.progress();
        let outcome = catch_async_panic(self.solver.step_in_slices(f64::INFINITY, slice)).await;
        if matches!(outcome, Ok(Ok(()))) {
            self.record_residual();
        }
        self.keep_any_failure(outcome, before);
    }

    /// Takes steps of a steady run without giving way, until the deadline and at least once.
    pub fn iterate_until(&mut self, deadline: Instant) {
        loop {
            TimeSlice::whole(async |slice| self.iterate(slice).await);
            if self.has_ended() || Instant::now() >= deadline {
                return;
            }
        }
    }

    /// Steps a run in time towards a position until the deadline, and at least once if it is not there.
    pub fn advance(&mut self, position: f64, deadline: Instant) {
        if self.has_reached(position) {
            return;
        }
        let before = self.solver.progress();
        let outcome = catch_panic(|| -> Result<(), Failure> {
            loop {
                self.step(position)?;
                if self.has_reached(position) || Instant::now() >= deadline {
                    return Ok(());
                }
            }
        });
        self.keep_any_failure(outcome, before);
    }

    fn keep_any_failure(&mut self, outcome: Result<Result<(), Failure>, CaughtPanic>, before: Progress) {
        let (progress, failure) = match outcome {
            Ok(Ok(())) => return,
            Ok(Err(error)) => {
                (self.solver.progress(), RunFailure { message: error.message, place: Some(error.position) })
            }
            Err(bug) => (before, RunFailure { message: bug.to_string(), place: None }),
        };
        self.final_snapshot = Some(RunSnapshot {
            solution: Arc::new(self.solver.solution()),
            progress,
            failure: Some(failure),
            stall: None,
        });
    }

    /// Takes a whole step even where that passes the position. A shortened one would make the
    /// scheme's error, and its stability, depend on the playback speed.
    fn step(&mut self, position: f64) -> Result<(), Failure> {
        if self.checks_every_step {
            self.measure_guarantees();
        }
        if matches!(self.time_axis, TimeAxis::Logarithmic { .. }) {
            return self.solver.step_towards(position);
        }
        let time = self.position();
        if time + 2.0 * self.last_time_step >= position {
            self.step_start = Some(self.solver.solution());
        }
        self.solver.step()?;
        self.last_time_step = self.position() - time;
        Ok(())
    }

    fn record_residual(&mut self) {
        let progress = self.solver.progress();
        let due = progress.steps.is_multiple_of(self.residual_stride) || progress.status != Status::Running;
        let residuals = &mut self.info.residuals;
        if residuals.len() >= MAX_RESIDUALS {
            *residuals = residuals.iter().copied().step_by(2).collect();
            self.residual_stride *= 2;
        }
        residuals.extend(progress.residual_drop.filter(|_| due).map(|drop| [progress.steps as f64, drop]));
    }

    /// Returns the field at a position that has been reached. Within a step it interpolates linearly between the step's
    /// two ends, which at first order is exactly what a shorter step gives.
    pub fn snapshot(&mut self, position: f64) -> RunSnapshot {
        if let Some(final_snapshot) = &self.final_snapshot {
            return final_snapshot.clone();
        }
        let mut solution = self.solver.solution();
        let step_start =
            self.step_start.as_ref().filter(|step_start| step_start.time <= position && position < solution.time);
        if let Some(step_start) = step_start {
            let fraction = (position - step_start.time) / (solution.time - step_start.time);
            for (value, earlier) in solution.conserved.iter_mut().zip(&step_start.conserved) {
                *value = (1.0 - fraction) * earlier + fraction * *value;
            }
            solution.time = position;
        }
        let snapshot = RunSnapshot {
            solution: Arc::new(solution),
            progress: self.solver.progress(),
            failure: None,
            stall: describe_stall(&self.solver),
        };
        if step_start.is_none() && self.has_ended() {
            self.final_snapshot = Some(snapshot.clone());
        }
        snapshot
    }

    pub fn measure_guarantees(&mut self) {
        let steps = Some(self.solver.progress().steps);
        if self.measured_at != steps {
            self.measured_at = steps;
            self.info.report = Some(Arc::new(self.monitor.check(&self.solver)));
        }
    }
}
