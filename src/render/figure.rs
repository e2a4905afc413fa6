//! A figure as plain data. The window draws the same plots that files do.

use std::sync::Arc;

use super::{
    ColorMap, Fill, KeyEntry, Mark, Polyline, Range, Scale, Style, ThemedColor, body_shapes, can_mirror, contours,
    mirrored, wall_lines,
};
use crate::analysis::{Curve, UnrolledLayer};
use crate::case::DataTarget;
use crate::mesh::{Geometry, Mesh, NodeId, Point};
use crate::solver::Problem;

/// Panels in rows, under one legend that is made from their labels.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub title: String,
    pub subtitle: String,
    /// The number of panels in each row.
    pub columns: usize,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
pub enum Panel {
    Plot(Plot),
    Map(Map),
}

#[derive(Clone, Debug, Default)]
pub struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub notes: Vec<Note>,
    /// The key stands inside the plot, and explains what is in this plot alone.
    pub key: Vec<KeyEntry>,
    /// The fields that are plotted, each with its caption. Measured data can be laid over any of them.
    pub subjects: Vec<(String, DataTarget)>,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub label: String,
    pub log: bool,
    /// An axis with no range is fitted to the data.
    pub range: Option<Range>,
}

#[derive(Clone, Debug)]
pub struct Series {
    /// An empty label keeps the series out of the legend.
    pub label: String,
    pub points: Curve,
    pub style: Style,
    pub mark: Mark,
    /// The half widths of each point's error bars, or empty if there are none.
    pub errors: Vec<Point>,
    /// A series that its plot's key explains stays out of the legend.
    pub keyed: bool,
}

#[derive(Clone, Debug)]
pub enum Note {
    /// A horizontal line. Its text starts at the fraction `place` of the panel's width.
    Level {
        y: f64,
        place: f64,
        text: String,
    },
    Text {
        at: Point,
        text: String,
    },
    /// Text that stays at these fractions of the panel's width and height, from the top left.
    Corner {
        place: Point,
        text: String,
    },
    /// A measurement.
    ErrorBar {
        at: Point,
        half_width: Point,
        text: String,
    },
}

#[derive(Clone, Debug)]
pub struct Map {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub mesh: Arc<Mesh>,
    pub true_aspect: bool,
    /// Reflects the fill and the solids about y = 0. Lines are drawn as they are given.
    pub mirror: bool,
    pub fill: Option<Fill>,
    pub lines: Vec<Lines>,
    pub solids: Vec<Polyline>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug)]
pub struct Lines {
    /// An empty label keeps the lines out of the legend.
    pub label: String,
    pub lines: Vec<Polyline>,
    pub style: Style,
    pub width: f32,
}

impl Figure {
    /// Returns each label once, in the order of first use.
    pub fn legend(&self) -> Vec<(&str, Style, Mark)> {
        let mut entries: Vec<(&str, Style, Mark)> = Vec::new();
        for panel in &self.panels {
            let labelled: Vec<_> = match panel {
                Panel::Plot(plot) => plot
                    .series
                    .iter()
                    .filter(|one| !one.keyed)
                    .map(|one| (one.label.as_str(), one.style, one.mark))
                    .collect(),
                Panel::Map(map) => map.lines.iter().map(|one| (one.label.as_str(), one.style, Mark::Line)).collect(),
            };
            for entry in labelled {
                if !entry.0.is_empty() && entries.iter().all(|known| known.0 != entry.0) {
                    entries.push(entry);
                }
            }
        }
        entries
    }
}

impl Note {
    /// Tests whether a level lies under another. Its text then goes below it, clear of the curves between the two.
    pub fn is_lower_level(level: f64, notes: &[Self]) -> bool {
        notes.iter().any(|note| matches!(note, Self::Level { y, .. } if *y > level))
    }
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, range: None }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }
}

impl Series {
    pub fn line(label: impl Into<String>, points: Curve, style: Style) -> Self {
        Self { label: label.into(), points, style, mark: Mark::Line, errors: Vec::new(), keyed: false }
    }

    pub fn points(label: impl Into<String>, points: Curve, style: Style) -> Self {
        Self { mark: Mark::Points, ..Self::line(label, points, style) }
    }

    pub fn joined(label: impl Into<String>, points: Curve, style: Style) -> Self {
        Self { mark: Mark::Joined, ..Self::line(label, points, style) }
    }

    pub fn keyed(self) -> Self {
        Self { keyed: true, ..self }
    }

    /// Returns the two ends of each error bar.
    pub fn error_bars(&self) -> impl Iterator<Item = [Point; 2]> {
        let bars = |(&[x, y], &[dx, dy]): (&Point, &Point)| [[[x - dx, y], [x + dx, y]], [[x, y - dy], [x, y + dy]]];
        self.points.iter().zip(&self.errors).flat_map(bars).filter(|[from, to]| from != to)
    }
}

impl Plot {
    /// Returns the scales along x and along y, with a margin round the data.
    pub fn scales(&self) -> [Scale; 2] {
        const MARGIN: f64 = 0.06;
        let [across, up] = self.data_ranges();
        let ends_in_points = self.x.range.is_none() && self.series.iter().any(|series| series.mark != Mark::Line);
        [
            Scale::around(self.x.range.or(across), self.x.log, if ends_in_points { MARGIN } else { 0.0 }),
            Scale::around(self.y.range.or(up), self.y.log, MARGIN),
        ]
    }

