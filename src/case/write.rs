//! Writing a case back as a case file, or as the overrides that lead to it.

use std::path::Path;
use std::sync::Arc;

use super::diff::differences;
use super::edit::Edit;
use super::read::Imports;
use super::schema::misplaced_key_hint;
use super::source::SourceText;
use super::{Case, MeshKind, SetSpec, canonical, read};
use crate::input::InputError;
use crate::input::toml::entry::TomlEntry;
use crate::input::toml::key::KeyPath;

impl Case {
    /// Returns the `--set` values that turn `base` into this case.
    pub(crate) fn overrides_from(&self, base: &Self) -> Vec<String> {
        let mut source = base.updated_source();
        let mut edits = source.update_to(self);
        // An override of the set alone would drop the list of species.
        let (species, sets) = (KeyPath::of(&["gas", "species"]), |key| edits.iter().any(|edit| edit.path.matches(key)));
        if let Some(list) = species.find(source.document.as_item()).filter(|_| sets("gas.set") && !sets("gas.species"))
        {
            edits.push(Edit { path: species.clone(), value: list.as_value().cloned() });
        }
        edits.iter().map(Edit::to_string).collect()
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
        if let Some(SetSpec::File(path, _)) = &self.gas.set {
            source.set_path(KeyPath::of(&["gas", "set"]), path, folder);
        }
        self.with_mesh_path(source, folder)
    }

    /// Returns the same as [`Self::to_toml_in`], but with the points of each table and the text of the set in place of
    /// their names.
    pub(crate) fn to_toml_with_contents(&self, folder: Option<&Path>) -> String {
        self.with_contents(folder, self.gas.set.as_ref())
    }

    /// Returns a case file that names no table and no set file. A built-in set keeps its name.
    pub(crate) fn to_toml_without_files(&self) -> String {
        self.with_contents(None, self.gas.set.as_ref().filter(|set| matches!(set, SetSpec::File(..))))
    }

    fn with_contents(&self, folder: Option<&Path>, written_out: Option<&SetSpec>) -> String {
        let mut source = self.updated_source();
        if let Some(set) = written_out {
            let edit = Edit { path: KeyPath::of(&["gas", "set"]), value: Some(canonical::set_text(set.set())) };
            edit.apply(source.document.as_item_mut()).ok();
        }
        for (index, set) in self.data.iter().enumerate() {
            let (key, listed) = (KeyPath::of(&["data"]).index(index), canonical::data_set(set, &self.gauges));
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
        let written = |key: &KeyPath| TomlEntry::root(key.key("path").find(root)?, misplaced_key_hint).text().ok();
        keys.filter_map(|key| Some((key.clone(), written(&key)?))).collect()
    }

    fn set_path(&mut self, key: KeyPath, path: &Path, folder: Option<&Path>) {
        let written = folder.and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
        Edit { path: key, value: Some((*written.to_string_lossy()).into()) }.apply(self.document.as_item_mut()).ok();
    }

    /// Edits the document until it describes `case`, and gives the edits.
    fn update_to(&mut self, case: &Case) -> Vec<Edit> {
        let wanted = canonical::of(case);
        let (mut applied, old_set) = (Vec::new(), self.set.clone());
        self.keep_set(case.gas.set.as_ref());
        // An edit may displace a key or change a default, which the next pass corrects.
        for _ in 0..3 {
            let unread = |written: &str| Ok((self.file_path(written), Arc::default()));
            let kept = |written: &str| self.tables.get(written).cloned().ok_or(InputError(String::new()));
            let set = |written: &str| {
                let mut known = self.set.iter().chain(&old_set);
                known.find(|(path, _)| *path == self.file_path(written)).cloned().ok_or(InputError(String::new()))
            };
            let Ok(present) = read::case(self.document.as_item(), Imports { mesh: &unread, table: &kept, set: &set })
            else {
                break;
            };
            let edits = differences(&canonical::of(&present), &wanted);
            if edits.is_empty() {
                break;
            }
            applied.extend(edits.into_iter().filter(|edit| edit.apply(self.document.as_item_mut()).is_ok()));
        }
        applied
    }
}
