//! The state of the whole window.

use egui::Context;

use super::actions::{Action, FigureId};
use super::panels::{Dialog, Lessons, StatusMessage};
use super::pipeline::Pipeline;
use super::platform::{BackgroundTasks, PlatformConfig, repaint_waker};
use super::plot::PlotArea;
use super::state::{Document, LastCase, LoadedCase, Pins, Session, View};
use super::theme;
use super::timings::Timings;
use super::views::Views;
use crate::case::Case;
use crate::render::Figure;

pub struct App {
    pub ctx: Context,
    pub platform: PlatformConfig,
    pub document: Document,
    pub view: View,
    pub session: Session,
    pub pins: Pins,
    /// The fragment of the last link that was copied or opened, with the case that was on screen then.
    pub link: Option<(Case, String)>,

    pub pipeline: Pipeline,
    /// Each task ends in an action, which is applied when it arrives.
    pub tasks: BackgroundTasks<Action>,
    pub views: Views,
    pub lower_area: PlotArea,
    pub lessons: Lessons,
    pub dialog: Option<Dialog>,
    pub status: Option<StatusMessage>,
    pub timings: Timings,
    pub shows_case_panel: bool,
    pub presenting: bool,
    /// The user has agreed to quit, so the next request to close is not questioned.
    pub quitting: bool,
}

impl App {
    /// With no case given, the window opens on that of the last session, or else on the default preset.
    pub fn new(ctx: &Context, platform: PlatformConfig, loaded: Option<LoadedCase>) -> Self {
        theme::install(ctx);
        let wake = repaint_waker(ctx);
        let (session, last) = Session::restore(platform.settings_folder.as_deref(), wake.clone());
        ctx.set_theme(session.theme());
        let (loaded, status) = match loaded.map(Ok).or_else(|| last.map(LastCase::open)) {
            Some(Ok(loaded)) => (loaded, None),
            Some(Err(reason)) => (LoadedCase::default_preset(), Some(StatusMessage::Error(reason))),
            None => (LoadedCase::default_preset(), None),
        };
        let view = loaded.view;
        Self {
            ctx: ctx.clone(),
            pipeline: Pipeline::new(&loaded.document.case, &view, loaded.start, wake.clone()),
            document: loaded.document,
            view,
            session,
            pins: Pins::default(),
            link: None,

            tasks: BackgroundTasks::new(wake.clone()),
            views: Views::new(wake),
            lower_area: PlotArea::default(),
            lessons: Lessons::default(),
            dialog: None,
            status,
            timings: Timings::new(platform.log_timings),
            platform,
            shows_case_panel: true,
            presenting: false,
            quitting: false,
        }
    }

    /// Returns a figure as it is on screen, with the user's zoom.
    pub fn figure(&self, id: FigureId) -> Option<Figure> {
        let (content, data) = (&self.pipeline.picture()?.content, &self.document.case.data);
        match id {
            FigureId::Main => self.views.figure(content, data),
            FigureId::Lower => Some(self.lower_area.as_shown(content.lower_figure.clone()?, data)),
        }
    }
}
