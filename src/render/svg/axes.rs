//! The frame round a panel, and the notes inside it.

use super::canvas::{Anchor, Canvas, Font, Rect};
use crate::mesh::Point;
use crate::render::{AxisTicks, Dash, Note, Scale, Style, ThemedColor};

/// A panel's rectangle and its two scales.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Axes {
    pub fn place(&self, [x, y]: Point) -> Point {
        [
            self.rect.left + self.x.fraction(x) * self.rect.width,
            self.rect.bottom() - self.y.fraction(y) * self.rect.height,
        ]
    }

    /// Returns the lines of an error bar and its two caps. On a log axis, a bar that reaches 0 leaves the frame.
    pub fn error_bar(&self, ends: [Point; 2]) -> [[Point; 2]; 3] {
        let across = usize::from(ends[0][1] == ends[1][1]);
        let ends = ends.map(|[x, y]| self.place([self.x.drawable(x), self.y.drawable(y)]));
        let [first, last] = ends.map(|end| [-3.0, 3.0].map(|reach| shifted(end, across, reach)));
        [ends, first, last]
    }

    pub fn draw(&self, canvas: &mut Canvas, title: &str, [x_label, y_label]: [&str; 2], grid: bool) {
        let rect = self.rect;
        let across = self.x.axis_ticks(x_label, ((rect.width / 52.0) as usize).clamp(2, 10));
        let up = self.y.axis_ticks(y_label, ((rect.height / 34.0) as usize).clamp(2, 10));
        let (mut marks, mut rules) = (Vec::new(), Vec::new());
        for (value, text) in &across.ticks {
            let x = self.place([*value, f64::NAN])[0];
            marks.push([[x, rect.bottom()], [x, rect.bottom() + if text.is_empty() { 2.5 } else { 4.5 }]]);
            rules.extend((grid && !text.is_empty()).then_some([[x, rect.top], [x, rect.bottom()]]));
            canvas.text([x, rect.bottom() + 17.5], Anchor::Middle, Font::SMALL, text);
        }
        for (value, text) in &up.ticks {
            let y = self.place([f64::NAN, *value])[1];
            marks.push([[rect.left, y], [rect.left - if text.is_empty() { 2.5 } else { 4.5 }, y]]);
            rules.extend((grid && !text.is_empty()).then_some([[rect.left, y], [rect.right(), y]]));
            canvas.text([rect.left - 7.5, y + 4.0], Anchor::End, Font::SMALL, text);
        }
        canvas.stroke(rules, Style::solid(ThemedColor::GRID), 0.8);
        canvas.stroke(marks, Style::solid(ThemedColor::FAINT), 0.8);
        canvas.outline(rect);
        let middle = [rect.left + 0.5 * rect.width, rect.top + 0.5 * rect.height];
        canvas.text([middle[0], rect.bottom() + 37.0], Anchor::Middle, Font::LABEL, &across.label);
        canvas.text(
            [rect.left - 16.0 - widest_tick(&up).min(44.0), middle[1]],
            Anchor::Upright,
            Font::LABEL,
            &up.label,
        );
        for line in Font::HEADING.wrap(title, rect.width + 70.0, 1) {
            canvas.text([middle[0], rect.top - 9.0], Anchor::Middle, Font::HEADING, &line);
        }
    }

    pub fn annotate(&self, canvas: &mut Canvas, notes: &[Note]) {
        let rect = self.rect;

        for note in notes {
            match note {
                Note::Level { y, place, text } => {
                    let is_lower = Note::is_lower_level(*y, notes);
                    let y = self.place([f64::NAN, *y])[1];
                    if !(rect.top..=rect.bottom()).contains(&y) {
                        continue;
                    }
                    let style = Style { color: ThemedColor::FAINT, dash: Dash::Dashed };
                    canvas.stroke([[[rect.left, y], [rect.right(), y]]], style, 1.0);
                    let baseline = if is_lower || y < rect.top + 14.0 { y + 13.0 } else { y - 4.0 };
                    canvas.haloed_text(
                        [rect.left + 6.0 + place * rect.width, baseline],
                        Anchor::Start,
                        Font::SMALL,
                        text,
                    );
                }
                Note::Corner { place, text } => {
                    let font = Font::LABEL;
                    let x = rect.left + 7.0 + place[0] * (rect.width - 14.0 - font.width(text));
                    canvas.haloed_text(
                        [x, rect.top + 18.0 + place[1] * (rect.height - 26.0)],
                        Anchor::Start,
                        font,
                        text,
                    );
                }
                Note::Text { at, text } => self.caption(canvas, self.place(*at), text),
                Note::ErrorBar { at, half_width, text } => {
                    for axis in (0..2).filter(|&axis| half_width[axis] > 0.0) {
                        let ends = [-1.0, 1.0].map(|sign| self.place(shifted(*at, axis, sign * half_width[axis])));
                        let caps = ends.map(|end| [-6.0, 6.0].map(|reach| shifted(end, 1 - axis, reach)));
                        for (style, width) in [(Style::solid(ThemedColor::PAPER), 3.2), (Style::MEASURED, 1.5)] {
                            canvas.stroke([ends, caps[0], caps[1]], style, width);
                        }
                    }
                    if *half_width == [0.0; 2] {
                        canvas.dot(self.place(*at), 3.5, Style::MEASURED.color);
                    }
                    let ([x, y], font) = (self.place(*at), Font { color: Style::MEASURED.color, ..Font::SMALL });
                    let reach = self.place(shifted(*at, 0, half_width[0]))[0] - x + 10.0;
                    // The text goes on the left if it fits, since a measured shock stands ahead of the body.
                    if x - reach - font.width(text) > rect.left {
                        canvas.haloed_text([x - reach, y + 4.0], Anchor::End, font, text);
                    } else {
                        let room = (rect.right() - x - reach - font.width(text)).clamp(0.0, 14.0);
                        canvas.haloed_text([x + reach + room, y + 4.0], Anchor::Start, font, text);
                    }
                }
            }
        }
    }

    /// Writes text above a place, and inside the frame if it fits.
    fn caption(&self, canvas: &mut Canvas, [x, y]: Point, text: &str) {
        let font = Font { color: ThemedColor::TEXT, ..Font::SMALL };
        let half = (0.5 * font.width(text) + 4.0).min(0.5 * self.rect.width);
        let x = x.max(self.rect.left + half).min(self.rect.right() - half);
        canvas.haloed_text([x, (y - 11.0).max(self.rect.top + 14.0)], Anchor::Middle, font, text);
    }
}

pub fn widest_tick(axis_ticks: &AxisTicks) -> f64 {
    axis_ticks.ticks.iter().map(|(_, text)| Font::SMALL.width(text)).fold(0.0, f64::max)
}

fn shifted(mut point: Point, axis: usize, by: f64) -> Point {
    point[axis] += by;
    point
}
