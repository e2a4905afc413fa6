//! Lays out the panels of one figure, and keeps the user's zoom.

use egui::{Align, Layout, Rect, Ui, vec2};

use super::pane::{MapTexture, Pane, PaneLayout, X_LABEL_HEIGHT};
use super::zoom::Zoom;
use super::{color_bar, curves, key, legend};
use crate::app::painter::MapCanvas;
use crate::case::DataSet;
use crate::render::{Figure, Map, Panel, Plot, Viewport};

const GAP: f32 = 10.0;

#[derive(Clone, Default)]
pub struct PlotArea {
    zoom: Zoom,
    canvas: Option<MapCanvas>,
}

impl PlotArea {
    /// Shows a figure of plots under its legend, which leaves out the labels that are explained elsewhere.
    pub fn show(&mut self, ui: &mut Ui, figure: &Figure, data: &[DataSet], explained: &[&str]) {
        let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center).with_main_wrap(true), |ui| {
            legend::show_right_aligned(ui, &legend::entries(figure, explained));
        });
        self.panes(ui, figure, &[], data);
    }

    /// Shows the panels with no legend. Each map needs its texture.
    pub fn panes(&mut self, ui: &mut Ui, figure: &Figure, textures: &[MapTexture], data: &[DataSet]) -> Vec<Pane> {
        let mut space = ui.available_rect_before_wrap();
        let first_map =
            figure.panels.iter().find_map(|panel| if let Panel::Map(map) = panel { Some(map) } else { None });
        let fill = first_map.and_then(|map| map.fill.as_ref());
        let bar = space.with_min_x(space.right() - color_bar::WIDTH);
        if fill.is_some() {
            space.max.x = bar.left();
        }
        let count = figure.panels.len();
        let columns =
            first_map.and_then(|map| best_columns(map, count, space)).unwrap_or(figure.columns).clamp(1, count.max(1));
        let rows = count.div_ceil(columns).max(1);
        // A panel needs no x label if the panel below has the same one.
        let is_labelled = |index: usize| {
            figure.panels.get(index + columns).is_none_or(|below| x_label(below) != x_label(&figure.panels[index]))
        };
        let labels_above = |row: usize| {
            let labelled = (0..row).filter(|row| (row * columns..count.min((row + 1) * columns)).any(is_labelled));
            vec2(0.0, X_LABEL_HEIGHT * labelled.count() as f32)
        };
        let pitch = (space.size() + vec2(GAP, 0.0) - labels_above(rows)) / vec2(columns as f32, rows as f32);
        let mut panes = Vec::new();
        for (index, panel) in figure.panels.iter().enumerate() {
            let corner = space.min
                + pitch * vec2((index % columns) as f32, (index / columns) as f32)
                + labels_above(index / columns);
            let layout = PaneLayout {
                rect: Rect::from_min_size(corner, pitch - vec2(GAP, 0.0)),
                index,
                x_label: is_labelled(index),
            };
            panes.push(match panel {
                Panel::Plot(plot) => self.plot(ui, layout, plot.with_data_for_axes(data).as_ref().unwrap_or(plot)),
                Panel::Map(map) => self.map(ui, layout, map, textures.get(index)),
            });
        }
        curves::linked_cursor(ui, &panes, figure);
        if let (Some(fill), Some(first), Some(last)) = (fill, panes.first(), panes.last()) {
            color_bar::show(ui, Rect::from_x_y_ranges(bar.x_range(), first.rect().top()..=last.rect().bottom()), fill);
        }
        ui.advance_cursor_after_rect(space);
        panes
    }

    fn plot(&mut self, ui: &mut Ui, layout: PaneLayout, plot: &Plot) -> Pane {
        let axes = [&plot.x, &plot.y];
        let pane = Pane::show(ui, layout, &plot.title, axes, self.zoom.scales(axes, plot.scales()), true);
        self.zoom.handle_input(ui, &pane, axes);
        curves::draw(ui, &pane, &plot.series);
        curves::draw_notes(ui, &pane, &plot.notes);
        key::show(ui, &pane, plot);
        pane
    }

    fn map(&mut self, ui: &mut Ui, layout: PaneLayout, map: &Map, texture: Option<&MapTexture>) -> Pane {
        let axes = [&map.x, &map.y];
        let mut scales = self.zoom.scales(axes, map.scales());
        let size = layout.inside(&map.title).size();
        if map.true_aspect {
            let metres_per_point =
                (scales[0].range.span() / f64::from(size.x)).max(scales[1].range.span() / f64::from(size.y));
            for (axis, scale) in scales.iter_mut().enumerate() {
                let margin = 0.5 * (metres_per_point * f64::from(size[axis]) - scale.range.span());
                (scale.range.low, scale.range.high) = (scale.range.low - margin, scale.range.high + margin);
            }
        }
        let mut pane = Pane::show(ui, layout, &map.title, axes, scales, false);
        self.zoom.handle_input(ui, &pane, axes);
        if layout.index == 0 {
            let [x, y] = scales.map(|scale| [scale.range.low, scale.range.high]);
            let pixels_per_point = ui.pixels_per_point();
            let pixels = [0, 1].map(|axis| ((pane.rect().size()[axis] * pixels_per_point).round() as usize).max(1));
            self.canvas = Some(MapCanvas { viewport: Viewport { x, y, pixels }, pixels_per_point });
        }
        if let Some(texture) = texture {
            pane.draw_texture(ui, texture);
        }
        curves::draw_notes(ui, &pane, &map.notes);
        pane
    }

    /// Returns the canvas that the painter should draw the maps on.
    pub fn canvas(&self) -> Option<MapCanvas> {
        self.canvas
    }

    pub fn reset_zoom(&mut self) {
        self.zoom = Zoom::default();
    }

    /// The axes must not rescale during a drag, or the handle would move away from the pointer.
    pub fn freeze_axes(&mut self, frozen: bool) {
        self.zoom.frozen = frozen;
    }

    /// Returns the figure with the user's zoom and the measured data, for export.
    pub fn as_shown(&self, figure: Figure, data: &[DataSet]) -> Figure {
        let mut figure = figure.with_data_for_axes(data);
        for panel in &mut figure.panels {
            let axes = match panel {
                Panel::Plot(plot) => [&mut plot.x, &mut plot.y],
                Panel::Map(map) => [&mut map.x, &mut map.y],
            };
            for axis in axes {
                axis.range = self.zoom.range(axis).or(axis.range);
            }
        }
        figure
    }
}

fn x_label(panel: &Panel) -> &str {
    match panel {
        Panel::Plot(plot) => &plot.x.label,
        Panel::Map(map) => &map.x.label,
    }
}

/// Returns the number of columns at which maps of true aspect are largest.
fn best_columns(map: &Map, count: usize, space: Rect) -> Option<usize> {
    let scale = |columns: usize| {
        let size = space.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
        let inside =
            PaneLayout { rect: Rect::from_min_size(space.min, size), index: 0, x_label: true }.inside(&map.title);
        let [x, y] = map.ranges();
        (f64::from(inside.width()) / x.span()).min(f64::from(inside.height()) / y.span())
    };
    (1..=count).filter(|_| map.true_aspect).max_by(|&a, &b| scale(a).total_cmp(&scale(b)))
}
