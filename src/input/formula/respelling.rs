//! Reads a formula word by word. That finds the place of each mistake, and respells the formula where `exmex` departs
//! from the usual notation: there −x^2 would be (−x)², and a number can have no exponent.

use crate::input::{to_halfwidth, unknown};

const MAX_DEPTH: usize = 32;
type Function = fn(f64) -> f64;
pub const FUNCTIONS: [(&str, Function); 8] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("sqrt", f64::sqrt),
    ("abs", f64::abs),
    ("tanh", f64::tanh),
];
/// This is the product that a leading minus becomes. It binds more tightly than `*`, and less tightly than `^`.
pub const NEGATE: &str = "~";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormulaKind {
    Value,
    /// A condition is 1 where it holds and 0 elsewhere.
    Condition,
}

/// Returns the formula as the crate reads it, or the first mistake in it.
pub fn respell(text: &str, kind: FormulaKind) -> Result<String, String> {
    let (words, is_condition) = (words(text), kind == FormulaKind::Condition);
    let mut respelling = Respelling { is_condition, brackets: vec![Bracket::default()], ..Respelling::default() };
    for (index, Word { column, text: word }) in words.iter().enumerate() {
        let next = words.get(index + 1).map_or("", |next| &next.text);
        respelling.add(word, next).map_err(|why| format!("at letter {column} of the formula, {why}"))?;
    }
    respelling.finish()
}

pub struct Word {
    /// This counts from 1.
    column: usize,
    pub text: String,
}

/// Splits a text into numbers, names and signs, each in its usual spelling.
pub fn words(text: &str) -> Vec<Word> {
    const SPELLINGS: [(&str, &str); 11] = [
        ("**", "^"),
        ("&&", "and"),
        ("||", "or"),
        ("<=", "<="),
        (">=", ">="),
        ("≤", "<="),
        ("≥", ">="),
        ("−", "-"),
        ("×", "*"),
        ("·", "*"),
        ("π", "pi"),
    ];
    let text = text.chars().map(to_halfwidth).collect::<String>().to_ascii_lowercase();
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let run = |text: &str, within: fn(char) -> bool| text.len() - text.trim_start_matches(within).len();
        let spelling = SPELLINGS.iter().find(|(written, _)| rest.starts_with(written));
        let length = match (spelling, first) {
            (Some((written, _)), _) => written.len(),
            (_, '0'..='9' | '.') => {
                let digits = run(rest, |letter| letter.is_ascii_digit() || letter == '.');
                let exponent = ["e+", "e-", "e"].iter().find_map(|mark| {
                    let power = run(rest[digits..].strip_prefix(mark)?, |letter| letter.is_ascii_digit());
                    (power > 0).then_some(mark.len() + power)
                });
                digits + exponent.unwrap_or(0)
            }
            (_, 'a'..='z') => run(rest, |letter| letter.is_ascii_alphanumeric() || letter == '_'),
            _ => first.len_utf8(),
        };
        let column = 1 + text[..text.len() - rest.len()].chars().count();
        words.push(Word { column, text: spelling.map_or(&rest[..length], |(_, usual)| usual).to_owned() });
        rest = rest[length..].trim_start();
    }
    words
}

/// What has been read since a bracket opened, or since the start.
#[derive(Default)]
struct Bracket {
    /// The bracket holds the arguments of `min` or `max`, which the crate takes as infix operators.
    extremum: Option<&'static str>,
    has_comma: bool,
    /// These are set from a `^` to the next operator, and from a comparison to the next `and` or `or`.
    in_exponent: bool,
    compared: bool,
}

#[derive(Default)]
struct Respelling {
    is_condition: bool,
    text: String,
    brackets: Vec<Bracket>,
    after_value: bool,
    extremum: Option<&'static str>,
    comparisons: usize,
    /// This counts `and` and `or`.
    connectives: usize,
}

impl Respelling {
    fn add(&mut self, word: &str, next: &str) -> Result<(), String> {
        let respelled = if self.after_value { self.operator(word)? } else { self.value(word, next)? };
        self.text.extend([&respelled, " "]);
        Ok(())
    }

    fn innermost(&mut self) -> &mut Bracket {
        self.brackets.last_mut().expect("the outermost bracket is never closed")
    }

