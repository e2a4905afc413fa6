//! Gauges: the state at fixed points, against time.

use super::{Curve, Quantity};
use crate::gas::Gas;
use crate::mesh::{CellId, Locator, Mesh, Point, distance};

/// A history for plots is thinned to this many times.
const MAX_SAMPLES: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub name: String,
    /// On a line y is 0.
    pub at: Point,
}

/// The place of a gauge among those of its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaugeId(pub usize);

/// Returns the cell that each gauge reads, or none for one outside the mesh. A gauge on a wall may lie just outside, so
/// it reads the nearest cell if it is at most half as far again from its centre as its corners are.
pub fn gauge_cells(gauges: &[Gauge], mesh: &Mesh) -> Vec<Option<CellId>> {
    if mesh.is_line() {
        let ([[left, _], [right, _]], count) = (mesh.bounds(), mesh.cell_count());
        let cell = |x: f64| CellId::new((((x - left) / (right - left) * count as f64) as usize).min(count - 1));
        return gauges.iter().map(|gauge| (left..=right).contains(&gauge.at[0]).then(|| cell(gauge.at[0]))).collect();
    }
    let locator = (!gauges.is_empty()).then(|| Locator::new(mesh));
    let locate = |gauge: &Gauge| {
        let cell = locator.as_ref()?.nearest(mesh, gauge.at);
        let from_centre = |at: Point| distance(mesh.centroid(cell), at);
        let reach = mesh.corners(cell).nodes().iter().map(|&node| from_centre(mesh.node(node))).fold(0.0, f64::max);
        (from_centre(gauge.at) <= 1.5 * reach).then_some(cell)
    };
    gauges.iter().map(locate).collect()
}

/// The conserved variables at each gauge, at rising times. In a steady run the step stands for the time.
#[derive(Clone, Debug, Default)]
pub struct History {
    samples: Vec<(f64, Vec<Vec<f64>>)>,
    recorded: u64,
    /// One sample in two to this power is kept, and the latest.
    halvings: u32,
    last_is_kept: bool,
}

impl History {
    pub fn record(&mut self, time: f64, states: Vec<Vec<f64>>) {
        if !self.last_is_kept {
            self.samples.pop();
        }
        if self.samples.len() >= MAX_SAMPLES {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.halvings += 1;
        }
        self.samples.push((time, states));
        self.last_is_kept = self.recorded.is_multiple_of(1 << self.halvings);
        self.recorded += 1;
    }

    pub fn latest(&self) -> Option<(f64, &[Vec<f64>])> {
        self.samples.last().map(|(time, states)| (*time, &states[..]))
    }

    pub fn curve(&self, gauge: GaugeId, quantity: Quantity, gas: &Gas) -> Curve {
        let point = |(time, states): &(f64, Vec<Vec<f64>>)| {
            Some([*time, quantity.plotted(gas.conserved_state(states.get(gauge.0).filter(|state| !state.is_empty())?))])
        };
        self.samples.iter().filter_map(point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_history_is_thinned_evenly_and_keeps_both_ends() {
        let mut history = History::default();
        (0..=20_001).for_each(|step| history.record(f64::from(step), Vec::new()));
        let times: Vec<f64> = history.samples.iter().map(|(time, _)| *time).collect();
        assert_eq!((times[0], times[times.len() - 1]), (0.0, 20_001.0));
        assert!(times.len() <= MAX_SAMPLES && times[..times.len() - 1].array_windows().all(|[a, b]| b - a == 8.0));
    }
}
