//! Convergence to a steady state: by the paper's explicit local time steps, or by a Newton–Krylov method on
//! a sequence of meshes. docs/architecture.md gives the order in which to read these files.

mod active;
mod closed;
mod convergence;
mod courant;
mod driver;
mod face_derivatives;
mod jacobian;
mod linear;
mod linearisation;
mod newton;
mod operator;
mod ordering;
mod smoothing;
mod sources;
mod stiff_cells;
mod subdomain;
mod symmetry;
mod tangents;
mod unknowns;
mod update;

pub use convergence::Convergence;
pub use courant::{CellCourant, CourantNumbers};
pub use driver::{Stall, Steady};
