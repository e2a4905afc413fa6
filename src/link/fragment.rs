//! The three forms of a link: `#preset=NAME`, `#lesson=NAME&step=N` and `#case=PACKED`.

use super::packed::LinkedCase;
use crate::case::{PRESETS, Preset};
use crate::input::{InputError, excerpt, same_name, unknown};
use crate::lesson::LibraryLesson;

/// Browsers take longer addresses, but the programs that pass them on seldom do.
const MAX_LETTERS: usize = 32_000;
/// `web/build.py --serve` has this address.
const LOCAL_SITE: &str = "http://127.0.0.1:8000/";
const FORMS: &str = "it must end in #preset=NAME, in #lesson=NAME&step=N, or in what Copy link writes";

pub enum Link {
    Preset(&'static Preset),
    /// The steps count from 0.
    Lesson(LibraryLesson, usize),
    Case(Box<LinkedCase>),
}

/// Returns the address of the site that links lead to: that of the environment, or else that of the build.
pub fn site_address() -> String {
    let given = std::env::var("BOWSHOCK_SITE").ok().or(option_env!("BOWSHOCK_SITE").map(str::to_owned));
    given.filter(|site| !site.is_empty()).unwrap_or_else(|| LOCAL_SITE.to_owned())
}

/// Tells a link from the name of a preset or a file.
pub fn is_link(text: &str) -> bool {
    let start: String = text.trim_start().chars().take(10).collect::<String>().to_lowercase();
    ["http://", "https://", "#preset=", "#lesson=", "#case="].iter().any(|known| start.starts_with(known))
}

impl Link {
    /// Reads an address, or its fragment alone. Line breaks and spaces, as mail adds them, are ignored.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::read(text).map_err(|reason| InputError(format!("cannot open the link: {reason}")))
    }

    fn read(text: &str) -> Result<Self, String> {
        let (_, fragment) = text.split_once('#').ok_or(FORMS)?;
        if fragment.len() > 2 * MAX_LETTERS {
            return Err(format!("it is longer than the limit of {MAX_LETTERS} letters; ask for the case file"));
        }
        let fragment = percent_encoding::percent_decode_str(fragment).decode_utf8_lossy();
        let fragment: String = fragment.replace("&amp;", "&").split_whitespace().collect();
        // A link at the end of a sentence may have taken its punctuation along.
        let parts = fragment.trim_end_matches(['.', ',', ';', ')', '>', '&']).split('&');
        let parts: Vec<(&str, &str)> = parts.map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
        match parts[..] {
            [(key, name)] if same_name(key, "preset") => {
                let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
                Preset::named(name).map(Self::Preset).ok_or_else(|| unknown("preset", name, &names))
            }
            [(key, packed)] if same_name(key, "case") => Ok(Self::Case(Box::new(LinkedCase::unpack(packed)?))),
            [(key, name)] if same_name(key, "lesson") => Self::lesson_step(name, "1"),
            [(key, name), (next, step)] if same_name(key, "lesson") && same_name(next, "step") => {
                Self::lesson_step(name, step)
            }
            _ => Err(format!("{FORMS}, not in #{}", excerpt(&fragment))),
        }
    }

    fn lesson_step(name: &str, step: &str) -> Result<Self, String> {
        let lesson = LibraryLesson::named(name)?;
        match (step.parse(), lesson.lesson().steps.len()) {
            (Ok(number), count) if (1..=count).contains(&number) => Ok(Self::Lesson(lesson, number - 1)),
            (_, count) => {
                Err(format!("the lesson {} has steps 1 to {count}, not \"{}\"", lesson.name(), excerpt(step)))
            }
        }
    }

    /// Returns the end of the address, from its `#` on.
    pub fn fragment(&self) -> Result<String, InputError> {
        let fragment = match self {
            Self::Preset(preset) => format!("#preset={}", preset.name),
            Self::Lesson(lesson, step) => format!("#lesson={}&step={}", lesson.name(), step + 1),
            Self::Case(linked) => format!("#case={}", linked.pack()?),
        };
        if fragment.len() > MAX_LETTERS {
            return Err(InputError(format!(
                "the link would have {} letters, and the limit is {MAX_LETTERS}; remove some measured data, or send \
                 the case file",
                fragment.len()
            )));
        }
        Ok(fragment)
    }
}
