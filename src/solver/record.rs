//! The planes of a record: the state on one side of a face, as the flux kernels read it.
//!
//! The primitives that second order reconstructs use the same planes, with T in place of c, each Y_s in
//! place of ρ_s, and each e_v in place of ρ_s e_v.

pub const U: usize = 0;
pub const V: usize = 1;
pub const PRESSURE: usize = 2;
pub const SOUND: usize = 3;
pub const TEMPERATURE: usize = SOUND;
pub const DENSITY: usize = 4;
/// The record of a cell's first face holds this among its primitives: the p of the geometric source.
pub const CENTRE_PRESSURE: usize = DENSITY;
pub const CACHED: usize = 5;
/// The shock sensor, for a flux that reads it.
pub const SENSOR: usize = 6;
/// The first of the conserved variables. The faces do not read the momentum.
pub const CONSERVED: usize = 7;
