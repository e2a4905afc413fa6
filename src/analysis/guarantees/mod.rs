//! The properties that the paper proves for the scheme (its sections 3 and 4.4), measured on a running solution.

mod check;
mod conservation;
mod monitor;
mod stencil;

#[cfg(test)]
pub use check::Guarantee;
pub use check::{Report, Verdict};
pub use monitor::Monitor;
