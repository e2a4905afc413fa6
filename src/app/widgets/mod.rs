//! The widgets that the panels and views share.

mod control;
mod formula;
mod gas_sets;
mod quantities;
mod selectors;
mod text;

pub use self::control::Control;
pub use self::formula::formula_field;
pub use self::gas_sets::{describe_set, set_caveat, set_choice};
pub use self::quantities::{
    ALTITUDE, CFL, DENSITY, MACH, PRESSURE, RATE_MULTIPLIER, RELAXATION_GAMMA, SHOCK_SPEED, TEMPERATURE, VELOCITY,
    VIBRATIONAL_TEMPERATURE,
};
pub use self::selectors::{choice, switch};
pub use self::text::{banner, caption, pointer_tooltip, run_name};
