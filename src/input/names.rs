//! Matching names as people type them.

use std::fmt::Display;

/// A message lists at most this many of the allowed names.
const MAX_LISTED: usize = 24;
/// A sentence lists at most this many items.
const MAX_IN_SENTENCE: usize = 8;

/// Returns the ASCII form of a full-width letter, as East Asian keyboards type them.
pub fn to_halfwidth(letter: char) -> char {
    if ('！'..='～').contains(&letter) { char::from((letter as u32 - 0xfee0) as u8) } else { letter }
}

fn normalised(name: &str) -> impl Iterator<Item = char> + '_ {
    name.trim().chars().map(to_halfwidth).flat_map(char::to_lowercase).map(|letter| match letter {
        '-' | ' ' => '_',
        '₂' => '2',
        '⁺' => '+',
        '⁻' | '−' => '_',
        other => other,
    })
}

/// Compares two names, ignoring letter case and taking `-`, `_` and a space as one.
pub fn same_name(a: &str, b: &str) -> bool {
    normalised(a).eq(normalised(b))
}

/// Returns the known name that was probably meant.
pub fn closest<'a>(name: &str, known: &'a [impl AsRef<str>]) -> Option<&'a str> {
    let typed: String = normalised(name).take(100).collect();
    let similarity = |candidate: &str| {
        let candidate: String = normalised(candidate).collect();
        let edits = strsim::damerau_levenshtein(&typed, &candidate);
        let jaro = strsim::jaro_winkler(&typed, &candidate);
        (jaro >= 0.8 || (edits == 1 && typed.len() > 1)).then_some(jaro - 0.02 * edits as f64)
    };
    let scored = known.iter().rev().filter_map(|candidate| Some((similarity(candidate.as_ref())?, candidate.as_ref())));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// Returns the message for a name that is not among the known ones.
pub fn unknown(what: &str, name: &str, known: &[impl AsRef<str>]) -> String {
    let guess = closest(name, known).map_or(".".to_owned(), |guess| format!("; did you mean \"{guess}\"?"));
    let listed: Vec<_> = known.iter().take(MAX_LISTED).map(|name| excerpt(name.as_ref())).collect();
    let listed = if listed.is_empty() { "none".to_owned() } else { listed.join(", ") };
    let more = if known.len() > MAX_LISTED { ", …" } else { "" };
    format!("unknown {what} \"{}\"{guess} Allowed: {listed}{more}", excerpt(name))
}

/// Lists a user's names in quotes, as in `"a", "b" and "c"`.
pub fn quoted_list(names: &[impl AsRef<str>]) -> String {
    list(names.iter().map(|name| format!("\"{}\"", excerpt(name.as_ref()))))
}

/// Joins the first few items with commas and "and", and counts the rest.
pub fn list(mut items: impl Iterator<Item = impl Display>) -> String {
    let mut shown: Vec<_> = items.by_ref().take(MAX_IN_SENTENCE).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// Shortens a user's text and removes its control characters, so that a message can quote it.
pub fn excerpt(text: &str) -> String {
    let mut letters = text.trim().chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let shown: String = letters.by_ref().take(70).collect();
    if letters.next().is_some() { shown + "…" } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_gets_a_suggestion_and_nonsense_gets_none() {
        let known = ["flux", "cfl", "end_time", "center"];
        for (typed, meant) in [("clf", "cfl"), ("endtime", "end_time"), ("centre", "center"), ("FLUXX", "flux")] {
            assert_eq!(closest(typed, &known), Some(meant));
        }
        assert_eq!(closest("viscosity", &known), None);
        assert!(same_name("Roe_PG", "roe-pg") && !same_name("N", "NO"));
    }
}
