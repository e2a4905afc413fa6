//! What the worker tells the window.

use std::sync::Arc;

use super::time_axis::TimeAxis;
use super::variant::Variant;
use crate::analysis::{Curve, Report};
use crate::case::Case;
use crate::mesh::Point;
use crate::render::Scene;
use crate::solver::{Problem, Progress, Solution};

#[derive(Clone)]
pub struct Frame {
    /// How many commands have taken effect.
    pub commands_applied: u64,
    pub activity: Activity,
    /// Why the latest case is not running. The flow is then that of the last good one.
    pub error: Option<String>,
    pub flow: Option<Arc<Flow>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle,
    Playing,
    /// On the way to the position that was asked for.
    CatchingUp,
}

/// The runs of one case.
#[derive(Clone)]
pub struct Flow {
    pub case: Arc<Case>,
    pub time_axis: TimeAxis,
    /// Never empty. A moment has a snapshot for each, in this order.
    pub runs: Vec<RunInfo>,
    /// The variants that do not apply to the case, and why.
    pub rejected: Vec<RejectedRun>,
    pub shown: Arc<TimeLevel>,
    /// The moments that are kept, oldest first.
    pub timeline: Vec<Arc<TimeLevel>>,
    /// The furthest position solved so far.
    pub latest_position: f64,
}

impl Flow {
    pub fn scene(&self) -> &Scene {
        &self.runs[0].scene
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.shown.snapshots[0].solution.problem
    }
}

/// What is known of a run apart from its field.
#[derive(Clone)]
pub struct RunInfo {
    pub variant: Variant,
    /// Its references. Runs with the same gas model share one.
    pub scene: Arc<Scene>,
    /// [iteration, residual drop], in a steady run.
    pub residuals: Curve,
    /// The guarantees at the frontier, while they are watched.
    pub report: Option<Arc<Report>>,
}

/// Every run at one position of the clock.
pub struct TimeLevel {
    pub position: f64,
    pub snapshots: Vec<RunSnapshot>,
}

#[derive(Clone)]
pub struct RunSnapshot {
    /// The last good field, if the run has stopped.
    pub solution: Arc<Solution>,
    pub progress: Progress,
    pub failure: Option<RunFailure>,
}

/// A variant that does not apply to the case, such as a perfect-gas flux on a mixture.
#[derive(Clone)]
pub struct RejectedRun {
    pub variant: Variant,
    pub reason: String,
}

/// Why a run failed.
#[derive(Clone)]
pub struct RunFailure {
    pub message: String,
    pub place: Option<Point>,
}
