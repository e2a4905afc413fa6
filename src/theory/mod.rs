//! What is known without running the solver: exact solutions, shock relations, correlations, and reference
//! solutions that come from an ODE. Nothing here shares code with the fluxes, which are measured against it.

mod billig;
mod kinetics;
mod reference;
mod riemann;
mod scales;
mod shocks;
mod taylor_maccoll;

pub use billig::billig_standoff;
pub use kinetics::kinetics_of;
pub use reference::{HeatBath, ReferenceField, ReferenceSolution, ShockTube};
pub use riemann::ExactRiemann;
pub use scales::variable_scales;
pub use shocks::{SupersonicFlow, behind_normal_shock};
pub use taylor_maccoll::cone_pressure_ratio;
