//! Where a student stands in a lesson, and what each move asks of the window.

use std::sync::Arc;

use crate::app::Staging;
use crate::app::view::{Lineup, Stage, Tab, View};
use crate::lesson::{Compare, Lesson, Readout, Setup, Show, Step};
use crate::worker::Start;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// To this step, with its case paused at the start.
    To(usize),
    Run,
    /// Shows the explanation, or hides it again.
    Explain,
}

pub struct Course {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    pub has_run: bool,
    pub explained: bool,
}

impl Course {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        Self { lesson, index: 0, has_run: false, explained: false }
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    pub fn previous(&self) -> Option<Move> {
        self.index.checked_sub(1).map(Move::To)
    }

    pub fn next(&self) -> Option<Move> {
        (self.index + 1 < self.lesson.steps.len()).then_some(Move::To(self.index + 1))
    }

    /// What a lecturer would do now: run, then explain, then go on.
    pub fn onward(&self) -> Option<Move> {
        match self.step() {
            Step { setup: Some(_), .. } if !self.has_run => Some(Move::Run),
            Step { explanation, .. } if !self.explained && !explanation.is_empty() => Some(Move::Explain),
            _ => self.next(),
        }
    }

    pub fn make(&mut self, chosen: Move) -> Option<Staging> {
        match chosen {
            Move::To(index) => (self.index, self.has_run, self.explained) = (index, false, false),
            Move::Run => self.has_run = true,
            Move::Explain => {
                self.explained = !self.explained;
                return None;
            }
        }
        Some(staging(self.step().setup.as_ref()?, self.has_run))
    }
}

/// Until the step is run only its initial field shows, since any other view would give the answer away.
fn staging(setup: &Setup, run: bool) -> Staging {
    let mut view = View::for_case(&setup.case);
    match setup.compare.clone() {
        Some(Compare::Fluxes(fluxes)) => view.lineup = Lineup::Fluxes(fluxes),
        Some(Compare::Orders(orders)) => view.lineup = Lineup::Orders(orders),
        Some(Compare::Models(models)) => view.lineup = Lineup::Models(models),
        None => {}
    }
    view.stage = match if run { setup.show } else { Show::Flow } {
        Show::Flow => Stage::Flow,
        Show::SpaceTime => Stage::SpaceTime,
        Show::Explorer => Stage::Explorer,
        Show::GridStudy => Stage::GridStudy,
        Show::Relaxation => Stage::Relaxation,
    };
    view.tab = setup.tab.map(|readout| match readout {
        Readout::StagnationLine => Tab::StagnationLine,
        Readout::Wall => Tab::Wall,
        Readout::Residual => Tab::Residual,
        Readout::Guarantees => Tab::Guarantees,
    });
    view.epsilon = setup.epsilon.unwrap_or(view.epsilon);
    let plays = run && !matches!(setup.show, Show::Explorer | Show::GridStudy);
    let start = if plays { Start::Play } else { Start::At(0.0) };
    Staging { case: setup.case.clone(), source: Some(setup.source.clone()), view, start }
}