    /// Returns the ranges in x and in y of the points that can be drawn.
    pub fn data_ranges(&self) -> [Option<Range>; 2] {
        let drawable = |axis: &Axis, value: f64| value.is_finite() && (value > 0.0 || !axis.log);
        let points = || {
            let all = self
                .series
                .iter()
                .flat_map(|series| series.points.iter().copied().chain(series.error_bars().flatten()));
            all.filter(|[x, y]| drawable(&self.x, *x) && drawable(&self.y, *y))
        };
        [(0, &self.x), (1, &self.y)].map(|(index, axis)| {
            let noted = self.notes.iter().flat_map(|note| match note {
                Note::Level { y, .. } => [[f64::NAN, *y][index]; 2],
                Note::Text { at, .. } => [at[index]; 2],
                Note::Corner { .. } => [f64::NAN; 2],
                Note::ErrorBar { at, half_width, .. } => [at[index] - half_width[index], at[index] + half_width[index]],
            });
            Range::of(points().map(|point| point[index]).chain(noted.filter(|value| drawable(axis, *value))))
        })
    }
}

impl Map {
    /// Makes an empty map of the problem's domain and walls, which is mirrored if the flow is symmetric.
    pub fn of(problem: &Problem) -> Self {
        Self::framing(problem, can_mirror(problem))
    }

    /// Makes the same map as [`Self::of`], with or without the mirrored half.
    pub fn framing(problem: &Problem, mirror: bool) -> Self {
        let mut map = Self { mirror, solids: body_shapes(problem), ..Self::bare(problem.mesh.clone(), "y (m)") };
        map.draw("", wall_lines(problem), Style::solid(ThemedColor::TEXT), 1.2);
        map
    }

    /// Makes an x–t diagram from a field on a line mesh at two or more rising times. Each row holds until half-way to
    /// the next.
    pub fn space_time(mesh: &Mesh, rows: &[(f64, Vec<f64>)], caption: String, colors: ColorMap) -> Option<Self> {
        let [(first, _), .., (last, _)] = rows else { return None };
        if last <= first || rows.iter().any(|(_, row)| row.len() != mesh.cell_count()) {
            return None;
        }
        let time = |j: usize| 0.5 * (rows[j.saturating_sub(1)].0 + rows[j.min(rows.len() - 1)].0);
        let node = |i, j| [mesh.node(NodeId::new(i))[0], time(j)];
        let sheet = Mesh::structured(Geometry::Planar, [mesh.cell_count(), rows.len()], &[""; 4], node);
        let fill = Fill::new(caption, rows.iter().flat_map(|(_, row)| row).copied().collect(), colors);
        Some(Self { true_aspect: false, fill: Some(fill), ..Self::bare(Arc::new(sheet), "t (s)") })
    }

    /// Makes a map of the layer over a wall, from a fill on the mesh of the flow.
    pub fn unrolled(layer: &UnrolledLayer, fill: Fill) -> Self {
        let (fill, sheet) = (fill.unrolled(layer), &layer.sheet);
        // The map ends a little above the shock.
        let painted = sheet.cell_ids().zip(&fill.blank).filter(|(_, blank)| !**blank);
        let heights = Range::of(painted.map(|(cell, _)| 1.05 * sheet.centroid(cell)[1]));
        let range = heights.map(|heights| Range { low: 0.0, ..heights }.nice());
        Self {
            x: Axis::linear("Along the wall from the nose (m)"),
            y: Axis { range, ..Axis::linear("Distance from the wall (m)") },
            true_aspect: false,
            fill: Some(fill),
            ..Self::bare(sheet.clone(), "")
        }
    }

    /// Gives maps the one y range that holds each of theirs.
    pub fn share_y_range(maps: &mut [Self]) {
        let shared = maps.iter().map(|map| map.ranges()[1]).reduce(Range::union);
        maps.iter_mut().for_each(|map| map.y.range = shared);
    }

    /// Adds lines, and their reflections if the map is mirrored.
    pub fn draw(&mut self, label: &str, mut lines: Vec<Polyline>, style: Style, width: f32) {
        if self.mirror {
            lines.extend(mirrored(&lines));
        }
        self.lines.push(Lines { label: label.to_owned(), lines, style, width });
    }

    /// Adds contour lines of the fill, evenly spaced over its range.
    pub fn contour_fill(&mut self) {
        const LINES: usize = 30;
        let Some(fill) = &self.fill else { return };
        let halves = [&fill.field, fill.below.as_ref().unwrap_or(&fill.field)].into_iter().zip(fill.scales());
        for (half, (field, scale)) in halves.enumerate().take(1 + usize::from(self.mirror)) {
            let lines = contours(&self.mesh, field, &scale.range.levels(LINES));
            let lines = if half == 0 { lines } else { mirrored(&lines) };
            self.lines.push(Lines {
                label: String::new(),
                lines,
                style: Style::solid(scale.colors.line_color()),
                width: 0.25,
            });
        }
    }

    /// At true aspect, both axes take the same unit.
    pub fn scales(&self) -> [Scale; 2] {
        let [x, y] = self.ranges();
        let magnitude = self.true_aspect.then(|| x.union(y).symmetric().high);
        [x, y].map(|range| Scale { magnitude, ..Scale::exact(range) })
    }

    /// Returns the ranges that the map shows in x and in y.
    pub fn ranges(&self) -> [Range; 2] {
        let [low, high] = self.mesh.bounds();
        let bottom = if self.mirror { -high[1] } else { low[1] };
        [
            self.x.range.unwrap_or(Range { low: low[0], high: high[0] }),
            self.y.range.unwrap_or(Range { low: bottom, high: high[1] }),
        ]
    }

    fn bare(mesh: Arc<Mesh>, y_label: &str) -> Self {
        Self {
            title: String::new(),
            x: Axis::linear("x (m)"),
            y: Axis::linear(y_label),
            mesh,
            true_aspect: true,
            mirror: false,
            fill: None,
            lines: Vec::new(),
            solids: Vec::new(),
            notes: Vec::new(),
        }
    }
}
