//! Reading what people write: text in any encoding, numbers with units, and tables.

mod compound_unit;
mod error;
mod formula;
#[cfg(test)]
pub mod mutation;
mod names;
mod number;
mod table;
mod text;
pub mod toml;
mod unit_list;
mod units;

pub use error::InputError;
pub use formula::{Formula, FormulaKind};
pub use names::{closest, excerpt, list, quoted_list, same_name, to_halfwidth, unknown};
pub use number::{format_count, format_shortest, parse_real};
pub use table::{Table, is_table_file};
pub use text::{decode, read_bytes, read_text};
pub use units::{Dimension, parse_quantity};
