//! From a solution to numbers: derived fields, exact solutions, probes and the scheme's guarantees.

mod body;
mod chain;
mod format;
mod guarantees;
mod probe;
mod quantity;
mod reference;
mod regime;
mod relaxation;
mod riemann;
mod roots;
mod scales;
mod shocks;
mod summary;

pub use body::Body;
pub use chain::chains;
pub use format::{number, superscript, with_unit};
#[cfg(test)]
pub use guarantees::Guarantee;
pub use guarantees::{Monitor, Report, Verdict};
pub use probe::{Probe, wall_faces, wall_profile};
pub use quantity::{Quantity, along_line};
pub use reference::{Reference, relative_l1};
pub use regime::{damkohler, heat_warning};
#[cfg(test)]
pub use relaxation::RelaxationError;
pub use relaxation::{RelaxationPart, RelaxationSystem};
pub use riemann::Riemann;
pub use roots::root_of_increasing;
pub use shocks::behind_normal_shock;
pub use summary::Summary;

/// Points in drawing order. A NaN leaves a gap.
pub type Curve = Vec<[f64; 2]>;

const GAP: [f64; 2] = [f64::NAN; 2];
