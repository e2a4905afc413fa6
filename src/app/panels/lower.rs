//! The lower panel shows a plot along a line, the results, or the guarantees.

use egui::{Align, Frame, Layout, Margin, Panel, RichText, ScrollArea, Ui};

use super::field_menus::{self, checklist_menu};
use super::{guarantees, results_table};
use crate::app::painter::{Picture, PictureContent};
use crate::app::plot::{PlotArea, legend};
use crate::app::state::{Tab, View, ViewKind};
use crate::app::widgets::{Control, switch};
use crate::case::PictureKind;
use crate::input::Dimension;
use crate::render;
use crate::worker::Flow;

/// At the side, the panel needs this width for its tabs.
const SIDE_WIDTH: f32 = 500.0;

pub struct LowerPanel<'a> {
    pub view: &'a mut View,
    pub area: &'a mut PlotArea,
}

impl LowerPanel<'_> {
    /// The panel places itself, because its side and size depend on what it shows.
    pub fn show(mut self, ui: &mut Ui, picture: &Picture, frame: Frame) {
        let Some(flow) = picture.flow().filter(|_| picture.content.kind.is_painted()) else { return };
        let (content, space) = (&picture.content, ui.available_size());
        let runs = content.results.runs.len() as f32;
        // A single tall map leaves its room at the side, not below.
        let at_side = content.lower_figure.is_some()
            && matches!(&content.main_figure.panels[..], [map] if is_tall(map))
            && space.x > 900.0;
        let below = |name, fraction: f32| {
            // A size that the user chose in one window does not suit a much smaller one.
            Panel::bottom((name, (space.y / 100.0) as u32))
                .resizable(true)
                .default_size(fraction * space.y)
                .size_range(0.2 * space.y..=0.7 * space.y)
        };
        let panel = match content.tab {
            _ if at_side => Panel::right(("plot at the side", (space.x / 200.0) as u32))
                .default_size((0.45 * space.x).max(SIDE_WIDTH))
                .size_range(SIDE_WIDTH..=0.7 * space.x),
            Tab::Results => Panel::bottom("results").exact_size(
                (62.0 + 20.0 * (runs + f32::from(content.results.has_reference_values()))).min(0.4 * space.y),
            ),
            Tab::Guarantees => below("guarantees", (200.0 / space.y).clamp(0.25, 0.5)),
            _ if content.profiles.len() > 1 => below("line plots", 0.42),
            _ => below("line plot", 0.33),
        };
        panel.frame(frame).show(ui, |ui| {
            let table_width = 250.0 + 82.0 * runs;
            let plots = content.lower_figure.as_ref().map_or(1, |figure| figure.panels.len()) as f32;
            let has_space = at_side || space.x > table_width + 330.0 * plots;
            let shows_results = has_space && content.lower_figure.is_some() && flow.scene().body.is_some();
            ui.horizontal(|ui| {
                self.tabs(ui, flow, shows_results);
                if !at_side {
                    self.menu_and_legend(ui, flow, content);
                }
            });
            match &content.lower_figure {
                None if content.tab == Tab::Guarantees => {
                    scrolled(ui, |ui| guarantees::show(ui, flow, &self.view.comparison))
                }
                None => scrolled(ui, |ui| results_table::row_for_each_run(ui, &content.results)),
                Some(figure) if !has_space && content.tab != Tab::Probe => {
                    drop(self.area.panes(ui, figure, &[], &flow.case.data))
                }
                Some(figure) => {
                    let table_panel = if at_side {
                        Panel::bottom("under the plot").exact_size(if content.tab == Tab::Probe {
                            146.0
                        } else {
                            // A measurement is a third reference value, and the three may need a line each.
                            let rows = content.results.metrics.len() + usize::from(flow.case.measurement.is_some());
                            46.0 + 20.0 * rows as f32
                        })
                    } else {
                        Panel::right("beside the plot").exact_size(table_width.min(0.55 * space.x))
                    };
                    let margin = Margin { left: 16, top: if at_side { 12 } else { 0 }, ..Margin::ZERO };
                    table_panel
                        .resizable(false)
                        .frame(Frame::new().inner_margin(margin))
                        .show_separator_line(false)
                        .show(ui, |ui| {
                            scrolled(ui, |ui| match content.tab {
                                Tab::Probe => self.probe_ends(ui, flow),
                                _ => results_table::column_for_each_run(ui, &content.results),
                            });
                        });
                    if at_side {
                        ui.horizontal(|ui| self.menu_and_legend(ui, flow, content));
                        let stacked = render::Figure { columns: figure.panels.len().div_ceil(3), ..figure.clone() };
                        self.area.panes(ui, &stacked, &[], &flow.case.data);
                    } else {
                        self.area.panes(ui, figure, &[], &flow.case.data);
                    }
                }
            }
        });
    }

    fn tabs(&mut self, ui: &mut Ui, flow: &Flow, shows_results: bool) {
        let mut tab = self.view.tab_of(flow);
        let needed = Tab::offered(flow).into_iter().filter(|&tab| !(tab == Tab::Results && shows_results));
        switch(ui, &mut tab, needed.map(|tab| (tab, tab.label())));
        if tab != self.view.tab_of(flow) {
            (self.view.tab, *self.area) = (Some(tab), PlotArea::default());
        }
    }

    fn menu_and_legend(&mut self, ui: &mut Ui, flow: &Flow, content: &PictureContent) {
        let (Some(figure), runs) = (&content.lower_figure, self.view.comparison.labels(flow)) else { return };
        let is_clickable = content.kind != ViewKind::Picture(PictureKind::Unrolled);
        if content.tab == Tab::Streamline && is_clickable {
            ui.label(RichText::new("A click in the flow moves it.").small().weak());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if content.tab != Tab::Residual {
                checklist_menu(ui, "Plots", |ui| field_menus::profiles(ui, self.view, flow, &content.profiles));
            }
            legend::show_right_aligned(ui, &legend::entries(figure, &runs));
        });
    }

    fn probe_ends(&mut self, ui: &mut Ui, flow: &Flow) {
        let mut ends = self.view.probe_of(flow);
        let [low, high] = flow.problem().mesh.bounds();
        ui.label(RichText::new("Drag the line on the map, or set its ends.").small().weak());
        for (end, point) in ["From", "To"].into_iter().zip(&mut ends) {
            for (axis, letter) in ["x", "y"].into_iter().enumerate() {
                let (name, range) = (&format!("{end} {letter}"), [low[axis], high[axis]]);
                Control {
                    name,
                    symbol: name,
                    dimension: Dimension::Length,
                    range,
                    log: false,
                    tip: "An end of the probe line.",
                }
                .show(ui, &mut point[axis]);
            }
        }
        if ends != self.view.probe_of(flow) {
            self.view.probe = Some(ends);
        }
    }
}

fn is_tall(panel: &render::Panel) -> bool {
    let render::Panel::Map(map) = panel else { return false };
    let [x, y] = map.ranges();
    map.true_aspect && y.span() > 1.3 * x.span()
}

fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).show(ui, contents);
}
