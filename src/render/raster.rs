//! Cell values as pixels, with no smoothing.

use super::Fill;
use crate::mesh::{CellId, Mesh, Point};

/// A rectangle of the plane, seen as pixels. Row 0 is at the top, `y[1]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub pixels: [usize; 2],
}

/// Rows of red, green, blue and opacity, from the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub size: [usize; 2],
    pub rgba: Vec<u8>,
}

impl Image {
    pub fn png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        (encoder.write_header().and_then(|mut writer| writer.write_image_data(&self.rgba)))
            .expect("an image is never empty, and memory can be written to");
        bytes
    }
}

/// The cell at the centre of each pixel. Making it is the slow part of drawing, so keep it for as
/// long as the mesh and the view stay the same.
#[derive(Clone, Debug)]
pub struct CellMap {
    size: [usize; 2],
    cells: usize,
    /// Each pixel holds its cell's number, plus `cells` in the mirrored half. Outside the mesh it holds twice `cells`.
    indices: Vec<u32>,
}

impl CellMap {
    /// With `mirror`, the mesh is also reflected about y = 0.
    pub fn new(mesh: &Mesh, viewport: Viewport, mirror: bool) -> Self {
        let Viewport { x, y, pixels } = viewport;
        let (size, cells) = (pixels.map(|count| count.max(1)), mesh.cell_count());
        let mut map = Self { size, cells, indices: vec![2 * cells as u32; size[0] * size[1]] };
        let density = [size[0] as f64 / (x[1] - x[0]), size[1] as f64 / (y[1] - y[0])];
        for (half, sign) in [1.0, -1.0].into_iter().enumerate().take(1 + usize::from(mirror)) {
            // Pixel centres fall on whole numbers.
            let place =
                |node: &Point| [(node[0] - x[0]) * density[0] - 0.5, (y[1] - sign * node[1]) * density[1] - 0.5];
            let placed: Vec<Point> = mesh.nodes().iter().map(place).collect();
            for cell in mesh.cell_ids() {
                let nodes = mesh.corners(cell).nodes();
                let corners = [0, 1, 2, nodes.len() - 1].map(|corner| placed[nodes[corner].index()]);
                map.fill(corners, (half * cells) as u32 + cell.0);
            }
        }
        map
    }

    /// Returns the cell at a pixel, and whether it is its mirror image.
    pub fn cell_at(&self, [column, row]: [usize; 2]) -> Option<(CellId, bool)> {
        let index = *self.indices.get(row * self.size[0] + column).filter(|_| column < self.size[0])? as usize;
        (index < 2 * self.cells).then(|| (CellId::new(index % self.cells), index >= self.cells))
    }

    /// Undefined values are a neutral grey.
    pub fn paint(&self, fill: &Fill) -> Image {
        const SHADES: usize = 256;
        const UNDEFINED: [u8; 4] = [128, 128, 128, 255];
        let mut by_index = vec![[0; 4]; 2 * self.cells + 1];
        let fields = [&fill.field, fill.below.as_ref().unwrap_or(&fill.field)];
        for ((half, values), scale) in by_index.chunks_exact_mut(self.cells).zip(fields).zip(fill.scales()) {
            let shades: [[u8; 4]; SHADES] = std::array::from_fn(|shade| {
                let [red, green, blue] = scale.colors.color(shade as f64 / (SHADES - 1) as f64);
                [red, green, blue, 255]
            });
            let per_unit = SHADES as f64 / scale.range.span();
            for (color, value) in half.iter_mut().zip(values) {
                let shade = (((value - scale.range.low) * per_unit) as usize).min(SHADES - 1);
                *color = if value.is_nan() { UNDEFINED } else { shades[shade] };
            }
            half.iter_mut().zip(&fill.blank).filter(|(_, blank)| **blank).for_each(|(color, _)| *color = [0; 4]);
        }
        let pixels: Vec<[u8; 4]> = self.indices.iter().map(|&index| by_index[index as usize]).collect();
        Image { size: self.size, rgba: pixels.into_flattened() }
    }

    /// Rasterises one cell by scan lines. A triangle repeats its last corner.
    fn fill(&mut self, corners: [Point; 4], index: u32) {
        let [columns, rows] = self.size;
        let heights = corners.map(|corner| corner[1]);
        let top = next_pixel(heights.into_iter().fold(f64::INFINITY, f64::min), rows);
        let bottom = next_pixel(heights.into_iter().fold(f64::NEG_INFINITY, f64::max), rows);
        for row in top..bottom {
            let (mut crossings, mut count) = ([0; 4], 0);
            for side in 0..4 {
                let (a, b) = (corners[side], corners[(side + 1) % 4]);
                // The ends are ordered alike from both sides of an edge, so that no pixel falls between two cells.
                let (upper, lower) = if a[1] < b[1] { (a, b) } else { (b, a) };
                if (upper[1]..lower[1]).contains(&(row as f64)) {
                    let fraction = (row as f64 - upper[1]) / (lower[1] - upper[1]);
                    crossings[count] = next_pixel(upper[0] + fraction * (lower[0] - upper[0]), columns);
                    count += 1;
                }
            }
            crossings[..count].sort_unstable();
            for span in crossings[..count].chunks_exact(2) {
                self.indices[row * columns..][span[0]..span[1]].fill(index);
            }
        }
    }
}

/// Returns the first pixel at or after `place`, from 0 to `count`.
fn next_pixel(place: f64, count: usize) -> usize {
    let before = (place as usize).min(count);
    (before + usize::from((before as f64) < place)).min(count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::{Geometry, Locator};
    use crate::render::{ColorMap, Range};

    fn fan() -> Mesh {
        Mesh::structured(Geometry::Planar, [7, 9], &["a", "b", "c", "d"], |i, j| {
            let (radius, angle) = (1.0 + 0.13 * i as f64, 0.17 * j as f64);
            [radius * angle.cos(), radius * angle.sin()]
        })
    }

    #[test]
    fn each_pixel_shows_the_cell_under_its_centre() {
        let (mesh, viewport) = (fan(), Viewport { x: [0.4, 2.1], y: [-1.3, 1.71], pixels: [61, 97] });
        let (map, locator) = (CellMap::new(&mesh, viewport, true), Locator::new(&mesh));
        for (column, row) in (0..61).flat_map(|column| (0..97).map(move |row| (column, row))) {
            let (x, y) = (0.4 + 1.7 * (column as f64 + 0.5) / 61.0, 1.71 - 3.01 * (row as f64 + 0.5) / 97.0);
            assert_eq!(map.cell_at([column, row]), locator.cell_at(&mesh, [x, y.abs()]).map(|cell| (cell, y < 0.0)));
        }
    }

    #[test]
    fn the_halves_take_their_own_fields() {
        let mesh = Mesh::rectangle(Geometry::Planar, [0.0, 1.0], [0.0, 1.0], [1, 1]);
        let map = CellMap::new(&mesh, Viewport { x: [0.0, 1.0], y: [-1.0, 2.0], pixels: [1, 3] }, true);
        let fill = Fill::new(String::new(), vec![-5.0], ColorMap::Grey);
        let image = map.paint(&Fill { below: Some(vec![5.0]), range: Range { low: 0.0, high: 1.0 }, ..fill });
        assert_eq!(image.rgba, [0, 0, 0, 0, 255, 255, 255, 255, 0, 0, 0, 255]);
    }
}
