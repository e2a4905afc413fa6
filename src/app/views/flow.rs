//! The flow view and the x–t map show the running solution, with its drag handles, tooltips and picked face.

use egui::{Area, Grid, Label, Order, RichText, Stroke, Ui, vec2};

use super::drag_handles::{DragHandles, rounded};
use crate::analysis::{Quantity, with_unit};
use crate::app::actions::Action;
use crate::app::painter::PictureContent;
use crate::app::plot::{MapTexture, Pane, PlotArea};
use crate::app::state::{MapLayout, PickedFace, Tab, View, ViewKind};
use crate::app::theme;
use crate::app::widgets::{pointer_tooltip, run_name};
use crate::case::{Case, PictureKind};
use crate::mesh::{CellId, Locator, Point};
use crate::render::{Panel, Style};
use crate::worker::Flow;

/// A face that the user has clicked, and has not yet opened in the explorer.
#[derive(Clone)]
pub struct FacePick {
    /// This is the index of the pane that was clicked.
    pane: usize,
    pub face: PickedFace,
    /// The click was at this point of the mesh.
    at: Point,
}

pub struct FlowView<'a> {
    pub area: &'a mut PlotArea,
    pub pick: &'a mut Option<FacePick>,
    pub view: &'a mut View,
    pub case: &'a mut Case,
    pub textures: &'a [MapTexture],
}

impl FlowView<'_> {
    pub fn show(mut self, ui: &mut Ui, content: &PictureContent, flow: &Flow) -> Option<Action> {
        if content.main_figure.panels.is_empty() && content.errors.is_empty() {
            ui.centered_and_justified(|ui| ui.weak("Play the run, and the map fills in."));
            return None;
        }
        let panes = self.area.panes(ui, &content.main_figure, self.textures, &flow.case.data);
        if matches!(content.kind, ViewKind::SpaceTime | ViewKind::Picture(PictureKind::Unrolled)) {
            return sheet_pointer(&panes, content);
        }
        let mut handles = DragHandles { ui, is_dragging: false };
        let (case, mut probe) = (&mut *self.case, self.view.probe_of(flow));
        let (mesh, (wall, plots)) =
            (&flow.problem().mesh, panes.split_at(panes.len().saturating_sub(content.plotted.len())));
        plots.iter().zip(&content.plotted).for_each(|(pane, &field)| handles.tube(pane, field, case));
        wall.iter().filter(|_| !plots.is_empty()).for_each(|pane| handles.duct(pane, case));
        for pane in &panes {
            handles.body(pane, case);
            handles.channel(pane, case);
            if !mesh.is_line() || !plots.is_empty() {
                handles.gauges(pane, case, mesh);
            }
            if content.tab == Tab::Probe && handles.probe(pane, &mut probe) {
                self.view.probe = Some(probe);
            }
        }
        self.area.freeze_axes(handles.is_dragging);
        for (index, pane) in panes.iter().enumerate() {
            if let Some(cell) = pane.hovered_cell.filter(|_| self.pick.is_none()) {
                pointer_tooltip(&pane.response, |ui| self.show_cell_values(ui, flow, cell));
            }
            self.pick_face(pane, index, content, flow);
        }
        self.show_pick(ui, &panes, flow)
    }

    /// Shows every run's state in one cell.
    fn show_cell_values(&self, ui: &mut Ui, flow: &Flow, cell: CellId) {
        let (mesh, gas) = (&flow.problem().mesh, &flow.problem().gas);
        if flow.shown.snapshots.iter().any(|run| cell.index() >= run.solution.mesh().cell_count()) {
            return;
        }
        let [x, y] = mesh.centroid(cell).map(|length| with_unit(length, "m"));
        ui.add(Label::new(RichText::new(format!("x = {x}, y = {y}")).weak()).extend());
        let mut quantities = vec![Quantity::Density, Quantity::Pressure, Quantity::Temperature, Quantity::Mach];
        for shown in self.view.mapped_field(flow).quantity().into_iter().chain(self.view.field_below(flow)) {
            if !quantities.contains(&shown) && shown != Quantity::Schlieren {
                quantities.push(shown);
            }
        }
        Grid::new("values").show(ui, |ui| {
            ui.label("");
            for info in &flow.runs {
                let comparison = &self.view.comparison;
                run_name(ui, comparison.label(info.variant), comparison.style(info.variant));
            }
            ui.end_row();
            for quantity in quantities {
                ui.weak(quantity.symbol(gas));
                for run in &flow.shown.snapshots {
                    ui.label(
                        (quantity.carried(gas, run.solution.gas()))
                            .and_then(|own| own.of(run.solution.cell(cell)))
                            .map_or("–".to_owned(), |value| with_unit(value, quantity.unit())),
                    );
                }
                ui.end_row();
            }
        });
    }

    /// A click picks the nearest face, or moves the streamline if one is on show. Enter acts on the middle of the pane.
    fn pick_face(&mut self, pane: &Pane, index: usize, content: &PictureContent, flow: &Flow) {
        let response = &pane.response;
        if response.double_clicked() || response.dragged() || response.clicked() && self.pick.is_some() {
            *self.pick = None;
        } else if response.clicked() {
            let [x, y] = pane.to_data(response.interact_pointer_pos().unwrap_or(pane.rect().center()));
            let (run, y) = match &content.main_figure.panels[index] {
                Panel::Plot(_) if content.plotted.is_empty() => return,
                Panel::Plot(_) => (0, 0.0),
                Panel::Map(map) if map.mirror => {
                    let below = self.view.map_layout == MapLayout::Split && y < 0.0 && flow.runs.len() > 1;
                    (index + usize::from(below), y.abs())
                }
                Panel::Map(_) => (index, y),
            };
            let Some(solution) = flow.shown.snapshots.get(run).map(|run| &run.solution) else { return };
            if content.tab == Tab::Streamline {
                self.follow_gas(flow, [x, y]);
            } else {
                *self.pick = PickedFace::near(solution, [x, y]).map(|face| FacePick { pane: index, face, at: [x, y] });
            }
        }
    }

    fn follow_gas(&mut self, flow: &Flow, at: Point) {
        (self.view.seed, self.view.tab) = (Some(in_mesh(flow, at)), Some(Tab::Streamline));
    }

    fn place_gauge(&mut self, flow: &Flow, at: Point) {
        let [low, high] = flow.problem().mesh.bounds();
        self.case.add_gauge(in_mesh(flow, at.map(|coordinate| rounded(coordinate, high[0] - low[0]))));
        self.view.tab = Some(Tab::Gauges);
    }

    /// Marks the picked face, with buttons beside it that open the explorer, and follow the gas or place a gauge.
    fn show_pick(&mut self, ui: &Ui, panes: &[Pane], flow: &Flow) -> Option<Action> {
        let FacePick { pane, face, .. } = self.pick.as_ref()?;
        let pane = panes.get(*pane)?;
        let (mut mark, painter) = (pane.to_screen(face.position), ui.painter_at(pane.rect()));
        let stroke = Stroke::new(2.0, theme::resolve(ui, Style::MEASURED.color));
        if flow.problem().mesh.is_line() {
            painter.vline(mark.x, pane.rect().y_range(), stroke);
            mark.y = pane.rect().top() + 16.0;
        } else {
            painter.circle_stroke(mark, 5.0, stroke);
        }
        let area = Area::new(pane.response.id.with("face"))
            .order(Order::Middle)
            .fixed_pos(pane.rect().clamp(mark) + vec2(10.0, -11.0));
        let button = |text| egui::Button::new(text).wrap_mode(egui::TextWrapMode::Extend).selected(true);
        let is_steady = flow.case.solver.is_steady();
        let buttons = |ui: &mut Ui| {
            ["Explore this face", if is_steady { "Follow the gas" } else { "Place a gauge" }]
                .map(|text| ui.add(button(text)).clicked())
        };
        let [explores, records] = area.show(ui.ctx(), buttons).inner;
        if let Some(pick) = self.pick.take_if(|_| records) {
            if is_steady { self.follow_gas(flow, pick.at) } else { self.place_gauge(flow, pick.at) }
        }
        self.pick.take_if(|_| explores).map(|pick| Action::ExploreFace(Box::new(pick.face)))
    }
}

