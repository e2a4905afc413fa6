//! The menu of lessons, and the panel that leads through one.

mod page;
mod progress;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use egui::{Align, Button, Frame, Key, Label, Layout, Margin, Modifiers, Panel, RichText, Ui};

use self::page::LessonPage;
use self::progress::{LessonCommand, LessonProgress};
use crate::app::actions::{Action, ExportItem, FilePurpose, PendingAction};
use crate::app::theme;
use crate::app::widgets::choice;
use crate::lesson::{Answers, LIBRARY, Lesson, LibraryLesson, TRACKS};

#[derive(Default)]
pub struct Lessons {
    progress: Option<LessonProgress>,
    /// The menu also offers the last lesson that was opened from a file.
    from_file: Option<Arc<Lesson>>,
    page: LessonPage,
}

impl Lessons {
    pub fn menu(&self, ui: &mut Ui) -> Option<Action> {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let mut chosen = None;
        for (heading, places) in TRACKS {
            ui.label(RichText::new(heading).small().weak());
            for index in places {
                if ui.button(format!("{}. {}", index + 1, LIBRARY[index].title)).clicked() {
                    chosen = Some(LIBRARY[index].clone());
                }
            }
        }
        ui.separator();
        if self.from_file.as_ref().is_some_and(|lesson| ui.button(&lesson.title).clicked()) {
            chosen = self.from_file.clone();
        }
        if ui.button("Open a lesson file…").clicked() {
            return Some(Action::AskPath(FilePurpose::Lesson));
        }
        for (label, answers) in [("Save as a handout…", Answers::Shown), ("Save without answers…", Answers::Hidden)]
        {
            if self.is_open() && ui.button(label).clicked() {
                return Some(Action::AskPath(FilePurpose::Export(ExportItem::Handout(answers))));
            }
        }
        chosen.map(|lesson| Action::StartLesson(lesson, 0))
    }

    pub fn lesson(&self) -> Option<Arc<Lesson>> {
        self.progress.as_ref().map(|progress| progress.lesson.clone())
    }

    /// Returns the open lesson and its step, unless the lesson came from a file.
    pub fn library_step(&self) -> Option<(LibraryLesson, usize)> {
        let progress = self.progress.as_ref()?;
        Some((LibraryLesson::of(&progress.lesson)?, progress.index))
    }

    pub fn is_open(&self) -> bool {
        self.progress.is_some()
    }

    /// A file that is opened again goes on at the same step, so that its author sees an edit at once.
    pub fn open_file(&mut self, path: &Path) -> Result<Option<Action>, String> {
        let lesson = Arc::new(Lesson::read(path).map_err(|error| error.to_string())?);
        let again = self.progress.as_ref().filter(|progress| progress.lesson.title == lesson.title);
        let index = again.map_or(0, |progress| progress.index.min(lesson.steps.len() - 1));
        (self.from_file, self.progress) = (Some(lesson.clone()), Some(LessonProgress::new(lesson)));
        Ok(self.apply(LessonCommand::GoTo(index)))
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Action> {
        let progress = self.progress.as_ref()?;
        let closed = heading(ui, &progress.lesson.title);
        let next_lesson = LIBRARY.iter().skip_while(|lesson| !Arc::ptr_eq(lesson, &progress.lesson)).nth(1);
        let footer = Panel::bottom("lesson steps").frame(Frame::new().inner_margin(Margin::symmetric(0, 6)));
        let mut requested = footer.resizable(false).show(ui, |ui| navigation_bar(ui, progress, next_lesson)).inner;
        requested = self.page.show(ui, progress).map(Navigation::Within).or(requested);
        // These are the keys that a presenter's remote sends.
        let has_no_dialog = ui.memory(|memory| memory.top_modal_layer().is_none());
        let pressed = |key| has_no_dialog && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::PageDown) {
            requested = progress.suggested().map(Navigation::Within).or(next_lesson.map(Navigation::NextLesson));
        } else if pressed(Key::PageUp) {
            requested = progress.previous().map(Navigation::Within);
        }
        if closed {
            return Some(Action::CloseLesson);
        }
        match requested? {
            Navigation::Within(command) => self.apply(command),
            Navigation::NextLesson(lesson) => self.start(lesson.clone(), 0),
        }
    }

    pub fn start(&mut self, lesson: Arc<Lesson>, step: usize) -> Option<Action> {
        self.progress = Some(LessonProgress::new(lesson));
        self.apply(LessonCommand::GoTo(step))
    }

    pub fn close(&mut self) {
        self.progress = None;
    }

    /// Returns the action that sets the window up for the step, if the step has a case.
    fn apply(&mut self, command: LessonCommand) -> Option<Action> {
        self.page.scroll_to(command);
        let setup = self.progress.as_mut()?.apply(command)?;
        Some(Action::Confirm(PendingAction::LessonStep(Box::new(setup))))
    }
}

enum Navigation {
    Within(LessonCommand),
    NextLesson(&'static Arc<Lesson>),
}

/// Returns whether the Close button was clicked.
fn heading(ui: &mut Ui, title: &str) -> bool {
    let row = |ui: &mut Ui| {
        let close = ui.add(Button::new("Close").small()).accessible_name("Close the lesson");
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(RichText::new(title).font(theme::bold(13.5)).weak()).truncate());
        });
        close.clicked()
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

fn navigation_bar(
    ui: &mut Ui,
    progress: &LessonProgress,
    next_lesson: Option<&'static Arc<Lesson>>,
) -> Option<Navigation> {
    let mut requested = None;
    ui.horizontal(|ui| {
        let back = ui.add_enabled(progress.previous().is_some(), Button::new("Back")).accessible_name("Previous step");
        if back.on_hover_text("The step before (Page Up)").clicked() {
            requested = progress.previous().map(Navigation::Within);
        }
        let (mut index, count) = (progress.index, progress.lesson.steps.len());
        if choice(ui, "Lesson step", &mut index, 0..count, |index| format!("{} of {count}", index + 1)) {
            requested = Some(Navigation::Within(LessonCommand::GoTo(index)));
        }
        let next = progress.next().map(Navigation::Within).or(next_lesson.map(Navigation::NextLesson));
        let label = if matches!(next, Some(Navigation::NextLesson(_))) { "Next lesson" } else { "Next step" };
        let is_due = next.is_some() && progress.suggested() == progress.next();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = ui.add_enabled(next.is_some(), Button::new(label).selected(is_due));
            if button.on_hover_text("Page Down runs, then explains, then goes on.").clicked() {
                requested = next;
            }
        });
    });
    requested
}
