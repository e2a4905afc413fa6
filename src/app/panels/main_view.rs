//! The middle of the window, which shows the run's errors and then the chosen view.

use egui::{ScrollArea, Ui};

use crate::app::actions::Action;
use crate::app::painter::Picture;
use crate::app::pipeline::Pipeline;

use crate::app::state::{View, ViewKind};
use crate::app::views::{FlowView, Views};
use crate::app::widgets::banner;
use crate::case::Case;

pub struct MainView<'a> {
    pub views: &'a mut Views,
    pub view: &'a mut View,
    pub case: &'a mut Case,

    pub pipeline: &'a Pipeline,
}

impl MainView<'_> {
    pub fn show(self, ui: &mut Ui, picture: &Picture) -> Option<Action> {
        let Self { views, view, case, pipeline } = self;
        show_errors(ui, &picture.content.errors);
        let (flow, kind) = (picture.flow()?, picture.content.kind);
        // A picture of the previous case must not start a study.
        if !pipeline.is_of_open_case(picture) && !kind.is_painted() {
            return None;
        }
        if !kind.is_study() {
            views.study.cancel_unfinished();
        }
        views.turn_to(kind);
        let mut action = None;
        ui.push_id(kind.label(), |ui| match kind {
            ViewKind::Picture(_) | ViewKind::SpaceTime => {
                let (area, pick, textures) = (&mut views.flow, &mut views.pick, pipeline.textures());
                action = FlowView { area, pick, view, case, textures }.show(ui, &picture.content, flow);
            }
            ViewKind::Explorer => views.show_explorer(ui, flow, view.explored_fluxes()),
            ViewKind::GridStudy | ViewKind::Sweep => {
                views.study.show(ui, kind, flow, &view.comparison.labels(flow));
            }
            ViewKind::Relaxation => views.relaxation.show(ui, flow, &mut view.epsilon),
            ViewKind::Calculator => action = views.calculator.show(ui, flow),
        });
        action
    }
}

fn show_errors(ui: &mut Ui, errors: &[String]) {
    if errors.is_empty() {
        return;
    }
    // Three long messages would leave a small window no room for the picture.
    let height = 0.25 * ui.available_height();
    let area = ScrollArea::vertical().id_salt("errors").max_height(height).min_scrolled_height(0.0);
    area.show(ui, |ui| errors.iter().for_each(|error| banner(ui, error)));
}
