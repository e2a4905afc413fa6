//! What a path is wanted for, and which files suit each purpose.

use std::path::{Path, PathBuf};

use super::export_item::ExportItem;
use super::pending::PendingAction;
use crate::gas::is_set_file;
use crate::input::is_table_file;
use crate::lesson::is_lesson_file;
use crate::mesh::is_mesh_file;
use crate::store::is_saved_run;

const TABLE_EXTENSIONS: &[&str] = &["csv", "tsv", "txt", "dat", "data", "g3data"];

pub enum FilePurpose {
    Open,
    Table,
    Lesson,
    GasSet,
    /// The pending action is performed once the case has been saved.
    SaveCase(Option<PendingAction>),
    Export(ExportItem),
}

impl FilePurpose {
    /// Chooses what to do with a file that was dropped or opened. A table is told from a case by its content.
    pub fn of_file(path: &Path) -> Self {
        if is_lesson_file(path) {
            Self::Lesson
        } else if is_set_file(path) {
            Self::GasSet
        } else if !is_mesh_file(path) && !is_saved_run(path) && is_table_file(path) {
            Self::Table
        } else {
            Self::Open
        }
    }

    /// Returns the one to open of several files that came together, since it may name the others.
    pub fn main_file(paths: Vec<PathBuf>) -> Option<PathBuf> {
        paths.into_iter().min_by_key(|path| match Self::of_file(path) {
            Self::Lesson => 0,
            Self::Open if !is_mesh_file(path) => 1,
            _ => 2,
        })
    }

    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a case, a mesh, a saved run or a lesson",
            Self::Table => "Open a table of measurements",
            Self::Lesson => "Open a lesson",
            Self::GasSet => "Open a gas set",
            Self::SaveCase(_) => "Save the case",
            Self::Export(_) => "Export",
        }
    }

    /// Returns the extension of the file to be written, or None if a file is to be read.
    pub fn written_extension(&self) -> Option<&'static str> {
        match self {
            Self::SaveCase(_) => Some("toml"),
            Self::Export(item) => Some(item.extension()),
            Self::Open | Self::Table | Self::Lesson | Self::GasSet => None,
        }
    }

    pub fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["toml", "bowshock", "su2", "msh", "md"],
            Self::Table => TABLE_EXTENSIONS.to_vec(),
            Self::Lesson => vec!["md"],
            Self::GasSet => vec!["toml"],
            Self::SaveCase(_) | Self::Export(_) => self.written_extension().into_iter().collect(),
        }
    }

    pub fn with_default_extension(&self, path: PathBuf) -> PathBuf {
        match self.written_extension() {
            Some(extension) if path.extension().is_none() => path.with_extension(extension),
            _ => path,
        }
    }
}
