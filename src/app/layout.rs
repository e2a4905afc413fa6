//! Where each part of the window goes.

use egui::{Align, Button, CentralPanel, Frame, Label, Layout, Margin, MenuBar, Panel, RichText, Ui, ViewportCommand};

use super::actions::Action;
use super::view::Stage;
use super::{App, case_panel, look};

impl App {
    pub(super) fn lay_out(&mut self, ui: &mut Ui) {
        let panel = Frame::side_top_panel(ui.style());
        Panel::top("top").frame(panel.inner_margin(Margin::symmetric(8, 5))).show(ui, |ui| {
            let style = ui.style().clone();
            MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding.x = 5.0;
                if self.presenting {
                    if ui
                        .button(look::strong(&self.document.case.title))
                        .on_hover_text("Leave presentation mode (Esc)")
                        .clicked()
                    {
                        self.act(Action::Present);
                    }
                } else {
                    self.menus(ui);
                }
                ui.set_style(style);
                ui.add_space(12.0);
                self.transport(ui);
            });
        });
        if !self.presenting || self.report.is_some() {
            Panel::bottom("status").frame(panel.inner_margin(Margin::symmetric(10, 1))).show(ui, |ui| self.status(ui));
        }
        let side = panel.inner_margin(Margin { left: 12, right: 8, top: 8, bottom: 4 });
        if self.side_panel {
            let panel = Panel::left("case").frame(side).default_size(312.0).size_range(270.0..=460.0);
            panel.show(ui, |ui| self.side(ui));
        }
        if self.lessons.is_open() {
            let panel = Panel::right("lesson")
                .frame(side)
                .default_size((0.32 * ui.ctx().content_rect().width()).min(340.0))
                .size_range(260.0..=560.0);
            let request = panel.show(ui, |ui| self.lessons.show(ui)).inner;
            self.side_panel |= !self.lessons.is_open() && !self.presenting;
            self.answer_lesson(request);
        }
        let canvas = Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(Margin::symmetric(10, 6));
        let picture = self.pipeline.picture().cloned();
        if let Some(picture) =
            picture.as_ref().filter(|picture| matches!(picture.sheet.stage, Stage::Flow | Stage::SpaceTime))
        {
            self.strip(ui, picture, canvas);
        }
        CentralPanel::default().frame(canvas).show(ui, |ui| {
            let Some(picture) = picture else {
                return drop(ui.centered_and_justified(|ui| ui.weak("Setting up the case…")));
            };
            self.toolbar(ui, &picture);
            if !picture.sheet.troubles.is_empty() {
                // Three long messages would leave a small window no room for the picture.
                let height = 0.25 * ui.available_height();
                egui::ScrollArea::vertical().id_salt("troubles").max_height(height).min_scrolled_height(0.0).show(
                    ui,
                    |ui| {
                        picture.sheet.troubles.iter().for_each(|trouble| banner(ui, trouble));
                    },
                );
            }
            self.stage(ui, &picture);
        });
        self.name_the_window();
    }

    fn side(&mut self, ui: &mut Ui) {
        let title =
            if self.document.case.title.is_empty() { self.document.stem() } else { self.document.case.title.clone() };
        let button =
            Button::new(RichText::new(title).font(look::bold(15.0))).right_text(RichText::new("Cases").small()).wrap();
        let button = ui.add(button.min_size(egui::vec2(ui.available_width() - 6.0, 30.0)));
        if button.accessible_name("Choose a case").on_hover_text("Choose another case (G)").clicked() {
            self.act(Action::Gallery);
        }
        case_panel::show(ui, &mut self.document.case, &self.view.lineup, self.pipeline.picture().map(AsRef::as_ref));
    }

    fn status(&mut self, ui: &mut Ui) {
        let remarks = self.pipeline.picture().map(|picture| picture.sheet.remarks.join("\n")).unwrap_or_default();
        let (text, color) = match &self.report {
            Some(Ok(text)) => (text.clone(), ui.visuals().text_color()),
            Some(Err(text)) => (text.clone(), ui.visuals().error_fg_color),
            None if self.timings.shown => (self.timings.summary(), ui.visuals().text_color()),
            None => (remarks.clone(), ui.visuals().weak_text_color()),
        };
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.errands.is_busy() {
                    ui.spinner();
                } else if self.report.is_some() && ui.small_button("Dismiss").clicked() {
                    self.report = None;
                } else if let Some(flow) = self.flow() {
                    let edited = if self.document.is_edited() { "edited · " } else { "" };
                    let cells = flow.problem().mesh.cell_count();
                    ui.label(
                        RichText::new(format!("{edited}{cells} cell{}", if cells == 1 { "" } else { "s" }))
                            .small()
                            .weak(),
                    );
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if text == remarks && !text.is_empty() {
                        ui.label(RichText::new("⚠").small().color(ui.visuals().warn_fg_color));
                    }
                    ui.add(Label::new(RichText::new(text.replace('\n', "  ")).small().color(color)).truncate());
                });
            });
        });
    }

    fn name_the_window(&self) {
        let title = format!("{}{} – Bowshock", self.document.stem(), if self.document.is_edited() { "*" } else { "" });
        let id = egui::Id::unique("window title");
        if self.ctx.data(|data| data.get_temp::<String>(id)).as_ref() != Some(&title) {
            self.ctx.data_mut(|data| data.insert_temp(id, title.clone()));
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}

/// Something has gone wrong that the user can mend.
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
