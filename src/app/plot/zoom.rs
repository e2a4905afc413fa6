//! The user's zoom. It belongs to an axis's label, so panels with the same axis move together.

use std::collections::HashMap;

use egui::{EventFilter, Key, Ui, Vec2, vec2};

use super::pane::Pane;
use crate::render::{Axis, Range, Scale};

const MAX_ZOOM: f64 = 1e4;

/// The ranges are those of a [`Scale`], so on a logarithmic axis they are ranges of the logarithm.
#[derive(Clone, Default)]
pub struct Zoom {
    zoomed: HashMap<String, Range>,
    /// Each axis would show this range with no zoom.
    unzoomed: HashMap<String, Range>,
    pub frozen: bool,
}

impl Zoom {
    pub fn scales(&mut self, axes: [&Axis; 2], fitted: [Scale; 2]) -> [Scale; 2] {
        [0, 1].map(|index| {
            let label = &axes[index].label;
            let unzoomed = self.unzoomed.entry(label.clone()).or_insert(fitted[index].range);
            if !self.frozen {
                *unzoomed = fitted[index].range;
            }
            Scale { range: *self.zoomed.get(label).unwrap_or(unzoomed), ..fitted[index] }
        })
    }

    /// Returns the zoomed range in the axis's own units.
    pub fn range(&self, axis: &Axis) -> Option<Range> {
        let range = *self.zoomed.get(&axis.label)?;
        Some(if axis.log { Range { low: 10f64.powf(range.low), high: 10f64.powf(range.high) } } else { range })
    }

    pub fn handle_input(&mut self, ui: &Ui, pane: &Pane, axes: [&Axis; 2]) {
        let (response, rect) = (&pane.response, pane.rect());
        let (mut shift, mut factor, mut reset) = (response.drag_delta(), 1.0, response.double_clicked());
        if response.hovered() {
            factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 250.0).exp());
        }
        if response.has_focus() {
            let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let presses =
                |key| ui.input(|input| if input.modifiers.command { 0.0 } else { input.num_presses(key) as f32 });
            shift += 40.0
                * vec2(
                    presses(Key::ArrowLeft) - presses(Key::ArrowRight),
                    presses(Key::ArrowUp) - presses(Key::ArrowDown),
                );
            factor *= 1.5f32.powf(presses(Key::Plus) + presses(Key::Equals) - presses(Key::Minus));
            reset |= presses(Key::Num0) > 0.0;
        }
        let growth = |index: usize| {
            let unzoomed = self.unzoomed.get(&axes[index].label).map_or(1.0, |unzoomed| unzoomed.span());
            unzoomed * f64::from(factor) / pane.scales[index].range.span()
        };
        let zoomed_out = factor < 1.0 && growth(0).max(growth(1)) < 0.5;
        if reset {
            self.zoomed.clear();
        } else if (shift != Vec2::ZERO || factor != 1.0) && !zoomed_out && (factor <= 1.0 || growth(0) < MAX_ZOOM) {
            let pivot = response.hover_pos().unwrap_or(rect.center());
            let fractions = |offset: Vec2| [f64::from(offset.x / rect.width()), f64::from(-offset.y / rect.height())];
            let (pivot, shift) = (fractions(pivot - rect.left_bottom()), fractions(shift));
            for (index, axis) in axes.into_iter().enumerate() {
                let range = pane.scales[index].range;
                let span = range.span() / f64::from(factor);
                let low = range.low + (pivot[index] - shift[index]) * range.span() - pivot[index] * span;
                self.zoomed.insert(axis.label.clone(), Range { low, high: low + span });
            }
            ui.ctx().request_repaint();
        }
    }
}
