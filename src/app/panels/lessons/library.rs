//! The lessons that ship inside the program.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::lesson::Lesson;

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../../assets/lessons/", $name)))),*]
    };
}

/// The lessons are in teaching order.
pub static LIBRARY: LazyLock<[Arc<Lesson>; 8]> = LazyLock::new(|| {
    let files = lessons![
        "1-shock-tube.md",
        "2-contact.md",
        "3-hot-interface.md",
        "4-energy-relaxation.md",
        "5-guarantees.md",
        "6-carbuncle.md",
        "7-relaxing-shock.md",
        "8-lobb.md",
    ];
    files.map(|(name, text)| Arc::new(Lesson::parse(text, Path::new(name)).expect("a test walks every lesson")))
});
