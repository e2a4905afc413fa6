//! What the window may ask of the worker.

use std::sync::Arc;

use crossbeam_channel::Sender;

use super::variant::Variant;
use crate::case::Case;
use crate::store::SavedRun;

pub enum Command {
    Load(Box<Load>),
    TogglePlay,
    /// One step of the solver, or one kept moment where the run has been already.
    Step,
    StepBack,
    Reset,
    /// Pauses at a position of the run's clock.
    Seek(f64),
    /// Playback speed; 1 is normal.
    Speed(f64),
    /// Whether to measure the guarantees.
    MonitorGuarantees(bool),
    /// Asks for all that a run needs to go on from its frontier.
    Checkpoint(Variant, Sender<SavedRun>),
    #[cfg(test)]
    Panic,
}

pub struct Load {
    pub case: Arc<Case>,
    pub variants: Vec<Variant>,
    /// None for an edit, which is solved to the time shown, or goes on from the present steady field.
    pub start: Option<Start>,
}

/// How a newly opened case begins.
pub enum Start {
    Play,
    /// Solves to this position as fast as it can, and pauses. Infinity is the end.
    At(f64),
    /// Paused, where a saved run stopped.
    Resume(Box<SavedRun>),
}
