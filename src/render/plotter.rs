//! Plots of fields along a line: each run, over its reference solution and under the measured data.

use super::measured::Measured;
use super::{Axis, KeyEntry, LabelledSolution, Mark, Note, Plot, Range, Scene, Series, Style, ThemedColor};
use crate::analysis::{Along, Body, Curve, FieldGroup, Quantity, Reference};
use crate::case::{DataSet, DataTarget};
use crate::gas::{Gas, GasModel};
use crate::solver::Solution;

/// A species below this fraction is off the logarithmic axis, and its Tv is not drawn beside T.
const TRACE_FRACTION: f64 = 1e-6;

/// The runs must be on the mesh of the scene's problem.
pub struct Plotter<'a> {
    pub scene: &'a Scene,
    pub runs: &'a [LabelledSolution<'a>],
    /// Each run has the reference solution of its own gas model.
    pub references: Vec<Option<&'a Reference>>,
    pub data: &'a [DataSet],
    /// These solutions are drawn in grey, behind the others.
    pub pinned: &'a [&'a Solution],
}

type Sampler<'a> = Box<dyn Fn(Quantity) -> Curve + 'a>;

impl<'a> Plotter<'a> {
    pub fn new(scene: &'a Scene, runs: &'a [LabelledSolution<'a>]) -> Self {
        Self { scene, runs, references: vec![scene.reference.as_ref(); runs.len()], data: &scene.data, pinned: &[] }
    }

    pub(super) fn gas(&self) -> &'a Gas {
        &self.scene.problem.gas
    }

    /// Returns the fields, followed by those that were measured along the line and are not among them.
    pub fn with_measured_fields(&self, along: Along, mut fields: Vec<FieldGroup>) -> Vec<FieldGroup> {
        for quantity in self.data.iter().filter_map(|set| set.quantity_along(along, self.gas())) {
            if !fields.iter().any(|field| field.quantities(self.gas()).contains(&quantity)) {
                fields.push(FieldGroup::One(quantity));
            }
        }
        fields
    }

    pub fn plot(&self, along: Along, field: FieldGroup) -> Plot {
        let mut plot = Plot { title: along.label().to_owned(), y: self.y_axis(field), ..Plot::default() };
        plot.x = Axis { log: along == Along::Time, ..Axis::linear(along.caption()) };
        let quantities = field.quantities(self.gas());
        let samplers: Vec<Sampler> = (0..self.runs.len()).map(|run| self.run_sampler(along, run)).collect();
        let curves_of = |quantity| samplers.iter().map(|sampler| sampled(sampler, field, quantity)).collect();
        let curves: Vec<Vec<Curve>> = quantities.iter().copied().map(curves_of).collect();
        self.add_pinned(&mut plot, along, field);
        if along == Along::X {
            self.add_references(&mut plot, field);
        }
        // T comes first in the key, but is drawn last, so that no Tv hides it.
        for (&quantity, curves) in quantities.iter().zip(&curves).rev() {
            self.add_runs(&mut plot, along, field, quantity, curves);
        }
        self.explain_group(&mut plot, field);
        plot.x.range = self.x_range(&plot, along);
        self.add_notes(&mut plot, along, field);
        for (&quantity, curves) in quantities.iter().zip(&curves) {
            self.add_data(&mut plot, along, field, quantity, curves);
        }
        plot
    }

