//! Plots of each run less the reference solution, or less the first run.

use super::{Axis, Plot, Plotter, Range, Series, Style};
use crate::analysis::{Along, Curve, FieldGroup, Quantity, along_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Baseline {
    Reference,
    FirstRun,
}

impl Plotter<'_> {
    pub fn difference_plot(&self, field: FieldGroup, baseline: Baseline) -> Plot {
        let gas = self.gas();
        let curves_of = |quantity| (0..self.runs.len()).map(|run| self.difference(quantity, run, baseline)).collect();
        let curves: Vec<Vec<Curve>> = field.quantities(gas).into_iter().map(curves_of).collect();
        let subtracted = match baseline {
            Baseline::Reference => self.references.iter().flatten().next().map_or("", |known| known.label()),
            Baseline::FirstRun => &self.runs[0].label,
        };
        let caption = field.caption(gas);
        let name = caption.split(" (").next().unwrap_or(&caption);
        let y = Axis::linear(format!("{name} less {subtracted}{}", &caption[name.len()..]));
        let mut plot = Plot { x: self.position_axis(Along::X, &[]), y, ..Plot::default() };
        let zero = plot.x.range.map(|Range { low, high }| vec![[low, 0.0], [high, 0.0]]);
        plot.series.push(Series::line("", zero.unwrap_or_default(), Style::BACKGROUND));
        self.add_group(&mut plot, Along::X, field, &curves);
        plot
    }

    /// The curve is empty where the run has no reference solution at its time.
    pub(super) fn difference(&self, quantity: Quantity, run: usize, baseline: Baseline) -> Curve {
        let solution = self.runs[run].solution;
        let subtracted = match baseline {
            Baseline::Reference => self.references[run]
                .and_then(|known| known.values(quantity.carried(self.gas(), solution.gas())?, solution)),
            Baseline::FirstRun => Some(quantity.field_in(self.gas(), self.runs[0].solution)),
        };
        let values = quantity.field_in(self.gas(), solution).into_iter().zip(subtracted.unwrap_or_default());
        along_line(solution.mesh(), values.map(|(value, subtracted)| value - subtracted))
    }
}
