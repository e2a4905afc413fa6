//! Measured points that the user lays over a plot.

use crate::render::{Plot, Series};

/// A table appears on every plot whose axes have these labels.
#[derive(Clone)]
pub struct TableOverlay {
    axes: [String; 2],
    pub series: Series,
}

impl TableOverlay {
    pub fn new(plot: &Plot, series: Series) -> Self {
        Self { axes: [plot.x.label.clone(), plot.y.label.clone()], series }
    }

    pub fn applies_to(&self, plot: &Plot) -> bool {
        self.axes[0] == plot.x.label && self.axes[1] == plot.y.label
    }

    /// Returns None if no table applies. The y axis widens to hold the tables, while x keeps the flow's range.
    pub fn added_to(plot: &Plot, tables: &[Self]) -> Option<Plot> {
        let mut matching = tables.iter().filter(|table| table.applies_to(plot)).peekable();
        matching.peek()?;
        let mut plot = plot.clone();
        plot.series.extend(matching.map(|table| table.series.clone()));
        plot.y.range = plot.y.range.zip(plot.data_ranges()[1]).map(|(shown, data)| shown.union(data));
        Some(plot)
    }
}
