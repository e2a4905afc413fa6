//! Recognising which reference solution a problem has.

use std::sync::Arc;

use super::advection::Advection;
use super::blast::Blast;
use super::corner::Corner;
use super::heat_bath::HeatBath;
use super::nozzle::Nozzle;
use super::shock_tube::ShockTube;
use super::sound::Sound;
use super::standing_shock::StandingShock;
use crate::solver::Problem;
use crate::theory::Relaxed;

#[derive(Debug)]
pub enum ReferenceSolution {
    HeatBath(HeatBath),
    StandingShock(StandingShock),
    Nozzle(Nozzle),
    Blast(Blast),
    ShockTube(Box<ShockTube>),
    Advection(Advection),
    Sound(Sound),
    Corner(Corner),
}

impl ReferenceSolution {
    /// Returns the first kind that applies. Those from the blast to advection, and the corner, are exact for a frozen
    /// gas only. `nozzle_limits` are those of [`Nozzle::limits`].
    pub fn of(problem: &Arc<Problem>, nozzle_limits: &[Nozzle]) -> Option<Self> {
        let frozen = problem.kinetics().is_none() && problem.equilibrium().is_none();
        if problem.mesh.is_duct() {
            let is_own =
                |nozzle: &&Nozzle| problem.kinetics().is_none() && (nozzle.relaxed == Relaxed::Nothing) == frozen;
            return nozzle_limits.iter().find(is_own).cloned().map(Self::Nozzle);
        }
        let of_frozen_gas = || {
            (Blast::of(problem).map(Self::Blast))
                .or_else(|| {
                    ShockTube::of(problem).filter(|tube| tube.valid_until > 0.0).map(Box::new).map(Self::ShockTube)
                })
                .or_else(|| Advection::of(problem).map(Self::Advection))
                .or_else(|| Corner::of(problem).filter(|corner| corner.fills_domain).map(Self::Corner))
        };
        (HeatBath::of(problem).map(Self::HeatBath))
            .or_else(|| StandingShock::of(problem).map(Self::StandingShock))
            .or_else(|| frozen.then(of_frozen_gas)?)
            .or_else(|| Sound::of(problem).map(Self::Sound))
    }

    pub fn label(&self) -> &'static str {
        match self {
            Self::HeatBath(_) => "ODE",
            Self::StandingShock(_) => "steady ODE",
            Self::Nozzle(_) => "exact, steady",
            Self::Blast(_) => "Sedov",
            Self::Sound(_) => "linear theory",
            Self::ShockTube(_) | Self::Advection(_) | Self::Corner(_) => "exact",
        }
    }

    /// Returns the time at which a wave first meets a boundary or another wave, in a way that the solution lacks.
    pub fn valid_until(&self) -> f64 {
        match self {
            Self::ShockTube(tube) => tube.valid_until,
            Self::Blast(blast) => blast.valid_until,
            _ => f64::INFINITY,
        }
    }
}
