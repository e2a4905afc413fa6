//! What is measured on a solution: derived fields, probes, errors against theory, and the scheme's guarantees.

mod along;
mod body;
mod curve;
mod field_group;
mod format;
mod guarantees;
mod measured;
mod norm;
mod probe;
mod quantity;
mod reference;
mod regime;
mod relaxation;
mod schlieren;
mod shock_frame;
mod stall;
mod streamline;
mod summary;
#[cfg(test)]
mod tests;
mod unrolled;
mod wall;
mod waves;

pub use along::Along;
pub use body::Body;
pub use curve::{Curve, along_line};
pub use field_group::FieldGroup;
pub use format::{number, superscript, with_unit};
#[cfg(test)]
pub use guarantees::Guarantee;
pub use guarantees::{Monitor, Report, Verdict};
pub use measured::{MeasuredPoint, distance_from_curve};
pub use norm::relative_l1;
pub use probe::Probe;
pub use quantity::Quantity;
pub use reference::Reference;
pub use regime::{damkohler, heat_warning};
#[cfg(test)]
pub use relaxation::RelaxationError;
pub use relaxation::{RelaxationPart, RelaxationSystem};
pub use shock_frame::ShockFrame;
pub use stall::describe_stall;
pub use streamline::{Streamline, Tracer};
pub use summary::Summary;
pub use unrolled::UnrolledLayer;
pub use wall::{wall_faces, wall_profile};
pub use waves::{CapturedWave, Family, find_waves};
