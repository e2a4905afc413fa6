//! The axes of one panel, and the mapping between its data and the screen.

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::epaint::TextShape;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Response, Stroke, StrokeKind, Ui, UiBuilder, pos2, vec2};
use egui_plot::{AxisHints, GridMark, PlotBounds, PlotPoint, PlotTransform};

use crate::app::theme;
use crate::mesh::{CellId, Point};
use crate::render::{Axis, AxisTicks, CellMap, Scale, ThemedColor, Viewport};

const TEXT_LINE: f32 = 19.0;
/// If the x ticks are closer than this, every other number is left out.
const MIN_TICK_PITCH: f32 = 30.0;
const TICK_WIDTH: f32 = 48.0;
/// An x label needs this much space below its pane.
pub const X_LABEL_HEIGHT: f32 = 12.0;
pub const TICK_FONT: FontId = FontId::proportional(12.0);

/// A texture holds a map's pixels as the painter made them.
pub struct MapTexture {
    pub handle: egui::TextureHandle,
    pub viewport: Viewport,
    pub cells: Arc<CellMap>,
}

/// The layout places one pane, with its labels, in the figure.
#[derive(Clone, Copy)]
pub struct PaneLayout {
    pub rect: Rect,
    pub index: usize,
    pub x_label: bool,
}

impl PaneLayout {
    /// Without a title the y label takes its place, where it is easier to read than on its side.
    pub fn inside(self, title: &str) -> Rect {
        let left = TICK_WIDTH + if title.is_empty() { 0.0 } else { 8.0 };

        let min = self.rect.min + vec2(left, TEXT_LINE + 2.0);
        let size = (self.rect.max - vec2(8.0, TEXT_LINE + 4.0) - min).max(vec2(16.0, 16.0));
        Rect::from_min_size(min.round(), size.floor())
    }
}

pub struct Pane {
    pub response: Response,
    pub scales: [Scale; 2],
    transform: PlotTransform,
    /// Only a map has a cell under the pointer.
    pub hovered_cell: Option<CellId>,
}

