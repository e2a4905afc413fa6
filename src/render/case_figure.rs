//! The figure that shows a case best, for one solution or several side by side.

use super::{ColorMap, Figure, Fill, LabelledSolution, Map, Panel, Plot, Plotter, Range};
use crate::analysis::{Along, FieldGroup, Quantity, with_unit};
use crate::gas::GasModel;
use crate::solver::{Order, Problem, Solution};

impl Plotter<'_> {
    pub fn figure(&self) -> Figure {
        let chosen = Quantity::chosen(&self.scene.problem, &self.scene.view.fields);
        let (columns, panels) = if self.scene.problem.mesh.is_line() {
            let (along, fields) = if self.scene.is_heat_bath() {
                (Along::Time, self.heat_bath_fields())
            } else {
                (Along::X, chosen.into_iter().map(FieldGroup::One).collect())
            };
            let fields = self.with_measured_fields(along, fields);
            let columns = if matches!(fields.len(), 1 | 2 | 4) { 2 } else { 3 };
            (columns, fields.into_iter().map(|field| Panel::Plot(self.plot(along, field))).collect())
        } else {
            self.maps_and_plots(chosen[0])
        };
        let subtitle = self.runs.first().map(|run| subtitle(run.solution, self.runs)).unwrap_or_default();
        Figure { title: self.scene.title.clone(), subtitle, columns, panels }.with_data_for_axes(self.data)
    }

    /// Returns the temperatures, and the composition if that changes.
    pub fn heat_bath_fields(&self) -> Vec<FieldGroup> {
        let reacts = self.runs.iter().any(|run| run.solution.problem.model == GasModel::Reacting);
        [FieldGroup::Temperatures].into_iter().chain(reacts.then_some(FieldGroup::MassFractions)).collect()
    }

    /// Makes one map for each run, all on one colour scale.
    fn maps(&self, quantity: Quantity) -> Vec<Map> {
        // A map that mirroring would make taller than this, for its width, shows one half.
        const MAX_ASPECT: f64 = 3.5;
        let fill = |run: &LabelledSolution| {
            Fill::new(quantity.caption(self.gas()), quantity.field(run.solution), ColorMap::of(quantity))
        };
        let fills: Vec<Fill> = self.runs.iter().map(fill).collect();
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
            let standoff = self.scene.body.as_ref().and_then(|body| Some(body.standoff(run.solution)? / body.radius?));
            map.title = standoff.map_or(run.label.clone(), |standoff| format!("{}: Δ = {standoff:.4} R", run.label));
            map.notes.extend(self.scene.measured_shock(None));
            map
        };
        self.runs.iter().zip(fills).map(map).collect()
    }

    fn maps_and_plots(&self, mapped: Quantity) -> (usize, Vec<Panel>) {
        let (maps, plots) = (self.maps(mapped), self.plots_beside_maps());
        let is_long = maps.first().map(Map::ranges).is_some_and(|[x, y]| x.span() > 2.0 * y.span());
        let columns = match maps.len() {
            _ if is_long => 1,
            1 if plots.len() > 2 => 3,
            1 => 1 + plots.len(),
            count => count,
        };
        (columns, maps.into_iter().map(Panel::Map).chain(plots.into_iter().map(Panel::Plot)).collect())
    }

    /// Plots the usual fields of a body, and each field that was measured.
    fn plots_beside_maps(&self) -> Vec<Plot> {
        let [temperature, pressure] = [Quantity::Temperature, Quantity::Pressure].map(FieldGroup::One);
        let mut chosen = match &self.scene.body {
            Some(body) if body.radius.is_some() => {
                vec![(Along::StagnationLine, temperature), (Along::Wall, pressure), (Along::StagnationLine, pressure)]
            }
            Some(_) => vec![(Along::Wall, pressure)],
            None => Vec::new(),
        };
        chosen.truncate(self.runs.len().max(2));
        for along in self.data.iter().filter_map(|set| set.target.along()) {
            let shown: Vec<_> = chosen.iter().filter(|(line, _)| *line == along).map(|&(_, field)| field).collect();
            let added = self.with_measured_fields(along, shown.clone()).into_iter().skip(shown.len());
            chosen.extend(added.map(|field| (along, field)));
        }
        chosen.into_iter().map(|(along, field)| self.plot(along, field)).collect()
    }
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
