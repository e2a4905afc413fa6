//! The gas and its states, checked and turned into the solver's numbers.

use std::sync::Arc;

use super::bounds::{check_name, positive, within};
use super::key::KeyPath;
use super::limits::{MAGNITUDES, MAX_SPECIES, MAX_STATES};
use super::model::*;
use super::{CaseError, Result};
use crate::gas::{BuiltIn, Gas, GasModel, Species, SpeciesId, State};
use crate::input::{format_shortest, same_name, unknown};
use crate::theory::behind_normal_shock;

/// Fractions may sum to within this relative distance of 1 or of 100, which is enough for 0.78 + 0.21.
const SUM_TOLERANCE: f64 = 0.010_001;
/// This is 5/3 rounded up, as people type it.
const MAX_GAMMA: f64 = 1.667;
const MAX_MACH: f64 = 1e4;

/// The gas of a valid case, and each of its states.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub gas: Arc<Gas>,
    pub states: Vec<(StateName, State)>,
}

impl Resolved {
    pub(super) fn new(case: &Case) -> Result<Self> {
        let gas = build_gas(&case.gas)?;
        if !(1..=MAX_STATES).contains(&case.states.len()) {
            return Err(CaseError::new("states", format!("a case needs from 1 to {MAX_STATES} states")));
        }
        let mut states: Vec<(StateName, State)> = Vec::new();
        for (name, spec) in &case.states {
            let key = state_key(name);
            check_name(&key, &name.0, states.iter().map(|(known, _)| known.0.as_str()))?;
            states.push((name.clone(), resolve(case, &gas, &key, spec, 0)?));
        }
        Ok(Self { gas: Arc::new(gas), states })
    }

    pub fn state(&self, name: &StateName) -> Option<&State> {
        self.states.iter().find(|(known, _)| known == name).map(|(_, state)| state)
    }
}

fn state_key(name: &StateName) -> KeyPath {
    KeyPath::of(&["states", &name.0])
}

pub fn unknown_state(case: &Case, key: &KeyPath, name: &StateName) -> CaseError {
    let names: Vec<_> = case.states.iter().map(|(known, _)| &known.0).collect();
    CaseError::new(key, unknown("state", &name.0, &names))
}

pub fn build_gas(spec: &GasSpec) -> Result<Gas> {
    let mut known = Vec::new();
    for CustomSpecies { name, gas_constant, gamma, theta_v } in &spec.custom {
        let key = KeyPath::of(&["gas", "custom", name]);
        check_name(&key, name, known.iter().map(|one: &Species| one.name.as_str()))?;
        if BuiltIn::ALL.iter().any(|built_in| same_name(built_in.name(), name)) {
            return Err(CaseError::new(key, "is the name of a built-in species; choose another"));
        }
        positive(&key.key("gas_constant"), *gas_constant)?;
        if !(1.0 + 1e-6..=MAX_GAMMA).contains(gamma) {
            let message = format!("must be above 1 and at most \"5/3\", not {}", format_shortest(*gamma));
            return Err(CaseError::new(key.key("gamma"), message));
        }
        theta_v.map_or(Ok(()), |theta_v| positive(&key.key("theta_v"), theta_v))?;
        known.push(Species::custom(name, *gas_constant, *gamma, *theta_v));
    }
    known.extend(BuiltIn::ALL.map(BuiltIn::species));
    let key = KeyPath::of(&["gas", "species"]);
    if !(1..=MAX_SPECIES).contains(&spec.species.len()) {
        return Err(CaseError::new(key, format!("a gas needs at least 1 species, and the limit is {MAX_SPECIES}")));
    }
    let mut species: Vec<Species> = Vec::new();
    for (index, name) in spec.species.iter().enumerate() {
        let Some(found) = known.iter().find(|one| one.name == *name) else {
            let message = unknown("species", name, &known.iter().map(|one| &one.name).collect::<Vec<_>>());
            return Err(CaseError::new(key.index(index), message + ", or one defined under [gas.custom.NAME]"));
        };
        check_name(&key.index(index), name, species.iter().map(|one| one.name.as_str()))?;
        species.push(found.clone());
    }
    within(&KeyPath::of(&["gas", "rate_multiplier"]), spec.rate_multiplier, [0.0, 1e12])?;
    if spec.model == GasModel::Reacting && !spec.formation_enthalpy {
        let message =
            "the reacting model takes the heat of its reactions from the formation enthalpies; set it to true";
        return Err(CaseError::new("gas.formation_enthalpy", message));
    }
    Ok(Gas::new(species, spec.formation_enthalpy))
}

fn resolve(case: &Case, gas: &Gas, key: &KeyPath, spec: &StateSpec, depth: usize) -> Result<State> {
    let state = match spec {
        StateSpec::Given(given) => given_state(gas, key, given)?,
        StateSpec::BehindShock { ahead, mach } => {
            let key = key.key("behind_shock");
            if depth > case.states.len() {
                return Err(CaseError::new(key, "leads back to itself; one state must be given by its values"));
            }
            let spec = case.state(ahead).ok_or_else(|| unknown_state(case, &key.key("ahead"), ahead))?;
            behind_shock(gas, &key, &resolve(case, gas, &state_key(ahead), spec, depth + 1)?, *mach)?
        }
    };
    let [low, high] = MAGNITUDES;
    for (name, value) in
        [("density", state.density), ("pressure", state.pressure), ("temperature", gas.temperature(&state))]
    {
        if !(low..=high).contains(&value) {
            return Err(CaseError::new(key, format!("its {name} comes to {value:.3e}, outside {low:e} to {high:e}")));
        }
    }
    let recovered = gas.conserved_state(&gas.conserved(&state)).pressure() / state.pressure;
    if !(1.0 - 1e-6..=1.0 + 1e-6).contains(&recovered) {
        let message = "its thermal energy is lost in rounding beside its kinetic, vibrational or formation energy; \
                       raise its temperature, or lower its speed or Tv";
        return Err(CaseError::new(key, message));
    }
    Ok(state)
}

