//! Measured points that the user lays over a plot.

use crate::render::{Plot, Series};

/// A table of the user's, over every plot that has these axes.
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

    /// The y axis makes room for the table; x stays with the flow.
    pub fn added_to(plot: &Plot, tables: &[Self]) -> Option<Plot> {
        let mut matching = tables.iter().filter(|table| table.applies_to(plot)).peekable();
        matching.peek()?;
        let mut plot = plot.clone();
        plot.series.extend(matching.map(|table| table.series.clone()));
        plot.y.range = plot.y.range.zip(plot.data_ranges()[1]).map(|(shown, data)| shown.union(data));
        Some(plot)
    }
}
