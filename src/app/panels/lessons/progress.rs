//! Tracks a student's place in a lesson, and sets the window up for each step.

use std::sync::Arc;

use crate::app::state::{Comparison, LessonSetup, Tab, View, ViewKind};
use crate::case::PictureKind;
use crate::lesson::{Compare, Lesson, LessonStep, Readout, Setup, Show};
use crate::worker::Start;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LessonCommand {
    /// Goes to this step, with its case paused at the start.
    GoTo(usize),
    Run,
    /// Shows the explanation, or hides it again.
    Explain,
}

pub struct LessonProgress {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    pub has_run: bool,
    pub explained: bool,
}

impl LessonProgress {
    pub fn new(lesson: Arc<Lesson>) -> Self {
        Self { lesson, index: 0, has_run: false, explained: false }
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    pub fn previous(&self) -> Option<LessonCommand> {
        self.index.checked_sub(1).map(LessonCommand::GoTo)
    }

    pub fn next(&self) -> Option<LessonCommand> {
        (self.index + 1 < self.lesson.steps.len()).then_some(LessonCommand::GoTo(self.index + 1))
    }

    /// Returns what a lecturer would do next: run the step, then explain it, then go on.
    pub fn suggested(&self) -> Option<LessonCommand> {
        match self.step() {
            LessonStep { setup: Some(_), .. } if !self.has_run => Some(LessonCommand::Run),
            LessonStep { explanation, .. } if !self.explained && !explanation.is_empty() => {
                Some(LessonCommand::Explain)
            }
            _ => self.next(),
        }
    }

    pub fn apply(&mut self, command: LessonCommand) -> Option<LessonSetup> {
        match command {
            LessonCommand::GoTo(index) => (self.index, self.has_run, self.explained) = (index, false, false),
            LessonCommand::Run => self.has_run = true,
            LessonCommand::Explain => {
                self.explained = !self.explained;
                return None;
            }
        }
        Some(window_setup(self.step().setup.as_ref()?, self.has_run))
    }
}

/// Until the step is run only its initial field shows, since any other view would give the answer away.
fn window_setup(setup: &Setup, run: bool) -> LessonSetup {
    let mut view = View::for_case(&setup.case);
    match setup.compare.clone() {
        Some(Compare::Fluxes(fluxes)) => view.comparison = Comparison::Fluxes(fluxes),
        Some(Compare::Orders(orders)) => view.comparison = Comparison::Orders(orders),
        Some(Compare::Limiters(limiters)) => view.comparison = Comparison::Limiters(limiters),
        Some(Compare::Models(models)) => view.comparison = Comparison::Models(models),
        Some(Compare::Sets(sets)) => view.comparison = Comparison::Sets(sets.into_iter().map(Some).collect()),
        None => {}
    }
    view.kind = match setup.show {
        Show::Picture(kind) if run || matches!(kind, PictureKind::Nose | PictureKind::Unrolled) => {
            ViewKind::Picture(kind)
        }
        Show::Picture(_) => ViewKind::FLOW,
        _ if !run => ViewKind::FLOW,
        Show::SpaceTime => ViewKind::SpaceTime,
        Show::Explorer => ViewKind::Explorer,
        Show::GridStudy => ViewKind::GridStudy,
        Show::Relaxation => ViewKind::Relaxation,
        Show::Calculator => ViewKind::Calculator,
    };
    view.tab = setup.tab.map(|readout| match readout {
        Readout::StagnationLine => Tab::StagnationLine,
        Readout::Wall => Tab::Wall,
        Readout::Streamline => Tab::Streamline,
        Readout::Probe => Tab::Probe,
        Readout::Gauges => Tab::Gauges,
        Readout::Residual => Tab::Residual,
        Readout::Guarantees => Tab::Guarantees,
    });
    view.epsilon = setup.epsilon.unwrap_or(view.epsilon);
    let plays = run && !matches!(setup.show, Show::Explorer | Show::GridStudy);
    let start = if plays { Start::Play } else { Start::At(0.0) };
    LessonSetup { case: setup.case.clone(), source: Some(setup.source.clone()), view, start }
}
