//! What holds for every table, tested on seeded random ones.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::input::mutation::{for_seeded, fuzz};
use crate::input::{Dimension, Table, decode};

/// Each unit of pressure with its size, if it has one.
const UNITS: [(&str, Option<f64>); 6] = [
    ("kPa", Some(1e3)),
    ("kN/m2", Some(1e3)),
    ("bar", Some(1e5)),
    ("dyn/cm²", Some(0.1)),
    ("psig", None),
    ("stone", None),
];
/// In these, a bar stands for the separator and @ for the unit.
const HEADERS: [&str; 10] = [
    "x|p (@)",
    "\"x\"|\"p [@]\"",
    "# x|p(@)",
    "# x, p (@)",
    "% x/L  p / @\n% lee side",
    "x|p\n(m)|(@)",
    "Shot 7, warm day\n\nx|p (@)",
    "# x|p\n# Units: m, @",
    "# x|p (@)\n# M = 6\n# first attempt",
    "VARIABLES = \"x\", \"p (@)\"\nZONE T=\"a\"",
];
const REMARKS: [&str; 9] =
    ["ok", "\"", "\"2 inch", "2\"", "\"a, b\"", "\"two\nlines\"", "''", "# seen twice", "\"\"\""];
const BETWEEN: [&str; 7] = ["", "\n", "# pause", "second series", "lost|lost", "\"open", "-----"];

