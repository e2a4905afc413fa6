//! Species, mixture thermodynamics, and the kinetics that drive a gas to equilibrium.

mod kinetics;
mod mixture;
mod species;
mod state;

pub use kinetics::{Kinetics, Workspace};
pub use mixture::{Gas, GasModel, Layout, Molecule, SpeciesId};
pub use species::{BuiltIn, GAS_CONSTANT, Species};
pub use state::{ConservedState, Inadmissibility, State};
