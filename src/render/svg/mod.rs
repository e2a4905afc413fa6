//! Figures as SVG, and through that as pixels.

mod axes;
mod canvas;
mod document;
mod page;
mod panels;

pub use canvas::escape;
