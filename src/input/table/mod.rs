//! Tables of measured data, as spreadsheets, instruments and plotting programs save them.
//!
//! The text is split into `lines` of `fields`, and the rows are grouped into `blocks`. Each block gets its names from
//! its `header` and its numbers from `values`. Tecplot's format has a reader of its own.

mod alignment;
mod blocks;
mod cell;
mod column;
mod decimal_mark;
mod detect;
mod fields;
mod header;
mod header_choice;
mod labels;
mod layout;
mod limits;
mod lines;
mod name_unit;
mod notes;
mod read;
mod separator;
mod tecplot;
#[cfg(test)]
mod tests;
mod unused_lines;
mod values;

pub use detect::is_table_file;
pub use read::Table;
