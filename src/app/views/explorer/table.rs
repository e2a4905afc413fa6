//! Each solution's waves, star states and fluxes, as numbers.

use egui::{Button, Grid, RichText, ScrollArea, Ui};

use super::problem::SIDES;
use super::solutions::{ROUND_OFF, RiemannSolution, RiemannSolutions};
use crate::analysis::number;
use crate::app::widgets::run_name;
use crate::flux::WaveKind;

const ROW_HEIGHT: f32 = 17.0;

/// The height includes the two rows of the header and the scroll bar.
pub fn height(solutions: &RiemannSolutions) -> f32 {
    46.0 + (ROW_HEIGHT + 2.0) * solutions.all.len() as f32
}

pub struct SolutionColumn {
    pub name: String,
    unit: &'static str,
    tip: &'static str,
    /// Each solution has one cell.
    pub cells: Vec<String>,
    /// The fluxes of the species and of their vibration have a page of their own, so that each page fits the window.
    of_species: bool,
}

pub fn show(ui: &mut Ui, solutions: &RiemannSolutions, shows_species: &mut bool) {
    let mut columns = columns(solutions);
    let has_species = columns.iter().any(|column| column.of_species);
    columns.retain(|column| column.of_species == (has_species && *shows_species));
    ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        Grid::new("solutions").min_col_width(48.0).spacing([14.0, 2.0]).show(ui, |ui| {
            if has_species {
                let button =
                    ui.add(Button::new("Species").small().selected(*shows_species)).accessible_name("Species fluxes");
                *shows_species ^=
                    button.on_hover_text("Shows the flux of each species and of its vibration.").clicked();
            } else {
                ui.label("");
            }
            columns.iter().for_each(|column| drop(ui.weak(&column.name).on_hover_text(column.tip)));
            ui.end_row();
            ui.label("");
            columns.iter().for_each(|column| drop(ui.label(RichText::new(column.unit).small().weak())));
            ui.end_row();
            for (row, solution) in solutions.all.iter().enumerate() {
                run_name(ui, solution.label, solution.style);
                columns.iter().for_each(|column| drop(ui.label(&column.cells[row])));
                ui.end_row();
            }
        });
    });
}

pub fn columns(solutions: &RiemannSolutions) -> Vec<SolutionColumn> {
    let column = |name: &str, unit, tip, cell: &dyn Fn(&RiemannSolution) -> String| SolutionColumn {
        name: name.to_owned(),
        unit,
        tip,
        cells: solutions.all.iter().map(cell).collect(),
        of_species: false,
    };
    let (gas, speed) = (&solutions.problem.gas, solutions.problem.sound_speed());
    let mut columns = Vec::new();
    for (index, side) in SIDES.into_iter().enumerate() {
        let tip = "Its kind and speed. In the x–t plots a contact is dashed, a wave of no strength is dotted, and \
                   the grey line is the face.";
        let cell = |solution: &RiemannSolution| wave(solutions, solution, index * (solution.fan.waves.len() - 1));
        columns.push(column(&format!("{side} wave"), "m/s", tip, &cell));
    }
    let star = "Between the outer waves. HLL and Rusanov have one state there; the others have one on each side of the contact. \
                REL's p* is a relaxation pressure, which may be negative in a strong expansion. Van Leer's and AUSM+ \
                solve no Riemann problem, and are drawn as the three jumps that give the same flux.";
    columns.extend([
        column("u*", "m/s", star, &|solution| {
            if solution.is_vacuum() { "–".to_owned() } else { rounded(solution.star_states()[0].velocity, speed) }
        }),
        column("p*", "Pa", star, &|solution| number(solution.star_states()[0].pressure, 3)),
        column("ρ*", "kg/m³", star, &|solution| {
            solution.star_states().iter().map(|state| number(state.density, 3)).collect::<Vec<_>>().join(" | ")
        }),
    ]);

    let layout = gas.layout();
    let mass = speed * solutions.problem.states.iter().map(|state| state.density).fold(0.0, f64::max);
    let crossing = "What crosses the face, from left to right. It is all that the scheme keeps of the solution.";
    let flux = |name: &str, unit, variables: std::ops::Range<usize>, scale: f64| {
        let cell = |solution: &RiemannSolution| rounded(solution.flux[variables.clone()].iter().sum(), scale);
        column(name, unit, crossing, &cell)
    };
    let (one, [along, across]) = (|variable: usize| variable..variable + 1, layout.momentum());
    columns.extend([
        flux("Mass flux", "kg/(m² s)", layout.densities(), mass),
        flux("Momentum", "Pa", one(along), mass * speed),
        flux("Energy", "W/m²", one(layout.energy()), mass * speed * speed),
    ]);
    if solutions.problem.states.iter().any(|state| state.velocity[1] != 0.0) {
        columns.push(flux("Shear", "Pa", one(across), mass * speed));
    }
    let species =
        gas.species_ids().filter(|_| layout.species > 1).map(|id| flux(gas.name(id), "kg/(m² s)", one(id.0), mass));
    let vibration = gas.molecules().iter().map(|molecule| {
        flux(&format!("eᵥ {}", gas.name(molecule.species)), "W/m²", one(molecule.variable), mass * speed * speed)
    });
    columns.extend(species.chain(vibration).map(|column| SolutionColumn { of_species: true, ..column }));
    columns
}

fn wave(solutions: &RiemannSolutions, solution: &RiemannSolution, index: usize) -> String {
    let wave = solution.fan.waves[index];
    let [from, to] = wave.speeds.map(|speed| rounded(speed, solutions.problem.sound_speed()));
    match wave.kind {
        _ if solutions.has_zero_strength(&solution.fan, index) => "none".to_owned(),
        WaveKind::Rarefaction => format!("fan {from} to {to}"),
        WaveKind::Shock => format!("shock {from}"),
        WaveKind::Contact | WaveKind::Jump => format!("jump {from}"),
    }
}

fn rounded(value: f64, scale: f64) -> String {
    number(if value.abs() < ROUND_OFF * scale { 0.0 } else { value }, 3)
}
