//! The window. It edits a case and a view, and draws the pictures that come back; it never touches a solver.

#[path = "actions/named.rs"]
mod actions;
#[path = "panels/case/mod.rs"]
mod case_panel;
mod command_line;
#[path = "panels/dialogs/mod.rs"]
mod dialogs;
#[path = "state/document.rs"]
mod document;
#[path = "views/explorer/mod.rs"]
mod explorer;
#[path = "state/picked_face.rs"]
mod face;
#[path = "plot/area.rs"]
mod figure;
#[path = "update.rs"]
mod files;
#[path = "platform/icon.rs"]
mod icon;
#[path = "platform/native_window.rs"]
mod launch;
mod layout;
#[path = "panels/lessons/mod.rs"]
mod lessons;
#[path = "theme.rs"]
mod look;
#[path = "panels/menu_bar.rs"]
mod menu_bar;
#[path = "painter/picture.rs"]
mod picture;
mod pipeline;
#[path = "state/session.rs"]
mod session;
#[path = "views/mod.rs"]
mod stages;
#[path = "panels/lower.rs"]
mod strip;
#[cfg(test)]
mod tests;
mod timings;
#[path = "panels/toolbar.rs"]
mod toolbar;
#[path = "views/drag_handles.rs"]
mod touch;
#[path = "panels/playback.rs"]
mod transport;
#[path = "state/view.rs"]
mod view;
#[path = "widgets/control.rs"]
mod widgets;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use egui::{Context, Ui, ViewportCommand};

pub use launch::{LaunchError, launch};

use self::dialogs::Dialog;
use self::document::{Document, Source};
use self::face::PickedFace;
use self::figure::{FigureView, Overlay};
use self::files::{Errands, Opening};
use self::picture::Pin;
use self::pipeline::Pipeline;
use self::session::Session;
use self::stages::Stages;
use self::timings::Timings;
use self::view::View;
use crate::case::Case;
use crate::worker::{Flow, Start, Wake};

/// What the window may use of the machine that it runs on.
#[derive(Clone, Default)]
struct Host {
    /// The folder that keeps the last case.
    settings: Option<PathBuf>,
    native_dialogs: bool,
    log_timings: bool,
}

/// A case and a view of it, set up in one go.
pub struct Staging {
    pub case: Case,
    /// The preset or file that the case was derived from.
    pub source: Option<String>,
    pub view: View,
    pub start: Start,
}

/// Something that would drop unsaved edits.
enum Departure {
    Open(Box<Opening>),
    Stage(Box<Staging>),
    Quit,
}

struct App {
    ctx: Context,
    host: Host,
    document: Document,
    view: View,
    pipeline: Pipeline,
    stages: Stages,
    strip: FigureView,
    lessons: lessons::Lessons,
    pins: Vec<Pin>,
    overlays: Vec<Overlay>,
    /// With the number of the pane that it was picked in.
    picked: Option<(usize, PickedFace)>,
    dialog: Option<Dialog>,
    errands: Errands,
    session: Session,
    timings: Timings,
    /// The outcome of the last thing that the user asked for.
    report: Option<Result<String, String>>,
    side_panel: bool,
    presenting: bool,
    quitting: bool,
}

impl App {
    fn new(ctx: &Context, host: Host, opening: Option<Opening>) -> Self {
        look::install(ctx);
        let wake: Wake = {
            let ctx = ctx.clone();
            Arc::new(move || ctx.request_repaint())
        };
        let (session, last) = Session::restore(host.settings.as_deref(), wake.clone());
        ctx.set_theme(session.theme());
        let (opening, report) = match opening.map(Ok).or_else(|| last.map(session::LastCase::open)) {
            Some(Ok(opening)) => (opening, None),
            Some(Err(reason)) => (Opening::welcome(), Some(Err(reason))),
            None => (Opening::welcome(), None),
        };
        let view = opening.view();
        Self {
            ctx: ctx.clone(),
            pipeline: Pipeline::new(&opening.document.case, &view, opening.start, wake.clone()),
            document: opening.document,
            view,
            stages: Stages::new(wake.clone()),
            strip: FigureView::default(),
            lessons: lessons::Lessons::default(),
            pins: Vec::new(),
            overlays: Vec::new(),
            picked: None,
            dialog: None,
            errands: Errands::new(wake),
            session,
            timings: Timings::new(host.log_timings),
            host,
            report,
            side_panel: true,
            presenting: false,
            quitting: false,
        }
    }

    fn flow(&self) -> Option<Arc<Flow>> {
        self.pipeline.picture()?.frame.flow.clone()
    }

    /// Goes ahead, or first asks about unsaved edits.
    fn depart(&mut self, departure: Departure) {
        let within_a_lesson = matches!((&departure, &self.document.source), (Departure::Stage(_), Source::Lesson(_)));
        if self.document.is_edited() && !within_a_lesson {
            self.dialog = Some(Dialog::Unsaved(departure));
        } else {
            self.proceed(departure);
        }
    }

    fn proceed(&mut self, departure: Departure) {
        let start = match departure {
            Departure::Quit => {
                self.quitting = true;
                return self.ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Departure::Open(opening) => {
                self.view = opening.view();
                self.document = opening.document;
                opening.start
            }
            Departure::Stage(staging) => {
                self.document.succeed(staging.case, Source::Lesson(staging.source));
                self.view = staging.view;
                staging.start
            }
        };
        self.pipeline.open(&self.document.case, &self.view, start);
        self.stages.reset();
        (self.strip, self.picked, self.report) = (FigureView::default(), None, None);
        self.pins.clear();
        self.overlays.clear();
    }

    fn answer_lesson(&mut self, request: Option<lessons::Request>) {
        match request {
            Some(lessons::Request::Stage(staging)) => self.depart(Departure::Stage(staging)),
            Some(lessons::Request::ChooseFile) => self.ask_path(files::Purpose::Lesson),
            None => {}
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        if ctx.input(|input| input.viewport().close_requested()) && !self.quitting && self.document.is_edited() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.depart(Departure::Quit);
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let started = Instant::now();
        if let Some(picture) = self.pipeline.receive(&self.ctx) {
            self.timings.picture_arrived(picture);
        }
        self.collect_errands();
        self.take_dropped_files();
        self.read_shortcuts();

        self.lay_out(ui);
        self.show_dialog();

        if let Some(command) = self.pipeline.follow(&self.document.case, &self.view) {
            self.timings.edit_sent(command);
            self.report = None;
        }
        self.pipeline.request(&self.view, &self.pins, look::theme(&self.ctx), self.stages.flow.canvas());
        if !ui.input(|input| input.pointer.any_down()) {
            self.document.commit();
            self.session.remember(&self.document, self.ctx.theme());
        }
        self.timings.frame_ended(started.elapsed(), frame.info().cpu_usage);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.session.finish(&self.document, self.ctx.theme());
        self.errands.finish();
    }
}
