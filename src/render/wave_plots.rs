//! A close-up of each wave in a tube, with its width in each run.

use super::{Axis, Baseline, KeyEntry, Mark, Note, Plot, Plotter, Range, Series, Style};
use crate::analysis::{CapturedWave, Curve, Family, along_line, find_waves, number};
use crate::flux::WaveKind;
use crate::mesh::CellId;

/// A close-up reaches at least this many cells to each side.
const MIN_REACH: f64 = 5.0;
/// A heading compares two widths only if they differ by more than this fraction.
const LEAST_DIFFERENCE: f64 = 0.001;
/// A shock's width changes by this much as it crosses a cell.
const LEAST_DIFFERENCE_OF_SHOCKS: f64 = 0.1;

impl Plotter<'_> {
    /// Returns the plots and the number of them in a row. Each family shows its strongest wave. With several runs a
    /// second row shows each less the first, since their curves may differ by less than a line's width.
    pub fn wave_plots(&self) -> (usize, Vec<Plot>) {
        let found: Vec<Vec<CapturedWave>> = self.runs.iter().map(|run| find_waves(run.solution)).collect();
        let strongest = |family: Family| {
            let waves = found.iter().map(|waves| waves.iter().filter(|wave| wave.family == family));
            waves.filter_map(|waves| waves.max_by(|a, b| a.strength.total_cmp(&b.strength))).next()
        };
        let shown: Vec<&CapturedWave> =
            [Family::Left, Family::Middle, Family::Right].into_iter().filter_map(strongest).collect();
        if shown.is_empty() {
            let note =
                Note::Corner { place: [0.5, 0.5], text: "There is no wave in the tube at this time.".to_owned() };
            return (1, vec![Plot { notes: vec![note], ..Plot::default() }]);
        }
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        for wave in &shown {
            let has_twin = shown.iter().filter(|other| other.kind == wave.kind).count() > 1;
            let widths: Vec<_> = found.iter().map(|waves| Some(counterpart(wave, waves)?.width)).collect();
            let close_up = self.close_up(wave, name(wave, has_twin), &widths);
            lower.extend((self.runs.len() > 1).then(|| self.close_up_of_differences(wave, close_up.x.clone())));
            upper.push(close_up);
        }
        (shown.len(), [upper, lower].concat())
    }

    fn close_up(&self, wave: &CapturedWave, name: &str, widths: &[Option<f64>]) -> Plot {
        let widest = widths.iter().flatten().copied().fold(0.0, f64::max);
        let reach = if wave.kind == WaveKind::Rarefaction { 0.8 * widest } else { 1.1 * widest } + MIN_REACH;
        let range = Range { low: -reach, high: reach }.nice();
        let x = Axis { range: Some(range), ..Axis::linear(format!("Cells from the {}", name.to_lowercase())) };
        let y =
            Axis { range: Range::of(wave.levels).map(Range::nice), ..Axis::linear(wave.quantity.caption(self.gas())) };
        let mut plot = Plot { title: self.heading(wave.kind, name, widths), x, y, ..Plot::default() };
        for (reference, solution) in self.distinct_references() {
            let curve =
                wave.quantity.carried(self.gas(), solution.gas()).and_then(|own| reference.curve(own, solution));
            let curve = curve.map(|curve| self.in_cells(wave, curve, range));
            plot.series.extend(curve.map(|curve| Series::line(reference.label(), curve, Style::REFERENCE)));
        }
        for (run, width) in self.runs.iter().zip(widths) {
            let curve = self.in_cells(
                wave,
                along_line(run.solution.mesh(), wave.quantity.field_in(self.gas(), run.solution)),
                range,
            );
            plot.series.push(Series { mark: Mark::Cells, ..Series::line(&run.label, curve, run.style) });
            let text = width.map_or("not found".to_owned(), |width| format!("{width:.1} cells"));
            plot.key.push(KeyEntry { text: format!("{}: {text}", run.label), sample: Some((run.style, Mark::Line)) });
        }
        plot
    }

    fn close_up_of_differences(&self, wave: &CapturedWave, x: Axis) -> Plot {
        let range = x.range.unwrap_or(Range { low: -MIN_REACH, high: MIN_REACH });
        let series = self.runs.iter().enumerate().map(|(index, run)| {
            let curve = self.in_cells(wave, self.difference(wave.quantity, index, Baseline::FirstRun), range);
            Series { mark: Mark::Cells, ..Series::line(&run.label, curve, run.style) }
        });
        let (symbol, unit) = (wave.quantity.symbol(self.gas()), wave.quantity.unit());
        let unit = if unit.is_empty() { String::new() } else { format!(" ({unit})") };
        let title = format!("Each run less {}", self.runs[0].label);
        Plot { title, x, y: Axis::linear(format!("Δ{symbol}{unit}")), series: series.collect(), ..Plot::default() }
    }

    /// Counts x in cells from the wave's centre, and keeps the pieces of the curve that reach into the range.
    fn in_cells(&self, wave: &CapturedWave, curve: Curve, range: Range) -> Curve {
        let spacing = self.scene.problem.mesh.area(CellId::new(0));
        let curve: Curve = curve.into_iter().map(|[x, y]| [(x - wave.centre) / spacing, y]).collect();
        let [first, last] = [range.low, range.high].map(|end| curve.partition_point(|point| point[0] < end));
        curve[first.saturating_sub(1)..curve.len().min(last + 1)].to_vec()
    }

    fn heading(&self, kind: WaveKind, name: &str, widths: &[Option<f64>]) -> String {
        let significant = if kind == WaveKind::Shock { LEAST_DIFFERENCE_OF_SHOCKS } else { LEAST_DIFFERENCE };
        let mut ranked: Vec<_> =
            widths.iter().zip(self.runs).filter_map(|(width, run)| Some(((*width)?, &run.label))).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        match ranked[..] {
            [(least, narrowest), .., (most, widest)] if most / least > 1.0 + significant => {
                let percent = 100.0 * (most / least - 1.0);
                format!(
                    "{name}: {widest} {}% wider than {narrowest}",
                    number(percent, if percent < 1.0 { 1 } else { 2 })
                )
            }
            _ => name.to_owned(),
        }
    }
}

/// Returns the nearest wave of the same kind in another run.
fn counterpart<'a>(wave: &CapturedWave, others: &'a [CapturedWave]) -> Option<&'a CapturedWave> {
    let alike = others.iter().filter(|other| (other.kind, other.family) == (wave.kind, wave.family));
    alike.min_by(|a, b| (a.centre - wave.centre).abs().total_cmp(&(b.centre - wave.centre).abs()))
}

fn name(wave: &CapturedWave, has_twin: bool) -> &'static str {
    match (wave.kind, has_twin.then_some(wave.family)) {
        (WaveKind::Contact, _) => "Contact",
        (WaveKind::Rarefaction, None) => "Fan",
        (WaveKind::Rarefaction, Some(Family::Left)) => "Left fan",
        (WaveKind::Rarefaction, _) => "Right fan",
        (_, None) => "Shock",
        (_, Some(Family::Left)) => "Left shock",
        _ => "Right shock",
    }
}
