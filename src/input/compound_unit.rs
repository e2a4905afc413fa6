//! Units that are products and quotients of others, such as kN/m², cm⁻³ and kg m^-3.

use super::number::{DecimalMark, in_ascii, parse_with};

/// The exponents of the metre, kilogram, second, kelvin and mole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Exponents(pub [i32; 5]);

pub const LENGTH: Exponents = Exponents([1, 0, 0, 0, 0]);
pub const TIME: Exponents = Exponents([0, 0, 1, 0, 0]);
pub const TEMPERATURE: Exponents = Exponents([0, 0, 0, 1, 0]);
pub const PRESSURE: Exponents = Exponents([-1, 1, -2, 0, 0]);
const MASS: Exponents = Exponents([0, 1, 0, 0, 0]);
const AMOUNT: Exponents = Exponents([0, 0, 0, 0, 1]);
const VOLUME: Exponents = Exponents([3, 0, 0, 0, 0]);
const FORCE: Exponents = Exponents([1, 1, -2, 0, 0]);
const ENERGY: Exponents = Exponents([2, 1, -2, 0, 0]);
const POWER: Exponents = Exponents([2, 1, -3, 0, 0]);

pub const MAX_UNIT_BYTES: usize = 40;
const POUND: f64 = 0.453_592_37;
const STANDARD_GRAVITY: f64 = 9.806_65;

const PREFIXES: [(char, f64); 8] =
    [('G', 1e9), ('M', 1e6), ('k', 1e3), ('d', 0.1), ('c', 1e-2), ('m', 1e-3), ('u', 1e-6), ('n', 1e-9)];

/// Each symbol comes with the prefixes that it usually takes, and with its size in SI.
const SYMBOLS: [(&str, &str, f64, Exponents); 30] = [
    ("m", "kdcmun", 1.0, LENGTH),
    ("in", "", 0.0254, LENGTH),
    ("ft", "", 0.3048, LENGTH),
    ("s", "mun", 1.0, TIME),
    ("sec", "mu", 1.0, TIME),
    ("min", "", 60.0, TIME),
    ("h", "", 3600.0, TIME),
    ("hr", "", 3600.0, TIME),
    ("Hz", "GMk", 1.0, Exponents([0, 0, -1, 0, 0])),
    ("g", "km", 1e-3, MASS),
    ("lb", "", POUND, MASS),
    ("lbm", "", POUND, MASS),
    ("slug", "", POUND * STANDARD_GRAVITY / 0.3048, MASS),
    ("K", "k", 1.0, TEMPERATURE),
    ("mol", "km", 1.0, AMOUNT),
    ("L", "m", 1e-3, VOLUME),
    ("cc", "", 1e-6, VOLUME),
    ("N", "Mkm", 1.0, FORCE),
    ("dyn", "", 1e-5, FORCE),
    ("dyne", "", 1e-5, FORCE),
    ("kgf", "", STANDARD_GRAVITY, FORCE),
    ("lbf", "", POUND * STANDARD_GRAVITY, FORCE),
    ("Pa", "GMkm", 1.0, PRESSURE),
    ("bar", "km", 1e5, PRESSURE),
    ("atm", "", 101_325.0, PRESSURE),
    ("J", "Mkm", 1.0, ENERGY),
    ("erg", "", 1e-7, ENERGY),
    ("cal", "k", 4.184, ENERGY),
    ("Btu", "", 1_055.055_852_62, ENERGY),
    ("W", "Mkm", 1.0, POWER),
];

impl Exponents {
    /// Spells the SI unit, by the watt where it is a flux or a density of power.
    pub fn symbol(self) -> String {
        let is_power = self.0[1..3] == POWER.0[1..3];
        let rest = if is_power { self.times(POWER, -1) } else { self };
        let factors = [("kg", 1), ("mol", 4), ("m", 0), ("s", 2), ("K", 3)].map(|(base, index)| match rest.0[index] {
            0 => None,
            1 => Some(base.to_owned()),
            exponent => Some(format!("{base}^{exponent}")),
        });
        is_power.then(|| "W".to_owned()).into_iter().chain(factors.into_iter().flatten()).collect::<Vec<_>>().join(" ")
    }

    fn times(self, other: Self, exponent: i32) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + exponent * other.0[index]))
    }
}

/// Returns a unit's size in SI, and its exponents. All that follows a slash is in the denominator, as in J/kg K.
/// A power of ten may lead, as in 10^15 cm^-3.
pub fn parse(typed: &str) -> Option<(f64, Exponents)> {
    // No unit has an x, which would be taken for a sign of multiplication.
    let text = in_ascii(Some(typed).filter(|typed| typed.len() <= MAX_UNIT_BYTES && !typed.contains('x'))?)
        .replace(['µ', 'μ'], "u")
        .replace("**", "^")
        .replace(['{', '}', '$'], "");
    let (mut factor, text) = match text.split_once(' ') {
        Some((power, rest)) if power.starts_with("10^") || power.starts_with("1e") || power.starts_with("1E") => {
            (parse_with(&power.replace("10^", "1e"), DecimalMark::Point)?, rest)
        }
        _ => (1.0, text.as_str()),
    };
    let (mut exponents, mut is_empty) = (Exponents::default(), true);
    for (index, part) in text.replace(" per ", "/").split('/').enumerate() {
        let words =
            part.split([' ', '*', '.', '⋅', '(', ')']).flat_map(split_at_hyphens).filter(|word| !word.is_empty());
        for word in words.filter(|&word| index > 0 || !["1", "#"].contains(&word)) {
            let (symbol, exponent) =
                word.split_at(word.find(|letter: char| !letter.is_alphabetic()).unwrap_or(word.len()));
            let exponent: i32 = if exponent.is_empty() { 1 } else { exponent.trim_start_matches('^').parse().ok()? };
            let exponent =
                Some(exponent).filter(|exponent| (-6..=6).contains(exponent))? * if index > 0 { -1 } else { 1 };
            let (size, own) = prefixed(symbol)?;
            (factor, exponents, is_empty) = (factor * size.powi(exponent), exponents.times(own, exponent), false);
        }
    }
    // Rounding removes the error of the product, so that cm^-3 is exactly 1e6.
    let factor: f64 = format!("{factor:.14e}").parse().ok()?;
    (!is_empty && (1e-100..1e100).contains(&factor)).then_some((factor, exponents))
}

/// A hyphen before a letter multiplies, as in J/kg-K. One before a digit is the sign of an exponent.
fn split_at_hyphens(word: &str) -> Vec<&str> {
    let hyphen =
        word.match_indices('-').map(|(at, _)| at).find(|&at| at > 0 && word[at + 1..].starts_with(char::is_alphabetic));
    hyphen.map_or(vec![word], |at| [vec![&word[..at]], split_at_hyphens(&word[at + 1..])].concat())
}

fn prefixed(word: &str) -> Option<(f64, Exponents)> {
    SYMBOLS.iter().find_map(|&(symbol, allowed, size, exponents)| {
        let prefix = word.strip_suffix(symbol)?;
        let known = PREFIXES.iter().find(|(letter, _)| prefix.chars().eq([*letter]) && allowed.contains(*letter));
        Some((size * if prefix.is_empty() { 1.0 } else { known?.1 }, exponents))
    })
}
