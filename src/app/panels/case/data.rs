//! Lists the case's measured data.

use egui::{Label, Sides, Ui};

use crate::case::{Case, DataTarget};

pub fn show(ui: &mut Ui, case: &mut Case) {
    case.data.retain(|set| {
        let (DataTarget::Field { field: measured, .. } | DataTarget::Axes([_, measured])) = &set.target;
        let text = format!("{}: {measured}, {} points", set.label, set.points.len());
        let remove = |ui: &mut Ui| ui.small_button("Remove").accessible_name(format!("Remove {}", set.label)).clicked();
        let ((), removed) = Sides::new().shrink_left().show(ui, |ui| drop(ui.add(Label::new(text).truncate())), remove);
        !removed
    });
}
