//! Draws any [`Figure`] on screen, with zoom, panning and the values under the pointer.

mod color_bar;
mod curves;
pub mod legend;
mod pane;
mod zoom;

use std::sync::Arc;

use egui::{Align, Id, Layout, Rect, Ui, vec2};

pub use self::legend::legend_button;
pub use self::pane::Pane;
use self::pane::{Slot, X_LABEL_HEIGHT};
use self::zoom::Zoom;
use super::picture::Canvas;
use crate::render::{CellMap, Figure, Map, Panel, Plot, Series, Viewport};

const GAP: f32 = 10.0;

/// A map's pixels, as the painter made them.
pub struct Texture {
    pub handle: egui::TextureHandle,
    pub viewport: Viewport,
    pub cells: Arc<CellMap>,
}

/// A table of the user's, over every plot that has these axes.
#[derive(Clone)]
pub struct Overlay {
    axes: [String; 2],
    pub series: Series,
}

impl Overlay {
    pub fn new(plot: &Plot, series: Series) -> Self {
        Self { axes: [plot.x.label.clone(), plot.y.label.clone()], series }
    }

    /// Lays tables over the plots that `draw` shows, for a view that knows nothing of tables.
    pub fn lend(overlays: &[Self], ui: &mut Ui, draw: impl FnOnce(&mut Ui)) {
        ui.data_mut(|data| data.insert_temp(Id::NULL, overlays.to_vec()));
        draw(ui);
        ui.data_mut(|data| data.remove::<Vec<Self>>(Id::NULL));
    }

    fn suits(&self, plot: &Plot) -> bool {
        self.axes[0] == plot.x.label && self.axes[1] == plot.y.label
    }

    /// The y axis makes room for the table; x stays with the flow.
    fn laid_over(plot: &Plot, overlays: &[Self]) -> Option<Plot> {
        let mut tables = overlays.iter().filter(|overlay| overlay.suits(plot)).peekable();
        tables.peek()?;
        let mut plot = plot.clone();
        plot.series.extend(tables.map(|overlay| overlay.series.clone()));
        plot.y.range = plot.y.range.zip(plot.data_ranges()[1]).map(|(shown, data)| shown.union(data));
        Some(plot)
    }
}

#[derive(Clone, Default)]
pub struct FigureView {
    zoom: Zoom,
    canvas: Option<Canvas>,
}

