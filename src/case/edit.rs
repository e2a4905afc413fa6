//! One change to a case file. Both `--set` and saving an edited case work through these.

use std::fmt;

use toml_edit::{InlineTable, Item, Table, TableLike, Value};

use super::schema::{CONDITION_KEYS, MESH_KEYS, MESH_KINDS, STATE_KEYS};
use super::{CaseError, Result};
use crate::input::toml::entry::{parse_flag, value_text};
use crate::input::toml::key::{KeyPath, KeySegment, elements, key_as_written};
use crate::input::toml::syntax::{parse_value, split_outside_quotes};
use crate::input::{excerpt, same_name};

/// The value that removes a key.
const NONE: &str = "none";

/// Setting the key on the left removes the keys beside it that say the same thing another way.
const CONFLICTING_KEYS: &[(&str, &[&str])] = &[
    ("states.*.mach", &["u", "v"]),
    ("states.*.u", &["mach"]),
    ("states.*.Y", &["X"]),
    ("states.*.X", &["Y"]),
    ("states.*.Tv", &["ev"]),
    ("states.*.ev", &["Tv"]),
    ("states.*.altitude", &["rho", "p", "T"]),
    ("states.*.rho", &["altitude"]),
    ("states.*.p", &["altitude"]),
    ("states.*.T", &["altitude"]),
    ("states.*.behind_shock", STATE_KEYS.split_at(STATE_KEYS.len() - 1).0),
    ("states.*.behind_shock.mach", &["speed"]),
    ("states.*.behind_shock.speed", &["mach"]),
    ("gas.custom.*.molar_mass", &["gas_constant"]),
    ("gas.custom.*.gas_constant", &["molar_mass"]),
    ("initial.region.*.x", &["circle", "wave", "pulse", "where"]),
    ("initial.region.*.y", &["circle", "wave", "pulse", "where"]),
    ("initial.region.*.circle", &["x", "y", "wave", "pulse", "where"]),
    ("initial.region.*.wave", &["x", "y", "circle", "pulse", "where"]),
    ("initial.region.*.pulse", &["x", "y", "circle", "wave", "where"]),
    ("initial.region.*.where", &["x", "y", "circle", "wave", "pulse"]),
    ("data.*.path", &["points"]),
    ("data.*.points", &["path"]),
    ("data.*.*.error", &["error_column"]),
    ("data.*.*.error_column", &["error"]),
    ("boundary.*.inflow", CONDITION_KEYS),
    ("boundary.*.drain", CONDITION_KEYS),
    ("boundary.*.reservoir", CONDITION_KEYS),
    ("boundary.*.pressure", CONDITION_KEYS),
    ("solver.end_time", &["steady", "residual_drop"]),
    ("solver.cfl", &["time_step"]),
];

#[derive(Clone, Debug)]
pub struct Edit {
    pub path: KeyPath,
    /// An edit with no value removes the key.
    pub value: Option<Value>,
}

impl Edit {
    /// Reads `KEY=VALUE`.
    pub fn parse(assignment: &str) -> Result<Self> {
        let (key, rest) = split_outside_quotes(assignment, |letter| letter == '=');
        let (Some(path), Some(text)) = (KeyPath::parse(key), rest.strip_prefix('=')) else {
            return Err(CaseError::new("", "expected KEY=VALUE, as in solver.cfl=0.4 or mesh.cells=[40,40]"));
        };
        if same_name(text, NONE) {
            return Ok(Self { path, value: None });
        }
        match parse_value(text) {
            Some(value) => Ok(Self { path, value: Some(value) }),
            None if text.trim().is_empty() => {
                Err(CaseError::new(path, "has no value; to remove a key, set it to none"))
            }
            None => Err(CaseError::new(
                path,
                format!(
                    "`{}` is not a TOML value; close each quote and bracket, and use no decimal comma",
                    excerpt(text)
                ),
            )),
        }
    }