#[derive(Clone, Copy, Debug)]
enum Fault {
    Remark(&'static str),
    LineAbove(&'static str),
    Typo,
    WordForX,
    OtherSeparator,
    ExtraValue,
}

#[derive(Debug)]
struct Sample {
    separator: &'static str,
    decimal_comma: bool,
    header: &'static str,
    unit: (&'static str, Option<f64>),
    rows: usize,
    faults: Vec<(Index, Fault)>,
}

fn samples(faults: std::ops::Range<usize>) -> impl Strategy<Value = Sample> {
    let fault = prop_oneof![
        4 => select(&REMARKS[..]).prop_map(Fault::Remark),
        3 => select(&BETWEEN[..]).prop_map(Fault::LineAbove),
        2 => select(&[Fault::Typo, Fault::WordForX, Fault::OtherSeparator, Fault::ExtraValue][..]),
    ];
    let style =
        (select(&[",", ", ", ";", "\t", " ", "   "][..]), any::<bool>(), select(&HEADERS[..]), select(&UNITS[..]));
    (style, 2..9_usize, prop::collection::vec((any::<Index>(), fault), faults)).prop_map(
        |((separator, comma, header, unit), rows, faults)| {
            let decimal_comma = comma && !separator.contains(',') && !header.starts_with("VAR");
            let separator = if header.starts_with("VAR") && separator == ";" { " " } else { separator };
            Sample { separator, decimal_comma, header, unit, rows, faults }
        },
    )
}

fn point(row: usize) -> [f64; 2] {
    [row as f64 + 0.5, 100.25 + row as f64]
}

impl Sample {
    /// Returns the text, and the number of each row's line.
    fn write(&self) -> (String, Vec<usize>) {
        let (mut text, mut lines) = (self.header.replace('@', self.unit.0) + "\n", Vec::new());
        for row in 0..self.rows {
            let [mut x, mut p] =
                point(row).map(|value| value.to_string().replace('.', if self.decimal_comma { "," } else { "." }));
            let (mut between, mut after) = ("|", String::new());
            for (_, fault) in self.faults.iter().filter(|(place, _)| place.index(self.rows) == row) {
                match fault {
                    Fault::Remark(remark) => after = format!("|{remark}"),
                    Fault::LineAbove(line) => text += &format!("{line}\n"),
                    Fault::Typo => p += "q",
                    Fault::WordForX => x = "lost".to_owned(),
                    Fault::OtherSeparator => between = " : ",
                    Fault::ExtraValue => after = "|7".to_owned(),
                }
            }
            lines.push(text.matches('\n').count() + 1);
            text += &format!("{x}{between}{p}{after}\n");
        }
        (text.replace('|', self.separator), lines)
    }

    fn is_unit_applied(&self, table: &Table) -> bool {
        let column = &table.columns[1];
        let pairs = column.values.iter().flatten().zip(column.si(Dimension::Pressure).into_iter().flatten());
        self.unit.1.is_some_and(|size| pairs.into_iter().all(|(value, si)| (si / (value * size) - 1.0).abs() < 1e-12))
    }
}

fn has_point(table: &Table, [x, p]: [f64; 2]) -> bool {
    table
        .columns
        .windows(2)
        .any(|pair| pair[0].values.iter().zip(&pair[1].values).any(|row| row == (&Some(x), &Some(p))))
}

/// Says whether a note lists this line among those that were left out, or says that it became the header.
fn is_left_out(table: &Table, line: usize) -> bool {
    let lists = table.notes.iter().filter_map(|note| note.strip_prefix("The table leaves out")?.split(':').next());
    lists.flat_map(|list| list.split([' ', ','])).any(|word| word == line.to_string())
        || table.notes.iter().any(|note| note.starts_with(&format!("Line {line} was taken for the header")))
}

#[test]
fn a_sound_table_is_read_whole_in_every_style() {
    for_seeded(600, samples(0..1), |sample| {
        let (text, _) = sample.write();
        let table = super::read(&text);
        let columns: Vec<_> = table.columns.iter().map(|column| column.values.clone()).collect();
        assert_eq!(
            columns,
            [0, 1].map(|axis| (0..sample.rows).map(|row| Some(point(row)[axis])).collect::<Vec<_>>()),
            "{text}"
        );
        match sample.unit {
            (_, Some(_)) => assert!(sample.is_unit_applied(&table) && table.notes.is_empty(), "{text}{table:?}"),
            (unit, None) => assert!(table.notes.concat().contains(unit), "{text}{table:?}"),
        }
    });
}

#[test]
fn no_row_or_unit_is_dropped_without_a_note() {
    const CASES: u32 = 3000;
    let accepted = Cell::new(0);
    for_seeded(CASES, samples(1..4), |sample| {
        let (text, lines) = sample.write();
        let table = match Table::parse(&text) {
            Ok(table) => table,
            Err(error) => return assert!(error.0.contains("line "), "{text}{error}"),
        };
        accepted.set(accepted.get() + 1);
        // With typos in half its rows, a column counts as text.
        if table.notes.iter().any(|note| note.starts_with("Column 1") || note.starts_with("Column 2")) {
            return assert!(
                sample.faults.iter().any(|(_, fault)| !matches!(fault, Fault::Remark(_) | Fault::LineAbove(_))),
                "{text}{table:?}"
            );
        }
        for (row, line) in lines.into_iter().enumerate() {
            assert!(has_point(&table, point(row)) || is_left_out(&table, line), "line {line} of\n{text}{table:?}");
        }
        let unit_line = 1 + text.lines().position(|line| line.contains(sample.unit.0)).unwrap();
        let is_noted = table.notes.concat().contains(sample.unit.0) || is_left_out(&table, unit_line);
        assert!(sample.is_unit_applied(&table) || is_noted, "{text}{table:?}");
    });
    assert!(accepted.get() > CASES / 2, "only {} tables were read", accepted.get());
}

#[test]
fn a_damaged_table_is_read_or_refused() {
    let samples = [
        "x (mm),p [bar]\n-0.5,1250.5\n0.25,\n1,3e-2\n",
        "Title\n\nx;\"T (°C)\"\n0,5;1\n1,5;2\n",
        "# x y\n1 2\n3 4\n",
        "a,,b,\nX,Y,X,Y\nmm,K,mm,K\n1,2,\"3\",4\n\nt,p\n5,6\n7,8\n",
        "# Curve title: \"p (bar)\"\n# x y type\n1 2 i\n3 4 u\n\n\n# Column 1: t\n# Column 2: T\n5 6\n",
        "VARIABLES = \"x\" \"y\"\nZONE I=2, F=BLOCK\n1 2 2*3\nZONE N=1, E=1\n4 5\n1 1\n",
    ];
    for sample in samples {
        fuzz(sample.as_bytes(), 1000, |bytes| {
            let table = decode(bytes).and_then(|text| Table::parse(&text.content));
            if let Ok(table) = &table {
                assert!(table.columns.len() >= 2);
                assert!(table.columns.iter().all(|column| column.values.len() == table.columns[0].values.len()));
                assert!(
                    table
                        .columns
                        .iter()
                        .flat_map(|column| column.values.iter().flatten())
                        .all(|value| value.is_finite())
                );
            }
            table.is_ok()
        });
    }
}
