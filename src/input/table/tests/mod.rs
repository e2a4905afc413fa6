//! Tests on tables of our own.

mod programs;
mod properties;
mod spreadsheets;
mod units;

use super::Table;
use super::column::Column;

fn read(text: &str) -> Table {
    Table::parse(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// Writes a table as `x: 1 2 | p: 3 _`, with `_` for a gap.
fn spelled(table: &Table) -> String {
    let column = |column: &Column| {
        let values = column.values.iter().map(|value| value.map_or("_".to_owned(), |value| value.to_string()));
        format!("{}: {}", column.name, values.collect::<Vec<_>>().join(" "))
    };
    table.columns.iter().map(column).collect::<Vec<_>>().join(" | ")
}

/// Each text must give its columns, and exactly one note for each of its phrases.
fn assert_read(samples: &[(&str, &str, &[&str])]) {
    let faults = samples.iter().filter_map(|&(text, columns, phrases)| {
        let table = Table::parse(text);
        let is_right = table.as_ref().is_ok_and(|table| {
            let is_noted = |phrase: &&str| table.notes.iter().any(|note| note.contains(phrase));
            spelled(table) == columns && table.notes.len() == phrases.len() && phrases.iter().all(is_noted)
        });
        (!is_right).then(|| format!("{text:?}\ngave {:?}\n", table.map(|table| (spelled(&table), table.notes))))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

fn assert_refused(samples: &[(&str, &str)]) {
    for (text, cause) in samples {
        let outcome = Table::parse(text);
        assert!(outcome.as_ref().is_err_and(|error| error.0.contains(cause)), "{text:?} gave {outcome:?}");
    }
}
