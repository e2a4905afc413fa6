//! A gas set: species, relaxation times and reactions, as a file gives them.

mod equation;
mod files;
mod model;
mod read;
mod read_mechanism;
mod read_species;
#[cfg(test)]
mod tests;

pub use equation::MAX_PARTICLES;
pub use files::{BuiltInSet, inert_species, is_set_file};
pub use model::{Control, GasSet, PairTime, ReactionData};
