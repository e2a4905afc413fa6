//! SVG elements, in pixels from the top left.

use std::fmt::Write;

use crate::mesh::Point;
use crate::render::{Mark, Rgb, Style, Theme, ThemedColor};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn attributes(self) -> String {
        format!(r#"x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}""#, self.left, self.top, self.width, self.height)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The text is centred, and turned to read from bottom to top.
    Upright,
}

#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub size: f64,
    pub color: ThemedColor,
    pub bold: bool,
}

impl Font {
    pub const TITLE: Self = Self { size: 19.0, color: ThemedColor::TEXT, bold: true };
    pub const HEADING: Self = Self { size: 13.5, color: ThemedColor::TEXT, bold: true };
    pub const LABEL: Self = Self { size: 13.0, color: ThemedColor::TEXT, bold: false };
    pub const SUBTITLE: Self = Self { color: ThemedColor::FAINT, ..Self::LABEL };
    pub const SMALL: Self = Self { size: 11.5, color: ThemedColor::FAINT, bold: false };

    /// Estimates the width of a text generously, since a viewer may lack the font.
    pub fn width(self, text: &str) -> f64 {
        let ems = |letter: char| match letter {
            ' ' | '.' | ',' | ':' | 'i' | 'j' | 'l' | 't' | 'f' | '(' | ')' | '·' => 0.34,
            'm' | 'w' | 'A'..='Z' => 0.74,
            _ => 0.61,
        };
        self.size * text.chars().map(ems).sum::<f64>()
    }

