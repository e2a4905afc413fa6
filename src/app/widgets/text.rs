//! Widgets that only show text.

use egui::{Align, Frame, Label, Margin, RichText, Ui, vec2};

use crate::app::theme;
use crate::render::Style;

const SYMBOL_WIDTH: f32 = 50.0;

/// Shows the name at the left of a row.
pub fn caption(ui: &mut Ui, text: &str) -> egui::Response {
    let size = vec2(SYMBOL_WIDTH, ui.spacing().interact_size.y);
    let row = ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).truncate())
    });
    row.inner
}

/// Shows a tooltip that appears at once and follows the pointer.
pub fn pointer_tooltip(response: &egui::Response, contents: impl FnOnce(&mut Ui)) {
    if !response.dragged() {
        let tooltip = egui::Tooltip::always_open(
            response.ctx.clone(),
            response.layer_id,
            response.id,
            egui::PopupAnchor::Pointer,
        );
        tooltip.gap(18.0).show(|ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            contents(ui);
        });
    }
}

/// Shows an error that the user can fix.
pub fn banner(ui: &mut Ui, text: &str) {
    let color = ui.visuals().error_fg_color;
    Frame::new().fill(color.gamma_multiply(0.12)).corner_radius(4).inner_margin(Margin::symmetric(8, 3)).show(
        ui,
        |ui| {
            ui.set_width(ui.available_width());
            ui.label(RichText::new(text).small().color(color));
        },
    );
}

/// Shows a run's name in the colour of its curves.
pub fn run_name(ui: &mut Ui, label: &str, style: Style) {
    ui.label(theme::strong(label).color(theme::resolve(ui, style.color)));
}
