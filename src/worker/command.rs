//! What the window may ask of the worker.

use std::sync::Arc;

use async_channel::Sender;

use super::variant::Variant;
use crate::case::Case;
use crate::store::SavedRun;

pub enum Command {
    Load(Box<Load>),
    TogglePlay,
    /// Takes one step of the solver, or moves to the next stored time level if that has been solved already.
    Step,
    StepBack,
    Reset,
    /// Pauses at a position on the time axis.
    Seek(f64),
    /// Sets the playback speed, where 1 is normal.
    Speed(f64),
    /// Turns the measurement of the guarantees on or off.
    MonitorGuarantees(bool),
    /// Asks for all that a run needs to continue from its latest position.
    Checkpoint(Variant, Sender<SavedRun>),
    #[cfg(test)]
    Panic,
}

pub struct Load {
    pub case: Arc<Case>,
    pub variants: Vec<Variant>,
    /// None marks an edit, which is solved to the time shown, or continues from the present steady field.
    pub start: Option<Start>,
}

/// A newly opened case begins in one of these ways.
pub enum Start {
    Play,
    /// Solves to this position as fast as it can, and pauses. Infinity is the end.
    At(f64),
    /// Pauses where a saved run stopped.
    Resume(Box<SavedRun>),
}
