//! Tests that drive the real window, worker and painter, with no display.

mod rig;

pub use rig::Rig;
