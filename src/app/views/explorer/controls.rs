//! Edits the two states and the relaxation γ.

use egui::{Align, Layout, RichText, Ui, vec2};

use super::problem::{RiemannProblem, SIDES};
use crate::analysis::{number, with_unit};
use crate::app::theme;
use crate::app::widgets::{Control, DENSITY, PRESSURE, RELAXATION_GAMMA, VELOCITY, choice};
use crate::gas::{SpeciesId, State};
use crate::mesh::Point;

/// The sliders reach this factor beyond the picked states.
const RANGE_FACTOR: f64 = 100.0;
/// The velocity sliders reach this many speeds of sound, which is enough to open a vacuum.
const VELOCITY_RANGE: f64 = 8.0;
const MIN_COLUMN_WIDTH: f32 = 250.0;
const GAMMA: Control = Control { name: "Explorer's relaxation γ", ..RELAXATION_GAMMA };

pub fn show(ui: &mut Ui, typed: &mut RiemannProblem, picked: &RiemannProblem, position: Option<Point>) {
    let wide = ui.available_width() > 3.0 * MIN_COLUMN_WIDTH;
    ui.scope(|ui| {
        columns(ui, if wide { 3 } else { 2 }, |ui, index| match typed.states.get_mut(index) {
            Some(state) => side(ui, index, state, picked),
            None => {
                ui.horizontal(|ui| ui.label(theme::strong("The fluxes' gas")));
                GAMMA.show(ui, &mut typed.gamma);
                origin(ui, typed, picked, position);
            }
        });
        if !wide {
            columns(ui, 2, |ui, index| match index {
                0 => drop(GAMMA.show(ui, &mut typed.gamma)),
                _ => origin(ui, typed, picked, position),
            });
        }
    });
}

fn columns(ui: &mut Ui, count: usize, mut contents: impl FnMut(&mut Ui, usize)) {
    ui.spacing_mut().item_spacing = vec2(24.0, 2.0);
    ui.columns(count, |columns| {
        for (index, ui) in columns.iter_mut().enumerate() {
            ui.spacing_mut().item_spacing.x = 8.0;
            contents(ui, index);
        }
    });
}

/// Says where the states came from, or offers to restore them once they are edited.
fn origin(ui: &mut Ui, typed: &mut RiemannProblem, picked: &RiemannProblem, position: Option<Point>) {
    ui.horizontal_wrapped(|ui| {
        if typed != picked {
            if ui.button("Back to the picked face").clicked() {
                typed.clone_from(picked);
            }
        } else if let Some(position) = position {
            let [x, y] = position.map(|length| with_unit(length, "m"));
            let place = if position[1] == 0.0 { x } else { format!("{x}, y = {y}; u is along its normal") };
            ui.label(RichText::new(format!("The face at x = {place}.")).small().weak());
        }
    });
}

fn side(ui: &mut Ui, index: usize, state: &mut State, picked: &RiemannProblem) {
    let side = SIDES[index];
    ui.horizontal(|ui| {
        ui.label(theme::strong(side));
        ui.label(RichText::new(format!("γ = {}", number(picked.gas.gamma(&state.mass_fractions), 4))).small().weak());
        if picked.gas.species().len() > 1 {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| composition(ui, index, state, picked));
        }
    });
    let around = |read: fn(&State) -> f64| {
        let [a, b] = picked.states.each_ref().map(read);
        [a.min(b) / RANGE_FACTOR, a.max(b) * RANGE_FACTOR]
    };
    let fastest = picked.states.iter().map(|state| state.velocity[0].abs()).fold(0.0, f64::max);
    let speed = fastest + VELOCITY_RANGE * picked.sound_speed();
    for (control, value) in [
        (DENSITY.over(around(|state| state.density)), &mut state.density),
        (VELOCITY.over([-speed, speed]), &mut state.velocity[0]),
        (PRESSURE.over(around(|state| state.pressure)), &mut state.pressure),
    ] {
        Control { name: &format!("{side} {}", control.name.to_lowercase()), ..control }.show(ui, value);
    }
}

/// Offers the picked mixture, or any one species.
fn composition(ui: &mut Ui, index: usize, state: &mut State, picked: &RiemannProblem) {
    let (gas, mixture) = (&picked.gas, &picked.states[index].mass_fractions);
    let pure = |id: SpeciesId| gas.species_ids().map(|other| f64::from(u8::from(other == id))).collect::<Vec<_>>();
    let mut options: Vec<_> = gas.species_ids().map(pure).collect();
    if !options.contains(mixture) {
        options.insert(0, mixture.clone());
    }
    let label = |fractions: &Vec<f64>| {
        gas.species_ids().find(|&id| pure(id) == *fractions).map_or("Mixture", |id| gas.name(id)).to_owned()
    };
    choice(ui, &format!("{} gas", SIDES[index]), &mut state.mass_fractions, options, label);
}