    /// Breaks a text at spaces into at most `max_lines` lines. What still does not fit ends in an ellipsis.
    pub fn wrap(self, text: &str, width: f64, max_lines: usize) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace().take(400) {
            let is_last = lines.len() == max_lines;
            match lines.last_mut() {
                Some(line) if is_last || self.width(line) + self.width(word) + self.width(" ") <= width => {
                    *line = format!("{line} {word}");
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines.iter_mut().filter(|line| self.width(line) > width) {
            let mut room = width - self.size;
            let fits = |letter: &char| {
                room -= self.width(letter.encode_utf8(&mut [0; 4]));
                room >= 0.0
            };
            *line = line.chars().take_while(fits).chain(['…']).collect();
        }
        lines
    }
}

/// Makes any text safe inside an XML element or attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML has no way to write most of these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// References are thin, so that the curves laid over them still show.
pub fn line_width(style: Style) -> f64 {
    if style == Style::REFERENCE || style == Style::BACKGROUND { 1.2 } else { 1.9 }
}

pub fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub struct Canvas {
    pub theme: Theme,
    pub elements: String,
    definitions: usize,
}

impl Canvas {
    pub fn new(theme: Theme) -> Self {
        Self { theme, elements: String::new(), definitions: 0 }
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, font: Font, text: &str) {
        self.write_text(at, anchor, font, text, "");
    }

    /// Writes text with an outline in the background colour, so that it can be read over lines and maps.
    pub fn haloed_text(&mut self, at: Point, anchor: Anchor, font: Font, text: &str) {
        let halo = format!(r#" stroke="{}" stroke-width="3" paint-order="stroke""#, self.color(ThemedColor::PAPER));
        self.write_text(at, anchor, font, text, &halo);
    }

    /// A point that is not finite breaks the line.
    pub fn stroke<L: IntoIterator<Item = Point>>(
        &mut self,
        lines: impl IntoIterator<Item = L>,
        style: Style,
        width: f64,
    ) {
        let dashes: Vec<String> =
            style.dash.pattern().iter().map(|length| format!("{:.1}", f64::from(*length) * width)).collect();
        let dashes =
            if dashes.is_empty() { String::new() } else { format!(r#" stroke-dasharray="{}""#, dashes.join(" ")) };
        self.path(
            lines,
            &format!(r#"fill="none" stroke="{}" stroke-width="{width:.2}"{dashes}"#, self.color(style.color)),
        );
    }

    pub fn fill<L: IntoIterator<Item = Point>>(&mut self, shapes: impl IntoIterator<Item = L>, color: ThemedColor) {
        self.path(shapes, &format!(r#"fill="{0}" stroke="{0}" stroke-width="0.5""#, self.color(color)));
    }

    pub fn outline(&mut self, rect: Rect) {
        self.push(format_args!(
            r#"<rect {} fill="none" stroke="{}" stroke-width="0.8"/>"#,
            rect.attributes(),
            self.color(ThemedColor::FAINT)
        ));
    }

    /// `spacing` is the distance along x between the points of the series.
    pub fn symbol(&mut self, [x, y]: Point, mark: Mark, spacing: f64, color: ThemedColor) {
        let Some(radius) = mark.radius(spacing as f32) else { return };
        match mark.corners() {
            [] => self.dot([x, y], radius, color),
            corners => self.fill([corners.iter().map(|&[dx, dy]| [x + f64::from(dx), y + f64::from(dy)])], color),
        }
    }

    /// Draws the short piece of a series that stands beside its label, from `at` to the right.
    pub fn sample(&mut self, [x, y]: Point, length: f64, style: Style, mark: Mark) {
        if mark.has_line() {
            self.stroke([[[x, y], [x + length, y]]], style, line_width(style));
        }
        self.symbol([x + 0.5 * length, y], mark, length, style.color);
    }

    /// Fades what lies under a rectangle and frames it, so that what is drawn there is not taken for data.
    pub fn fade(&mut self, rect: Rect) {
        let [paper, frame] = [ThemedColor::PAPER, ThemedColor::SOLID].map(|color| self.color(color));
        self.push(format_args!(
            r#"<rect {} fill="{paper}" fill-opacity="0.8" stroke="{frame}" rx="3"/>"#,
            rect.attributes()
        ));
    }

    pub fn dot(&mut self, [x, y]: Point, radius: f32, color: ThemedColor) {
        if (x + y).is_finite() {
            let (fill, rim) = (self.color(color), self.color(ThemedColor::PAPER));
            self.push(format_args!(
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.1}" fill="{fill}" stroke="{rim}" stroke-width="0.5"/>"#
            ));
        }
    }

    /// Fills with colours from the bottom up.
    pub fn gradient(&mut self, rect: Rect, colors: &[Rgb]) {
        let id = self.new_id();
        self.push(format_args!(r#"<linearGradient id="{id}" x1="0" y1="1" x2="0" y2="0">"#));
        for (index, color) in colors.iter().enumerate() {
            let offset = index as f64 / (colors.len() - 1) as f64;
            self.push(format_args!(r#"<stop offset="{offset:.4}" stop-color="{}"/>"#, hex(*color)));
        }
        self.push(format_args!(r#"</linearGradient><rect {} fill="url(#{id})"/>"#, rect.attributes()));
    }

    pub fn clipped(&mut self, rect: Rect, draw: impl FnOnce(&mut Self)) {
        let id = self.new_id();
        self.push(format_args!(
            r#"<clipPath id="{id}"><rect {}/></clipPath><g clip-path="url(#{id})">"#,
            rect.attributes()
        ));
        draw(self);
        self.push(format_args!("</g>"));
    }

    fn write_text(&mut self, [x, y]: Point, anchor: Anchor, font: Font, text: &str, extra: &str) {
        if text.is_empty() || !(x + y).is_finite() {
            return;
        }
        let place = match anchor {
            Anchor::Start => format!(r#"x="{x:.1}" y="{y:.1}""#),
            Anchor::Middle => format!(r#"x="{x:.1}" y="{y:.1}" text-anchor="middle""#),
            Anchor::End => format!(r#"x="{x:.1}" y="{y:.1}" text-anchor="end""#),
            Anchor::Upright => format!(r#"transform="translate({x:.1} {y:.1}) rotate(-90)" text-anchor="middle""#),
        };
        let (size, color, weight) =
            (font.size, self.color(font.color), if font.bold { r#" font-weight="600""# } else { "" });
        self.push(format_args!(
            r#"<text {place} font-size="{size}" fill="{color}"{weight}{extra}>{}</text>"#,
            escape(text)
        ));
    }

    fn path<L: IntoIterator<Item = Point>>(&mut self, lines: impl IntoIterator<Item = L>, attributes: &str) {
        // Steps too short to see are merged, which keeps a curve of a million cells small.
        const MIN_STEP: f64 = 0.1;
        const MAX_COORDINATE: f64 = 1e5;
        let mut data = String::new();
        for line in lines {
            let mut pen: Option<Point> = None;
            for point in line {
                let [x, y] = point.map(|coordinate| coordinate.clamp(-MAX_COORDINATE, MAX_COORDINATE));
                if !(point[0] + point[1]).is_finite() {
                    pen = None;
                } else if pen.is_none_or(|pen| (pen[0] - x).abs() + (pen[1] - y).abs() >= MIN_STEP) {
                    let _ = write!(data, "{}{x:.2} {y:.2}", if pen.replace([x, y]).is_some() { 'L' } else { 'M' });
                }
            }
        }
        if data.contains('L') {
            self.push(format_args!(r#"<path {attributes} d="{data}"/>"#));
        }
    }

    fn color(&self, color: ThemedColor) -> String {
        hex(color.rgb(self.theme))
    }

    fn new_id(&mut self) -> String {
        self.definitions += 1;
        format!("d{}", self.definitions)
    }

    fn push(&mut self, element: std::fmt::Arguments) {
        let _ = writeln!(self.elements, "{element}");
    }
}
