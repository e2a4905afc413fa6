//! Quotes the words of a command for the user's shell.

use egui::os::OperatingSystem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Posix,
    /// PowerShell, and as far as possible cmd.exe.
    Windows,
}

impl Shell {
    pub fn of(system: OperatingSystem) -> Self {
        if system == OperatingSystem::Windows { Self::Windows } else { Self::Posix }
    }

    /// Returns a line for each list of arguments to `bowshock`.
    pub fn commands(self, lines: &[Vec<String>]) -> Result<String, String> {
        let line = |arguments: &Vec<String>| {
            let words = ["bowshock"].into_iter().chain(arguments.iter().map(String::as_str));
            match self {
                Self::Posix => shlex::try_join(words).map_err(|error| error.to_string()),
                Self::Windows => Ok(words.map(quoted_for_windows).collect::<Vec<_>>().join(" ")),
            }
        };
        Ok(lines.iter().map(line).collect::<Result<Vec<_>, _>>()?.join("\n"))
    }
}

/// The two shells agree on double quotes, but not on a double quote inside them. Only TOML brings those, and it takes
/// single ones as well.
fn quoted_for_windows(word: &str) -> String {
    // PowerShell splits a word that starts with a hyphen at its first point.
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_+=:/\\".contains(letter) || letter == '.';
    if !word.is_empty() && word.chars().all(is_plain) && !(word.starts_with('-') && word.contains('.')) {
        return word.to_owned();
    }
    let word = if word.contains(['\'', '\\']) { word.to_owned() } else { word.replace('"', "'") };
    if word.contains(['"', '$', '`']) { format!("'{}'", word.replace('\'', "''")) } else { format!("\"{word}\"") }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Case;

    #[test]
    fn windows_gets_words_that_both_of_its_shells_read_alike() {
        for (word, quoted) in [
            (r"C:\cases\tube.toml", r"C:\cases\tube.toml"),
            (r"C:\my cases\tube.toml", r#""C:\my cases\tube.toml""#),
            ("god,hll", r#""god,hll""#),
            ("--values=0.5", r#""--values=0.5""#),
            (r#"view.fields=["p", "T"]"#, r#""view.fields=['p', 'T']""#),
            (r#"title="Lobb's $5""#, r#"'title="Lobb''s $5"'"#),
        ] {
            assert_eq!(quoted_for_windows(word), quoted);
        }
    }

    #[test]
    fn the_other_quotes_give_the_same_case() {
        let assignments = [r#"view.fields=["p", "T"]"#, r#"states.left.p="2 bar""#, r#"title="A tube""#];
        let received = assignments.map(|word| quoted_for_windows(word).trim_matches('"').to_owned());
        assert_eq!(Case::load_with("sod", &received).unwrap(), Case::load_with("sod", &assignments).unwrap());
    }
}
