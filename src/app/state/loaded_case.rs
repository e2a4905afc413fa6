//! A case that has been read, but is not yet open in the window.

use std::path::Path;

use super::comparison::Comparison;
use super::document::{CaseSource, Document};
use super::view::View;
use crate::app::platform::files;
use crate::case::{Case, PRESETS, Preset};
use crate::mesh::is_mesh_file;
use crate::store::{SavedRun, is_saved_run};
use crate::worker::Start;

const DEFAULT_PRESET: &str = "lobb-sphere";

pub struct LoadedCase {
    pub document: Document,
    pub start: Start,
}

impl LoadedCase {
    pub fn default_preset() -> Self {
        Self::preset(Preset::named(DEFAULT_PRESET).unwrap_or(&PRESETS[0]))
    }

    pub fn preset(preset: &Preset) -> Self {
        Self { document: Document::new(preset.case(), CaseSource::Preset(preset.name.to_owned())), start: Start::Play }
    }

    /// Reads a preset by its name, a case file, a saved run or a mesh.
    pub fn read(path: &Path) -> Result<Self, String> {
        if is_saved_run(path) {
            let saved = SavedRun::load(path).map_err(|error| error.to_string())?;
            return Ok(Self {
                document: Document::new(saved.case.clone(), CaseSource::Unnamed),
                start: Start::Resume(Box::new(saved)),
            });
        }
        let (case, source, start) = match path.to_str().and_then(Preset::named) {
            Some(preset) => return Ok(Self::preset(preset)),
            // A mesh opens paused, so that the user can check its size and its conditions first.
            None if is_mesh_file(path) => {
                (Case::for_mesh_file(&files::absolute(path)), CaseSource::Unnamed, Start::At(0.0))
            }
            None => (Case::load(path), CaseSource::File(files::absolute(path)), Start::Play),
        };
        Ok(Self { document: Document::new(case.map_err(|error| error.to_string())?, source), start })
    }

    pub fn view(&self) -> View {
        let case = &self.document.case;
        let mut view = View::for_case(case);
        if !matches!(self.start, Start::Play) && matches!(view.comparison, Comparison::Fluxes(_)) {
            view.comparison = Comparison::Fluxes(vec![case.solver.flux]);
        }
        view.layers.mesh = matches!(self.start, Start::At(_));
        view.layers.freestream = view.layers.mesh;
        view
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
