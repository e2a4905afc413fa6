//! The table of results, in two orientations.

use egui::{Color32, Grid, RichText, TextStyle, Ui};

use crate::app::painter::ResultsTable;
use crate::app::widgets::run_name;

pub fn column_for_each_run(ui: &mut Ui, results: &ResultsTable) {
    let edge = ui.clip_rect().right();
    results_grid(ui, 74.0, |ui| {
        ui.label("");
        results.runs.iter().for_each(|&(label, style)| run_name(ui, label, style));
        ui.end_row();
        for metric in &results.metrics {
            ui.weak(&metric.name).on_hover_text(metric.tip);
            metric.values.iter().for_each(|value| drop(ui.label(value)));
            let line = metric.reference.replace('\n', ", ");
            let font = TextStyle::Small.resolve(ui.style());
            let width = ui.painter().layout_no_wrap(line.clone(), font, Color32::PLACEHOLDER).size().x;
            let text = if ui.cursor().left() + width <= edge { &line } else { &metric.reference };
            ui.label(RichText::new(text).small().weak());
            ui.end_row();
        }
    });
}

pub fn row_for_each_run(ui: &mut Ui, results: &ResultsTable) {
    results_grid(ui, 108.0, |ui| {
        ui.label("");
        results.metrics.iter().for_each(|metric| drop(ui.weak(&metric.name).on_hover_text(metric.tip)));
        ui.end_row();
        for (index, &(label, style)) in results.runs.iter().enumerate() {
            run_name(ui, label, style);
            results.metrics.iter().for_each(|metric| drop(ui.label(&metric.values[index])));
            ui.end_row();
        }
        if results.has_reference_values() {
            ui.label("");
            results
                .metrics
                .iter()
                .for_each(|metric| drop(ui.label(RichText::new(metric.reference.replace('\n', ", ")).small().weak())));
        }
    });
}

/// Columns are wide enough for their longest value, so that they hold still while the values change.
fn results_grid(ui: &mut Ui, column_width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.spacing_mut().interact_size.y = 18.0;
    Grid::new("results").min_col_width(column_width).spacing([8.0, 2.0]).show(ui, contents);
}
