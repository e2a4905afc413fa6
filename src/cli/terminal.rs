//! Results on standard output; notes, errors and progress on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::run::Error;

/// A progress bar is redrawn this often.
pub const REFRESH: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;

/// Prints to standard output. A closed pipe is no error, since a reader such as `head` may stop early.
pub fn print(text: &str) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", text.trim_end_matches('\n')).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Failed(format!("cannot print: {error}"))),
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Error> {
    print(&serde_json::to_string(value).map_err(Error::failed)?)
}

pub fn report(kind: &str, message: &impl Display) {
    // A failure is ignored, because it could only be reported on standard error.
    writeln!(io::stderr(), "{kind}: {message}").ok();
}

/// Reports what is being computed, if standard error is a terminal.
pub fn announce(work: &str) {
    if io::stderr().is_terminal() {
        report("computing", &work);
    }
}

/// Pads each column to its widest entry.
pub fn aligned(indent: &str, rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|entry| entry.chars().count()).max();
    let widths: Vec<_> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let padded: Vec<_> = row.iter().zip(&widths).map(|(entry, &width)| format!("{entry:width$}")).collect();
        format!("{indent}{}\n", padded.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// A progress bar is shown on a terminal only, and is cleared when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed:>4}  {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(BAR_STEPS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, fraction: f64, message: String) {
        self.0.set_position((fraction.clamp(0.0, 1.0) * BAR_STEPS as f64) as u64);
        self.0.set_message(message);
    }

    /// Prints a note above the bar.
    pub fn note(&self, note: &str) {
        self.0.suspend(|| report("note", &note));
    }
}

/// Returns the first error, after reporting the later ones.
pub fn first_error(outcomes: impl IntoIterator<Item = Result<(), Error>>) -> Result<(), Error> {
    let mut errors = outcomes.into_iter().filter_map(Result::err);
    let first = errors.next();
    errors.for_each(|error| report("error", &error));
    first.map_or(Ok(()), Err)
}