impl FigureView {
    /// A figure of plots under its legend, which leaves out the labels that are explained elsewhere.
    pub fn show(&mut self, ui: &mut Ui, figure: &Figure, overlays: &[Overlay], explained: &[&str]) {
        let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center).with_main_wrap(true), |ui| {
            legend::entries(figure, overlays, explained).iter().rev().for_each(|entry| entry.show(ui));
        });
        self.panes(ui, figure, &[], overlays);
    }

    /// The panels alone. Each map needs its texture.
    pub fn panes(&mut self, ui: &mut Ui, figure: &Figure, textures: &[Texture], overlays: &[Overlay]) -> Vec<Pane> {
        let lent: Option<Vec<Overlay>> = ui.data(|data| data.get_temp(Id::NULL));
        let overlays = lent.as_deref().unwrap_or(overlays);
        let mut room = ui.available_rect_before_wrap();
        let first_map =
            figure.panels.iter().find_map(|panel| if let Panel::Map(map) = panel { Some(map) } else { None });
        let fill = first_map.and_then(|map| map.fill.as_ref());
        let bar = room.with_min_x(room.right() - color_bar::WIDTH);
        if fill.is_some() {
            room.max.x = bar.left();
        }
        let count = figure.panels.len();
        let columns =
            first_map.and_then(|map| best_columns(map, count, room)).unwrap_or(figure.columns).clamp(1, count.max(1));
        let rows = count.div_ceil(columns).max(1);
        // The axis of a panel speaks for the same axis above it.
        let is_labelled = |index: usize| {
            figure.panels.get(index + columns).is_none_or(|below| x_label(below) != x_label(&figure.panels[index]))
        };
        let labels_above = |row: usize| {
            let labelled = (0..row).filter(|row| (row * columns..count.min((row + 1) * columns)).any(is_labelled));
            vec2(0.0, X_LABEL_HEIGHT * labelled.count() as f32)
        };
        let pitch = (room.size() + vec2(GAP, 0.0) - labels_above(rows)) / vec2(columns as f32, rows as f32);
        let mut panes = Vec::new();
        for (index, panel) in figure.panels.iter().enumerate() {
            let corner = room.min
                + pitch * vec2((index % columns) as f32, (index / columns) as f32)
                + labels_above(index / columns);
            let slot =
                Slot { rect: Rect::from_min_size(corner, pitch - vec2(GAP, 0.0)), index, x_label: is_labelled(index) };
            panes.push(match panel {
                Panel::Plot(plot) => self.plot(ui, slot, Overlay::laid_over(plot, overlays).as_ref().unwrap_or(plot)),
                Panel::Map(map) => self.map(ui, slot, map, textures.get(index)),
            });
        }
        curves::linked_cursor(ui, &panes, figure);
        if let (Some(fill), Some(first), Some(last)) = (fill, panes.first(), panes.last()) {
            color_bar::show(ui, Rect::from_x_y_ranges(bar.x_range(), first.rect().top()..=last.rect().bottom()), fill);
        }
        ui.advance_cursor_after_rect(room);
        panes
    }

    fn plot(&mut self, ui: &mut Ui, slot: Slot, plot: &Plot) -> Pane {
        let axes = [&plot.x, &plot.y];
        let pane = Pane::show(ui, slot, &plot.title, axes, self.zoom.scales(axes, plot.scales()), true);
        self.zoom.follow(ui, &pane, axes);
        curves::draw(ui, &pane, &plot.series);
        curves::draw_notes(ui, &pane, &plot.notes);
        pane
    }

    fn map(&mut self, ui: &mut Ui, slot: Slot, map: &Map, texture: Option<&Texture>) -> Pane {
        let axes = [&map.x, &map.y];
        let mut scales = self.zoom.scales(axes, map.scales());
        let size = slot.inside(&map.title).size();
        if map.true_aspect {
            let metres_per_point =
                (scales[0].range.span() / f64::from(size.x)).max(scales[1].range.span() / f64::from(size.y));
            for (axis, scale) in scales.iter_mut().enumerate() {
                let margin = 0.5 * (metres_per_point * f64::from(size[axis]) - scale.range.span());
                (scale.range.low, scale.range.high) = (scale.range.low - margin, scale.range.high + margin);
            }
        }
        let mut pane = Pane::show(ui, slot, &map.title, axes, scales, false);
        self.zoom.follow(ui, &pane, axes);
        if slot.index == 0 {
            let [x, y] = scales.map(|scale| [scale.range.low, scale.range.high]);
            let pixels_per_point = ui.pixels_per_point();
            let pixels = [0, 1].map(|axis| ((pane.rect().size()[axis] * pixels_per_point).round() as usize).max(1));
            self.canvas = Some(Canvas { viewport: Viewport { x, y, pixels }, pixels_per_point });
        }
        if let Some(texture) = texture {
            pane.lay(ui, texture);
        }
        curves::draw_notes(ui, &pane, &map.notes);
        pane
    }

    /// What the painter should draw the maps on.
    pub fn canvas(&self) -> Option<Canvas> {
        self.canvas
    }

    /// While a handle is dragged the axes must hold, or they would run from the hand.
    pub fn hold(&mut self, held: bool) {
        self.zoom.held = held;
    }

    /// The figure with the user's zoom and tables, for a file.
    pub fn as_shown(&self, mut figure: Figure, overlays: &[Overlay]) -> Figure {
        for panel in &mut figure.panels {
            let axes = match panel {
                Panel::Plot(plot) => {
                    if let Some(overlaid) = Overlay::laid_over(plot, overlays) {
                        *plot = overlaid;
                    }
                    [&mut plot.x, &mut plot.y]
                }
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

/// The arrangement that draws maps of a true aspect largest.
fn best_columns(map: &Map, count: usize, room: Rect) -> Option<usize> {
    let scale = |columns: usize| {
        let size = room.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
        let inside = Slot { rect: Rect::from_min_size(room.min, size), index: 0, x_label: true }.inside(&map.title);
        let [x, y] = map.ranges();
        (f64::from(inside.width()) / x.span()).min(f64::from(inside.height()) / y.span())
    };
    (1..=count).filter(|_| map.true_aspect).max_by(|&a, &b| scale(a).total_cmp(&scale(b)))
}
