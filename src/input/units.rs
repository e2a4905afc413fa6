//! Quantities with units.

use super::names::to_halfwidth;
use super::number::parse_number;
use super::{InputError, excerpt, unknown};

/// The kind of a physical quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Number,
    Length,
    Time,
    Pressure,
    Temperature,
    Density,
    Speed,
    SpecificEnergy,
    GasConstant,
    MolarMass,
    /// An angle is in degrees.
    Angle,
}

/// A value in this unit is `(value + offset) * factor` in SI.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The symbol comes first and other spellings follow, separated by bars.
    spellings: &'static str,
    factor: f64,
    offset: f64,
}

const fn unit(spellings: &'static str, factor: f64) -> Unit {
    Unit { spellings, factor, offset: 0.0 }
}

const NUMBER: &[Unit] = &[unit("", 1.0), unit("%", 0.01), unit("ppm", 1e-6)];
const LENGTH: &[Unit] = &[
    unit("m|metre|metres|meter|meters", 1.0),
    unit("km", 1e3),
    unit("cm", 1e-2),
    unit("mm", 1e-3),
    unit("µm|micron|microns", 1e-6),
    unit("in|inch|inches", 0.0254),
    unit("ft|foot|feet", 0.3048),
];
const TIME: &[Unit] = &[
    unit("s|sec|second|seconds", 1.0),
    unit("ms|msec", 1e-3),
    unit("µs|usec", 1e-6),
    unit("ns", 1e-9),
    unit("ps", 1e-12),
    unit("min", 60.0),
];
const PRESSURE: &[Unit] = &[
    unit("Pa|pascal|N/m2", 1.0),
    unit("mPa", 1e-3),
    unit("hPa", 1e2),
    unit("kPa", 1e3),
    unit("MPa", 1e6),
    unit("GPa", 1e9),
    unit("bar|bars", 1e5),
    unit("mbar", 1e2),
    unit("Mbar", 1e11),
    unit("atm", 101_325.0),
    unit("Torr", 101_325.0 / 760.0),
    unit("mTorr", 101.325 / 760.0),
    unit("mmHg", 133.322_387_415),
    unit("psi|psia", 6_894.757_293_168_361),
];
const TEMPERATURE: &[Unit] = &[
    unit("K|°K|kelvin", 1.0),
    Unit { spellings: "°C|C|℃|celsius", factor: 1.0, offset: 273.15 },
    Unit { spellings: "°F|F|℉|fahrenheit", factor: 5.0 / 9.0, offset: 459.67 },
    unit("°R|R|rankine", 5.0 / 9.0),
];
const DENSITY: &[Unit] =
    &[unit("kg/m³|kgm-3|g/L", 1.0), unit("g/m³", 1e-3), unit("g/cm³|g/cc", 1e3), unit("lb/ft³", 16.018_463_373_960_14)];
const SPEED: &[Unit] = &[
    unit("m/s|ms-1", 1.0),
    unit("km/s|kms-1", 1e3),
    unit("cm/s", 1e-2),
    unit("km/h", 1.0 / 3.6),
    unit("ft/s", 0.3048),
    unit("mph", 0.44704),
];
const SPECIFIC_ENERGY: &[Unit] = &[unit("J/kg", 1.0), unit("kJ/kg", 1e3), unit("MJ/kg", 1e6)];
const GAS_CONSTANT: &[Unit] = &[unit("J/(kg K)|J/kg/K", 1.0), unit("kJ/(kg K)|kJ/kg/K", 1e3)];
const MOLAR_MASS: &[Unit] = &[unit("kg/mol", 1.0), unit("g/mol|kg/kmol|amu|Da", 1e-3)];
const ANGLE: &[Unit] = &[unit("°|degree|degrees", 1.0), unit("rad", 180.0 / std::f64::consts::PI)];

impl Unit {
    fn symbol(&self) -> &'static str {
        self.spellings.split('|').next().unwrap_or_default()
    }

    pub fn to_si(self, value: f64) -> f64 {
        // Dividing by a whole number rounds once, so "6.35 mm" is as close as can be to 6.35e-3.
        let divisor = (1.0 / self.factor).round();
        if 1.0 / divisor == self.factor { (value + self.offset) / divisor } else { (value + self.offset) * self.factor }
    }
}

