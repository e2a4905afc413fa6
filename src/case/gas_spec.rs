//! The `[gas]` table of a case, and the gas that it describes.

use std::path::PathBuf;
use std::sync::Arc;

use super::limits::MAX_SPECIES;
use super::{CaseError, Result};
use crate::gas::{BuiltInSet, Gas, GasModel, GasSet, Species, inert_species};
use crate::input::toml::bounds::{check_name, positive, within};
use crate::input::toml::key::KeyPath;
use crate::input::{format_shortest, same_name, unknown};

/// This is 5/3 rounded up, as people type it.
const MAX_GAMMA: f64 = 1.667;

#[derive(Clone, Debug, PartialEq)]
pub struct GasSpec {
    /// A case that names no set lists its species, and has the default set's rates.
    pub set: Option<SetSpec>,
    pub species: Vec<String>,
    pub custom: Vec<CustomSpecies>,
    pub model: GasModel,
    pub formation_enthalpy: bool,
    pub rate_multiplier: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SetSpec {
    BuiltIn(BuiltInSet),
    /// The path is absolute, and the set is what the file held when it was read.
    File(PathBuf, Arc<GasSet>),
    /// The case holds the text of the set, as that of a saved run does.
    Text(Arc<GasSet>),
}

impl SetSpec {
    pub fn set(&self) -> &Arc<GasSet> {
        match self {
            Self::BuiltIn(set) => set.set(),
            Self::File(_, set) | Self::Text(set) => set,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct CustomSpecies {
    pub name: String,
    /// The gas constant is in J/(kg K), whether the file gave it or the molar mass.
    pub gas_constant: f64,
    pub gamma: f64,
    pub theta_v: Option<f64>,
}

impl GasSpec {
    /// Returns the whole of a set.
    pub fn of_set(set: SetSpec, model: GasModel) -> Self {
        let species = set.set().species.iter().map(|one| one.name.clone()).collect();
        Self { set: Some(set), species, custom: Vec::new(), model, formation_enthalpy: true, rate_multiplier: 1.0 }
    }

    pub fn set(&self) -> &Arc<GasSet> {
        self.set.as_ref().map_or_else(|| BuiltInSet::DEFAULT.set(), SetSpec::set)
    }

    /// Returns the set, unless it is a user's own.
    pub fn built_in_set(&self) -> Option<BuiltInSet> {
        match self.set {
            None => Some(BuiltInSet::DEFAULT),
            Some(SetSpec::BuiltIn(set)) => Some(set),
            Some(_) => None,
        }
    }

    /// Returns every species that may be listed. Where two have one name, the custom one counts, and then the set's.
    pub fn known_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.custom.iter().map(|one| one.name.as_str()).collect();
        for one in self.set().species.iter().chain(inert_species()) {
            if !names.iter().any(|name| same_name(name, &one.name)) {
                names.push(&one.name);
            }
        }
        names
    }

    /// Returns the species of the set, and then those of the `others` that are known.
    pub fn whole_set_and<'a>(&self, others: impl IntoIterator<Item = &'a str>) -> Vec<String> {
        let (known, mut species) = (self.known_names(), Vec::new());
        let spelled = |name: &str| known.iter().find(|known| same_name(known, name)).map(|&name| name.to_owned());
        let own: Vec<_> = self.set().species.iter().map(|one| spelled(&one.name)).collect();
        for name in own.into_iter().chain(others.into_iter().map(spelled)).flatten() {
            if !species.contains(&name) {
                species.push(name);
            }
        }
        species
    }

    /// Gives the gas what reactions need: the species of its set that its elements can form, and their enthalpies.
    /// Neither changes a flow that does not react.
    pub fn allow_reactions(&mut self) {
        let set = self.set().clone();
        let listed: Vec<&Species> = self.species.iter().filter_map(|name| set.find(name)).collect();
        let is_present = |(element, _): &(String, u32)| listed.iter().any(|one| one.count_of(element) > 0.0);
        for one in set.species.iter().filter(|one| !listed.is_empty() && one.atoms().iter().all(is_present)) {
            if !self.species.iter().any(|name| same_name(name, &one.name)) {
                self.species.push(one.name.clone());
            }
        }
        self.formation_enthalpy = true;
    }

    pub fn build(&self) -> Result<Gas> {
        let custom = self.custom_species()?;
        let key = KeyPath::of(&["gas", "species"]);
        if !(1..=MAX_SPECIES).contains(&self.species.len()) {
            return Err(CaseError::new(key, format!("a gas needs at least 1 species, and the limit is {MAX_SPECIES}")));
        }
        let mut species: Vec<Species> = Vec::new();
        for (index, name) in self.species.iter().enumerate() {
            let mut known = custom.iter().chain(&self.set().species).chain(inert_species());
            let found = known.find(|one| one.name == *name).ok_or_else(|| {
                let message =
                    unknown("species", name, &self.known_names()) + ", or one defined under [gas.custom.NAME]";
                CaseError::new(key.index(index), message + &set_that_has(name))
            })?;
            check_name(&key.index(index), name, species.iter().map(|one| one.name.as_str()))?;
            species.push(found.clone());
        }
        if let Some(ion) =
            species.iter().find(|one| one.charge() > 0).filter(|_| !species.iter().any(Species::is_electron))
        {
            return Err(CaseError::new(key, format!("{} is an ion, so list the set's electrons too", ion.name)));
        }
        within(&KeyPath::of(&["gas", "rate_multiplier"]), self.rate_multiplier, [0.0, 1e12])?;
        if self.model.changes_composition() && !self.formation_enthalpy {
            let model = self.model.name();
            let message = format!(
                "the {model} model takes the heat of its reactions from the formation enthalpies; set it to true"
            );
            return Err(CaseError::new("gas.formation_enthalpy", message));
        }
        Ok(Gas::new(self.set().clone(), species, self.formation_enthalpy))
    }

    fn custom_species(&self) -> Result<Vec<Species>> {
        let mut species = Vec::new();
        for CustomSpecies { name, gas_constant, gamma, theta_v } in &self.custom {
            let key = KeyPath::of(&["gas", "custom", name]);
            check_name(&key, name, species.iter().map(|one: &Species| one.name.as_str()))?;
            positive(&key.key("gas_constant"), *gas_constant)?;
            if !(1.0 + 1e-6..=MAX_GAMMA).contains(gamma) {
                let message = format!("must be above 1 and at most \"5/3\", not {}", format_shortest(*gamma));
                return Err(CaseError::new(key.key("gamma"), message));
            }
            theta_v.map_or(Ok(()), |theta_v| positive(&key.key("theta_v"), theta_v))?;
            species.push(Species::custom(name, *gas_constant, *gamma, *theta_v));
        }
        Ok(species)
    }
}

/// Returns a sentence that names a built-in set with this species, if it is to be had in no other way.
pub(super) fn set_that_has(name: &str) -> String {
    let is_it = |one: &Species| same_name(&one.name, name);
    let found = BuiltInSet::all().find(|set| set.set().species.iter().any(is_it));
    let found = found.filter(|_| !inert_species().iter().any(is_it));
    found.map_or(String::new(), |set| format!(". The set {} has it", set.name()))
}
