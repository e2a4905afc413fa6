//! Writing a case back as a case file, or as the overrides that lead to it.

use std::path::Path;
use std::sync::Arc;

use super::diff::differences;
use super::edit::Edit;
use super::key::KeyPath;
use super::source::SourceText;
use super::{Case, MeshKind, canonical, read};

impl Case {
    /// Returns the `--set` values that turn `base` into this case.
    pub(crate) fn overrides_from(&self, base: &Self) -> Vec<String> {
        base.updated_source().update_to(self).iter().map(Edit::to_string).collect()
    }

    /// Returns the case file, which reads the same from any folder.
    pub(crate) fn to_toml(&self) -> String {
        self.to_toml_in(None)
    }

    /// Returns the case file to save in `folder`, an absolute path. A mesh's path is made relative to it if it can be.
    pub(crate) fn to_toml_in(&self, folder: Option<&Path>) -> String {
        let mut source = self.updated_source();
        if let MeshKind::File { path, .. } = &self.mesh.kind {
            let written = folder.and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
            let edit = Edit { path: KeyPath::of(&["mesh", "path"]), value: Some((*written.to_string_lossy()).into()) };
            edit.apply(source.document.as_item_mut()).ok();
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
    /// Edits the document until it describes `case`, and gives the edits.
    fn update_to(&mut self, case: &Case) -> Vec<Edit> {
        let wanted = canonical::of(case);
        let mut applied = Vec::new();
        // An edit may displace a key or change a default, which the next pass corrects.
        for _ in 0..3 {
            let unread = |written: &str| Ok((self.mesh_path(written), Arc::default()));
            let Ok(present) = read::case(self.document.as_item(), &unread) else { break };
            let edits = differences(&canonical::of(&present), &wanted);
            if edits.is_empty() {
                break;
            }
            applied.extend(edits.into_iter().filter(|edit| edit.apply(self.document.as_item_mut()).is_ok()));
        }
        applied
    }
}
