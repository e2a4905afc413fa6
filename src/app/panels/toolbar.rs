//! The toolbar above the picture chooses the view, its fields and the runs.

use egui::{Align, Button, Layout, Ui};

use super::field_menus::{self, checklist_menu};

use crate::app::actions::{Action, NamedAction};
use crate::app::painter::Picture;
use crate::app::plot::legend;
use crate::app::state::{Comparison, MapLayout, View, ViewKind, make_reacting};
use crate::app::widgets::{choice, describe_set};
use crate::case::{Case, PictureKind};
use crate::flux::Flux;
use crate::render::Figure;
use crate::solver::Limiter;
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
                ViewKind::Explorer => return checklist_menu(ui, "Fluxes", |ui| explored_fluxes(ui, view)),
                ViewKind::Relaxation | ViewKind::Calculator => return,
            }
            self.runs_and_legend(ui, flow, is_picture.then_some(&picture.content.main_figure), shows_maps);
        });
        action
    }

    /// Shows the Compare menu and a button for each run, with the rest of the figure's legend beside them.
    fn runs_and_legend(&mut self, ui: &mut Ui, flow: &Flow, figure: Option<&Figure>, shows_maps: bool) {
        // In a heat bath neither the flux nor the order does anything.
        let is_heat_bath = flow.scene().is_heat_bath();
        if is_heat_bath && !matches!(self.view.comparison, Comparison::Models(_) | Comparison::Sets(_)) {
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
            checklist_menu(ui, "Compare", |ui| compare(ui, view, case, shows_maps, is_heat_bath));
            let running = view.comparison.variants(case);
            for &variant in variants.iter().rev() {
                let (label, style) = (view.comparison.label(variant), view.comparison.style(variant));
                let button = legend::toggle_button(ui, label, style, running.contains(&variant));
                if button.on_hover_text(describe(&view.comparison, variant, case)).clicked() {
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

/// The paper's fluxes and the one to choose always have a button.
fn has_button(flux: Flux) -> bool {
    Flux::PAPER.contains(&flux) || flux == Flux::RelHll
}

/// The other fluxes get a button only once they are chosen.
fn variants_with_buttons(view: &View, case: &Case) -> Vec<Variant> {
    let running = view.comparison.variants(case);
    let mut variants = view.comparison.with_all_runs(case).variants(case);
    variants.retain(|variant| {
        running.contains(variant) || !matches!(view.comparison, Comparison::Fluxes(_)) || has_button(variant.flux)
    });
    variants
}

fn explored_fluxes(ui: &mut Ui, view: &mut View) {
    let mut chosen = view.explored_fluxes();
    for flux in Flux::ALL.into_iter().filter(|flux| !flux.is_perfect_gas()) {
        if ui.checkbox(&mut chosen.contains(&flux), flux.label()).on_hover_text(flux.info().description).changed() {
            chosen = Flux::ALL.into_iter().filter(|other| chosen.contains(other) != (*other == flux)).collect();
            view.explored = Some(chosen.clone());
        }
    }
}

fn describe(comparison: &Comparison, variant: Variant, case: &Case) -> String {
    let text = match comparison {
        Comparison::Orders(_) => "First order holds each cell constant; second order gives it a limited slope.",
        Comparison::Models(_) => {
            "Frozen has no source terms; vibration relaxes each Tᵥ towards T; reacting adds chemistry; equilibrium is the \
             limit of infinite rates."
        }
        Comparison::Limiters(_) => variant.limiter.map_or("", Limiter::description),
        Comparison::Sets(_) => return describe_set(variant.set.map_or(case.gas.set(), |set| set.set())),
        Comparison::Fluxes(_) => variant.flux.info().description,
    };
    text.to_owned()
}

fn compare(ui: &mut Ui, view: &mut View, case: &mut Case, shows_maps: bool, is_heat_bath: bool) {
    let kinds = [
        (Comparison::Fluxes(Flux::PAPER.to_vec()), "Fluxes"),
        (Comparison::Orders(Vec::new()).with_all_runs(case), "Orders"),
        (Comparison::Limiters(vec![Limiter::Minmod, Limiter::VanLeer, Limiter::Superbee]), "Limiters"),
        (Comparison::Models(Vec::new()).with_all_runs(case), "Gas models"),
        (Comparison::Sets(Vec::new()).with_all_runs(case), "Gas sets"),
    ];
    let has_a_set = case.gas.species.iter().any(|name| case.gas.set().find(name).is_some());
    let applies = |(comparison, _): &(Comparison, &str)| match comparison {
        Comparison::Fluxes(_) | Comparison::Orders(_) | Comparison::Limiters(_) => !is_heat_bath,
        Comparison::Models(_) => true,
        Comparison::Sets(_) => has_a_set,
    };
    for (comparison, label) in kinds.into_iter().filter(applies) {
        let present = std::mem::discriminant(&comparison) == std::mem::discriminant(&view.comparison);
        if ui.radio(present, label).clicked() && !present {
            match comparison {
                Comparison::Models(_) => case.gas.allow_reactions(),
                Comparison::Sets(_) => make_reacting(&mut case.gas),
                Comparison::Fluxes(_) | Comparison::Orders(_) | Comparison::Limiters(_) => {}
            }
            view.comparison = comparison;
        }
    }
    if let Comparison::Fluxes(fluxes) = view.comparison.clone() {
        ui.separator();
        for variant in
            view.comparison.with_all_runs(case).variants(case).into_iter().filter(|variant| !has_button(variant.flux))
        {
            let label =
                variant.flux.label().to_owned() + if variant.flux.is_perfect_gas() { " as a reference" } else { "" };
            let tick = ui.checkbox(&mut fluxes.contains(&variant.flux), label);
            if tick.on_hover_text(describe(&view.comparison, variant, case)).changed() {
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
