//! Draws series, notes and the cursor into a pane.

use egui::{Align2, Color32, Grid, Painter, Pos2, Rect, RichText, Shape, Stroke, Ui, pos2, vec2};

use super::pane::{Pane, TICK_FONT};
use crate::analysis::number;
use crate::app::theme;
use crate::app::widgets::pointer_tooltip;
use crate::render::{Dash, Figure, Mark, Note, Panel, Series, Style, ThemedColor};

pub fn draw(ui: &Ui, pane: &Pane, all: &[Series]) {
    let painter = ui.painter_at(pane.rect());
    for series in all {
        let points: Vec<Pos2> = series.points.iter().map(|&point| pane.to_screen(point)).collect();
        let stroke = Stroke::new(1.0, theme::resolve(ui, series.style.color));
        for ends in series.error_bars() {
            let cap = if ends[0][1] == ends[1][1] { vec2(0.0, 3.0) } else { vec2(3.0, 0.0) };
            let ends = ends.map(|end| pane.to_screen([0, 1].map(|axis| pane.scales[axis].drawable(end[axis]))));
            let lines = [ends].into_iter().chain(ends.map(|end| [end - cap, end + cap]));
            let visible = lines.filter_map(|[from, to]| clipped(from, to, pane.rect()));
            painter.extend(visible.map(|ends| Shape::line_segment(ends, stroke)));
        }
        paint(ui, &painter, &points, series.style, series.mark);
    }
}

/// Paints the short piece of a series that stands beside its label.
pub fn paint_sample(ui: &Ui, painter: &Painter, ends: [Pos2; 2], style: Style, mark: Mark) {
    if mark.has_line() {
        paint(ui, painter, &ends, style, Mark::Line);
    }
    if mark != Mark::Line {
        paint(ui, painter, &[ends[0].lerp(ends[1], 0.5)], style, mark);
    }
}

fn paint(ui: &Ui, painter: &Painter, points: &[Pos2], style: Style, mark: Mark) {
    let background = style == Style::REFERENCE || style == Style::BACKGROUND;
    let stroke =
        Stroke::new(if background || mark == Mark::Cells { 1.3 } else { 2.0 }, theme::resolve(ui, style.color));
    let space = painter.clip_rect().expand(4.0);
    if mark.has_line() {
        for line in visible_lines(points, space) {
            painter.extend(dashes(line, style.dash, stroke.width).into_iter().map(|dash| Shape::line(dash, stroke)));
        }
    }
    let mark = if mark == Mark::Line && points.len() == 1 { Mark::Points } else { mark };
    let spacing = if let [first, second, ..] = points { (second.x - first.x).abs() } else { f32::INFINITY };
    if let Some(radius) = mark.radius(spacing) {
        let mut centers: Vec<Pos2> = points.iter().copied().filter(|point| space.contains(*point)).collect();
        centers.dedup_by(|next, last| next.distance_sq(*last) < 1.0);
        painter.extend(centers.into_iter().map(|center| match mark.corners() {
            [] => Shape::circle_filled(center, radius, stroke.color),
            corners => {
                let corners = corners.iter().map(|&[x, y]| center + vec2(x, y));
                Shape::convex_polygon(corners.collect(), stroke.color, Stroke::NONE)
            }
        }));
    }
}

/// Returns the parts of a curve that lie in a rectangle, without the points that are too close to tell apart.
fn visible_lines(points: &[Pos2], space: Rect) -> Vec<Vec<Pos2>> {
    let mut lines: Vec<Vec<Pos2>> = Vec::new();
    let mut joined = false;
    for pair in points.windows(2) {
        let Some([from, to]) = clipped(pair[0], pair[1], space) else {
            joined = false;
            continue;
        };
        match lines.last_mut().filter(|_| joined) {
            Some(line) => match line[..] {
                [.., before, ref mut last] if before.distance_sq(*last) < 1.0 => *last = to,
                _ => line.push(to),
            },
            None => lines.push(vec![from, to]),
        }
        joined = space.contains(pair[1]);
    }
    lines
}

