use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Formula, FormulaKind};

const AT: [f64; 2] = [0.7, -1.3];

fn value(text: &str) -> f64 {
    Formula::parse(text, FormulaKind::Value).unwrap().at(AT)
}

#[test]
fn formulas_follow_the_usual_notation() {
    let [x, y] = AT;
    for (text, expected) in [
        ("exp(-x^2)", (-x * x).exp()),
        ("2^-x*3", 2f64.powf(-x) * 3.0),
        ("1/-y^2", -1.0 / (y * y)),
        ("x - y - 1 + 2", x - y - 1.0 + 2.0),
        ("x / y / 2 * 3", x / y / 2.0 * 3.0),
        ("sin(x)^2 + COS(x)**2", 1.0),
        ("1.5e3*x + .5E-1 − 2×π", 1500.0 * x + 0.05 - std::f64::consts::TAU),
        ("max(min(x, 0.2, y + 2), -abs(y)) * 2", 0.4),
        ("y", y),
    ] {
        assert!((value(text) - expected).abs() < 1e-12, "{text}: {}", value(text));
    }
    assert!(value("min(sqrt(y), 1)").is_nan());
}

#[test]
fn and_binds_more_tightly_than_or() {
    let holds = |text| Formula::parse(text, FormulaKind::Condition).unwrap().at(AT);
    assert_eq!(holds("x > 0 or x < 0 and y > 0"), 1.0);
    assert_eq!(holds("(x > 0 or x < 0) and y > 0"), 0.0);
    assert_eq!(holds("x >= 0.7 && -y^2 <= -1"), 1.0);
    assert!(holds("ln(y) < 1 or x > 0").is_nan());
}

#[test]
fn a_mistake_is_refused_with_its_place() {
    let (deep, long) = ("(".repeat(40) + "x", "x+".repeat(600) + "x");
    for (text, kind, expected) in [
        ("1 + 2x", FormulaKind::Value, "letter 6 of the formula, an operator is missing"),
        ("sine(x)", FormulaKind::Value, "sin"),
        ("1 + * x", FormulaKind::Value, "letter 5"),
        ("sin(x", FormulaKind::Value, "still open"),
        ("x)", FormulaKind::Value, "never opened"),
        ("0,5*x", FormulaKind::Value, "with a point"),
        ("x^2^3", FormulaKind::Value, "power of a power"),
        ("x < 1", FormulaKind::Value, "where"),
        ("", FormulaKind::Value, "ends"),
        ("0 < x < 1", FormulaKind::Condition, "0 < x and x < 1"),
        ("x < 1 and y", FormulaKind::Condition, "comparison"),
        (&deep, FormulaKind::Value, "deep"),
        (&long, FormulaKind::Value, "limit"),
    ] {
        let error = Formula::parse(text, kind).unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

/// A formula with no more brackets than it needs, how tightly its last operator binds, and its value.
fn any_formula() -> impl Strategy<Value = (String, u8, f64)> {
    let leaves = [("x", AT[0]), ("y", AT[1]), ("2", 2.0), ("0.25", 0.25), ("3e-1", 0.3)];
    let leaf = prop::sample::select(leaves.map(|(text, value)| (text.to_owned(), 5, value)).to_vec());
    leaf.prop_recursive(5, 40, 2, |inner| {
        (0..9, inner.clone(), inner).prop_map(|(operation, a, b)| {
            let at_least = |part: &(String, u8, f64), least: u8| {
                if part.1 < least { format!("({})", part.0) } else { part.0.clone() }
            };
            match operation {
                0 => (format!("{}+{}", a.0, at_least(&b, 2)), 1, a.2 + b.2),
                1 => (format!("{}-{}", a.0, at_least(&b, 2)), 1, a.2 - b.2),
                2 => (format!("{}*{}", at_least(&a, 2), at_least(&b, 3)), 2, a.2 * b.2),
                3 => (format!("{}/{}", at_least(&a, 2), at_least(&b, 3)), 2, a.2 / b.2),
                4 => (format!("-{}", at_least(&a, 3)), 3, -a.2),
                5 => (format!("{}^2", at_least(&a, 5)), 4, a.2.powf(2.0)),
                6 => (format!("tanh({})", a.0), 5, a.2.tanh()),
                7 => (format!("abs({})^-{}", a.0, at_least(&b, 5)), 4, a.2.abs().powf(-b.2)),
                _ => (format!("max({}, {})", a.0, b.0), 5, if (a.2 + b.2).is_nan() { f64::NAN } else { a.2.max(b.2) }),
            }
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_formula_has_the_value_of_its_tree((text, _, expected) in any_formula()) {
        prop_assert!(!expected.is_finite() || value(&text) == expected, "{} is {}, not {}", text, value(&text), expected);
    }

    #[test]
    fn whatever_passes_the_reading_can_be_evaluated(text in "(x|y|2|1e3|\\.|\\(|\\)|-|\\+|\\*|\\^|,|<|and|min|sin|é| ){0,9}") {
        for kind in [FormulaKind::Value, FormulaKind::Condition] {
            match Formula::parse(&text, kind) {
                Ok(formula) => prop_assert_eq!(formula.at(AT).to_bits(), formula.clone().at(AT).to_bits()),
                Err(error) => prop_assert!(!error.0.contains("cannot be read"), "{}: {}", text, error),
            }
        }
    }
}