/// A point outside the mesh, as in the unpainted freestream, gives way to the nearest cell.
fn in_mesh(flow: &Flow, at: Point) -> Point {
    let (mesh, locator) = (&flow.problem().mesh, Locator::new(&flow.problem().mesh));
    locator.cell_at(mesh, at).map_or_else(|| mesh.centroid(locator.nearest(mesh, at)), |_| at)
}

/// Shows the value under the pointer on an x–t map or an unrolled layer. On the first, a click goes to that time.
fn sheet_pointer(panes: &[Pane], content: &PictureContent) -> Option<Action> {
    let mut action = None;
    for (pane, panel) in panes.iter().zip(&content.main_figure.panels) {
        let (Panel::Map(map), Some(pointer)) = (panel, pane.response.hover_pos()) else { continue };
        let ([x, y], is_timed) = (pane.to_data(pointer), content.kind == ViewKind::SpaceTime);
        if is_timed && pane.response.clicked() {
            action = Some(Action::Seek(y));
        }
        let value = pane.hovered_cell.and_then(|cell| map.fill.as_ref()?.field.get(cell.index()));
        if let (Some(&value), Some(fill)) = (value, &map.fill) {
            let (x, value) = (with_unit(x, "m"), format!("{}: {}", fill.caption, crate::analysis::number(value, 4)));
            let text = if is_timed {
                format!("x = {x}, t = {}\n{value}\nClick to go to this time.", with_unit(y, "s"))
            } else {
                format!("{x} along the wall, {} from it\n{value}", with_unit(y, "m"))
            };
            pointer_tooltip(&pane.response, |ui| drop(ui.label(text)));
        }
    }
    action
}
