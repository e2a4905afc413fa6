//! The parts that several dialogs share.

use egui::{ScrollArea, Ui};

use crate::app::actions::Action;

/// Shows a heading, a Close button, and contents that scroll if the window is small.
pub fn dialog_page(ui: &mut Ui, title: &str, max_width: f32, contents: impl FnOnce(&mut Ui)) {
    let space = ui.ctx().content_rect().size();
    ui.set_width(max_width.min(space.x - 70.0));
    egui::Sides::new().show(ui, |ui| ui.heading(title), |ui| ui.button("Close").clicked().then(|| ui.close()));
    let height = space.y - 110.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, contents);
}

/// Shows a row of buttons, and returns the action of the one that was clicked.
pub fn action_buttons<const N: usize>(ui: &mut Ui, buttons: [(&str, Action); N]) -> Option<Action> {
    let row = ui.horizontal(|ui| buttons.map(|(label, action)| ui.button(label).clicked().then_some(action)));
    row.inner.into_iter().flatten().next()
}
