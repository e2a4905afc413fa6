//! The states of a case, checked and turned into the solver's numbers.

use std::sync::Arc;

use super::gas_spec::set_that_has;
use super::limits::{MAGNITUDES, MAX_STATES};
use super::model::*;
use super::{CaseError, Result};
use crate::gas::{Equilibrium, Gas, GasModel, SpeciesId, State};
use crate::input::toml::bounds::{check_name, positive, within};
use crate::input::toml::key::KeyPath;
use crate::input::unknown;
use crate::theory::{ALTITUDES, Relaxed, ShockJump, behind_normal_shock, standard_atmosphere};

/// Fractions may sum to within this relative distance of 1 or of 100, which is enough for 0.78 + 0.21.
const SUM_TOLERANCE: f64 = 0.010_001;
const MAX_MACH: f64 = 1e4;

/// The gas of a valid case, and each of its uniform states.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub gas: Arc<Gas>,
    pub states: Vec<(StateName, State)>,
}

impl Resolved {
    pub(super) fn new(case: &Case) -> Result<Self> {
        let gas = case.gas.build()?;
        let equilibrium = (case.gas.model == GasModel::Equilibrium).then(|| Equilibrium::chemical(&gas));
        if !(1..=MAX_STATES).contains(&case.states.len()) {
            return Err(CaseError::new("states", format!("a case needs from 1 to {MAX_STATES} states")));
        }
        let mut states: Vec<(StateName, State)> = Vec::new();
        for (index, (name, spec)) in case.states.iter().enumerate() {
            let key = state_key(name);
            check_name(&key, &name.0, case.states[..index].iter().map(|(known, _)| known.0.as_str()))?;
            if let StateSpec::Given(given) = spec
                && !given.formulas.is_empty()
            {
                // Its values are checked in the cells that hold it.
                check_formation_enthalpy(case, &key, given.equilibrium)?;
                by_species(&gas, &key.key(given.composition.basis.key()), &given.composition.fractions)?;
                continue;
            }
            let mut state = resolve(case, &gas, &key, spec, 0)?;
            if let Some(equilibrium) = &equilibrium {
                state = equilibrium.relaxed(&state);
                check_state(&gas, &key, &state)?;
            }
            states.push((name.clone(), state));
        }
        Ok(Self { gas: Arc::new(gas), states })
    }

    pub fn state(&self, name: &StateName) -> Option<&State> {
        self.states.iter().find(|(known, _)| known == name).map(|(_, state)| state)
    }
}

pub fn state_key(name: &StateName) -> KeyPath {
    KeyPath::of(&["states", &name.0])
}

pub fn unknown_state(case: &Case, key: &KeyPath, name: &StateName) -> CaseError {
    let names: Vec<_> = case.states.iter().map(|(known, _)| &known.0).collect();
    CaseError::new(key, unknown("state", &name.0, &names))
}

fn check_formation_enthalpy(case: &Case, key: &KeyPath, equilibrium: bool) -> Result<()> {
    if equilibrium && !case.gas.formation_enthalpy {
        return Err(CaseError::new(
            key.key("equilibrium"),
            "needs the formation enthalpies; set gas.formation_enthalpy to true",
        ));
    }
    Ok(())
}

fn resolve(case: &Case, gas: &Gas, key: &KeyPath, spec: &StateSpec, depth: usize) -> Result<State> {
    let (StateSpec::Given(GivenState { equilibrium, .. }) | StateSpec::BehindShock { equilibrium, .. }) = *spec;
    check_formation_enthalpy(case, key, equilibrium)?;
    let (ahead, speed) = match spec {
        StateSpec::Given(given) => return given.resolve(gas, key),
        StateSpec::BehindShock { ahead, speed, .. } => (ahead, *speed),
    };
    let shock_key = key.key("behind_shock");
    if depth > case.states.len() {
        return Err(CaseError::new(shock_key, "leads back to itself; one state must be given by its values"));
    }
    let spec = case.state(ahead).ok_or_else(|| unknown_state(case, &shock_key.key("ahead"), ahead))?;
    if matches!(spec, StateSpec::Given(given) if !given.formulas.is_empty()) {
        return Err(CaseError::new(shock_key.key("ahead"), "names a state with a formula; name a uniform one"));
    }
    let ahead = resolve(case, gas, &state_key(ahead), spec, depth + 1)?;
    let state = behind_shock(gas, &shock_key, &ahead, speed, equilibrium)?;
    check_state(gas, key, &state).map(|()| state)
}

fn check_state(gas: &Gas, key: &KeyPath, state: &State) -> Result<()> {
    let [low, high] = MAGNITUDES;
    for (name, value) in
        [("density", state.density), ("pressure", state.pressure), ("temperature", gas.temperature(state))]
    {
        if !(low..=high).contains(&value) {
            return Err(CaseError::new(key, format!("its {name} comes to {value:.3e}, outside {low:e} to {high:e}")));
        }
    }
    let recovered = gas.conserved_state(&gas.conserved(state)).pressure() / state.pressure;
    if !(1.0 - 1e-6..=1.0 + 1e-6).contains(&recovered) {
        let message = "its thermal energy is lost in rounding beside its kinetic, vibrational or formation energy; \
                       raise its temperature, or lower its speed or Tv";
        return Err(CaseError::new(key, message));
    }
    Ok(())
}

