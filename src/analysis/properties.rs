//! The properties of one state, as the calculators print them.

use serde_json::{Map, Value, json};

use super::{Quantity, number};
use crate::gas::{Equilibrium, Gas, SpeciesId, State};

/// A mole fraction below this may be round-off, and a table shows it as 0.
const LEAST_FRACTION: f64 = 1e-13;

pub struct Properties<'a> {
    gas: &'a Gas,
    pub state: State,
    equilibrium_sound_speed: Option<f64>,
}

/// One line of a table. It has a value for each state, unless that state has none.
pub struct PropertyRow {
    pub name: String,
    pub values: Vec<Option<f64>>,
}

impl PropertyRow {
    pub fn text(&self, state: usize, digits: usize) -> String {
        self.values[state].map_or_else(|| "–".to_owned(), |value| number(value, digits))
    }

    /// Returns none if the line would be empty or 0 throughout.
    fn of(name: &str, states: &[Option<&Properties>], value: impl Fn(&Properties) -> Option<f64>) -> Option<Self> {
        let values: Vec<_> = states.iter().map(|state| state.and_then(&value)).collect();
        values.iter().flatten().any(|value| *value != 0.0).then(|| Self { name: name.to_owned(), values })
    }
}

impl<'a> Properties<'a> {
    pub fn new(gas: &'a Gas, state: State, is_in_equilibrium: bool) -> Self {
        let equilibrium_sound_speed = is_in_equilibrium.then(|| Equilibrium::chemical(gas).sound_speed(&state));
        Self { gas, state, equilibrium_sound_speed }
    }

    fn of(&self, quantity: Quantity) -> Option<f64> {
        quantity.of(self.gas.conserved_state(&self.gas.conserved(&self.state)))
    }

    /// Returns h = e + p/ρ, which counts from the elements at 0 K.
    fn enthalpy(&self) -> f64 {
        self.gas.internal_energy(&self.state) + self.state.pressure / self.state.density
    }

    fn speed(&self) -> f64 {
        self.state.velocity[0].hypot(self.state.velocity[1])
    }

    pub fn json(&self) -> Value {
        let Self { gas, state, .. } = self;
        let by_species = |value: &dyn Fn(SpeciesId) -> f64| -> Map<_, _> {
            gas.species_ids().map(|id| (gas.name(id).to_owned(), value(id).into())).collect()
        };
        let mut object = json!({
            "T": gas.temperature(state),
            "p": state.pressure,
            "rho": state.density,
            "u": self.speed(),
            "X": by_species(&|id| gas.mole_fraction(&state.mass_fractions, id)),
            "Y": by_species(&|id| state.mass_fractions[id.0]),
            "gamma": gas.gamma(&state.mass_fractions),
            "enthalpy": self.enthalpy(),
            "sound_speed": gas.sound_speed(state),
        });
        let electrons = [Quantity::ElectronDensity, Quantity::PlasmaFrequency].map(|one| (one.name(gas), self.of(one)));
        for (name, value) in
            electrons.into_iter().chain([("equilibrium_sound_speed".to_owned(), self.equilibrium_sound_speed)])
        {
            value.into_iter().for_each(|value| object[&name] = value.into());
        }
        object
    }

    /// Returns the table of some states.
    pub fn table(states: &[Option<&Self>]) -> Vec<PropertyRow> {
        let row = |name: &str, value: fn(&Properties) -> Option<f64>| PropertyRow::of(name, states, value);
        let rows = [
            row("T (K)", |one| Some(one.gas.temperature(&one.state))),
            row("p (Pa)", |one| Some(one.state.pressure)),
            row("ρ (kg/m³)", |one| Some(one.state.density)),
            row("u (m/s)", |one| Some(one.speed())),
            row("h (J/kg)", |one| Some(one.enthalpy())),
            row("γ, frozen", |one| Some(one.gas.gamma(&one.state.mass_fractions))),
            row("a, frozen (m/s)", |one| Some(one.gas.sound_speed(&one.state))),
            row("a, equilibrium (m/s)", |one| one.equilibrium_sound_speed),
            row("electrons (1/m³)", |one| one.of(Quantity::ElectronDensity)),
        ];
        rows.into_iter().flatten().collect()
    }

    /// Returns the table of their mole fractions.
    pub fn composition(gas: &Gas, states: &[Option<&Self>]) -> Vec<PropertyRow> {
        let row = |fraction: Quantity| {
            PropertyRow::of(&fraction.symbol(gas), states, |one| {
                one.of(fraction).map(|x| if x < LEAST_FRACTION { 0.0 } else { x })
            })
        };
        gas.species_ids().map(Quantity::MoleFraction).filter_map(row).collect()
    }
}
