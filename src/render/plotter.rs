//! Plots of fields along a line: each run, over its reference solution and under the measured data.

use super::measured::Measured;
use super::{Axis, Dash, KeyEntry, LabelledSolution, Mark, Note, Plot, Range, Scene, Series, Style, ThemedColor};
use crate::analysis::{
    Along, Body, Curve, FieldGroup, Gauge, History, MeasuredPoint, Quantity, Reference, ShockFrame, sampled_along_x,
};
use crate::case::{Abscissa, DataSet, DataTarget, with_measured_fields};
use crate::gas::Gas;
use crate::solver::{Problem, Solution};
use crate::theory::{Nozzle, Relaxed};

/// A species below this fraction is off the logarithmic axis, and its Tv is not drawn beside T.
const TRACE_FRACTION: f64 = 1e-6;

/// The runs must be on the mesh of the scene's problem.
pub struct Plotter<'a> {
    pub scene: &'a Scene,
    pub runs: &'a [LabelledSolution<'a>],
    /// Each run has the reference solution of its own gas model.
    pub references: Vec<Option<&'a Reference>>,
    pub data: &'a [DataSet],
    pub gauges: &'a [Gauge],
    /// Each run has the history of its gauges, unless none was recorded.
    pub histories: &'a [History],
    /// These solutions are drawn in grey, behind the others.
    pub pinned: &'a [&'a Solution],
    /// The frozen and equilibrium limits are drawn from this scene, which is that of the run with the most sources.
    pub scene_of_limits: &'a Scene,
    pub axis: Abscissa,
}

/// The line of one plot, and how its abscissae are measured.
#[derive(Clone, Copy)]
struct PlottedLine {
    along: Along,
    /// This is the first run's shock, if the plot or any of its data start there.
    shock: Option<ShockFrame>,
    from_shock: bool,
}

type Sampler<'a> = Box<dyn Fn(Quantity) -> Curve + 'a>;

impl<'a> Plotter<'a> {
    pub fn new(scene: &'a Scene, runs: &'a [LabelledSolution<'a>]) -> Self {
        Self {
            scene,
            runs,
            references: vec![scene.reference.as_ref(); runs.len()],
            data: &scene.data,
            gauges: &scene.gauges,
            histories: &[],
            pinned: &[],
            scene_of_limits: scene,
            axis: scene.view.axis,
        }
    }

    pub(super) fn gas(&self) -> &'a Gas {
        &self.scene.problem.gas
    }

