//! Whole solutions that are known without the solver, each recognised from the problem alone.

mod advection;
mod blast;
mod corner;
mod field;
mod heat_bath;
mod nozzle;
mod reflection;
mod shock_tube;
mod solution;
mod sound;
mod standing_shock;

pub use corner::Corner;
pub use field::ReferenceField;
pub use heat_bath::HeatBath;
pub use nozzle::Nozzle;
pub use shock_tube::ShockTube;
pub use solution::ReferenceSolution;
pub use standing_shock::StandingShock;
