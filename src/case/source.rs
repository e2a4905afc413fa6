//! The text from which a case was read. It is kept so that errors can name their line, and so that saving keeps
//! the author's comments and units.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml_edit::{Document, DocumentMut, Item};

use super::edit::move_equilibrium_out;
use super::{CaseError, Result, SetSpec};
use crate::gas::GasSet;
use crate::input::toml::key::{KeyPath, key_as_written};
use crate::input::toml::syntax;
use crate::input::{Table, unknown};
use crate::platform::files;

/// The text that a case was read from.
#[derive(Clone, Debug, Default)]
pub struct SourceText {
    /// This document has the overrides applied.
    pub document: DocumentMut,
    /// The file as it was parsed, with its name. Only this copy knows the line of each key.
    original: Option<(Arc<Document<String>>, String)>,
    /// The tables of measured data as they were read, by the path that the document gives.
    pub tables: HashMap<String, Arc<Table>>,
    /// The set file as it was read, with its absolute path.
    pub set: Option<(PathBuf, Arc<GasSet>)>,
    /// A relative path starts from this folder.
    folder: PathBuf,
    pub note: Option<String>,
    /// A case from a link must not read the files of the machine that opens it.
    pub refuses_files: bool,
}

/// Two cases are equal if they describe the same run, however they were written.
impl PartialEq for SourceText {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl SourceText {
    pub fn parse(text: &str, origin: &str, folder: &Path) -> Result<Self> {
        let original = syntax::parse(text, origin)?;
        let folder = files::absolute(&Path::new(".").join(folder));
        let mut document = original.clone().into_mut();
        // A lone `[data]` becomes the first `[[data]]`, so that others can follow it.
        if let Some(data) = key_as_written(document.as_table(), "data").and_then(|key| document.get_mut(&key))
            && data.is_table_like()
            && let Ok(table) = std::mem::take(data).into_table()
        {
            *data = Item::ArrayOfTables([table].into_iter().collect());
        }
        move_equilibrium_out(document.as_item_mut());
        let original = Some((Arc::new(original), origin.to_owned()));
        Ok(Self { document, original, tables: HashMap::new(), set: None, folder, note: None, refuses_files: false })
    }

    /// Keeps the case's set file, so that it need not be read again.
    pub fn keep_set(&mut self, set: Option<&SetSpec>) {
        if let Some(SetSpec::File(path, set)) = set {
            self.set = Some((path.clone(), set.clone()));
        }
    }

    pub fn with_note(self, note: Option<String>) -> Self {
        Self { note, ..self }
    }

    pub fn with_files_refused(self, refuses_files: bool) -> Self {
        Self { refuses_files, ..self }
    }

    pub fn file_path(&self, written: &str) -> PathBuf {
        let path = self.folder.join(written);
        // A case that was written on Windows may have backslashes in its path.
        if files::exists(&path) { path } else { self.folder.join(written.replace('\\', "/")) }
    }

    /// Suggests the state that was meant. An override of a misspelled state makes a new one, which is refused as
    /// incomplete.
    pub fn suggest_state(&self, key: &KeyPath, error: CaseError) -> CaseError {
        let Some((original, _)) = &self.original else { return error };
        if !key.0[0].is("states") || key.0.len() < 2 || key.items_along(original.as_item()).count() >= 2 {
            return error;
        }
        let states = KeyPath::of(&["states"]).find(original.as_item()).and_then(Item::as_table_like);
        let names: Vec<_> = states.iter().flat_map(|states| states.iter()).map(|(name, _)| name).collect();
        let message = format!("{}. As a new state: {}", unknown("state", &key.0[1].word(), &names), error.message);
        CaseError { message, ..error }
    }

    /// Adds the line of the key, or else of the closest table around it.
    pub fn locate(&self, error: CaseError) -> CaseError {
        let Some((original, origin)) = &self.original else { return error };
        error.located_in(original, origin)
    }
}
