//! From fields to pictures, with no window: colours, rasters, lines, and figures as SVG, PNG and GIF.

mod abscissa;
mod animation;
mod body_map;
mod case_figure;
mod contour;
mod differences;
mod figure;
mod fill;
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
mod wave_plots;

pub use animation::gif;
pub use contour::{contours, sonic_line};
pub use differences::Baseline;
pub use figure::{Axis, Figure, Lines, Map, Note, Panel, Plot, Series};
pub use fill::{ColorBar, ColorScale, Fill, RunStage, centred_if_ratio, range_of_colors};
pub use fonts::{FONT, FONT_BOLD, FONT_SYMBOLS};
pub use key::{KeyEntry, key_place, key_rows};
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
