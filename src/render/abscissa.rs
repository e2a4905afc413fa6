//! The horizontal axis of a plot along a line, which may start at the shock.

use super::{Axis, Plotter, Range};
use crate::analysis::{Along, Curve, ShockFrame};
use crate::case::Abscissa;
use crate::solver::End;

/// An axis that starts at the shock shows this fraction of its length ahead of it.
const AHEAD: f64 = 0.06;
/// A mesh may reach far upstream, where nothing happens, so a stagnation line starts this many stand-offs ahead.
const STANDOFFS_SHOWN: f64 = 1.3;

impl Plotter<'_> {
    /// Returns the shock of each run, or none if the first run has no shock on this line.
    pub(super) fn shocks(&self, along: Along) -> Option<Vec<ShockFrame>> {
        let mut found = self.runs.iter().map(|run| ShockFrame::on(along, run.solution, self.scene.body.as_ref()));
        let first = found.next()??;
        Some([first].into_iter().chain(found.map(|shock| shock.unwrap_or(first))).collect())
    }

    /// `curves` are those of the runs.
    pub(super) fn position_axis(&self, along: Along, curves: &[Curve]) -> Axis {
        let all = abscissae(curves);
        let range = match (along, &self.scene.body) {
            (Along::X, _) => {
                let [[low, _], [high, _]] = self.scene.problem.mesh.bounds();
                Some(Range { low, high })
            }
            (Along::Time, _) => all.map(|all| Range { high: 1.5 * all.high, ..all }),
            (Along::StagnationLine, Some(body)) => {
                let measured = self.scene.measurement.as_ref().and_then(|known| Some(known.standoff * body.radius?));
                let standoffs = self.runs.iter().filter_map(|run| body.standoff(run.solution)).chain(measured);
                let length = Range { low: 0.0, high: STANDOFFS_SHOWN * standoffs.fold(0.0, f64::max) }.nice().high;
                let sets = self.data.iter().filter(|set| set.target.along() == Some(along));
                let points = sets.flat_map(|set| set.points.iter()).map(|point| point.at[0]);
                let (nose, start) = (body.nose_abscissa(), points.fold(f64::INFINITY, f64::min) - 0.05 * length);
                all.map(|all| Range { low: all.low.max(start.min(nose - length)), high: nose })
            }
            (Along::Gauge(_), _) if let End::Time(high) = self.scene.problem.settings.end => {
                Some(Range { low: 0.0, high })
            }
            (Along::Streamline(_), _) => all.map(|all| Range { low: 0.0, ..all }.nice()),
            _ => all,
        };
        Axis { label: along.caption().to_owned(), log: along == Along::Time, range }
    }

    /// A logarithmic axis starts half a cell behind the shock, since the scheme resolves nothing closer.
    pub(super) fn shock_axis(&self, along: Along, curves: &[Curve]) -> Axis {
        let log = self.axis == Abscissa::LogFromShock;
        let straddles = |[a, b]: &&[[f64; 2]; 2]| a[0] * b[0] <= 0.0;
        let spacing = curves[0].array_windows().find(straddles).map(|[a, b]| (b[0] - a[0]).abs());
        let range = abscissae(curves).zip(spacing).map(|(all, spacing)| {
            let high = Range { low: 0.0, high: all.high.max(spacing) }.nice().high;
            Range { low: if log { 0.5 * spacing } else { -AHEAD * high }, high }
        });
        Axis { label: along.caption_from_shock().to_owned(), log, range }
    }
}

fn abscissae(curves: &[Curve]) -> Option<Range> {
    Range::of(curves.iter().flatten().map(|point| point[0]))
}
