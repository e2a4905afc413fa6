//! Handles on the picture that edit the case: diaphragms, initial levels, body corners, gauges and the probe.

use egui::{Align2, CursorIcon, Rect, Sense, Stroke, TextStyle, Ui, Vec2};

use crate::analysis::{Gauge, Quantity, gauge_cells};
use crate::app::plot::Pane;
use crate::app::state::{PlotField, diaphragms};
use crate::app::theme;
use crate::case::{Case, GivenState, MeshKind, Motion, StateName, StateSpec, Thermo};
use crate::mesh::{Mesh, Point};
use crate::render::Style;

/// This draws the handles of one frame, and notes whether any is being dragged.
pub struct DragHandles<'a> {
    pub ui: &'a Ui,
    pub is_dragging: bool,
}

impl DragHandles<'_> {
    /// Returns where the handle has been dragged to, if it has moved.
    pub(super) fn handle(&mut self, pane: &Pane, name: &str, at: Point, cursor: CursorIcon) -> Option<Point> {
        let center = pane.to_screen(at);
        let id = pane.response.id.with(name);
        if !pane.rect().expand(1.0).contains(center) && !self.ui.ctx().is_being_dragged(id) {
            return None;
        }
        // The keyboard reaches the same values through the panels, so Tab skips the handles.
        let response = self.ui.interact(Rect::from_center_size(center, Vec2::splat(18.0)), id, Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Splitter, true, name));
        let (visuals, highlighted) = (self.ui.visuals(), response.hovered() || response.dragged());
        let strength = if highlighted || pane.response.contains_pointer() { 1.0 } else { 0.45 };
        let ring = Stroke::new(1.5, visuals.text_color().gamma_multiply(strength));
        self.ui.painter().circle(
            center,
            if highlighted { 6.5 } else { 4.0 },
            visuals.extreme_bg_color.gamma_multiply(strength),
            ring,
        );
        let response = response.on_hover_and_drag_cursor(cursor).on_hover_text(name);
        self.is_dragging |= response.dragged();
        let moved = response.dragged() && response.drag_delta() != Vec2::ZERO;
        response.interact_pointer_pos().filter(|_| moved).map(|pointer| pane.to_data(pointer))
    }

    /// Shows the handles on one plot of a tube.
    pub fn tube(&mut self, pane: &Pane, field: PlotField, case: &mut Case) {
        let MeshKind::Line { x: [left, right], .. } = case.mesh.kind else { return };
        let margin = 0.01 * (right - left);
        let bottom = pane.to_data(pane.rect().left_bottom() - Vec2::Y * 9.0)[1];
        for position in diaphragms(case) {
            if let Some([x, _]) =
                self.handle(pane, "Drag the diaphragm", [*position, bottom], CursorIcon::ResizeHorizontal)
            {
                *position = rounded(x, right - left).clamp(left + margin, right - margin);
            }
        }
        let (Some(quantity), Ok(resolved)) = (field.quantity(), case.resolve()) else { return };
        if !matches!(quantity, Quantity::Density | Quantity::VelocityX | Quantity::Pressure | Quantity::Temperature) {
            return;
        }
        // The plots of a steady run do not show the initial states.
        if case.solver.is_steady() {
            return;
        }
        let span = pane.to_data(pane.rect().left_top())[1] - bottom;
        for (name, x) in uniform_regions(case, [left, right]) {
            let (Some(state), Some(StateSpec::Given(given))) = (resolved.state(&name), case.state_mut(&name)) else {
                continue;
            };
            let level = quantity.plotted(resolved.gas.conserved_state(&resolved.gas.conserved(state)));
            let label = format!("Drag {} of {}", quantity.symbol(&resolved.gas), name.0);
            if let Some([_, level]) = self.handle(pane, &label, [x, level], CursorIcon::ResizeVertical) {
                let level = if quantity == Quantity::VelocityX { level } else { level.max(1e-3 * span) };
                set_level(given, quantity, rounded(level, span / 10.0), state.pressure);
            }
        }
    }

    pub fn body(&mut self, pane: &Pane, case: &mut Case) {
        let MeshKind::Body { points, .. } = &mut case.mesh.kind else { return };
        let (Some(&nose), Some(&tail)) = (points.first(), points.last()) else { return };
        let size = (tail[0] - nose[0]).hypot(tail[1] - nose[1]);
        for corner in 1..points.len() {
            if let Some([x, y]) = self.handle(pane, &format!("Drag corner {corner}"), points[corner], CursorIcon::Move)
            {
                // A corner stays between its neighbours and off the axis, so that the outline stays a body.
                let gap = 1e-3 * size;
                let next = points.get(corner + 1).map_or(f64::INFINITY, |next| next[0] - gap);
                points[corner] =
                    [rounded(x, size).min(next).max(points[corner - 1][0] + gap), rounded(y, size).max(10.0 * gap)];
            }
        }
    }

    /// On a plot along a tube the gauges stand at the top.
    pub fn gauges(&mut self, pane: &Pane, case: &mut Case, mesh: &Mesh) {
        let ([low, high], top) = (mesh.bounds(), pane.to_data(pane.rect().left_top() + Vec2::Y * 9.0)[1]);
        for gauge in &mut case.gauges {
            let at = if mesh.is_line() { [gauge.at[0], top] } else { gauge.at };
            let (centre, font) = (pane.to_screen(at), TextStyle::Small.resolve(self.ui.style()));
            let (side, align) = if centre.x > pane.rect().center().x {
                (-9.0, Align2::RIGHT_CENTER)
            } else {
                (9.0, Align2::LEFT_CENTER)
            };
            let color = theme::resolve(self.ui, Style::MEASURED.color);
            self.ui.painter_at(pane.rect()).text(centre + Vec2::X * side, align, &gauge.name, font, color);
            if let Some(to) = self.handle(pane, &format!("Drag gauge {}", gauge.name), at, CursorIcon::Move) {
                let at = [0, 1].map(|axis| rounded(to[axis], high[0] - low[0]).clamp(low[axis], high[axis]));
                let moved = Gauge { at: if mesh.is_line() { [at[0], 0.0] } else { at }, ..gauge.clone() };
                if gauge_cells(std::slice::from_ref(&moved), mesh)[0].is_some() {
                    *gauge = moved;
                }
            }
        }
    }

    /// Returns whether the probe moved.
    pub fn probe(&mut self, pane: &Pane, ends: &mut [Point; 2]) -> bool {
        let before = *ends;
        for (end, name) in ends.iter_mut().zip(["Drag the probe's start", "Drag the probe's end"]) {
            *end = self.handle(pane, name, *end, CursorIcon::Move).unwrap_or(*end);
        }
        let middle = [0, 1].map(|axis| 0.5 * (ends[0][axis] + ends[1][axis]));
        if let Some(to) = self.handle(pane, "Drag the probe", middle, CursorIcon::Move) {
            *ends = ends.map(|end| [0, 1].map(|axis| end[axis] + to[axis] - middle[axis]));
        }
        *ends != before
    }
}

