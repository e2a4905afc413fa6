//! A case on its way into the window.

use std::path::Path;

use crate::app::document::{Document, Source, absolute};
use crate::app::view::{Lineup, View};
use crate::case::{Case, PRESETS, Preset};
use crate::mesh::is_mesh_file;
use crate::store::{SavedRun, is_saved_run};
use crate::worker::Start;

const FIRST_PRESET: &str = "lobb-sphere";

pub struct Opening {
    pub document: Document,
    pub start: Start,
}

impl Opening {
    pub fn welcome() -> Self {
        Self::preset(Preset::named(FIRST_PRESET).unwrap_or(&PRESETS[0]))
    }

    pub fn preset(preset: &Preset) -> Self {
        Self { document: Document::new(preset.case(), Source::Preset(preset.name.to_owned())), start: Start::Play }
    }

    /// A preset's name, a case file, a saved run or a mesh.
    pub fn read(path: &Path) -> Result<Self, String> {
        if is_saved_run(path) {
            let saved = SavedRun::load(path).map_err(|error| error.to_string())?;
            return Ok(Self {
                document: Document::new(saved.case.clone(), Source::Unnamed),
                start: Start::Resume(Box::new(saved)),
            });
        }
        let (case, source, start) = match path.to_str().and_then(Preset::named) {
            Some(preset) => return Ok(Self::preset(preset)),
            // It waits, so that the user can check the size and the conditions first.
            None if is_mesh_file(path) => (Case::for_mesh_file(&absolute(path)), Source::Unnamed, Start::At(0.0)),
            None => (Case::load(path), Source::File(absolute(path)), Start::Play),
        };
        Ok(Self { document: Document::new(case.map_err(|error| error.to_string())?, source), start })
    }

    pub fn view(&self) -> View {
        let case = &self.document.case;
        let mut view = View::for_case(case);
        if !matches!(self.start, Start::Play) {
            view.lineup = Lineup::Fluxes(vec![case.solver.flux]);
        }
        view.layers.mesh = matches!(self.start, Start::At(_));
        view
    }
}