impl Dimension {
    fn units(self) -> &'static [Unit] {
        match self {
            Self::Number => NUMBER,
            Self::Length => LENGTH,
            Self::Time => TIME,
            Self::Pressure => PRESSURE,
            Self::Temperature => TEMPERATURE,
            Self::Density => DENSITY,
            Self::Speed => SPEED,
            Self::SpecificEnergy => SPECIFIC_ENERGY,
            Self::GasConstant => GAS_CONSTANT,
            Self::MolarMass => MOLAR_MASS,
            Self::Angle => ANGLE,
        }
    }

    /// Returns the unit of a bare number.
    pub fn unit(self) -> &'static str {
        self.units()[0].symbol()
    }

    pub(super) fn any_has_unit(typed: &str) -> bool {
        let measured = [Self::Length, Self::Time, Self::Pressure, Self::Temperature, Self::Density, Self::Speed];
        measured
            .into_iter()
            .chain([Self::Number, Self::SpecificEnergy])
            .any(|dimension| dimension.find_unit(typed).is_ok())
    }

    /// Letter case counts only where it tells two units apart, as in mPa and MPa.
    pub(super) fn find_unit(self, typed: &str) -> Result<Unit, InputError> {
        let wanted = simplified(typed);
        let matching = |same: fn(&str, &str) -> bool| -> Vec<Unit> {
            let spelled = |unit: &Unit| unit.spellings.split('|').any(|spelling| same(&simplified(spelling), &wanted));
            self.units().iter().copied().filter(spelled).collect()
        };
        match (&matching(|a, b| a == b)[..], &matching(str::eq_ignore_ascii_case)[..]) {
            ([unit], _) | (_, [unit]) => Ok(*unit),
            (_, [one, other, ..]) => Err(InputError(format!(
                "the unit \"{typed}\" may mean {} or {}; write one of those",
                one.symbol(),
                other.symbol()
            ))),
            _ if self == Self::Number => Err(InputError(format!("this is a pure number; drop \"{}\"", excerpt(typed)))),
            _ => Err(InputError(unknown("unit", typed, &self.units().iter().map(Unit::symbol).collect::<Vec<_>>()))),
        }
    }
}

fn simplified(unit: &str) -> String {
    let kept = unit.chars().map(to_halfwidth).filter(|letter| !letter.is_whitespace() && !"^()·*.".contains(*letter));
    let ascii = kept.map(|letter| match letter {
        'µ' | 'μ' | 'Μ' => 'u',
        'º' | '˚' => '°',
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        '⁻' | '−' => '-',
        other => other,
    });
    ascii.collect::<String>().replace("deg", "°")
}

/// Reads a number with an optional unit, and gives it in the dimension's own unit.
pub fn parse_quantity(text: &str, dimension: Dimension) -> Result<f64, InputError> {
    let text = text.trim();
    let ends: Vec<_> = text.char_indices().take(100).map(|(at, letter)| at + letter.len_utf8()).collect();
    let longest = ends.iter().rev().find_map(|&end| Some((parse_number(&text[..end])?, text[end..].trim())));
    match longest {
        Some((value, "")) => value,
        Some((value, unit)) if !unit.starts_with(|letter: char| letter.is_numeric() || ".,".contains(letter)) => {
            Ok(dimension.find_unit(unit)?.to_si(value?))
        }
        _ => Err(InputError(format!("\"{}\" is not a finite number, such as 2.5 or 1e-3", excerpt(text)))),
    }
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;
    use super::*;

    #[test]
    fn units_convert_by_their_definitions() {
        let quantities = [
            ("100 bar", Pressure, 1e7),
            ("5 mm Hg", Pressure, 666.611_937),
            ("1,5ATM", Pressure, 151_987.5),
            ("2 MPa", Pressure, 2e6),
            ("2 mPa", Pressure, 2e-3),
            ("0.25 in", Length, 6.35e-3),
            ("1/4 inch", Length, 6.35e-3),
            ("20 °C", Temperature, 293.15),
            ("-40 degF", Temperature, 233.15),
            ("150 μs", Time, 1.5e-4),
            ("7.83e-3 kg/m^3", Density, 7.83e-3),
            ("4.825 km/s", Speed, 4825.0),
            ("287 J/(kg·K)", GasConstant, 287.0),
            ("25 deg", Angle, 25.0),
            ("79 %", Number, 0.79),
        ];
        for (text, dimension, value) in quantities {
            let read = parse_quantity(text, dimension).unwrap();
            assert!((read / value - 1.0).abs() < 1e-9, "{text} gave {read}");
        }
    }

    #[test]
    fn a_wrong_or_ambiguous_unit_is_named() {
        let message = |text, dimension| parse_quantity(text, dimension).unwrap_err().0;
        assert!(message("300 K", Pressure).contains("unknown unit \"K\""));
        assert!(message("1 barr", Pressure).contains("did you mean \"bar\""));
        assert!(message("1 mpa", Pressure).contains("mPa or MPa"));
        assert!(message("1,013 bar", Pressure).contains("decimal comma"));
        assert!(message("1 2 Pa", Pressure).contains("not a finite number"));
        assert!(message("NaN", Pressure).contains("not a finite number"));
    }
}
