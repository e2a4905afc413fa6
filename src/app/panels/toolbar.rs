//! The toolbar above the picture chooses the view, its fields and the runs.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Align, Layout, PopupCloseBehavior, Ui};

use crate::app::actions::{Action, NamedAction};
use crate::app::painter::Picture;
use crate::app::plot::legend;
use crate::app::state::{Comparison, MapLayout, PlotField, View, ViewKind, allow_reactions};
use crate::app::widgets::choice;
use crate::case::Case;
use crate::flux::Flux;
use crate::render::{ColorMap, Figure};
use crate::worker::{Flow, TimeAxis, Variant};

pub struct Toolbar<'a> {
    pub view: &'a mut View,
    pub case: &'a mut Case,

    /// The toolbar has a button that brings the case panel back while that is hidden.
    pub offers_case_panel: bool,
}

impl Toolbar<'_> {
    pub fn show(mut self, ui: &mut Ui, picture: &Picture) -> Option<Action> {
        let flow = picture.flow()?;
        let mut action = None;
        ui.horizontal_wrapped(|ui| {
            if self.offers_case_panel && ui.button("Case").on_hover_text("Show the case panel (B)").clicked() {
                action = Some(NamedAction::ToggleCasePanel.into());
            }
            let view = &mut *self.view;
            let mut kind = view.kind_of(flow);
            if choice(ui, "Kind of view", &mut kind, ViewKind::offered(flow), |kind| kind.label().to_owned()) {
                view.kind = kind;
            }
            let shows_maps = kind == ViewKind::Flow && !flow.problem().mesh.is_line();
            match kind {
                ViewKind::Flow if shows_maps => {
                    one_field(ui, view, flow);
                    checklist_menu(ui, "Layers", |ui| layers(ui, view, flow));
                }
                ViewKind::Flow if matches!(flow.time_axis, TimeAxis::Logarithmic { .. }) => {}
                ViewKind::Flow => checklist_menu(ui, "Fields", |ui| several_fields(ui, view, flow)),
                ViewKind::SpaceTime => one_field(ui, view, flow),
                ViewKind::Explorer | ViewKind::Relaxation => return,
                ViewKind::GridStudy | ViewKind::Sweep => {}
            }
            self.runs_and_legend(ui, (kind == ViewKind::Flow).then_some(&picture.content.main_figure), shows_maps);
        });
        action
    }

    /// Shows the Compare menu and a button for each run, with the rest of the figure's legend beside them.
    fn runs_and_legend(&mut self, ui: &mut Ui, figure: Option<&Figure>, shows_maps: bool) {
        let (view, case) = (&mut *self.view, &mut *self.case);
        let variants = variants_with_buttons(view, case);
        let labels: Vec<&str> = variants.iter().map(|&variant| view.comparison.label(variant)).collect();
        let others = figure.map(|figure| legend::entries(figure, &labels)).unwrap_or_default();
        let needed =
            legend::width(ui, labels.iter().copied().chain(others.iter().map(|entry| entry.label.as_str()))) + 90.0;
        // A legend too long for a row of its own wraps under the buttons.
        let wraps = needed > ui.max_rect().width() && !others.is_empty();
        if !wraps && ui.available_size_before_wrap().x < needed {
            ui.end_row();
        }
        let size = egui::vec2(ui.available_size_before_wrap().x, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            checklist_menu(ui, "Compare", |ui| compare(ui, view, case, shows_maps));
            let running = view.comparison.variants(case);
            for &variant in variants.iter().rev() {
                let (label, style) = (view.comparison.label(variant), view.comparison.style(variant));
                let button = legend::toggle_button(ui, label, style, running.contains(&variant));
                if button.on_hover_text(describe(&view.comparison, variant.flux)).clicked() {
                    view.comparison.toggle(variant);
                }
            }
            if !wraps {
                legend::show_right_aligned(ui, &others);
            }
        });
        if wraps {
            ui.end_row();
            others.iter().for_each(|entry| entry.show(ui));
        }
    }
}

