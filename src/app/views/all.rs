//! What every view keeps between frames.

use std::sync::Arc;

use egui::Ui;

use super::calculator::Calculator;
use super::explorer::Explorer;
use super::flow::FacePick;
use super::relaxation::RelaxationView;
use super::study::StudyView;
use crate::app::painter::PictureContent;
use crate::app::platform::Wake;
use crate::app::plot::PlotArea;
use crate::app::state::{PickedFace, ViewKind};
use crate::case::{Case, DataSet};
use crate::flux::Flux;
use crate::render::Figure;
use crate::worker::Flow;

pub struct Views {
    /// The views that the painter draws share this.
    pub flow: PlotArea,
    shown: ViewKind,
    pub pick: Option<FacePick>,
    pub explorer: Explorer,
    /// The explorer's face came from this case.
    explored: Option<Arc<Case>>,
    pub study: StudyView,
    pub relaxation: RelaxationView,
    pub calculator: Calculator,
    wake: Wake,
}

impl Views {
    pub fn new(wake: Wake) -> Self {
        Self {
            flow: PlotArea::default(),
            shown: ViewKind::FLOW,
            pick: None,
            explorer: Explorer::default(),
            explored: None,
            study: StudyView::new(wake.clone()),
            relaxation: RelaxationView::new(wake.clone()),
            calculator: Calculator::new(wake.clone()),
            wake,
        }
    }

    /// Clears the views for another case. The explorer keeps its states until it is next shown.
    pub fn reset(&mut self) {
        *self = Self { explorer: std::mem::take(&mut self.explorer), ..Self::new(self.wake.clone()) };
    }

    /// A zoom belongs to the view that it was made in, and would undo a close-up.
    pub fn turn_to(&mut self, kind: ViewKind) {
        if kind.is_painted() && std::mem::replace(&mut self.shown, kind) != kind {
            self.flow.reset_zoom();
            self.pick = None;
        }
    }

    pub fn figure(&self, content: &PictureContent, data: &[DataSet]) -> Option<Figure> {
        match content.kind {
            ViewKind::Picture(_) | ViewKind::SpaceTime => Some(self.flow.as_shown(content.main_figure.clone(), data)),
            ViewKind::Explorer => Some(PlotArea::default().as_shown(self.explorer.figure(), data)),
            ViewKind::GridStudy | ViewKind::Sweep => self.study.figure(data),
            ViewKind::Relaxation => self.relaxation.figure(data),
            ViewKind::Calculator => self.calculator.figure(data),
        }
    }

    pub fn explore(&mut self, flow: &Flow, face: Option<PickedFace>) {
        self.explored = Some(flow.case.clone());
        if let Some(face) = face {
            self.explorer.set_face(face);
        }
    }

    /// The explorer starts on the strongest jump of a new case.
    pub fn show_explorer(&mut self, ui: &mut Ui, flow: &Flow, fluxes: Vec<Flux>) {
        if !self.explored.as_ref().is_some_and(|case| case.solves_like(&flow.case)) {
            self.explore(flow, PickedFace::first_of(flow));
        }
        self.explorer.show(ui, fluxes, &flow.case.data);
    }
}
