//! The widgets that the panels and views share.

mod control;
mod quantities;
mod selectors;
mod text;

pub use self::control::Control;
pub use self::quantities::{CFL, DENSITY, MACH, PRESSURE, RATE_MULTIPLIER, RELAXATION_GAMMA, TEMPERATURE, VELOCITY};
pub use self::selectors::{choice, switch};
pub use self::text::{banner, caption, pointer_tooltip, run_name};
