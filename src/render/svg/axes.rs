//! Scales, ticks and the frame round a panel.

use super::canvas::{Anchor, Canvas, Font, Rect};
use crate::analysis::{number, superscript};
use crate::mesh::Point;
use crate::render::{Dash, Ink, Note, Range, Style};

/// Maps values to shares of an axis.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// Of the logarithm, on a logarithmic axis.
    range: Range,
    log: bool,
}

pub struct Ruler {
    pub label: String,
    /// Values and their text; none for a minor tick.
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    pub fn exact(range: Range) -> Self {
        Self { range, log: false }
    }

    /// `padding` is the share that is left clear at each end.
    pub fn around(range: Option<Range>, log: bool, padding: f64) -> Self {
        let mut range = range.filter(|range| !log || range.low > 0.0).unwrap_or(Range { low: 1.0, high: 10.0 });
        if log {
            range = Range { low: range.low.log10(), high: range.high.log10() };
        }
        if range.ticks(2).is_empty() {
            range = if log { Range { low: range.low - 0.3, high: range.high + 0.3 } } else { range.nice() };
        }
        let margin = padding * range.span();
        Self { range: Range { low: range.low - margin, high: range.high + margin }, log }
    }

    pub fn share(self, value: f64) -> f64 {
        self.range.share(if self.log { value.log10() } else { value })
    }

    /// With room for `about` numbers. A power of ten that they share moves into the label.
    pub fn ruler(self, label: &str, about: usize) -> Ruler {
        if self.log {
            return Ruler { label: label.to_owned(), ticks: self.log_ticks(about) };
        }
        let ticks = (about..).map(|about| self.range.ticks(about)).take(6).find(|ticks| ticks.len() > 1).unwrap_or_default();
        let (exponent, label) = common_factor(label, self.range.symmetric().high);
        let factor = 10_f64.powi(exponent);
        let step = if let [first, second, ..] = ticks[..] { (second - first) / factor } else { 1.0 };
        let decimals = (-(step.log10() + 1e-6).floor()).max(0.0) as usize;
        let text = |tick: f64| format!("{:.decimals$}", tick / factor).replace('-', "−");
        Ruler { label, ticks: ticks.into_iter().map(|tick| (tick, text(tick))).collect() }
    }

    fn log_ticks(self, about: usize) -> Vec<(f64, String)> {
        let Range { low, high } = self.range;
        if high - low < 0.7 {
            let ticks = Range { low: 10_f64.powf(low), high: 10_f64.powf(high) }.ticks(about);
            return ticks.into_iter().map(|tick| (tick, number(tick, 6))).collect();
        }
        let stride = ((high - low) / about as f64).ceil() as i32;
        let mut ticks = Vec::new();
        for decade in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..if high - low < 5.0 { 10 } else { 2 } {
                let value = f64::from(digit) * 10_f64.powi(decade);
                let text = match digit {
                    1 | 2 | 5 if high - low < 2.2 => number(value, 1),
                    1 if decade % stride == 0 => format!("10{}", superscript(decade)),
                    _ => String::new(),
                };
                ticks.extend((-1e-9..=1.0 + 1e-9).contains(&self.share(value)).then_some((value, text)));
            }
        }
        ticks
    }
}

/// The power of ten to take out of numbers up to `largest`, and the label that says so.
fn common_factor(label: &str, largest: f64) -> (i32, String) {
    let thousands = 3 * ((largest * 1.5).log10() / 3.0).floor() as i32;
    let prefixed = |unit: &str, prefixes: &[(i32, &str)]| {
        let stem = label.strip_suffix(&format!("({unit})"))?;
        let (_, prefix) = prefixes.iter().find(|(exponent, _)| *exponent == thousands)?;
        Some((thousands, format!("{stem}({prefix}{unit})")))
    };
    let (small, large) = ([(-3, "m"), (-6, "µ"), (-9, "n")], [(3, "k"), (6, "M"), (9, "G")]);
    (prefixed("m", &small).filter(|_| largest < 0.4))
        .or_else(|| prefixed("s", &small).filter(|_| largest < 0.1))
        .or_else(|| prefixed("Pa", &large))
        .or_else(|| prefixed("J/kg", &large))
        .unwrap_or_else(|| {
            if (5e-3..1e5).contains(&largest) {
                return (0, label.to_owned());
            }
            let exponent = largest.log10().floor() as i32;
            (exponent, format!("{label}, in units of 10{}", superscript(exponent)))
        })
}

