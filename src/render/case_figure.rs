//! The figure that shows a case best, for one solution or several side by side.

use super::{
    Axis, Baseline, ColorMap, ColorScale, Figure, Fill, LabelledSolution, Map, Panel, Plot, Plotter, RunStage, Series,
    Style, can_mirror, centred_if_ratio, range_of_colors,
};
use crate::analysis::{Along, FieldGroup, GaugeId, Quantity, nozzle_shock, with_unit};
use crate::case::{PictureKind, missing_line, with_measured_fields};
use crate::mesh::height_at;
use crate::solver::{Order, Problem, Solution};

impl Plotter<'_> {
    /// What the case's view asks for in vain is left out, and the subtitle says why.
    pub fn figure(&self) -> Figure {
        let (view, problem) = (&self.scene.view, &*self.scene.problem);
        let unmet = self.scene.unmet_requirement(view.show, self.runs.len());
        let missing = view.along.and_then(|along| missing_line(along, problem));
        let (kind, along) =
            (if unmet.is_some() { PictureKind::Flow } else { view.show }, view.along.filter(|_| missing.is_none()));
        let fields = FieldGroup::chosen(self.fullest_problem(), &view.fields);
        let (columns, panels) = if problem.mesh.is_line() {
            let (columns, plots) = self.line_plots(kind, along, fields);
            (columns, plots.into_iter().map(Panel::Plot).collect())
        } else {
            self.maps_and_plots(kind, along, fields[0].first(self.gas()))
        };
        let remarks = [
            self.runs.first().map(|run| subtitle(run.solution, self.runs)),
            unmet.map(|needed| format!("view.show = \"{}\" needs {needed}", view.show.name())),
            missing.map(|reason| format!("view.along: {reason}")),
            view.below
                .as_ref()
                .filter(|_| !can_mirror(problem))
                .map(|_| "view.below needs an axis at y = 0".to_owned()),
        ];
        let subtitle = remarks.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        Figure { title: self.scene.title.clone(), subtitle, columns, panels }.with_data_for_axes(self.data)
    }

    fn line_plots(&self, kind: PictureKind, along: Option<Along>, fields: Vec<FieldGroup>) -> (usize, Vec<Plot>) {
        let along = along.unwrap_or(if self.scene.is_heat_bath() { Along::Time } else { Along::X });
        let differences = |baseline| fields.iter().map(|&field| self.difference_plot(field, baseline)).collect();
        let plots: Vec<Plot> = match kind {
            PictureKind::Waves => return self.wave_plots(),
            PictureKind::Error => differences(Baseline::Reference),
            PictureKind::Difference => differences(Baseline::FirstRun),
            _ if along == Along::X => {
                let along_x = self.plots(along, with_measured_fields(fields, self.data, along, self.gas()));
                self.duct_plot().into_iter().chain(along_x).chain(self.gauge_plots(Vec::new())).collect()
            }
            _ => self
                .plots(along, self.profiles(along, self.scene.view.named_profiles(self.gas()), Quantity::Temperature)),
        };
        (if matches!(plots.len(), 1 | 2 | 4) { 2 } else { 3 }, plots)
    }

    pub fn plots(&self, along: Along, fields: Vec<FieldGroup>) -> Vec<Plot> {
        fields.into_iter().map(|field| self.plot(along, field)).collect()
    }

    /// Draws a duct as a plane channel whose height is its cross-section.
    pub fn duct_plot(&self) -> Option<Plot> {
        let duct = Some(self.scene.problem.mesh.duct_profile()).filter(|duct| !duct.is_empty())?;
        let wall = |sign: f64| {
            Series::line("", duct.iter().map(|[x, area]| [*x, 0.5 * sign * area]).collect(), Style::REFERENCE)
        };
        let shock = |run: &LabelledSolution| {
            let x = nozzle_shock(run.solution)?;
            Some(Series::line("", [-0.5, 0.5].map(|side| [x, side * height_at(&duct, x)]).into(), run.style))
        };
        let series = [1.0, -1.0].map(wall).into_iter().chain(self.runs.iter().filter_map(shock)).collect();
        Some(Plot {
            x: self.position_axis(Along::X, &[]),
            y: Axis::linear("Wall, ±A/2 (m²)"),
            series,
            ..Plot::default()
        })
    }

    /// Plots the first few histories of a time-accurate run's gauges. With no fields `named`, they show the pressure.
    pub fn gauge_plots(&self, named: Vec<FieldGroup>) -> Vec<Plot> {
        const MAX_PLOTS: usize = 8;
        let has_histories = !self.histories.is_empty() && !self.scene.problem.settings.is_steady();
        let gauges = (0..self.gauges.len()).filter(|_| has_histories).map(|index| Along::Gauge(GaugeId(index)));
        let fields = |along| {
            self.profiles(along, named.clone(), Quantity::Pressure).into_iter().map(move |field| (along, field))
        };
        gauges.flat_map(fields).take(MAX_PLOTS).map(|(along, field)| self.plot(along, field)).collect()
    }

    /// Returns the largest stand-off of the runs, or 0 if none has one.
    pub fn largest_standoff(&self) -> f64 {
        self.runs.iter().filter_map(|run| self.scene.body.as_ref()?.standoff(run.solution)).fold(0.0, f64::max)
    }

    /// Makes one fill for each run, all on one colour scale.
    fn fills(&self, quantity: Quantity) -> Vec<Fill> {
        let fields: Vec<_> = self.runs.iter().map(|run| quantity.field(run.solution)).collect();
        let stage = if self.scene.problem.settings.is_steady() { RunStage::Converged } else { RunStage::TimeAccurate };
        let range = centred_if_ratio(quantity, range_of_colors(&fields, stage).nice());
        let scale = ColorScale { caption: quantity.caption(self.gas()), range, colors: ColorMap::of(quantity) };
        fields.into_iter().map(|field| Fill::on_scale(scale.clone(), field)).collect()
    }

    fn maps(&self, kind: PictureKind, along: Option<Along>, quantity: Quantity) -> Vec<Map> {
        // A map that mirroring would make taller than this, for its width, shows one half.
        const MAX_ASPECT: f64 = 3.5;
        let (scene, gas) = (self.scene, self.gas());
        let below =
            scene.view.below.as_ref().and_then(|name| FieldGroup::parse(name, gas)).map(|field| field.first(gas));
        let below = below.filter(|_| can_mirror(&scene.problem) && kind != PictureKind::Unrolled);
        let mut lower_fills = below.map(|below| self.fills(below)).unwrap_or_default().into_iter();
        let map = |(run, fill): (&LabelledSolution, Fill)| {
            let mut map = Map::of(&run.solution.problem);
            if let ([x, y], None, PictureKind::Flow) = (map.ranges(), below, kind)
                && y.span() > MAX_ASPECT * x.span()
            {
                map = Map::framing(&run.solution.problem, false);
            }
            map.fill = Some(match below.zip(lower_fills.next()) {
                Some((below, lower)) => {
                    map.label_halves([quantity, below], gas);
                    fill.with_lower_half(lower, Some([quantity, below]), gas)
                }
                None => fill,
            });
            if quantity != Quantity::Schlieren && below != Some(Quantity::Schlieren) {
                map.contour_fill();
            }
            if let Some(Along::Streamline(seed)) = along {
                map.draw_streamline(run.solution, seed);
            }
            self.with_body(Map { title: run.label.clone(), ..map }, kind, run.solution)
        };
        let mut maps: Vec<Map> = self.runs.iter().zip(self.fills(quantity)).map(map).collect();
        Map::share_y_range(&mut maps);
        maps
    }

    fn with_body(&self, mut map: Map, kind: PictureKind, solution: &Solution) -> Map {
        let Some(body) = &self.scene.body else { return map };
        map.blank_freestream(body, body.undisturbed_cells(solution));
        map.notes.extend(self.scene.measured_shock(None));
        if let Some((standoff, radius)) = body.standoff(solution).zip(body.radius) {
            map.title += &format!(": Δ = {:.4} R", standoff / radius);
        }
        match kind {
            PictureKind::Nose => map.frame_nose(body, self.largest_standoff()),
            PictureKind::Unrolled if let Some((layer, fill)) = self.scene.unrolled().zip(map.fill.take()) => {
                map = Map { title: map.title, ..Map::unrolled(layer, fill) };
            }
            _ => {}
        }
        map
    }

    fn maps_and_plots(&self, kind: PictureKind, along: Option<Along>, mapped: Quantity) -> (usize, Vec<Panel>) {
        let (maps, plots) = (self.maps(kind, along, mapped), self.plots_beside_maps(along, mapped));
        let is_long =
            maps.first().is_some_and(|map| map.true_aspect && map.ranges()[0].span() > 2.0 * map.ranges()[1].span());
        let columns = match maps.len() {
            _ if is_long => 1,
            1 => 1 + plots.len().min(2),
            count => count,
        };
        (columns, maps.into_iter().map(Panel::Map).chain(plots.into_iter().map(Panel::Plot)).collect())
    }

    /// Plots the fields that the view names, or else the usual ones of a body, and then each field that was measured.
    fn plots_beside_maps(&self, along: Option<Along>, mapped: Quantity) -> Vec<Plot> {
        let named = self.scene.view.named_profiles(self.gas());
        let is_blunt = self.scene.body.as_ref().map(|body| body.radius.is_some());
        let usual_line = is_blunt.map(|is_blunt| if is_blunt { Along::StagnationLine } else { Along::Wall });
        let usual_line = usual_line.or((!self.scene.levels.is_empty()).then_some(Along::Wall));
        let is_usual = along.is_none() && named.is_empty();
        let mut chosen = Vec::new();
        if let Some(line) = along.or(usual_line) {
            let fields = self.profiles(line, named, if is_usual { Quantity::Temperature } else { mapped });
            chosen.extend(fields.into_iter().map(|field| (line, field)));
        }
        if is_usual && is_blunt == Some(true) && chosen.len() == 1 {
            let lines = [Along::Wall, Along::StagnationLine].into_iter().take(self.runs.len().max(2) - 1);
            chosen.extend(lines.map(|line| (line, FieldGroup::One(Quantity::Pressure))));
        }
        let is_gauge = |along: &Along| matches!(along, Along::Gauge(_));
        for along in self.data.iter().filter_map(|set| set.target.along()).filter(|along| !is_gauge(along)) {
            let shown: Vec<_> = chosen.iter().filter(|(line, _)| *line == along).map(|&(_, field)| field).collect();
            let added = with_measured_fields(shown.clone(), self.data, along, self.gas()).into_iter().skip(shown.len());
            chosen.extend(added.map(|field| (along, field)));
        }
        let gauges =
            if along.is_some_and(|along| is_gauge(&along)) { Vec::new() } else { self.gauge_plots(Vec::new()) };
        chosen.into_iter().map(|(along, field)| self.plot(along, field)).chain(gauges).collect()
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
