//! Checks of a single number or name, whose errors name its key.

use super::key::KeyPath;
use super::{KeyError, Result};
use crate::input::{excerpt, format_shortest, same_name};

pub const MAX_NAME_LETTERS: usize = 64;
/// A density, pressure, temperature, time or gas constant must lie in this range, in SI units.
pub const MAGNITUDES: [f64; 2] = [1e-20, 1e20];
/// The size of a body or a domain must lie in this range, in metres.
pub const SIZES: [f64; 2] = [1e-9, 1e9];

pub fn within(key: &KeyPath, value: f64, [low, high]: [f64; 2]) -> Result<()> {
    let message = match value {
        _ if (low..=high).contains(&value) => return Ok(()),
        ..0.0 if low == 0.0 => "cannot be negative".to_owned(),
        ..=0.0 if low > 0.0 && low < 1e-3 => "must be positive".to_owned(),
        _ => format!("must be from {} to {}", format_shortest(low), format_shortest(high)),
    };
    Err(KeyError::new(key, format!("{message}, but it is {}", format_shortest(value))))
}

pub fn positive(key: &KeyPath, value: f64) -> Result<()> {
    within(key, value, MAGNITUDES)
}

pub fn coordinates(key: &KeyPath, values: [f64; 2]) -> Result<()> {
    values.into_iter().try_for_each(|value| within(key, value, [-SIZES[1], SIZES[1]]))
}

pub fn ascending(key: &KeyPath, [low, high]: [f64; 2]) -> Result<()> {
    if low < high { Ok(()) } else { Err(KeyError::new(key, "must run from a lower to a higher value")) }
}

pub fn check_letters(key: &str, text: &str, max: usize) -> Result<()> {
    if text.chars().count() <= max { Ok(()) } else { Err(KeyError::new(key, format!("the limit is {max} letters"))) }
}

pub fn check_name<'a>(key: &KeyPath, name: &str, mut taken: impl Iterator<Item = &'a str>) -> Result<()> {
    if !(1..=MAX_NAME_LETTERS).contains(&name.trim().chars().count()) || name.contains(char::is_control) {
        return Err(KeyError::new(key, format!("a name is one line of 1 to {MAX_NAME_LETTERS} letters")));
    }
    if taken.any(|known| same_name(known, name)) {
        return Err(KeyError::new(key, format!("\"{}\" is given twice; keep one", excerpt(name))));
    }
    Ok(())
}
