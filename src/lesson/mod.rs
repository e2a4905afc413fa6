//! Lessons: Markdown files whose steps each set up a case, ask for a prediction, and explain.

mod read;
mod setup;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use setup::{Compare, Readout, Setup, Show};

use crate::input::{InputError, read_text};

const MAX_FILE_BYTES: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// Markdown, shown above the first step.
    pub introduction: String,
    /// Never empty.
    pub steps: Vec<Step>,
    /// What the user should know if the encoding had to be assumed.
    pub note: Option<String>,
}

/// Its three texts are Markdown, and any may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Step {
    pub title: String,
    /// None leaves the window as it is.
    pub setup: Option<Setup>,
    pub text: String,
    pub question: String,
    pub explanation: String,
}

/// Why a lesson is refused, and on which line, counted from 1.
#[derive(Debug)]
struct Fault {
    line: usize,
    message: String,
}

impl Fault {
    fn new(line: usize, message: impl ToString) -> Self {
        Self { line, message: message.to_string() }
    }
}

impl Lesson {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = read_text(path, MAX_FILE_BYTES)?;
        Ok(Self { note: text.note, ..Self::parse(&text.content, path)? })
    }

    /// `path` names the text in messages, and case files are looked for beside it.
    pub fn parse(text: &str, path: &Path) -> Result<Self, InputError> {
        read::lesson(text, path.parent().unwrap_or(path))
            .map_err(|Fault { line, message }| InputError(format!("{}, line {line}: {message}", path.display())))
    }

    /// What was understood, for a terminal.
    pub fn outline(&self) -> String {
        let mut lines = vec![self.title.clone()];
        lines.extend(self.note.clone());
        for (index, step) in self.steps.iter().enumerate() {
            lines.push(format!("\n{}. {}", index + 1, step.title));
            let texts = [("text", &step.text), ("predict", &step.question), ("explain", &step.explanation)];
            let counts = texts.map(|(name, text)| format!("{name}: {} words", text.split_whitespace().count()));
            let details = step.setup.iter().flat_map(Setup::outline).chain([counts.join(", ")]);
            lines.extend(details.map(|detail| format!("   {detail}")));
        }
        lines.join("\n") + "\n"
    }
}

/// Notepad adds .txt to a file's name.
pub fn is_lesson_file(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    [".md", ".markdown", ".md.txt"].iter().any(|ending| name.ends_with(ending))
}
