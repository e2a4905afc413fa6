//! Quadrilaterals around a polyline: a graded lattice of squares, joined to the boundary by
//! Delaunay refinement.

mod check;
mod conformal_map;
mod domain;
mod generate;
mod quads;
mod triangulate;

pub use check::{check_outline, segments_meet};
pub use domain::area;
pub use generate::unstructured_quads;
