//! The axis along which the progress of a run is measured.

use crate::analysis::{Quantity, Reference};
use crate::solver::{End, Problem};

/// A position on the axis is a time in seconds, or an iteration count if the run is steady.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimeAxis {
    Linear {
        end: f64,
    },
    /// A heat bath needs this scale, because its processes lie many decades apart.
    Logarithmic {
        first: f64,
        end: f64,
    },
    Iterations,
}

impl TimeAxis {
    pub fn of(problem: &Problem, reference: Option<&Reference>) -> Self {
        let End::Time(end) = problem.settings.end else { return Self::Iterations };
        let history = reference.and_then(|reference| reference.history(Quantity::Temperature)).unwrap_or_default();
        let first = history.iter().map(|point| point[0]).find(|&time| 0.0 < time && time < end);
        first.map_or(Self::Linear { end }, |first| Self::Logarithmic { first, end })
    }

    pub fn end(self) -> f64 {
        match self {
            Self::Linear { end } | Self::Logarithmic { end, .. } => end,
            Self::Iterations => f64::INFINITY,
        }
    }

    /// Returns the position at a fraction of the playback, from 0 to 1.
    pub fn position(self, fraction: f64) -> f64 {
        match self {
            _ if fraction <= 0.0 => 0.0,
            Self::Linear { end } if fraction < 1.0 => end * fraction,
            Self::Logarithmic { first, end } if fraction < 1.0 => first * (end / first).powf(fraction),
            _ => self.end(),
        }
    }

    /// Inverts [`Self::position`].
    pub fn fraction(self, position: f64) -> f64 {
        let fraction = match self {
            Self::Logarithmic { first, end } => (position / first).ln() / (end / first).ln(),
            _ => position / self.end(),
        };
        if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) }
    }
}
