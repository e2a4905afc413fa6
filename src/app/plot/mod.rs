//! Draws any [`Figure`](crate::render::Figure) on screen, with zoom, panning and the values under the pointer.

mod area;
mod color_bar;
mod curves;
pub mod legend;
mod pane;
mod table_overlay;
mod zoom;

pub use self::area::PlotArea;
pub use self::pane::{MapTexture, Pane};
pub use self::table_overlay::TableOverlay;
