//! Reading what people write: text in any encoding, numbers with units, and tables.

#[cfg(test)]
pub mod mutation;
mod names;
mod number;
mod table;
mod text;
mod units;

pub use names::{closest, excerpt, narrow, same_name, unknown};
pub use number::{parse_real, plain};
pub use table::Table;
pub use text::{decode, read_bytes, read_text};
pub use units::{Dimension, parse_quantity};

/// What is wrong with some input, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(pub String);
