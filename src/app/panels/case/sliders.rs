//! The few sliders that a case puts at the top of the panel.

use egui::{RichText, Ui};

use super::boundaries::back_pressure;
use super::shape::{self, LENGTH};
use super::solver::duration;
use super::states;
use crate::app::widgets::{
    ALTITUDE, CFL, Control, DENSITY, MACH, PRESSURE, RATE_MULTIPLIER, SHOCK_SPEED, TEMPERATURE, VELOCITY,
    VIBRATIONAL_TEMPERATURE,
};
use crate::case::{Case, Slider, StateValue};
use crate::solver::Problem;

pub fn show(ui: &mut Ui, case: &mut Case, problem: Option<&Problem>) {
    ui.separator();
    let mut heading = String::new();
    for key in case.view.sliders.clone() {
        let Some(slider) = Slider::parse(&key, case) else { continue };
        let own_heading = match (&slider, slider.state()) {
            (Slider::BackPressure(_), _) => "Back pressure".to_owned(),
            (_, state) => state.map_or(String::new(), states::title),
        };
        if std::mem::replace(&mut heading, own_heading.clone()) != own_heading && !own_heading.is_empty() {
            ui.label(RichText::new(own_heading).small().weak());
        }
        match slider.value(case) {
            Some(value) => {
                // The range lies round the value that the case was opened with.
                let id = ui.make_persistent_id((&key, "first value"));
                let first = ui.data_mut(|data| *data.get_temp_mut_or(id, *value));
                let control = control(&slider, first, problem);
                let name =
                    slider.state().map_or(control.name.to_owned(), |state| format!("{} of {}", control.name, state.0));
                Control { name: &name, ..control }.show(ui, value);
            }
            None if slider == Slider::Cells => ui.push_id(key, |ui| shape::resolution(ui, case)).inner,
            None => {}
        }
    }
}

fn control(slider: &Slider, first: f64, problem: Option<&Problem>) -> Control<'static> {
    let around = |control: Control<'static>, factor: f64| {
        if first > 0.0 { Control { range: [first / factor, first * factor], log: true, ..control } } else { control }
    };
    match slider {
        Slider::State(_, StateValue::Pressure) => around(PRESSURE, 100.0),
        Slider::State(_, StateValue::Density) => around(DENSITY, 100.0),
        Slider::State(_, StateValue::Temperature) => around(TEMPERATURE, 4.0),
        Slider::State(_, StateValue::VibrationalTemperature) => around(VIBRATIONAL_TEMPERATURE, 4.0),
        Slider::State(_, StateValue::Mach) => MACH,
        Slider::State(_, StateValue::V) => {
            around(Control { name: "Velocity along y", symbol: "v", tip: "Along y.", ..VELOCITY }, 2.5)
        }
        Slider::State(..) => around(VELOCITY, 2.5),
        Slider::Altitude(_) => ALTITUDE,
        Slider::ShockMach(_) => {
            Control { tip: "Of the shock that leaves this state behind.", ..MACH.over([1.05, 12.0]) }
        }
        Slider::ShockSpeed(_) => SHOCK_SPEED,
        Slider::BackPressure(_) => back_pressure(problem),
        Slider::Rates => RATE_MULTIPLIER,
        Slider::Cfl => CFL,
        Slider::EndTime => around(duration("End time", "End", "Where the run stops."), 10.0),
        Slider::Radius | Slider::Cells => {
            around(Control { name: "Radius", symbol: "Radius", tip: "Of the body.", ..LENGTH }, 100.0)
        }
    }
}
