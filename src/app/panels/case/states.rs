//! The states of the gas.

use egui::{RichText, Ui};

use super::{fold, section};
use crate::analysis::with_unit;
use crate::app::widgets::{Control, DENSITY, MACH, PRESSURE, TEMPERATURE, VELOCITY, switch};
use crate::case::{Basis, Case, Composition, GivenState, Motion, StateSpec, Thermo, Vibration};
use crate::gas::{Gas, State};
use crate::input::Dimension;
use crate::solver::Problem;

const VIBRATIONAL_TEMPERATURE: Control = Control {
    name: "Vibrational temperature",
    symbol: "Tᵥ",
    tip: "A frozen gas carries it along unchanged. With vibration on, collisions bring it to T.",
    ..TEMPERATURE
};

pub fn show(ui: &mut Ui, case: &mut Case, problem: Option<&Problem>) {
    let resolved = case.resolve().ok();
    let species = case.gas.species.clone();
    let open = case.states.len() <= 2;
    let plane = problem.is_some_and(|problem| !problem.mesh.is_line());
    for (index, (name, spec)) in case.states.iter_mut().enumerate() {
        let present = resolved.as_ref().and_then(|resolved| Some((resolved.gas.as_ref(), resolved.state(name)?)));
        let mut letters = name.0.chars();
        let title: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        section(ui, &format!("{title} state"), open || index == 0, |ui| {
            let mut editor = Editor { ui, owner: &name.0, present };
            match spec {
                StateSpec::Given(given) => editor.given(given, &species, plane),
                StateSpec::BehindShock { ahead, mach } => editor.behind_shock(&ahead.0, mach.as_mut()),
            }
        });
    }
}

struct Editor<'a> {
    ui: &'a mut Ui,
    owner: &'a str,
    /// None while the case is invalid.
    present: Option<(&'a Gas, &'a State)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Pair {
    PressureTemperature,
    DensityTemperature,
    DensityPressure,
}

