//! From fields to pictures, with no window: colours, rasters, lines, and figures as SVG, PNG and GIF.

mod animation;
mod contour;
mod figure;
mod outline;
mod palette;
mod range;
mod raster;
mod scale;
mod scene;
mod streamlines;
mod svg;
#[cfg(test)]
mod tests;

pub use animation::gif;
pub use contour::{contours, sonic_line};
pub use figure::{Axis, Figure, Fill, Lines, Map, Mark, Note, Panel, Plot, Series};
pub use outline::{body_shapes, boundary_lines, can_mirror, mesh_lines, mirrored, wall_lines};
pub use palette::{ColorMap, Dash, Ink, Rgb, Style, Theme};
pub use range::Range;
pub use raster::{CellMap, Image, Viewport};
pub use scale::{Ruler, Scale};
pub use scene::{Run, Scene};
pub use streamlines::streamlines;
pub use svg::escape;

pub type Polyline = Vec<crate::mesh::Point>;

pub const FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const FONT_BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
/// The mathematical signs, arrows and shapes that [`FONT`] lacks.
pub const FONT_SYMBOLS: &[u8] = include_bytes!("../../assets/fonts/DejaVuSans-Symbols.ttf");
