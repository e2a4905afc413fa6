//! Drawing one plot or one map.

use super::axes::{Axes, widest_tick};
use super::canvas::{Anchor, Canvas, Font, Rect, line_width};
use crate::render::{
    CellMap, ColorBar, Fill, Image, KeyEntry, Map, Plot, Scale, Style, ThemedColor, Viewport, key_place, key_rows,
    mirrored,
};

/// A colour bar takes this much room to the right of its map.
pub const BAR_WIDTH: f64 = 84.0;

pub fn draw_plot(canvas: &mut Canvas, plot: &Plot, rect: Rect) {
    let [x, y] = plot.scales();
    let axes = Axes { rect, x, y };
    axes.draw(canvas, &plot.title, [&plot.x.label, &plot.y.label], true);
    canvas.clipped(rect, |canvas| {
        for series in &plot.series {
            let points = || series.points.iter().map(|point| axes.place(*point));
            if series.mark.has_line() {
                canvas.stroke([points()], series.style, line_width(series.style));
            }
            let bars = series.error_bars().flat_map(|ends| axes.error_bar(ends));
            canvas.stroke(bars, Style::solid(series.style.color), 1.0);
            let spacing = rect.width / series.points.len() as f64;
            points().for_each(|point| canvas.symbol(point, series.mark, spacing, series.style.color));
        }
    });
    axes.annotate(canvas, &plot.notes);
    draw_key(canvas, plot, axes);
}

fn draw_key(canvas: &mut Canvas, plot: &Plot, Axes { rect, x, y }: Axes) {
    const MARGIN: f64 = 5.0;
    const ROW: f64 = 15.0;
    const INDENT: f64 = 26.0;
    let room = [rect.width, rect.height].map(|length| length - 2.0 * MARGIN);
    let rows_of = |entry: &KeyEntry| {
        let lines = Font::SMALL.wrap(&entry.text, room[0] - INDENT - MARGIN, 3).into_iter();
        lines.zip([entry.sample, None, None]).collect::<Vec<_>>()
    };
    let (texts, samples): (Vec<_>, Vec<_>) = plot.key.iter().flat_map(rows_of).unzip();
    let Some(widest) = texts.iter().map(|text| Font::SMALL.width(text)).reduce(f64::max) else { return };
    let pitch = INDENT + widest + MARGIN;
    let rows = key_rows(texts.len(), [room[0] / pitch, room[1] / ROW]);
    let (width, height) = (pitch * texts.len().div_ceil(rows) as f64, ROW * rows as f64);
    let curves: Vec<_> = plot.series.iter().map(|series| &series.points[..]).collect();
    let place = key_place(&curves, [x, y], [(width + MARGIN) / rect.width, (height + MARGIN) / rect.height], None);
    let left = rect.left + MARGIN + place[0] * (room[0] - width).max(0.0);
    let top = rect.top + MARGIN + place[1] * (room[1] - height);
    canvas.clipped(rect, |canvas| {
        canvas.fade(Rect { left, top, width, height });
        for (index, (sample, text)) in samples.into_iter().zip(&texts).enumerate() {
            let at = [left + pitch * (index / rows) as f64, top + ROW * ((index % rows) as f64 + 0.5)];
            sample.into_iter().for_each(|(style, mark)| canvas.sample([at[0] + 2.0, at[1]], 18.0, style, mark));
            let color = if sample.is_some() { ThemedColor::TEXT } else { ThemedColor::FAINT };
            canvas.text([at[0] + INDENT, at[1] + 4.0], Anchor::Start, Font { color, ..Font::SMALL }, text);
        }
    });
}

/// Draws all of a map but its cell values, which [`paint_map`] paints.
pub fn draw_map(canvas: &mut Canvas, map: &Map, rect: Rect) {
    let [x, y] = map.scales();
    let axes = Axes { rect, x, y };
    canvas.clipped(rect, |canvas| {
        let reflections = if map.mirror { mirrored(&map.solids) } else { Vec::new() };
        let place = |point: &[f64; 2]| axes.place(*point);
        canvas.fill(map.solids.iter().chain(&reflections).map(|shape| shape.iter().map(place)), ThemedColor::SOLID);
        for set in &map.lines {
            canvas.stroke(set.lines.iter().map(|line| line.iter().map(place)), set.style, set.width.into());
        }
    });
    axes.draw(canvas, &map.title, [&map.x.label, &map.y.label], false);
    axes.annotate(canvas, &map.notes);
}

pub fn paint_map(map: &Map, pixels: [usize; 2]) -> Option<Image> {
    let fill = map.fill.as_ref()?;
    let [x, y] = map.ranges().map(|range| [range.low, range.high]);
    let cells = CellMap::new(&map.mesh, Viewport { x, y, pixels }, map.mirror);
    Some(cells.paint(fill))
}

pub fn draw_color_bars(canvas: &mut Canvas, fill: &Fill, beside: Rect) {
    const GAP: f64 = 26.0;
    let bars = fill.bars();
    let pitch = (beside.height + GAP) / bars.len() as f64;
    for (index, bar) in bars.iter().enumerate() {
        let top = beside.top + pitch * index as f64;
        draw_color_bar(canvas, bar, Rect { left: beside.right() + 14.0, top, width: 13.0, height: pitch - GAP });
    }
}

fn draw_color_bar(canvas: &mut Canvas, ColorBar { scale: fill, exceeded }: &ColorBar, rect: Rect) {
    for (end, (y, tip)) in
        [(rect.bottom(), 9.0), (rect.top, -9.0)].into_iter().enumerate().filter(|(end, _)| exceeded[*end])
    {
        let color = fill.colors.color(end as f64);
        let corners = [[rect.left, y], [rect.right(), y], [rect.left + 0.5 * rect.width, y + tip]];
        canvas.fill([corners], ThemedColor { light: color, dark: color });
    }
    let colors: Vec<_> = (0..=32).map(|stop| fill.colors.color(f64::from(stop) / 32.0)).collect();
    canvas.gradient(rect, &colors);
    canvas.outline(rect);
    let axis_ticks = Scale::exact(fill.range).axis_ticks(&fill.caption, ((rect.height / 36.0) as usize).clamp(2, 10));
    for (value, text) in &axis_ticks.ticks {
        let y = rect.bottom() - fill.range.fraction(*value) * rect.height;
        canvas.stroke([[[rect.right(), y], [rect.right() + 4.0, y]]], Style::solid(ThemedColor::FAINT), 0.8);
        canvas.text([rect.right() + 7.0, y + 4.0], Anchor::Start, Font::SMALL, text);
    }
    let at = [rect.right() + 24.0 + widest_tick(&axis_ticks).min(44.0), rect.top + 0.5 * rect.height];
    canvas.text(at, Anchor::Upright, Font::LABEL, &axis_ticks.label);
}
