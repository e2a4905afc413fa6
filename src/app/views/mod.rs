//! The middle of the window.

mod flow;
mod relaxation;
mod study;
mod sweep;

use std::sync::Arc;

use egui::Ui;

use self::relaxation::Relaxation;
pub use self::study::Plan;
use self::study::Studies;
use super::App;
use super::explorer::Explorer;
use super::face::PickedFace;
use super::figure::{FigureView, Overlay};
use super::picture::{Picture, Sheet};
use super::view::Stage;
use crate::case::Case;
use crate::render::Figure;
use crate::worker::{Flow, Wake};

pub struct Stages {
    pub flow: FigureView,
    pub explorer: Explorer,
    /// The case that the explorer's face came from.
    explored: Option<Arc<Case>>,
    pub studies: Studies,
    pub relaxation: Relaxation,
    wake: Wake,
}

impl Stages {
    pub fn new(wake: Wake) -> Self {
        Self {
            flow: FigureView::default(),
            explorer: Explorer::default(),
            explored: None,
            studies: Studies::new(wake.clone()),
            relaxation: Relaxation::new(wake.clone()),
            wake,
        }
    }

    /// For another case.
    pub fn reset(&mut self) {
        *self = Self { explorer: std::mem::take(&mut self.explorer), ..Self::new(self.wake.clone()) };
    }

    pub fn figure(&self, sheet: &Sheet, overlays: &[Overlay]) -> Option<Figure> {
        match sheet.stage {
            Stage::Flow | Stage::SpaceTime => Some(self.flow.as_shown(sheet.main.clone(), overlays)),
            Stage::Explorer => Some(FigureView::default().as_shown(self.explorer.figure(), overlays)),
            Stage::GridStudy | Stage::Sweep => self.studies.figure(overlays),
            Stage::Relaxation => self.relaxation.figure(overlays),
        }
    }

    fn explore(&mut self, flow: &Flow, face: Option<PickedFace>) {
        self.explored = Some(flow.case.clone());
        if let Some(face) = face {
            self.explorer.set_face(face);
        }
    }
}

impl App {
    pub(super) fn stage(&mut self, ui: &mut Ui, picture: &Picture) {
        let Some(flow) = picture.frame.flow.as_deref() else { return };
        let stage = picture.sheet.stage;
        // A picture of the case before must not set a study going.
        if !self.pipeline.is_of_this_case(picture) && !matches!(stage, Stage::Flow | Stage::SpaceTime) {
            return;
        }
        if !matches!(stage, Stage::GridStudy | Stage::Sweep) {
            self.stages.studies.abandon();
        }
        ui.push_id(stage.label(), |ui| match stage {
            Stage::Flow | Stage::SpaceTime => self.flow_stage(ui, picture, flow),
            Stage::Explorer => {
                if self.stages.explored.as_ref() != Some(&flow.case) {
                    let mut moments = flow.timeline.first().filter(|_| !flow.case.solver.is_steady());
                    self.stages
                        .explore(flow, PickedFace::strongest(&moments.get_or_insert(&flow.shown).runs[0].solution));
                }
                Overlay::lend(&self.overlays, ui, |ui| self.stages.explorer.show(ui));
            }
            Stage::GridStudy | Stage::Sweep => {
                self.stages.studies.show(ui, stage, flow, &self.overlays, &self.view.lineup.labels(flow))
            }
            Stage::Relaxation => self.stages.relaxation.show(ui, flow, &mut self.view.epsilon, &self.overlays),
        });
    }
}
