//! Everything that the window shows of one frame, as plain data.

use std::sync::Arc;

use super::ranges::Ranges;
use super::{Pin, Results};
use crate::analysis::{damkohler, heat_warning, with_unit};
use crate::app::view::{Field, Stage, Tab, View};
use crate::render::{Figure, Panel, Run};
use crate::solver::{Progress, Solution, Status};
use crate::worker::{Clock, Flow, Frame};

/// Past this drop a steady picture no longer changes to the eye.
const SETTLED_RESIDUAL: f64 = 1e-3;
const MAX_ANIMATION_FRAMES: usize = 80;

pub struct Sheet {
    pub stage: Stage,
    pub tab: Tab,
    /// Empty on the stages that draw their own.
    pub main: Figure,
    /// What each plot of `main` shows, if they are plots along a tube.
    pub plotted: Vec<Field>,
    pub strip: Option<Figure>,
    pub results: Results,
    /// What has gone wrong.
    pub troubles: Vec<String>,
    /// What the user should know.
    pub remarks: Vec<String>,
    pub damkohler: Option<f64>,
    /// Of each run, in metres.
    pub standoffs: Vec<f64>,
}

/// What a sheet is made from.
pub struct Composer<'a> {
    pub flow: &'a Flow,
    pub view: &'a View,
    pub runs: Vec<Run<'a>>,
    /// The pinned fields that can be drawn beside these.
    pub ghosts: Vec<&'a Solution>,
    pub ranges: &'a mut Ranges,
}

impl Sheet {
    pub fn blank(trouble: Option<String>) -> Self {
        Self {
            stage: Stage::Flow,
            tab: Tab::Results,
            main: Figure::default(),
            plotted: Vec::new(),
            strip: None,
            results: Results::default(),
            troubles: trouble.into_iter().collect(),
            remarks: Vec::new(),
            damkohler: None,
            standoffs: Vec::new(),
        }
    }

    pub fn compose(frame: &Frame, view: &View, pins: &[Pin], ranges: &mut Ranges) -> Self {
        let mut sheet = Self::blank(frame.error.clone());
        let Some(flow) = frame.flow.as_deref() else { return sheet };
        let is_settled = |progress: Progress| {
            progress.status != Status::Running
                || progress.coarse_level == 0 && progress.residual_drop.is_some_and(|drop| drop < SETTLED_RESIDUAL)
        };
        let settled = flow.shown.runs.iter().all(|run| is_settled(run.progress));
        ranges.refit = flow.clock == Clock::Iterations && settled;
        let mut composer = Composer::new(flow, view, pins, ranges);
        (sheet.stage, sheet.tab) = (view.stage_of(flow), view.tab_of(flow));
        if matches!(sheet.stage, Stage::Flow | Stage::SpaceTime) {
            sheet.main = composer.main(sheet.stage);
            sheet.strip = composer.strip(sheet.tab);
            sheet.results = Results::of(&composer);
        }
        if sheet.stage == Stage::Flow
            && flow.problem().mesh.is_line()
            && !matches!(flow.clock, Clock::Logarithmic { .. })
        {
            sheet.plotted = view.fields_of(flow);
        }
        sheet.troubles.extend(composer.troubles());

        sheet.remarks.extend(composer.runs.iter().rev().find_map(|run| heat_warning(run.solution)));
        sheet.remarks.extend(flow.case.notes().into_iter().rev());
        sheet.damkohler = composer.runs.iter().rev().find_map(|run| damkohler(&run.solution.problem));
        let body = flow.scene().body.as_ref();
        sheet.standoffs =
            composer.runs.iter().filter_map(|run| body?.standoff(run.solution).filter(|&gap| gap > 0.0)).collect();
        sheet
    }
}

