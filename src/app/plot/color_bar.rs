//! The colour bar that a figure's maps share.

use egui::{Align2, Mesh, Rect, Shape, Stroke, Ui, lerp, pos2, vec2};

use super::pane::{TICK_FONT, vertical_text};
use crate::app::theme;
use crate::render::{ColorBar, Fill, Scale, ThemedColor};

pub const WIDTH: f32 = 84.0;

pub fn show(ui: &Ui, space: Rect, fill: &Fill) {
    const GAP: f32 = 26.0;
    let bars = fill.bars();
    let pitch = (space.height() + GAP) / bars.len() as f32;
    for (index, bar) in bars.iter().enumerate() {
        let corner = space.min + vec2(0.0, pitch * index as f32);
        show_bar(ui, Rect::from_min_size(corner, vec2(space.width(), pitch - GAP)), bar);
    }
}

fn show_bar(ui: &Ui, space: Rect, ColorBar { scale: fill, exceeded }: &ColorBar) {
    const BANDS: u32 = 64;
    let bar = Rect::from_min_size(space.min + vec2(8.0, 0.0), vec2(14.0, space.height()));
    let height = |fraction: f64| lerp(bar.bottom()..=bar.top(), fraction as f32);
    let mut mesh = Mesh::default();
    for band in 0..=BANDS {
        let fraction = f64::from(band) / f64::from(BANDS);
        for x in [bar.left(), bar.right()] {
            mesh.colored_vertex(pos2(x, height(fraction)), theme::rgb(fill.colors.color(fraction)));
        }
    }
    (0..2 * BANDS).for_each(|vertex| mesh.add_triangle(vertex, vertex + 1, vertex + 2));
    let (painter, faint) = (ui.painter(), theme::resolve(ui, ThemedColor::FAINT));
    painter.add(mesh);
    for (end, (y, tip)) in
        [(bar.bottom(), 9.0), (bar.top(), -9.0)].into_iter().enumerate().filter(|(end, _)| exceeded[*end])
    {
        let corners = vec![pos2(bar.left(), y), pos2(bar.right(), y), pos2(bar.center().x, y + tip)];
        painter.add(Shape::convex_polygon(corners, theme::rgb(fill.colors.color(end as f64)), Stroke::NONE));
    }
    painter.rect_stroke(bar, 0, ui.visuals().window_stroke, egui::StrokeKind::Outside);
    let axis_ticks = Scale::exact(fill.range).axis_ticks(&fill.caption, ((bar.height() / 40.0) as usize).clamp(2, 10));
    for (value, text) in axis_ticks.ticks {
        painter.text(
            pos2(bar.right() + 5.0, height(fill.range.fraction(value))),
            Align2::LEFT_CENTER,
            text,
            TICK_FONT,
            faint,
        );
    }
    // A long caption shrinks to the height of its bar.
    let length = painter.layout_no_wrap(axis_ticks.label.clone(), theme::bold(13.5), faint).size().x;
    vertical_text(
        painter,
        pos2(space.right() - 8.0, bar.center().y),
        &axis_ticks.label,
        theme::bold((13.5 * bar.height() / length).clamp(9.0, 13.5).floor()),
        ui.visuals().text_color(),
    );
}
