//! TOML as people type it. Typos that can mean only one thing are fixed, and the rest are reported.

use toml_edit::{Document, TomlError, Value};

use super::error::line_number;
use super::{KeyError, Result};
use crate::input::{excerpt, to_halfwidth};

/// Fixing a line costs a parse of the whole file, so this many bytes may be parsed in all.
const MAX_REPARSED_BYTES: usize = 8 << 20;

/// Parses a file. Fixing keeps every line in its place.
pub fn parse(text: &str, origin: &str) -> Result<Document<String>> {
    let mut fixed = text.to_owned();
    let mut parsed_bytes = 0;
    loop {
        let error = match Document::parse(fixed.clone()) {
            Ok(document) => return Ok(document),
            Err(error) => error,
        };
        parsed_bytes += text.len() + 1000;
        let number = line_number(&fixed, error.span().map_or(0, |span| span.start));
        let mut lines: Vec<_> = fixed.split('\n').map(str::to_owned).collect();
        let fixed_line = fix_line(&lines[number - 1]);
        if fixed_line == lines[number - 1] || parsed_bytes > MAX_REPARSED_BYTES {
            let written = text.split('\n').nth(number - 1).unwrap_or_default();
            return Err(KeyError::new("", explain(&error, written)).at(format!("{origin}, line {number}")));
        }
        lines[number - 1] = fixed_line;
        fixed = lines.join("\n");
    }
}

fn explain(error: &TomlError, line: &str) -> String {
    let advice = if has_comma_between_digits(line) { "; write a decimal comma as a point" } else { "" };
    format!("`{}` is not valid TOML: {}{advice}", excerpt(line), error.message().trim())
}

fn has_comma_between_digits(text: &str) -> bool {
    text.as_bytes().windows(3).any(|three| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit())
}

fn fix_line(line: &str) -> String {
    // The fence of a Markdown code block is often copied along with its content.
    if line.starts_with("```") {
        return String::new();
    }
    let straightened: String = (line.chars())
        .filter(|letter| !matches!(letter, '\u{200b}' | '\u{c}'))
        .map(|letter| match letter {
            '“' | '”' | '„' => '"',
            '‘' | '’' => '\'',
            _ if letter.is_whitespace() && letter != '\t' => ' ',
            _ => to_halfwidth(letter),
        })
        .collect();
    if straightened != line {
        return straightened;
    }
    let (key, rest) = split_outside_quotes(line, |letter| "=#".contains(letter));
    if quote_ions(key) != key {
        return quote_ions(key) + rest;
    }
    let Some((key, rest)) = line.split_once('=') else { return line.to_owned() };
    let (value, _) = split_outside_quotes(rest, |letter| letter == '#');
    let typed = value.trim();
    let windows_path = (typed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')))
        .filter(|inner| inner.contains('\\') && !inner.contains('"'));
    let fixed = match windows_path {
        Some(inner) => Some(Value::from(inner)).filter(|_| typed.parse::<Value>().is_err()),
        None => parse_value(typed),
    };
    match fixed {
        Some(fixed) if typed.parse::<Value>().is_err() => {
            format!("{key}={}", rest.replacen(typed, &fixed.to_string(), 1))
        }
        _ => line.to_owned(),
    }
}

/// The name of an ion, such as N2+, needs quotes to be a key.
fn quote_ions(key: &str) -> String {
    let quoted = |part: &str| {
        let name = part.trim_end_matches(['.', '[', ']']).trim();
        if name.ends_with('+') { part.replacen(name, &format!("\"{name}\""), 1) } else { part.to_owned() }
    };
    key.split_inclusive(['.', '[', ']']).map(quoted).collect()
}

/// Reads a TOML value whose strings may have lost their quotes, as they do in a shell.
pub fn parse_value(text: &str) -> Option<Value> {
    let text = text.trim();
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    if text.is_empty() || text.starts_with(['"', '\'']) {
        return None;
    }
    if !text.starts_with(['[', '{']) {
        return Some(text.into());
    }
    let mut quoted = String::new();
    let mut rest = text;
    while !rest.is_empty() {
        let (word, after) = split_outside_quotes(rest, |letter| "[]{},=".contains(letter));
        let trimmed = word.trim();
        if after.starts_with('=') {
            quoted += &quote_ions(word);
        } else if trimmed.is_empty() || trimmed.starts_with(['"', '\'']) || trimmed.parse::<Value>().is_ok() {
            quoted += word;
        } else {
            quoted += &word.replacen(trimmed, &Value::from(trimmed).to_string(), 1);
        }
        let (mark, after) = after.split_at(after.len().min(1));
        quoted += mark;
        rest = after;
    }
    quoted.parse().ok()
}

/// Splits before the first such letter that is not inside quotes.
pub fn split_outside_quotes(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    let mut open = None;
    for (at, letter) in text.char_indices() {
        match open {
            Some(quote) if quote == letter => open = None,
            None if letter == '"' || letter == '\'' => open = Some(letter),
            None if wanted(letter) => return text.split_at(at),
            _ => {}
        }
    }
    (text, "")
}
