//! Axes and colour ranges that hold still from one frame to the next.

use std::collections::HashMap;

use crate::render::{Plot, Range};

#[derive(Default)]
pub struct StableRanges {
    shown: HashMap<String, Range>,
    extent: Option<[Range; 2]>,
    /// When this is set, the ranges fit the data closely and ignore earlier frames. It is set once a steady run
    /// settles.
    pub refit: bool,
}

impl StableRanges {
    pub fn fit(&mut self, key: &str, data: Range) -> Range {
        // A start-up overshoot must not leave the picture in half of its colours.
        let is_filled = |shown: &Range| data.nice().span() > 0.65 * shown.span();
        let range =
            Range::with_hysteresis(self.shown.get(key).copied().filter(|shown| is_filled(shown) && !self.refit), data);
        self.shown.insert(key.to_owned(), range);
        range
    }

    /// Fits each linear axis that has no range of its own.
    pub fn fit_plot(&mut self, plot: &mut Plot) {
        let (data, name) = (plot.data_ranges(), format!("{} {} {}", plot.title, plot.x.label, plot.y.label));
        for (axis, data) in [&mut plot.x, &mut plot.y].into_iter().zip(data) {
            if !axis.log && axis.range.is_none() {
                axis.range = data.map(|data| self.fit(&format!("{name} {}", axis.label), data));
            }
        }
    }

    /// Returns the region that the maps show. Some meshes change size with the Mach number; if the region followed
    /// them, the shock would seem to stand still.
    pub fn map_extent(&mut self, mesh: [Range; 2]) -> [Range; 2] {
        let holds = |extent: &[Range; 2]| {
            let fills = |axis: usize| mesh[axis].span() > 0.7 * extent[axis].span();
            (0..2).all(|axis| extent[axis].union(mesh[axis]) == extent[axis]) && (fills(0) || fills(1))
        };
        let fraction = if self.extent.is_some() { 0.06 } else { 0.02 };
        let margin = fraction * mesh[0].span().min(mesh[1].span()).max(0.5 * mesh[1].span());
        let fresh = mesh.map(|range| Range { low: range.low - margin, high: range.high + margin });
        *self.extent.insert(self.extent.filter(holds).unwrap_or(fresh))
    }
}
