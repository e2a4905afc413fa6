//! Formulas in x and y, which `exmex` parses and evaluates.

mod respelling;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator};

pub use self::respelling::FormulaKind;
use self::respelling::{FUNCTIONS, NEGATE, respell, words};
use super::InputError;

pub const MAX_FORMULA_LETTERS: usize = 1000;

#[derive(Clone)]
pub struct Formula {
    text: Arc<str>,
    expression: Arc<FlatEx<f64, Operators>>,
}

impl Formula {
    pub fn parse(text: &str, kind: FormulaKind) -> Result<Self, InputError> {
        if text.chars().count() > MAX_FORMULA_LETTERS {
            return Err(InputError(format!("the limit for a formula is {MAX_FORMULA_LETTERS} letters; shorten it")));
        }
        let expression = FlatEx::parse_wo_compile(&respell(text, kind).map_err(InputError)?)
            .map_err(|error| InputError(format!("the formula cannot be read: {error}")))?;
        Ok(Self { text: text.into(), expression: Arc::new(expression) })
    }

    /// Tests whether a text names x or y, and so is meant as a formula.
    pub fn is_meant(text: &str) -> bool {
        words(text).iter().any(|word| ["x", "y"].contains(&&*word.text))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn names_y(&self) -> bool {
        self.expression.var_names().iter().any(|name| name == "y")
    }

    /// Returns the value, which is NaN where any part of the formula is undefined.
    pub fn at(&self, [x, y]: [f64; 2]) -> f64 {
        let (values, count) = ([x, y], self.expression.var_names().len());
        let first = usize::from(count == 1 && self.names_y());
        self.expression.eval(&values[first..first + count]).unwrap_or(f64::NAN)
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}

#[derive(Clone, Debug)]
struct Operators;

impl MakeOperators<f64> for Operators {
    fn make<'a>() -> Vec<Operator<'a, f64>> {
        fn defined(a: f64, b: f64, value: f64) -> f64 {
            if a.is_nan() || b.is_nan() { f64::NAN } else { value }
        }
        let binary = |prio, apply: fn(f64, f64) -> f64| BinOp { apply, prio, is_commutative: false };
        type Infix = (&'static str, i64, fn(f64, f64) -> f64);
        let infix: [Infix; 12] = [
            ("or", 0, |a, b| defined(a, b, a.max(b))),
            ("and", 1, |a, b| defined(a, b, a.min(b))),
            ("<", 2, |a, b| defined(a, b, f64::from(a < b))),
            ("<=", 2, |a, b| defined(a, b, f64::from(a <= b))),
            (">", 2, |a, b| defined(a, b, f64::from(a > b))),
            (">=", 2, |a, b| defined(a, b, f64::from(a >= b))),
            ("*", 4, |a, b| a * b),
            ("/", 4, |a, b| a / b),
            (NEGATE, 5, |a, b| a * b),
            ("^", 6, f64::powf),
            ("min", 0, |a, b| defined(a, b, a.min(b))),
            ("max", 0, |a, b| defined(a, b, a.max(b))),
        ];
        let signs = [
            Operator::make_bin("+", binary(3, |a, b| a + b)),
            Operator::make_bin_unary("-", binary(3, |a, b| a - b), |a: f64| -a),
        ];
        (infix.map(|(name, priority, apply)| Operator::make_bin(name, binary(priority, apply))).into_iter())
            .chain(signs)
            .chain(FUNCTIONS.map(|(name, function)| Operator::make_unary(name, function)))
            .collect()
    }
}
