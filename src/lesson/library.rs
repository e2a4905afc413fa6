//! The lessons that ship inside the program.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::Lesson;
use crate::input::{InputError, same_name, unknown};
use crate::platform::files;

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../assets/lessons/", $name, ".md")))),*]
    };
}

/// The lessons are in teaching order, and each name starts with its number.
const FILES: [(&str, &str); 16] = lessons![
    "1-shock-tube",
    "2-contact",
    "3-hot-interface",
    "4-energy-relaxation",
    "5-guarantees",
    "6-carbuncle",
    "7-limiters",
    "8-curing-the-carbuncle",
    "9-vibration",
    "10-dissociation",
    "11-sound",
    "12-relaxing-shock",
    "13-nozzle",
    "14-shock-tunnel",
    "15-lobb",
    "16-ionisation",
];

/// Each track has its heading, and the places of its lessons in the [`LIBRARY`].
pub const TRACKS: [(&str, std::ops::Range<usize>); 2] = [("Numerical methods", 0..8), ("Nonequilibrium", 8..16)];

pub static LIBRARY: LazyLock<[Arc<Lesson>; FILES.len()]> = LazyLock::new(|| {
    FILES.map(|(name, text)| Arc::new(Lesson::parse(text, Path::new(name)).expect("a test walks every lesson")))
});

/// A place in the [`LIBRARY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryLesson(usize);

impl LibraryLesson {
    /// Finds a lesson by its number, its name or both.
    pub fn named(word: &str) -> Result<Self, String> {
        let is_named = |(full, _): &(&str, &str)| full.splitn(2, '-').chain([*full]).any(|part| same_name(part, word));
        FILES.iter().position(is_named).map(Self).ok_or_else(|| unknown("lesson", word, &FILES.map(|(name, _)| name)))
    }

    pub fn of(lesson: &Arc<Lesson>) -> Option<Self> {
        LIBRARY.iter().position(|one| Arc::ptr_eq(one, lesson)).map(Self)
    }

    pub fn lesson(self) -> &'static Arc<Lesson> {
        &LIBRARY[self.0]
    }

    /// Returns the name without the number, which a new lesson could change.
    pub fn name(self) -> &'static str {
        FILES[self.0].0.trim_start_matches(|letter: char| letter.is_ascii_digit()).trim_start_matches('-')
    }
}

impl Lesson {
    /// Finds a lesson of the library, or else reads a file.
    pub fn open(name: &Path) -> Result<Arc<Self>, InputError> {
        match LibraryLesson::named(&name.to_string_lossy()) {
            Ok(found) => Ok(found.lesson().clone()),
            Err(_) if files::exists(name) || name.extension().is_some() => Self::read(name).map(Arc::new),
            Err(unknown) => Err(InputError(unknown + ", or the path of a .md file")),
        }
    }
}
