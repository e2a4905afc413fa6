//! The strip under the picture: a plot along a line, the results, or the guarantees.

use egui::{Align, Frame, Grid, Label, Layout, Margin, Panel, RichText, ScrollArea, Ui};

use super::figure::legend;
use super::picture::{Picture, Results};
use super::view::{Lineup, Tab};
use super::widgets::{Control, switch};
use super::{App, look};
use crate::analysis::{Report, Verdict};
use crate::input::Dimension;
use crate::render::{self, Style};
use crate::worker::Flow;

impl App {
    pub(super) fn strip(&mut self, ui: &mut Ui, picture: &Picture, frame: Frame) {
        let Some(flow) = picture.frame.flow.as_deref() else { return };
        let (sheet, room) = (&picture.sheet, ui.available_size());
        let runs = sheet.results.runs.len() as f32;
        // A single tall map leaves its room at the side, not below.

        let at_side =
            sheet.strip.is_some() && matches!(&sheet.main.panels[..], [map] if is_tall(map)) && room.x > 900.0;
        let below = |name, share: f32| {
            // A size that the user chose in one window does not suit a much smaller one.
            Panel::bottom((name, (room.y / 100.0) as u32))
                .resizable(true)
                .default_size(share * room.y)
                .size_range(0.2 * room.y..=0.7 * room.y)
        };
        let panel = match sheet.tab {
            _ if at_side => {
                Panel::right("plot at the side").default_size(0.4 * room.x).size_range(470.0..=0.7 * room.x)
            }
            Tab::Results => Panel::bottom("results")
                .exact_size((62.0 + 20.0 * (runs + f32::from(sheet.results.has_comparisons()))).min(0.4 * room.y)),
            Tab::Guarantees => below("guarantees", (200.0 / room.y).clamp(0.25, 0.5)),
            _ => below("line plot", 0.33),
        };
        panel.frame(frame).show(ui, |ui| {
            let beside = 250.0 + 82.0 * runs;
            let has_room = at_side || room.x > 1.7 * beside;
            let results_on_show = has_room && sheet.strip.is_some() && flow.scene().body.is_some();
            ui.horizontal(|ui| self.tabs(ui, flow, results_on_show, sheet.strip.as_ref().filter(|_| !at_side)));
            match &sheet.strip {
                None if sheet.tab == Tab::Guarantees => scrolled(ui, |ui| guarantees(ui, flow, &self.view.lineup)),
                None => scrolled(ui, |ui| row_for_each_run(ui, &sheet.results)),
                Some(figure) if !has_room && sheet.tab != Tab::Probe => {
                    drop(self.strip.panes(ui, figure, &[], &self.overlays))
                }
                Some(figure) => {
                    let numbers = if at_side {
                        Panel::bottom("under the plot").exact_size(184.0)
                    } else {
                        Panel::right("beside the plot").exact_size(beside.min(0.55 * room.x))
                    };
                    let margin = Margin { left: 16, top: if at_side { 12 } else { 0 }, ..Margin::ZERO };
                    numbers.resizable(false).frame(Frame::new().inner_margin(margin)).show_separator_line(false).show(
                        ui,
                        |ui| {
                            scrolled(ui, |ui| match sheet.tab {
                                Tab::Probe => self.probe_ends(ui, flow),
                                _ => column_for_each_run(ui, &sheet.results),
                            });
                        },
                    );
                    if at_side {
                        self.strip.show(ui, figure, &self.overlays, &[]);
                    } else {
                        self.strip.panes(ui, figure, &[], &self.overlays);
                    }
                }
            }
        });
    }

