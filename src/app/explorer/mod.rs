//! The Riemann explorer.

use egui::Ui;

use super::face::PickedFace;
use crate::render::Figure;

#[derive(Default)]
pub struct Explorer {
    face: Option<PickedFace>,
}

impl Explorer {
    pub fn set_face(&mut self, face: PickedFace) {
        self.face = Some(face);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.label(format!("{:?}", self.face.as_ref().map(|face| &face.states)));
    }

    pub fn figure(&self) -> Figure {
        Figure::default()
    }
}