/// A panel's rectangle and its two scales.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Axes {
    pub fn place(&self, [x, y]: Point) -> Point {
        [self.rect.left + self.x.share(x) * self.rect.width, self.rect.bottom() - self.y.share(y) * self.rect.height]
    }

    pub fn draw(&self, canvas: &mut Canvas, title: &str, [x_label, y_label]: [&str; 2], grid: bool) {
        let rect = self.rect;
        let across = self.x.ruler(x_label, ((rect.width / 52.0) as usize).clamp(2, 10));
        let up = self.y.ruler(y_label, ((rect.height / 34.0) as usize).clamp(2, 10));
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
        canvas.stroke(rules, Style::solid(Ink::GRID), 0.8);
        canvas.stroke(marks, Style::solid(Ink::FAINT), 0.8);
        canvas.outline(rect);
        let middle = [rect.left + 0.5 * rect.width, rect.top + 0.5 * rect.height];
        canvas.text([middle[0], rect.bottom() + 37.0], Anchor::Middle, Font::LABEL, &across.label);
        canvas.text([rect.left - 16.0 - up.widest().min(44.0), middle[1]], Anchor::Upright, Font::LABEL, &up.label);
        for line in Font::HEADING.wrap(title, rect.width + 70.0, 1) {
            canvas.text([middle[0], rect.top - 9.0], Anchor::Middle, Font::HEADING, &line);
        }
    }

    pub fn annotate(&self, canvas: &mut Canvas, notes: &[Note]) {
        let rect = self.rect;
        let mut captioned: Vec<f64> = Vec::new();
        for note in notes {
            match note {
                Note::Level { y, text } => {
                    let y = self.place([f64::NAN, *y])[1];
                    if !(rect.top..=rect.bottom()).contains(&y) {
                        continue;
                    }
                    let style = Style { ink: Ink::FAINT, dash: Dash::Dashed };
                    canvas.stroke([[[rect.left, y], [rect.right(), y]]], style, 1.0);
                    // Captions of levels that lie close together take opposite ends.
                    let crowded = captioned.iter().any(|other| (other - y).abs() < 20.0);
                    let (x, anchor) = if crowded { (rect.right() - 6.0, Anchor::End) } else { (rect.left + 6.0, Anchor::Start) };
                    canvas.haloed_text([x, if y < rect.top + 18.0 { y + 14.0 } else { y - 5.0 }], anchor, Font::SMALL, text);
                    captioned.push(y);
                }
                Note::Text { at, text } => self.caption(canvas, self.place(*at), Ink::TEXT, text),
                Note::ErrorBar { at, half_width, text } => {
                    for axis in (0..2).filter(|&axis| half_width[axis] > 0.0) {
                        let ends = [-1.0, 1.0].map(|sign| self.place(shifted(*at, axis, sign * half_width[axis])));
                        let caps = ends.map(|end| [-6.0, 6.0].map(|reach| shifted(end, 1 - axis, reach)));
                        for (style, width) in [(Style::solid(Ink::PAPER), 3.2), (Style::MEASURED, 1.5)] {
                            canvas.stroke([ends, caps[0], caps[1]], style, width);
                        }
                    }
                    if *half_width == [0.0; 2] {
                        canvas.dot(self.place(*at), Style::MEASURED.ink);
                    }
                    self.caption(canvas, self.place(*at), Style::MEASURED.ink, text);
                }
            }
        }
    }

    /// Above a place, and inside the frame if it fits.
    fn caption(&self, canvas: &mut Canvas, [x, y]: Point, ink: Ink, text: &str) {
        let font = Font { ink, ..Font::SMALL };
        let half = (0.5 * font.width(text) + 4.0).min(0.5 * self.rect.width);
        let x = x.max(self.rect.left + half).min(self.rect.right() - half);
        canvas.haloed_text([x, (y - 11.0).max(self.rect.top + 14.0)], Anchor::Middle, font, text);
    }
}

impl Ruler {
    pub fn widest(&self) -> f64 {
        self.ticks.iter().map(|(_, text)| Font::SMALL.width(text)).fold(0.0, f64::max)
    }
}

fn shifted(mut point: Point, axis: usize, by: f64) -> Point {
    point[axis] += by;
    point
}
