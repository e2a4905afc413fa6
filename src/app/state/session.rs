//! What the window remembers from one start to the next.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use egui::Theme;
use serde::{Deserialize, Serialize};

use super::document::{Document, Source};
use super::files::Opening;
use crate::case::Case;
use crate::store;
use crate::worker::{Desk, Start, Wake};

const FILE_NAME: &str = "window.json";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    light: bool,
    last: Option<LastCase>,
}

#[derive(Serialize, Deserialize)]
pub struct LastCase {
    source: Source,
    saved: String,
    edited: Option<String>,
}

impl LastCase {
    pub fn open(self) -> Result<Opening, String> {
        let read = |text: &str| Case::from_toml(text).map_err(|error| format!("The last case did not open: {error}"));
        let mut document = Document::new(read(&self.saved)?, self.source);
        match (&self.edited, &document.source) {
            (Some(edited), _) => document.case = read(edited)?,
            // With no edits to keep, the file on disk may be the newer of the two.
            (None, Source::File(path)) if path.exists() => return Opening::read(path),
            (None, Source::Preset(name)) => return Opening::read(Path::new(name)),
            (None, _) => {}
        }
        Ok(Opening { document, start: Start::Play })
    }
}

#[derive(Clone, PartialEq)]
struct State {
    case: Case,
    saved: Case,
    source: Source,
    theme: Theme,
}

pub struct Session {
    /// Taken when the window closes, so that the writing thread cannot have the last word.
    file: Arc<Mutex<Option<PathBuf>>>,
    writer: Desk<State, ()>,
    theme: Theme,
    remembered: Option<State>,
}

impl Session {
    pub fn restore(folder: Option<&Path>, wake: Wake) -> (Self, Option<LastCase>) {
        let path = folder.map(|folder| folder.join(FILE_NAME));
        let text = path.as_ref().and_then(|path| std::fs::read(path).ok());
        let stored: Stored = text.and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default();
        let file = Arc::new(Mutex::new(path));
        let shared = file.clone();
        let writer = Desk::new("session", wake, move |state: State, _| match shared.lock().as_deref() {
            Ok(Some(path)) => write(path, &state),
            _ => Ok(()),
        });
        let theme = if stored.light { Theme::Light } else { Theme::Dark };
        (Self { file, writer, theme, remembered: None }, stored.last)
    }

    pub fn theme(&self) -> Theme {
        self.theme
    }

    /// Writes in the background, whenever something has changed. An invalid case could not be read back.
    pub fn remember(&mut self, document: &Document, theme: Theme) {
        let Document { case, saved, source, .. } = document;
        let same = |old: &State| (&old.case, &old.saved, &old.source, old.theme) == (case, saved, source, theme);
        if !self.remembered.as_ref().is_some_and(same) && case.validate().is_ok() {
            let state = State { case: case.clone(), saved: saved.clone(), source: source.clone(), theme };
            self.writer.order(self.remembered.insert(state).clone());
        }
    }

    pub fn complaint(&self) -> Option<String> {
        self.writer.answer()?.err()
    }

    pub fn finish(&mut self, document: &Document, theme: Theme) {
        self.remember(document, theme);
        let path = self.file.lock().ok().and_then(|mut file| file.take());
        if let Some(Err(message)) = path.zip(self.remembered.as_ref()).map(|(path, state)| write(&path, state)) {
            eprintln!("{message}");
        }
    }
}

fn write(path: &Path, state: &State) -> Result<(), String> {
    let edited = (state.case != state.saved).then(|| state.case.to_toml());
    let last = LastCase { source: state.source.clone(), saved: state.saved.to_toml(), edited };
    let attempt = || -> Result<(), Box<dyn std::error::Error>> {
        let text = serde_json::to_vec_pretty(&Stored { light: state.theme == Theme::Light, last: Some(last) })?;
        path.parent().map(std::fs::create_dir_all).transpose()?;
        Ok(store::write(path, &text)?)
    };
    attempt().map_err(|error| format!("This case will not be restored at the next start: {error}"))
}
