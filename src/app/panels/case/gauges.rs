//! Lists the case's gauges, and moves them.

use egui::Ui;

use super::sections::removable_row;
use crate::analysis::GaugeId;
use crate::app::widgets::Control;
use crate::case::Case;
use crate::input::Dimension;
use crate::mesh::Mesh;

pub fn show(ui: &mut Ui, case: &mut Case, mesh: Option<&Mesh>) {
    let mut removed = None;
    for (index, gauge) in case.gauges.iter_mut().enumerate() {
        if removable_row(ui, &gauge.name, &gauge.name) {
            removed = Some(GaugeId(index));
        }
        let Some(mesh) = mesh else { continue };
        let [low, high] = mesh.bounds();
        for (axis, symbol) in ["x", "y"].into_iter().enumerate().take(if mesh.is_line() { 1 } else { 2 }) {
            let (name, range) = (&format!("{symbol} of gauge {}", gauge.name), [low[axis], high[axis]]);
            let tip = "The gauge reads the cell at this point. It can be dragged on the picture too.";
            Control { name, symbol, dimension: Dimension::Length, range, log: false, tip }
                .show(ui, &mut gauge.at[axis]);
        }
    }
    removed.into_iter().for_each(|id| case.remove_gauge(id));
}
