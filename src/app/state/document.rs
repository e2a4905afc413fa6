//! The case being edited: where it came from, whether it is saved, and its history.

use std::path::{Path, PathBuf};

use egui::util::undoer::{Settings, Undoer};

use crate::case::Case;
use crate::platform::files;
use crate::store;

const MAX_UNDOS: usize = 200;

pub struct Document {
    pub case: Case,
    /// This is the case as it was last opened or saved.
    pub saved: Case,
    pub source: CaseSource,
    history: Undoer<Case>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum CaseSource {
    Preset(String),
    File(PathBuf),
    /// The case is a lesson's step, made from this preset or file. The next step replaces it without asking.
    Lesson(Option<String>),
    /// The case came in a link, and was made from this preset.
    Link(Option<String>),
    /// The case was made for a mesh file, or taken from a saved run.
    Unnamed,
}

impl Document {
    pub fn new(case: Case, source: CaseSource) -> Self {
        let mut history = Undoer::with_settings(Settings { max_undos: MAX_UNDOS, ..Settings::default() });
        history.add_undo(&case);
        Self { saved: case.clone(), case, source, history }
    }

    /// Takes another case, but keeps the history, so that undo brings the present one back.
    pub fn replace_keeping_history(&mut self, case: Case, source: CaseSource) {
        self.commit();
        (self.saved, self.case, self.source) = (case.clone(), case, source);
    }

    pub fn discard_edits(&mut self) {
        self.case = self.saved.clone();
    }

    pub fn is_edited(&self) -> bool {
        self.case != self.saved
    }

    /// Returns the argument that names this case on the command line.
    pub fn argument(&self) -> Option<String> {
        match &self.source {
            CaseSource::Preset(name) => Some(name.clone()),
            CaseSource::File(path) => Some(path.display().to_string()),
            CaseSource::Lesson(argument) | CaseSource::Link(argument) => argument.clone(),
            CaseSource::Unnamed => None,
        }
    }

    /// Returns the stem for the names of files that are made from this case.
    pub fn stem(&self) -> String {
        let argument = self.argument().unwrap_or_else(|| "case".to_owned());
        Path::new(&argument).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Ends an edit, so that a whole drag is undone at once.
    pub fn commit(&mut self) {
        // `feed_state` clears the redo list, and `add_undo` records the state at once; neither does both.
        self.history.feed_state(0.0, &self.case);
        self.history.add_undo(&self.case);
    }

    pub fn can_undo(&self) -> bool {
        self.history.has_undo(&self.case)
    }

    pub fn can_redo(&self) -> bool {
        self.history.has_redo(&self.case)
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.history.undo(&self.case) {
            self.case = earlier.clone();
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.history.redo(&self.case) {
            self.case = later.clone();
        }
    }

    pub fn save(&mut self, path: &Path) -> Result<(), String> {
        self.case.validate().map_err(|error| format!("Fix or undo this first, or the file would not open: {error}"))?;
        store::save_case(path, &self.case).map_err(|error| error.to_string())?;
        (self.saved, self.source) = (self.case.clone(), CaseSource::File(files::absolute(path)));
        Ok(())
    }
}
