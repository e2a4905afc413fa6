//! Laying a figure out: its heading, its legend, and its panels in rows.

use super::canvas::{Anchor, Canvas, Font, Rect};
use super::panels::{BAR_WIDTH, draw_color_bars, draw_map, draw_plot};
use crate::render::{Figure, Fill, Map, Panel, Theme};

const EDGE: f64 = 18.0;
/// These margins round each panel's frame hold its numbers and labels.
const LEFT: f64 = 62.0;
const RIGHT: f64 = 20.0;
const ABOVE: f64 = 32.0;
const BELOW: f64 = 48.0;

/// A figure drawn but for the cell values of its maps, which go underneath.
pub struct Page<'a> {
    pub size: [f64; 2],
    pub elements: String,
    pub maps: Vec<(&'a Map, Rect)>,
}

impl<'a> Page<'a> {
    pub fn new(figure: &'a Figure, theme: Theme) -> Self {
        let rows: Vec<Vec<PanelFrame>> =
            figure.panels.chunks(figure.columns.max(1)).map(|row| frames(row, figure.panels.len())).collect();
        let inner = rows.iter().map(|row| row.iter().map(PanelFrame::outer_width).sum()).fold(440.0, f64::max);
        let mut canvas = Canvas::new(theme);
        let mut top = draw_heading(&mut canvas, figure, inner);
        top = draw_legend(&mut canvas, figure, inner, top);
        let mut maps = Vec::new();
        for row in &rows {
            top += if row.iter().any(PanelFrame::has_title) { ABOVE } else { 14.0 };
            let height = row.iter().map(|frame| frame.y_offset + frame.size[1]).fold(0.0, f64::max);
            // Plots share out the room that is left over in a full row; maps keep their shape and are centred.
            let is_full = row.len() == rows[0].len();
            let spare = if is_full { inner - row.iter().map(PanelFrame::outer_width).sum::<f64>() } else { 0.0 };
            let plots =
                row.iter().filter(|frame| matches!(frame.panel, Panel::Plot(_)) && frame.y_offset == 0.0).count();
            let stretch = if plots == 0 { 0.0 } else { (spare / plots as f64).floor() };
            let mut next = EDGE + if plots == 0 { (0.5 * spare).round() } else { 0.0 };
            let mut left = next;
            for frame in row {
                left = if frame.y_offset == 0.0 { next } else { left };
                let mut rect =
                    Rect { left: left + LEFT, top: top + frame.y_offset, width: frame.size[0], height: frame.size[1] };
                match frame.panel {
                    Panel::Plot(plot) => {
                        rect.width += stretch;
                        draw_plot(&mut canvas, plot, rect);
                    }
                    Panel::Map(map) => {
                        draw_map(&mut canvas, map, rect);
                        maps.push((map, rect));
                    }
                }
                if let Some(fill) = frame.bar {
                    draw_color_bars(&mut canvas, fill, rect);
                }
                next = rect.right() + frame.right_margin();
            }
            top += height + BELOW;
        }
        Self { size: [inner + 2.0 * EDGE - 10.0, (top + 8.0).round()], elements: canvas.elements, maps }
    }
}

/// A panel with the size of its frame, in whole pixels.
struct PanelFrame<'a> {
    panel: &'a Panel,
    size: [f64; 2],
    /// The offset from the top of the row is more than 0 if the panel stands under the one before.
    y_offset: f64,
    bar: Option<&'a Fill>,
}

impl PanelFrame<'_> {
    fn outer_width(&self) -> f64 {
        if self.y_offset == 0.0 { LEFT + self.size[0] + self.right_margin() } else { 0.0 }
    }

    fn right_margin(&self) -> f64 {
        RIGHT + if self.bar.is_some() { BAR_WIDTH } else { 0.0 }
    }

    fn has_title(&self) -> bool {
        match self.panel {
            Panel::Plot(plot) => !plot.title.is_empty(),
            Panel::Map(map) => !map.title.is_empty(),
        }
    }
}

fn frames(row: &[Panel], panels_in_figure: usize) -> Vec<PanelFrame<'_>> {
    let plot_size = match (panels_in_figure, row.len()) {
        (1, _) => [560.0, 360.0],
        (_, 1 | 2) => [380.0, 240.0],
        _ => [290.0, 220.0],
    };
    let fill = |index: usize| match row.get(index) {
        Some(Panel::Map(map)) => map.fill.as_ref(),
        _ => None,
    };
    let same_bar = |a: &Fill, b: &Fill| a.scales() == b.scales();
    let frame = |(index, panel)| PanelFrame {
        panel,
        size: match panel {
            Panel::Map(map) if map.true_aspect => map_size(map, row),
            _ => plot_size,
        },
        y_offset: 0.0,
        bar: fill(index).filter(|own| !fill(index + 1).is_some_and(|next| same_bar(own, next))),
    };
    let mut frames: Vec<PanelFrame> = row.iter().enumerate().map(frame).collect();
    // Plots beside a map take its height, and two of them share it if it is tall.
    if let [Panel::Map(_), plots @ ..] = row
        && plots.iter().all(|panel| matches!(panel, Panel::Plot(_)))
    {
        let height = frames[0].size[1].max(plot_size[1]);
        let half = (0.5 * (height - BELOW - ABOVE)).floor();
        match &mut frames[1..] {
            [upper, lower] if half >= 180.0 => {
                (upper.size, lower.size, lower.y_offset) = ([440.0, half], [440.0, half], height - half);
            }
            others => others.iter_mut().for_each(|frame| frame.size = [frame.size[0].max(height), height]),
        }
    }
    frames
}

fn map_size(map: &Map, row: &[Panel]) -> [f64; 2] {
    let [x, y] = map.ranges().map(|range| range.span());
    let [widest, tallest] = match (row.len(), row.iter().filter(|panel| matches!(panel, Panel::Map(_))).count()) {
        (1, _) => [860.0, 560.0],
        (_, 1) => [520.0, 540.0],
        (2, _) => [460.0, 460.0],
        _ => [360.0, 420.0],
    };
    let per_metre = (widest / x).min(tallest / y);
    [x, y].map(|length| (length * per_metre).round().max(2.0))
}

/// Returns the y at which the heading ends, as [`draw_legend`] does for the legend.
fn draw_heading(canvas: &mut Canvas, figure: &Figure, width: f64) -> f64 {
    let mut top = 8.0;
    for (font, text) in [(Font::TITLE, &figure.title), (Font::SUBTITLE, &figure.subtitle)] {
        for line in font.wrap(text, width - 10.0, 3) {
            top += (1.5 * font.size).round();
            canvas.text([EDGE, top], Anchor::Start, font, &line);
        }
    }
    top + 4.0
}

fn draw_legend(canvas: &mut Canvas, figure: &Figure, width: f64, mut top: f64) -> f64 {
    const SAMPLE: f64 = 32.0;
    let mut left = f64::INFINITY;
    for (label, style, mark) in figure.legend() {
        let label = Font::LABEL.wrap(label, width - 2.0 * SAMPLE, 1).concat();
        let room = SAMPLE + 7.0 + Font::LABEL.width(&label);
        if left + room > EDGE + width {
            (left, top) = (EDGE, top + 21.0);
        }
        canvas.sample([left, top - 4.5], SAMPLE, style, mark);
        canvas.text([left + SAMPLE + 7.0, top], Anchor::Start, Font::LABEL, &label);
        left += room + 18.0;
    }
    top
}
