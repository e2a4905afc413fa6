//! One frame of the window: it takes in what the threads have sent, places each panel, and sends out what has changed.

use egui::{CentralPanel, Context, Frame, Margin, MenuBar, Panel, Ui, ViewportCommand};

use super::actions::{Action, FigureId, FilePurpose, PendingAction, read_shortcuts};
use super::panels::{CasePanel, Dialog, LowerPanel, MainView, Menus, PlaybackBar, StatusBar, StatusMessage, Toolbar};
use super::platform::host;
use super::theme;
use super::window::App;
use crate::platform::Instant;

impl eframe::App for App {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        if ctx.input(|input| input.viewport().close_requested()) && !self.quitting && self.document.is_edited() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.apply([Action::Confirm(PendingAction::Quit)]);
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let started = Instant::now();
        // Only the window manager knows the room that its bars leave, and it heeds this only once the window shows.
        if self.ctx.cumulative_frame_nr() == 1 {
            self.ctx.send_viewport_cmd(ViewportCommand::Maximized(true));
        }
        self.receive_input();

        // Each panel's action is applied at once, so that the panels after it show its effect in the same frame.
        self.show_top_bar(ui);
        self.show_status_bar(ui);
        self.show_side_panels(ui);
        self.show_center(ui);
        self.update_window_title();
        self.show_dialog();

        self.send_changes(ui);
        self.timings.frame_ended(started.elapsed(), frame.info().cpu_usage);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.session.finish(&self.document, self.ctx.theme());
        self.tasks.finish();
    }
}

impl App {
    fn receive_input(&mut self) {
        if let Some(picture) = self.pipeline.receive(&self.ctx) {
            self.timings.picture_arrived(picture);
        }
        if let Some(error) = self.session.write_error() {
            self.status = Some(StatusMessage::Error(error));
        }
        while let Some(outcome) = self.tasks.try_receive() {
            self.apply([outcome.unwrap_or_else(Action::ShowError)]);
        }
        let dropped = FilePurpose::main_file(host::dropped_files(&self.ctx));
        self.apply(dropped.map(|path| Action::UsePath(FilePurpose::Open, path)));
        self.apply(host::followed_link().map(Action::OpenLink));
        if self.dialog.is_none() {
            let variants = self.view.comparison.with_all_runs(&self.document.case).variants(&self.document.case);
            self.apply(read_shortcuts(&self.ctx, &variants));
        }
    }

    fn send_changes(&mut self, ui: &Ui) {
        if let Some(command) = self.pipeline.sync(&self.document.case, &self.view) {
            self.timings.edit_sent(command);
            self.status = None;
        }
        self.pipeline.request(&self.view, &self.pins, theme::current(&self.ctx), self.views.flow.canvas());
        if !ui.input(|input| input.pointer.any_down()) {
            self.document.commit();
            self.update_address();
            self.session.store_changes(&self.document, self.ctx.theme());
        }
    }

    fn show_top_bar(&mut self, ui: &mut Ui) {
        Panel::top("top").frame(panel_frame(ui, Margin::symmetric(8, 5))).show(ui, |ui| {
            let style = ui.style().clone();
            MenuBar::new().ui(ui, |ui| {
                let menus = Menus {
                    document: &self.document,
                    comparison: &self.view.comparison,
                    lessons: &self.lessons,
                    pipeline: &self.pipeline,
                    has_pins: !self.pins.is_empty(),
                    presenting: self.presenting,
                };
                self.apply(menus.show(ui));
                ui.set_style(style);
                ui.add_space(12.0);
                self.apply(PlaybackBar { pipeline: &self.pipeline }.show(ui));
            });
        });
    }

    fn show_status_bar(&mut self, ui: &mut Ui) {
        if self.presenting && self.status.is_none() {
            return;
        }
        let status_bar = StatusBar {
            message: self.status.as_ref(),
            timings: &self.timings,
            picture: self.pipeline.picture().map(AsRef::as_ref),
            is_edited: self.document.is_edited(),
            is_busy: self.tasks.is_busy(),
        };
        let panel = Panel::bottom("status").frame(panel_frame(ui, Margin::symmetric(10, 1)));
        self.apply(panel.show(ui, |ui| status_bar.show(ui)).inner);
    }

    fn show_side_panels(&mut self, ui: &mut Ui) {
        let frame = panel_frame(ui, Margin { left: 12, right: 8, top: 8, bottom: 4 });
        if self.shows_case_panel {
            let case_panel = CasePanel {
                document: &mut self.document,
                comparison: &self.view.comparison,
                picture: self.pipeline.picture().map(AsRef::as_ref),
            };
            let panel = Panel::left("case").frame(frame).default_size(312.0).size_range(270.0..=460.0);
            let action = panel.show(ui, |ui| case_panel.show(ui)).inner;
            self.apply(action);
        }
        if self.lessons.is_open() {
            let width = (0.32 * ui.ctx().content_rect().width()).min(340.0);
            let panel = Panel::right("lesson").frame(frame).default_size(width).size_range(260.0..=560.0);
            let action = panel.show(ui, |ui| self.lessons.show(ui)).inner;
            self.apply(action);
        }
    }

    fn show_center(&mut self, ui: &mut Ui) {
        let frame = Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(Margin::symmetric(10, 6));
        let picture = self.pipeline.picture().cloned();
        if let Some(picture) = &picture {
            LowerPanel { view: &mut self.view, area: &mut self.lower_area }.show(ui, picture, frame);
        }
        CentralPanel::default().frame(frame).show(ui, |ui| {
            let Some(picture) = picture else {
                return drop(ui.centered_and_justified(|ui| ui.weak("Setting up the case…")));
            };
            let toolbar = Toolbar {
                view: &mut self.view,
                case: &mut self.document.case,
                offers_case_panel: !self.shows_case_panel && !self.presenting,
            };
            let action = toolbar.show(ui, &picture);
            self.apply(action);
            let main_view = MainView {
                views: &mut self.views,
                view: &mut self.view,
                case: &mut self.document.case,
                pipeline: &self.pipeline,
            };
            let action = main_view.show(ui, &picture);
            self.apply(action);
        });
    }

    fn show_dialog(&mut self) {
        let figures = match self.dialog {
            Some(Dialog::Table(_)) => {
                [FigureId::Main, FigureId::Lower].into_iter().filter_map(|id| self.figure(id)).collect()
            }
            _ => Vec::new(),
        };
        let action = self.dialog.as_mut().and_then(|dialog| dialog.show(&self.ctx, &self.document, &figures));
        self.apply(action);
    }

    fn update_window_title(&self) {
        let title = format!("{}{} – Bowshock", self.document.stem(), if self.document.is_edited() { "*" } else { "" });
        let id = egui::Id::unique("window title");
        if self.ctx.data(|data| data.get_temp::<String>(id)).as_ref() != Some(&title) {
            self.ctx.data_mut(|data| data.insert_temp(id, title.clone()));
            host::set_title(&self.ctx, title, self.document.is_edited());
        }
    }
}

fn panel_frame(ui: &Ui, margin: Margin) -> Frame {
    Frame::side_top_panel(ui.style()).inner_margin(margin)
}
