//! The Riemann explorer: one face, solved exactly and by each flux.

#[path = "solutions.rs"]
mod answers;
mod controls;
mod plots;
mod table;
#[cfg(test)]
mod tests;

use egui::style::ScrollStyle;
use egui::{Align, Layout, ScrollArea, Ui, vec2};

#[cfg(test)]
pub use self::answers::Answer;
use self::answers::{Answers, Question};
use super::face::PickedFace;
use super::figure::FigureView;
use super::layout::banner;
use crate::mesh::Point;
use crate::render::Figure;

/// Below this the plots would be too flat to read, and the page scrolls instead.
const LEAST_PLOT_HEIGHT: f32 = 150.0;

pub struct Explorer {
    /// As it came from the flow.
    picked: Question,
    position: Option<Point>,
    /// As the user has it now, which may be no gas at all.
    typed: Question,
    /// To the last question that could be answered.
    answers: Answers,
    fans: (Figure, FigureView),
    curves: (Figure, FigureView),
}

impl Default for Explorer {
    fn default() -> Self {
        Self::new(Question::sod(), None)
    }
}

impl Explorer {
    fn new(picked: Question, position: Option<Point>) -> Self {
        let answers = Answers::to(picked.clone());
        let [fans, curves] = drawn(&answers);
        Self { typed: picked.clone(), picked, position, answers, fans, curves }
    }

    pub fn set_face(&mut self, face: PickedFace) {
        let position = Some(face.position);
        *self = Self::new(Question::at(face), position);
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let height = ui.available_rect_before_wrap().height();
        // A bar that floats would not tell of the table below.
        ui.spacing_mut().scroll = ScrollStyle::thin();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let top = ui.cursor().top();
            controls::show(ui, &mut self.typed, &self.picked, self.position);
            if self.typed != self.answers.question {
                match self.typed.objection() {
                    Some(objection) => banner(ui, &objection),
                    None => {
                        self.answers = Answers::to(self.typed.clone());
                        [self.fans, self.curves] = drawn(&self.answers);
                    }
                }
            }
            let room = height - (ui.cursor().top() - top) - table::HEIGHT - 4.0 * ui.spacing().item_spacing.y;
            for (share, (figure, view)) in [(0.46, &mut self.fans), (0.54, &mut self.curves)] {
                let size = vec2(ui.available_width(), (share * room).max(LEAST_PLOT_HEIGHT));
                ui.push_id(figure.columns, |ui| {
                    ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                        view.panes(ui, figure, &[], &[])
                    })
                });
            }
            table::show(ui, &self.answers);
        });
    }

    #[cfg(test)]
    pub fn answers(&self) -> &[Answer] {
        &self.answers.all
    }

    pub fn figure(&self) -> Figure {
        let [fans, curves] = [&self.fans, &self.curves].map(|(figure, view)| view.as_shown(figure.clone(), &[]));
        Figure {
            title: "Riemann problem".to_owned(),
            subtitle: self.answers.question.caption(),
            columns: fans.columns,
            panels: [fans.panels, curves.panels].concat(),
        }
    }
}

fn drawn(answers: &Answers) -> [(Figure, FigureView); 2] {
    [plots::fans(answers), plots::curves(answers)].map(|figure| (figure, FigureView::default()))
}
