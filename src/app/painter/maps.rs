//! Builds the maps of a 2D flow, and the x–t maps of a tube.

use super::builder::FigureBuilder;
use crate::analysis::{Along, Quantity};
use crate::app::state::{MapLayout, PlotField, Tab, ViewKind};
use crate::case::PictureKind;
use crate::mesh::BoundaryId;
use crate::render::{
    self, ColorMap, ColorScale, Dash, Fill, Lines, Map, Note, Polyline, Range, Style, ThemedColor, centred_if_ratio,
    contours, mirrored, range_of_colors,
};

const CONTOURS: usize = 30;
/// The x–t map of a long tube skips time levels to stay near this number of cells.
const SPACE_TIME_CELLS: usize = 400_000;
const STREAMLINES: usize = 14;
/// Light grey lines show on any colour of a map, and on the unpainted freestream.
const BRIGHT: ThemedColor = ThemedColor { light: [185; 3], dark: [235; 3] };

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
    pub fn maps(&mut self, kind: PictureKind) -> Vec<Map> {
        let fields = self.map_fields(self.view.mapped_field(self.flow));
        let below = self.view.field_below(self.flow).map(|quantity| self.map_fields(PlotField::of(quantity)));
        let mut maps = match self.view.map_layout_of(self.flow) {
            MapLayout::Overlaid => vec![self.overlay(&fields)],
            MapLayout::Split => vec![self.split(&fields)],
            MapLayout::Difference => vec![self.difference(&fields)],
            MapLayout::SideBySide => {
                (0..self.runs.len()).map(|run| self.single(&fields, below.as_ref(), run)).collect()
            }
        };
        let ([x, y], scene) = (self.ranges.map_extent(maps[0].ranges()), self.flow.scene());
        for map in &mut maps {
            (map.x.range, map.y.range) = (Some(x), Some(y));
            self.add_common_layers(map, &fields);
            match (kind, &scene.body) {
                (PictureKind::Nose, Some(body)) => map.frame_nose(body, self.plotter().largest_standoff()),
                (PictureKind::Unrolled, _) if let Some((layer, fill)) = scene.unrolled().zip(map.fill.take()) => {
                    *map = Map { title: map.title.clone(), ..Map::unrolled(layer, fill) };
                }
                _ => {}
            }
        }
        Map::share_y_range(&mut maps);
        maps
    }

    fn map_fields(&mut self, field: PlotField) -> MapFields {
        let values: Vec<Vec<f64>> = (0..self.runs.len()).map(|run| self.values(field, run)).collect();
        let range = self.color_range(&self.caption(field), &values, field == PlotField::EntropyProduction);
        MapFields { field, values, range: field.quantity().map_or(range, |quantity| centred_if_ratio(quantity, range)) }
    }

    fn color_range(&mut self, key: &str, fields: &[Vec<f64>], signed: bool) -> Range {
        let data = range_of_colors(fields, self.ranges.stage);
        if signed { self.ranges.fit(key, data.symmetric()).symmetric() } else { self.ranges.fit(key, data) }
    }

    fn colors(&self, field: PlotField) -> ColorMap {
        self.view.colors.unwrap_or_else(|| field.quantity().map_or(ColorMap::Diverging, ColorMap::of))
    }

    fn outline(&self, run: usize, title: String) -> Map {
        let problem = &self.runs[run].solution.problem;
        let has_halves = self.view.map_layout == MapLayout::Split || self.view.field_below(self.flow).is_some();
        let mirror = render::can_mirror(problem) && (self.view.layers.mirror || has_halves);
        Map { title, ..Map::framing(problem, mirror) }
    }

    fn fill(&self, fields: &MapFields, run: usize) -> Option<Fill> {
        let (caption, colors) = (self.caption(fields.field), self.colors(fields.field));
        let is_filled =
            self.view.layers.fill || self.view.kind_of(self.flow) == ViewKind::Picture(PictureKind::Unrolled);
        is_filled
            .then(|| Fill::on_scale(ColorScale { caption, range: fields.range, colors }, fields.values[run].clone()))
    }

    /// Leaves those cells unpainted that hold the freestream in all of these runs.
    fn blank_freestream(&self, map: &mut Map, runs: &[usize]) {
        let Some(body) = self.flow.scene().body.as_ref().filter(|_| !self.view.layers.freestream) else { return };
        let each = runs.iter().map(|&run| body.undisturbed_cells(self.runs[run].solution));
        let all = each.reduce(|all, one| all.into_iter().zip(one).map(|(all, one)| all && one).collect());
        map.blank_freestream(body, all.unwrap_or_default());
    }

    fn add_streamline(&self, map: &mut Map, run: usize) {
        if let Some(Along::Streamline(seed)) = self.view.line_of(self.view.tab_of(self.flow), self.flow) {
            map.draw_streamline(self.runs[run].solution, seed);
        }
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
        let smooth = fields.field.quantity().is_some_and(|quantity| quantity != Quantity::Schlieren);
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

    /// Draws the lines of one field and run above the axis, and those of another below it.
    fn add_halves(&self, map: &mut Map, above: Vec<Lines>, below: Vec<Lines>) {
        map.lines.extend(above);
        if map.mirror {
            map.lines.extend(below.into_iter().map(|one| Lines { lines: mirrored(&one.lines), ..one }));
        }
    }

    fn single(&self, fields: &MapFields, below: Option<&MapFields>, run: usize) -> Map {
        let mut map = Map { fill: self.fill(fields, run), ..self.outline(run, self.runs[run].label.clone()) };
        let (lines, gas) = (self.lines(fields, run), &self.flow.problem().gas);
        let lower_lines = below.map_or_else(|| lines.clone(), |below| self.lines(below, run));
        self.add_halves(&mut map, lines, lower_lines);
        if let Some(below) = below {
            let upper = fields.field.quantity();
            let lower = below.field.quantity().unwrap_or(Quantity::Density);
            let fills = map.fill.take().zip(self.fill(below, run));
            map.fill = fills
                .map(|(fill, lower_fill)| fill.with_lower_half(lower_fill, upper.map(|upper| [upper, lower]), gas));
            upper.into_iter().for_each(|upper| map.label_halves([upper, lower], gas));
        }
        self.blank_freestream(&mut map, &[run]);
        self.add_streamline(&mut map, run);
        let place = self.flow.shown.snapshots[run].failure.as_ref().and_then(|failure| failure.place);
        map.notes.extend(place.map(|at| Note::Text { at, text: "✗ failed here".to_owned() }));
        map
    }

    fn overlay(&self, fields: &MapFields) -> Map {
        let mut map = self.outline(0, self.caption(fields.field));
        for (index, run) in self.runs.iter().enumerate() {
            map.draw(&run.label, self.contours(fields, index), Style::solid(run.style.color), 0.9);
        }
        self.add_streamline(&mut map, 0);
        map
    }

    fn split(&self, fields: &MapFields) -> Map {
        let mut map = self.outline(0, format!("{} above, {} below", self.runs[0].label, self.runs[1].label));
        map.fill = self.fill(fields, 0).map(|fill| Fill { below: Some(fields.values[1].clone()), ..fill });
        self.add_halves(&mut map, self.lines(fields, 0), self.lines(fields, 1));
        self.blank_freestream(&mut map, &[0, 1]);
        self.add_streamline(&mut map, 0);
        map
    }

    fn difference(&mut self, fields: &MapFields) -> Map {
        let field: Vec<f64> =
            fields.values[0].iter().zip(&fields.values[1]).map(|(first, second)| first - second).collect();
        let caption = format!("Difference: {}", self.caption(fields.field));
        let range = self.color_range(&caption, std::slice::from_ref(&field), true);
        let fill = Fill::on_scale(ColorScale { caption, range, colors: ColorMap::Diverging }, field);
        Map { fill: Some(fill), ..self.outline(0, format!("{} − {}", self.runs[0].label, self.runs[1].label)) }
    }

    /// Adds the layers that do not depend on the run.
    fn add_common_layers(&self, map: &mut Map, fields: &MapFields) {
        let mesh = map.mesh.clone();
        if self.view.layers.mesh {
            let is_painted = map.fill.as_ref().is_some_and(|fill| fill.blank.is_empty());
            let color = if is_painted { ThemedColor::OVERLAY } else { ThemedColor::FAINT };
            map.draw("", render::mesh_lines(&mesh), Style::solid(color), 0.3);
        }
        if let Some((pinned, quantity)) = self.pinned.last().zip(fields.field.quantity()) {
            let lines = contours(
                pinned.mesh(),
                &quantity.field_in(&self.flow.problem().gas, pinned),
                &fields.range.levels(CONTOURS / 6),
            );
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
        let quantity = self.view.mapped_field(self.flow).quantity().unwrap_or(Quantity::Density);
        let (caption, colors) = (self.caption(PlotField::of(quantity)), self.colors(PlotField::of(quantity)));
        let map = |(index, run): (usize, &render::LabelledSolution)| {
            let stride = (self.flow.timeline.len() * run.solution.mesh().cell_count()).div_ceil(SPACE_TIME_CELLS);
            let kept = self
                .flow
                .timeline
                .iter()
                .step_by(stride.min(self.flow.timeline.len() - 1).max(1))
                .filter(|time_level| time_level.snapshots[index].failure.is_none());
            let rows: Vec<_> = kept
                .map(|time_level| {
                    (
                        time_level.position,
                        quantity.field_in(&self.flow.problem().gas, &time_level.snapshots[index].solution),
                    )
                })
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
        let values: Vec<_> = maps.iter().filter_map(|map| Some(map.fill.as_ref()?.field.clone())).collect();
        let range = centred_if_ratio(quantity, self.color_range(&caption, &values, false));
        maps.iter_mut().filter_map(|map| map.fill.as_mut()).for_each(|fill| fill.range = range);
        maps
    }
}
