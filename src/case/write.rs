//! Writing a case back as a case file, or as the overrides that lead to it.

use std::path::Path;
use std::sync::Arc;

use super::diff::differences;
use super::edit::Edit;
use super::entry::TomlEntry;
use super::key::KeyPath;
use super::source::SourceText;
use super::{Case, MeshKind, canonical, read};
use crate::input::InputError;

impl Case {
    /// Returns the `--set` values that turn `base` into this case.
    pub(crate) fn overrides_from(&self, base: &Self) -> Vec<String> {
        base.updated_source().update_to(self).iter().map(Edit::to_string).collect()
    }

    /// Returns the case file, which reads the same from any folder.
    pub(crate) fn to_toml(&self) -> String {
        self.to_toml_in(None)
    }

    /// Returns the case file to save in `folder`, an absolute path. Other files are named from there if they can be.
    pub(crate) fn to_toml_in(&self, folder: Option<&Path>) -> String {
        let mut source = self.updated_source();
        for (key, written) in source.table_paths() {
            source.set_path(key.key("path"), &source.file_path(&written), folder);
        }
        self.with_mesh_path(source, folder)
    }

    /// Returns the same as [`Self::to_toml_in`], but with the points of each table in place of its path.
    pub(crate) fn to_toml_with_points(&self, folder: Option<&Path>) -> String {
        let mut source = self.updated_source();
        for (index, set) in self.data.iter().enumerate() {
            let (key, listed) = (KeyPath::of(&["data"]).index(index), canonical::data_set(set));
            if key.key("path").find(source.document.as_item()).is_some() {
                for name in ["label", "x", "y", "points"] {
                    let value = listed.as_inline_table().and_then(|table| table.get(name)).cloned();
                    // A key that is to go may be absent already.
                    Edit { path: key.key(name), value }.apply(source.document.as_item_mut()).ok();
                }
            }
        }
        self.with_mesh_path(source, folder)
    }

    fn with_mesh_path(&self, mut source: SourceText, folder: Option<&Path>) -> String {
        if let MeshKind::File { path, .. } = &self.mesh.kind {
            source.set_path(KeyPath::of(&["mesh", "path"]), path, folder);
        }
        source.document.to_string()
    }

    pub(super) fn updated_source(&self) -> SourceText {
        let mut source = SourceText::clone(&self.source);
        source.update_to(self);
        source
    }
}

impl SourceText {
    /// Returns the key of each set of data that names a table, with the path as it is written.
    fn table_paths(&self) -> Vec<(KeyPath, String)> {
        let root = self.document.as_item();
        let keys = (0..).map(|index| KeyPath::of(&["data"]).index(index)).take_while(|key| key.find(root).is_some());
        let written = |key: &KeyPath| TomlEntry { path: key.clone(), item: key.key("path").find(root)? }.text().ok();
        keys.filter_map(|key| Some((key.clone(), written(&key)?))).collect()
    }

    fn set_path(&mut self, key: KeyPath, path: &Path, folder: Option<&Path>) {
        let written = folder.and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
        Edit { path: key, value: Some((*written.to_string_lossy()).into()) }.apply(self.document.as_item_mut()).ok();
    }

    /// Edits the document until it describes `case`, and gives the edits.
    fn update_to(&mut self, case: &Case) -> Vec<Edit> {
        let wanted = canonical::of(case);
        let mut applied = Vec::new();
        // An edit may displace a key or change a default, which the next pass corrects.
        for _ in 0..3 {
            let unread = |written: &str| Ok((self.file_path(written), Arc::default()));
            let kept = |written: &str| self.tables.get(written).cloned().ok_or(InputError(String::new()));
            let Ok(present) = read::case(self.document.as_item(), &unread, &kept) else { break };
            let edits = differences(&canonical::of(&present), &wanted);
            if edits.is_empty() {
                break;
            }
            applied.extend(edits.into_iter().filter(|edit| edit.apply(self.document.as_item_mut()).is_ok()));
        }
        applied
    }
}
