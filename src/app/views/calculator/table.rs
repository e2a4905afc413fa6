//! The calculator's states, as numbers.

use egui::{Button, Grid, Label, RichText, ScrollArea, Ui};

use super::results::Results;
use crate::app::widgets::run_name;

/// The height includes the scroll bar.
pub const HEIGHT: f32 = 160.0;
const ROW_HEIGHT: f32 = 17.0;

pub fn show(ui: &mut Ui, results: &Results, shows_composition: &mut bool) {
    let columns = if *shows_composition { &results.composition } else { &results.properties };
    ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        Grid::new("states").min_col_width(56.0).spacing([14.0, 2.0]).show(ui, |ui| {
            let button = ui.add(Button::new("Composition").small().selected(*shows_composition));
            *shows_composition ^= button.on_hover_text("Shows the mole fractions.").clicked();
            columns.iter().for_each(|column| drop(ui.weak(&column.name)));
            ui.end_row();
            for (row, &(label, style)) in results.states.iter().enumerate() {
                run_name(ui, label, style);
                columns.iter().for_each(|column| drop(ui.label(column.text(row, 4))));
                ui.end_row();
            }
        });
    });
    if let Some(warning) = &results.warning {
        ui.add(Label::new(RichText::new(format!("⚠ {warning}")).small().weak()).truncate());
    }
}
