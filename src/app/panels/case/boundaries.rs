//! Edits the condition at each boundary.

use egui::{Grid, RichText, Ui};

use super::sections::section;
use crate::app::painter::boundary_style;
use crate::app::theme;
use crate::app::widgets::{Control, PRESSURE, choice};
use crate::case::{Case, StateName};
use crate::solver::{Condition, Problem};

pub fn show(ui: &mut Ui, case: &mut Case) {
    let stateless = [Condition::Wall, Condition::Symmetry, Condition::Outflow, Condition::Periodic];
    let inflows = case.states.iter().map(|(name, _)| Condition::Inflow(name.clone()));
    let reservoirs = case.states.iter().map(|(name, _)| Condition::Reservoir(name.clone()));
    let options: Vec<_> = stateless.into_iter().chain(inflows).chain(reservoirs).map(Some).collect();
    // A new back pressure starts at that of the initial state.
    let initial = case.resolve().ok().and_then(|resolved| Some(resolved.state(&case.initial.state)?.pressure));
    Grid::new("boundaries").num_columns(2).max_col_width(150.0).show(ui, |ui| {
        for (index, name) in case.boundary_names().into_iter().enumerate() {
            ui.add(
                egui::Label::new(RichText::new(&name).color(theme::resolve(ui, boundary_style(index).color)))
                    .truncate(),
            );
            let mut condition = case.condition(&name).cloned();
            let own = condition.clone().filter(|own| matches!(own, Condition::Pressure(_)));
            let options = options.iter().cloned().chain([own.or(Some(Condition::Pressure(initial.unwrap_or(1e5))))]);
            let changed = choice(ui, &format!("Condition at {name}"), &mut condition, options, label);
            if let Some(condition) = condition.filter(|_| changed) {
                match case.boundaries.iter_mut().find(|(listed, _)| *listed == name) {
                    Some((_, listed)) => *listed = condition,
                    None => case.boundaries.push((name, condition)),
                }
            }
            ui.end_row();
        }
    });
}

/// Returns the control of a back pressure, which goes up to the pressure of the reservoir if there is one.
pub fn back_pressure(problem: Option<&Problem>) -> Control<'static> {
    let supply = problem.and_then(|problem| problem.reservoirs().map(|state| state.pressure).reduce(f64::max));
    let control = supply.map_or(PRESSURE, |supply| Control { range: [1e-3 * supply, supply], log: false, ..PRESSURE });
    let tip = "Outside the exit. As it falls the throat chokes, a shock runs down the nozzle, and then leaves it.";
    Control { name: "Back pressure", tip, ..control }
}

pub fn back_pressures(ui: &mut Ui, case: &mut Case, problem: Option<&Problem>) {
    let (control, open) = (back_pressure(problem), case.view.sliders.is_empty());
    for (boundary, condition) in &mut case.boundaries {
        let Condition::Pressure(pressure) = condition else { continue };
        let name = &format!("Back pressure at {boundary}");
        section(ui, name, open, |ui| {
            Control { name: &format!("p at {boundary}"), ..control }.show(ui, pressure);
        });
    }
}

fn label(condition: &Option<Condition<StateName>>) -> String {
    match condition {
        None => "Choose…".to_owned(),
        Some(Condition::Wall) => "Wall".to_owned(),
        Some(Condition::Symmetry) => "Symmetry".to_owned(),
        Some(Condition::Outflow) => "Outflow".to_owned(),
        Some(Condition::Periodic) => "Periodic".to_owned(),
        Some(Condition::Inflow(state)) => format!("Inflow: {}", state.0),
        Some(Condition::Drain(state)) => format!("Drain: {}", state.0),
        Some(Condition::Reservoir(state)) => format!("Reservoir: {}", state.0),
        Some(Condition::Pressure(_)) => "Back pressure".to_owned(),
    }
}
