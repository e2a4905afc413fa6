//! How far along a run is.

use crate::analysis::{Quantity, Reference};
use crate::solver::{End, Problem};

/// The scale of a run's positions, which are seconds, or iterations if it is steady.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clock {
    Linear {
        end: f64,
    },
    /// For a heat bath, whose processes lie many decades apart.
    Logarithmic {
        first: f64,
        end: f64,
    },
    Iterations,
}

impl Clock {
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

    /// The position at a share of the playback, from 0 to 1.
    pub fn position(self, share: f64) -> f64 {
        match self {
            _ if share <= 0.0 => 0.0,
            Self::Linear { end } if share < 1.0 => end * share,
            Self::Logarithmic { first, end } if share < 1.0 => first * (end / first).powf(share),
            _ => self.end(),
        }
    }

    /// The inverse of [`Self::position`].
    pub fn share(self, position: f64) -> f64 {
        let share = match self {
            Self::Logarithmic { first, end } => (position / first).ln() / (end / first).ln(),
            _ => position / self.end(),
        };
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }
}
