//! Draws a map's cells and lines as one image, which costs the window far less than their triangles would.

use std::sync::Arc;

use egui::ColorImage;
use resvg::tiny_skia::{FillRule, IntSize, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use crate::mesh::Mesh;
use crate::render::{CellMap, Figure, Map, Panel, Polyline, Range, Style, Theme, ThemedColor, Viewport, mirrored};

pub struct Raster {
    pub image: ColorImage,
    pub viewport: Viewport,
    pub cells: Arc<CellMap>,
}

/// A canvas gives the region and the resolution that the maps are drawn at.
#[derive(Clone, Copy, PartialEq)]
pub struct MapCanvas {
    pub viewport: Viewport,
    pub pixels_per_point: f32,
}

#[derive(Default)]
pub struct Rasteriser {
    /// Finding the cell under each pixel is costly, and the answer seldom changes between frames.
    cached: Option<CachedCellMap>,
}

struct CachedCellMap {
    mesh: Arc<Mesh>,
    viewport: Viewport,
    mirror: bool,
    cells: Arc<CellMap>,
}

impl Rasteriser {
    pub fn draw(&mut self, figure: &Figure, canvas: MapCanvas, theme: Theme) -> Vec<Raster> {
        let draw = |panel: &Panel| {
            let Panel::Map(map) = panel else { return None };
            let cells = self.cells(map, canvas.viewport);
            Some(Raster { image: image(map, &cells, canvas, theme)?, viewport: canvas.viewport, cells })
        };
        figure.panels.iter().filter_map(draw).collect()
    }

    fn cells(&mut self, map: &Map, viewport: Viewport) -> Arc<CellMap> {
        let (mesh, mirror) = (&map.mesh, map.mirror);
        self.cached.take_if(|old| !Arc::ptr_eq(&old.mesh, mesh) || (old.viewport, old.mirror) != (viewport, mirror));
        let cached = self.cached.get_or_insert_with(|| {
            let cells = Arc::new(CellMap::new(mesh, viewport, mirror));
            CachedCellMap { mesh: mesh.clone(), viewport, mirror, cells }
        });
        cached.cells.clone()
    }
}

fn image(
    map: &Map,
    cells: &CellMap,
    MapCanvas { viewport, pixels_per_point }: MapCanvas,
    theme: Theme,
) -> Option<ColorImage> {
    let [width, height] = viewport.pixels.map(|count| count as u32);
    let mut pixmap = match &map.fill {
        Some(fill) => {
            let filled = cells.paint(fill);
            Pixmap::from_vec(filled.rgba, IntSize::from_wh(width, height)?)?
        }
        None => Pixmap::new(width, height)?,
    };

    let solids = [map.solids.clone(), if map.mirror { mirrored(&map.solids) } else { Vec::new() }].concat();
    if let Some(path) = path(&solids, viewport) {
        pixmap.fill_path(&path, &paint(ThemedColor::SOLID, theme), FillRule::Winding, Transform::identity(), None);
    }
    for lines in &map.lines {
        let width = lines.width * pixels_per_point;
        let dash = StrokeDash::new(lines.style.dash.pattern().iter().map(|length| length * width).collect(), 0.0);
        if let Some(path) = path(&lines.lines, viewport) {
            let stroke = Stroke { width, dash, miter_limit: 1.5, ..Stroke::default() };
            pixmap.stroke_path(&path, &paint(lines.style.color, theme), &stroke, Transform::identity(), None);
        }
    }
    Some(ColorImage::from_rgba_premultiplied(viewport.pixels, pixmap.data()))
}

/// Draws a panel small, with no axes or text.
pub fn thumbnail(panel: &Panel, pixels: [usize; 2], theme: Theme) -> Option<ColorImage> {
    const PIXELS_PER_POINT: f32 = 2.0;
    let widened = |range: Range, span: f64| [-0.5, 0.5].map(|side| 0.5 * (range.low + range.high) + side * span);
    match panel {
        Panel::Map(map) => {
            let [x, y] = map.ranges();
            let per_pixel = (x.span() / pixels[0] as f64).max(y.span() / pixels[1] as f64);
            let spans =
                if map.true_aspect { pixels.map(|count| per_pixel * count as f64) } else { [x.span(), y.span()] };
            let viewport = Viewport { x: widened(x, spans[0]), y: widened(y, spans[1]), pixels };
            let canvas = MapCanvas { viewport, pixels_per_point: 1.0 };
            image(map, &CellMap::new(&map.mesh, viewport, map.mirror), canvas, theme)
        }
        Panel::Plot(plot) => {
            let ([x, y], viewport) = (plot.scales(), Viewport { x: [0.0, 1.0], y: [-0.05, 1.05], pixels });
            let mut pixmap = Pixmap::new(pixels[0] as u32, pixels[1] as u32)?;
            for series in &plot.series {
                let placed: Polyline = series.points.iter().map(|at| [x.fraction(at[0]), y.fraction(at[1])]).collect();
                let pieces: Vec<Polyline> =
                    placed.split(|at| !(at[0] + at[1]).is_finite()).map(<[_]>::to_vec).collect();
                let width = PIXELS_PER_POINT * if series.style == Style::REFERENCE { 0.8 } else { 1.8 };
                let stroke = Stroke { width, miter_limit: 1.5, ..Stroke::default() };
                if let Some(path) = path(&pieces, viewport) {
                    pixmap.stroke_path(&path, &paint(series.style.color, theme), &stroke, Transform::identity(), None);
                }
            }
            Some(ColorImage::from_rgba_premultiplied(pixels, pixmap.data()))
        }
    }
}

fn paint(color: ThemedColor, theme: Theme) -> Paint<'static> {
    let ([red, green, blue], mut paint) = (color.rgb(theme), Paint::default());
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn path(lines: &[Polyline], Viewport { x, y, pixels }: Viewport) -> Option<Path> {
    let density = [pixels[0] as f64 / (x[1] - x[0]), pixels[1] as f64 / (y[1] - y[0])];
    let mut path = PathBuilder::new();
    for line in lines {
        let mut points =
            line.iter().map(|point| (((point[0] - x[0]) * density[0]) as f32, ((y[1] - point[1]) * density[1]) as f32));
        if let Some((x, y)) = points.next() {
            path.move_to(x, y);
            points.for_each(|(x, y)| path.line_to(x, y));
        }
    }
    path.finish()
}
