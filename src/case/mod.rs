//! The case file: its model, reading, checking, writing, and the presets.

mod calculator;
mod canonical;
mod check;
mod check_data;
mod data;
mod data_columns;
#[cfg(test)]
mod data_tests;
mod diff;
mod edit;
#[cfg(test)]
mod flow_tests;
mod for_mesh;
mod formulas;
mod freestream;
mod gas_spec;
mod gauges;
pub mod limits;
mod load;
mod model;
mod notes;
mod presets;
mod problem;
mod read;
mod schema;
mod sliders;
#[cfg(test)]
mod solved_tests;
mod source;
mod states;
#[cfg(test)]
mod tests;
mod view;
mod write;

pub use calculator::StillGas;
pub use check_data::missing_line;
pub use data::{DataSet, DataTarget, with_measured_fields};
pub use data_columns::{Coordinate, DataColumn, ErrorBars, measured_points};
pub use gas_spec::{CustomSpecies, GasSpec, SetSpec};
pub use model::*;
pub use presets::{PRESETS, Preset};
pub use problem::MeshCache;
pub use sliders::Slider;
pub use states::Resolved;
pub use view::{Abscissa, PictureKind, ViewSpec};

pub use crate::input::toml::KeyError as CaseError;
use crate::input::toml::Result;
