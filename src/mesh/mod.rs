//! Geometry and connectivity, with the generators and readers that make them.

mod cells;
mod locate;
mod structured;

pub use cells::{Across, BoundaryId, CellId, Corners, Face, FaceId, Geometry, Grid, Mesh, NodeId, Point};
pub use locate::Locator;
