//! Telling a table from a case file by its content.

use std::io::Read;
use std::path::Path;

use super::cell::{is_number, starts_with_digit};
use super::lines::comment;
use super::tecplot::is_tecplot;
use crate::input::{decode, same_name};
use crate::platform::files;

/// This much of a file's start is looked at.
const SAMPLE_BYTES: u64 = 1 << 20;
/// Where the content does not tell, a file with one of these is a table.
const EXTENSIONS: [&str; 5] = ["csv", "tsv", "dat", "data", "g3data"];
/// A case has some of these sections, or keys that begin with them.
const CASE_SECTIONS: [&str; 4] = ["gas", "states", "mesh", "solver"];

const BINARY_FORMATS: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "this is a workbook or a ZIP archive, not a text file; save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "this is an Excel workbook, not a text file; save the sheet as CSV"),
    (b"#!TDV", "this is Tecplot's binary format, not a text file; write the data as ASCII"),
    (b"MATLAB 5.0 MAT-file", "this is a MAT-file, not a text file; save the matrix with writematrix"),
    (b"MATLAB 7.3 MAT-file", "this is a MAT-file, not a text file; save the matrix with writematrix"),
    (b"\x93NUMPY", "this is NumPy's binary format, not a text file; save the array with savetxt"),
];

/// Returns the advice for a table that was not saved as text.
pub fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    BINARY_FORMATS.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|(_, advice)| *advice)
}

/// Says whether a file is meant as a table, sound or not, rather than as a case. The caller rules out meshes, lessons
/// and saved runs.
pub fn is_table_file(path: &Path) -> bool {
    let mut start = Vec::new();
    // What is read from a pipe could not be read again.
    let is_read = files::is_file(path)
        && files::open(path).and_then(|(file, _)| file.take(SAMPLE_BYTES).read_to_end(&mut start)).is_ok();
    let has_extension = |known: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known));
    let by_content = || {
        binary_format(&start)
            .map(|_| true)
            .or_else(|| is_table_text(&decode(&start).ok()?.content, has_extension("toml")))
    };
    is_read.then(by_content).flatten().unwrap_or_else(|| EXTENSIONS.into_iter().any(has_extension))
}

/// A file that is named as a case needs more signs of a table, so that a broken case gets the errors of a case.
fn is_table_text(text: &str, is_named_as_case: bool) -> Option<bool> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && comment(line).is_none());
    let is_of_case = |line: &str| {
        let (word, rest) = line.trim_start_matches('[').split_once(['.', ']', '=']).unwrap_or_default();
        let is_toml = line.starts_with('[') || rest.contains(['=', '{']);
        is_toml && CASE_SECTIONS.iter().any(|section| same_name(section, word))
    };
    let is_row = |line: &str| {
        let numbers = line.split([' ', '\t', ',', ';', '|', '"']).filter(|word| is_number(word));
        !line.starts_with('[') && !line.contains('=') && (starts_with_digit(line) || numbers.take(2).count() == 2)
    };
    let count = |test: &dyn Fn(&str) -> bool| lines().filter(|line| test(line)).count();
    let (rows, settings) = (count(&is_row), count(&|line| line.contains('=') || line.starts_with('[')));
    match count(&is_of_case) {
        0 if is_named_as_case => Some(2 * rows > lines().count()),
        0 => (rows > 0 || is_tecplot(text) || settings == 0 && lines().next().is_some()).then_some(true),
        // An instrument may write its settings in sections too, but then the rows outnumber them.
        1 => Some(rows > settings),
        _ => Some(false),
    }
}
