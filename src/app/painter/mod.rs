//! The painter turns the worker's frames into figures and pixels. It runs off the window's thread, so that the window
//! only has to show them.

mod builder;
mod content;
mod maps;
mod picture;
mod plots;
mod ranges;
mod raster;
mod results;
mod thumbnails;

pub use self::content::{PictureContent, animation, position_label};
pub use self::maps::boundary_style;
pub use self::picture::{PaintRequest, Picture, PicturePainter};
pub use self::ranges::StableRanges;
pub use self::raster::MapCanvas;
pub use self::results::ResultsTable;
pub use self::thumbnails::{THUMBNAIL_PIXELS, Thumbnails};
