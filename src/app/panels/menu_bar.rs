//! The menus, or in presentation mode the case's title in their place.

use egui::{Button, Ui};

use super::lessons::Lessons;
use crate::app::actions::{Action, ExportItem, FigureId, FilePurpose, NamedAction};
use crate::app::pipeline::Pipeline;
use crate::app::platform::host;
use crate::app::state::{Comparison, Document};
use crate::app::theme;
use crate::export::Format;

pub struct Menus<'a> {
    pub document: &'a Document,
    pub comparison: &'a Comparison,
    pub lessons: &'a Lessons,
    pub pipeline: &'a Pipeline,
    pub has_pins: bool,
    pub presenting: bool,
}

impl Menus<'_> {
    pub fn show(self, ui: &mut Ui) -> Option<Action> {
        ui.spacing_mut().button_padding.x = 5.0;
        if self.presenting {
            let title = ui.button(theme::strong(&self.document.case.title));
            return title.on_hover_text("Leave presentation mode (Esc)").clicked().then(|| NamedAction::Present.into());
        }
        let actions = [
            menu(ui, "File", |ui| self.file_menu(ui)),
            menu(ui, "Edit", |ui| self.edit_menu(ui)),
            menu(ui, "View", |ui| self.view_menu(ui)),
            menu(ui, "Lessons", |ui| self.lessons.menu(ui)),
            ui.button("Help").clicked().then(|| NamedAction::Help.into()),
        ];
        actions.into_iter().flatten().next()
    }

    fn file_menu(&self, ui: &mut Ui) -> Option<Action> {
        let open = self.items(ui, &[NamedAction::Gallery, NamedAction::Open, NamedAction::AddTable]);
        ui.separator();
        let save = self.items(ui, &[NamedAction::Save, NamedAction::SaveAs]);
        let export = menu(ui, "Export", |ui| self.export_menu(ui));
        let quit = host::CAN_QUIT.then(|| {
            ui.separator();
            self.items(ui, &[NamedAction::Quit])
        });
        quit.flatten().or(open).or(save).or(export)
    }

    fn edit_menu(&self, ui: &mut Ui) -> Option<Action> {
        let history = self.items(ui, &[NamedAction::Undo, NamedAction::Redo]);
        ui.separator();
        let copy = self.items(ui, &[NamedAction::CopyPicture, NamedAction::CopyCommand, NamedAction::CopyLink]);
        let copies_lower = self.has_lower_figure() && ui.button("Copy lower plot").clicked();
        history.or(copy).or(copies_lower.then_some(Action::CopyFigure(FigureId::Lower)))
    }

    fn view_menu(&self, ui: &mut Ui) -> Option<Action> {
        let pins = self.items(ui, &[NamedAction::Pin, NamedAction::Unpin]);
        ui.separator();
        let appearance = self.items(ui, &[NamedAction::ToggleCasePanel, NamedAction::Present, NamedAction::Theme]);
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
        ui.separator();
        self.items(ui, &[NamedAction::Timings]).or(pins).or(appearance)
    }

    fn export_menu(&self, ui: &mut Ui) -> Option<Action> {
        let flow = self.pipeline.flow()?;
        let mut chosen = self.items(ui, &[NamedAction::ExportPicture]);
        let mut offer = |ui: &mut Ui, label: &str, item| {
            if ui.button(label).clicked() {
                chosen = Some(Action::AskPath(FilePurpose::Export(item)));
            }
        };
        offer(ui, "Picture as SVG…", ExportItem::Figure(FigureId::Main, Format::Svg));
        if self.pipeline.textures().is_empty() {
            offer(ui, "Curves as CSV…", ExportItem::Figure(FigureId::Main, Format::Csv));
        }
        offer(ui, "Animation as GIF…", ExportItem::Animation);
        if self.has_lower_figure() {
            ui.separator();
            offer(ui, "Lower plot as PNG…", ExportItem::Figure(FigureId::Lower, Format::Png));
            offer(ui, "Lower plot as SVG…", ExportItem::Figure(FigureId::Lower, Format::Svg));
            offer(ui, "Lower plot as CSV…", ExportItem::Figure(FigureId::Lower, Format::Csv));
        }
        for info in &flow.runs {
            let (variant, label) = (info.variant, self.comparison.label(info.variant));
            ui.separator();
            offer(ui, &format!("{label}: fields as CSV…"), ExportItem::Fields(variant, Format::Csv));
            offer(ui, &format!("{label}: fields as VTU…"), ExportItem::Fields(variant, Format::Vtu));
            offer(ui, &format!("{label}: saved run…"), ExportItem::SavedRun(variant));
        }
        chosen
    }

    fn items(&self, ui: &mut Ui, actions: &[NamedAction]) -> Option<Action> {
        let mut chosen = None;
        for &action in actions {
            let button = Button::new(action.label()).shortcut_text(action.shortcut_text(ui.ctx()));
            if ui.add_enabled(self.is_enabled(action), button).accessible_name(action.label()).clicked() {
                chosen = Some(action.into());
            }
        }
        chosen
    }

    fn is_enabled(&self, action: NamedAction) -> bool {
        match action {
            NamedAction::Undo => self.document.can_undo(),
            NamedAction::Redo => self.document.can_redo(),
            NamedAction::Unpin => self.has_pins,
            _ => true,
        }
    }

    fn has_lower_figure(&self) -> bool {
        self.pipeline.picture().is_some_and(|picture| picture.content.lower_figure.is_some())
    }
}

fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui) -> Option<Action>) -> Option<Action> {
    ui.menu_button(title, contents).inner.flatten()
}
