//! A case on its way into the window.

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

    /// A preset's name, a case file, a saved run or a mesh.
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
            // It waits, so that the user can check the size and the conditions first.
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
        if !matches!(self.start, Start::Play) {
            view.comparison = Comparison::Fluxes(vec![case.solver.flux]);
        }
        view.layers.mesh = matches!(self.start, Start::At(_));
        view
    }
}

/// A case and a view of it, set up in one go.
pub struct LessonSetup {
    pub case: Case,
    /// The preset or file that the case was derived from.
    pub source: Option<String>,
    pub view: View,
    pub start: Start,
}
