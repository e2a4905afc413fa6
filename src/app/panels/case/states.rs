//! Edits the states of the gas.

use egui::{RichText, Ui};

use super::sections::{fold, section};
use crate::analysis::with_unit;
use crate::app::widgets::{
    ALTITUDE, Control, DENSITY, MACH, PRESSURE, SHOCK_SPEED, TEMPERATURE, VELOCITY, VIBRATIONAL_TEMPERATURE,
    formula_field, switch,
};
use crate::case::{
    Basis, Case, Composition, GivenState, Motion, ShockSpeed, StateName, StateSpec, StateValue, Thermo, Vibration,
};
use crate::gas::{Gas, Species, State};
use crate::input::{Dimension, FormulaKind};
use crate::solver::Problem;
use crate::theory::pressure_altitude;

pub fn show(ui: &mut Ui, case: &mut Case, problem: Option<&Problem>, is_at_rest: bool) {
    let resolved_case = case.resolve().ok();
    // The electrons follow from the ions.
    let is_electron = |name: &str| case.gas.set().find(name).is_some_and(Species::is_electron);
    let species: Vec<String> = case.gas.species.iter().filter(|name| !is_electron(name)).cloned().collect();
    let (has_sliders, few) = (!case.view.sliders.is_empty(), case.states.len() <= 2);
    let is_2d = problem.is_some_and(|problem| !problem.mesh.is_line());
    let motion = match is_2d {
        _ if is_at_rest => ShownMotion::None,
        true => ShownMotion::Plane,
        false => ShownMotion::AlongX,
    };
    for (index, (name, spec)) in case.states.iter_mut().enumerate() {
        let resolved = resolved_case.as_ref().and_then(|case| Some((case.gas.as_ref(), case.state(name)?)));
        let has_formulas = matches!(spec, StateSpec::Given(given) if !given.formulas.is_empty());
        section(ui, &title(name), has_formulas || (few || index == 0) && !has_sliders, |ui| {
            let mut editor = StateEditor { ui, state_name: &name.0, resolved };
            match spec {
                StateSpec::Given(given) if !given.formulas.is_empty() => editor.with_formulas(given),
                StateSpec::Given(given) => editor.given(given, &species, motion),
                StateSpec::BehindShock { ahead, speed, equilibrium } => {
                    editor.behind_shock(&ahead.0, speed, equilibrium)
                }
            }
        });
    }
}

pub fn title(name: &StateName) -> String {
    let mut letters = name.0.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(" state".chars()).collect()
}

struct StateEditor<'a> {
    ui: &'a mut Ui,
    state_name: &'a str,
    /// The state cannot be resolved while the case is invalid.
    resolved: Option<(&'a Gas, &'a State)>,
}

#[derive(Clone, Copy, PartialEq)]
enum ThermoPair {
    PressureTemperature,
    DensityTemperature,
    DensityPressure,
    Altitude,
}

/// The components of the velocity that have a control.
#[derive(Clone, Copy, PartialEq)]
enum ShownMotion {
    None,
    AlongX,
    Plane,
}