/// Rounds to about a thousandth of `scale`, so that a dragged value reads well in a file.
pub(super) fn rounded(value: f64, scale: f64) -> f64 {
    let per_unit = 10f64.powf(3.0 - scale.log10().floor());
    (value * per_unit).round() / per_unit
}

/// Returns each initial state of a tube, with the x for its handle, where the waves arrive last.
fn uniform_regions(case: &mut Case, [left, right]: [f64; 2]) -> Vec<(StateName, f64)> {
    let mut cuts: Vec<f64> = diaphragms(case).into_iter().map(|position| *position).chain([left, right]).collect();
    cuts.sort_by(f64::total_cmp);
    let mut uniform_regions: Vec<(StateName, f64)> = Vec::new();
    for pair in cuts.windows(2) {
        let fraction = if pair[0] == left {
            0.06
        } else if pair[1] == right {
            0.94
        } else {
            0.5
        };
        let x = pair[0] + fraction * (pair[1] - pair[0]);
        let region = case.initial.regions.iter().rfind(|region| region.shape.weight([x, 0.0]) == 1.0);
        let name = region.map_or(&case.initial.state, |region| &region.state);
        if uniform_regions.iter().all(|(listed, _)| listed != name) {
            uniform_regions.push((name.clone(), x));
        }
    }
    uniform_regions
}

/// If the state was not given by this quantity, the quantity replaces another, so that p is kept where it can be.
fn set_level(state: &mut GivenState, quantity: Quantity, level: f64, pressure: f64) {
    use Thermo::{DensityPressure, DensityTemperature, PressureTemperature};
    match (quantity, &mut state.thermo) {
        (Quantity::Density, DensityTemperature { rho, .. } | DensityPressure { rho, .. }) => *rho = level,
        (Quantity::Pressure, PressureTemperature { p, .. } | DensityPressure { p, .. }) => *p = level,
        (Quantity::Temperature, PressureTemperature { t, .. } | DensityTemperature { t, .. }) => *t = level,
        (Quantity::Density, thermo) => *thermo = DensityPressure { rho: level, p: pressure },
        (Quantity::Temperature, thermo) => *thermo = PressureTemperature { p: pressure, t: level },
        (Quantity::Pressure, &mut DensityTemperature { t, .. }) => state.thermo = PressureTemperature { p: level, t },
        _ => state.motion = Motion::Velocity([level, 0.0]),
    }
}
