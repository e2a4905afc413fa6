//! What a study has found so far, as a figure, a table or JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::Outcome;
use super::convergence::{extrapolate, order_of_error};
use crate::analysis::{Curve, number};
use crate::case::{Case, DataSet, Measurement};
use crate::export::{self, ExportError, Format, round_trip_digits, to_csv};
use crate::flux::Flux;
use crate::render::{Axis, Figure, Note, Panel, Plot, Range, Series, Style, Theme};
use crate::store;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Varied {
    Resolution,
    Key(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    Outcome(Outcome),
    /// The relative L1 change in density from the grid before serves where nothing better is known.
    Change,
}

/// The result of one run.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub flux: Flux,
    pub setting: f64,
    pub cells: usize,
    /// The cell size is known up to a constant factor, which cancels in the observed order.
    pub cell_size: f64,
    pub steps: u64,
    /// The wall time spent stepping.
    pub seconds: f64,
    pub value: Option<f64>,
    pub theory: Option<(&'static str, f64)>,
    /// The radius of the body's nose.
    pub radius: Option<f64>,
    /// A run that stalls has a value as well.
    pub failure: Option<String>,
}

impl Sample {
    pub fn new(flux: Flux, setting: f64) -> Self {
        Self {
            flux,
            setting,
            cells: 0,
            cell_size: f64::NAN,
            steps: 0,
            seconds: 0.0,
            value: None,
            theory: None,
            radius: None,
            failure: None,
        }
    }
}

/// The observed order and the extrapolated value from the grids up to one sample.
#[derive(Clone, Copy, Debug, Default)]
struct Trend {
    order: Option<f64>,
    limit: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Results {
    title: String,
    measurement: Option<Measurement>,
    data: Vec<DataSet>,
    varied: Varied,
    pub(super) measure: Measure,
    fluxes: Vec<Flux>,
    /// The settings of all the runs, including those still to come.
    settings: Vec<f64>,
    pub(super) samples: Vec<Sample>,
}

impl Results {
    pub(super) fn empty(case: &Case, varied: Varied, measure: Measure, fluxes: Vec<Flux>, settings: Vec<f64>) -> Self {
        let measurement = case.measurement.clone().filter(|_| measure == Measure::Outcome(Outcome::Standoff));
        let (title, data) = (case.title.clone(), case.data.clone());
        Self { title, measurement, data, varied, measure, fluxes, settings, samples: Vec::new() }
    }

    /// Returns each flux's observed order in a grid study, and its value on an infinitely fine grid.
    pub fn conclusions(&self) -> Vec<String> {
        let conclude = |&flux: &Flux| {
            let (finest, trend) = (self.of(flux).last()?, self.final_trend(flux));
            let words = match (trend.order, trend.limit) {
                (Some(order), Some(limit)) => format!("order {order:.2}, extrapolated {}", self.shown(limit, finest)),
                (Some(order), None) => format!("order {order:.2}"),
                _ if self.is_grid() && self.of(flux).count() >= 3 => "no steady trend to extrapolate".to_owned(),
                _ => return None,
            };
            Some(format!("{}: {words}", flux.label()))
        };
        self.fluxes.iter().filter_map(conclude).collect()
    }

    pub fn failures(&self) -> Vec<String> {
        let describe = |sample: &Sample| {
            let (flux, name) = (sample.flux.label(), self.setting_name());
            Some(format!("{flux} at {name} = {}: {}", number(sample.setting, 7), sample.failure.as_ref()?))
        };
        self.samples.iter().filter_map(describe).collect()
    }

    pub fn figure(&self) -> Figure {
        let settings = Range::of(self.settings.iter().copied()).unwrap_or(Range { low: 1.0, high: 1.0 });
        let log = self.is_grid() || (settings.low > 0.0 && settings.high >= 50.0 * settings.low);
        let margin = if log { (settings.high / settings.low).powf(0.06) } else { 0.06 * settings.span() };
        let range = if log {
            Range { low: settings.low / margin, high: settings.high * margin }
        } else {
            Range { low: settings.low - margin, high: settings.high + margin }
        };
        let label = if self.is_grid() { "Resolution N" } else { self.setting_name() };
        let x = Axis { label: label.to_owned(), log, range: Some(range) };

        let y = Axis { log: self.is_grid() && self.is_error(), ..Axis::linear(self.caption()) };
        let series = self.curves(|sample| sample.setting, |sample| sample.value);
        let mut values = Plot { x: x.clone(), y, series, ..Plot::default() };
        if let Some((theory, _)) = self.samples.iter().find_map(|sample| sample.theory) {
            let known =
                self.samples.iter().filter_map(|sample| Some([sample.setting, sample.theory?.1 / self.scale(sample)]));
            values.series.insert(0, Series::line(theory, sorted(known.collect()), Style::REFERENCE));
        }
        if let Some(measured) = self.measurement.as_ref().filter(|_| self.is_grid() && self.in_radii()) {
            let (at, half_width) = ([settings.high, measured.standoff], [0.0, measured.uncertainty]);
            values.notes.push(Note::ErrorBar { at, half_width, text: measured.label.clone() });
        }
        let mut plots = vec![values];
        if self.is_grid() {
            let error = |sample: &Sample| match self.is_error() {
                true => sample.value,
                false => Some((sample.value? - self.final_trend(sample.flux).limit?).abs()),
            };
            let y = if self.is_error() { plots[0].y.clone() } else { Axis::log("Distance from the limit") };
            let series = self.curves(|sample| sample.setting, error);
            if !self.is_error() && series.iter().any(|one| !one.points.is_empty()) {
                plots.push(Plot { x, y: y.clone(), series, ..Plot::default() });
            }
            if self.is_error() || plots.len() > 1 {
                let series = self.curves(|sample| sample.seconds, error);
                plots.push(Plot { x: Axis::log("Cost: time spent stepping (s)"), y, series, ..Plot::default() });
            }
        }
        let (columns, panels) = (plots.len(), plots.into_iter().map(Panel::Plot).collect());
        Figure { title: self.title.clone(), subtitle: self.conclusions().join(" · "), columns, panels }
    }

    /// Returns the table in SI units. The header does not depend on the values, so parts of a sweep can be joined.
    pub fn csv(&self) -> String {
        let rows = self.samples.iter().map(|sample| {
            let cell = |(_, value): (&str, Value)| match value {
                Value::String(text) => text,
                Value::Number(number) if number.is_f64() => round_trip_digits(number.as_f64().unwrap_or(f64::NAN)),
                Value::Number(count) => count.to_string(),
                _ => String::new(),
            };
            self.record(sample).into_iter().map(cell).collect()
        });
        let header = self.record(&Sample::new(Flux::Rel, 0.0)).into_iter().map(|(name, _)| name.to_owned()).collect();
        to_csv(&[header].into_iter().chain(rows).collect::<Vec<_>>())
    }

    /// `runs` holds the rows of [`Self::csv`], with null for an empty cell.
    pub fn json(&self) -> Value {
        let run = |sample| self.record(sample).into_iter().collect::<Value>();
        json!({ "result": self.measure_name(), "runs": self.samples.iter().map(run).collect::<Vec<_>>() })
    }

    /// Returns a table for a terminal, and the conclusions.
    pub fn text(&self) -> String {
        let header =
            ["flux", self.setting_name(), "cells", "steps", self.label(), "theory", "order"].map(str::to_owned);
        let row = |sample: &Sample| {
            let shown = |value: Option<f64>| value.map(|value| self.shown(value, sample)).unwrap_or_default();
            [
                sample.flux.label().to_owned(),
                number(sample.setting, 7),
                sample.cells.to_string(),
                sample.steps.to_string(),
                shown(sample.value),
                shown(sample.theory.map(|(_, value)| value)),
                self.trend(sample).order.map(|order| format!("{order:.2}")).unwrap_or_default(),
            ]
        };
        let rows: Vec<_> =
            [header].into_iter().chain(self.fluxes.iter().flat_map(|&flux| self.of(flux)).map(row)).collect();
        let columns = (0..rows[0].len()).filter(|&column| rows[1..].iter().any(|row| !row[column].is_empty()));
        let widths: Vec<(usize, usize)> = columns
            .map(|column| (column, rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)))
            .collect();
        let line = |row: &[String; 7]| {
            let cells: Vec<String> = widths.iter().map(|&(column, width)| format!("{:width$}", row[column])).collect();
            cells.join("  ").trim_end().to_owned()
        };
        rows.iter().map(line).chain(self.conclusions()).collect::<Vec<_>>().join("\n")
    }

    /// Writes the table as CSV, or the figure as a picture.
    pub fn write(&self, path: &Path) -> Result<(), ExportError> {
        match Format::of(path) {
            Some(Format::Csv) => Ok(store::write(path, self.csv().as_bytes())?),
            _ => export::write_figure(path, &self.figure().with_data_for_axes(&self.data), Theme::Light),
        }
    }

    fn record(&self, sample: &Sample) -> Vec<(&str, Value)> {
        let setting = if self.is_grid() { json!(sample.setting as u64) } else { json!(sample.setting) };
        let mut record = vec![
            ("flux", json!(sample.flux.name())),
            (self.setting_name(), setting),
            (self.measure_name(), json!(sample.value)),
            ("theory", json!(sample.theory.map(|(_, value)| value))),
        ];
        if self.is_grid() {
            let trend = self.trend(sample);
            record.extend([("order", json!(trend.order)), ("extrapolated", json!(trend.limit))]);
        }
        record.push(("cells", json!(sample.cells)));
        if self.measure != Measure::Outcome(Outcome::Steps) {
            record.push(("steps", json!(sample.steps)));
        }
        record.push(("failure", json!(sample.failure)));
        record
    }

    fn of(&self, flux: Flux) -> impl Iterator<Item = &Sample> {
        self.samples.iter().filter(move |sample| sample.flux == flux)
    }

    fn curves(&self, abscissa: fn(&Sample) -> f64, value: impl Fn(&Sample) -> Option<f64>) -> Vec<Series> {
        let point = |sample: &Sample| Some([abscissa(sample), value(sample)? / self.scale(sample)]);
        let curve = |&flux: &Flux| {
            Series::joined(flux.label(), sorted(self.of(flux).filter_map(point).collect()), Style::of(flux))
        };
        self.fluxes.iter().map(curve).collect()
    }

    fn trend(&self, upto: &Sample) -> Trend {
        if !self.is_grid() || upto.value.is_none() {
            return Trend::default();
        }
        let coarser = self.of(upto.flux).filter(|sample| sample.setting <= upto.setting);
        let points: Curve = coarser.filter_map(|sample| Some([sample.cell_size, sample.value?])).collect();
        if self.is_error() {
            return Trend { order: points.last_chunk().copied().and_then(order_of_error), limit: None };
        }
        let (order, limit) = points.last_chunk().copied().and_then(extrapolate).unzip();
        Trend { order, limit }
    }

    fn final_trend(&self, flux: Flux) -> Trend {
        self.of(flux).last().map(|finest| self.trend(finest)).unwrap_or_default()
    }

    fn is_grid(&self) -> bool {
        self.varied == Varied::Resolution
    }

    /// Tests whether the measure tends to 0 on fine grids.
    fn is_error(&self) -> bool {
        matches!(self.measure, Measure::Change | Measure::Outcome(Outcome::Error))
    }

    /// People read a stand-off in radii of the nose.
    fn in_radii(&self) -> bool {
        let mut measured = self.samples.iter().filter(|sample| sample.value.is_some());
        self.measure == Measure::Outcome(Outcome::Standoff) && measured.all(|sample| sample.radius.is_some())
    }

    fn scale(&self, sample: &Sample) -> f64 {
        sample.radius.filter(|_| self.in_radii()).unwrap_or(1.0)
    }

    fn unit(&self) -> &'static str {
        match self.measure {
            _ if self.in_radii() => "R",
            Measure::Outcome(outcome) => outcome.unit(),
            Measure::Change => "",
        }
    }

    fn shown(&self, value: f64, sample: &Sample) -> String {
        format!("{} {}", number(value / self.scale(sample), 4), self.unit()).trim_end().to_owned()
    }

    fn caption(&self) -> String {
        if self.unit().is_empty() { self.label().to_owned() } else { format!("{} ({})", self.label(), self.unit()) }
    }

    fn label(&self) -> &'static str {
        match self.measure {
            Measure::Outcome(outcome) => outcome.label(),
            Measure::Change => "L1 density change from the grid before",
        }
    }

    fn measure_name(&self) -> &'static str {
        match self.measure {
            Measure::Outcome(outcome) => outcome.name(),
            Measure::Change => "change",
        }
    }

    fn setting_name(&self) -> &str {
        match &self.varied {
            Varied::Resolution => "resolution",
            Varied::Key(key) => key,
        }
    }
}

fn sorted(mut curve: Curve) -> Curve {
    curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
    curve
}
