//! The one number that a study takes from each run.

use std::sync::Arc;

use crate::analysis::{Body, NoseTheory, Quantity, Reference};
use crate::solver::{End, Problem, Solution};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The relative L1 error in density.
    Error,
    Standoff,
    StagnationPressure,
    /// The drag over the frontal area.
    WallPressure,
    PeakTemperature,
    Steps,
}

impl Outcome {
    pub const ALL: [Self; 6] =
        [Self::Error, Self::Standoff, Self::StagnationPressure, Self::WallPressure, Self::PeakTemperature, Self::Steps];

    /// Returns the name as the command line spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Standoff => "standoff",
            Self::StagnationPressure => "stagnation-pressure",
            Self::WallPressure => "wall-pressure",
            Self::PeakTemperature => "peak-temperature",
            Self::Steps => "steps",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Error => "L1 density error",
            Self::Standoff => "Stand-off",
            Self::StagnationPressure => "Stagnation pressure",
            Self::WallPressure => "Mean wall pressure",
            Self::PeakTemperature => "Peak temperature",
            Self::Steps => "Steps",
        }
    }

    pub(super) fn unit(self) -> &'static str {
        match self {
            Self::Error | Self::Steps => "",
            Self::Standoff => "m",
            Self::StagnationPressure | Self::WallPressure => "Pa",
            Self::PeakTemperature => "K",
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        let letters = |text: &str| text.replace(['-', '_', ' '], "").to_lowercase();
        Self::ALL.into_iter().find(|outcome| letters(outcome.name()) == letters(name))
    }

    /// Returns the outcomes that the problem has, with the most informative first.
    pub fn available(problem: &Arc<Problem>) -> Vec<Self> {
        let end = match problem.settings.end {
            End::Time(time) => time,
            End::Steady { .. } => 0.0,
        };
        let mut outcomes = Vec::new();
        outcomes.extend(
            Reference::of(problem)
                .filter(|known| end <= known.valid_until() && !known.is_heat_bath())
                .map(|_| Self::Error),
        );
        match Body::of(problem) {
            Some(body) if body.tip_pressure().is_some() => {
                outcomes.extend([Self::WallPressure, Self::Standoff, Self::StagnationPressure]);
            }
            Some(_) => outcomes.extend([Self::Standoff, Self::StagnationPressure, Self::WallPressure]),
            None => {}
        }
        outcomes.extend([Self::PeakTemperature, Self::Steps]);
        outcomes
    }

    /// Returns the value in SI units, or the reason why there is none.
    pub(super) fn measure(self, solution: &Solution, body: Option<&Body>) -> Result<f64, &'static str> {
        let body = body.ok_or("there is no body in a supersonic stream");
        match self {
            Self::Error => (Reference::of(&solution.problem)
                .and_then(|known| known.l1_error(Quantity::Density, solution)))
            .ok_or("no exact solution applies at the end time"),
            Self::Standoff => body?.standoff(solution).ok_or("the shock has reached the edge of the mesh"),
            Self::StagnationPressure => Ok(body?.stagnation_pressure(solution)),
            Self::WallPressure => Ok(body?.mean_wall_pressure(solution)),
            Self::PeakTemperature => Ok(solution.cells().map(|state| state.temperature()).fold(0.0, f64::max)),
            Self::Steps => Ok(solution.steps as f64),
        }
    }

    /// Returns the name of a theory that predicts it, and the prediction. For a gas with finite rates it is that of
    /// the frozen limit.
    pub(super) fn theory(self, body: &Body, problem: &Problem) -> Option<(&'static str, f64)> {
        let limit = *NoseTheory::limits(body, problem).first()?;
        match self {
            Self::Standoff => Some((limit.standoff_theory(), limit.standoff?)),
            Self::StagnationPressure if body.tip_pressure().is_none() => {
                Some((limit.pitot_theory(), limit.pitot_pressure))
            }
            _ => None,
        }
    }
}
