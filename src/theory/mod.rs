//! What is known without running the solver: exact solutions, shock relations, correlations, and reference
//! solutions that come from an ODE. Nothing here shares code with the fluxes, which are measured against it.

mod atmosphere;
mod billig;
mod isentrope;
mod jump;
mod reference;
mod riemann;
mod scales;
mod shocks;
mod taylor_maccoll;

pub use atmosphere::{ALTITUDES, pressure_altitude, standard_atmosphere};
pub use billig::billig_standoff;
pub use jump::{Relaxed, ShockJump};
pub use reference::{Corner, HeatBath, Nozzle, ReferenceField, ReferenceSolution, ShockTube, StandingShock};
pub use riemann::ExactRiemann;
pub use scales::{nearly_equal, variable_scales};
pub use shocks::{SupersonicFlow, behind_normal_shock};
pub use taylor_maccoll::cone_pressure_ratio;
