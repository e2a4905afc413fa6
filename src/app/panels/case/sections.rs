//! The collapsible sections of the case panel.

use egui::{CollapsingHeader, RichText, Ui};

use crate::app::theme;

pub fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(theme::strong(title)).default_open(open).show_unindented(ui, contents);
}

/// Folds away the controls that most lectures do not need.
pub fn fold(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).small().weak()).show_unindented(ui, contents);
}
