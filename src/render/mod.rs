//! From fields to pictures, with no window: colours, rasters, lines, and figures as SVG, PNG and GIF.

mod animation;
mod case_figure;
mod contour;
mod figure;
mod fonts;
mod key;
mod mark;
mod measured;
mod outline;
mod palette;
mod plotter;
mod polyline;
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
pub use figure::{Axis, Figure, Fill, Lines, Map, Note, Panel, Plot, Series};
pub use fonts::{FONT, FONT_BOLD, FONT_SYMBOLS};
pub use key::{KeyEntry, key_place};
pub use mark::Mark;
pub use outline::{body_shapes, boundary_lines, can_mirror, mesh_lines, wall_lines};
pub use palette::{ColorMap, Dash, Rgb, Style, Theme, ThemedColor};
pub use plotter::Plotter;
pub use polyline::{Polyline, mirrored};
pub use range::Range;
pub use raster::{CellMap, Image, Viewport};
pub use scale::{AxisTicks, Scale};
pub use scene::{LabelledSolution, Scene};
pub use streamlines::streamlines;
pub use svg::escape;
