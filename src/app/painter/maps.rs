//! Builds the maps of a 2D flow, and the x–t maps of a tube.

use super::builder::FigureBuilder;
use crate::analysis::Quantity;
use crate::app::state::{MapLayout, PlotField, Tab};
use crate::mesh::BoundaryId;
use crate::render::{
    self, ColorMap, Dash, Fill, Lines, Map, Note, Polyline, Range, Style, ThemedColor, contours, mirrored,
};

const CONTOURS: usize = 30;
/// The x–t map of a long tube skips time levels to stay near this number of cells.
const SPACE_TIME_CELLS: usize = 400_000;
const STREAMLINES: usize = 14;
/// White lines show on any colour of a map.
const BRIGHT: ThemedColor = ThemedColor { light: [255; 3], dark: [255; 3] };

pub fn boundary_style(index: usize) -> Style {
    Style::solid(Style::nth(index).color)
}

/// The maps of all runs show one field on one colour scale.
struct MapFields {
    field: PlotField,
    values: Vec<Vec<f64>>,
    range: Range,
}

impl FigureBuilder<'_> {
    /// Returns at least one map.
    pub fn maps(&mut self) -> Vec<Map> {
        let field = self.view.fields_of(self.flow)[0];
        let values: Vec<Vec<f64>> = (0..self.runs.len()).map(|run| self.values(field, run)).collect();
        let range =
            self.color_range(&self.caption(field), values.iter().flatten(), field == PlotField::EntropyProduction);
        let fields = MapFields { field, values, range };
        let paired = self.runs.len() > 1
            && self.runs[0].solution.mesh().cell_count() == self.runs[1].solution.mesh().cell_count();
        let mut maps = match self.view.map_layout {
            MapLayout::Overlaid => vec![self.overlay(&fields)],
            MapLayout::Split if paired && render::can_mirror(self.flow.problem()) => vec![self.split(&fields)],
            MapLayout::Difference if paired => vec![self.difference(&fields)],
            _ => (0..self.runs.len()).map(|run| self.single(&fields, run)).collect(),
        };
        let [x, y] = self.ranges.map_extent(maps[0].ranges());
        for map in &mut maps {
            (map.x.range, map.y.range) = (Some(x), Some(y));
            self.add_common_layers(map, &fields);
        }
        maps
    }

    fn color_range<'v>(&mut self, key: &str, values: impl Iterator<Item = &'v f64>, signed: bool) -> Range {
        let data = Range::of(values.copied()).unwrap_or(Range { low: 0.0, high: 1.0 });
        if signed { self.ranges.fit(key, data.symmetric()).symmetric() } else { self.ranges.fit(key, data) }
    }

    fn colors(&self, field: PlotField) -> ColorMap {
        self.view.colors.unwrap_or_else(|| field.quantity().map_or(ColorMap::Diverging, ColorMap::of))
    }

    fn outline(&self, run: usize, title: String) -> Map {
        let problem = &self.runs[run].solution.problem;
        let mirror =
            render::can_mirror(problem) && (self.view.layers.mirror || self.view.map_layout == MapLayout::Split);
        Map { title, ..Map::framing(problem, mirror) }
    }

    fn fill(&self, fields: &MapFields, run: usize) -> Option<Fill> {
        let (caption, colors) = (self.caption(fields.field), self.colors(fields.field));
        self.view.layers.fill.then(|| Fill {
            caption,
            field: fields.values[run].clone(),
            below: None,
            range: fields.range,
            colors,
        })
    }

    fn contours(&self, fields: &MapFields, run: usize) -> Vec<Polyline> {
        contours(self.runs[run].solution.mesh(), &fields.values[run], &fields.range.levels(CONTOURS))
    }

    /// Returns the lines that belong to one run, on the upper half of a mirrored map.
    fn lines(&self, fields: &MapFields, run: usize) -> Vec<Lines> {
        let (layers, solution) = (self.view.layers, self.runs[run].solution);
        let unlabelled = |lines, style, width| Lines { label: String::new(), lines, style, width };
        let grey = self.colors(fields.field) == ColorMap::Grey || self.colors(fields.field) == ColorMap::Diverging;
        let bright = if !layers.fill {
            ThemedColor::TEXT
        } else if grey {
            ThemedColor::OVERLAY
        } else {
            BRIGHT
        };
        let smooth = !matches!(fields.field, PlotField::Quantity(Quantity::Schlieren) | PlotField::EntropyProduction);
        let mut all = Vec::new();
        if layers.contours && !layers.fill {
            all.push(unlabelled(self.contours(fields, run), Style::solid(self.runs[run].style.color), 0.8));
        } else if layers.contours && smooth {
            all.push(unlabelled(self.contours(fields, run), Style::solid(self.colors(fields.field).line_color()), 0.3));
        }
        if layers.streamlines {
            all.push(unlabelled(render::streamlines(solution, STREAMLINES), Style::solid(bright), 0.8));
        }
        if layers.sonic_line {
            let (label, style) = ("sonic line".to_owned(), Style { dash: Dash::Dashed, ..Style::MEASURED });
            all.push(Lines { label, lines: render::sonic_line(solution), style, width: 2.0 });
        }
        all
    }

    fn single(&self, fields: &MapFields, run: usize) -> Map {
        let mut map = Map { fill: self.fill(fields, run), ..self.outline(run, self.runs[run].label.clone()) };
        for Lines { label, lines, style, width } in self.lines(fields, run) {
            map.draw(&label, lines, style, width);
        }
        let place = self.flow.shown.snapshots[run].failure.as_ref().and_then(|failure| failure.place);
        map.notes.extend(place.map(|at| Note::Text { at, text: "✗ failed here".to_owned() }));
        map
    }

    fn overlay(&self, fields: &MapFields) -> Map {
        let mut map = self.outline(0, self.caption(fields.field));
        for (index, run) in self.runs.iter().enumerate() {
            map.draw(&run.label, self.contours(fields, index), Style::solid(run.style.color), 0.9);
        }
        map
    }

    fn split(&self, fields: &MapFields) -> Map {
        let mut map = self.outline(0, format!("{} above, {} below", self.runs[0].label, self.runs[1].label));
        map.fill = self.fill(fields, 0).map(|fill| Fill { below: Some(fields.values[1].clone()), ..fill });
        map.lines.extend(self.lines(fields, 0));
        map.lines.extend(self.lines(fields, 1).into_iter().map(|one| Lines { lines: mirrored(&one.lines), ..one }));
        map
    }

    fn difference(&mut self, fields: &MapFields) -> Map {
        let field: Vec<f64> =
            fields.values[0].iter().zip(&fields.values[1]).map(|(first, second)| first - second).collect();
        let caption = format!("Difference: {}", self.caption(fields.field));
        let range = self.color_range(&caption, field.iter(), true);
        let fill = Fill { caption, field, below: None, range, colors: ColorMap::Diverging };
        Map { fill: Some(fill), ..self.outline(0, format!("{} − {}", self.runs[0].label, self.runs[1].label)) }
    }

    /// Adds the layers that do not depend on the run.
    fn add_common_layers(&self, map: &mut Map, fields: &MapFields) {
        let mesh = map.mesh.clone();
        if self.view.layers.mesh {
            let color = if map.fill.is_some() { ThemedColor::OVERLAY } else { ThemedColor::FAINT };
            map.draw("", render::mesh_lines(&mesh), Style::solid(color), 0.3);
        }
        if let Some((pinned, quantity)) = self.pinned.last().zip(fields.field.quantity()) {
            let lines = contours(pinned.mesh(), &quantity.field(pinned), &fields.range.levels(CONTOURS / 6));
            map.draw("pinned", lines, Style::BACKGROUND, 1.2);
        }
        for (index, name) in mesh.boundary_names().iter().enumerate().filter(|_| self.view.layers.boundaries) {
            let lines = render::boundary_lines(&mesh, BoundaryId::new(index));
            map.lines.push(Lines { label: name.clone(), lines, style: boundary_style(index), width: 4.0 });
        }
        if self.view.tab_of(self.flow) == Tab::Probe {
            let lines = vec![self.view.probe_of(self.flow).to_vec()];
            map.lines.push(Lines { label: String::new(), lines, style: Style::MEASURED, width: 2.0 });
        }
        map.notes.extend(self.flow.scene().measured_shock(None));
    }

    /// Returns one map for each run. Its time axis spans the whole run, so it fills in as the run goes on.
    pub fn space_time_maps(&mut self) -> Vec<Map> {
        let fields = self.view.fields_of(self.flow);
        let quantity = fields.into_iter().find_map(PlotField::quantity).unwrap_or(Quantity::Density);
        let (caption, colors) =
            (self.caption(PlotField::Quantity(quantity)), self.colors(PlotField::Quantity(quantity)));
        let map = |(index, run): (usize, &render::LabelledSolution)| {
            let stride = (self.flow.timeline.len() * run.solution.mesh().cell_count()).div_ceil(SPACE_TIME_CELLS);
            let kept = self
                .flow
                .timeline
                .iter()
                .step_by(stride.min(self.flow.timeline.len() - 1).max(1))
                .filter(|time_level| time_level.snapshots[index].failure.is_none());
            let rows: Vec<_> = kept
                .map(|time_level| (time_level.position, quantity.field(&time_level.snapshots[index].solution)))
                .collect();
            let mut map = Map::space_time(run.solution.mesh(), &rows, caption.clone(), colors)?;
            let ([x, _], now) = (map.ranges(), self.flow.shown.position);
            (map.title, map.x.range) = (run.label.clone(), Some(x));
            map.y.range =
                Some(Range { low: -0.02 * self.flow.time_axis.end(), high: 1.01 * self.flow.time_axis.end() });
            map.draw("", vec![vec![[x.low, now], [x.high, now]]], Style::MEASURED, 1.5);
            Some(map)
        };
        let mut maps: Vec<Map> = self.runs.iter().enumerate().filter_map(map).collect();
        let values = maps.iter().filter_map(|map| map.fill.as_ref()).flat_map(|fill| &fill.field);
        let range = self.color_range(&caption, values, false);
        maps.iter_mut().filter_map(|map| map.fill.as_mut()).for_each(|fill| fill.range = range);
        maps
    }
}
