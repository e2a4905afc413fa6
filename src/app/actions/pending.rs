//! The actions that would drop unsaved edits, and so may have to wait for the user's answer.

use crate::app::state::{LessonSetup, LoadedCase};

pub enum PendingAction {
    Open(Box<LoadedCase>),
    LessonStep(Box<LessonSetup>),
    Quit,
}
