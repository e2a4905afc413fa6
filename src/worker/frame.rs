//! What the worker tells the window.

use std::sync::Arc;

use super::{Clock, Variant};
use crate::analysis::{Curve, Report};
use crate::case::Case;
use crate::mesh::Point;
use crate::render::Scene;
use crate::solver::{Problem, Progress, Solution};

#[derive(Clone)]
pub struct Frame {
    /// How many commands have taken effect.
    pub obeyed: u64,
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
    pub clock: Clock,
    /// Never empty. A moment has a snapshot for each, in this order.
    pub entrants: Vec<Entrant>,
    /// The variants that do not apply to the case, and why.
    pub refused: Vec<(Variant, String)>,
    pub shown: Arc<Moment>,
    /// The moments that are kept, oldest first.
    pub timeline: Vec<Arc<Moment>>,
    /// The furthest position solved so far.
    pub frontier: f64,
}

impl Flow {
    pub fn scene(&self) -> &Scene {
        &self.entrants[0].scene
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.shown.runs[0].solution.problem
    }
}

/// What is known of a run apart from its field.
#[derive(Clone)]
pub struct Entrant {
    pub variant: Variant,
    /// Its references. Runs with the same gas model share one.
    pub scene: Arc<Scene>,
    /// [iteration, residual drop], in a steady run.
    pub residuals: Curve,
    /// The guarantees at the frontier, while they are watched.
    pub report: Option<Arc<Report>>,
}

/// Every run at one position of the clock.
pub struct Moment {
    pub position: f64,
    pub runs: Vec<Snapshot>,
}

#[derive(Clone)]
pub struct Snapshot {
    /// The last good field, if the run has stopped.
    pub solution: Arc<Solution>,
    pub progress: Progress,
    pub stop: Option<Stop>,
}

/// Why a run failed.
#[derive(Clone)]
pub struct Stop {
    pub message: String,
    pub place: Option<Point>,
}
