//! Reading `[gas]` and `[states]`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::names::{Names, canonical_name};
use crate::case::limits::MAX_SPECIES;
use crate::case::model::*;
use crate::case::schema::{GAS_KEYS, STATE_KEYS};
use crate::case::{CaseError, CustomSpecies, GasSpec, Result, SetSpec};
use crate::gas::{BuiltInSet, GAS_CONSTANT, GasModel, GasSet};
use crate::input::toml::entry::{Section, TomlEntry};
use crate::input::{Dimension, Formula, FormulaKind, InputError, unknown};

/// Gives the absolute path and the content of the set file that a case names.
pub type ImportSet<'a> = &'a dyn Fn(&str) -> Result<(PathBuf, Arc<GasSet>), InputError>;

/// Beside a set, the species may be left out. They are then empty here, and follow from the set and the states.
pub fn gas(entry: &TomlEntry, import: ImportSet) -> Result<GasSpec> {
    let section = entry.section(GAS_KEYS)?;
    let custom = section.optional("custom", TomlEntry::named)?.unwrap_or_default();
    let model = section.optional("model", |entry| entry.choice("gas model", &GasModel::ALL, GasModel::name))?;
    let mut gas = GasSpec {
        set: section.optional("set", |entry| set(entry, import))?,
        species: Vec::new(),
        custom: custom.iter().map(|(name, entry)| custom_species(name, entry)).collect::<Result<_>>()?,
        model: model.unwrap_or_default(),
        formation_enthalpy: section.optional("formation_enthalpy", TomlEntry::flag)?.unwrap_or(true),
        rate_multiplier: section.optional("rate_multiplier", TomlEntry::number)?.unwrap_or(1.0),
    };
    if gas.set.is_some() && section.get("species").is_none() {
        return Ok(gas);
    }
    let listed = section.required("species", "species = [\"N2\", \"O2\"], or set = \"air5\"")?.list();
    // One species over the limit is enough for the check to refuse the list.
    let name = |entry: &TomlEntry| Ok(canonical_name(&entry.text()?, gas.known_names()));
    let listed: Vec<String> = listed.iter().take(MAX_SPECIES + 1).map(name).collect::<Result<_>>()?;
    // A list that names none of the set's species adds to the whole set.
    let whole = if gas.set.is_some() { gas.whole_set_and([]) } else { Vec::new() };
    gas.species = if listed.iter().any(|name| whole.contains(name)) { listed } else { [whole, listed].concat() };
    Ok(gas)
}

fn set(entry: &TomlEntry, import: ImportSet) -> Result<SetSpec> {
    if entry.item.is_table_like() {
        let text =
            entry.section(&["text"])?.required("text", "text = '''…''', with a set file in the quotes")?.text()?;
        return match BuiltInSet::all().find(|set| set.text() == text) {
            Some(set) => Ok(SetSpec::BuiltIn(set)),
            None => GasSet::parse(&text, "its text")
                .map(|set| SetSpec::Text(Arc::new(set)))
                .map_err(|error| entry.error(error)),
        };
    }
    SetSpec::named(&entry.text()?, import).map_err(|error| entry.error(error))
}

impl SetSpec {
    /// Finds a built-in set by its name, or reads a file.
    pub fn named(name: &str, import: ImportSet) -> Result<Self, InputError> {
        if let Some(set) = BuiltInSet::named(name) {
            return Ok(Self::BuiltIn(set));
        }
        match import(name) {
            Ok((path, set)) => Ok(Self::File(path, set)),
            Err(error) if Path::new(name).extension().is_some() || name.contains(['/', '\\']) => Err(error),
            Err(_) => Err(InputError(unknown("gas set", name, &BuiltInSet::names()) + ", or the path of a .toml file")),
        }
    }
}

fn custom_species(name: &str, entry: &TomlEntry) -> Result<CustomSpecies> {
    let section = entry.section(&["molar_mass", "gas_constant", "gamma", "theta_v"])?;
    section.exclusive("molar_mass", &["gas_constant"])?;
    let gas_constant = match section.get("molar_mass") {
        Some(entry) => GAS_CONSTANT / entry.molar_mass()?,
        None => section.required("gas_constant", "molar_mass or gas_constant")?.quantity(Dimension::GasConstant)?,
    };
    Ok(CustomSpecies {
        name: name.to_owned(),
        gas_constant,
        gamma: section.required("gamma", "gamma = 1.4, or another value in (1, 5/3]")?.number()?,
        theta_v: section.quantity("theta_v", Dimension::Temperature)?,
    })
}