    /// Returns the problem of the run with the most source terms.
    pub fn fullest_problem(&self) -> &'a Problem {
        let problems = self.runs.iter().map(|run| &run.solution.problem);
        problems.max_by_key(|problem| problem.fullness()).unwrap_or(&self.scene.problem)
    }

    /// Returns the fields to plot along a line. With none `named`, they are those that the source terms act on, or else
    /// the one that is `mapped`. A wall and a gauge show their pressure. The fields that were measured there follow.
    pub fn profiles(&self, along: Along, named: Vec<FieldGroup>, mapped: Quantity) -> Vec<FieldGroup> {
        let relaxing = FieldGroup::of_nonequilibrium(self.fullest_problem());
        let fields = match along {
            _ if !named.is_empty() => named,
            Along::Wall | Along::Gauge(_) => vec![FieldGroup::One(Quantity::Pressure)],
            _ if !relaxing.is_empty() => relaxing,
            Along::Time | Along::Streamline(_) => vec![FieldGroup::Temperatures],
            _ => vec![FieldGroup::One(mapped)],
        };
        with_measured_fields(fields, self.data, along, self.gas())
    }

    pub fn plot(&self, along: Along, field: FieldGroup) -> Plot {
        let starts_at_shock = |set: &DataSet| matches!(set.target, DataTarget::Field { from_shock: true, .. });
        let needs_shock = self.axis != Abscissa::Position || self.data.iter().any(starts_at_shock);
        let shocks = needs_shock.then(|| self.shocks(along)).flatten();
        let shock = shocks.as_ref().map(|shocks| shocks[0]);
        let shocks = shocks.filter(|_| self.axis != Abscissa::Position);
        let line = PlottedLine { along, shock, from_shock: shocks.is_some() };
        let sampler = |run: usize| behind(self.run_sampler(along, run), shocks.as_ref().map(|shocks| shocks[run]));
        let samplers: Vec<Sampler> = (0..self.runs.len()).map(sampler).collect();
        let quantities = field.quantities(self.gas());
        let curves_of = |quantity| samplers.iter().map(|sampler| sampled(sampler, field, quantity)).collect();
        let curves: Vec<Vec<Curve>> = quantities.iter().copied().map(curves_of).collect();

        let x =
            if line.from_shock { self.shock_axis(along, &curves[0]) } else { self.position_axis(along, &curves[0]) };
        let title = match along {
            Along::Gauge(id) => format!("{} {}", along.label(), self.gauges[id.0].name),
            _ => along.label().to_owned(),
        };
        let mut plot = Plot { title, x, y: self.y_axis(field), ..Plot::default() };
        self.add_pinned(&mut plot, line, field);
        self.add_references(&mut plot, line, field);
        self.add_group(&mut plot, along, field, &curves);
        self.add_notes(&mut plot, line, field);
        for (&quantity, curves) in quantities.iter().zip(&curves) {
            self.add_data(&mut plot, line, field, quantity, curves);
        }
        plot
    }

    /// Adds the curve of each quantity and each run. T is drawn last, so that no Tv hides it.
    pub(super) fn add_group(&self, plot: &mut Plot, along: Along, field: FieldGroup, curves: &[Vec<Curve>]) {
        for (quantity, curves) in field.quantities(self.gas()).into_iter().zip(curves).rev() {
            self.add_runs(plot, along, field, quantity, curves);
        }
        self.explain_group(plot, field);
    }

    /// The fluxes vanish in a heat bath, so a run's history is that of its ODE.
    fn run_sampler(&self, along: Along, run: usize) -> Sampler<'a> {
        let solution = self.runs[run].solution;
        let sampler: Sampler = match (along, self.references[run], self.histories.get(run)) {
            (Along::Time, Some(reference), _) => Box::new(|quantity| reference.history(quantity).unwrap_or_default()),
            (Along::Gauge(id), _, Some(history)) => {
                Box::new(move |quantity| history.curve(id, quantity, solution.gas()))
            }
            _ => along.sampler(solution, self.scene.body.as_ref()),
        };
        self.carried_to(solution, sampler)
    }

    /// Makes a solution's sampler take the quantities of the scene's gas, which may be of another set.
    fn carried_to<'s>(&self, solution: &'s Solution, sampler: Sampler<'s>) -> Sampler<'s>
    where
        'a: 's,
    {
        let gas = self.gas();
        Box::new(move |quantity| quantity.carried(gas, solution.gas()).map(&sampler).unwrap_or_default())
    }

    fn y_axis(&self, field: FieldGroup) -> Axis {
        let caption = field.caption(self.gas());
        match field {
            FieldGroup::One(_) | FieldGroup::Temperatures => Axis::linear(caption),
            _ => Axis { range: Some(Range { low: TRACE_FRACTION, high: 1.0 }), ..Axis::log(caption) },
        }
    }

    fn add_pinned(&self, plot: &mut Plot, PlottedLine { along, from_shock, .. }: PlottedLine, field: FieldGroup) {
        for pinned in self.pinned {
            let body =
                matches!(along, Along::StagnationLine | Along::Wall).then(|| Body::of(&pinned.problem)).flatten();
            let shock = from_shock.then(|| ShockFrame::on(along, pinned, body.as_ref()));
            if shock == Some(None) {
                continue;
            }
            let sampler = behind(self.carried_to(pinned, along.sampler(pinned, body.as_ref())), shock.flatten());
            let curves = field.quantities(self.gas()).into_iter().map(|quantity| sampled(&sampler, field, quantity));
            plot.series.extend(curves.map(|curve| Series::line("pinned", curve, Style::BACKGROUND)));
        }
    }

    /// Returns one reference for each gas model and set. A reference takes its time and its shock position from a run,
    /// so it is given the one that has come furthest.
    pub(super) fn distinct_references(&self) -> Vec<(&'a Reference, &'a Solution)> {
        let known = self.references.iter().zip(self.runs).filter_map(|(known, run)| Some(((*known)?, run.solution)));
        let mut known: Vec<_> = known.collect();
        let gas_of = |solution: &'a Solution| (solution.problem.model, &solution.gas().set().text);
        known.sort_by(|(_, a), (_, b)| gas_of(a).cmp(&gas_of(b)).then(b.time.total_cmp(&a.time)));
        known.dedup_by_key(|(_, solution)| gas_of(solution));
        known
    }

    /// Returns the curves that theory has along a line, each with its label, its style and the run that it belongs to.
    fn theory_along(&self, along: Along, style: Style) -> Vec<(&'static str, Style, &'a Solution, Sampler<'a>)> {
        let (scene, references) = (self.scene_of_limits, self.distinct_references().into_iter());
        let of_scene = self.runs.iter().map(|run| run.solution).find(|solution| *solution.gas() == *scene.problem.gas);
        match (along, of_scene) {
            (Along::X, Some(solution)) if scene.nozzle_limits.len() > 1 => {
                let limit = |(nozzle, dash): (&'a Nozzle, Dash)| -> (_, _, _, Sampler) {
                    let sampler = |quantity| sampled_along_x(&nozzle.field(), &scene.problem, quantity);
                    (nozzle.label(), Style { dash, ..style }, solution, Box::new(sampler))
                };
                scene.nozzle_limits.iter().zip([Dash::Dotted, Dash::Solid]).map(limit).collect()
            }
            (Along::X | Along::Gauge(_) | Along::Probe(_), _) => {
                let gauges = self.gauges;
                let curve = |(reference, solution): (&'a Reference, &'a Solution)| -> (_, _, _, Sampler) {
                    let sampler = move |quantity| match along {
                        Along::Gauge(id) => reference.at_point(quantity, gauges[id.0].at, solution.time),
                        Along::Probe(ends) => reference.along_probe(quantity, solution, ends).unwrap_or_default(),
                        _ => reference.curve(quantity, solution).unwrap_or_default(),
                    };
                    (reference.label(), style, solution, Box::new(sampler))
                };
                references.map(curve).collect()
            }
            _ => Vec::new(),
        }
    }

    fn add_references(&self, plot: &mut Plot, line: PlottedLine, field: FieldGroup) {
        let style = if matches!(field, FieldGroup::One(_)) { Style::REFERENCE } else { Style::BACKGROUND };
        for (label, style, solution, sampler) in self.theory_along(line.along, style) {
            let shock = line.from_shock.then(|| ShockFrame::on(line.along, solution, None).or(line.shock));
            let sampler = behind(self.carried_to(solution, sampler), shock.flatten());
            let curves =
                field.quantities(self.gas()).into_iter().map(|quantity| (quantity, sampled(&sampler, field, quantity)));
            for (quantity, curve) in curves.filter(|(_, curve)| !curve.is_empty()) {
                if matches!(field, FieldGroup::One(_)) {
                    plot.series.push(Series::line(label, curve, style));
                } else {
                    // A series with no points puts the reference in the legend.
                    let named = format!("{}, {label}", quantity.symbol(self.gas()));
                    plot.series
                        .extend([Series::line(named, curve, style).keyed(), Series::line(label, Vec::new(), style)]);
                }
            }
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
            let now = (along == Along::Time)
                .then(|| sampled(&self.carried_to(run.solution, along.sampler(run.solution, None)), field, quantity));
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

    fn add_notes(&self, plot: &mut Plot, line: PlottedLine, field: FieldGroup) {
        // In a tube the curves cross the levels at the shock, so the names stand further back.
        let place = if line.along == Along::X { 0.65 } else { 0.0 };
        let level = |(name, y): (&str, f64)| Note::Level { y, place, text: name.to_owned() };
        let quantity = match field {
            FieldGroup::One(quantity) => Some(quantity),
            FieldGroup::Temperatures => Some(Quantity::Temperature),
            _ => None,
        };
        let (theory, is_line) = (self.scene_of_limits, self.scene.problem.mesh.is_line());
        if let Some(own) = quantity.and_then(|quantity| quantity.carried(self.gas(), &theory.problem.gas))
            && (is_line || line.along == Along::Wall)
        {
            plot.notes.extend(theory.levels.of_quantity(own, &theory.problem.gas).into_iter().map(level));
        }
        match (line.along, &self.scene.body, quantity) {
            (Along::X, _, Some(quantity)) if let Some((reference, solution)) = self.distinct_references().last() => {
                let own = quantity.carried(self.gas(), solution.gas());
                plot.notes.extend(own.into_iter().flat_map(|own| reference.levels(own)).map(level));
            }
            (Along::StagnationLine, Some(_), Some(quantity)) => {
                let middle = plot.data_ranges()[1].map_or(0.0, |range| range.levels(1)[0]);
                if let Some(Note::ErrorBar { at, half_width, text }) = self.scene.measured_shock(Some(middle))
                    && !line.from_shock
                {
                    plot.notes.push(Note::ErrorBar { at, half_width, text: String::new() });
                    plot.key.push(KeyEntry { text, sample: Some((Style::MEASURED, Mark::Points)) });
                }
                if let (Quantity::Pressure, Some(limit)) = (quantity, self.scene.nose_limits().last()) {
                    let name = if limit.relaxed == Relaxed::Nothing { "Rayleigh pitot" } else { limit.pitot_theory() };
                    plot.notes.push(level((name, limit.pitot_pressure)));
                }
            }
            (Along::Wall, Some(body), Some(Quantity::Pressure)) => {
                let attached = self.runs.iter().all(|run| body.standoff(run.solution) == Some(0.0));
                plot.notes.extend(body.tip_pressure().filter(|_| attached).map(level));
            }
            _ => {}
        }
    }

    fn add_data(&self, plot: &mut Plot, line: PlottedLine, field: FieldGroup, quantity: Quantity, curves: &[Curve]) {
        let (gas, PlottedLine { along, from_shock, .. }) = (self.gas(), line);
        plot.subjects.push((quantity.caption(gas), DataTarget::Field { field: quantity.name(gas), along, from_shock }));
        let runs: Vec<_> = self.runs.iter().zip(curves).map(|(run, curve)| (&*run.label, &curve[..])).collect();
        let sets = self.data.iter().enumerate().filter(|(_, set)| set.quantity_along(along, gas) == Some(quantity));
        for (index, set) in sets {
            let (label, style) = match field {
                FieldGroup::One(_) => (set.label.clone(), Style::MEASURED),
                _ => (format!("{}, {}", quantity.symbol(gas), set.label), Style::of_quantity(quantity)),
            };
            let Some(points) = &line.points_of(set) else {
                plot.key.push(KeyEntry { text: format!("{label}: there is no shock to measure from"), sample: None });
                continue;
            };
            let values = Range::of(set.points.iter().map(|point| point.at[1]).filter(|&value| value > 0.0));
            plot.y.range = plot.y.range.map(|fixed| values.map_or(fixed, |values| fixed.union(values)));
            plot.add_measured(Measured { label, points, index, style, unit: quantity.unit() }, &runs);
        }
    }
}

impl PlottedLine {
    /// Returns the points on this line's axis, or none if they start at a shock that is not there.
    fn points_of(self, set: &DataSet) -> Option<Vec<MeasuredPoint>> {
        let convert = match (matches!(set.target, DataTarget::Field { from_shock: true, .. }), self.from_shock) {
            (true, false) => ShockFrame::abscissa,
            (false, true) => ShockFrame::behind,
            _ => return Some(set.points.to_vec()),
        };
        let shock = self.shock?;
        let moved = |&MeasuredPoint { at: [x, y], error }| MeasuredPoint { at: [convert(shock, x), y], error };
        Some(set.points.iter().map(moved).collect())
    }
}

/// Measures a sampler's abscissae from the shock, if one is given.
fn behind(sampler: Sampler, shock: Option<ShockFrame>) -> Sampler {
    let Some(shock) = shock else { return sampler };
    Box::new(move |quantity| sampler(quantity).into_iter().map(|[x, y]| [shock.behind(x), y]).collect())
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
