//! The numbered lines of a lesson's file, and errors that point at one.

/// A line and its number.
pub type Line<'a> = (usize, &'a str);

/// The reason why a lesson is refused, and its line, counted from 1.
#[derive(Debug)]
pub struct LineError {
    pub line: usize,
    pub message: String,
}

impl LineError {
    pub fn new(line: usize, message: impl ToString) -> Self {
        Self { line, message: message.to_string() }
    }
}