impl GivenState {
    /// Checks the state, and turns it into numbers. Errors start with `key`.
    pub fn resolve(&self, gas: &Gas, key: &KeyPath) -> Result<State> {
        let check = |&(name, value): &(&str, f64)| match self.thermo {
            Thermo::Altitude(_) => within(&key.key(name), value, ALTITUDES).map_err(|error| CaseError {
                message: error.message + ", in metres; beyond the standard atmosphere, give p and T",
                ..error
            }),
            _ => positive(&key.key(name), value),
        };
        self.thermo.values().iter().try_for_each(check)?;
        let fractions = mass_fractions(gas, &key.key(self.composition.basis.key()), &self.composition)?;
        let r = gas.gas_constant(&fractions);
        let at_pressure = |[p, t]: [f64; 2]| (p / (r * t), p, t);
        let (density, pressure, temperature) = match self.thermo {
            Thermo::PressureTemperature { p, t } => at_pressure([p, t]),
            Thermo::Altitude(altitude) => at_pressure(standard_atmosphere(altitude)),
            Thermo::DensityTemperature { rho, t } => (rho, rho * r * t, t),
            Thermo::DensityPressure { rho, p } => (rho, p, p / (rho * r)),
        };
        let vibration = vibration(gas, key, &self.vibration, temperature)?;
        let mut state = State { density, velocity: [0.0; 2], pressure, mass_fractions: fractions, vibration };
        check_state(gas, key, &state)?;
        if self.equilibrium {
            let (equilibrium, fractions) = (Equilibrium::chemical(gas), &state.mass_fractions);
            state = match self.thermo {
                Thermo::PressureTemperature { .. } | Thermo::Altitude(_) => {
                    equilibrium.at_pressure(pressure, temperature, fractions)
                }
                Thermo::DensityTemperature { .. } => equilibrium.at_density(density, temperature, fractions),
                Thermo::DensityPressure { .. } => equilibrium.at_density_and_pressure(density, pressure, fractions),
            };
        }
        state.velocity = match self.motion {
            Motion::Velocity(velocity) => velocity,
            Motion::Mach(mach) => {
                within(&key.key("mach"), mach, [0.0, MAX_MACH])?;
                [mach * gas.sound_speed(&state), 0.0]
            }
        };
        check_state(gas, key, &state).map(|()| state)
    }
}

/// Checks values that are given by species, and finds the species of each.
fn by_species(gas: &Gas, key: &KeyPath, values: &[(String, f64)]) -> Result<Vec<(SpeciesId, f64)>> {
    let place = |(name, value): &(String, f64)| {
        let names: Vec<_> = gas.species_ids().map(|id| gas.name(id)).collect();
        let missing = || {
            CaseError::new(
                key.key(name),
                unknown("species", name, &names) + " (from gas.species)" + &set_that_has(name),
            )
        };
        let id = gas.find(name).ok_or_else(missing)?;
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
    if let Some(electrons) = gas.electrons() {
        let given = amounts[electrons.species.0];
        gas.neutralise(&mut amounts);
        if given > 0.0 && (amounts[electrons.species.0] / given - 1.0).abs() > SUM_TOLERANCE {
            let message = "the gas must be neutral, within 1%; leave the electrons out, and they follow from the ions";
            return Err(CaseError::new(key.key(gas.name(electrons.species)), message));
        }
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

/// Applies the standing jump in the shock's own frame.
fn behind_shock(gas: &Gas, key: &KeyPath, ahead: &State, speed: ShockSpeed, equilibrium: bool) -> Result<State> {
    let ([u, v], sound_speed) = (ahead.velocity, gas.sound_speed(ahead));
    let u_in_shock_frame = match speed {
        ShockSpeed::Standing => u,
        ShockSpeed::Mach(mach) => within(&key.key("mach"), mach, [1.0, MAX_MACH]).map(|()| -mach * sound_speed)?,
        ShockSpeed::Speed(speed) => within(&key.key("speed"), speed, [0.0, MAX_MACH * sound_speed]).map(|()| -speed)?,
    };
    let mut behind = behind_normal_shock(gas, &State { velocity: [u_in_shock_frame, 0.0], ..ahead.clone() })
        .ok_or_else(|| {
            let mach = u_in_shock_frame.abs() / sound_speed;
            let message =
                format!("a shock must meet its gas faster than sound, not at Mach {mach:.3}; set its mach or speed");
            CaseError::new(key, message)
        })?;
    if equilibrium {
        let shock =
            ShockJump::new(gas, Relaxed::Everything).normal(ahead, u_in_shock_frame.abs()).ok_or_else(|| {
                CaseError::new(
                    key,
                    "the gas ahead releases too much heat for so slow a shock to reach equilibrium; raise its speed",
                )
            })?;
        behind = State { velocity: [u_in_shock_frame * ahead.density / shock.behind.density, 0.0], ..shock.behind };
    }
    Ok(State { velocity: [behind.velocity[0] + (u - u_in_shock_frame), v], ..behind })
}
