//! Cutting a Markdown file into steps, and each step into its parts.

use std::path::Path;

use super::line::{Line, LineError};
use super::{Lesson, LessonStep, Setup};
use crate::input::{InputError, closest, read_text, same_name, to_halfwidth};

const MAX_FILE_BYTES: u64 = 1 << 20;
pub const MAX_STEPS: usize = 100;
/// This limits each text of a step, because the panel lays it out anew for every frame.
pub const MAX_TEXT_BYTES: usize = 20_000;
/// This limits how deep quotations and lists are nested.
pub const MAX_NESTING: usize = 10;

/// The language of the code block that holds a step's set-up.
const SETUP: &str = "bowshock";
const PARTS: [(&str, StepPart); 4] = [
    ("Predict", StepPart::Question),
    ("Prediction", StepPart::Question),
    ("Explain", StepPart::Explanation),
    ("Explanation", StepPart::Explanation),
];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum StepPart {
    Text,
    Question,
    Explanation,
}

struct LessonReader {
    lesson: Lesson,
    part: StepPart,
}

impl Lesson {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let text = read_text(path, MAX_FILE_BYTES)?;
        Ok(Self { note: text.note, ..Self::parse(&text.content, path)? })
    }

    /// `path` names the text in messages, and case files are looked for beside it.
    pub fn parse(text: &str, path: &Path) -> Result<Self, InputError> {
        parse_lesson(text, path.parent().unwrap_or(path))
            .map_err(|LineError { line, message }| InputError(format!("{}, line {line}: {message}", path.display())))
    }
}

/// Tests the file's extension. Notepad adds .txt to a file's name.
pub fn is_lesson_file(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    [".md", ".markdown", ".md.txt"].iter().any(|ending| name.ends_with(ending))
}

fn parse_lesson(text: &str, folder: &Path) -> Result<Lesson, LineError> {
    let mut lines = (1..).zip(text.lines()).skip_while(|(_, line)| line.trim().is_empty());
    let (first, line) = lines.next().unwrap_or((1, ""));
    let Some((1, title)) = heading(line).filter(|(_, title)| !title.is_empty()) else {
        return Err(LineError::new(first, "a lesson starts with its title, as in `# Shock tubes`"));
    };
    let lesson = Lesson { title: title.to_owned(), introduction: String::new(), steps: Vec::new(), note: None };
    let mut reader = LessonReader { lesson, part: StepPart::Text };
    while let Some((number, line)) = lines.next() {
        let Some((mark, language)) = fence(line) else {
            reader.take_line((number, line))?;
            continue;
        };
        let mut inside = Vec::new();
        let closing = loop {
            let unclosed =
                || LineError::new(number, format!("this code block has no end; close it with a line of {mark}"));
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
            return Err(LineError::new(number, advice));
        } else {
            [(number, line)].into_iter().chain(inside).chain([closing]).try_for_each(|line| reader.append(line))?;
        }
    }
    if reader.lesson.steps.is_empty() {
        return Err(LineError::new(
            first,
            "the lesson has no steps; start each with a heading, as in `## Three waves`",
        ));
    }
    Ok(reader.finish())
}

impl LessonReader {
    fn take_line(&mut self, (number, line): Line) -> Result<(), LineError> {
        let Some((level, title)) = heading(line) else {
            let markers = line.chars().take_while(|letter| !letter.is_alphabetic());
            let is_rule = !line.contains(|letter: char| letter.is_alphabetic() || letter == '>');
            if !is_rule && markers.filter(|letter| ">-*+".contains(*letter)).count() > MAX_NESTING {
                return Err(LineError::new(number, format!("quotations and lists may be nested {MAX_NESTING} deep")));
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
                steps.push(LessonStep { title: title.to_owned(), ..LessonStep::default() });
                self.part = StepPart::Text;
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
        Err(LineError::new(number, refusal))
    }

    fn take_setup(&mut self, number: usize, lines: &[Line], folder: &Path) -> Result<(), LineError> {
        match self.lesson.steps.last_mut() {
            None => Err(LineError::new(number, "a set-up belongs in a step; put a `## ` heading above it")),
            Some(LessonStep { setup: Some(_), .. }) => {
                Err(LineError::new(number, "this step has a set-up already; start another step with a `## ` heading"))
            }
            Some(step) => {
                step.setup = Some(Setup::read(number, lines, folder)?);
                Ok(())
            }
        }
    }

    fn append(&mut self, (number, line): Line) -> Result<(), LineError> {
        let text = match (self.lesson.steps.last_mut(), self.part) {
            (None, _) => &mut self.lesson.introduction,
            (Some(step), StepPart::Text) => &mut step.text,
            (Some(step), StepPart::Question) => &mut step.question,
            (Some(step), StepPart::Explanation) => &mut step.explanation,
        };
        text.extend([line, "\n"]);
        if text.len() > MAX_TEXT_BYTES {
            return Err(LineError::new(
                number,
                format!("the text has grown past {MAX_TEXT_BYTES} bytes; split the step"),
            ));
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

/// Returns a heading's level and text. People leave out the space after `##`, but `#1` is no heading.
fn heading(line: &str) -> Option<(usize, &str)> {
    let is_hash = |letter: char| to_halfwidth(letter) == '#';
    let line = line.trim();
    let level = line.chars().take_while(|&letter| is_hash(letter)).count();
    let rest = line.trim_start_matches(is_hash);
    let is_heading = level > 1 || level == 1 && !rest.starts_with(|letter: char| letter.is_numeric());
    let unclosed = rest.trim_end_matches(is_hash);
    is_heading.then(|| (level, if unclosed.ends_with(' ') { unclosed } else { rest }.trim()))
}

/// Returns the mark of a code block, and the language after it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let letter = line.chars().next().filter(|letter| matches!(letter, '`' | '~'))?;
    let (mark, language) = line.split_at(line.len() - line.trim_start_matches(letter).len());
    (mark.len() >= 3 && !language.contains('`')).then(|| (mark, language.trim()))
}