    /// The fluxes vanish in a heat bath, so a run's history is that of its ODE.
    fn run_sampler(&self, along: Along, run: usize) -> Sampler<'a> {
        match self.references[run] {
            Some(reference) if along == Along::Time => {
                Box::new(|quantity| reference.history(quantity).unwrap_or_default())
            }
            _ => along.sampler(self.runs[run].solution, self.scene.body.as_ref()),
        }
    }

    fn y_axis(&self, field: FieldGroup) -> Axis {
        let caption = field.caption(self.gas());
        match field {
            FieldGroup::One(_) | FieldGroup::Temperatures => Axis::linear(caption),
            _ => Axis { range: Some(Range { low: TRACE_FRACTION, high: 1.0 }), ..Axis::log(caption) },
        }
    }

    fn x_range(&self, plot: &Plot, along: Along) -> Option<Range> {
        let all = Range::of(plot.series.iter().flat_map(|series| &series.points).map(|point| point[0]));
        match along {
            Along::X => {
                let [[low, _], [high, _]] = self.scene.problem.mesh.bounds();
                Some(Range { low, high })
            }
            Along::Time => {
                let histories = plot.series.iter().filter(|series| series.mark.has_line());
                Range::of(histories.flat_map(|series| &series.points).flat_map(|[time, _]| [*time, 1.5 * time]))
            }
            // A mesh may reach far upstream, where nothing happens.
            Along::StagnationLine if let Some(standoff) = self.scene.body.as_ref().and_then(Body::billig) => {
                all.map(|all| Range { low: all.low.max(all.high - 3.0 * standoff), ..all })
            }
            _ => all,
        }
    }

    fn add_pinned(&self, plot: &mut Plot, along: Along, field: FieldGroup) {
        for pinned in self.pinned {
            let body =
                matches!(along, Along::StagnationLine | Along::Wall).then(|| Body::of(&pinned.problem)).flatten();
            let sampler = along.sampler(pinned, body.as_ref());
            let curves = field.quantities(self.gas()).into_iter().map(|quantity| sampled(&sampler, field, quantity));
            plot.series.extend(curves.map(|curve| Series::line("pinned", curve, Style::BACKGROUND)));
        }
    }

    /// Returns one reference for each gas model. A reference takes its time and its shock position from a run, so it
    /// is given the one that has come furthest.
    pub(super) fn distinct_references(&self) -> Vec<(&'a Reference, &'a Solution)> {
        let known = self.references.iter().zip(self.runs).filter_map(|(known, run)| Some(((*known)?, run.solution)));
        let mut known: Vec<_> = known.collect();
        known.sort_by(|(_, a), (_, b)| a.problem.model.cmp(&b.problem.model).then(b.time.total_cmp(&a.time)));
        known.dedup_by_key(|(_, solution)| solution.problem.model);
        known
    }

    fn add_references(&self, plot: &mut Plot, field: FieldGroup) {
        let style = if matches!(field, FieldGroup::One(_)) { Style::REFERENCE } else { Style::BACKGROUND };
        for (reference, solution) in self.distinct_references() {
            let sampler: Sampler = Box::new(|quantity| reference.curve(quantity, solution).unwrap_or_default());
            let curves = field.quantities(self.gas()).into_iter().map(|quantity| sampled(&sampler, field, quantity));
            let curves = curves.filter(|curve| !curve.is_empty());
            plot.series.extend(curves.map(|curve| Series::line(reference.label(), curve, style)));
        }
    }

    /// In a group the colour tells the quantity, and the dash tells the run.
    fn add_runs(&self, plot: &mut Plot, along: Along, field: FieldGroup, quantity: Quantity, curves: &[Curve]) {
        for (run, curve) in self.runs.iter().zip(curves) {
            let (symbol, style) = (quantity.symbol(self.gas()), Style::of_quantity(quantity));
            let series = match (field, self.runs) {
                (FieldGroup::One(_), _) => Series::line(&run.label, curve.clone(), run.style),
                (_, [_]) => Series::line(symbol, curve.clone(), style).keyed(),
                _ => {
                    let style = Style { dash: run.style.dash, ..style };
                    Series::line(format!("{symbol}, {}", run.label), curve.clone(), style).keyed()
                }
            };
            let now = (along == Along::Time).then(|| sampled(&along.sampler(run.solution, None), field, quantity));
            let now = now.map(|point| Series::points("", point, series.style));
            plot.series.extend([series].into_iter().chain(now));
        }
    }

    fn explain_group(&self, plot: &mut Plot, field: FieldGroup) {
        if matches!(field, FieldGroup::One(_)) {
            return;
        }
        plot.key.extend(field.quantities(self.gas()).into_iter().map(|quantity| KeyEntry {
            text: quantity.symbol(self.gas()),
            sample: Some((Style::of_quantity(quantity), Mark::Line)),
        }));
        // A series with no points puts a run's dash in the legend.
        let dash = |run: &LabelledSolution| {
            Series::line(&run.label, Vec::new(), Style { color: ThemedColor::FAINT, ..run.style })
        };
        plot.series.extend(self.runs.iter().filter(|_| self.runs.len() > 1).map(dash));
    }

    fn add_notes(&self, plot: &mut Plot, along: Along, field: FieldGroup) {
        let level = |(name, y): (&str, f64)| Note::Level { y, text: name.to_owned() };
        let quantity = match field {
            FieldGroup::One(quantity) => Some(quantity),
            FieldGroup::Temperatures => Some(Quantity::Temperature),
            _ => None,
        };
        match (along, &self.scene.body, quantity) {
            (Along::X, _, Some(quantity)) if let Some((reference, _)) = self.distinct_references().last() => {
                plot.notes.extend(reference.levels(quantity).into_iter().map(level));
            }
            (Along::StagnationLine, Some(body), Some(quantity)) => {
                let middle = plot.data_ranges()[1].map_or(0.0, |range| range.levels(1)[0]);
                plot.notes.extend(self.scene.measured_shock(Some(middle)));
                if quantity == Quantity::Pressure && self.scene.problem.model == GasModel::Frozen {
                    plot.notes.push(level(("Rayleigh pitot", body.pitot_pressure())));
                }
            }
            (Along::Wall, Some(body), Some(Quantity::Pressure)) => {
                let attached = self.runs.iter().all(|run| body.standoff(run.solution) == Some(0.0));
                plot.notes.extend(body.tip_pressure().filter(|_| attached).map(level));
            }
            _ => {}
        }
    }

    fn add_data(&self, plot: &mut Plot, along: Along, field: FieldGroup, quantity: Quantity, curves: &[Curve]) {
        let gas = self.gas();
        plot.subjects.push((quantity.caption(gas), DataTarget::Field { field: quantity.name(gas), along }));
        let runs: Vec<_> = self.runs.iter().zip(curves).map(|(run, curve)| (&*run.label, &curve[..])).collect();
        let sets = self.data.iter().enumerate().filter(|(_, set)| set.quantity_along(along, gas) == Some(quantity));
        for (index, set) in sets {
            let (label, style) = match field {
                FieldGroup::One(_) => (set.label.clone(), Style::MEASURED),
                _ => (format!("{}, {}", quantity.symbol(gas), set.label), Style::of_quantity(quantity)),
            };
            let values = Range::of(set.points.iter().map(|point| point.at[1]).filter(|&value| value > 0.0));
            plot.y.range = plot.y.range.map(|fixed| values.map_or(fixed, |values| fixed.union(values)));
            plot.add_measured(Measured { label, points: &set.points, index, style, unit: quantity.unit() }, &runs);
        }
    }
}

/// A trace of a molecule may have any Tv, which would set the axis for the whole group. So it is left out there.
fn sampled(sampler: &Sampler, field: FieldGroup, quantity: Quantity) -> Curve {
    let mut curve = sampler(quantity);
    if let (FieldGroup::Temperatures, Some(species)) = (field, quantity.species()) {
        let points = curve.iter_mut().zip(sampler(Quantity::MassFraction(species)));
        points.filter(|(_, [_, fraction])| *fraction < TRACE_FRACTION).for_each(|(point, _)| point[1] = f64::NAN);
    }
    curve
}
