//! The menus.

use egui::Ui;

use super::App;
use super::actions::Action;
use super::files::{Product, Purpose, Subject};
use crate::export::Format;

impl App {
    pub(super) fn menus(&mut self, ui: &mut Ui) {
        ui.menu_button("File", |ui| {
            self.entries(ui, &[Action::Gallery, Action::Open, Action::AddTable]);
            ui.separator();
            self.entries(ui, &[Action::Save, Action::SaveAs]);
            ui.menu_button("Export", |ui| self.export_menu(ui));
            ui.separator();
            self.entries(ui, &[Action::Quit]);
        });
        ui.menu_button("Edit", |ui| {
            self.entries(ui, &[Action::Undo, Action::Redo]);
            ui.separator();
            self.entries(ui, &[Action::CopyPicture, Action::CopyCommand]);
            if self.figure(Subject::Strip).is_some() && ui.button("Copy lower plot").clicked() {
                self.copy_picture(Subject::Strip);
            }
        });
        ui.menu_button("View", |ui| {
            self.entries(ui, &[Action::Pin, Action::Unpin]);
            ui.separator();
            self.entries(ui, &[Action::SidePanel, Action::Present, Action::Theme]);
            ui.separator();
            egui::gui_zoom::zoom_menu_buttons(ui);
            ui.separator();
            self.entries(ui, &[Action::Timings]);
        });
        let was_open = self.lessons.is_open();
        let request = ui.menu_button("Lessons", |ui| self.lessons.menu(ui)).inner.flatten();
        self.side_panel &= was_open || !self.lessons.is_open();
        self.answer_lesson(request);
        if ui.button("Help").clicked() {
            self.act(Action::Help);
        }
    }

    fn entries(&mut self, ui: &mut Ui, actions: &[Action]) {
        actions.iter().for_each(|&action| self.menu_entry(ui, action));
    }

    fn export_menu(&mut self, ui: &mut Ui) {
        let Some(flow) = self.flow() else { return };
        self.entries(ui, &[Action::ExportPicture]);
        let mut chosen = None;
        let mut offer = |ui: &mut Ui, label: &str, product| {
            if ui.button(label).clicked() {
                chosen = Some(product);
            }
        };
        offer(ui, "Picture as SVG…", Product::Figure(Subject::Stage, Format::Svg));
        if self.pipeline.textures().is_empty() {
            offer(ui, "Curves as CSV…", Product::Figure(Subject::Stage, Format::Csv));
        }
        offer(ui, "Animation as GIF…", Product::Animation);
        if self.figure(Subject::Strip).is_some() {
            ui.separator();
            offer(ui, "Lower plot as PNG…", Product::Figure(Subject::Strip, Format::Png));
            offer(ui, "Lower plot as SVG…", Product::Figure(Subject::Strip, Format::Svg));
            offer(ui, "Lower plot as CSV…", Product::Figure(Subject::Strip, Format::Csv));
        }
        for entrant in &flow.entrants {
            let (variant, label) = (entrant.variant, self.view.lineup.label(entrant.variant));
            ui.separator();
            offer(ui, &format!("{label}: fields as CSV…"), Product::Fields(variant, Format::Csv));
            offer(ui, &format!("{label}: fields as VTU…"), Product::Fields(variant, Format::Vtu));
            offer(ui, &format!("{label}: saved run…"), Product::Run(variant));
        }
        if let Some(product) = chosen {
            self.ask_path(Purpose::Export(product));
        }
    }
}
