//! The inputs that every figure of one frame is built from.

use super::ranges::StableRanges;
use crate::analysis::History;
use crate::app::state::{Pins, PlotField, View};
use crate::render::LabelledSolution;
use crate::solver::Solution;
use crate::worker::Flow;

/// The builder holds what `maps`, `plots` and `results` need to draw one frame.
pub struct FigureBuilder<'a> {
    pub flow: &'a Flow,
    pub view: &'a View,
    pub runs: Vec<LabelledSolution<'a>>,
    pub histories: Vec<History>,
    pub pinned: Vec<&'a Solution>,
    pub ranges: &'a mut StableRanges,
}

impl<'a> FigureBuilder<'a> {
    pub fn new(flow: &'a Flow, view: &'a View, pins: &'a Pins, ranges: &'a mut StableRanges) -> Self {
        let runs = flow.runs.iter().zip(&flow.shown.snapshots).map(|(info, snapshot)| LabelledSolution {
            label: view.comparison.label(info.variant).to_owned(),
            style: view.comparison.style(info.variant),
            solution: &snapshot.solution,
        });
        Self {
            flow,
            view,
            runs: runs.collect(),
            histories: flow.histories(),
            pinned: pins.solutions().collect(),
            ranges,
        }
    }

    pub fn shows_reference(&self) -> bool {
        !self.view.awaits_prediction || self.flow.shown.position > 0.0
    }

    /// Returns one value for each cell of a run.
    pub fn values(&self, field: PlotField, run: usize) -> Vec<f64> {
        let (gas, solution) = (&self.flow.problem().gas, self.runs[run].solution);
        match (field, &self.flow.runs[run].report) {
            (PlotField::Group(group), _) => group.first(gas).field_in(gas, solution),
            (PlotField::EntropyProduction, Some(report)) => report.entropy_production.clone(),
            (PlotField::EntropyProduction, None) => vec![f64::NAN; solution.mesh().cell_count()],
        }
    }

    pub fn caption(&self, field: PlotField) -> String {
        field.caption(&self.flow.problem().gas)
    }
}
