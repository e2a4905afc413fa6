//! The scale of an axis, and the ticks along it.

use super::Range;
use crate::analysis::{number, superscript};

/// A scale maps values to fractions of an axis.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// On a logarithmic axis this is the range of the logarithm.
    pub range: Range,
    pub log: bool,
    /// This size chooses the unit's prefix, where that must match another axis.
    pub magnitude: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct AxisTicks {
    pub label: String,
    /// Values and their text, which is empty for a minor tick.
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    pub fn exact(range: Range) -> Self {
        Self { range, log: false, magnitude: None }
    }

    /// `padding` is the fraction of the range that is left clear at each end.
    pub fn around(range: Option<Range>, log: bool, padding: f64) -> Self {
        let mut range = range.filter(|range| !log || range.low > 0.0).unwrap_or(Range { low: 1.0, high: 10.0 });
        if log {
            range = Range { low: range.low.log10(), high: range.high.log10() };
        }
        if range.ticks(2).is_empty() {
            range = if log { Range { low: range.low - 0.3, high: range.high + 0.3 } } else { range.nice() };
        }
        let margin = padding * range.span();
        Self { range: Range { low: range.low - margin, high: range.high + margin }, log, magnitude: None }
    }

    /// Returns the value itself, or one beyond the low end in place of a value that has no logarithm.
    pub fn drawable(self, value: f64) -> f64 {
        if self.log && value <= 0.0 { 10_f64.powf(self.range.low - self.range.span()) } else { value }
    }

    pub fn fraction(self, value: f64) -> f64 {
        self.range.fraction(if self.log { value.log10() } else { value })
    }

    /// Places about `about` numbered ticks. A power of ten that they have in common moves into the label.
    pub fn axis_ticks(self, label: &str, about: usize) -> AxisTicks {
        if self.log {
            return AxisTicks { label: label.to_owned(), ticks: self.log_ticks(about) };
        }
        let ticks =
            (about..).map(|about| self.range.ticks(about)).take(6).find(|ticks| ticks.len() > 1).unwrap_or_default();
        let (exponent, label) = common_factor(label, self.magnitude.unwrap_or(self.range.symmetric().high));
        let factor = 10_f64.powi(exponent);
        let step = if let [first, second, ..] = ticks[..] { (second - first) / factor } else { 1.0 };
        let decimals = (-(step.log10() + 1e-6).floor()).max(0.0) as usize;
        let text = |tick: f64| format!("{:.decimals$}", tick / factor).replace('-', "−");
        AxisTicks { label, ticks: ticks.into_iter().map(|tick| (tick, text(tick))).collect() }
    }

    fn log_ticks(self, about: usize) -> Vec<(f64, String)> {
        let Range { low, high } = self.range;
        if high - low < 0.7 {
            let ticks = Range { low: 10_f64.powf(low), high: 10_f64.powf(high) }.ticks(about);
            return ticks.into_iter().map(|tick| (tick, number(tick, 6))).collect();
        }
        let stride = ((high - low) / about as f64).ceil() as i32;
        let mut ticks = Vec::new();
        for decade in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..if high - low < 5.0 { 10 } else { 2 } {
                let value = f64::from(digit) * 10_f64.powi(decade);
                let text = match digit {
                    1 | 2 | 5 if high - low < 2.2 => number(value, 1),
                    1 if decade % stride == 0 => format!("10{}", superscript(decade)),
                    _ => String::new(),
                };
                ticks.extend((-1e-9..=1.0 + 1e-9).contains(&self.fraction(value)).then_some((value, text)));
            }
        }
        ticks
    }
}

/// Returns the power of ten to take out of numbers up to `largest`, and the label that says so.
fn common_factor(label: &str, largest: f64) -> (i32, String) {
    let thousands = 3 * ((largest * 1.5).log10() / 3.0).floor() as i32;
    let prefixed = |unit: &str, prefixes: &[(i32, &str)]| {
        let stem = label.strip_suffix(&format!("({unit})"))?;
        let (_, prefix) = prefixes.iter().find(|(exponent, _)| *exponent == thousands)?;
        Some((thousands, format!("{stem}({prefix}{unit})")))
    };
    let (small, large) = ([(-3, "m"), (-6, "µ"), (-9, "n")], [(3, "k"), (6, "M"), (9, "G")]);
    (prefixed("m", &small).filter(|_| largest < 0.4))
        .or_else(|| prefixed("s", &small).filter(|_| largest < 0.1))
        .or_else(|| prefixed("Pa", &large))
        .or_else(|| prefixed("J/kg", &large))
        .unwrap_or_else(|| {
            if (5e-3..1e5).contains(&largest) {
                return (0, label.to_owned());
            }
            let exponent = largest.log10().floor() as i32;
            (exponent, format!("{label}, in units of 10{}", superscript(exponent)))
        })
}