impl Pane {
    pub fn show(
        ui: &mut Ui,
        layout: PaneLayout,
        title: &str,
        axes: [&Axis; 2],
        scales: [Scale; 2],
        grid: bool,
    ) -> Self {
        let inside = layout.inside(title).round_to_pixels(ui.pixels_per_point());
        let space = [inside.width() / 56.0, inside.height() / 26.0].map(|count| (count as usize).clamp(2, 10));
        let mut axis_ticks = [0, 1].map(|axis| scales[axis].axis_ticks(&axes[axis].label, space[axis]));
        if !scales[0].log && inside.width() < MIN_TICK_PITCH * axis_ticks[0].ticks.len() as f32 {
            axis_ticks[0].ticks.iter_mut().skip(1).step_by(2).for_each(|(_, text)| text.clear());
        }
        let marks = [0, 1].map(|axis| marks(&axis_ticks[axis], scales[axis]));
        let faint = theme::resolve(ui, ThemedColor::FAINT);
        let hints = |axis: usize, hints: AxisHints<'static>, thickness: f32| {
            let texts: Vec<_> = marks[axis]
                .iter()
                .zip(&axis_ticks[axis].ticks)
                .map(|(mark, tick)| (mark.value, tick.1.clone()))
                .collect();
            let text = move |mark: GridMark, _: &_| {
                texts.iter().find(|tick| tick.0 == mark.value).map(|tick| tick.1.clone()).unwrap_or_default()
            };
            vec![
                hints
                    .formatter(text)
                    .min_thickness(thickness)
                    .label_spacing(0.0..=1.0)
                    .tick_label_font(TICK_FONT)
                    .tick_label_color(faint),
            ]
        };
        let outside = Rect::from_min_max(inside.min - vec2(TICK_WIDTH, 0.0), inside.max + vec2(0.0, TEXT_LINE));
        let plot = egui_plot::Plot::new(layout.index)
            .width(outside.width())
            .height(outside.height())
            .min_size(vec2(1.0, 1.0))
            .custom_x_axes(hints(0, AxisHints::new_x(), TEXT_LINE))
            .custom_y_axes(hints(1, AxisHints::new_y(), TICK_WIDTH))
            .x_grid_spacer(|_| marks[0].clone())
            .y_grid_spacer(|_| marks[1].clone())
            .grid_spacing(0.0..=1.0)
            .grid_color(theme::resolve(ui, ThemedColor::GRID))
            .show_grid(grid)
            .show_background(false)
            .show_x(false)
            .show_y(false)
            .allow_zoom(false)
            .allow_drag(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .allow_double_click_reset(false);
        let bounds =
            PlotBounds::from_min_max(scales.map(|scale| scale.range.low), scales.map(|scale| scale.range.high));
        let mut child = ui.new_child(UiBuilder::new().id_salt(layout.index).max_rect(outside));
        let shown = plot.show(&mut child, |plot| plot.set_plot_bounds(bounds));
        let name = if title.is_empty() { &axes[1].label } else { title };
        shown.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Figure, true, format!("Plot of {name}")));

        let pane = Self { response: shown.response, scales, transform: shown.transform, hovered_cell: None };
        pane.label(ui, layout, title, &axis_ticks);
        pane
    }

    fn label(&self, ui: &Ui, layout: PaneLayout, title: &str, [x, y]: &[AxisTicks; 2]) {
        let (painter, inside) = (ui.painter_at(layout.rect.expand2(vec2(4.0, X_LABEL_HEIGHT))), self.rect());
        let (text, faint) = (ui.visuals().text_color(), theme::resolve(ui, ThemedColor::FAINT));
        let frame = if self.response.has_focus() { ui.visuals().selection.stroke } else { ui.visuals().window_stroke };
        painter.rect_stroke(inside, 0, Stroke::new(1.0, frame.color), StrokeKind::Outside);
        let heading = if title.is_empty() { &y.label } else { title };
        // A long heading moves left over the ticks, and then shrinks.
        let width = painter.layout_no_wrap(heading.to_owned(), theme::bold(13.5), text).size().x;
        let font = theme::bold((13.5 * layout.rect.width() / width).clamp(9.0, 13.5));
        let left = inside.left().min(layout.rect.right() - width).max(layout.rect.left());
        painter.text(pos2(left, inside.top() - 3.0), Align2::LEFT_BOTTOM, heading, font, text);
        if layout.x_label {
            painter.text(
                inside.center_bottom() + vec2(0.0, TEXT_LINE - 3.0),
                Align2::CENTER_TOP,
                &x.label,
                TICK_FONT,
                faint,
            );
        }
        if !title.is_empty() {
            vertical_text(&painter, pos2(layout.rect.left() + 4.0, inside.center().y), &y.label, TICK_FONT, faint);
        }
    }

    pub fn rect(&self) -> Rect {
        *self.transform.frame()
    }

    pub fn to_screen(&self, point: Point) -> Pos2 {
        let [x, y] = [0, 1].map(|axis| if self.scales[axis].log { point[axis].log10() } else { point[axis] });
        self.transform.position_from_point(&PlotPoint::new(x, y))
    }

    pub fn to_data(&self, position: Pos2) -> Point {
        let PlotPoint { x, y } = self.transform.value_from_position(position);
        [0, 1].map(|axis| if self.scales[axis].log { 10f64.powf([x, y][axis]) } else { [x, y][axis] })
    }

    /// A texture is drawn over the region that it was made for, so one from before a zoom serves until the next
    /// arrives.
    pub fn draw_texture(&mut self, ui: &Ui, MapTexture { handle, viewport, cells }: &MapTexture) {
        let (x, y) = (viewport.x, viewport.y);
        let place = Rect::from_two_pos(self.to_screen([x[0], y[1]]), self.to_screen([x[1], y[0]]));
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        ui.painter_at(self.rect()).image(handle.id(), place, whole, Color32::WHITE);
        self.hovered_cell = self.response.hover_pos().filter(|pointer| place.contains(*pointer)).and_then(|pointer| {
            let fraction = (pointer - place.min) / place.size();
            cells
                .cell_at([0, 1].map(|axis| (fraction[axis] * viewport.pixels[axis] as f32) as usize))
                .map(|(cell, _mirrored)| cell)
        });
    }
}

fn marks(axis_ticks: &AxisTicks, scale: Scale) -> Vec<GridMark> {
    let mark = |&(value, _): &(f64, String)| GridMark {
        value: if scale.log { value.log10() } else { value },
        step_size: scale.range.span(),
    };
    axis_ticks.ticks.iter().map(mark).collect()
}

/// Draws text that reads upwards, centred on a point.
pub fn vertical_text(painter: &Painter, center: Pos2, text: &str, font: FontId, color: Color32) {
    let galley = painter.layout_no_wrap(text.to_owned(), font, color);
    let corner = center + 0.5 * vec2(-galley.size().y, galley.size().x);
    painter.add(TextShape::new(corner.round(), galley, color).with_angle(-std::f32::consts::FRAC_PI_2));
}
