//! The table that says which guarantees each run keeps.

use egui::{Grid, Label, RichText, Ui};

use crate::analysis::{Report, Verdict};
use crate::app::state::Comparison;
use crate::app::theme;
use crate::app::widgets::run_name;
use crate::worker::Flow;

pub fn show(ui: &mut Ui, flow: &Flow, comparison: &Comparison) {
    let measured = flow.runs.iter().filter_map(|info| Some((info.variant, info.report.as_deref()?)));
    let reports: Vec<(_, &Report)> = measured.collect();
    let Some((_, first)) = reports.first() else { return drop(ui.weak("Measuring…")) };
    let mut hypotheses: Vec<&String> = Vec::new();
    for hypothesis in reports.iter().flat_map(|(_, report)| &report.broken_hypotheses) {
        if !hypotheses.contains(&hypothesis) {
            ui.add(Label::new(RichText::new(hypothesis).small().color(ui.visuals().warn_fg_color)).wrap());
            hypotheses.push(hypothesis);
        }
    }
    ui.spacing_mut().interact_size.y = 18.0;
    let width = ((ui.available_width() - 190.0) / reports.len() as f32 - 10.0).max(90.0);
    Grid::new("guarantees").striped(true).spacing([10.0, 4.0]).show(ui, |ui| {
        ui.label("");
        for &(variant, _) in &reports {
            run_name(ui, comparison.label(variant), comparison.style(variant));
        }
        ui.end_row();
        for (index, check) in first.checks.iter().enumerate() {
            ui.label(check.guarantee.label()).on_hover_text(check.guarantee.explanation());
            for check in reports.iter().filter_map(|(_, report)| report.checks.get(index)) {
                let (word, color) = match check.verdict {
                    Verdict::Holds => ("✓ Holds", theme::success_color(ui)),
                    Verdict::Broken => ("✗ Broken", ui.visuals().error_fg_color),
                    Verdict::NotApplicable => ("Does not apply", ui.visuals().weak_text_color()),
                };
                ui.horizontal(|ui| {
                    ui.set_width(width);
                    ui.label(RichText::new(word).color(color));
                    ui.add(Label::new(RichText::new(&check.detail).small().weak()).truncate());
                });
            }
            ui.end_row();
        }
    });
}
