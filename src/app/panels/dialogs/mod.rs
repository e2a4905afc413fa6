//! The sheets that lie over the window: the gallery, help, and questions.

use egui::{Button, Frame, Grid, Id, Modal, RichText, ScrollArea, Sense, Ui, UiBuilder, vec2};

use super::actions::ACTIONS;
use super::files::{Opening, PathPrompt, TablePrompt};
use super::{App, Departure, look};
use crate::case::{Case, MeshKind, PRESETS, Preset};

pub enum Dialog {
    Gallery(Vec<(&'static Preset, Case)>),
    Help,
    Unsaved(Departure),
    Path(PathPrompt),
    Table(TablePrompt),
    /// Why a file could not be read or written.
    Failure(String),
}

impl Dialog {
    pub fn gallery() -> Self {
        Self::Gallery(PRESETS.iter().map(|preset| (preset, preset.case())).collect())
    }
}

const POINTER_HELP: [(&str, &str); 8] = [
    ("1 to 5", "Show or hide a flux, order or gas model"),
    ("Tab, arrows, Enter", "Reach any control, move it, press it"),
    ("Wheel, or + and −", "Zoom a plot or map"),
    ("Drag, or arrows", "Move it"),
    ("Double click, or 0", "Show all of it"),
    ("Click, or Enter", "Pick a face for the Riemann explorer"),
    ("Drag a ring", "Move a diaphragm, level, corner or probe"),
    ("Drop a file", "Open a case, mesh, saved run, table or lesson"),
];

impl App {
    /// A dialog is taken out while it is drawn, and puts itself back if it is to stay.
    pub(super) fn show_dialog(&mut self) {
        let Some(dialog) = self.dialog.take() else { return };
        let ctx = self.ctx.clone();
        let frame = Frame::popup(&ctx.global_style()).inner_margin(16);
        let id = Id::unique(std::mem::discriminant(&dialog));
        let shown = Modal::new(id).frame(frame).show(&ctx, |ui| match dialog {
            Dialog::Gallery(cases) => match gallery(ui, &cases) {
                Some(preset) => self.depart(Departure::Open(Box::new(Opening::preset(preset)))),
                None => self.dialog = Some(Dialog::Gallery(cases)),
            },
            Dialog::Help => {
                help(ui);
                self.dialog = Some(Dialog::Help);
            }
            Dialog::Unsaved(departure) => self.unsaved(ui, departure),
            Dialog::Path(prompt) => self.path_prompt(ui, prompt),
            Dialog::Table(prompt) => self.table_prompt(ui, prompt),
            Dialog::Failure(reason) => {
                sheet(ui, "That did not work", 560.0, |ui| drop(ui.label(&reason)));
                self.dialog = Some(Dialog::Failure(reason));
            }
        });
        if shown.should_close() {
            self.dialog = None;
        }
    }

    fn unsaved(&mut self, ui: &mut Ui, departure: Departure) {
        ui.heading("Keep your edits?");
        ui.label(format!("{} has changes that are not saved.", self.document.stem()));
        ui.add_space(8.0);
        let [save, discard, cancel] =
            ui.horizontal(|ui| ["Save", "Discard", "Cancel"].map(|label| ui.button(label).clicked())).inner;
        if save {
            self.save_then(Some(departure));
        } else if discard {
            self.document.case = self.document.saved.clone();
            self.proceed(departure);
        } else if !cancel {
            self.dialog = Some(Dialog::Unsaved(departure));
        }
    }
}

/// A heading, a button that closes, and contents that scroll if the window is small.
fn sheet(ui: &mut Ui, title: &str, widest: f32, contents: impl FnOnce(&mut Ui)) {
    let room = ui.ctx().content_rect().size();
    ui.set_width(widest.min(room.x - 70.0));
    egui::Sides::new().show(ui, |ui| ui.heading(title), |ui| ui.button("Close").clicked().then(|| ui.close()));
    let height = room.y - 110.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
}

fn gallery(ui: &mut Ui, cases: &[(&'static Preset, Case)]) -> Option<&'static Preset> {
    let mut chosen = None;
    sheet(ui, "Cases", 1120.0, |ui| {
        let columns = ((ui.available_width() / 260.0) as usize).max(1);
        let width = (ui.available_width() - 6.0) / columns as f32 - ui.spacing().item_spacing.x;
        for (heading, tubes) in [("In a tube", true), ("In two dimensions", false)] {
            ui.add_space(4.0);
            ui.label(RichText::new(heading).weak());
            let is_tube = |case: &Case| matches!(case.mesh.kind, MeshKind::Line { .. });
            let group: Vec<_> = cases.iter().filter(|(_, case)| is_tube(case) == tubes).collect();
            for row in group.chunks(columns) {
                let text_height = |case: &Case| {
                    let height = |text: &String, font| {
                        ui.painter().layout(text.clone(), font, egui::Color32::PLACEHOLDER, width - 20.0).size().y
                    };
                    height(&case.title, look::bold(13.5))
                        + height(&case.description, egui::TextStyle::Small.resolve(ui.style()))
                };
                let height = row.iter().map(|(_, case)| text_height(case)).fold(0.0, f32::max) + 24.0;
                ui.horizontal(|ui| {
                    for (preset, case) in row {
                        if card(ui, case, vec2(width, height)) {
                            chosen = Some(*preset);
                        }
                    }
                });
            }
        }
    });
    chosen
}

fn card(ui: &mut Ui, case: &Case, size: egui::Vec2) -> bool {
    let response = ui.add(Button::new("").min_size(size)).accessible_name(format!("Open {}", case.title));
    let inside = UiBuilder::new()
        .max_rect(response.rect.shrink2(vec2(10.0, 9.0)))
        .layout(egui::Layout::top_down(egui::Align::Min));
    let mut inside = ui.new_child(inside.sense(Sense::hover()));
    inside.label(look::strong(&case.title));
    inside.label(RichText::new(&case.description).small().weak());
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.clicked()
}

fn help(ui: &mut Ui) {
    let keyed =
        ACTIONS.iter().filter_map(|(_, label, shortcut)| Some((ui.ctx().format_shortcut(shortcut.as_ref()?), *label)));
    let keyed: Vec<(String, &str)> = keyed.collect();
    let pointer = POINTER_HELP.map(|(keys, label)| (keys.to_owned(), label));
    sheet(ui, "Keys and gestures", 1000.0, |ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        let (first, second) = keyed.split_at(keyed.len() / 2);
        let list = |ui: &mut Ui, rows: &[(String, &str)]| {
            Grid::new(&rows[0].0).spacing([14.0, 4.0]).show(ui, |ui| {
                for (keys, label) in rows {
                    ui.label(look::strong(keys));
                    ui.label(label.trim_end_matches('…'));
                    ui.end_row();
                }
            });
        };
        let wide = ui.available_width() >= 990.0;
        ui.horizontal_top(|ui| {
            for rows in [first, second].into_iter().chain(wide.then_some(&pointer[..])) {
                list(ui, rows);
                ui.add_space(16.0);
            }
        });
        if !wide {
            ui.separator();
            list(ui, &pointer);
        }
        ui.separator();
        ui.label("Any value can be typed with its unit, such as 100 bar, 20 °C or 0.25 in. Rest the pointer on a control to learn what it does.");
        ui.weak(
            "Not modelled: viscosity, vibration–vibration exchange, electronic excitation, ionisation and radiation.",
        );
        ui.weak(concat!(
            "Bowshock ",
            env!("CARGO_PKG_VERSION"),
            ", after the energy-relaxation method of Marmignon, Naddei and Renac."
        ));
    });
}
