//! A case that has been read, but is not yet open in the window.

use std::path::Path;

use super::comparison::Comparison;
use super::document::{CaseSource, Document};
use super::linked_view::read_view;
use super::view::View;
use crate::case::{Case, PRESETS, Preset};
use crate::link::LinkedCase;
use crate::mesh::is_mesh_file;
use crate::platform::files;
use crate::store::{SavedRun, is_saved_run};
use crate::worker::Start;

const DEFAULT_PRESET: &str = "lobb-sphere";

pub struct LoadedCase {
    pub document: Document,
    pub view: View,
    pub start: Start,
}

impl LoadedCase {
    /// A case that does not play at once shows its own flux alone, and one that has not begun shows its mesh.
    pub fn new(document: Document, start: Start) -> Self {
        let mut view = View::for_case(&document.case);
        if !matches!(start, Start::Play) && matches!(view.comparison, Comparison::Fluxes(_)) {
            view.comparison = Comparison::Fluxes(vec![document.case.solver.flux]);
        }
        view.layers.mesh = matches!(start, Start::At(_));
        view.layers.freestream = view.layers.mesh;
        Self { document, view, start }
    }

    pub fn linked(LinkedCase { case, preset, window }: LinkedCase) -> Result<Self, String> {
        let (view, start) = read_view(&window, &case)?;
        let source = CaseSource::Link(preset.map(|preset| preset.name.to_owned()));
        Ok(Self { document: Document::new(case, source), view, start })
    }

    pub fn default_preset() -> Self {
        Self::preset(Preset::named(DEFAULT_PRESET).unwrap_or(&PRESETS[0]))
    }

    pub fn preset(preset: &Preset) -> Self {
        Self::new(Document::new(preset.case(), CaseSource::Preset(preset.name.to_owned())), Start::Play)
    }

    /// Reads a preset by its name, a case file, a saved run or a mesh.
    pub fn read(path: &Path) -> Result<Self, String> {
        if is_saved_run(path) {
            let saved = SavedRun::load(path).map_err(|error| error.to_string())?;
            let document = Document::new(saved.case.clone(), CaseSource::Unnamed);
            return Ok(Self::new(document, Start::Resume(Box::new(saved))));
        }
        let (case, source, start) = match path.to_str().and_then(Preset::named) {
            Some(preset) => return Ok(Self::preset(preset)),
            // A mesh opens paused, so that the user can check its size and its conditions first.
            None if is_mesh_file(path) => {
                (Case::for_mesh_file(&files::absolute(path)), CaseSource::Unnamed, Start::At(0.0))
            }
            None => (Case::load(path), CaseSource::File(files::absolute(path)), Start::Play),
        };
        Ok(Self::new(Document::new(case.map_err(|error| error.to_string())?, source), start))
    }
}

/// A lesson's step sets the case and the view together.
pub struct LessonSetup {
    pub case: Case,
    /// The case was derived from this preset or file.
    pub source: Option<String>,
    pub view: View,
    pub start: Start,
}
