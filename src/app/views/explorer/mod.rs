//! The Riemann explorer solves the problem at one face, exactly and with each flux.

mod controls;
mod plots;
mod problem;
mod solutions;
mod table;
#[cfg(test)]
mod tests;

use egui::style::ScrollStyle;
use egui::{Align, Layout, ScrollArea, Ui, vec2};

use self::problem::RiemannProblem;
#[cfg(test)]
pub use self::solutions::RiemannSolution;
use self::solutions::RiemannSolutions;
use crate::app::plot::PlotArea;
use crate::app::state::PickedFace;
use crate::app::widgets::banner;
use crate::case::DataSet;
use crate::flux::Flux;
use crate::mesh::Point;
use crate::render::Figure;

/// Below this the plots would be too flat to read, and the page scrolls instead.
const MIN_PLOT_HEIGHT: f32 = 150.0;

pub struct Explorer {
    /// This is the problem as it came from the flow.
    picked: RiemannProblem,
    position: Option<Point>,
    /// This is the problem as the user has edited it, which may be inadmissible.
    typed: RiemannProblem,
    /// These solve the last problem that was admissible.
    solutions: RiemannSolutions,
    fans: PlotRow,
    curves: PlotRow,
    shows_species: bool,
}

struct PlotRow {
    figure: Figure,
    area: PlotArea,
}

impl Default for Explorer {
    fn default() -> Self {
        Self::new(RiemannProblem::sod(), None)
    }
}

impl Explorer {
    fn new(picked: RiemannProblem, position: Option<Point>) -> Self {
        let solutions = RiemannSolutions::of(picked.clone(), Flux::PAPER.to_vec());
        let [fans, curves] = plot_rows(&solutions);
        Self { typed: picked.clone(), picked, position, solutions, fans, curves, shows_species: false }
    }

    pub fn set_face(&mut self, face: PickedFace) {
        let position = Some(face.position);
        *self = Self::new(RiemannProblem::at(face), position);
    }

    pub fn show(&mut self, ui: &mut Ui, fluxes: Vec<Flux>, data: &[DataSet]) {
        let height = ui.available_rect_before_wrap().height();
        // A floating scroll bar would give no hint of the table below.
        ui.spacing_mut().scroll = ScrollStyle::thin();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let top = ui.cursor().top();
            controls::show(ui, &mut self.typed, &self.picked, self.position);
            if self.typed != self.solutions.problem || fluxes != self.solutions.fluxes {
                match self.typed.validation_error() {
                    Some(error) => banner(ui, &error),
                    None => {
                        self.solutions = RiemannSolutions::of(self.typed.clone(), fluxes);
                        [self.fans, self.curves] = plot_rows(&self.solutions);
                    }
                }
            }
            let space =
                height - (ui.cursor().top() - top) - table::height(&self.solutions) - 4.0 * ui.spacing().item_spacing.y;
            for (fraction, PlotRow { figure, area }) in [(0.46, &mut self.fans), (0.54, &mut self.curves)] {
                let size = vec2(ui.available_width(), (fraction * space).max(MIN_PLOT_HEIGHT));
                ui.push_id(figure.columns, |ui| {
                    ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                        area.panes(ui, figure, &[], data)
                    })
                });
            }
            table::show(ui, &self.solutions, &mut self.shows_species);
        });
    }

    #[cfg(test)]
    pub fn solutions(&self) -> &[RiemannSolution] {
        &self.solutions.all
    }

    pub fn figure(&self) -> Figure {
        let [fans, curves] = [&self.fans, &self.curves].map(|row| row.area.as_shown(row.figure.clone(), &[]));
        Figure {
            title: "Riemann problem".to_owned(),
            subtitle: self.solutions.problem.caption(),
            columns: fans.columns,
            panels: [fans.panels, curves.panels].concat(),
        }
    }
}

/// Returns the figure that the explorer shows of a face.
pub fn explorer_figure(face: PickedFace, fluxes: Vec<Flux>) -> Figure {
    let solutions = RiemannSolutions::of(RiemannProblem::at(face), fluxes);
    let [fans, curves] = plot_rows(&solutions);
    Explorer { solutions, fans, curves, ..Explorer::default() }.figure()
}

fn plot_rows(solutions: &RiemannSolutions) -> [PlotRow; 2] {
    [plots::fans(solutions), plots::curves(solutions)].map(|figure| PlotRow { figure, area: PlotArea::default() })
}