    pub fn apply(&self, root: &mut Item) -> Result<()> {
        let refusal = |message: String| CaseError::new(&self.path, message);
        if self.value.is_none() && self.path.find(root).is_none() {
            return Err(refusal("the case has no such key to remove".to_owned()));
        }
        let mut item = root;
        for (depth, segment) in self.path.0.iter().enumerate() {
            let here = KeyPath(self.path.0[..=depth].to_vec());
            let last = depth + 1 == self.path.0.len();
            if last && self.value.is_none() {
                remove(item, segment);
                return Ok(());
            }
            // A condition that is a single word, such as "wall", may turn into a table, and so may a line.
            let may_be_a_word =
                ["gas.set.text", "boundary.*.*", "view.along.*", "data.*.along.*"].iter().any(|key| here.matches(key));
            if may_be_a_word && item.is_str() {
                replace(item, InlineTable::new().into());
            }
            if let (Some(table), Some(_)) = (item.as_table_like_mut(), &self.value) {
                for conflicting in
                    self.conflicting_keys(&here).into_iter().filter(|conflicting| !segment.is(conflicting))
                {
                    remove_key(table, conflicting);
                }
            }
            item = child(item, &here).map_err(refusal)?;
        }
        if let Some(value) = &self.value {
            replace(item, value.clone());
        }
        Ok(())
    }

    fn conflicting_keys(&self, here: &KeyPath) -> Vec<&'static str> {
        let word = self.value.as_ref().map(|value| value.as_str().map_or_else(|| value_text(value), str::to_owned));
        let word = word.unwrap_or_default();
        if here.matches("solver.steady") && parse_flag(&word) == Some(true) {
            return vec!["end_time", "time_step"];
        }
        if let Some((_, keys)) = MESH_KINDS.iter().find(|(kind, _)| here.matches("mesh.kind") && same_name(kind, &word))
        {
            return MESH_KEYS.iter().copied().filter(|key| !keys.contains(key)).collect();
        }
        CONFLICTING_KEYS
            .iter()
            .find(|(pattern, _)| here.matches(pattern))
            .map_or(Vec::new(), |(_, conflicting_keys)| conflicting_keys.to_vec())
    }
}

/// Removes the third of a state's ρ, p and T where overrides gave the other two, since it then follows from them.
pub fn drop_overdetermined(edits: &[Edit], root: &mut Item) {
    for edit in edits.iter().filter(|edit| edit.path.matches("states.*.*")) {
        let keys = ["rho", "p", "T"].map(|key| KeyPath(edit.path.0[..2].to_vec()).key(key));
        let is_set =
            |key: &KeyPath| edits.iter().any(|edit| edit.value.is_some() && edit.path.common_prefix_length(key) == 3);
        if let [third] = &keys.into_iter().filter(|key| !is_set(key)).collect::<Vec<_>>()[..] {
            // The key may be absent already, which is no error.
            Edit { path: third.clone(), value: None }.apply(root).ok();
        }
    }
}

/// Removes the list of species where overrides gave a set and no list, so that the whole set is used.
pub fn drop_species_of_old_set(edits: &[Edit], root: &mut Item) {
    let sets = |key: &str| {
        edits
            .iter()
            .any(|edit| edit.value.is_some() && edit.path.common_prefix_length(&KeyPath::of(&["gas", key])) == 2)
    };
    if sets("set") && !sets("species") {
        // The key may be absent already, which is no error.
        Edit { path: KeyPath::of(&["gas", "species"]), value: None }.apply(root).ok();
    }
}

/// `equilibrium` may stand inside `behind_shock` or beside it. This moves it out, so that edits find it in one place.
pub fn move_equilibrium_out(root: &mut Item) {
    let states = KeyPath::of(&["states"]);
    let table = states.find(root).and_then(Item::as_table_like);
    let keys: Vec<KeyPath> = table.iter().flat_map(|table| table.iter()).map(|(name, _)| states.key(name)).collect();
    for state in keys {
        let inside = state.key("behind_shock").key("equilibrium");
        if let Some(value) = inside.find(root).and_then(Item::as_value).map(|value| value.clone().decorated(" ", "")) {
            Edit { path: inside, value: None }.apply(root).ok();
            Edit { path: state.key("equilibrium"), value: Some(value) }.apply(root).ok();
        }
    }
}