impl Editor<'_> {
    fn control(&mut self, control: Control, value: &mut f64) -> bool {
        let name = format!("{} of {}", control.name, self.owner);
        Control { name: &name, ..control }.show(self.ui, value)
    }

    fn behind_shock(&mut self, ahead: &str, mach: Option<&mut f64>) {
        let mut summary = format!("Behind a normal shock in {ahead}");
        if let Some((gas, state)) = self.present {
            summary += &format!(": {}, {}", with_unit(state.pressure, "Pa"), with_unit(gas.temperature(state), "K"));
        }
        self.ui.label(RichText::new(summary).small().weak());
        if let Some(mach) = mach {
            let tip = "The shock's speed over the speed of sound in the gas ahead of it.";
            self.control(Control { tip, ..MACH.over([1.05, 12.0]) }, mach);
        }
    }

    fn given(&mut self, given: &mut GivenState, species: &[String], plane: bool) {
        // Textbook cases are written in units of order one, and keep their sliders in those.
        let small = self.present.is_some_and(|(gas, state)| gas.sound_speed(state) < 60.0);
        let velocity = match given.motion {
            _ if small => VELOCITY.over([-5.0, 5.0]),
            Motion::Velocity([u, _]) if u.abs() > VELOCITY.range[1] || plane && u > 0.0 => VELOCITY.over([0.0, 9000.0]),
            _ => VELOCITY,
        };
        let velocity = self.held(velocity);
        match &mut given.motion {
            Motion::Mach(mach) => self.control(MACH, mach),
            Motion::Velocity([u, _]) => self.control(velocity, u),
        };
        let pair = self.thermo(&mut given.thermo, if small { TEMPERATURE.over([1e-2, 1e2]) } else { TEMPERATURE });
        let (owner, present) = (self.owner, self.present);
        fold(self.ui, &format!("Composition and vibration of {owner}"), |ui| {
            let mut editor = Editor { ui, owner, present };
            editor.composition(&mut given.composition, species);
            editor.vibration(&mut given.vibration);
            if let (Motion::Velocity([_, v]), true) = (&mut given.motion, plane) {
                editor.control(Control { name: "Cross velocity", symbol: "v", tip: "Along y.", ..VELOCITY }, v);
            }
            editor.choose_pair(&mut given.thermo, pair);
        });
    }

    /// A slider's range may follow the state, but not while a hand is on it.
    fn held<'c>(&self, control: Control<'c>) -> Control<'c> {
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

    fn thermo(&mut self, thermo: &mut Thermo, temperature: Control) -> Pair {
        let temperature = self.held(temperature);
        let (pair, controls) = match thermo {
            Thermo::PressureTemperature { p, t } => (Pair::PressureTemperature, [(PRESSURE, p), (temperature, t)]),
            Thermo::DensityTemperature { rho, t } => (Pair::DensityTemperature, [(DENSITY, rho), (temperature, t)]),
            Thermo::DensityPressure { rho, p } => (Pair::DensityPressure, [(PRESSURE, p), (DENSITY, rho)]),
        };
        for (control, value) in controls {
            self.control(control, value);
        }
        pair
    }

    fn choose_pair(&mut self, thermo: &mut Thermo, before: Pair) {
        let Some((gas, state)) = self.present else { return };
        let mut pair = before;
        self.ui.horizontal(|ui| {
            ui.label("Given by");
            let options = [
                (Pair::PressureTemperature, "p, T"),
                (Pair::DensityTemperature, "ρ, T"),
                (Pair::DensityPressure, "p, ρ"),
            ];
            switch(ui, &mut pair, options);
        });
        let (rho, p, t) = (state.density, state.pressure, gas.temperature(state));
        if pair != before {
            *thermo = match pair {
                Pair::PressureTemperature => Thermo::PressureTemperature { p, t },
                Pair::DensityTemperature => Thermo::DensityTemperature { rho, t },
                Pair::DensityPressure => Thermo::DensityPressure { rho, p },
            };
        }
    }

    fn composition(&mut self, composition: &mut Composition, species: &[String]) {
        if species.len() < 2 {
            return;
        }
        let (letter, kind) = if composition.basis == Basis::Mass { ("Y", "Mass") } else { ("X", "Mole") };
        let total: f64 = composition.fractions.iter().map(|(_, fraction)| fraction).sum();
        let share =
            |name: &String| composition.fractions.iter().find(|(listed, _)| listed == name).map(|one| one.1 / total);
        let mut shares: Vec<f64> = species.iter().map(|name| share(name).unwrap_or(0.0)).collect();
        for (index, name) in species.iter().enumerate() {
            let control = Control {
                name: &format!("{kind} fraction {name}"),
                symbol: &format!("{letter} {name}"),
                dimension: Dimension::Number,
                range: [0.0, 1.0],
                log: false,
                tip: "The other species make room in proportion, so that the fractions always sum to 1.",
            };
            let mut wanted = shares[index];
            if self.control(control, &mut wanted) {
                set_share(&mut shares, index, wanted);
                let listed = species.iter().cloned().zip(shares.iter().copied());
                composition.fractions = listed.filter(|&(_, share)| share != 0.0).collect();
            }
        }
    }

    fn vibration(&mut self, vibration: &mut Vibration) {
        let Some((gas, state)) = self.present else { return self.listed_vibration(vibration) };
        if gas.molecules().is_empty() {
            return;
        }
        let mut apart = *vibration != Vibration::Equilibrium;
        if self.ui.checkbox(&mut apart, "Vibration has its own temperature").changed() {
            let own = |molecule: &crate::gas::Molecule| (gas.name(molecule.species).to_owned(), gas.temperature(state));
            let temperatures = Vibration::Temperatures(gas.molecules().iter().map(own).collect());
            *vibration = if apart { temperatures } else { Vibration::Equilibrium };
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

/// Sets one of several shares, and scales the others to fill what is left.
fn set_share(shares: &mut [f64], index: usize, wanted: f64) {
    shares[index] = 0.0;
    let others: f64 = shares.iter().sum();
    if others > 0.0 {
        shares.iter_mut().for_each(|share| *share *= (1.0 - wanted) / others);
    } else {
        shares[usize::from(index == 0)] = 1.0 - wanted;
    }
    shares[index] = wanted;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_other_species_make_room() {
        let mut air = [0.75, 0.25, 0.0];
        set_share(&mut air, 2, 0.5);
        assert_eq!(air, [0.375, 0.125, 0.5]);
        let mut pure = [1.0, 0.0, 0.0];
        set_share(&mut pure, 0, 0.25);
        assert_eq!(pure, [0.25, 0.75, 0.0]);
    }
}
