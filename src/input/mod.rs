//! Reading what people write: text in any encoding, numbers with units, and tables.

mod names;
mod number;
mod text;
mod units;

pub use names::{closest, excerpt, same_name, unknown};
pub use number::plain;
pub use text::{Text, decode, read_bytes, read_text};
pub use units::{Dimension, parse_quantity};

/// What is wrong with some input, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(pub String);
