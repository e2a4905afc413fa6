//! The gallery of presets.

use egui::{Button, RichText, Sense, Ui, UiBuilder, vec2};

use super::parts::dialog_page;
use crate::app::actions::Action;
use crate::app::theme;
use crate::case::{Case, MeshKind, PRESETS, Preset};

pub struct Gallery {
    cases: Vec<(&'static Preset, Case)>,
}

impl Gallery {
    pub fn new() -> Self {
        Self { cases: PRESETS.iter().map(|preset| (preset, preset.case())).collect() }
    }

    pub fn show(&self, ui: &mut Ui) -> Option<Action> {
        let mut chosen = None;
        dialog_page(ui, "Cases", 1120.0, |ui| {
            let columns = ((ui.available_width() / 260.0) as usize).max(1);
            let width = (ui.available_width() - 6.0) / columns as f32 - ui.spacing().item_spacing.x;
            for (heading, tubes) in [("In a tube", true), ("In two dimensions", false)] {
                ui.add_space(4.0);
                ui.label(RichText::new(heading).weak());
                let is_tube = |case: &Case| matches!(case.mesh.kind, MeshKind::Line { .. });
                let group: Vec<_> = self.cases.iter().filter(|(_, case)| is_tube(case) == tubes).collect();
                for row in group.chunks(columns) {
                    let text_height = |case: &Case| {
                        let height = |text: &String, font| {
                            ui.painter().layout(text.clone(), font, egui::Color32::PLACEHOLDER, width - 20.0).size().y
                        };
                        height(&case.title, theme::bold(13.5))
                            + height(&case.description, egui::TextStyle::Small.resolve(ui.style()))
                    };
                    let height = row.iter().map(|(_, case)| text_height(case)).fold(0.0, f32::max) + 24.0;
                    ui.horizontal(|ui| {
                        for (preset, case) in row {
                            if card(ui, case, vec2(width, height)) {
                                chosen = Some(Action::OpenPreset(preset));
                            }
                        }
                    });
                }
            }
        });
        chosen
    }
}

fn card(ui: &mut Ui, case: &Case, size: egui::Vec2) -> bool {
    let response = ui.add(Button::new("").min_size(size)).accessible_name(format!("Open {}", case.title));
    let inside = UiBuilder::new()
        .max_rect(response.rect.shrink2(vec2(10.0, 9.0)))
        .layout(egui::Layout::top_down(egui::Align::Min));
    let mut inside = ui.new_child(inside.sense(Sense::hover()));
    inside.label(theme::strong(&case.title));
    inside.label(RichText::new(&case.description).small().weak());
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.clicked()
}
