//! Measured data over a plot, with their distance from each run.

use super::{KeyEntry, Mark, Plot, Series, Style};
use crate::analysis::{MeasuredPoint, distance_from_curve, with_unit};
use crate::case::{DataSet, DataTarget};
use crate::mesh::Point;

/// One set of data as a plot shows it.
pub struct Measured<'a> {
    pub label: String,
    pub points: &'a [MeasuredPoint],
    /// The set's position in the case chooses its symbol.
    pub index: usize,
    pub style: Style,
    pub unit: &'a str,
}

impl Plot {
    /// `runs` holds the label and the curve of each run.
    pub(super) fn add_measured(&mut self, measured: Measured, runs: &[(&str, &[Point])]) {
        let Measured { label, points, index, style, unit } = measured;
        let mark = Mark::MEASURED[index % Mark::MEASURED.len()];
        self.key.push(KeyEntry { text: label.clone(), sample: Some((style, mark)) });
        let distances: Vec<_> =
            runs.iter().filter_map(|(run, curve)| Some((run, distance_from_curve(points, curve)?))).collect();
        let mut text = match &distances[..] {
            [] => "no point lies within the curves' range of x".to_owned(),
            [(run, distance)] => format!("{} RMS from {run}", with_unit(distance.rms, unit)),
            _ => {
                let each = distances.iter().map(|(run, distance)| format!("{run} {}", with_unit(distance.rms, unit)));
                format!("RMS from {}", each.collect::<Vec<_>>().join(", "))
            }
        };
        if let Some(counted) =
            distances.iter().map(|(_, distance)| distance.points).min().filter(|&counted| counted < points.len())
        {
            text += &format!(" ({counted} of {} points)", points.len());
        }
        self.key.push(KeyEntry { text, sample: None });
        let (at, errors) = points.iter().map(|point| (point.at, point.error)).unzip();
        self.series.push(Series { mark, errors, ..Series::points(label, at, style).keyed() });
    }

    /// Returns the plot with the sets that name its axes, or None if no set does. The y axis widens to hold them.
    pub fn with_data_for_axes(&self, data: &[DataSet]) -> Option<Self> {
        let target = DataTarget::Axes([self.x.label.clone(), self.y.label.clone()]);
        let mut sets = data.iter().enumerate().filter(|(_, set)| set.target == target).peekable();
        sets.peek()?;
        let curves = self.series.iter().filter(|series| series.mark.has_line() && !series.label.is_empty());
        let runs: Vec<_> = curves.map(|series| (&*series.label, &*series.points)).collect();
        let unit =
            self.y.label.strip_suffix(')').and_then(|label| label.rsplit_once(" (")).map_or("", |(_, unit)| unit);
        let mut plot = self.clone();
        for (index, set) in sets {
            let (label, style) = (set.label.clone(), Style::MEASURED);
            plot.add_measured(Measured { label, points: &set.points, index, style, unit }, &runs);
        }
        plot.y.range = plot.y.range.zip(plot.data_ranges()[1]).map(|(shown, data)| shown.union(data));
        Some(plot)
    }
}

impl super::Figure {
    /// Adds the sets of data that name the axes of one of the plots.
    pub fn with_data_for_axes(mut self, data: &[DataSet]) -> Self {
        for panel in &mut self.panels {
            if let super::Panel::Plot(plot) = panel
                && let Some(with_data) = plot.with_data_for_axes(data)
            {
                *plot = with_data;
            }
        }
        self
    }
}
