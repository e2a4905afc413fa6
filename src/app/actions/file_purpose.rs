//! What a path is wanted for, and which files suit each purpose.

use std::path::{Path, PathBuf};

use super::export_item::ExportItem;
use super::pending::PendingAction;
use crate::lesson::is_lesson_file;

const TABLE_EXTENSIONS: &[&str] = &["csv", "tsv", "txt", "dat"];

pub enum FilePurpose {
    Open,
    Table,
    Lesson,
    /// The pending action is performed once the case has been saved.
    SaveCase(Option<PendingAction>),
    Export(ExportItem),
}

impl FilePurpose {
    /// Chooses what to do with a dropped file by its name.
    pub fn of_dropped_file(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        // Notepad adds .txt to a case file's name.
        let is_case = path.to_string_lossy().to_lowercase().ends_with(".toml.txt");
        let is_table = TABLE_EXTENSIONS.contains(&extension.as_str()) && !is_case && !is_lesson_file(path);
        if is_table { Self::Table } else { Self::Open }
    }

    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a case, a mesh, a saved run or a lesson",
            Self::Table => "Open a table of measurements",
            Self::Lesson => "Open a lesson",
            Self::SaveCase(_) => "Save the case",
            Self::Export(_) => "Export",
        }
    }

    /// Returns the extension of the file to be written, or None if a file is to be read.
    pub fn written_extension(&self) -> Option<&'static str> {
        match self {
            Self::SaveCase(_) => Some("toml"),
            Self::Export(item) => Some(item.extension()),
            Self::Open | Self::Table | Self::Lesson => None,
        }
    }

    pub fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["toml", "bowshock", "su2", "msh", "md"],
            Self::Table => TABLE_EXTENSIONS.to_vec(),
            Self::Lesson => vec!["md"],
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
