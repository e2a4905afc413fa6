//! The figure that shows a case best, for one solution or several side by side.

use std::sync::Arc;

use super::{Axis, ColorMap, Dash, Figure, Fill, Map, Note, Panel, Plot, Range, Series, Style};
use crate::analysis::{Body, Curve, Quantity, Reference, number, with_unit};
use crate::case::{Case, Measurement};
use crate::gas::GasModel;
use crate::solver::{Order, Problem, Solution};

/// A solution, and how to tell it from the others in a figure.
#[derive(Clone, Debug)]
pub struct LabelledSolution<'a> {
    pub label: String,
    pub style: Style,
    pub solution: &'a Solution,
}

impl<'a> LabelledSolution<'a> {
    /// Labels a solution by its flux.
    pub fn of(solution: &'a Solution) -> Self {
        let flux = solution.problem.settings.flux;
        Self { label: flux.label().to_owned(), style: Style::of(flux), solution }
    }

    fn series(&self, points: Curve) -> Series {
        Series::line(&self.label, points, self.style)
    }
}

/// The data that a case's pictures have in common. Keep it while the problem stays the same, since it may hold a solved
/// ODE.
#[derive(Clone, Debug)]
pub struct Scene {
    pub title: String,
    /// In 1D each quantity gets a plot. A map shows the first.
    pub quantities: Vec<Quantity>,
    pub measurement: Option<Measurement>,
    pub reference: Option<Reference>,
    pub body: Option<Body>,
    problem: Arc<Problem>,
}

impl Scene {
    pub fn new(case: &Case, problem: &Arc<Problem>) -> Self {
        Self {
            title: case.title.clone(),
            quantities: Quantity::chosen(problem, &case.view.fields),
            measurement: case.measurement.clone(),
            reference: Reference::of(problem),
            body: Body::of(problem),
            problem: problem.clone(),
        }
    }

    /// The runs must be on the mesh of the scene's problem.
    pub fn figure(&self, runs: &[LabelledSolution]) -> Figure {
        let (columns, panels) = if let Some(plots) = self.histories(runs) {
            (plots.len(), plots.into_iter().map(Panel::Plot).collect())
        } else if self.problem.mesh.is_line() {
            let columns = if matches!(self.quantities.len(), 1 | 2 | 4) { 2 } else { 3 };
            (columns, self.quantities.iter().map(|&quantity| Panel::Plot(self.profile(quantity, runs))).collect())
        } else {
            self.maps_and_plots(runs)
        };
        let subtitle = runs.first().map(|run| subtitle(run.solution, runs)).unwrap_or_default();
        Figure { title: self.title.clone(), subtitle, columns, panels }
    }

    /// Plots a quantity against x on a line mesh, over the reference if there is one.
    pub fn profile(&self, quantity: Quantity, runs: &[LabelledSolution]) -> Plot {
        let [[low, _], [high, _]] = self.problem.mesh.bounds();
        let mut plot = self.plot(quantity);
        plot.x.range = Some(Range { low, high });
        if let Some((reference, first)) = self.reference.as_ref().zip(runs.first()) {
            let known = reference.curve(quantity, first.solution);
            plot.series.extend(known.map(|curve| Series::line(reference.label(), curve, Style::REFERENCE)));
            plot.notes.extend(reference.levels(quantity).into_iter().map(|(name, y)| level(name, y)));
        }
        plot.series.extend(runs.iter().map(|run| run.series(quantity.profile(run.solution))));
        plot
    }

    /// Makes one map for each run, all on one colour scale.
    pub fn maps(&self, quantity: Quantity, runs: &[LabelledSolution]) -> Vec<Map> {
        // A map that mirroring would make taller than this, for its width, shows one half.
        const MAX_ASPECT: f64 = 3.5;
        let fill = |run: &LabelledSolution| {
            Fill::new(quantity.caption(&self.problem.gas), quantity.field(run.solution), ColorMap::of(quantity))
        };
        let fills: Vec<Fill> = runs.iter().map(fill).collect();
        let Some(range) = fills.iter().map(|fill| fill.range).reduce(Range::union) else { return Vec::new() };
        let map = |(run, fill): (&LabelledSolution, Fill)| {
            let mut map = Map::of(&run.solution.problem);
            if let [x, y] = map.ranges()
                && y.span() > MAX_ASPECT * x.span()
            {
                map = Map::framing(&run.solution.problem, false);
            }
            map.fill = Some(Fill { range, ..fill });
            if quantity != Quantity::Schlieren {
                map.contour_fill();
            }
            let standoff = self.body.as_ref().and_then(|body| Some(body.standoff(run.solution)? / body.radius?));
            map.title = standoff.map_or(run.label.clone(), |standoff| format!("{}: Δ = {standoff:.4} R", run.label));
            map.notes.extend(self.measured_shock(None));
            map
        };
        runs.iter().zip(fills).map(map).collect()
    }

    /// Plots a quantity along the stagnation line, if there is a body.
    pub fn stagnation_line(&self, quantity: Quantity, runs: &[LabelledSolution]) -> Option<Plot> {
        let body = self.body.as_ref()?;
        let mut plot = Plot { title: "Stagnation line".to_owned(), ..self.plot(quantity) };
        plot.series.extend(runs.iter().map(|run| run.series(body.stagnation_line(quantity, run.solution))));
        let [along, values] = plot.data_ranges();
        // A mesh may reach far upstream, where nothing happens.
        let near = |(all, standoff): (Range, f64)| Range { low: all.low.max(all.high - 3.0 * standoff), ..all };
        plot.x.range = along.zip(body.billig()).map(near);
        let middle = values.map_or(0.0, |range| range.levels(1)[0]);
        plot.notes.extend(self.measured_shock(Some(middle)));
        if quantity == Quantity::Pressure && self.problem.model == GasModel::Frozen {
            plot.notes.push(level("Rayleigh pitot", body.pitot_pressure()));
        }
        Some(plot)
    }

