//! Draws any [`Figure`](crate::render::Figure) on screen, with zoom, panning and the values under the pointer.

mod area;
mod color_bar;
mod curves;
mod key;
pub mod legend;
mod pane;
mod zoom;

pub use self::area::PlotArea;
pub use self::pane::{MapTexture, Pane};
