//! Recognising which reference solution a problem has.

use std::sync::Arc;

use super::advection::Advection;
use super::heat_bath::HeatBath;
use super::shock_tube::ShockTube;
use super::standing_shock::StandingShock;
use crate::solver::Problem;

#[derive(Debug)]
pub enum ReferenceSolution {
    HeatBath(HeatBath),
    StandingShock(StandingShock),
    ShockTube(ShockTube),
    Advection(Advection),
}

impl ReferenceSolution {
    /// Returns the first kind that applies. The shock tube and advection are exact for a frozen gas only.
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let frozen = problem.kinetics().is_none() && problem.equilibrium().is_none();
        (HeatBath::of(problem).map(Self::HeatBath))
            .or_else(|| StandingShock::of(problem).map(Self::StandingShock))
            .or_else(|| ShockTube::of(problem).filter(|tube| frozen && tube.valid_until > 0.0).map(Self::ShockTube))
            .or_else(|| frozen.then(|| Advection::of(problem))?.map(Self::Advection))
    }

    pub fn label(&self) -> &'static str {
        match self {
            Self::HeatBath(_) => "ODE",
            Self::StandingShock(_) => "steady ODE",
            Self::ShockTube(_) | Self::Advection(_) => "exact",
        }
    }

    /// Returns the time at which a wave first meets a boundary that reflects it.
    pub fn valid_until(&self) -> f64 {
        match self {
            Self::ShockTube(tube) => tube.valid_until,
            _ => f64::INFINITY,
        }
    }
}