/// The reference fluxes get a button only once they are chosen.
fn variants_with_buttons(view: &View, case: &Case) -> Vec<Variant> {
    let running = view.comparison.variants(case);
    let mut variants = view.comparison.with_all_runs().variants(case);
    variants.retain(|variant| {
        running.contains(variant)
            || !(matches!(view.comparison, Comparison::Fluxes(_)) && variant.flux.is_perfect_gas())
    });
    variants
}

fn describe(comparison: &Comparison, flux: Flux) -> &'static str {
    match comparison {
        Comparison::Orders(_) => "First order holds each cell constant; second order gives it a limited slope.",
        Comparison::Models(_) => {
            "Frozen has no source terms; vibration relaxes each Tᵥ towards T; reacting adds chemistry."
        }
        _ => flux.info().description,
    }
}

/// Shows a menu that stays open while its boxes are ticked.
fn checklist_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(title).config(config).ui(ui, |ui| {
        let height = ui.ctx().content_rect().height() - 110.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
    });
}

fn one_field(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let mut field = view.fields_of(flow)[0];
    if choice(ui, "Field", &mut field, PlotField::all(flow.problem()), |field| field.label(&flow.problem().gas)) {
        view.fields = vec![field];
    }
}

fn several_fields(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let mut chosen = view.fields_of(flow);
    for field in PlotField::all(flow.problem()) {
        let mut shown = chosen.contains(&field);
        if ui.checkbox(&mut shown, field.label(&flow.problem().gas)).changed() && (shown || chosen.len() > 1) {
            chosen.retain(|&other| other != field);
            chosen.extend(shown.then_some(field));
            view.fields.clone_from(&chosen);
        }
    }
}

fn layers(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let layers = &mut view.layers;
    ui.checkbox(&mut layers.fill, "Filled cells");
    ui.checkbox(&mut layers.contours, "Contour lines");
    ui.checkbox(&mut layers.streamlines, "Streamlines");
    ui.checkbox(&mut layers.sonic_line, "Sonic line");
    ui.checkbox(&mut layers.mesh, "Mesh lines");
    ui.checkbox(&mut layers.boundaries, "Boundaries in colour");
    if crate::render::can_mirror(flow.problem()) {
        ui.checkbox(&mut layers.mirror, "Mirror about the axis");
    }
    ui.separator();
    ui.radio_value(&mut view.colors, None, "The field's own colours");
    for colors in ColorMap::ALL {
        ui.radio_value(&mut view.colors, Some(colors), colors.label());
    }
}

fn compare(ui: &mut Ui, view: &mut View, case: &mut Case, shows_maps: bool) {
    let kinds = [
        (Comparison::Fluxes(Flux::PAPER.to_vec()), "Fluxes"),
        (Comparison::Orders(Vec::new()).with_all_runs(), "Orders"),
        (Comparison::Models(Vec::new()).with_all_runs(), "Gas models"),
    ];
    for (comparison, label) in kinds {
        let present = std::mem::discriminant(&comparison) == std::mem::discriminant(&view.comparison);
        if ui.radio(present, label).clicked() && !present {
            if matches!(comparison, Comparison::Models(_)) {
                allow_reactions(&mut case.gas);
            }
            view.comparison = comparison;
        }
    }
    if let Comparison::Fluxes(fluxes) = view.comparison.clone() {
        ui.separator();
        for variant in
            view.comparison.with_all_runs().variants(case).into_iter().filter(|variant| variant.flux.is_perfect_gas())
        {
            let label = format!("{} as a reference", variant.flux.label());
            let tick = ui.checkbox(&mut fluxes.contains(&variant.flux), label);
            if tick.on_hover_text(describe(&view.comparison, variant.flux)).changed() {
                view.comparison.toggle(variant);
            }
        }
    }
    if shows_maps {
        ui.separator();
        for map_layout in MapLayout::ALL {
            ui.radio_value(&mut view.map_layout, map_layout, map_layout.label());
        }
    }
}
