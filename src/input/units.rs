//! Quantities with units.

use std::sync::LazyLock;

use super::compound_unit::{self, Exponents, MAX_UNIT_BYTES};
use super::names::to_halfwidth;
use super::number::parse_number;
use super::unit_list::{self, Unit, unit};
use super::{InputError, excerpt, unknown};

/// The kind of a physical quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Number,
    Length,
    Area,
    Time,
    Pressure,
    Temperature,
    Density,
    Speed,
    SpecificEnergy,
    GasConstant,
    MolarMass,
    MolarEnergy,
    NumberDensity,
    Frequency,
    /// An angle is in degrees.
    Angle,
}

/// Every listed spelling, as [`simplified`] gives it.
static SPELLINGS: LazyLock<Vec<(String, Dimension, Unit)>> = LazyLock::new(|| {
    let units =
        Dimension::ALL.into_iter().flat_map(|dimension| dimension.units().iter().map(move |unit| (dimension, *unit)));
    let spelled = |(dimension, unit): (Dimension, Unit)| {
        unit.spellings.split('|').map(move |spelling| (simplified(spelling), dimension, unit))
    };
    units.flat_map(spelled).collect()
});

/// A unit of whatever quantity, as a table may have it.
pub struct AnyUnit {
    pub unit: Unit,
    /// A heat flux, for one, has none of the dimensions that the program uses.
    pub dimension: Option<Dimension>,
    exponents: Exponents,
}

impl AnyUnit {
    /// The order is that of [`Dimension::find_unit`]. The case of a lone letter counts, since the r of T(r) is no °R.
    pub fn find(typed: &str) -> Option<Self> {
        let wanted = Some(typed).filter(|typed| typed.len() <= MAX_UNIT_BYTES).map(simplified)?;
        let listed = |same: fn(&str, &str) -> bool| {
            let (_, dimension, _) =
                SPELLINGS.iter().find(|(spelling, ..)| !wanted.is_empty() && same(spelling, &wanted))?;
            Some(Self {
                unit: dimension.find_unit(typed).ok()?,
                dimension: Some(*dimension),
                exponents: Exponents::default(),
            })
        };
        let compound = || {
            let (factor, exponents) = compound_unit::parse(typed)?;
            let dimension = Dimension::ALL.into_iter().find(|dimension| dimension.exponents() == Some(exponents));
            Some(Self { unit: unit("", factor), dimension, exponents })
        };
        listed(|a, b| a == b)
            .or_else(|| compound().filter(|found| found.dimension.is_some()))
            .or_else(|| listed(|a, b| a.eq_ignore_ascii_case(b) && (a.len() > 1 || a == "K")))
            .or_else(compound)
    }

    /// Returns the unit that this one is converted to.
    pub fn si_symbol(&self) -> String {
        self.dimension.map_or_else(|| self.exponents.symbol(), |dimension| dimension.unit().to_owned())
    }
}

impl Dimension {
    const ALL: [Self; 15] = [
        Self::Number,
        Self::Length,
        Self::Area,
        Self::Time,
        Self::Pressure,
        Self::Temperature,
        Self::Density,
        Self::Speed,
        Self::SpecificEnergy,
        Self::GasConstant,
        Self::MolarMass,
        Self::MolarEnergy,
        Self::NumberDensity,
        Self::Frequency,
        Self::Angle,
    ];

    fn exponents(self) -> Option<Exponents> {
        Some(match self {
            Self::Number => Exponents::default(),
            Self::Length => compound_unit::LENGTH,
            Self::Area => Exponents([2, 0, 0, 0, 0]),
            Self::Time => compound_unit::TIME,
            Self::Pressure => compound_unit::PRESSURE,
            Self::Temperature => compound_unit::TEMPERATURE,
            Self::Density => Exponents([-3, 1, 0, 0, 0]),
            Self::Speed => Exponents([1, 0, -1, 0, 0]),
            Self::SpecificEnergy => Exponents([2, 0, -2, 0, 0]),
            Self::GasConstant => Exponents([2, 0, -2, -1, 0]),
            Self::MolarMass => Exponents([0, 1, 0, 0, -1]),
            Self::MolarEnergy => Exponents([2, 1, -2, 0, -1]),
            Self::NumberDensity => Exponents([-3, 0, 0, 0, 0]),
            Self::Frequency => Exponents([0, 0, -1, 0, 0]),
            Self::Angle => return None,
        })
    }

