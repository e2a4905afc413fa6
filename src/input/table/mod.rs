//! Tables of measured data, as spreadsheets and instruments save them.

mod read;
mod rows;
#[cfg(test)]
mod tests;

pub use read::Table;
