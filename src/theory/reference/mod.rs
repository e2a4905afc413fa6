//! Whole solutions that are known without the solver, each recognised from the problem alone.

mod advection;
mod field;
mod heat_bath;
mod shock_tube;
mod solution;
mod standing_shock;

pub use field::ReferenceField;
pub use heat_bath::HeatBath;
pub use shock_tube::ShockTube;
pub use solution::ReferenceSolution;
pub use standing_shock::StandingShock;
