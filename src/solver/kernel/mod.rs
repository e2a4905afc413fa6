//! The inner loops. Each works on a run of cells or faces, and is written once for every mesh and
//! instruction set.

mod balance;
mod beside;
mod cells;
mod faces;
mod limit;
mod update;

pub use balance::{CellPlanes, RowFluxes, TileFluxes, balance_row, balance_tile};
pub use beside::{Form, States};
pub use cells::{primitives, record, sides, whole_records};
pub use faces::{FacePlanes, boundary_faces, interior_faces};
pub use limit::{Cross, Stencil, limit_cross, limit_stencil};
pub use update::{Advance, Outcome, TimeStep};
