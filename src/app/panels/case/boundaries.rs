//! Edits the condition at each boundary.

use egui::{Grid, RichText, Ui};

use crate::app::painter::boundary_style;
use crate::app::theme;
use crate::app::widgets::choice;
use crate::case::{Case, StateName};
use crate::solver::Condition;

pub fn show(ui: &mut Ui, case: &mut Case) {
    let stateless = [Condition::Wall, Condition::Symmetry, Condition::Outflow, Condition::Periodic];
    let inflows = case.states.iter().map(|(name, _)| Condition::Inflow(name.clone()));
    let options: Vec<_> = stateless.into_iter().chain(inflows).map(Some).collect();
    Grid::new("boundaries").num_columns(2).max_col_width(150.0).show(ui, |ui| {
        for (index, name) in case.boundary_names().into_iter().enumerate() {
            ui.add(
                egui::Label::new(RichText::new(&name).color(theme::resolve(ui, boundary_style(index).color)))
                    .truncate(),
            );
            let mut condition = case.condition(&name).cloned();
            let changed = choice(ui, &format!("Condition at {name}"), &mut condition, options.clone(), label);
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

fn label(condition: &Option<Condition<StateName>>) -> String {
    match condition {
        None => "Choose…".to_owned(),
        Some(Condition::Wall) => "Wall".to_owned(),
        Some(Condition::Symmetry) => "Symmetry".to_owned(),
        Some(Condition::Outflow) => "Outflow".to_owned(),
        Some(Condition::Periodic) => "Periodic".to_owned(),
        Some(Condition::Inflow(state)) => format!("Inflow: {}", state.0),
        Some(Condition::Drain(state)) => format!("Drain: {}", state.0),
    }
}
