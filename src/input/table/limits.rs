//! The largest tables that are accepted.

use crate::input::InputError;

pub const MAX_FILE_BYTES: u64 = 16 << 20;
pub const MAX_COLUMNS: usize = 256;
/// Headers and comments are not counted among the rows, but have the same limit.
pub const MAX_ROWS: usize = 250_000;
const MAX_VALUES: usize = 4_000_000;
/// A longer line is not taken for a header.
pub const MAX_HEADER_BYTES: usize = 20_000;

/// The readers ask this as they go, so that they stop at the first row past a limit.
pub fn check_size(rows: usize, columns: usize) -> Result<(), InputError> {
    let message = if columns > MAX_COLUMNS {
        format!("the limit is {MAX_COLUMNS} columns; if each quantity is a row, transpose the table")
    } else if rows > MAX_ROWS {
        format!("the limit is {MAX_ROWS} rows; thin the data out")
    } else if rows * columns > MAX_VALUES {
        format!("the limit is {MAX_VALUES} values; thin the data out, or leave out some of the {columns} columns")
    } else {
        return Ok(());
    };
    Err(InputError(message))
}
