//! Cutting a Markdown file into steps, and each step into its parts.

use std::path::Path;

use super::{Fault, Lesson, Setup, Step};
use crate::input::{closest, narrow, same_name};

pub const MAX_STEPS: usize = 100;
/// Of each text of a step. The panel lays it out anew for every frame.
pub const MAX_TEXT_BYTES: usize = 20_000;
/// Of quotations and lists inside each other.
pub const MAX_NESTING: usize = 10;

/// The language of the code block that holds a step's set-up.
const SETUP: &str = "bowshock";
const PARTS: [(&str, Part); 4] = [
    ("Predict", Part::Question),
    ("Prediction", Part::Question),
    ("Explain", Part::Explanation),
    ("Explanation", Part::Explanation),
];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Text,
    Question,
    Explanation,
}

/// A line and its number.
pub type Line<'a> = (usize, &'a str);

struct Reader {
    lesson: Lesson,
    part: Part,
}

pub fn lesson(text: &str, folder: &Path) -> Result<Lesson, Fault> {
    let mut lines = (1..).zip(text.lines()).skip_while(|(_, line)| line.trim().is_empty());
    let (first, line) = lines.next().unwrap_or((1, ""));
    let Some((1, title)) = heading(line).filter(|(_, title)| !title.is_empty()) else {
        return Err(Fault::new(first, "a lesson starts with its title, as in `# Shock tubes`"));
    };
    let lesson = Lesson { title: title.to_owned(), introduction: String::new(), steps: Vec::new(), note: None };
    let mut reader = Reader { lesson, part: Part::Text };
    while let Some((number, line)) = lines.next() {
        let Some((mark, language)) = fence(line) else {
            reader.take_line((number, line))?;
            continue;
        };
        let mut inside = Vec::new();
        let closing = loop {
            let unclosed = || Fault::new(number, format!("this code block has no end; close it with a line of {mark}"));
            let next = lines.next().ok_or_else(unclosed)?;
            match fence(next.1) {
                Some((end, "")) if end.starts_with(mark) => break next,
                Some((end, _)) if end.starts_with(mark) => return Err(unclosed()),
                _ => inside.push(next),
            }
        };
        if same_name(language, SETUP) {
            reader.take_setup(number, &inside, folder)?;
        } else if Setup::resembles(&inside) && !same_name(language, "text") {
            let advice = format!("this looks like a set-up: open it with {mark}{SETUP}, or with {mark}text to show it");
            return Err(Fault::new(number, advice));
        } else {
            [(number, line)].into_iter().chain(inside).chain([closing]).try_for_each(|line| reader.append(line))?;
        }
    }
    if reader.lesson.steps.is_empty() {
        return Err(Fault::new(first, "the lesson has no steps; start each with a heading, as in `## Three waves`"));
    }
    Ok(reader.finish())
}

impl Reader {
    fn take_line(&mut self, (number, line): Line) -> Result<(), Fault> {
        let Some((level, title)) = heading(line) else {
            let markers = line.chars().take_while(|letter| !letter.is_alphabetic());
            let is_rule = !line.contains(|letter: char| letter.is_alphabetic() || letter == '>');
            if !is_rule && markers.filter(|letter| ">-*+".contains(*letter)).count() > MAX_NESTING {
                return Err(Fault::new(number, format!("quotations and lists may be nested {MAX_NESTING} deep")));
            }
            return self.append((number, line));
        };
        let name = title.trim_matches(|letter: char| !letter.is_alphanumeric());
        let part = PARTS.iter().find(|(known, _)| same_name(known, name)).map(|&(_, part)| part);
        let steps = &mut self.lesson.steps;
        let refusal = match (level, part) {
            (_, Some(_)) if steps.is_empty() => format!("`{name}` belongs in a step; put a `## ` heading above it"),
            (_, Some(part)) if part <= self.part => {
                "a step has one `### Predict`, then one `### Explain`; start another step with a `## ` heading".into()
            }
            (_, Some(part)) => {
                self.part = part;
                return Ok(());
            }
            (1, _) => "a lesson has one title; start each step with `## `".to_owned(),
            (2, _) if title.is_empty() => "this step has no title; write one after `## `".to_owned(),
            (2, _) if steps.len() == MAX_STEPS => format!("a lesson may have {MAX_STEPS} steps; split this one"),
            (2, _) => {
                steps.push(Step { title: title.to_owned(), ..Step::default() });
                self.part = Part::Text;
                return Ok(());
            }
            // A misspelled `Explain` would give the answer away.
            (3, _) => {
                let known = PARTS.map(|(known, _)| known);
                let guess = closest(name, &known).map(|guess| format!(" Did you mean `{guess}`?")).unwrap_or_default();
                format!("`### ` is for `Predict` and `Explain`; use `#### ` for other headings.{guess}")
            }
            _ => return self.append((number, line)),
        };
        Err(Fault::new(number, refusal))
    }

    fn take_setup(&mut self, number: usize, lines: &[Line], folder: &Path) -> Result<(), Fault> {
        match self.lesson.steps.last_mut() {
            None => Err(Fault::new(number, "a set-up belongs in a step; put a `## ` heading above it")),
            Some(Step { setup: Some(_), .. }) => {
                Err(Fault::new(number, "this step has a set-up already; start another step with a `## ` heading"))
            }
            Some(step) => {
                step.setup = Some(Setup::read(number, lines, folder)?);
                Ok(())
            }
        }
    }

    fn append(&mut self, (number, line): Line) -> Result<(), Fault> {
        let text = match (self.lesson.steps.last_mut(), self.part) {
            (None, _) => &mut self.lesson.introduction,
            (Some(step), Part::Text) => &mut step.text,
            (Some(step), Part::Question) => &mut step.question,
            (Some(step), Part::Explanation) => &mut step.explanation,
        };
        text.extend([line, "\n"]);
        if text.len() > MAX_TEXT_BYTES {
            return Err(Fault::new(number, format!("the text has grown past {MAX_TEXT_BYTES} bytes; split the step")));
        }
        Ok(())
    }

    fn finish(mut self) -> Lesson {
        let steps = self.lesson.steps.iter_mut();
        let texts = steps.flat_map(|step| [&mut step.text, &mut step.question, &mut step.explanation]);
        for text in texts.chain([&mut self.lesson.introduction]) {
            *text = text.trim().to_owned();
        }
        self.lesson
    }
}

/// Its level and its text. People leave out the space after `##`, but `#1` is no heading.
fn heading(line: &str) -> Option<(usize, &str)> {
    let is_hash = |letter: char| narrow(letter) == '#';
    let line = line.trim();
    let level = line.chars().take_while(|&letter| is_hash(letter)).count();
    let rest = line.trim_start_matches(is_hash);
    let is_heading = level > 1 || level == 1 && !rest.starts_with(|letter: char| letter.is_numeric());
    let unclosed = rest.trim_end_matches(is_hash);
    is_heading.then(|| (level, if unclosed.ends_with(' ') { unclosed } else { rest }.trim()))
}

/// The mark of a code block, and the language after it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let letter = line.chars().next().filter(|letter| matches!(letter, '`' | '~'))?;
    let (mark, language) = line.split_at(line.len() - line.trim_start_matches(letter).len());
    (mark.len() >= 3 && !language.contains('`')).then(|| (mark, language.trim()))
}