impl Names<'_> {
    fn by_species(&self, entry: &TomlEntry, dimension: Dimension) -> Result<Vec<(String, f64)>> {
        let read =
            |(name, entry): &(&str, TomlEntry)| Ok((canonical_name(name, self.species), number(entry, dimension)?));
        entry.named()?.iter().map(read).collect()
    }

    pub(super) fn state_spec(&self, entry: &TomlEntry) -> Result<StateSpec> {
        let section = entry.section(STATE_KEYS)?;
        let others: Vec<&str> =
            STATE_KEYS.iter().copied().filter(|key| !["behind_shock", "equilibrium"].contains(key)).collect();
        section.exclusive("behind_shock", &others)?;
        let equilibrium = section.optional("equilibrium", TomlEntry::flag)?.unwrap_or(false);
        if let Some(shock) =
            section.optional("behind_shock", |entry| entry.section(&["ahead", "mach", "speed", "equilibrium"]))?
        {
            shock.exclusive("speed", &["mach"])?;
            let speed = match (shock.optional("mach", TomlEntry::number)?, shock.quantity("speed", Dimension::Speed)?) {
                (Some(mach), _) => ShockSpeed::Mach(mach),
                (_, speed) => speed.map_or(ShockSpeed::Standing, ShockSpeed::Speed),
            };
            let ahead = self.state(shock.required("ahead", "ahead = \"STATE\"")?)?;
            return Ok(StateSpec::BehindShock { ahead, speed, equilibrium });
        }
        if equilibrium {
            section.exclusive("Tv", &["equilibrium"])?;
            section.exclusive("ev", &["equilibrium"])?;
        }
        section.exclusive("mach", &["u", "v"])?;
        let speed = |key| Ok(section.optional(key, |entry| number(entry, Dimension::Speed))?.unwrap_or(0.0));
        let motion = match section.optional("mach", |entry| number(entry, Dimension::Number))? {
            Some(mach) => Motion::Mach(mach),
            None => Motion::Velocity([speed("u")?, speed("v")?]),
        };
        Ok(StateSpec::Given(GivenState {
            thermo: thermo(&section)?,
            motion,
            composition: self.composition(&section)?,
            vibration: self.vibration(&section)?,
            equilibrium,
            formulas: self.formulas(&section)?,
        }))
    }

    fn formulas(&self, state: &Section) -> Result<Vec<(StateValue, Formula)>> {
        let single = StateValue::SINGLE.into_iter();
        let mut values: Vec<_> =
            single.filter_map(|(key, value, dimension)| Some((value, state.get(key)?.clone(), dimension))).collect();
        let tables = [
            ("Y", Dimension::Number),
            ("X", Dimension::Number),
            ("Tv", Dimension::Temperature),
            ("ev", Dimension::SpecificEnergy),
        ];
        for (key, dimension) in tables {
            let value = if dimension == Dimension::Number { StateValue::Fraction } else { StateValue::Vibration };
            let members = state.get(key).and_then(|table| table.named().ok()).unwrap_or_default();
            values.extend(
                members.into_iter().map(|(name, entry)| (value(canonical_name(name, self.species)), entry, dimension)),
            );
        }
        values.retain(|(_, entry, dimension)| entry.is_formula(*dimension));
        values.into_iter().map(|(value, entry, _)| Ok((value, entry.formula(FormulaKind::Value)?))).collect()
    }

    fn composition(&self, state: &Section) -> Result<Composition> {
        state.exclusive("X", &["Y"])?;
        let (basis, entry) = match (state.get("X"), state.get("Y"), self.species) {
            (Some(entry), _, _) => (Basis::Mole, entry),
            (None, None, [only]) => {
                return Ok(Composition { basis: Basis::Mass, fractions: vec![(only.clone(), 1.0)] });
            }
            (None, None, _) if state.get("altitude").is_some() => {
                return Ok(Composition::usual(BuiltInSet::DEFAULT.set()));
            }
            (None, None, _) if let Some(usual) = &self.usual_composition => return Ok(usual.clone()),
            _ => (
                Basis::Mass,
                state.required("Y", "mass fractions, Y = { N2 = 0.767, O2 = 0.233 }, or mole fractions X")?,
            ),
        };
        Ok(Composition { basis, fractions: self.by_species(entry, Dimension::Number)? })
    }

    fn vibration(&self, state: &Section) -> Result<Vibration> {
        state.exclusive("ev", &["Tv"])?;
        Ok(match (state.get("Tv"), state.get("ev")) {
            (Some(entry), _) if entry.item.is_table_like() => {
                Vibration::Temperatures(self.by_species(entry, Dimension::Temperature)?)
            }
            (Some(entry), _) => Vibration::Temperature(number(entry, Dimension::Temperature)?),
            (None, Some(entry)) => Vibration::Energies(self.by_species(entry, Dimension::SpecificEnergy)?),
            (None, None) => Vibration::Equilibrium,
        })
    }
}

/// Reads a value of a state, which is 0 where a formula gives it.
fn number(entry: &TomlEntry, dimension: Dimension) -> Result<f64> {
    if entry.is_formula(dimension) { Ok(0.0) } else { entry.quantity(dimension) }
}

fn thermo(state: &Section) -> Result<Thermo> {
    state.exclusive("altitude", &["rho", "p", "T"])?;
    if let Some(altitude) = state.quantity("altitude", Dimension::Length)? {
        return Ok(Thermo::Altitude(altitude));
    }
    let value = |key, dimension| state.optional(key, |entry| number(entry, dimension));
    let (rho, p) = (value("rho", Dimension::Density)?, value("p", Dimension::Pressure)?);
    let refusal = |message| Err(CaseError::new(&state.path, message));
    match (rho, p, value("T", Dimension::Temperature)?) {
        (None, Some(p), Some(t)) => Ok(Thermo::PressureTemperature { p, t }),
        (Some(rho), None, Some(t)) => Ok(Thermo::DensityTemperature { rho, t }),
        (Some(rho), Some(p), None) => Ok(Thermo::DensityPressure { rho, p }),
        (Some(_), Some(_), Some(_)) => refusal(format!(
            "is over-determined: give two of rho, p and T, not all three. An override such as {}=none drops one",
            state.path.key("rho")
        )),
        _ => refusal("needs two of rho, p and T, or an altitude".to_owned()),
    }
}