    /// With the legend of a figure beside them.
    fn tabs(&mut self, ui: &mut Ui, flow: &Flow, results_on_show: bool, figure: Option<&render::Figure>) {
        let mut tab = self.view.tab_of(flow);
        let needed = Tab::offered(flow).into_iter().filter(|&tab| !(tab == Tab::Results && results_on_show));
        switch(ui, &mut tab, needed.map(|tab| (tab, tab.label())));
        if tab != self.view.tab_of(flow) {
            (self.view.tab, self.strip) = (Some(tab), Default::default());
        }
        let (Some(figure), runs) = (figure, self.view.lineup.labels(flow)) else { return };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            legend::entries(figure, &self.overlays, &runs).iter().rev().for_each(|entry| entry.show(ui));
        });
    }

    fn probe_ends(&mut self, ui: &mut Ui, flow: &Flow) {
        let mut ends = self.view.probe_of(flow.problem());
        let [low, high] = flow.problem().mesh.bounds();
        ui.label(RichText::new("Drag the line on the map, or set its ends.").small().weak());
        for (end, point) in ["From", "To"].into_iter().zip(&mut ends) {
            for (axis, letter) in ["x", "y"].into_iter().enumerate() {
                let (name, range) = (&format!("{end} {letter}"), [low[axis], high[axis]]);
                Control {
                    name,
                    symbol: name,
                    dimension: Dimension::Length,
                    range,
                    log: false,
                    tip: "An end of the probe line.",
                }
                .show(ui, &mut point[axis]);
            }
        }
        if ends != self.view.probe_of(flow.problem()) {
            self.view.probe = Some(ends);
        }
    }
}

fn is_tall(panel: &render::Panel) -> bool {
    let render::Panel::Map(map) = panel else { return false };
    let [x, y] = map.ranges();
    map.true_aspect && y.span() > 1.3 * x.span()
}

fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).show(ui, contents);
}

fn run_name(ui: &mut Ui, (label, style): (&str, Style)) {
    ui.label(look::strong(label).color(look::ink(ui, style.ink)));
}

/// Columns are wide enough for their longest value, so that they hold still while the values change.
fn results_grid(ui: &mut Ui, column_width: f32, contents: impl FnOnce(&mut Ui)) {
    ui.spacing_mut().interact_size.y = 18.0;
    Grid::new("results").min_col_width(column_width).spacing([8.0, 2.0]).show(ui, contents);
}

fn column_for_each_run(ui: &mut Ui, results: &Results) {
    results_grid(ui, 74.0, |ui| {
        ui.label("");
        results.runs.iter().for_each(|&run| run_name(ui, run));
        ui.end_row();
        for measure in &results.measures {
            ui.weak(&measure.name).on_hover_text(measure.tip);
            measure.values.iter().for_each(|value| drop(ui.label(value)));
            ui.label(RichText::new(&measure.beside).small().weak());
            ui.end_row();
        }
    });
}

fn row_for_each_run(ui: &mut Ui, results: &Results) {
    results_grid(ui, 108.0, |ui| {
        ui.label("");
        results.measures.iter().for_each(|measure| drop(ui.weak(&measure.name).on_hover_text(measure.tip)));
        ui.end_row();
        for (index, &run) in results.runs.iter().enumerate() {
            run_name(ui, run);
            results.measures.iter().for_each(|measure| drop(ui.label(&measure.values[index])));
            ui.end_row();
        }
        if results.has_comparisons() {
            ui.label("");
            results
                .measures
                .iter()
                .for_each(|measure| drop(ui.label(RichText::new(measure.beside.replace('\n', ", ")).small().weak())));
        }
    });
}

fn guarantees(ui: &mut Ui, flow: &Flow, lineup: &Lineup) {
    let measured = flow.entrants.iter().filter_map(|entrant| Some((entrant.variant, entrant.report.as_deref()?)));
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
            run_name(ui, (lineup.label(variant), lineup.style(variant)));
        }
        ui.end_row();
        for (index, check) in first.checks.iter().enumerate() {
            ui.label(check.guarantee.label()).on_hover_text(check.guarantee.explanation());
            for check in reports.iter().filter_map(|(_, report)| report.checks.get(index)) {
                let (word, color) = match check.verdict {
                    Verdict::Holds => ("✓ Holds", look::good(ui)),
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
