//! Numbers as people read them.

/// Formats a value to at most `digits` significant digits, with a power of ten where it would otherwise be long.
pub fn number(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "undefined".to_owned();
    }
    if value == 0.0 {
        return "0".to_owned();
    }
    let scientific = format!("{:.*e}", digits.max(1) - 1, value.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let sign = if value < 0.0 { "−" } else { "" };
    if (-3..5).contains(&exponent) {
        return format!("{sign}{}", scientific.parse().unwrap_or(value.abs()));
    }
    match mantissa.parse().unwrap_or(1.0_f64) {
        1.0 => format!("{sign}10{}", superscript(exponent)),
        mantissa => format!("{sign}{mantissa}×10{}", superscript(exponent)),
    }
}

pub fn superscript(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    exponent.to_string().chars().map(|sign| sign.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])).collect()
}

/// Formats a value to three significant digits, with an SI prefix on the units that usually take one.
pub fn with_unit(value: f64, unit: &str) -> String {
    let prefixes: &[(f64, &str)] = match unit {
        "m" if value.abs() >= 999.5 => &[(1e3, "k")],
        "s" | "m" => &[(1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n")],
        "Pa" | "J/kg" | "Hz" => &[(1e9, "G"), (1e6, "M"), (1e3, "k")],
        _ => &[],
    };
    // A value that rounds up to the next prefix takes that prefix.
    let (scale, prefix) =
        prefixes.iter().copied().find(|(scale, _)| value.abs() >= 0.9995 * scale).unwrap_or((1.0, ""));
    let digits = if (1e3..1e5).contains(&(value / scale).abs()) { 4 } else { 3 };
    format!("{} {prefix}{unit}", number(value / scale, digits)).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_significant_digits() {
        let shown = [0.027_14, 3.139_882e6, -1e-10, 14_011.3, 0.0, 99_999.9].map(|value| number(value, 3));
        assert_eq!(shown, ["0.0271", "3.14×10⁶", "−10⁻¹⁰", "14000", "0", "10⁵"]);
    }

    #[test]
    fn units_take_prefixes() {
        let shown = [(84e-6, "s"), (0.999_99e-3, "m"), (3.139e6, "Pa"), (14_011.3, "K"), (1.4, ""), (0.0, "s")];
        let shown = shown.map(|(value, unit)| with_unit(value, unit));
        assert_eq!(shown, ["84 µs", "1 mm", "3.14 MPa", "14010 K", "1.4", "0 s"]);
    }
}
