//! Copies a link to what is on screen, opens one, and keeps a browser's address up to date.

use super::actions::{Action, PendingAction};
use super::panels::StatusMessage;
use super::platform::host;
use super::state::{CaseSource, LoadedCase, case_with_view, write_view};
use super::window::App;
use crate::case::Preset;
use crate::link::{Link, LinkedCase};
use crate::worker::TimeAxis;

impl App {
    pub(super) fn copy_link(&mut self) {
        let link = self.lesson_link().filter(|_| !self.document.is_edited()).or_else(|| self.case_link());
        let Some(link) = link else { return };
        self.status = Some(match link.fragment() {
            Ok(fragment) => {
                self.ctx.copy_text(host::site_address() + &fragment);
                self.link = Some((self.document.case.clone(), fragment));
                let what = if matches!(link, Link::Case(_)) { "case and view" } else { "step of the lesson" };
                StatusMessage::Info(format!("Copied a link to this {what}"))
            }
            Err(error) => StatusMessage::Error(format!("No link was copied: {error}")),
        });
    }

    fn lesson_link(&self) -> Option<Link> {
        let is_on_screen = matches!(self.document.source, CaseSource::Lesson(_));
        self.lessons.library_step().filter(|_| is_on_screen).map(|(lesson, step)| Link::Lesson(lesson, step))
    }

    /// There is none until the first picture has arrived.
    fn case_link(&self) -> Option<Link> {
        let flow = self.pipeline.flow()?;
        let is_paused = !self.pipeline.is_running() && flow.time_axis != TimeAxis::Iterations;
        let paused_at = Some(flow.shown.position).filter(|&time| is_paused && time > 0.0);
        Some(Link::Case(Box::new(LinkedCase {
            case: case_with_view(self.document.case.clone(), &self.view, &flow),
            preset: self.document.argument().and_then(|name| Preset::named(&name)),
            window: write_view(&self.view, paused_at),
        })))
    }

    pub(super) fn open_link(&mut self, text: &str) -> Result<(), String> {
        let link = Link::parse(text).map_err(|error| error.to_string())?;
        let fragment = link.fragment().ok();
        let action = match link {
            Link::Preset(preset) => Action::OpenPreset(preset),
            Link::Lesson(lesson, step) => Action::StartLesson(lesson.lesson().clone(), step),
            Link::Case(linked) => {
                self.link = fragment.map(|fragment| (linked.case.clone(), fragment));
                Action::Confirm(PendingAction::Open(Box::new(LoadedCase::linked(*linked)?)))
            }
        };
        self.apply([action]);
        Ok(())
    }

    /// An edit empties the address, so that loading the page again restores the session and not the link.
    pub(super) fn update_address(&self) {
        let copied = self.link.as_ref().filter(|(case, _)| *case == self.document.case).map(|link| link.1.clone());
        let named = || match &self.document.source {
            _ if self.document.is_edited() => None,
            CaseSource::Preset(name) => Preset::named(name).map(Link::Preset),
            _ => self.lesson_link(),
        };
        let is_lesson = !self.document.is_edited() && self.lesson_link().is_some();
        let fragment = copied.filter(|_| !is_lesson).or_else(|| named()?.fragment().ok());
        host::show_in_address(&fragment.unwrap_or_default());
    }
}
