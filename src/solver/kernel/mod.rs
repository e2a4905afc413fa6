//! The inner loops. Each works on a range of cells or faces, and is written once for every mesh and
//! instruction set. In the order of a step: primitives, reconstruction, face states, face fluxes, their
//! divergence, and the update.

mod divergence;
mod face_states;
mod faces;
mod gather;
mod predictor;
mod primitives;
mod reconstruction;
mod stencil;
mod subsonic;
mod update;

pub use divergence::{CellPlanes, RowFluxes, TileFluxes, row_divergence, tile_divergence};
pub use face_states::{RecordForm, SideStates};
pub use faces::{FacePlanes, boundary_faces, closed_form_flux, interior_faces};
pub use gather::{CopiedRecords, ScatteredFaces};
pub use predictor::{MetricPlanes, Predictor, cell_rate};
pub use primitives::{complete_records, polytropic_states, primitives};
pub use reconstruction::{SlotPlanes, reconstruct_on_grid, reconstruct_on_stencil};
pub use stencil::{GridStencil, Stencil, shock_sensors};
pub use update::{ForwardEuler, TimeStep, UpdateCheck};