fn given_state(gas: &Gas, key: &KeyPath, given: &GivenState) -> Result<State> {
    given.thermo.values().iter().try_for_each(|(name, value)| positive(&key.key(name), *value))?;
    let mass_fractions = mass_fractions(gas, &key.key(given.composition.basis.key()), &given.composition)?;
    let r = gas.gas_constant(&mass_fractions);
    let (density, pressure, temperature) = match given.thermo {
        Thermo::PressureTemperature { p, t } => (p / (r * t), p, t),
        Thermo::DensityTemperature { rho, t } => (rho, rho * r * t, t),
        Thermo::DensityPressure { rho, p } => (rho, p, p / (rho * r)),
    };
    let vibration = vibration(gas, key, &given.vibration, temperature)?;
    let mut state = State { density, velocity: [0.0; 2], pressure, mass_fractions, vibration };
    state.velocity = match given.motion {
        Motion::Velocity(velocity) => velocity,
        Motion::Mach(mach) => {
            within(&key.key("mach"), mach, [0.0, MAX_MACH])?;
            [mach * gas.sound_speed(&state), 0.0]
        }
    };
    Ok(state)
}

/// Checks values that are given by species, and finds the species of each.
fn by_species(gas: &Gas, key: &KeyPath, values: &[(String, f64)]) -> Result<Vec<(SpeciesId, f64)>> {
    let place = |(name, value): &(String, f64)| {
        let names: Vec<_> = gas.species_ids().map(|id| gas.name(id)).collect();
        let missing = || CaseError::new(key.key(name), unknown("species", name, &names) + " (from gas.species)");
        let id = gas.species_ids().find(|&id| gas.name(id) == name).ok_or_else(missing)?;
        within(&key.key(name), *value, [0.0, MAGNITUDES[1]])?;
        Ok((id, *value))
    };
    values.iter().map(place).collect()
}

fn mass_fractions(gas: &Gas, key: &KeyPath, composition: &Composition) -> Result<Vec<f64>> {
    let mut amounts = vec![0.0; gas.species().len()];
    for (id, fraction) in by_species(gas, key, &composition.fractions)? {
        amounts[id.0] += fraction;
    }
    let sum: f64 = amounts.iter().sum();
    if [1.0, 100.0].iter().all(|whole| (sum / whole - 1.0).abs() > SUM_TOLERANCE) {
        let sum = sum as f32;
        return Err(CaseError::new(
            key,
            format!("the fractions sum to {sum}; they must sum to 1 or to 100, within 1%"),
        ));
    }
    if composition.basis == Basis::Mole {
        amounts.iter_mut().zip(gas.species()).for_each(|(amount, one)| *amount *= one.molar_mass());
    }
    let total: f64 = amounts.iter().sum();
    Ok(amounts.iter().map(|amount| amount / total).collect())
}

fn vibration(gas: &Gas, key: &KeyPath, spec: &Vibration, temperature: f64) -> Result<Vec<f64>> {
    // Minus zero would give a negative energy.
    let at = |temperature: f64| gas.molecules().iter().map(|molecule| molecule.energy(temperature.abs())).collect();
    let (key, values) = match spec {
        Vibration::Equilibrium => return Ok(at(temperature)),
        Vibration::Temperature(own) => return within(&key.key("Tv"), *own, [0.0, MAGNITUDES[1]]).map(|()| at(*own)),
        Vibration::Temperatures(values) => (key.key("Tv"), values),
        Vibration::Energies(values) => (key.key("ev"), values),
    };
    let mut energies: Vec<f64> = at(temperature);
    for (id, value) in by_species(gas, &key, values)? {
        match gas.molecules().iter().position(|molecule| molecule.species == id) {
            Some(index) if matches!(spec, Vibration::Energies(_)) => energies[index] = value,
            Some(index) => energies[index] = gas.molecules()[index].energy(value.abs()),
            None if value == 0.0 => {}
            None => return Err(CaseError::new(key.key(gas.name(id)), "this species does not vibrate; leave it out")),
        }
    }
    Ok(energies)
}

/// Returns the state behind a shock that runs at `mach`, by applying the standing jump in the shock's own frame.
fn behind_shock(gas: &Gas, key: &KeyPath, ahead: &State, mach: Option<f64>) -> Result<State> {
    mach.map_or(Ok(()), |mach| within(&key.key("mach"), mach, [1.0, MAX_MACH]))?;
    let ([u, v], sound_speed) = (ahead.velocity, gas.sound_speed(ahead));
    let u_in_shock_frame = mach.map_or(u, |mach| -mach * sound_speed);
    let behind =
        behind_normal_shock(gas, &State { velocity: [u_in_shock_frame, 0.0], ..ahead.clone() }).ok_or_else(|| {
            let mach = u_in_shock_frame.abs() / sound_speed;
            CaseError::new(
                key,
                format!("a shock must meet its gas faster than sound, not at Mach {mach:.3}; set its mach"),
            )
        })?;
    Ok(State { velocity: [behind.velocity[0] + (u - u_in_shock_frame), v], ..behind })
}
