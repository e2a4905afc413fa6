//! Tracks a student's place in a lesson.

use std::sync::Arc;

use crate::app::state::{LessonSetup, window_setup};
use crate::lesson::{Lesson, LessonStep};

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
