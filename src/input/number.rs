//! Numbers as people and spreadsheets spell them.

use super::names::to_halfwidth;
use super::{InputError, excerpt};

/// The mark between the whole and the fractional part. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Reads a finite number, or nothing if the text is not one under this convention.
pub fn parse_with(text: &str, mark: DecimalMark) -> Option<f64> {
    // Most numbers are plain, with a decimal point or comma, and a large table has millions.
    if (mark == DecimalMark::Point || !text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    if let Some((whole, fraction)) = text.split_once(',')
        && fraction.bytes().chain(whole.trim_start_matches('-').bytes()).all(|byte| byte.is_ascii_digit())
        && (mark == DecimalMark::Comma || fraction.len() != 3)
    {
        return text
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|value: &f64| mark == DecimalMark::Comma && value.is_finite());
    }
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text = in_ascii(text);
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((&text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let groups: Vec<_> = whole.split([grouping, ' ', '\'', '_']).collect();
    let grouped_in_threes = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let whole = groups.concat();
    let all_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    if !all_digits || (groups.len() > 1 && !grouped_in_threes) {
        return None;
    }
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    format!("{sign}{whole}.{fraction}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Reads a finite number as programs write it, Fortran's `1.0D+00` included.
pub fn parse_real(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replace(['d', 'D'], "e").parse()).ok().filter(|value: &f64| value.is_finite())
}

/// Replaces typographic signs and spaces, and `×10^5` or `×10⁵` by an exponent.
pub fn in_ascii(text: &str) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let mut ascii = String::with_capacity(text.len());
    let mut in_exponent = false;
    for letter in text.trim().chars().map(to_halfwidth) {
        let digit = SUPERSCRIPTS.iter().position(|&digit| digit == letter);
        let is_raised = digit.is_some() || letter == '⁻';
        if is_raised && !in_exponent {
            ascii.push('^');
        }
        in_exponent = is_raised;
        ascii.push(match (letter, digit) {
            (_, Some(digit)) => char::from(b'0' + digit as u8),
            ('−' | '–' | '⁻', _) => '-',
            ('×' | 'x' | '·', _) => '*',
            ('’', _) => '\'',
            _ if letter.is_whitespace() => ' ',
            _ => letter,
        });
    }
    let power = ascii.split_once('*').and_then(|(mantissa, power)| Some((mantissa, power.trim().strip_prefix("10^")?)));
    power.map(|(mantissa, exponent)| format!("{}e{exponent}", mantissa.trim())).unwrap_or(ascii)
}

/// Reads a lone number, or a ratio such as `5/3`. A point is always a decimal point; a comma is
/// read where it can mean only one thing.
pub fn parse_number(text: &str) -> Option<Result<f64, InputError>> {
    if let Some((above, below)) = text.split_once('/') {
        let [above, below] =
            [above, below].map(|part| parse_with(part, DecimalMark::Point).filter(|_| !part.contains(',')));
        return Some(above? / below?).filter(|ratio| ratio.is_finite()).map(Ok);
    }
    let has_comma = text.chars().any(|letter| to_halfwidth(letter) == ',');
    match (parse_with(text, DecimalMark::Point), parse_with(text, DecimalMark::Comma)) {
        (Some(grouped), Some(decimal)) if has_comma => Some(Err(InputError(format!(
            "the comma in \"{}\" may be a decimal comma or group thousands; write {} or {}",
            excerpt(text),
            format_shortest(decimal),
            format_shortest(grouped)
        )))),
        (point, comma) => point.or(comma).map(Ok),
    }
}

/// Returns the shortest spelling that reads back as the same number, with an exponent where that is clearer.
pub fn format_shortest(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// Returns a count with all its digits, unless they are too many to read.
pub fn format_count(count: usize) -> String {
    match count as f64 {
        // A count that overflowed has saturated.
        large if count == usize::MAX => format!("more than 1e{}", large.log10().floor()),
        large @ 1e12.. => format_shortest(large),
        _ => count.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unambiguous_spelling_is_read() {
        let spellings = [
            (".5", 0.5),
            ("5.", 5.0),
            ("1.500", 1.5),
            ("1,5", 1.5),
            ("0,767", 0.767),
            ("−2,5E-3", -2.5e-3),
            ("1.0D+05", 1e5),
            ("1,013.25", 1013.25),
            ("1.013,25", 1013.25),
            ("101\u{202f}325", 101_325.0),
            ("1,000,000", 1e6),
            ("7.83 × 10⁻³", 7.83e-3),
            ("2x10^5", 2e5),
            ("5/3", 5.0 / 3.0),
        ];
        for (text, value) in spellings {
            assert_eq!(parse_number(text), Some(Ok(value)), "{text}");
        }
    }

    #[test]
    fn counts_keep_their_digits() {
        let shown = [5_000_001, 3_000_000_000_000, usize::MAX].map(format_count);
        assert_eq!(shown, ["5000001", "3e12", "more than 1e19"]);
    }

    #[test]
    fn the_rest_is_refused() {
        for text in ["", ".", "-", "nan", "inf", "1e999", "1 5", "1,2,3", "10⁵", "1/0", "--1", "e5"] {
            assert_eq!(parse_number(text), None, "{text}");
        }
        assert!(parse_number("101,325").unwrap().unwrap_err().0.contains("decimal comma"));
    }
}
