//! A case and its text: loading, overriding, and writing back with the author's comments and units.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml_edit::{Document, DocumentMut, Item};

use super::edit::{Edit, drop_outvoted};
use super::key::KeyPath;
use super::limits::MAX_FILE_BYTES;
use super::{Case, CaseError, MeshKind, PRESETS, Preset, Result, canonical, read, syntax};
use crate::input::{InputError, closest, excerpt, read_text, unknown};
use crate::mesh::Drawing;

/// The text that a case was read from.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// With the overrides applied.
    document: DocumentMut,
    /// The file as it was parsed, which knows its lines, and its name.
    original: Option<(Arc<Document<String>>, String)>,
    /// Where a relative mesh path starts.
    folder: PathBuf,
    pub note: Option<String>,
}

/// Two cases are equal if they describe the same run, however they were written.
impl PartialEq for Source {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Source {
    fn parse(text: &str, origin: &str, folder: &Path) -> Result<Self> {
        let original = syntax::parse(text, origin)?;
        let folder = std::path::absolute(Path::new(".").join(folder)).unwrap_or_else(|_| folder.to_owned());
        let document = original.clone().into_mut();
        Ok(Self { document, original: Some((Arc::new(original), origin.to_owned())), folder, note: None })
    }

    fn mesh_path(&self, written: &str) -> PathBuf {
        let path = self.folder.join(written);
        // A case from Windows may be opened anywhere.
        if path.exists() { path } else { self.folder.join(written.replace('\\', "/")) }
    }

    /// Applies overrides, then reads and checks the case. `import` gives what a mesh file holds.
    fn into_case(
        mut self,
        overrides: &[impl AsRef<str>],
        import: impl Fn(&Path) -> Result<Arc<Drawing>, InputError>,
    ) -> Result<Case> {
        let place = |index: usize| format!("--set {}", excerpt(overrides[index].as_ref()));
        let mut edits = Vec::new();
        for (index, assignment) in overrides.iter().enumerate() {
            let edit = Edit::parse(assignment.as_ref());
            let applied = edit.and_then(|edit| edit.apply(self.document.as_item_mut()).map(|()| edit));
            edits.push(applied.map_err(|error| error.at(place(index)))?);
        }
        drop_outvoted(&edits, self.document.as_item_mut());
        let import = |written: &str| {
            if written.contains(char::is_control) {
                return Err(InputError("a backslash in double quotes is an escape; write the path with /".to_owned()));
            }
            let path = self.mesh_path(written);
            import(&path).map(|drawing| (path, drawing))
        };
        match read::case(self.document.as_item(), &import).and_then(|case| case.validate().map(|()| case)) {
            Ok(case) => Ok(Case { source: Arc::new(self), ..case }),
            Err(error) => {
                let key = KeyPath::parse(&error.key).unwrap_or_default();
                let touches = |edit: &Edit| edit.path.shared_steps(&key) == key.0.len().min(edit.path.0.len()).max(1);
                Err(match edits.iter().rposition(touches) {
                    Some(index) => self.suggest_state(&key, error).at(place(index)),
                    None => self.locate(error),
                })
            }
        }
    }

    /// An override of a misspelled state makes a new one, and is refused as incomplete.
    fn suggest_state(&self, key: &KeyPath, error: CaseError) -> CaseError {
        let Some((original, _)) = &self.original else { return error };
        if !key.0[0].is("states") || key.0.len() < 2 || key.trail(original.as_item()).count() >= 2 {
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
        let key = KeyPath::parse(&error.key).unwrap_or_default();
        let span = key.trail(original.as_item()).filter_map(Item::span).last();
        error.at(span.map_or(origin.clone(), |span| {
            format!("{origin}, line {}", syntax::line_number(original.raw(), span.start))
        }))
    }

    /// Edits the document until it describes `case`, and gives the edits.
    fn follow(&mut self, case: &Case) -> Vec<Edit> {
        let wanted = canonical::of(case);
        let mut applied = Vec::new();
        // An edit may displace a key or change a default, which the next pass puts right.
        for _ in 0..3 {
            let unread = |written: &str| Ok((self.mesh_path(written), Arc::default()));
            let Ok(present) = read::case(self.document.as_item(), &unread) else { break };
            let edits = canonical::differences(&canonical::of(&present), &wanted);
            if edits.is_empty() {
                break;
            }
            applied.extend(edits.into_iter().filter(|edit| edit.apply(self.document.as_item_mut()).is_ok()));
        }
        applied
    }
}

fn import(path: &Path) -> Result<Arc<Drawing>, InputError> {
    Drawing::read(path).map(Arc::new).map_err(|error| InputError(error.to_string()))
}

const NO_OVERRIDES: &[&str] = &[];

impl Case {
    /// Opens a preset by its name, or a case file.
    pub(crate) fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(name_or_path, NO_OVERRIDES)
    }

