//! The running solution, and what a hand can do on it.

use egui::{Area, Grid, Label, Order, RichText, Stroke, Ui, vec2};

use crate::analysis::{Quantity, with_unit};
use crate::app::face::PickedFace;
use crate::app::figure::Pane;
use crate::app::picture::Picture;
use crate::app::touch::Touch;
use crate::app::view::{Comparison, Stage, Tab};
use crate::app::widgets::readout;
use crate::app::{App, look};
use crate::mesh::CellId;
use crate::render::{Panel, Style};
use crate::worker::{Command, Flow};

impl App {
    pub(super) fn flow_stage(&mut self, ui: &mut Ui, picture: &Picture, flow: &Flow) {
        let sheet = &picture.sheet;
        if sheet.main.panels.is_empty() && sheet.troubles.is_empty() {
            ui.centered_and_justified(|ui| ui.weak("Play the run, and the map fills in."));
            return;
        }
        let panes = self.stages.flow.panes(ui, &sheet.main, self.pipeline.textures(), &self.overlays);
        if sheet.stage == Stage::SpaceTime {
            return self.space_time_pointer(&panes, picture);
        }
        let mut touch = Touch { ui, held: false };
        let (case, mut probe) = (&mut self.document.case, self.view.probe_of(flow.problem()));
        panes.iter().zip(&sheet.plotted).for_each(|(pane, &field)| touch.tube(pane, field, case));
        for pane in &panes {
            touch.body(pane, case);
            if sheet.tab == Tab::Probe && touch.probe(pane, &mut probe) {
                self.view.probe = Some(probe);
            }
        }
        self.stages.flow.hold(touch.held);
        for (index, pane) in panes.iter().enumerate() {
            if let Some((cell, _)) = pane.hovered_cell.filter(|_| self.picked.is_none()) {
                readout(&pane.response, |ui| self.values_in(ui, flow, cell));
            }
            self.pick_face(pane, index, picture, flow);
        }
        self.offer_face(ui, &panes, flow);
    }

    fn space_time_pointer(&mut self, panes: &[Pane], picture: &Picture) {
        for (pane, panel) in panes.iter().zip(&picture.sheet.main.panels) {
            let (Panel::Map(map), Some(pointer)) = (panel, pane.response.hover_pos()) else { continue };
            let [x, time] = pane.to_data(pointer);
            if pane.response.clicked() {
                self.pipeline.send(Command::Seek(time));
            }
            let value = pane.hovered_cell.and_then(|(cell, _)| map.fill.as_ref()?.field.get(cell.index()));
            if let (Some(&value), Some(fill)) = (value, &map.fill) {
                let place = format!("x = {}, t = {}", with_unit(x, "m"), with_unit(time, "s"));
                let text = format!(
                    "{place}\n{}: {}\nClick to go to this time.",
                    fill.caption,
                    crate::analysis::number(value, 4)
                );
                readout(&pane.response, |ui| drop(ui.label(text)));
            }
        }
    }

    /// Every run's state in one cell.
    fn values_in(&self, ui: &mut Ui, flow: &Flow, cell: CellId) {
        let (mesh, gas) = (&flow.problem().mesh, &flow.problem().gas);
        if flow.shown.runs.iter().any(|run| cell.index() >= run.solution.mesh().cell_count()) {
            return;
        }
        let [x, y] = mesh.centroid(cell).map(|length| with_unit(length, "m"));
        ui.add(Label::new(RichText::new(format!("x = {x}, y = {y}")).weak()).extend());
        let mut quantities = vec![Quantity::Density, Quantity::Pressure, Quantity::Temperature, Quantity::Mach];
        let shown = self.view.fields_of(flow)[0]
            .quantity()
            .filter(|shown| !quantities.contains(shown) && *shown != Quantity::Schlieren);
        quantities.extend(shown);
        Grid::new("values").show(ui, |ui| {
            ui.label("");
            for entrant in &flow.entrants {
                let lineup = &self.view.lineup;
                ui.label(
                    look::strong(lineup.label(entrant.variant)).color(look::ink(ui, lineup.style(entrant.variant).ink)),
                );
            }
            ui.end_row();
            for quantity in quantities {
                ui.weak(quantity.symbol(gas));
                for run in &flow.shown.runs {
                    ui.label(
                        quantity
                            .of(run.solution.cell(cell))
                            .map_or("–".to_owned(), |value| with_unit(value, quantity.unit())),
                    );
                }
                ui.end_row();
            }
        });
    }

    /// A click picks the nearest face; Enter, the one in the middle of the pane.
    fn pick_face(&mut self, pane: &Pane, index: usize, picture: &Picture, flow: &Flow) {
        let response = &pane.response;
        if response.double_clicked() || response.dragged() || response.clicked() && self.picked.is_some() {
            self.picked = None;
        } else if response.clicked() {
            let [x, y] = pane.to_data(response.interact_pointer_pos().unwrap_or(pane.rect().center()));
            let (run, y) = match &picture.sheet.main.panels[index] {
                Panel::Plot(_) if picture.sheet.plotted.is_empty() => return,
                Panel::Plot(_) => (0, 0.0),
                Panel::Map(map) if map.mirror => {
                    let below = self.view.comparison == Comparison::Split && y < 0.0 && flow.entrants.len() > 1;
                    (index + usize::from(below), y.abs())
                }
                Panel::Map(_) => (index, y),
            };
            self.picked =
                flow.shown.runs.get(run).and_then(|run| Some((index, PickedFace::near(&run.solution, [x, y])?)));
        }
    }

    fn offer_face(&mut self, ui: &Ui, panes: &[Pane], flow: &Flow) {
        let Some((pane, face)) = self.picked.as_ref().and_then(|(index, face)| Some((panes.get(*index)?, face))) else {
            return;
        };
        let (mut mark, painter) = (pane.to_screen(face.position), ui.painter_at(pane.rect()));
        let stroke = Stroke::new(2.0, look::ink(ui, Style::MEASURED.ink));
        if flow.problem().mesh.is_line() {
            painter.vline(mark.x, pane.rect().y_range(), stroke);
            mark.y = pane.rect().top() + 16.0;
        } else {
            painter.circle_stroke(mark, 5.0, stroke);
        }
        let area = Area::new(pane.response.id.with("face"))
            .order(Order::Middle)
            .fixed_pos(pane.rect().clamp(mark) + vec2(10.0, -11.0));
        let button = egui::Button::new("Explore this face").wrap_mode(egui::TextWrapMode::Extend).selected(true);
        if area.show(ui.ctx(), |ui| ui.add(button)).inner.clicked() {
            self.stages.explore(flow, self.picked.take().map(|(_, face)| face));
            self.view.stage = Stage::Explorer;
        }
    }
}