/// Returns the item at the last segment of `path`, and creates it as an empty table if it is missing.
fn child<'a>(parent: &'a mut Item, path: &KeyPath) -> Result<&'a mut Item, String> {
    let (segment, before) = path.0.split_last().ok_or("the key is empty")?;
    let before = KeyPath(before.to_vec());
    if let Some(length) = elements(parent).map(|items| items.len()) {
        let index = segment.position().filter(|&index| index <= length);
        let index = index.ok_or_else(|| format!("{before} is a list of {length}; its first is {before}[0]"))?;
        match parent {
            Item::ArrayOfTables(tables) if index == length => tables.push(Table::new()),
            Item::Value(Value::Array(values)) if index == length => values.push(InlineTable::new()),
            _ => {}
        }
        return Ok(&mut parent[index]);
    }
    let has_headers = parent.as_table().is_some_and(|table| !table.is_dotted());
    let table = parent.as_table_like_mut().ok_or_else(|| format!("{before} is a single value; set the whole of it"))?;
    let key = key_as_written(table, &segment.word()).unwrap_or_else(|| segment.word());
    let is_section = ["gas.custom", "gas.custom.*", "states.*"].iter().any(|pattern| path.matches(pattern))
        || (before.0.is_empty() && !["format", "title", "description", "topic"].iter().any(|key| segment.is(key)));
    let fresh = match (has_headers, ["initial.region", "gauge", "data"].iter().any(|list| path.matches(list))) {
        (true, true) => toml_edit::array(),
        (false, true) => toml_edit::value(toml_edit::Array::new()),
        (true, false) if is_section => {
            let mut section = Table::new();
            section.set_implicit(true);
            Item::Table(section)
        }
        _ => toml_edit::value(InlineTable::new()),
    };
    Ok(table.entry(&key).or_insert(fresh))
}

/// Replaces a value, but keeps the comments around it, and its `[header]` if it had one.
fn replace(item: &mut Item, mut value: Value) {
    match (&mut *item, &value) {
        (Item::Table(old), Value::InlineTable(new)) => {
            old.clear();
            old.set_implicit(false);
            old.extend(new.clone().into_table());
        }
        (Item::Value(old), _) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        _ => {
            let value = toml_edit::value(value);
            *item = value.into_array_of_tables().map_or_else(|value| value, Item::ArrayOfTables);
        }
    }
}

fn remove(parent: &mut Item, segment: &KeySegment) {
    match (parent, segment.position()) {
        (Item::ArrayOfTables(tables), Some(index)) => drop(tables.remove(index)),
        (Item::Value(Value::Array(values)), Some(index)) => drop(values.remove(index)),
        (other, _) => other.as_table_like_mut().into_iter().for_each(|table| remove_key(table, &segment.word())),
    }
}

fn remove_key(table: &mut dyn TableLike, name: &str) {
    if let Some(key) = key_as_written(table, name) {
        table.remove(&key);
    }
}

/// An edit prints as `--set` takes it, with no more quotes and spaces than it needs.
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}", self.path, self.value.as_ref().map_or(NONE.to_owned(), compact))
    }
}

fn compact(value: &Value) -> String {
    let is_word = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|letter| letter.is_alphanumeric() || "-_".contains(letter))
            && text.parse::<Value>().is_err()
            && !same_name(text, NONE)
    };
    match value {
        Value::String(text) if is_word(text.value()) => text.value().clone(),
        Value::Array(values) if !values.iter().any(Value::is_inline_table) => {
            format!("[{}]", values.iter().map(compact).collect::<Vec<_>>().join(","))
        }
        other => value_text(other),
    }
}
