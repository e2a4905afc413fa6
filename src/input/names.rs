//! Matching names as people type them.

/// How many of the allowed names a message lists.
const LISTED: usize = 24;

/// The ASCII form of a full-width letter, as East Asian keyboards type them.
pub fn narrow(letter: char) -> char {
    if ('！'..='～').contains(&letter) { char::from((letter as u32 - 0xfee0) as u8) } else { letter }
}

fn folded(name: &str) -> impl Iterator<Item = char> + '_ {
    name.trim().chars().map(narrow).flat_map(char::to_lowercase).map(|letter| match letter {
        '-' | ' ' => '_',
        '₂' => '2',
        other => other,
    })
}

/// Ignores letter case, and takes `-`, `_` and a space as one.
pub fn same_name(a: &str, b: &str) -> bool {
    folded(a).eq(folded(b))
}

/// The known name that was probably meant.
pub fn closest<'a>(name: &str, known: &'a [impl AsRef<str>]) -> Option<&'a str> {
    let typed: String = folded(name).take(100).collect();
    let likeness = |candidate: &str| {
        let candidate: String = folded(candidate).collect();
        let edits = strsim::damerau_levenshtein(&typed, &candidate);
        let jaro = strsim::jaro_winkler(&typed, &candidate);
        (jaro >= 0.8 || (edits == 1 && typed.len() > 1)).then_some(jaro - 0.02 * edits as f64)
    };
    let scored = known.iter().rev().filter_map(|candidate| Some((likeness(candidate.as_ref())?, candidate.as_ref())));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// The message for a name that is not among the known ones.
pub fn unknown(what: &str, name: &str, known: &[impl AsRef<str>]) -> String {
    let guess = closest(name, known).map_or(".".to_owned(), |guess| format!("; did you mean \"{guess}\"?"));
    let listed: Vec<_> = known.iter().take(LISTED).map(|name| excerpt(name.as_ref())).collect();
    let listed = if listed.is_empty() { "none".to_owned() } else { listed.join(", ") };
    let more = if known.len() > LISTED { ", …" } else { "" };
    format!("unknown {what} \"{}\"{guess} Allowed: {listed}{more}", excerpt(name))
}

/// Users' text, cut short and without control characters, to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut letters = text.trim().chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let shown: String = letters.by_ref().take(70).collect();
    if letters.next().is_some() { shown + "…" } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_gets_a_suggestion_and_nonsense_gets_none() {
        let known = ["flux", "cfl", "end_time", "center"];
        for (typed, meant) in [("clf", "cfl"), ("endtime", "end_time"), ("centre", "center"), ("FLUXX", "flux")] {
            assert_eq!(closest(typed, &known), Some(meant));
        }
        assert_eq!(closest("viscosity", &known), None);
        assert!(same_name("Roe_PG", "roe-pg") && !same_name("N", "NO"));
    }
}
