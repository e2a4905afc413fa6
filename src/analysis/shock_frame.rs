//! The distance, or the time, behind a shock on a line.

use super::{Along, Body, Curve, Family, Quantity, find_waves};
use crate::flux::WaveKind;
use crate::numerics::first_upward_crossing;
use crate::solver::Solution;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShockFrame {
    /// The shock lies at this abscissa of the line.
    position: f64,
    /// The sign is 1 if the shocked gas lies at larger abscissae, and otherwise −1.
    sign: f64,
}

impl ShockFrame {
    /// Finds the strongest shock on the line, if there is any.
    pub fn on(along: Along, solution: &Solution, body: Option<&Body>) -> Option<Self> {
        match along {
            Along::Time | Along::Gauge(_) => None,
            Along::X => {
                let shocks = find_waves(solution).into_iter().filter(|wave| wave.kind == WaveKind::Shock);
                let shock = shocks.max_by(|a, b| a.strength.total_cmp(&b.strength))?;
                Some(Self { position: shock.centre, sign: if shock.family == Family::Left { 1.0 } else { -1.0 } })
            }
            Along::StagnationLine => {
                let standoff = body?.standoff(solution).filter(|&standoff| standoff > 0.0)?;
                Some(Self { position: body?.nose_abscissa() - standoff, sign: 1.0 })
            }
            _ => Self::at_steepest(&along.sampler(solution, body)(Quantity::Pressure)),
        }
    }

    /// A shock is a monotonic change of pressure by more than a tenth, within a few cells of the steepest step.
    fn at_steepest(pressure: &Curve) -> Option<Self> {
        const MAX_CELLS: usize = 16;
        let steps: Vec<f64> = pressure.array_windows().map(|[a, b]| b[1] - a[1]).collect();
        let defined = (0..steps.len()).filter(|&index| steps[index].is_finite());
        let steepest = defined.max_by(|&a, &b| steps[a].abs().total_cmp(&steps[b].abs()))?;
        let is_steep = |step: &&f64| **step / steps[steepest] > 0.1;
        let first = steepest - steps[..steepest].iter().rev().take_while(is_steep).count();
        let last = steepest + steps[steepest..].iter().take_while(is_steep).count();
        let (sign, [before, after]) = (steps[steepest].signum(), [first, last].map(|index| pressure[index][1]));
        let rising: Curve = pressure[first..=last].iter().map(|&[x, p]| [x, sign * p]).collect();
        let position = first_upward_crossing(&rising, 0.5 * sign * (before + after))?;
        (last - first <= MAX_CELLS && (after / before).ln().abs() > 0.1).then_some(Self { position, sign })
    }

    pub fn behind(self, abscissa: f64) -> f64 {
        self.sign * (abscissa - self.position)
    }

    /// Inverts [`Self::behind`].
    pub fn abscissa(self, behind: f64) -> f64 {
        self.position + self.sign * behind
    }
}
