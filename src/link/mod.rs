//! Links: addresses whose fragment names a preset or a lesson's step, or holds a whole case.

mod fragment;
mod packed;
#[cfg(test)]
mod tests;

pub use fragment::{Link, is_link, site_address};
pub use packed::LinkedCase;
