//! What the window remembers from one start to the next.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use egui::Theme;
use serde::{Deserialize, Serialize};

use super::document::{CaseSource, Document};
use super::loaded_case::LoadedCase;
use crate::app::platform::{Wake, WorkerHandle, host};
use crate::case::Case;
use crate::platform::files;
use crate::worker::Start;

const FILE_NAME: &str = "window.json";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SessionFile {
    light: bool,
    last: Option<LastCase>,
}

#[derive(Serialize, Deserialize)]
pub struct LastCase {
    source: CaseSource,
    saved: String,
    edited: Option<String>,
}

impl LastCase {
    pub fn open(self) -> Result<LoadedCase, String> {
        let read = |text: &str| Case::from_toml(text).map_err(|error| format!("The last case did not open: {error}"));
        let mut document = Document::new(read(&self.saved)?, self.source);
        match (&self.edited, &document.source) {
            (Some(edited), _) => document.case = read(edited)?,
            // With no edits to keep, the file on disk may be the newer of the two.
            (None, CaseSource::File(path)) if files::exists(path) => return LoadedCase::read(path),
            (None, CaseSource::Preset(name)) => return LoadedCase::read(Path::new(name)),
            (None, _) => {}
        }
        Ok(LoadedCase::new(document, Start::Play))
    }
}

#[derive(Clone, PartialEq)]
struct SessionState {
    case: Case,
    saved: Case,
    source: CaseSource,
    theme: Theme,
}

pub struct Session {
    /// The path is taken when the window closes, so that the writing thread cannot overwrite the final state.
    file: Arc<Mutex<Option<PathBuf>>>,
    writer: WorkerHandle<SessionState, ()>,
    theme: Theme,
    last_written: Option<SessionState>,
}

impl Session {
    pub fn restore(folder: Option<&Path>, wake: Wake) -> (Self, Option<LastCase>) {
        let path = folder.map(|folder| folder.join(FILE_NAME));
        let text = path.as_ref().and_then(|path| host::read_setting(path));
        let stored: SessionFile = text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
        let file = Arc::new(Mutex::new(path));
        let shared = file.clone();
        let writer =
            WorkerHandle::new("session", wake, async move |state: SessionState, _| match shared.lock().as_deref() {
                Ok(Some(path)) => write(path, &state),
                _ => Ok(()),
            });
        let theme = if stored.light { Theme::Light } else { Theme::Dark };
        (Self { file, writer, theme, last_written: None }, stored.last)
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    /// Writes in the background whenever something has changed. It skips an invalid case, which could not be read back.
    pub fn store_changes(&mut self, document: &Document, theme: Theme) {
        let Document { case, saved, source, .. } = document;
        let same = |old: &SessionState| (&old.case, &old.saved, &old.source, old.theme) == (case, saved, source, theme);
        if !self.last_written.as_ref().is_some_and(same) && case.validate().is_ok() {
            let state = SessionState { case: case.clone(), saved: saved.clone(), source: source.clone(), theme };
            self.writer.send(self.last_written.insert(state).clone());
        }
    }

    pub fn write_error(&self) -> Option<String> {
        self.writer.try_receive()?.err()
    }

    pub fn finish(&mut self, document: &Document, theme: Theme) {
        self.store_changes(document, theme);
        let path = self.file.lock().ok().and_then(|mut file| file.take());
        if let Some(Err(message)) = path.zip(self.last_written.as_ref()).map(|(path, state)| write(&path, state)) {
            eprintln!("{message}");
        }
    }
}

fn write(path: &Path, state: &SessionState) -> Result<(), String> {
    let edited = (state.case != state.saved).then(|| state.case.to_toml());
    let last = LastCase { source: state.source.clone(), saved: state.saved.to_toml(), edited };
    let try_write = || -> Result<(), Box<dyn std::error::Error>> {
        let text = serde_json::to_string_pretty(&SessionFile { light: state.theme == Theme::Light, last: Some(last) })?;
        host::write_setting(path, &text)
    };
    try_write().map_err(|error| format!("This case will not be restored at the next start: {error}"))
}
