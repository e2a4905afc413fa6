//! Axes and colour ranges that hold still from one frame to the next.

use std::collections::HashMap;

use crate::render::{Plot, Range, RunStage};

#[derive(Default)]
pub struct StableRanges {
    shown: HashMap<String, Range>,
    extent: Option<[Range; 2]>,
    /// Once a steady run has settled, the ranges fit the data closely and ignore earlier frames.
    pub stage: RunStage,
}

impl StableRanges {
    pub fn fit(&mut self, key: &str, data: Range) -> Range {
        // A start-up overshoot must not leave the picture in half of its colours.
        let is_filled = |shown: &Range| match self.stage {
            RunStage::TimeAccurate => data.nice().span() > 0.65 * shown.span(),
            _ => data.span() > 0.85 * shown.span(),
        };
        let range = match (self.stage, self.shown.get(key).copied().filter(is_filled)) {
            (RunStage::TimeAccurate, shown) => Range::with_hysteresis(shown, data),
            // The extremes of a steady run fall back as it converges, so they get no room to grow into.
            (RunStage::Converging, Some(shown)) if shown.union(data) == shown => shown,
            _ => data.nice(),
        };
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_comes_back_as_soon_as_the_overshoot_of_a_steady_run_has_passed() {
        let mut ranges = StableRanges { stage: RunStage::Converging, ..StableRanges::default() };
        let highs = [12_000.0, 17_000.0, 14_400.0, 13_900.0, 12_000.0]
            .map(|high| ranges.fit("T", Range { low: 0.0, high }).high);
        assert_eq!(highs, [12_000.0, 18_000.0, 16_000.0, 16_000.0, 12_000.0]);
    }
}
