//! The edits that turn one canonical form of a case into another.

use toml_edit::Item;

use super::edit::Edit;
use crate::input::toml::entry::value_text;
use crate::input::toml::key::{KeyPath, elements, key_as_written};

/// Returns the edits that turn one form into the other, with the removals last.
pub fn differences(old: &Item, new: &Item) -> Vec<Edit> {
    let mut edits = Vec::new();
    compare(&KeyPath::default(), Some(old), Some(new), &mut edits);
    edits.sort_by_key(|edit| edit.value.is_none());
    edits
}

fn compare(path: &KeyPath, old: Option<&Item>, new: Option<&Item>, edits: &mut Vec<Edit>) {
    if let (Some(old), Some(new)) = (old, new) {
        if old.as_value().map(value_text) == new.as_value().map(value_text) {
            return;
        }
        if let (Some(old), Some(new)) = (old.as_table_like(), new.as_table_like()) {
            for (key, item) in new.iter() {
                compare(&path.key(key), key_as_written(old, key).and_then(|key| old.get(&key)), Some(item), edits);
            }
            for (key, item) in old.iter().filter(|(key, _)| key_as_written(new, key).is_none()) {
                compare(&path.key(key), Some(item), None, edits);
            }
            return;
        }
        if let (Some(old), Some(new), true) = (elements(old), elements(new), path.matches("data")) {
            return compare_data(path, &old, &new, edits);
        }
        // Regions, gauges and points change one by one, so that the others keep their comments and units.
        let is_polyline = ["mesh.points", "mesh.bottom", "mesh.top"].iter().any(|key| path.matches(key));
        if let (Some(old), Some(new)) = (elements(old), elements(new))
            && (path.matches("initial.region") || path.matches("gauge") || (is_polyline && old.len() == new.len()))
        {
            for index in (0..new.len()).chain((new.len()..old.len()).rev()) {
                compare(&path.index(index), old.get(index).copied(), new.get(index).copied(), edits);
            }
            return;
        }
    }
    edits.push(Edit { path: path.clone(), value: new.and_then(Item::as_value).cloned() });
}

/// Sets of data are added and removed whole, so that the others go on naming their tables.
fn compare_data(path: &KeyPath, old: &[&Item], new: &[&Item], edits: &mut Vec<Edit>) {
    let mut wanted = new.iter().filter_map(|item| item.as_value()).peekable();
    let mut is_kept =
        |item: &Item| wanted.next_if(|set| Some(value_text(set)) == item.as_value().map(value_text)).is_some();
    let removed: Vec<usize> = (0..old.len()).filter(|&index| !is_kept(old[index])).collect();
    edits
        .extend(wanted.zip(old.len()..).map(|(set, index)| Edit { path: path.index(index), value: Some(set.clone()) }));
    edits.extend(removed.into_iter().rev().map(|index| Edit { path: path.index(index), value: None }));
}
