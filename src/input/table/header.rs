//! Reading a line above the rows as the names of their columns.

use super::cell::starts_with_digit;
use super::column::tidy_name;
use super::fields::Separator;
use super::labels::{self, Split, are_words_of_a_phrase, evidence};
use super::layout::{Content, Layout};
use super::limits::MAX_HEADER_BYTES;
use super::lines::{Kind, Line, comment};
use super::name_unit::NameUnit;

#[derive(Clone)]
pub struct Header {
    /// There is a name for each column, which is empty where the header gives none.
    pub names: Vec<String>,
    /// The numbers of the lines that the names and units are from, the names' first.
    pub lines: Vec<usize>,
    pub fit: Fit,
    /// The line is no comment, and its fields are separated as those of the rows are.
    pub is_plain: bool,
    /// Some names are numbers, so the line may be a row with a typo.
    pub has_numbers: bool,
    /// The sum of [`evidence`] over the names.
    pub evidence: i32,
    /// This line would have done about as well.
    pub rival: Option<usize>,
    /// The line is no comment, and its labels are set off by more than a space: each counts 1.
    pub emphasis: i32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The names end before the columns do.
    Short,
    /// Some columns of numbers have an empty name.
    Partial,
    Full,
}

impl Header {
    pub fn has_units(&self) -> bool {
        self.names.iter().any(|name| NameUnit::of(name).is_known())
    }

    fn new(names: Vec<String>, line: &Line, fit: Fit, how: Split, layout: &Layout) -> Self {
        let is_text = line.kind == Kind::Text;
        Self {
            evidence: names.iter().filter(|name| !name.is_empty()).map(|name| evidence(name)).sum(),
            has_numbers: names.iter().any(|name| starts_with_digit(name) && !name.contains('/')),
            names,
            lines: vec![line.number],
            fit,
            is_plain: is_text && Some(how) == own_split(layout),
            rival: None,
            emphasis: i32::from(is_text) + i32::from(matches!(how, Split::At(_) | Split::WideGaps)),
        }
    }

    /// A header may be separated in another way than its rows, so each way is tried until the labels fit the columns.
    pub fn of_line(line: &Line, layout: &Layout) -> Option<Self> {
        let whole = Some(line.text).filter(|text| text.len() <= MAX_HEADER_BYTES)?;
        let text = comment(whole).map_or(whole, str::trim);
        let own = own_split(layout);
        // The mark of a comment may itself be a name or a unit, as in `#,x,p`.
        let is_label =
            comment(whole).is_some_and(|rest| matches!(own, Some(Split::At(mark)) if rest.starts_with(mark)));
        let others = ['\t', ';', ',', '|'].map(Split::At).into_iter().chain([
            Split::WideGaps,
            Split::Words,
            Split::WordsWithUnits,
            Split::AfterBrackets,
        ]);
        let splits = own.into_iter().chain(others);
        let texts = after_keyword(text).into_iter().chain([text]);
        let attempts = texts
            .flat_map(|text| splits.clone().map(move |how| (text, how)))
            .chain(own.filter(|_| is_label).map(|how| (whole, how)));
        let fitted = attempts.into_iter().find_map(|(text, how)| {
            let names = place(labels::split(text, how), how, line.kind, layout)?;
            Some(Self::new(names, line, Fit::Full, how, layout))
        });
        fitted.or_else(|| {
            let names = labels::split(text, own?);
            let fit = if names.len() < layout.numeric_width() { Fit::Short } else { Fit::Partial };
            // Decimal commas between commas double the number of fields.
            let is_halved = 2 * names.len() == layout.usual_width && !layout.has_decimal_point;
            (line.kind == Kind::Text || is_halved)
                .then(|| Self::new(names, line, fit, own.unwrap_or(Split::Words), layout))
        })
    }

    /// Reads a line for each column, as in `# Column 2: p (bar)`.
    pub fn of_numbered_lines(above: &[Line], layout: &Layout) -> Option<Self> {
        let entry = |line: &Line| {
            let text = comment(line.text).unwrap_or(line.text).trim_start();
            let word = ["column", "col.", "col"]
                .into_iter()
                .find(|word| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)));
            let (number, name) = text[word.map_or(0, str::len)..].split_once([':', '=', ')', '-'])?;
            Some((number.trim().parse::<usize>().ok()?, tidy_name(name), line.number))
        };
        let entries: Vec<_> = above.iter().filter_map(entry).collect();
        let numbered =
            (1..=layout.numeric_width()).map(|column| entries.iter().rfind(|(number, ..)| *number == column));
        let (names, lines) =
            numbered.map(|entry| entry.map(|(_, name, line)| (name.clone(), *line))).collect::<Option<_>>()?;
        let header = Self::new(names, above.last()?, Fit::Full, Split::WideGaps, layout);
        (layout.has_pairs()).then_some(Self { lines, ..header })
    }
}

/// Returns the split that the rows have, unless they are split at spaces.
pub fn own_split(layout: &Layout) -> Option<Split> {
    match layout.separator {
        Separator::Mark(mark) => Some(Split::At(mark)),
        Separator::CommaSpace => Some(Split::At(',')),
        Separator::Spaces => None,
    }
}

/// Returns what follows a word such as `Columns:`, `Units:` or `VARIABLES =`.
pub fn after_keyword(text: &str) -> Option<&str> {
    const KEYWORDS: [&str; 9] =
        ["columns", "column names", "cols", "fields", "format", "names", "variables", "unit", "units"];
    let (word, rest) = text.split_once([':', '='])?;
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word.trim())).then(|| rest.trim())
}

/// Returns a name for each column, if the labels give one for each column of numbers.
fn place(labels: Vec<String>, how: Split, kind: Kind, layout: &Layout) -> Option<Vec<String>> {
    let is_own = Some(how) == own_split(layout);
    let width = labels.iter().rposition(|label| !label.is_empty()).map_or(0, |last| last + 1);
    let names_all =
        layout.with(Content::Numbers).all(|column| labels.get(column).is_some_and(|label| !label.is_empty()));
    let is_shifted = layout.has_row_names && width + 1 == layout.usual_width;
    let lacks_unit = how == Split::AfterBrackets && !labels.iter().all(|label| label.ends_with([')', ']']));
    if width < 2 || lacks_unit || matches!(how, Split::Words | Split::WordsWithUnits) && are_words_of_a_phrase(&labels)
    {
        return None;
    }
    if names_all && !is_shifted && (width <= layout.columns.len() || is_own && kind == Kind::Text) {
        return Some(labels);
    }
    let given: Vec<_> = labels.into_iter().filter(|label| !label.is_empty()).collect();
    let is_text = |column: usize| layout.columns.get(column) == Some(&Content::Text);
    let all = 0..layout.columns.len();
    let choices: [Vec<usize>; 4] = [
        all.clone().filter(|&column| layout.columns[column] != Content::Nothing).collect(),
        all.skip(1).filter(|_| layout.has_row_names).collect(),
        layout.with(Content::Numbers).filter(|_| !layout.has_mixed_column).collect(),
        // A date and a time, with a space between them, have one name.
        (0..layout.usual_width).filter(|&column| !is_text(column) || !is_text(column + 1)).collect(),
    ];
    let columns = choices.into_iter().find(|columns| columns.len() == given.len())?;
    let mut names = vec![String::new(); columns.last()? + 1];
    columns.into_iter().zip(given).for_each(|(column, label)| names[column] = label);
    Some(names)
}
