//! Geometry and connectivity, with the generators and readers that make them.

mod body;
mod cells;
mod connect;
mod drawing;
mod envelope;
mod locate;
mod read;
mod sphere;
mod structured;
#[cfg(test)]
mod tests;

pub use body::check_outline;
pub use cells::{Across, BoundaryId, CellId, Corners, Face, Geometry, Grid, Mesh, NodeId, Point};
pub use drawing::Drawing;
pub use envelope::Stream;
pub use locate::Locator;
pub use read::is_mesh_file;
pub use structured::BOX_SIDES;

/// The boundaries of a `sphere` or a `body`.
pub const BODY_SIDES: [&str; 4] = ["inflow", "wall", "axis", "outflow"];

/// 2048², and a little more.
pub const MAX_CELLS: usize = 5_000_000;

/// Why there is no mesh, with the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct MeshError(String);
