//! Lessons: Markdown files whose steps each set up a case, ask for a prediction, and explain.

mod library;
mod line;
mod model;
mod read;
mod setup;
#[cfg(test)]
mod tests;

pub use library::{LIBRARY, LibraryLesson, TRACKS};
pub use model::{Answers, Lesson, LessonStep};
pub use read::is_lesson_file;
pub use setup::{Compare, Setup, Show, Tab};
