//! The toolbar above the picture chooses the view, its fields and the runs.

use egui::{Align, Button, Layout, Ui};

use super::field_menus::{self, checklist_menu};

use crate::app::actions::{Action, NamedAction};
use crate::app::painter::Picture;
use crate::app::plot::legend;
use crate::app::state::{Comparison, MapLayout, View, ViewKind, allow_reactions};
use crate::app::widgets::choice;
use crate::case::{Case, PictureKind};
use crate::flux::Flux;
use crate::render::Figure;
use crate::worker::{Flow, Variant};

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
            if let Some(close_up) = ViewKind::close_up(flow).filter(|_| kind.is_painted()) {
                let button = ui.add(Button::new("Close-up").selected(kind == close_up));
                let tip = if flow.problem().mesh.is_line() {
                    "Each wave, with its width from 10% to 90% of its jump."
                } else {
                    "The nose, and the shock ahead of it."
                };
                if button.on_hover_text(tip).clicked() {
                    view.kind = if kind == close_up { ViewKind::FLOW } else { close_up };
                }
            }
            let is_picture = matches!(kind, ViewKind::Picture(_));
            let shows_maps = is_picture && !flow.problem().mesh.is_line();
            match kind {
                ViewKind::Picture(PictureKind::Unrolled) | ViewKind::SpaceTime => {
                    field_menus::mapped_field(ui, view, flow)
                }
                ViewKind::Picture(_) if shows_maps => {
                    field_menus::mapped_field(ui, view, flow);
                    checklist_menu(ui, "Layers", |ui| field_menus::layers(ui, view, flow));
                }
                ViewKind::Picture(PictureKind::Waves) | ViewKind::GridStudy | ViewKind::Sweep => {}
                ViewKind::Picture(_) if flow.scene().is_heat_bath() => {
                    checklist_menu(ui, "Fields", |ui| field_menus::profiles(ui, view, flow, &picture.content.profiles))
                }
                ViewKind::Picture(_) => {
                    checklist_menu(ui, "Fields", |ui| field_menus::tube_fields(ui, view, flow, kind == ViewKind::FLOW))
                }
                ViewKind::Explorer | ViewKind::Relaxation => return,
            }
            self.runs_and_legend(ui, flow, is_picture.then_some(&picture.content.main_figure), shows_maps);
        });
        action
    }

    /// Shows the Compare menu and a button for each run, with the rest of the figure's legend beside them.
    fn runs_and_legend(&mut self, ui: &mut Ui, flow: &Flow, figure: Option<&Figure>, shows_maps: bool) {
        // In a heat bath neither the flux nor the order does anything.
        let is_heat_bath = flow.scene().is_heat_bath();
        if is_heat_bath && !matches!(self.view.comparison, Comparison::Models(_)) {
            return;
        }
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
            if !is_heat_bath {
                checklist_menu(ui, "Compare", |ui| compare(ui, view, case, shows_maps));
            }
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