/// Returns None if the segment misses the rectangle, or if an end is undefined.
fn clipped(from: Pos2, to: Pos2, space: Rect) -> Option<[Pos2; 2]> {
    if space.contains(from) && space.contains(to) {
        return Some([from, to]);
    }
    let (mut enter, mut leave) = (0.0f32, 1.0f32);
    for axis in 0..2 {
        let [a, b] = [space.min[axis], space.max[axis]].map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (from.is_finite() && to.is_finite() && enter < leave)
        .then(|| [enter, leave].map(|fraction| from.lerp(to, fraction)))
}

fn dashes(line: Vec<Pos2>, dash: Dash, width: f32) -> Vec<Vec<Pos2>> {
    let mut lengths = dash.pattern().iter().map(|length| length * width).cycle();
    let Some(mut left) = lengths.next() else { return vec![line] };
    // The pieces are dashes and gaps in turn.
    let mut pieces = Vec::new();
    let mut piece = vec![line[0]];
    for pair in line.windows(2) {
        let mut from = pair[0];
        while from.distance(pair[1]) > left {
            from += (pair[1] - from).normalized() * left;
            piece.push(from);
            pieces.push(std::mem::replace(&mut piece, vec![from]));
            left = lengths.next().unwrap_or(f32::INFINITY);
        }
        left -= from.distance(pair[1]);
        piece.push(pair[1]);
    }
    pieces.into_iter().chain([piece]).step_by(2).collect()
}

pub fn draw_notes(ui: &Ui, pane: &Pane, notes: &[Note]) {
    let (painter, rect) = (ui.painter_at(pane.rect()), pane.rect());
    let tag = |at: Pos2, anchor: Align2, text: &str, color: Color32| {
        if text.is_empty() || !rect.expand(8.0).contains(at) {
            return;
        }
        let galley = painter.layout_no_wrap(text.to_owned(), TICK_FONT, color);
        let corner = anchor.anchor_size(at, galley.size()).min;
        let corner = corner.min(rect.max - galley.size() - vec2(2.0, 0.0)).max(rect.min + vec2(2.0, 0.0));
        let background = ui.visuals().extreme_bg_color.gamma_multiply(0.8);
        painter.rect_filled(Rect::from_min_size(corner, galley.size()).expand2(vec2(2.0, 0.0)), 2, background);
        painter.galley(corner, galley, color);
    };
    for note in notes {
        match note {
            Note::Level { y, place, text } => {
                let (height, color) = (pane.to_screen([1.0, *y]).y, theme::resolve(ui, ThemedColor::FAINT));
                if rect.y_range().contains(height) {
                    let ends = [pos2(rect.left(), height), pos2(rect.right(), height)];
                    painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, color), 4.0, 4.0));
                    let at = ends[0] + vec2(16.0 + *place as f32 * rect.width(), 0.0);
                    let is_below = Note::is_lower_level(*y, notes);
                    let (gap, anchor) = if is_below { (2.0, Align2::LEFT_TOP) } else { (-2.0, Align2::LEFT_BOTTOM) };
                    tag(at + vec2(0.0, gap), anchor, text, color);
                }
            }
            Note::Corner { place, text } => {
                let at = rect.shrink2(vec2(6.0, 12.0)).lerp_inside(place.map(|fraction| fraction as f32));
                let anchor = if place[0] == 0.5 { Align2::CENTER_CENTER } else { Align2::LEFT_CENTER };
                tag(at, anchor, text, ui.visuals().text_color());
            }
            Note::Text { at, text } => tag(pane.to_screen(*at), Align2::LEFT_CENTER, text, ui.visuals().text_color()),
            Note::ErrorBar { at, half_width, text } => {
                let (center, stroke) =
                    (pane.to_screen(*at), Stroke::new(1.5, theme::resolve(ui, Style::MEASURED.color)));
                for (axis, cap) in
                    [vec2(0.0, 6.0), vec2(6.0, 0.0)].into_iter().enumerate().filter(|(axis, _)| half_width[*axis] > 0.0)
                {
                    let ends = [-1.0, 1.0].map(|sign| {
                        let mut end = *at;
                        end[axis] += sign * half_width[axis];
                        pane.to_screen(end)
                    });
                    painter.line_segment(ends, stroke);
                    painter.extend(ends.map(|end| Shape::line_segment([end - cap, end + cap], stroke)));
                }
                painter.circle_filled(center, 2.5, stroke.color);
                // Moved inside a small pane, the text would hide the shock that it marks.
                let width = painter.layout_no_wrap(text.clone(), TICK_FONT, stroke.color).size().x;
                if center.x - 10.0 - width > rect.left() {
                    tag(center - vec2(10.0, 0.0), Align2::RIGHT_CENTER, text, stroke.color);
                }
            }
        }
    }
}

