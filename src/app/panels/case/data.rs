//! Lists the case's measured data.

use egui::Ui;

use super::sections::removable_row;
use crate::case::{Case, DataTarget};

pub fn show(ui: &mut Ui, case: &mut Case) {
    case.data.retain(|set| {
        let (DataTarget::Field { field: measured, .. } | DataTarget::Axes([_, measured])) = &set.target;
        let text = format!("{}: {measured}, {} points", set.label, set.points.len());
        !removable_row(ui, &text, &set.label)
    });
}
