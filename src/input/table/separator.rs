//! Finding out what separates a table's columns.

use super::cell::{Cell, is_number};
use super::fields::Separator;
use super::limits::MAX_COLUMNS;

/// The first ones occur inside fields most rarely.
const CANDIDATES: [Separator; 5] =
    [Separator::Mark('\t'), Separator::Mark(';'), Separator::Mark('|'), Separator::Spaces, Separator::Mark(',')];

/// Reads the first line with which Excel may be told the separator, as in `sep=;`.
pub fn declared(line: &str) -> Option<Separator> {
    let mark = line.trim_matches('"').strip_prefix("sep=")?.chars().next()?;
    CANDIDATES.into_iter().find(|&known| known == Separator::Mark(mark))
}

/// Chooses the first separator that splits about as many of the lines into numbers as any other does.
pub fn choose(sample: &[&str]) -> Separator {
    let scores = CANDIDATES.map(|separator| rows(separator, sample).count());
    let best = scores.into_iter().max().unwrap_or(0);
    let chosen = CANDIDATES.into_iter().zip(scores).find(|(_, score)| 2 * score > best).map(|(found, _)| found);
    match chosen {
        Some(Separator::Mark('\t')) if is_padded_with_tabs(sample) => Separator::Spaces,
        Some(Separator::Mark(',')) if has_decimal_commas(sample) => Separator::CommaSpace,
        Some(separator) => separator,
        // The table will be refused, and the message should quote one field.
        None => {
            let splits = |separator: Separator, line: &str| {
                separator.width(line) > 1
                    && separator.cells(line).any(Cell::is_number)
                    && !separator.fields(line).any(|field| is_unsplit(separator, field))
            };
            CANDIDATES
                .into_iter()
                .find(|&separator| sample.iter().any(|line| splits(separator, line)))
                .unwrap_or(Separator::Spaces)
        }
    }
}

/// Says whether a field shows signs of another separator.
fn is_unsplit(separator: Separator, field: &str) -> bool {
    match separator {
        // `1, 2, 3` and `1,2,run 3` are split by their commas.
        Separator::Spaces => {
            field.ends_with(',')
                || field.starts_with(',')
                || !is_number(field) && field.contains(',') && field.split(',').any(is_number)
        }
        // g3data puts spaces between x and y, and a tab before their errors.
        Separator::Mark('\t') => !is_number(field) && field.contains(' ') && field.split_whitespace().all(is_number),
        // In `0,5 100,25` the 5 and the 100 are no number grouped in thousands.
        Separator::Mark(',') => field.contains([' ', '\t']) && is_number(field),
        _ => false,
    }
}

/// Gives the lines in which the separator finds two numbers.
fn rows<'a>(separator: Separator, sample: &[&'a str]) -> impl Iterator<Item = &'a str> {
    sample.iter().copied().filter(move |line| {
        let mut fields = separator.fields(line).take(MAX_COLUMNS);
        let split = fields.by_ref().take_while(|field| !is_unsplit(separator, field));
        // Between spaces, a remark after the first two numbers may hold anything.
        split.filter(|field| Cell::of(field).is_number()).nth(1).is_some()
            && (separator == Separator::Spaces || !fields.any(|field| is_unsplit(separator, field)))
    })
}

/// Tabs that were typed to line the columns up differ in number from row to row, while the values do not.
fn is_padded_with_tabs(sample: &[&str]) -> bool {
    let tab = Separator::Mark('\t');
    let counts: Vec<_> = rows(tab, sample)
        .map(|line| (tab.fields(line).count(), tab.width(line), Separator::Spaces.width(line)))
        .collect();
    let differs = |count: fn(&(usize, usize, usize)) -> usize| counts.iter().any(|row| count(row) != count(&counts[0]));
    differs(|row| row.0) && differs(|row| row.1) && !differs(|row| row.2)
}

/// WebPlotDigitizer writes `0,5, 1,25` where the decimal mark is a comma.
fn has_decimal_commas(sample: &[&str]) -> bool {
    let with_commas: Vec<_> = rows(Separator::Mark(','), sample).collect();
    let is_split = |line: &&str| {
        let mut fields = Separator::CommaSpace.fields(line);
        Separator::CommaSpace.width(line) > 1
            && fields.all(|field| !field.contains(',') || is_number(field) && !field.contains('.'))
    };
    let differs = |line: &&str| Separator::CommaSpace.width(line) != Separator::Mark(',').width(line);
    with_commas.iter().all(is_split) && with_commas.iter().any(differs)
}