/// Draws a line at the pointer's x in every plot with the same x axis, and shows the values there.
pub fn linked_cursor(ui: &Ui, panes: &[Pane], figure: &Figure) {
    let plots = || {
        panes.iter().zip(&figure.panels).filter_map(|(pane, panel)| match panel {
            Panel::Plot(plot) => Some((pane, plot)),
            Panel::Map(_) => None,
        })
    };
    let hovered = plots().find_map(|(pane, plot)| Some((pane, plot, pane.response.hover_pos()?)));
    let Some((pane, plot, pointer)) = hovered.filter(|(pane, ..)| !pane.response.dragged()) else { return };
    let [x, _] = pane.to_data(pointer);
    for (other, _) in plots().filter(|(_, other)| other.x.label == plot.x.label) {
        let stroke = Stroke::new(1.0, ui.visuals().weak_text_color().gamma_multiply(0.5));
        ui.painter_at(other.rect()).vline(other.to_screen([x, 1.0]).x, other.rect().y_range(), stroke);
    }
    pointer_tooltip(&pane.response, |ui| {
        Grid::new("values").show(ui, |ui| {
            ui.weak(&plot.x.label);
            ui.label(number(x, 4));
            ui.end_row();
            for series in plot.series.iter().filter(|series| !series.label.is_empty()) {
                if let Some(value) = value_at(series, x) {
                    ui.label(RichText::new(&series.label).color(theme::resolve(ui, series.style.color)));
                    ui.label(number(value, 5));
                    ui.end_row();
                }
            }
        });
    });
}

/// Interpolates along a line, or takes the nearest point of a series that has markers.
fn value_at(series: &Series, x: f64) -> Option<f64> {
    if !matches!(series.mark, Mark::Line | Mark::Cells) {
        return series.points.iter().min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs())).map(|point| point[1]);
    }
    let pair = series.points.windows(2).find(|pair| (pair[0][0] <= x) != (pair[1][0] <= x))?;
    Some(pair[0][1] + (pair[1][1] - pair[0][1]) * (x - pair[0][0]) / (pair[1][0] - pair[0][0]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_breaks_where_it_is_undefined_or_out_of_sight() {
        let space = Rect::from_min_max(pos2(0.0, 0.0), pos2(100.0, 100.0));
        let curve = [(-100.0, 50.0), (20.0, 50.0), (30.0, f32::NAN), (40.0, 50.0), (40.0, 150.0), (60.0, 150.0)];
        let lines = visible_lines(&curve.map(Pos2::from), space);
        let rounded: Vec<Vec<Pos2>> =
            lines.iter().map(|line| line.iter().map(|point| point.round()).collect()).collect();
        assert_eq!(rounded, [[pos2(0.0, 50.0), pos2(20.0, 50.0)], [pos2(40.0, 50.0), pos2(40.0, 100.0)]]);
    }
}
