//! Edits the mesh, and the body that it surrounds.

use egui::{RichText, Ui};

use super::sections::fold;
use crate::analysis::with_unit;
use crate::app::state::diaphragms;
use crate::app::widgets::{Control, formula_field};
use crate::case::{Area, Case, MeshKind};
use crate::input::{Dimension, FormulaKind};
use crate::mesh::Point;
use crate::solver::{Problem, Shape};

pub const LENGTH: Control =
    Control { name: "Length", symbol: "Length", dimension: Dimension::Length, range: [1e-3, 1.0], log: true, tip: "" };

pub fn mesh(ui: &mut Ui, case: &mut Case, problem: Option<&Problem>) {
    resolution(ui, case);
    if let (MeshKind::File { scale, .. }, Some(problem)) = (&mut case.mesh.kind, problem) {
        let [low, high] = problem.mesh.bounds();
        let [width, height] = [0, 1].map(|axis| with_unit(high[axis] - low[axis], "m"));
        ui.label(RichText::new(format!("{} cells, {width} by {height}", problem.mesh.cell_count())).weak());
        let tip = "The length of one unit of the file: 1 mm for a drawing in millimetres.";
        Control { name: "Scale", symbol: "Scale", tip, ..LENGTH }.show(ui, scale);
    }
    match &mut case.mesh.area {
        Some(Area::Formula(formula)) => formula_field(ui, "Area", "A", formula, FormulaKind::Value),
        Some(Area::Points(_)) => drop(ui.small("Drag the wall on the first plot.")),
        None => {}
    }
    for (index, region) in case.initial.regions.iter_mut().enumerate() {
        if let Shape::Where(condition) = &mut region.shape {
            ui.small(format!("The state {} lies", region.state.0));
            formula_field(ui, &format!("Region {}", index + 1), "where", condition, FormulaKind::Condition);
        }
    }
    fold(ui, "Geometry", |ui| geometry(ui, case));
}

pub fn resolution(ui: &mut Ui, case: &mut Case) {
    let Some(mut cells) = case.resolution() else { return };
    let (range, tip) = match case.mesh.kind {
        MeshKind::Line { .. } => ([10.0, 6400.0], "Along the tube. Twice as many take four times the work."),
        MeshKind::Body { .. } | MeshKind::Channel { .. } => ([750.0, 250_000.0], "About this many in the whole mesh."),
        _ => ([10.0, 640.0], "In the first direction; the second keeps in proportion."),
    };
    let control = Control { name: "Cells", symbol: "Cells", dimension: Dimension::Number, range, log: true, tip };
    // Each count is rounded from the proportions at the start of the drag, because repeated rounding would make them
    // drift.
    let id = ui.make_persistent_id("mesh before the drag");
    if !ui.input(|input| input.pointer.any_down() || input.pointer.any_released()) {
        ui.data_mut(|data| data.insert_temp(id, case.mesh.kind.clone()));
    }
    if control.show_count(ui, &mut cells) {
        if let Some(kind) = ui.data(|data| data.get_temp(id)) {
            case.mesh.kind = kind;
        }
        *case = case.with_resolution(cells);
    }
}

fn geometry(ui: &mut Ui, case: &mut Case) {
    match &mut case.mesh.kind {
        &mut MeshKind::Line { x, .. } => {
            let tip = "Where two states meet at the start. It can be dragged on the plots too.";
            for (index, position) in diaphragms(case).into_iter().enumerate() {
                let name = format!("Diaphragm {}", index + 1);
                let inside = [0.02, 0.98].map(|fraction| x[0] + fraction * (x[1] - x[0]));
                Control { name: &name, symbol: "Split", range: inside, log: false, tip, ..LENGTH }.show(ui, position);
            }
            let mut is_duct = case.mesh.area.is_some();
            if ui
                .checkbox(&mut is_duct, "Varying cross-section")
                .on_hover_text("Gives the tube a wall to drag.")
                .changed()
            {
                let along = |fraction: f64| [x[0] * (1.0 - fraction) + x[1] * fraction, 1.0];
                case.mesh.area = is_duct.then(|| Area::Points([0.0, 0.25, 0.5, 0.75, 1.0].map(along).into()));
            }
            return;
        }
        MeshKind::Sphere { radius, .. } => {
            let tip = "A frozen flow looks the same at any size. A relaxing one has more time on a larger body.";
            Control { name: "Radius", symbol: "Radius", tip, ..LENGTH }.show(ui, radius);
        }
        _ => {}
    }
    ui.checkbox(&mut case.mesh.axisymmetric, "Axisymmetric")
        .on_hover_text("Revolves the mesh about y = 0: a cylinder becomes a sphere, and a wedge a cone.");
}

/// Edits the slope and length of each straight part. The parts downstream move with its end.
pub fn body(ui: &mut Ui, case: &mut Case) {
    const MAX_PARTS_LISTED: usize = 6;
    let MeshKind::Body { points, .. } = &mut case.mesh.kind else { return };
    if points.len() > MAX_PARTS_LISTED + 1 {
        ui.weak("Drag the corners on the picture.");
        return;
    }
    for part in 1..points.len() {
        let along: Point = [0, 1].map(|axis| points[part][axis] - points[part - 1][axis]);
        let (mut angle, mut length) = (along[1].atan2(along[0]).to_degrees(), along[0].hypot(along[1]));
        let slope = Control {
            name: &format!("Angle of part {part}"),
            symbol: &format!("Angle {part}"),
            dimension: Dimension::Angle,
            range: [if part == 1 { 5.0 } else { 0.0 }, 70.0],
            log: false,
            tip: "From the axis. Past about 45° on a wedge, or 57° on a cone, the shock detaches.",
        };
        let (name, symbol) = (format!("Length of part {part}"), format!("Side {part}"));
        let side = Control { name: &name, symbol: &symbol, tip: "Along the wall.", ..LENGTH.over([0.01, 0.3]) };
        if slope.show(ui, &mut angle) | side.show(ui, &mut length) {
            let (sine, cosine) = angle.to_radians().sin_cos();
            for point in &mut points[part..] {
                *point = [point[0] + (length * cosine - along[0]), point[1] + (length * sine - along[1])];
            }
        }
    }
}
