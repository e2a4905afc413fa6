//! The equation of a reaction, such as `N2 + M = 2 N + M`.

use crate::gas::Species;
use crate::gas::species::elements_of;
use crate::input::{same_name, unknown};

/// The name of a general third body.
pub const THIRD_BODY: &str = "M";
/// A side has at most this many particles, beside a general third body.
pub const MAX_PARTICLES: usize = 3;

pub struct Equation<'a> {
    /// The reactants and the products. A species is listed once for each time that it takes part.
    pub sides: [Vec<&'a Species>; 2],
    pub has_third_body: bool,
}

impl<'a> Equation<'a> {
    /// Reads an equation, and refuses it unless it balances.
    pub fn parse(text: &str, known: &'a [Species]) -> Result<Self, String> {
        let plain =
            ["<=>", "<->", "⇌", "⇄", "↔", "⇔"].iter().fold(text.to_owned(), |text, arrow| text.replace(arrow, "="));
        if plain.contains(['>', '→']) {
            return Err("every reaction runs both ways; write = between its sides".to_owned());
        }
        let [left, right] = plain.split('=').collect::<Vec<_>>()[..] else {
            return Err("needs one = between the reactants and the products, as in \"A2 + M = A + A + M\"".to_owned());
        };
        let ((reactants, before), (products, after)) = (side(left, known)?, side(right, known)?);
        if before != after || before > 1 {
            return Err(format!("a third body {THIRD_BODY} must stand once on each side, or on neither"));
        }
        let equation = Self { sides: [reactants, products], has_third_body: before == 1 };
        equation.check_balance().map(|()| equation)
    }

    fn check_balance(&self) -> Result<(), String> {
        let totals = |amount: &dyn Fn(&Species) -> f64| {
            self.sides.each_ref().map(|side| side.iter().fold(0.0, |sum, one| sum + amount(one)))
        };
        for element in elements_of(self.sides.iter().flatten().copied()) {
            let [left, right] = totals(&|one| one.count_of(element));
            if left != right {
                return Err(format!(
                    "does not balance: the element {element} has {left} on the left and {right} on the right; correct \
                     the equation"
                ));
            }
        }
        let [left, right] = totals(&|one| f64::from(one.charge()));
        if left != right {
            return Err(format!(
                "does not balance: the charge is {left} on the left and {right} on the right; correct the equation"
            ));
        }
        let is_spectator = |species: &&Species| {
            let [left, right] = totals(&|one| f64::from(one.name == species.name));
            left == right
        };
        if self.sides.iter().flatten().all(is_spectator) {
            return Err("has the same species on both sides; correct it, or remove the reaction".to_owned());
        }
        Ok(())
    }
}

/// Returns the species of one side, and how often the third body stands there.
fn side<'a>(text: &str, known: &'a [Species]) -> Result<(Vec<&'a Species>, usize), String> {
    let (mut species, mut third_bodies) = (Vec::new(), 0_usize);
    for term in terms(text) {
        let (digits, name) = term.split_at(term.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(term.len()));
        let count = if digits.is_empty() { 1 } else { digits.parse().unwrap_or(usize::MAX) };
        match known.iter().find(|one| same_name(&one.name, name)) {
            _ if name.trim().is_empty() || count == 0 => return Err("a term has no species; complete it".to_owned()),
            _ if same_name(name, THIRD_BODY) => third_bodies = third_bodies.saturating_add(count),
            Some(found) => species.extend(std::iter::repeat_n(found, count.min(MAX_PARTICLES + 1))),
            None => {
                let names: Vec<_> = known.iter().map(|one| &one.name).collect();
                return Err(unknown("species", name, &names) + ", or one added under [species.NAME]");
            }
        }
    }
    if !(1..=MAX_PARTICLES).contains(&species.len()) {
        return Err(format!("each side needs from 1 to {MAX_PARTICLES} particles, beside {THIRD_BODY}"));
    }
    Ok((species, third_bodies))
}

/// Splits at each + that a name or a count follows. Any other + is the charge of an ion.
fn terms(text: &str) -> Vec<&str> {
    let separates = |&(at, _): &(usize, &str)| text[at + 1..].trim_start().starts_with(char::is_alphanumeric);
    let ends = text.match_indices('+').filter(separates).map(|(at, _)| at).chain([text.len()]);
    ends.scan(0, |start, end| Some(text[std::mem::replace(start, end + 1)..end].trim())).collect()
}