impl StateEditor<'_> {
    fn control(&mut self, control: Control, value: &mut f64) -> bool {
        let name = format!("{} of {}", control.name, self.state_name);
        Control { name: &name, ..control }.show(self.ui, value)
    }

    fn behind_shock(&mut self, ahead: &str, speed: &mut ShockSpeed, equilibrium: &mut bool) {
        let mut summary = format!("Behind a normal shock in {ahead}");
        if let Some((gas, state)) = self.resolved {
            summary += &format!(": {}, {}", with_unit(state.pressure, "Pa"), with_unit(gas.temperature(state), "K"));
        }
        self.ui.label(RichText::new(summary).small().weak());
        let tip = "The shock's speed over the speed of sound in the gas ahead of it.";
        match speed {
            ShockSpeed::Mach(mach) => self.control(Control { tip, ..MACH.over([1.05, 12.0]) }, mach),
            ShockSpeed::Speed(speed) => self.control(SHOCK_SPEED, speed),
            ShockSpeed::Standing => false,
        };
        self.equilibrium(equilibrium, "Without this, only translation and rotation take up the heat of the shock.");
    }

    /// Returns whether the tick changed.
    fn equilibrium(&mut self, equilibrium: &mut bool, tip: &str) -> bool {
        let applies = *equilibrium || self.resolved.is_some_and(|(gas, _)| !gas.molecules().is_empty());
        let name = format!("Equilibrium of {}", self.state_name);
        applies && self.ui.checkbox(equilibrium, "In equilibrium").accessible_name(name).on_hover_text(tip).changed()
    }

    /// Shows a field for each formula, and a slider for each of ρ, p, T and u that has none.
    fn with_formulas(&mut self, given: &mut GivenState) {
        for index in 0..given.formulas.len() {
            let symbol = given.keys_of(&given.formulas[index].0).join(" ");
            let name = format!("Formula for {symbol} of {}", self.state_name);
            formula_field(self.ui, &name, &symbol, &mut given.formulas[index].1, FormulaKind::Value);
        }
        let values = [StateValue::U, StateValue::Pressure, StateValue::Density, StateValue::Temperature];
        for (value, control) in values.iter().zip([VELOCITY, PRESSURE, DENSITY, TEMPERATURE]) {
            if given.formulas.iter().all(|(varying, _)| varying != value)
                && let Some(number) = given.value_mut(value)
            {
                self.control(control, number);
            }
        }
    }

    fn given(&mut self, given: &mut GivenState, species: &[String], motion: ShownMotion) {
        let is_2d = motion == ShownMotion::Plane;
        // Textbook cases are written in units of order one, and keep their sliders in those.
        let is_dimensionless = self.resolved.is_some_and(|(gas, state)| gas.sound_speed(state) < 60.0);
        let velocity = match given.motion {
            _ if is_dimensionless => VELOCITY.over([-5.0, 5.0]),
            Motion::Velocity([u, _]) if u.abs() > VELOCITY.range[1] || is_2d && u > 0.0 => {
                VELOCITY.over([0.0, SHOCK_SPEED.range[1]])
            }
            _ => VELOCITY,
        };
        let velocity = self.frozen_while_dragged(velocity);
        match &mut given.motion {
            _ if motion == ShownMotion::None => false,
            Motion::Mach(mach) => self.control(MACH, mach),
            Motion::Velocity([u, _]) => self.control(velocity, u),
        };
        let pair =
            self.thermo(&mut given.thermo, if is_dimensionless { TEMPERATURE.over([1e-2, 1e2]) } else { TEMPERATURE });
        let (state_name, resolved) = (self.state_name, self.resolved);
        fold(self.ui, &format!("Composition and vibration of {state_name}"), |ui| {
            let mut editor = StateEditor { ui, state_name, resolved };
            editor.composition(&mut given.composition, species);
            if editor.equilibrium(&mut given.equilibrium, "The fractions above then give only the elements.") {
                given.vibration = Vibration::Equilibrium;
            }
            if !given.equilibrium {
                editor.vibration(&mut given.vibration);
            }
            if let (Motion::Velocity([_, v]), true) = (&mut given.motion, is_2d) {
                editor.control(Control { name: "Cross velocity", symbol: "v", tip: "Along y.", ..VELOCITY }, v);
            }
            editor.choose_pair(&mut given.thermo, pair);
        });
    }

    /// A slider's range may follow the state, but must not change during a drag.
    fn frozen_while_dragged<'c>(&self, control: Control<'c>) -> Control<'c> {
        let id = self.ui.make_persistent_id((control.name, "range"));
        let pressed = self.ui.input(|input| input.pointer.any_down());
        control.over(self.ui.data_mut(|data| {
            let range = data.get_temp_mut_or(id, control.range);
            if !pressed {
                *range = control.range;
            }
            *range
        }))
    }

    fn thermo(&mut self, thermo: &mut Thermo, temperature: Control) -> ThermoPair {
        let temperature = self.frozen_while_dragged(temperature);
        let (pair, controls) = match thermo {
            Thermo::PressureTemperature { p, t } => {
                (ThermoPair::PressureTemperature, [(PRESSURE, p), (temperature, t)])
            }
            Thermo::DensityTemperature { rho, t } => {
                (ThermoPair::DensityTemperature, [(DENSITY, rho), (temperature, t)])
            }
            Thermo::DensityPressure { rho, p } => (ThermoPair::DensityPressure, [(PRESSURE, p), (DENSITY, rho)]),
            Thermo::Altitude(altitude) => {
                self.control(ALTITUDE, altitude);
                return ThermoPair::Altitude;
            }
        };
        for (control, value) in controls {
            self.control(control, value);
        }
        pair
    }

    fn choose_pair(&mut self, thermo: &mut Thermo, before: ThermoPair) {
        let Some((gas, state)) = self.resolved else { return };
        let mut pair = before;
        self.ui.horizontal(|ui| {
            ui.label("Given by");
            let options = [
                (ThermoPair::PressureTemperature, "p, T"),
                (ThermoPair::DensityTemperature, "ρ, T"),
                (ThermoPair::DensityPressure, "p, ρ"),
                (ThermoPair::Altitude, "Alt."),
            ];
            switch(ui, &mut pair, options);
        });
        let (rho, p, t) = (state.density, state.pressure, gas.temperature(state));
        if pair != before {
            *thermo = match pair {
                ThermoPair::PressureTemperature => Thermo::PressureTemperature { p, t },
                ThermoPair::DensityTemperature => Thermo::DensityTemperature { rho, t },
                ThermoPair::DensityPressure => Thermo::DensityPressure { rho, p },
                ThermoPair::Altitude => Thermo::Altitude(pressure_altitude(p)),
            };
        }
    }

    fn composition(&mut self, composition: &mut Composition, species: &[String]) {
        if species.len() < 2 {
            return;
        }
        let (letter, kind) = if composition.basis == Basis::Mass { ("Y", "Mass") } else { ("X", "Mole") };
        let total: f64 = composition.fractions.iter().map(|(_, fraction)| fraction).sum();
        let normalised =
            |name: &String| composition.fractions.iter().find(|(listed, _)| listed == name).map(|one| one.1 / total);
        let mut fractions: Vec<f64> = species.iter().map(|name| normalised(name).unwrap_or(0.0)).collect();
        for (index, name) in species.iter().enumerate() {
            let control = Control {
                name: &format!("{kind} fraction {name}"),
                symbol: &format!("{letter} {name}"),
                dimension: Dimension::Number,
                range: [0.0, 1.0],
                log: false,
                tip: "The other species make room in proportion, so that the fractions always sum to 1.",
            };
            let mut wanted = fractions[index];
            if self.control(control, &mut wanted) {
                set_fraction(&mut fractions, index, wanted);
                let listed = species.iter().cloned().zip(fractions.iter().copied());
                composition.fractions = listed.filter(|&(_, fraction)| fraction != 0.0).collect();
            }
        }
    }

    fn vibration(&mut self, vibration: &mut Vibration) {
        let Some((gas, state)) = self.resolved else { return self.listed_vibration(vibration) };
        if gas.molecules().is_empty() {
            return;
        }
        let mut has_own_temperature = *vibration != Vibration::Equilibrium;
        if self.ui.checkbox(&mut has_own_temperature, "Vibration has its own temperature").changed() {
            let own = |molecule: &crate::gas::Molecule| (gas.name(molecule.species).to_owned(), gas.temperature(state));
            let temperatures = Vibration::Temperatures(gas.molecules().iter().map(own).collect());
            *vibration = if has_own_temperature { temperatures } else { Vibration::Equilibrium };
        }
        self.listed_vibration(vibration);
    }

    fn listed_vibration(&mut self, vibration: &mut Vibration) {
        let energy = Control {
            name: "Vibrational energy",
            symbol: "eᵥ",
            dimension: Dimension::SpecificEnergy,
            range: [0.0, 1e7],
            log: true,
            tip: "For each kilogram of this molecule. It may be exactly 0.",
        };
        let (control, values) = match vibration {
            Vibration::Equilibrium => return,
            Vibration::Temperature(temperature) => {
                self.control(VIBRATIONAL_TEMPERATURE, temperature);
                return;
            }
            Vibration::Temperatures(values) => (VIBRATIONAL_TEMPERATURE, values),
            Vibration::Energies(values) => (energy, values),
        };
        for (species, value) in values {
            let (name, symbol) = (format!("{} {species}", control.name), format!("{} {species}", control.symbol));
            self.control(Control { name: &name, symbol: &symbol, ..control }, value);
        }
    }
}

/// Sets one fraction, and scales the others so that the sum stays 1.
fn set_fraction(fractions: &mut [f64], index: usize, wanted: f64) {
    fractions[index] = 0.0;
    let others: f64 = fractions.iter().sum();
    if others > 0.0 {
        fractions.iter_mut().for_each(|fraction| *fraction *= (1.0 - wanted) / others);
    } else {
        fractions[usize::from(index == 0)] = 1.0 - wanted;
    }
    fractions[index] = wanted;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_other_fractions_are_rescaled() {
        let mut air = [0.75, 0.25, 0.0];
        set_fraction(&mut air, 2, 0.5);
        assert_eq!(air, [0.375, 0.125, 0.5]);
        let mut pure = [1.0, 0.0, 0.0];
        set_fraction(&mut pure, 0, 0.25);
        assert_eq!(pure, [0.25, 0.75, 0.0]);
    }
}
