//! The collapsible sections of the case panel.

use egui::{CollapsingHeader, Label, RichText, Sides, Ui};

use crate::app::theme;

pub fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(theme::strong(title)).default_open(open).show_unindented(ui, contents);
}

/// Folds away the controls that most lectures do not need.
pub fn fold(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).small().weak()).show_unindented(ui, contents);
}

/// Shows a line of a list, and returns whether its button was clicked.
pub fn removable_row(ui: &mut Ui, text: &str, name: &str) -> bool {
    let remove = |ui: &mut Ui| ui.small_button("Remove").accessible_name(format!("Remove {name}")).clicked();
    Sides::new().shrink_left().show(ui, |ui| drop(ui.add(Label::new(text).truncate())), remove).1
}
