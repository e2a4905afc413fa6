//! Geometry and connectivity, with the generators and readers that make them.

mod body;
mod cell_average;
mod cells;
mod chain;
mod channel;
mod connect;
mod description;
mod envelope;
mod error;
mod hilbert;
mod limits;
mod locate;
mod plane;
mod read;
mod sphere;
mod structured;
#[cfg(test)]
mod tests;

pub use body::check_outline;
pub use cells::{Across, BoundaryId, CellId, Corners, Face, Geometry, Grid, Mesh, NodeId};
pub use chain::edge_chains;
pub use channel::{Channel, height_at};
pub use description::MeshDescription;
pub use envelope::DesignFreestream;
pub use error::MeshError;
pub use limits::MAX_CELLS;
pub use locate::Locator;
pub use plane::{Point, distance, dot};
pub use read::is_mesh_file;
pub use structured::{BODY_SIDES, BOX_SIDES};