    /// The overrides apply before the case is checked, so they can mend it.
    pub(crate) fn load_with(name_or_path: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let path = name_or_path.as_ref();
        let name = path.to_string_lossy();
        if let Some(preset) = Preset::named(&name) {
            return Source::parse(preset.text, preset.name, Path::new(""))?.into_case(overrides, import);
        }
        if !path.exists() {
            let presets: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
            if path.components().count() <= 1 && (path.extension().is_none() || closest(&name, &presets).is_some()) {
                return Err(CaseError::new("", format!("no such file, and {}", unknown("preset", &name, &presets))));
            }
        }
        let text = read_text(path, MAX_FILE_BYTES).map_err(|error| CaseError::new("", error))?;
        let source = Source::parse(&text.content, &name, path.parent().unwrap_or(path));
        let case = source.and_then(|source| Source { note: text.note.clone(), ..source }.into_case(overrides, import));
        case.map_err(|error| match text.note {
            Some(note) => CaseError { message: format!("{}. {note}", error.message), ..error },
            None => error,
        })
    }

    pub(crate) fn from_toml(text: &str) -> Result<Self> {
        Source::parse(text, "the case", Path::new(""))?.into_case(NO_OVERRIDES, import)
    }

    /// Reads a case whose mesh file, if it names one, need not be there any more.
    pub(crate) fn from_toml_and_drawing(text: &str, folder: &Path, drawing: &Arc<Drawing>) -> Result<Self> {
        Source::parse(text, "the case", folder)?.into_case(NO_OVERRIDES, |_| Ok(drawing.clone()))
    }

    /// Applies `KEY=VALUE`, as `--set` does.
    pub(crate) fn with_override(&self, assignment: &str) -> Result<Self> {
        self.with_overrides(&[assignment])
    }

    pub(crate) fn with_overrides(&self, assignments: &[impl AsRef<str>]) -> Result<Self> {
        self.updated_source().into_case(assignments, |wanted| match &self.mesh.kind {
            MeshKind::File { path, drawing, .. } if path == wanted => Ok(drawing.clone()),
            _ => import(wanted),
        })
    }

    /// The `--set` values that turn `base` into this case.
    pub(crate) fn overrides_from(&self, base: &Self) -> Vec<String> {
        base.updated_source().follow(self).iter().map(Edit::to_string).collect()
    }

    /// The case file, which reads the same from any folder.
    pub(crate) fn to_toml(&self) -> String {
        self.to_toml_in(None)
    }

    /// The case file to save in `folder`, an absolute path. A mesh is named from there if it can be.
    pub(crate) fn to_toml_in(&self, folder: Option<&Path>) -> String {
        let mut source = self.updated_source();
        if let MeshKind::File { path, .. } = &self.mesh.kind {
            let written = folder.and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path);
            let edit = Edit { path: KeyPath::of(&["mesh", "path"]), value: Some((*written.to_string_lossy()).into()) };
            edit.apply(source.document.as_item_mut()).ok();
        }
        source.document.to_string()
    }

    fn updated_source(&self) -> Source {
        let mut source = Source::clone(&self.source);
        source.follow(self);
        source
    }
}
