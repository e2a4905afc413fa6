//! Species and their sets, mixture thermodynamics, equilibrium, and the kinetics that drive a gas to it.

mod arrhenius;
mod elements;
mod equilibrium;
mod excitation;
mod kinetics;
mod mixture;
mod set;
mod species;
mod state;
#[cfg(test)]
pub mod testing;
mod workspace;

pub use equilibrium::{Components, Equilibrium};
pub use excitation::Excitation;
pub use kinetics::Kinetics;
pub use mixture::{Gas, GasModel, Layout, Molecule, SpeciesId};
pub use set::{BuiltInSet, GasSet, inert_species, is_set_file};
pub use species::{AVOGADRO, GAS_CONSTANT, Species};
pub use state::{ConservedState, Inadmissibility, State};
pub use workspace::Workspace;
