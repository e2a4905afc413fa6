//! The lines along which a field is plotted.

use super::{Body, Curve, GaugeId, Probe, Quantity, Tracer, wall_profile};
use crate::input::Dimension;
use crate::mesh::Point;
use crate::solver::Solution;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Along {
    /// The length of a line mesh.
    X,
    /// The history of a heat bath.
    Time,
    StagnationLine,
    Wall,
    /// A straight line between two points.
    Probe([Point; 2]),
    /// The streamline through a point, against the time of flight.
    Streamline(Point),
    /// The history of a gauge.
    Gauge(GaugeId),
}

impl Along {
    /// The lines that a single word names.
    pub const NAMED: [(&str, Self); 4] =
        [("x", Self::X), ("time", Self::Time), ("stagnation-line", Self::StagnationLine), ("wall", Self::Wall)];

    pub fn label(self) -> &'static str {
        match self {
            Self::X | Self::Time => "",
            Self::StagnationLine => "Stagnation line",
            Self::Wall => "Wall",
            Self::Probe(_) => "Probe",
            Self::Streamline(_) => "Streamline",
            Self::Gauge(_) => "Gauge",
        }
    }

    /// Returns the text for the axis.
    pub fn caption(self) -> &'static str {
        match self {
            Self::X | Self::StagnationLine | Self::Wall => "x (m)",
            Self::Time | Self::Gauge(_) => "t (s)",
            Self::Probe(_) => "Distance along the probe (m)",
            Self::Streamline(_) => "Time of flight (s)",
        }
    }

    /// Returns the text for an axis that starts at the shock.
    pub fn caption_from_shock(self) -> &'static str {
        if self.dimension() == Dimension::Time { "Time since the shock (s)" } else { "Distance behind the shock (m)" }
    }

    pub fn dimension(self) -> Dimension {
        if matches!(self, Self::Time | Self::Streamline(_) | Self::Gauge(_)) {
            Dimension::Time
        } else {
            Dimension::Length
        }
    }

    /// Returns a function that gives any quantity along this line. `body` is that of the solution's problem. One
    /// solution is a single point of a heat bath's history, and has none of a gauge's.
    pub fn sampler<'a>(self, solution: &'a Solution, body: Option<&'a Body>) -> Box<dyn Fn(Quantity) -> Curve + 'a> {
        match (self, body) {
            (Self::X, _) => Box::new(|quantity| quantity.profile(solution)),
            (Self::Time, _) => Box::new(|quantity| {
                solution.cells().take(1).map(|state| [solution.time, quantity.plotted(state)]).collect()
            }),
            (Self::StagnationLine, Some(body)) => Box::new(|quantity| body.stagnation_line(quantity, solution)),
            (Self::StagnationLine, None) | (Self::Gauge(_), _) => Box::new(|_| Vec::new()),
            (Self::Wall, Some(body)) => Box::new(|quantity| body.wall_profile(quantity, solution)),
            (Self::Wall, None) => Box::new(|quantity| wall_profile(quantity, solution)),
            (Self::Streamline(seed), _) => {
                let line = Tracer::new(solution).through(seed);
                Box::new(move |quantity| line.curve(quantity.evaluator(solution)))
            }
            (Self::Probe([from, to]), _) => {
                let probe = Probe::new(solution.mesh(), from, to);
                Box::new(move |quantity| probe.curve_of(quantity.evaluator(solution)))
            }
        }
    }
}
