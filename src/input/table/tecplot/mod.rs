//! Tecplot's ASCII data files.

mod read;
mod record;
mod zone;

pub use read::parse;
pub use record::is_tecplot;
