//! The legend says what each colour and dash stands for.

use egui::{Align2, Color32, Rect, Response, Sense, TextStyle, Ui, WidgetInfo, vec2};

use super::curves;

use crate::render::{Figure, Mark, Style};

const SAMPLE_WIDTH: f32 = 24.0;
const PADDING: f32 = 6.0;

pub struct LegendEntry {
    pub label: String,
    style: Style,
    mark: Mark,
}

/// Returns the entries of a figure, except those whose labels are explained elsewhere.
pub fn entries(figure: &Figure, explained: &[&str]) -> Vec<LegendEntry> {
    let all = figure.legend().into_iter().filter(|(label, ..)| !explained.contains(label));
    all.map(|(label, style, mark)| LegendEntry { label: label.to_owned(), style, mark }).collect()
}

/// Shows the entries in a right-to-left layout, so that they read in their own order.
pub fn show_right_aligned(ui: &mut Ui, entries: &[LegendEntry]) {
    entries.iter().rev().for_each(|entry| entry.show(ui));
}

/// Returns the width of a row of entries.
pub fn width<'a>(ui: &Ui, labels: impl Iterator<Item = &'a str>) -> f32 {
    let text = |label: &str| {
        ui.painter().layout_no_wrap(label.to_owned(), TextStyle::Body.resolve(ui.style()), Color32::PLACEHOLDER)
    };
    labels.map(|label| text(label).size().x + SAMPLE_WIDTH + 3.0 * PADDING + ui.spacing().item_spacing.x).sum()
}

fn allocate(ui: &mut Ui, label: &str, sense: Sense) -> (Rect, Response) {
    let width = width(ui, [label].into_iter()) - ui.spacing().item_spacing.x;
    ui.allocate_exact_size(vec2(width, ui.spacing().interact_size.y), sense)
}

impl LegendEntry {
    pub fn show(&self, ui: &mut Ui) {
        let (rect, response) = allocate(ui, &self.label, Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(egui::Role::Label, true, &self.label));
        self.paint(ui, rect, 1.0);
    }

    fn paint(&self, ui: &Ui, rect: Rect, opacity: f32) {
        let mut painter = ui.painter().clone();
        painter.multiply_opacity(opacity);
        let ends = [0.0, SAMPLE_WIDTH].map(|along| rect.left_center() + vec2(PADDING + along, 0.0));
        curves::paint_sample(ui, &painter, ends, self.style, self.mark);
        let font = TextStyle::Body.resolve(ui.style());
        painter.text(ends[1] + vec2(PADDING, 0.0), Align2::LEFT_CENTER, &self.label, font, ui.visuals().text_color());
    }
}

/// Shows an entry as a button that turns its run on and off.
pub fn toggle_button(ui: &mut Ui, label: &str, style: Style, on: bool) -> Response {
    let (rect, response) = allocate(ui, label, Sense::click());
    response.widget_info(|| WidgetInfo::selected(egui::Role::CheckBox, true, on, label));
    let highlighted = on || response.hovered() || response.has_focus();
    let fill = if highlighted { ui.style().interact(&response).weak_bg_fill } else { Color32::TRANSPARENT };
    let border = if response.has_focus() { ui.visuals().selection.stroke } else { ui.visuals().window_stroke };
    ui.painter().rect(rect, 4, fill.gamma_multiply(0.7), border, egui::StrokeKind::Inside);
    LegendEntry { label: label.to_owned(), style, mark: Mark::Line }.paint(ui, rect, if on { 1.0 } else { 0.4 });
    response
}
