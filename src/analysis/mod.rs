//! What is measured on a solution: derived fields, probes, errors against theory, and the scheme's guarantees.

mod along;
mod body;
mod body_theory;
mod carbuncle;
mod curve;
mod field_group;
mod format;
mod gauge;
mod guarantees;
mod measured;
mod norm;
mod nozzle;
mod probe;
mod properties;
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
mod theory_levels;
mod unrolled;
mod wall;
mod waves;

pub use along::Along;
pub use body::Body;
pub use body_theory::NoseTheory;
pub use carbuncle::carbuncle_note;
pub use curve::{Curve, along_line};
pub use field_group::FieldGroup;
pub use format::{number, superscript, with_unit};
pub use gauge::{Gauge, GaugeId, History, gauge_cells};
#[cfg(test)]
pub use guarantees::Guarantee;
pub use guarantees::{Monitor, Report, Verdict};
pub use measured::{MeasuredPoint, distance_from_curve};
pub use norm::relative_l1;
pub use nozzle::{mass_flow, nozzle_shock, subsonic_outflow_note};
pub use probe::Probe;
pub use properties::{Properties, PropertyRow};
pub use quantity::Quantity;
pub use reference::{Reference, sampled_along_x};
pub use regime::{HeatWarning, damkohler, heat_warning, heat_warning_at};
#[cfg(test)]
pub use relaxation::RelaxationError;
pub use relaxation::{RelaxationPart, RelaxationSystem};
pub use shock_frame::ShockFrame;
pub use stall::describe_stall;
pub use streamline::{Streamline, Tracer};
pub use summary::Summary;
pub use theory_levels::TheoryLevels;
pub use unrolled::UnrolledLayer;
pub use wall::{wall_faces, wall_profile};
pub use waves::{CapturedWave, Family, find_waves};
