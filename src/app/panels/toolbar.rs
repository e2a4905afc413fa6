//! The row above the picture: what it shows, and which runs.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Align, Layout, PopupCloseBehavior, Ui};

use super::App;
use super::actions::Action;
use super::case_panel::allow_reactions;
use super::figure::{legend, legend_button};
use super::picture::Picture;
use super::view::{Comparison, Field, Lineup, Stage, View};
use super::widgets::choice;
use crate::case::Case;
use crate::flux::Flux;
use crate::render::ColorMap;
use crate::worker::{Clock, Flow, Variant};

impl App {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, picture: &Picture) {
        let Some(flow) = picture.frame.flow.as_deref() else { return };
        ui.horizontal_wrapped(|ui| {
            if !self.side_panel
                && !self.presenting
                && ui.button("Case").on_hover_text("Show the case panel (B)").clicked()
            {
                self.act(Action::SidePanel);
            }
            let (view, case) = (&mut self.view, &mut self.document.case);
            let mut stage = view.stage_of(flow);
            let stages = Stage::ALL.into_iter().filter(|stage| stage.suits(flow));
            if choice(ui, "Kind of view", &mut stage, stages, |stage| stage.label().to_owned()) {
                view.stage = stage;
            }
            let plane = !flow.problem().mesh.is_line();
            match stage {
                Stage::Flow if plane => {
                    one_field(ui, view, flow);
                    lingering_menu(ui, "Layers", |ui| layers(ui, view, flow));
                }
                Stage::Flow if matches!(flow.clock, Clock::Logarithmic { .. }) => {}
                Stage::Flow => lingering_menu(ui, "Fields", |ui| several_fields(ui, view, flow)),
                Stage::SpaceTime => one_field(ui, view, flow),
                Stage::Explorer | Stage::Relaxation => return,
                Stage::GridStudy | Stage::Sweep => {}
            }
            let chips = chips(view, case);
            let labels: Vec<&str> = chips.iter().map(|&variant| view.lineup.label(variant)).collect();
            let others = if stage == Stage::Flow {
                legend::entries(&picture.sheet.main, &self.overlays, &labels)
            } else {
                Vec::new()
            };
            let needed =
                legend::width(ui, labels.iter().copied().chain(others.iter().map(|entry| entry.label.as_str()))) + 90.0;
            // A legend too long for a row of its own wraps under the buttons.
            let wraps = needed > ui.max_rect().width() && !others.is_empty();
            if !wraps && ui.available_size_before_wrap().x < needed {
                ui.end_row();
            }
            let size = egui::vec2(ui.available_size_before_wrap().x, ui.spacing().interact_size.y);
            ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                lingering_menu(ui, "Compare", |ui| compare(ui, view, case, plane && stage == Stage::Flow));
                let running = view.lineup.variants(case);
                for &variant in chips.iter().rev() {
                    let (label, style) = (view.lineup.label(variant), view.lineup.style(variant));
                    let chip = legend_button(ui, label, style, running.contains(&variant));
                    if chip.on_hover_text(describe(&view.lineup, variant.flux)).clicked() {
                        view.lineup.toggle(variant);
                    }
                }
                if !wraps {
                    others.iter().rev().for_each(|entry| entry.show(ui));
                }
            });
            if wraps {
                ui.end_row();
                others.iter().for_each(|entry| entry.show(ui));
            }
        });
    }
}

/// The reference fluxes get a button only once they are chosen.
fn chips(view: &View, case: &Case) -> Vec<Variant> {
    let running = view.lineup.variants(case);
    let mut chips = view.lineup.widest().variants(case);
    chips.retain(|variant| {
        running.contains(variant) || !(matches!(view.lineup, Lineup::Fluxes(_)) && variant.flux.is_perfect_gas())
    });
    chips
}

fn describe(lineup: &Lineup, flux: Flux) -> &'static str {
    match (lineup, flux) {
        (Lineup::Orders(_), _) => "First order holds each cell constant; second order gives it a limited slope.",
        (Lineup::Models(_), _) => {
            "Frozen has no source terms; vibration relaxes each Tᵥ towards T; reacting adds chemistry."
        }
        (_, Flux::God) => "Godunov: the exact Riemann solver. Sharp, and the most costly.",
        (_, Flux::Hll) => "Harten, Lax and van Leer: two waves and no contact. Robust, but it smears interfaces.",
        (_, Flux::Rel) => "Bouchut's pressure relaxation: three waves. As sharp as Godunov, for less.",
        (_, Flux::RoePg) => "Roe's linearisation, for one perfect gas. A reference, with no guarantees.",
        (_, Flux::HllPg) => "HLL for one perfect gas, with no energy relaxation. A reference.",
    }
}

/// A menu that stays open while its boxes are ticked.
fn lingering_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(title).config(config).ui(ui, |ui| {
        let height = ui.ctx().content_rect().height() - 110.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
    });
}

fn one_field(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let mut field = view.fields_of(flow)[0];
    if choice(ui, "Field", &mut field, Field::all(flow.problem()), |field| field.label(&flow.problem().gas)) {
        view.fields = vec![field];
    }
}

fn several_fields(ui: &mut Ui, view: &mut View, flow: &Flow) {
    let mut chosen = view.fields_of(flow);
    for field in Field::all(flow.problem()) {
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

fn compare(ui: &mut Ui, view: &mut View, case: &mut Case, maps: bool) {
    let kinds = [
        (Lineup::Fluxes(Flux::RELAXED.to_vec()), "Fluxes"),
        (Lineup::Orders(Vec::new()).widest(), "Orders"),
        (Lineup::Models(Vec::new()).widest(), "Gas models"),
    ];
    for (lineup, label) in kinds {
        let present = std::mem::discriminant(&lineup) == std::mem::discriminant(&view.lineup);
        if ui.radio(present, label).clicked() && !present {
            if matches!(lineup, Lineup::Models(_)) {
                allow_reactions(&mut case.gas);
            }
            view.lineup = lineup;
        }
    }
    if let Lineup::Fluxes(fluxes) = view.lineup.clone() {
        ui.separator();
        for variant in view.lineup.widest().variants(case).into_iter().filter(|variant| variant.flux.is_perfect_gas()) {
            let label = format!("{} as a reference", variant.flux.label());
            let tick = ui.checkbox(&mut fluxes.contains(&variant.flux), label);
            if tick.on_hover_text(describe(&view.lineup, variant.flux)).changed() {
                view.lineup.toggle(variant);
            }
        }
    }
    if maps {
        ui.separator();
        for comparison in Comparison::ALL {
            ui.radio_value(&mut view.comparison, comparison, comparison.label());
        }
    }
}