    /// Reads a word where a value must begin.
    fn value(&mut self, word: &str, next: &str) -> Result<String, String> {
        let functions = || FUNCTIONS.map(|(name, _)| name).into_iter().chain(["min", "max"]);
        if let Some(function) = functions().find(|name| *name == word) {
            self.extremum = Some(function).filter(|name| name.starts_with('m'));
            let name = if self.extremum.is_some() { "" } else { function };
            return (next == "(").then(|| name.to_owned()).ok_or(format!("{word} needs brackets, as in {word}(x)"));
        }
        self.after_value = !["(", "+", "-"].contains(&word);
        match word {
            "x" | "y" => Ok(word.to_owned()),
            "pi" => Ok(std::f64::consts::PI.to_string()),
            "+" => Ok(String::new()),
            "-" if self.innermost().in_exponent => Ok(word.to_owned()),
            "-" => Ok(format!("(-1) {NEGATE}")),
            "(" if self.brackets.len() > MAX_DEPTH => Err(format!("brackets lie more than {MAX_DEPTH} deep")),
            "(" => {
                self.brackets.push(Bracket { extremum: self.extremum.take(), ..Bracket::default() });
                Ok(if self.innermost().extremum.is_some() { "((" } else { "(" }.to_owned())
            }
            _ if word.starts_with(|first: char| first.is_ascii_digit() || first == '.') => {
                let number = word.parse::<f64>().ok().filter(|number| number.is_finite());
                number.map(|number| number.to_string()).ok_or(format!("{word} is not a finite number"))
            }
            _ if word.starts_with(char::is_alphabetic) => {
                Err(unknown("name", word, &["x", "y", "pi"].into_iter().chain(functions()).collect::<Vec<_>>()))
            }
            _ => Err(format!("a number, a name or a bracket must stand before `{word}`")),
        }
    }

    /// Reads a word that follows a value.
    fn operator(&mut self, word: &str) -> Result<String, String> {
        let is_logical = ["<", "<=", ">", ">=", "and", "or"].contains(&word);
        if is_logical && !self.is_condition {
            return Err(format!("`{word}` belongs in the `where` of a region, not in a value"));
        }
        self.after_value = word == ")";
        let is_outermost = self.brackets.len() == 1;
        let bracket = self.innermost();
        let was_in_exponent = std::mem::replace(&mut bracket.in_exponent, word == "^");
        match (word, bracket.extremum) {
            ("^", _) if was_in_exponent => return Err("a power of a power needs brackets, as in x^(2^3)".to_owned()),
            ("+" | "-" | "*" | "/" | "^", _) => {}
            ("and" | "or", _) => {
                bracket.compared = false;
                self.connectives += 1;
            }
            _ if is_logical && bracket.compared => {
                return Err("comparisons are joined as in 0 < x and x < 1".to_owned());
            }
            _ if is_logical => {
                bracket.compared = true;
                self.comparisons += 1;
            }
            (",", Some(extremum)) => {
                bracket.has_comma = true;
                return Ok(format!(") {extremum} ("));
            }
            (",", None) => return Err("a comma belongs in min or max only; write decimals with a point".to_owned()),
            (")", _) if is_outermost => return Err("this bracket was never opened".to_owned()),
            (")", Some(name)) if !bracket.has_comma => {
                return Err(format!("{name} needs two values, as in {name}(x, 0)"));
            }
            (")", extremum) => {
                self.brackets.pop();
                return Ok(if extremum.is_some() { "))" } else { ")" }.to_owned());
            }
            _ if word.starts_with(|first: char| first.is_alphanumeric() || "(.".contains(first)) => {
                return Err(format!("an operator is missing before `{word}`; write 2*x for a product, and no units"));
            }
            _ => return Err(format!("`{word}` is no operator; there are + - * / and ^")),
        }
        Ok(word.to_owned())
    }

    fn finish(self) -> Result<String, String> {
        if !self.after_value {
            Err("the formula ends where a number or a name must follow".to_owned())
        } else if self.brackets.len() > 1 {
            Err("the formula ends with a bracket still open; close it".to_owned())
        } else if self.is_condition && self.comparisons != self.connectives + 1 {
            Err("a condition is one comparison, such as x < 0.5, or several joined by `and` and `or`".to_owned())
        } else {
            Ok(self.text)
        }
    }
}
