//! Loading a case from a preset, a file or a string, and applying overrides to it.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use super::edit::{Edit, drop_overdetermined, drop_species_of_old_set, move_equilibrium_out};
use super::limits::MAX_FILE_BYTES;
use super::read::Imports;
use super::source::SourceText;
use super::{Case, CaseError, MeshKind, PRESETS, Preset, Result, SetSpec, read};
use crate::gas::GasSet;
use crate::input::toml::key::KeyPath;
use crate::input::{InputError, Table, closest, excerpt, read_text, unknown};
use crate::mesh::MeshDescription;
use crate::platform::files;

impl SourceText {
    /// Applies overrides, then reads and checks the case. `import` gives what a mesh file holds.
    fn into_case(
        mut self,
        overrides: &[impl AsRef<str>],
        import: impl Fn(&Path) -> Result<Arc<MeshDescription>, InputError>,
    ) -> Result<Case> {
        let place = |index: usize| format!("--set {}", excerpt(overrides[index].as_ref()));
        let mut edits = Vec::new();
        for (index, assignment) in overrides.iter().enumerate() {
            let edit = Edit::parse(assignment.as_ref());
            let applied = edit.and_then(|edit| edit.apply(self.document.as_item_mut()).map(|()| edit));
            edits.push(applied.map_err(|error| error.at(place(index)))?);
        }
        drop_overdetermined(&edits, self.document.as_item_mut());
        drop_species_of_old_set(&edits, self.document.as_item_mut());
        move_equilibrium_out(self.document.as_item_mut());
        let locate = |written: &str| {
            if self.refuses_files {
                return Err(InputError("a link may not name a file; ask for the case file".to_owned()));
            }
            if written.contains(char::is_control) {
                return Err(InputError("a backslash in double quotes is an escape; write the path with /".to_owned()));
            }
            Ok(self.file_path(written))
        };
        let import = |written: &str| locate(written).and_then(|path| Ok((path.clone(), import(&path)?)));
        let tables = RefCell::new(self.tables.clone());
        let import_table = |written: &str| {
            let known = tables.borrow().get(written).cloned();
            let table = known.map_or_else(|| read_table(&locate(written)?), Ok)?;
            tables.borrow_mut().insert(written.to_owned(), table.clone());
            Ok(table)
        };
        let import_set = |written: &str| {
            let path = locate(written)?;
            match &self.set {
                Some(known) if known.0 == path => Ok(known.clone()),
                _ => read_set(&path).map(|set| (path, set)),
            }
        };
        let case =
            read::case(self.document.as_item(), Imports { mesh: &import, table: &import_table, set: &import_set });
        match case.and_then(|case| case.validate().map(|()| case)) {
            Ok(case) => {
                self.tables = tables.into_inner();
                self.keep_set(case.gas.set.as_ref());
                Ok(Case { source: Arc::new(self.with_files_refused(false)), ..case })
            }
            Err(error) => {
                let key = KeyPath::parse(&error.key).unwrap_or_default();
                let touches =
                    |edit: &Edit| edit.path.common_prefix_length(&key) == key.0.len().min(edit.path.0.len()).max(1);
                Err(match edits.iter().rposition(touches) {
                    Some(index) => self.suggest_state(&key, error).at(place(index)),
                    None => self.locate(error),
                })
            }
        }
    }
}

fn import(path: &Path) -> Result<Arc<MeshDescription>, InputError> {
    MeshDescription::read(path).map(Arc::new).map_err(|error| InputError(error.to_string()))
}

fn read_table(path: &Path) -> Result<Arc<Table>, InputError> {
    if !files::exists(path) {
        let remedy = files::TO_SUPPLY_A_FILE;
        return Err(InputError(format!("there is no table {}; {remedy}", path.display())));
    }
    Table::read(path).map(Arc::new)
}

fn read_set(path: &Path) -> Result<Arc<GasSet>, InputError> {
    if !files::exists(path) {
        let remedy = files::TO_SUPPLY_A_FILE;
        return Err(InputError(format!("there is no set file {}; {remedy}", path.display())));
    }
    GasSet::read(path).map(Arc::new)
}

impl SetSpec {
    /// Opens a built-in set by its name, or a set file.
    pub(crate) fn load(name_or_path: &Path) -> Result<Self, InputError> {
        Self::named(&name_or_path.to_string_lossy(), &|_| Ok((files::absolute(name_or_path), read_set(name_or_path)?)))
    }
}

const NO_OVERRIDES: &[&str] = &[];

impl Case {
    /// Opens a preset by its name, or a case file.
    pub(crate) fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(name_or_path, NO_OVERRIDES)
    }

    /// The overrides apply before the case is checked, so they can fix it.
    pub(crate) fn load_with(name_or_path: impl AsRef<Path>, overrides: &[impl AsRef<str>]) -> Result<Self> {
        let path = name_or_path.as_ref();
        let name = path.to_string_lossy();
        if let Some(preset) = Preset::named(&name) {
            return SourceText::parse(preset.text, preset.name, Path::new(""))?.into_case(overrides, import);
        }
        if !files::exists(path) {
            let presets: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
            if path.components().count() <= 1 && (path.extension().is_none() || closest(&name, &presets).is_some()) {
                return Err(CaseError::new("", format!("no such file, and {}", unknown("preset", &name, &presets))));
            }
        }
        let text = read_text(path, MAX_FILE_BYTES).map_err(|error| CaseError::new("", error))?;
        let source = SourceText::parse(&text.content, &name, path.parent().unwrap_or(path));
        let case = source.and_then(|source| source.with_note(text.note.clone()).into_case(overrides, import));
        case.map_err(|error| match text.note {
            Some(note) => CaseError { message: format!("{}. {note}", error.message), ..error },
            None => error,
        })
    }

    pub(crate) fn from_toml(text: &str) -> Result<Self> {
        SourceText::parse(text, "the case", Path::new(""))?.into_case(NO_OVERRIDES, import)
    }

    pub(crate) fn from_toml_without_files(text: &str) -> Result<Self> {
        SourceText::parse(text, "the case", Path::new(""))?.with_files_refused(true).into_case(NO_OVERRIDES, import)
    }

    /// Reads a case whose mesh file, if it names one, need not be there any more.
    pub(crate) fn from_toml_and_description(
        text: &str,
        folder: &Path,
        description: &Arc<MeshDescription>,
    ) -> Result<Self> {
        SourceText::parse(text, "the case", folder)?.into_case(NO_OVERRIDES, |_| Ok(description.clone()))
    }

    /// Applies `KEY=VALUE`, as `--set` does.
    pub(crate) fn with_override(&self, assignment: &str) -> Result<Self> {
        self.with_overrides(&[assignment])
    }

    pub(crate) fn with_overrides(&self, assignments: &[impl AsRef<str>]) -> Result<Self> {
        self.updated_source().into_case(assignments, |wanted| match &self.mesh.kind {
            MeshKind::File { path, description, .. } if path == wanted => Ok(description.clone()),
            _ => import(wanted),
        })
    }
}

impl Preset {
    pub fn case(&self) -> Case {
        Case::load(self.name).expect("a test loads every preset")
    }
}