    /// Plots the wall pressure, if there is a body.
    pub fn wall_pressure(&self, runs: &[LabelledSolution]) -> Option<Plot> {
        let body = self.body.as_ref()?;
        let mut plot = Plot { title: "Wall".to_owned(), ..self.plot(Quantity::Pressure) };
        plot.series.extend(runs.iter().map(|run| run.series(body.wall_pressure(run.solution))));
        let attached = runs.iter().all(|run| body.standoff(run.solution) == Some(0.0));
        plot.notes.extend(body.tip_pressure().filter(|_| attached).map(|(theory, pressure)| level(theory, pressure)));
        Some(plot)
    }

    /// Plots a heat bath's temperatures, and its composition if that changes, against log time with each run as a dot.
    pub fn histories(&self, runs: &[LabelledSolution]) -> Option<Vec<Plot>> {
        let (reference, gas) = (self.reference.as_ref().filter(|known| known.is_heat_bath())?, &self.problem.gas);
        let vibration = gas.molecules().iter().map(|molecule| Quantity::VibrationalTemperature(molecule.species));
        let mut groups =
            vec![("Temperature (K)", [Quantity::Temperature].into_iter().chain(vibration).collect::<Vec<_>>())];
        if self.problem.model == GasModel::Reacting {
            groups.push(("Mass fraction", gas.species_ids().map(Quantity::MassFraction).collect()));
        }
        let plot = |(caption, quantities): (&str, Vec<Quantity>)| {
            let mut plot = Plot { x: Axis::log("t (s)"), y: Axis::linear(caption), ..Plot::default() };
            for quantity in quantities {
                let style = match quantity {
                    Quantity::VibrationalTemperature(species) => Style::solid(Style::nth(species.0).color),
                    Quantity::MassFraction(species) => Style { dash: Dash::Dashed, ..Style::nth(species.0) },
                    _ => Style::REFERENCE,
                };
                let history = reference.history(quantity).unwrap_or_default();
                plot.x.range = Range::of(history.iter().flat_map(|[time, _]| [*time, 1.5 * time]));
                let now =
                    |run: &LabelledSolution| Some([run.solution.time, quantity.of(run.solution.cells().next()?)?]);
                plot.series.push(Series::line(quantity.symbol(gas), history, style));
                plot.series.push(Series::points("", runs.iter().filter_map(now).collect(), style));
            }
            plot
        };
        Some(groups.into_iter().map(plot).collect())
    }

    fn maps_and_plots(&self, runs: &[LabelledSolution]) -> (usize, Vec<Panel>) {
        let maps = self.maps(self.quantities.first().copied().unwrap_or(Quantity::Density), runs);
        let stands_off = self.body.as_ref().is_some_and(|body| body.radius.is_some());
        let along_axis = |quantity| self.stagnation_line(quantity, runs).filter(|_| stands_off);
        let plots = [along_axis(Quantity::Temperature), self.wall_pressure(runs), along_axis(Quantity::Pressure)];
        let plots: Vec<Plot> = plots.into_iter().flatten().take(runs.len().max(2)).collect();
        let is_long = maps.first().map(Map::ranges).is_some_and(|[x, y]| x.span() > 2.0 * y.span());
        let columns = match maps.len() {
            _ if is_long => 1,
            1 => 1 + plots.len(),
            count => count,
        };
        (columns, maps.into_iter().map(Panel::Map).chain(plots.into_iter().map(Panel::Plot)).collect())
    }

    fn plot(&self, quantity: Quantity) -> Plot {
        Plot { x: Axis::linear("x (m)"), y: Axis::linear(quantity.caption(&self.problem.gas)), ..Plot::default() }
    }

    /// Marks the measured stand-off on a map's stagnation line, or at the given height in a plot.
    pub fn measured_shock(&self, height: Option<f64>) -> Option<Note> {
        let (body, measured) = self.body.as_ref().zip(self.measurement.as_ref())?;
        let [x, y] = body.ahead(measured.standoff * body.radius?);
        let figures = format!("{} ± {} R", number(measured.standoff, 3), number(measured.uncertainty, 2));
        let text = if height.is_some() { format!("{}: {figures}", measured.label) } else { measured.label.clone() };
        let half_width = [measured.uncertainty * body.radius?, 0.0];
        Some(Note::ErrorBar { at: [x, height.unwrap_or(y)], half_width, text })
    }
}

fn level(name: &str, y: f64) -> Note {
    Note::Level { y, text: name.to_owned() }
}

/// Describes the time, the mesh, and whatever the runs have in common that is not the default.
fn subtitle(solution: &Solution, runs: &[LabelledSolution]) -> String {
    let problem = &solution.problem;
    let shared = |holds: fn(&Problem, &Problem) -> bool| runs.iter().all(|run| holds(problem, &run.solution.problem));
    let parts = [
        Some(match solution.mesh().cell_count() {
            1 => "1 cell".to_owned(),
            cells => format!("{cells} cells"),
        }),
        shared(|a, b| a.model == b.model).then(|| format!("{} model", problem.model.name())),
        shared(|_, b| b.settings.order == Order::Second).then(|| "second order".to_owned()),
        if problem.settings.is_steady() {
            (runs.len() == 1).then(|| format!("step {}", solution.steps))
        } else {
            Some(format!("t = {}", with_unit(solution.time, "s")))
        },
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}
