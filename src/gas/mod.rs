//! Species, mixture thermodynamics, and the kinetics that drive a gas to equilibrium.

mod kinetics;
mod mixture;
mod parcel;
mod species;

pub use kinetics::{Kinetics, Workspace};
pub use mixture::{Gas, GasModel, Layout, Molecule, SpeciesId};
pub use parcel::{ConservedState, Inadmissibility, State};
pub use species::{BuiltIn, GAS_CONSTANT, Species};
