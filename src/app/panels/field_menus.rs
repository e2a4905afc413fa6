//! The menus that choose the fields of a map or a plot, and how they are drawn.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use crate::analysis::{FieldGroup, Quantity};
use crate::app::state::{PlotField, View};
use crate::app::widgets::choice;
use crate::case::Abscissa;
use crate::render::{ColorMap, can_mirror};
use crate::worker::Flow;

/// Shows a menu that stays open while its boxes are ticked.
pub fn checklist_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(title).config(config).ui(ui, |ui| scrolled(ui, contents));
}

fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let height = 0.6 * ui.ctx().content_rect().height();
    ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
}

pub fn mapped_field(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let mut field = view.mapped_field(flow);
    if choice(ui, "Field", &mut field, PlotField::scalars(flow.problem()), |field| field.label(&flow.problem().gas)) {
        view.fields = vec![field];
    }
}

pub fn tube_fields(ui: &mut Ui, view: &mut View, flow: &Flow, offers_axis: bool) {
    if offers_axis {
        axis(ui, &mut view.axis);
    }
    if let Some(chosen) = checklist(ui, view.fields_of(flow), PlotField::all(flow.problem()), flow) {
        view.fields = chosen;
    }
}

/// Chooses the fields along any line but a tube's length. `shown` lists those that are plotted now.
pub fn profiles(ui: &mut Ui, view: &mut View, flow: &Flow, shown: &[FieldGroup]) {
    if !flow.scene().is_heat_bath() {
        axis(ui, &mut view.axis);
    }
    let mut offered = PlotField::all(flow.problem());
    offered.retain(|field| field.group().is_some());
    if let Some(chosen) = checklist(ui, shown.iter().copied().map(PlotField::Group).collect(), offered, flow) {
        view.profiles = chosen.into_iter().filter_map(PlotField::group).collect();
    }
}

/// Returns the new choice if it has changed. The last field cannot be taken out.
fn checklist(ui: &mut Ui, mut chosen: Vec<PlotField>, offered: Vec<PlotField>, flow: &Flow) -> Option<Vec<PlotField>> {
    let mut changed = false;
    for field in offered {
        let mut shown = chosen.contains(&field);
        if ui.checkbox(&mut shown, field.label(&flow.problem().gas)).changed() && (shown || chosen.len() > 1) {
            chosen.retain(|&other| other != field);
            chosen.extend(shown.then_some(field));
            changed = true;
        }
    }
    changed.then_some(chosen)
}

fn axis(ui: &mut Ui, chosen: &mut Abscissa) {
    let tip = "Each run is measured from its own shock. A line with no shock on it keeps its own axis.";
    ui.radio_value(chosen, Abscissa::Position, "From the origin");
    ui.radio_value(chosen, Abscissa::FromShock, "From the shock").on_hover_text(tip);
    ui.radio_value(chosen, Abscissa::LogFromShock, "From the shock, on a log axis").on_hover_text(tip);
    ui.separator();
}

pub fn layers(ui: &mut Ui, view: &mut View, flow: &Flow) {
    if view.can_show_two_fields(flow) {
        ui.menu_button("Below the axis", |ui| scrolled(ui, |ui| field_below(ui, view, flow)));
        ui.separator();
    }
    let layers = &mut view.layers;
    ui.checkbox(&mut layers.fill, "Filled cells");
    if flow.scene().body.is_some() {
        ui.checkbox(&mut layers.freestream, "Freestream in colour");
    }
    ui.checkbox(&mut layers.contours, "Contour lines");
    ui.checkbox(&mut layers.streamlines, "Streamlines");
    ui.checkbox(&mut layers.sonic_line, "Sonic line");
    ui.checkbox(&mut layers.mesh, "Mesh lines");
    ui.checkbox(&mut layers.boundaries, "Boundaries in colour");
    if can_mirror(flow.problem()) {
        ui.checkbox(&mut layers.mirror, "Mirror about the axis");
    }
    ui.separator();
    ui.radio_value(&mut view.colors, None, "The field's own colours");
    for colors in ColorMap::ALL {
        ui.radio_value(&mut view.colors, Some(colors), colors.label());
    }
}

fn field_below(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let (gas, present) = (&flow.problem().gas, view.field_below(flow));
    for option in [None].into_iter().chain(Quantity::all(flow.problem()).into_iter().map(Some)) {
        let label = option.map_or("The same field".to_owned(), |quantity| quantity.label(gas));
        if ui.radio(option == present, label).clicked() {
            view.below = option.map(|quantity| quantity.name(gas));
        }
    }
}