impl<'a> Composer<'a> {
    fn new(flow: &'a Flow, view: &'a View, pins: &'a [Pin], ranges: &'a mut Ranges) -> Self {
        let runs = flow.entrants.iter().zip(&flow.shown.runs).map(|(entrant, run)| Run {
            label: view.lineup.label(entrant.variant).to_owned(),
            style: view.lineup.style(entrant.variant),
            solution: &run.solution,
        });
        let names = |solution: &'a Solution| solution.gas().species().iter().map(|species| &species.name);
        let fits = |ghost: &&'a Solution| names(ghost).eq(names(&flow.shown.runs[0].solution));
        let ghosts = pins.iter().flat_map(|pin| pin.0.iter().map(Arc::as_ref)).filter(fits).collect();
        Self { flow, view, runs: runs.collect(), ghosts, ranges }
    }

    /// One value for each cell of a run.
    pub fn values(&self, field: Field, run: usize) -> Vec<f64> {
        let solution = self.runs[run].solution;
        match (field, &self.flow.entrants[run].report) {
            (Field::Quantity(quantity), _) => quantity.field(solution),
            (Field::EntropyProduction, Some(report)) => report.entropy_production.clone(),
            (Field::EntropyProduction, None) => vec![f64::NAN; solution.mesh().cell_count()],
        }
    }

    fn main(&mut self, stage: Stage) -> Figure {
        let (columns, panels) = if stage == Stage::SpaceTime {
            (self.runs.len(), self.space_time_maps().into_iter().map(Panel::Map).collect())
        } else if self.flow.problem().mesh.is_line() {
            let plots = self.tube_plots();
            let columns = match plots.len() {
                1 => 1,
                2..=4 => 2,
                5..=9 => 3,
                _ => 4,
            };
            (columns, plots.into_iter().map(Panel::Plot).collect())
        } else {
            let maps = self.maps();
            let long = maps[0].ranges()[0].span() > 2.0 * maps[0].ranges()[1].span();
            (if long { 1 } else { maps.len() }, maps.into_iter().map(Panel::Map).collect())
        };
        Figure { title: self.flow.case.title.clone(), subtitle: self.subtitle(), columns, panels }
    }

    fn strip(&mut self, tab: Tab) -> Option<Figure> {
        let mut plot = self.strip_plot(tab)?;
        if tab != Tab::Residual {
            plot.x.range = plot.data_ranges()[0];
        }
        self.ranges.steady_plot(&mut plot);
        plot.title.clear();
        let title = format!("{}: {}", self.flow.case.title, tab.label().to_lowercase());
        Some(Figure { title, subtitle: self.subtitle(), columns: 1, panels: vec![Panel::Plot(plot)] })
    }

    fn subtitle(&self) -> String {
        format!("{} cells · {}", self.flow.problem().mesh.cell_count(), moment_label(self.flow))
    }

    fn troubles(&self) -> Vec<String> {
        let stopped = self.runs.iter().zip(&self.flow.shown.runs).filter_map(|(run, snapshot)| {
            let reason = match (&snapshot.stop, snapshot.progress.status) {
                (Some(stop), _) => &stop.message,
                (None, Status::Stalled) => "it is getting no further; a lower CFL number or another mesh may help.",
                _ => return None,
            };
            Some(format!("{} stopped: {reason}", run.label))
        });
        let refused = self.flow.refused.iter();
        refused
            .map(|(variant, reason)| format!("{} does not apply: {reason}", self.view.lineup.label(*variant)))
            .chain(stopped)
            .collect()
    }
}

pub fn moment_label(flow: &Flow) -> String {
    match flow.clock {
        Clock::Iterations => format!("step {}", flow.shown.position),
        _ => format!("t = {}", with_unit(flow.shown.position, "s")),
    }
}

/// The main figure at evenly spaced moments of the timeline, the last among them.
pub fn animation<'a>(flow: &'a Flow, view: &'a View, pins: &'a [Pin]) -> impl Iterator<Item = Figure> + 'a {
    let last = flow.timeline.len() - 1;
    let frames = last.min(MAX_ANIMATION_FRAMES);
    let mut ranges = Ranges::default();
    (0..=frames).map(move |frame| {
        let flow = Flow { shown: flow.timeline[frame * last / frames.max(1)].clone(), ..flow.clone() };
        Composer::new(&flow, view, pins, &mut ranges).main(Stage::Flow)
    })
}