    fn units(self) -> &'static [Unit] {
        match self {
            Self::Number => unit_list::NUMBER,
            Self::Length => unit_list::LENGTH,
            Self::Area => unit_list::AREA,
            Self::Time => unit_list::TIME,
            Self::Pressure => unit_list::PRESSURE,
            Self::Temperature => unit_list::TEMPERATURE,
            Self::Density => unit_list::DENSITY,
            Self::Speed => unit_list::SPEED,
            Self::SpecificEnergy => unit_list::SPECIFIC_ENERGY,
            Self::GasConstant => unit_list::GAS_CONSTANT,
            Self::MolarMass => unit_list::MOLAR_MASS,
            Self::MolarEnergy => unit_list::MOLAR_ENERGY,
            Self::NumberDensity => unit_list::NUMBER_DENSITY,
            Self::Frequency => unit_list::FREQUENCY,
            Self::Angle => unit_list::ANGLE,
        }
    }

    /// Returns the unit of a bare number.
    pub fn unit(self) -> &'static str {
        self.units()[0].symbol()
    }

    /// Letter case counts only where it tells two units apart, as in mPa and MPa.
    pub(super) fn find_unit(self, typed: &str) -> Result<Unit, InputError> {
        let wanted = simplified(typed);
        let matching = |same: fn(&str, &str) -> bool| {
            let listed =
                SPELLINGS.iter().filter(|(spelling, dimension, _)| *dimension == self && same(spelling, &wanted));
            let mut units: Vec<Unit> = listed.map(|(.., unit)| *unit).collect();
            units.dedup_by_key(|unit| unit.spellings);
            units
        };
        if let [exact] = matching(|a, b| a == b)[..] {
            return Ok(exact);
        }
        if let Some((factor, _)) = compound_unit::parse(typed).filter(|(_, own)| Some(*own) == self.exponents()) {
            return Ok(unit("", factor));
        }
        match &matching(str::eq_ignore_ascii_case)[..] {
            [unit] => Ok(*unit),
            [one, other, ..] => Err(InputError(format!(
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
    let kept =
        unit.chars().map(to_halfwidth).filter(|letter| !letter.is_whitespace() && !"^()·*.{}$".contains(*letter));
    let ascii = kept.map(|letter| match letter {
        'µ' | 'μ' | 'Μ' => 'u',
        'º' | '˚' => '°',
        '¹' => '1',
        '²' | '₂' => '2',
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
            ("14.7 kN/m²", Pressure, 14_700.0),
            ("3 mN/m2", Pressure, 3e-3),
            ("2116.2166 psf", Pressure, 101_324.998_9),
            ("1 lbf/in^2", Pressure, 6_894.757_293),
            ("10 dyn cm⁻²", Pressure, 1.0),
            ("1 kgf/cm**2", Pressure, 98_066.5),
            ("2 mm/µs", Speed, 2000.0),
            ("1 slug ft-3", Density, 515.378_818_4),
            ("1 cal/g K", GasConstant, 4184.0),
            ("1 kJ/kg-K", GasConstant, 1000.0),
            ("1 eV", Temperature, 11_604.518_12),
            ("79 %", Number, 0.79),
        ];
        for (text, dimension, value) in quantities {
            let read = parse_quantity(text, dimension).unwrap();
            assert!((read / value - 1.0).abs() < 1e-9, "{text} gave {read}");
        }
    }

    #[test]
    fn a_unit_of_any_quantity_has_its_size_in_si() {
        let units = [
            ("cm⁻³", 1e6, "m^-3"),
            ("1/cc", 1e6, "m^-3"),
            ("10¹⁵ cm⁻³", 1e21, "m^-3"),
            ("W/cm$^2$", 1e4, "W m^-2"),
            ("mol/L", 1e3, "mol m^-3"),
            ("10^5 Pa", 1e5, "Pa"),
            ("KN/M2", 1e3, "Pa"),
        ];
        for (typed, size, symbol) in units {
            let found = AnyUnit::find(typed).unwrap();
            assert_eq!((found.unit.to_si(1.0), found.si_symbol().as_str()), (size, symbol), "{typed}");
        }
        for typed in ["", "/", "1", "r", "psig", "mpa", "m^99", "10^5", "kg/furlong"] {
            assert!(AnyUnit::find(typed).is_none(), "{typed}");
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
