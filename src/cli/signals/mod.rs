//! Ctrl-C and the other signals that ask the program to stop.

mod requests;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use requests::{catch_interrupts, interrupted};
#[cfg(unix)]
pub use unix::listen;
#[cfg(windows)]
pub use windows::listen;
