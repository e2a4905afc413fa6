//! What the worker tells the window.

use std::sync::Arc;

use super::time_axis::TimeAxis;
use super::variant::Variant;
use crate::analysis::{Curve, History, Report, gauge_cells};
use crate::case::Case;
use crate::mesh::{CellId, Point};
use crate::render::Scene;
use crate::solver::{Problem, Progress, Solution};

#[derive(Clone)]
pub struct Frame {
    /// This many commands have taken effect.
    pub commands_applied: u64,
    pub activity: Activity,
    /// This says why the latest case is not running. The flow is then that of the last valid case.
    pub error: Option<String>,
    pub flow: Option<Arc<Flow>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle,
    Playing,
    /// The engine is solving towards a position that was asked for.
    CatchingUp,
}

/// A flow holds what the runs of one case have computed, for the window to read.
#[derive(Clone)]
pub struct Flow {
    pub case: Arc<Case>,
    pub time_axis: TimeAxis,
    /// There is at least one run. Each time level has a snapshot for each, in this order.
    pub runs: Vec<RunInfo>,
    pub rejected: Vec<RejectedRun>,
    pub shown: Arc<TimeLevel>,
    /// The stored time levels come oldest first.
    pub timeline: Vec<Arc<TimeLevel>>,
    /// Every run has been solved up to this position.
    pub latest_position: f64,
}

impl Flow {
    /// Returns the first run with the most species. The fields that are shown are those of its gas.
    fn fullest_run(&self) -> usize {
        let species = |&run: &usize| self.runs[run].scene.problem.gas.species().len();
        (0..self.runs.len()).rev().max_by_key(species).unwrap_or(0)
    }

    pub fn scene(&self) -> &Scene {
        &self.runs[self.fullest_run()].scene
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.shown.snapshots[self.fullest_run()].solution.problem
    }

    /// Returns the scene of the run with the most source terms.
    pub fn scene_of_limits(&self) -> &Scene {
        self.runs.iter().map(|info| &*info.scene).max_by_key(|scene| scene.problem.fullness()).unwrap_or(self.scene())
    }

    /// Returns what each run's gauges have read up to the time shown. It comes from the stored time levels, so a gauge
    /// that has just been placed has its whole past.
    pub fn histories(&self) -> Vec<History> {
        let history = |run: usize| {
            let cells = gauge_cells(&self.case.gauges, self.shown.snapshots[run].solution.mesh());
            let earlier = self.timeline.iter().filter(|level| level.position < self.shown.position);
            let mut history = History::default();
            for solution in earlier.chain([&self.shown]).map(|level| &level.snapshots[run].solution) {
                let state =
                    |cell: &Option<CellId>| cell.map_or(Vec::new(), |cell| solution.cell(cell).conserved.to_vec());
                history.record(solution.time, cells.iter().map(state).collect());
            }
            history
        };
        (0..self.runs.len()).filter(|_| !self.case.gauges.is_empty()).map(history).collect()
    }
}

/// This holds what is known of a run apart from its field.
#[derive(Clone)]
pub struct RunInfo {
    pub variant: Variant,
    /// The scene holds the reference solutions. Runs with the same gas model and set share one.
    pub scene: Arc<Scene>,
    /// A steady run records points of (iteration, residual drop).
    pub residuals: Curve,
    /// While the guarantees are monitored, this reports on them at the latest position.
    pub report: Option<Arc<Report>>,
}

/// A time level holds every run at one position on the time axis.
pub struct TimeLevel {
    pub position: f64,
    pub snapshots: Vec<RunSnapshot>,
}

#[derive(Clone)]
pub struct RunSnapshot {
    /// If the run has failed, this is its last admissible field.
    pub solution: Arc<Solution>,
    pub progress: Progress,
    pub failure: Option<RunFailure>,
    /// If the run has stalled, this says how.
    pub stall: Option<String>,
}

/// A variant that does not apply to the case, such as a perfect-gas flux on a mixture.
#[derive(Clone)]
pub struct RejectedRun {
    pub variant: Variant,
    pub reason: String,
}

/// A failure says why and where a run stopped.
#[derive(Clone)]
pub struct RunFailure {
    pub message: String,
    pub place: Option<Point>,
}
