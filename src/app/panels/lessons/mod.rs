//! The lessons: their menu, and the panel that leads through one.

#[path = "progress.rs"]
mod course;
mod library;
mod page;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use egui::{Align, Button, Frame, Key, Label, Layout, Margin, Modifiers, Panel, RichText, Ui};

use self::course::{Course, Move};
use self::library::LIBRARY;
use self::page::Page;
use super::widgets::choice;
use super::{Staging, look};
use crate::lesson::Lesson;

pub enum Request {
    Stage(Box<Staging>),
    ChooseFile,
}

#[derive(Default)]
pub struct Lessons {
    course: Option<Course>,
    /// The last lesson that was opened from a file.
    own: Option<Arc<Lesson>>,
    page: Page,
}

impl Lessons {
    pub fn menu(&mut self, ui: &mut Ui) -> Option<Request> {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let mut chosen = None;
        for (index, lesson) in LIBRARY.iter().enumerate() {
            if ui.button(format!("{}. {}", index + 1, lesson.title)).clicked() {
                chosen = Some(lesson.clone());
            }
        }
        ui.separator();
        if self.own.as_ref().is_some_and(|own| ui.button(&own.title).clicked()) {
            chosen = self.own.clone();
        }
        if ui.button("Open a lesson file…").clicked() {
            return Some(Request::ChooseFile);
        }
        self.begin(chosen?)
    }

    pub fn is_open(&self) -> bool {
        self.course.is_some()
    }

    /// A file that is opened again goes on at the same step, so that its author sees an edit at once.
    pub fn open_file(&mut self, path: &Path) -> Result<Option<Request>, String> {
        let lesson = Arc::new(Lesson::read(path).map_err(|error| error.to_string())?);
        let again = self.course.as_ref().filter(|course| course.lesson.title == lesson.title);
        let index = again.map_or(0, |course| course.index.min(lesson.steps.len() - 1));
        (self.own, self.course) = (Some(lesson.clone()), Some(Course::new(lesson)));
        Ok(self.make(Move::To(index)))
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Request> {
        let course = self.course.as_ref()?;
        let closed = heading(ui, &course.lesson.title);
        let sequel = LIBRARY.iter().skip_while(|lesson| !Arc::ptr_eq(lesson, &course.lesson)).nth(1);
        let foot = Panel::bottom("lesson steps").frame(Frame::new().inner_margin(Margin::symmetric(0, 6)));
        let mut wish = foot.resizable(false).show(ui, |ui| navigation(ui, course, sequel)).inner;
        wish = self.page.show(ui, course).map(Wish::Move).or(wish);
        // These are the keys that a presenter's remote sends.
        let is_free = ui.memory(|memory| memory.top_modal_layer().is_none());
        let pressed = |key| is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::PageDown) {
            wish = course.onward().map(Wish::Move).or(sequel.map(Wish::Lesson));
        } else if pressed(Key::PageUp) {
            wish = course.previous().map(Wish::Move);
        }
        if closed {
            self.course = None;
        }
        match wish? {
            Wish::Move(chosen) => self.make(chosen),
            Wish::Lesson(lesson) => self.begin(lesson.clone()),
        }
    }

    fn begin(&mut self, lesson: Arc<Lesson>) -> Option<Request> {
        self.course = Some(Course::new(lesson));
        self.make(Move::To(0))
    }

    fn make(&mut self, chosen: Move) -> Option<Request> {
        self.page.follow(chosen);
        self.course.as_mut()?.make(chosen).map(|staging| Request::Stage(Box::new(staging)))
    }
}

enum Wish {
    Move(Move),
    Lesson(&'static Arc<Lesson>),
}

/// Whether the lesson is to be closed.
fn heading(ui: &mut Ui, title: &str) -> bool {
    let row = |ui: &mut Ui| {
        let close = ui.add(Button::new("Close").small()).accessible_name("Close the lesson");
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(RichText::new(title).font(look::bold(13.5)).weak()).truncate());
        });
        close.clicked()
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

fn navigation(ui: &mut Ui, course: &Course, sequel: Option<&'static Arc<Lesson>>) -> Option<Wish> {
    let mut wish = None;
    ui.horizontal(|ui| {
        let back = ui.add_enabled(course.previous().is_some(), Button::new("Back")).accessible_name("Previous step");
        if back.on_hover_text("The step before (Page Up)").clicked() {
            wish = course.previous().map(Wish::Move);
        }
        let (mut index, count) = (course.index, course.lesson.steps.len());
        if choice(ui, "Lesson step", &mut index, 0..count, |index| format!("{} of {count}", index + 1)) {
            wish = Some(Wish::Move(Move::To(index)));
        }
        let next = course.next().map(Wish::Move).or(sequel.map(Wish::Lesson));
        let label = if matches!(next, Some(Wish::Lesson(_))) { "Next lesson" } else { "Next step" };
        let is_due = next.is_some() && course.onward() == course.next();
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = ui.add_enabled(next.is_some(), Button::new(label).selected(is_due));
            if button.on_hover_text("Page Down runs, then explains, then goes on.").clicked() {
                wish = next;
            }
        });
    });
    wish
}
