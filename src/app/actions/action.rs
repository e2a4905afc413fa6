//! The requests that a panel returns, since it cannot reach the rest of the window itself.

use std::path::PathBuf;
use std::sync::Arc;

use egui::ColorImage;

use super::export_item::FigureId;
use super::file_purpose::FilePurpose;
use super::named::NamedAction;
use super::pending::PendingAction;

use crate::app::state::PickedFace;
use crate::case::{DataSet, Preset, SetSpec, StillGas};
use crate::input::Table;
use crate::lesson::Lesson;
use crate::worker::Variant;

pub enum Action {
    Named(NamedAction),
    /// Drops the picked face, or else leaves presentation mode.
    Escape,
    /// Pauses at a position on the time axis.
    Seek(f64),
    SetSpeed(f64),
    /// Adds a run to the comparison, or removes it.
    ToggleRun(Variant),
    ExploreFace(Box<PickedFace>),
    CopyFigure(FigureId),
    CopyImage(ColorImage),

    /// Closes the gallery, and opens the preset that was chosen in it.
    OpenPreset(&'static Preset),
    /// Performs the action, but first asks about any unsaved edits.
    Confirm(PendingAction),
    /// Saves the unsaved edits that were asked about, and then performs the pending action.
    SaveEdits,
    /// Drops the unsaved edits that were asked about, and then performs the pending action.
    DiscardEdits,

    AskPath(FilePurpose),
    /// Answers the open path prompt, which stays open if the path cannot be used.
    SubmitPath(PathBuf),
    UsePath(FilePurpose, PathBuf),
    /// Asks which columns of a table go over which plot.
    ChooseColumns {
        name: String,
        table: Table,
    },
    AddData(DataSet),
    /// Gives the case another gas set, and makes its gas react.
    ReactWith(SetSpec),
    /// Works out the case of a standing shock, and opens it.
    RunShock {
        gas: StillGas,
        speed: f64,
    },

    OpenLink(String),
    /// Opens a lesson at a step, which counts from 0.
    StartLesson(Arc<Lesson>, usize),
    CloseLesson,

    /// Shows a sentence in the status bar.
    ShowMessage(String),
    DismissMessage,
    /// Shows an error in a dialog.
    ShowError(String),
    CloseDialog,
}

impl From<NamedAction> for Action {
    fn from(action: NamedAction) -> Self {
        Self::Named(action)
    }
}
