//! Reading `[gas]` and `[states]`.

use super::names::{Names, canonical_name};
use crate::case::entry::{Section, TomlEntry};
use crate::case::limits::MAX_SPECIES;
use crate::case::model::*;
use crate::case::schema::{GAS_KEYS, STATE_KEYS};
use crate::case::{CaseError, Result};
use crate::gas::{BuiltIn, GAS_CONSTANT, GasModel};
use crate::input::{Dimension, format_shortest};

pub fn gas(entry: &TomlEntry) -> Result<GasSpec> {
    let section = entry.section(GAS_KEYS)?;
    let custom = section.optional("custom", TomlEntry::named)?.unwrap_or_default();
    let custom: Vec<_> = custom.iter().map(|(name, entry)| custom_species(name, entry)).collect::<Result<_>>()?;
    let known = || custom.iter().map(|one| one.name.as_str()).chain(BuiltIn::ALL.map(BuiltIn::name));
    let listed = section.required("species", "species = [\"N2\", \"O2\"]")?.list();
    // One species over the limit is enough for the check to refuse the list.
    let species = listed.iter().take(MAX_SPECIES + 1).map(|entry| Ok(canonical_name(&entry.text()?, known())));
    let model = section.optional("model", |entry| entry.choice("gas model", &GasModel::ALL, GasModel::name))?;
    Ok(GasSpec {
        species: species.collect::<Result<_>>()?,
        model: model.unwrap_or_default(),
        formation_enthalpy: section.optional("formation_enthalpy", TomlEntry::flag)?.unwrap_or(true),
        rate_multiplier: section.optional("rate_multiplier", TomlEntry::number)?.unwrap_or(1.0),
        custom,
    })
}

fn custom_species(name: &str, entry: &TomlEntry) -> Result<CustomSpecies> {
    let section = entry.section(&["molar_mass", "gas_constant", "gamma", "theta_v"])?;
    section.exclusive("molar_mass", &["gas_constant"])?;
    let gas_constant = match section.get("molar_mass") {
        Some(entry) => match entry.quantity(Dimension::MolarMass)? {
            mass if mass <= 0.0 => return Err(entry.error("must be positive")),
            mass if mass > 1.0 && !entry.item.is_str() => {
                let mass = format_shortest(mass);
                return Err(
                    entry.error(format!("a bare number is in kg/mol; write \"{mass} g/mol\" or \"{mass} kg/mol\""))
                );
            }
            mass => GAS_CONSTANT / mass,
        },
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
            |(name, entry): &(&str, TomlEntry)| Ok((canonical_name(name, self.species), entry.quantity(dimension)?));
        entry.named()?.iter().map(read).collect()
    }

    pub(super) fn state_spec(&self, entry: &TomlEntry) -> Result<StateSpec> {
        let section = entry.section(STATE_KEYS)?;
        section.exclusive("behind_shock", &STATE_KEYS[..STATE_KEYS.len() - 1])?;
        if let Some(shock) = section.optional("behind_shock", |entry| entry.section(&["ahead", "mach"]))? {
            let ahead = self.state(shock.required("ahead", "ahead = \"STATE\"")?)?;
            return Ok(StateSpec::BehindShock { ahead, mach: shock.optional("mach", TomlEntry::number)? });
        }
        section.exclusive("mach", &["u", "v"])?;
        let speed = |key| Ok(section.quantity(key, Dimension::Speed)?.unwrap_or(0.0));
        let motion = match section.optional("mach", TomlEntry::number)? {
            Some(mach) => Motion::Mach(mach),
            None => Motion::Velocity([speed("u")?, speed("v")?]),
        };
        Ok(StateSpec::Given(GivenState {
            thermo: thermo(&section)?,
            motion,
            composition: self.composition(&section)?,
            vibration: self.vibration(&section)?,
        }))
    }

    fn composition(&self, state: &Section) -> Result<Composition> {
        state.exclusive("X", &["Y"])?;
        let (basis, entry) = match (state.get("X"), state.get("Y"), self.species) {
            (Some(entry), _, _) => (Basis::Mole, entry),
            (None, None, [only]) => {
                return Ok(Composition { basis: Basis::Mass, fractions: vec![(only.clone(), 1.0)] });
            }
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
            (Some(entry), _) => Vibration::Temperature(entry.quantity(Dimension::Temperature)?),
            (None, Some(entry)) => Vibration::Energies(self.by_species(entry, Dimension::SpecificEnergy)?),
            (None, None) => Vibration::Equilibrium,
        })
    }
}

fn thermo(state: &Section) -> Result<Thermo> {
    let rho = state.quantity("rho", Dimension::Density)?;
    let p = state.quantity("p", Dimension::Pressure)?;
    let refusal = |message| Err(CaseError::new(&state.path, message));
    match (rho, p, state.quantity("T", Dimension::Temperature)?) {
        (None, Some(p), Some(t)) => Ok(Thermo::PressureTemperature { p, t }),
        (Some(rho), None, Some(t)) => Ok(Thermo::DensityTemperature { rho, t }),
        (Some(rho), Some(p), None) => Ok(Thermo::DensityPressure { rho, p }),
        (Some(_), Some(_), Some(_)) => refusal(format!(
            "is over-determined: give two of rho, p and T, not all three. An override such as {}=none drops one",
            state.path.key("rho")
        )),
        _ => refusal("needs two of rho, p and T".to_owned()),
    }
}
