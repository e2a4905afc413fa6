//! The moments of a run that are kept for scrubbing.

use std::sync::Arc;

use super::Moment;

const MEMORY_BUDGET: usize = 256 << 20;
const MAX_INTERVALS: usize = 240;

pub struct Timeline {
    moments: Vec<Arc<Moment>>,
    intervals: usize,
}

impl Timeline {
    pub fn new(first: Arc<Moment>) -> Self {
        let bytes: usize = first.runs.iter().map(|run| size_of_val(run.solution.conserved.as_slice())).sum();
        let intervals = (MEMORY_BUDGET / bytes).saturating_sub(1).clamp(1, MAX_INTERVALS);
        Self { moments: vec![first], intervals }
    }

    /// How many gaps between moments the budget pays for.
    pub fn intervals(&self) -> usize {
        self.intervals
    }

    pub fn moments(&self) -> &[Arc<Moment>] {
        &self.moments
    }

    /// Past the budget, every other moment is let go.
    pub fn push(&mut self, moment: Arc<Moment>) {
        if self.moments.len() > self.intervals {
            self.moments = self.moments.iter().take(self.intervals).step_by(2).cloned().collect();
        }
        self.moments.push(moment);
    }

    pub fn nearest(&self, position: f64) -> &Arc<Moment> {
        let distance = |moment: &Moment| (moment.position - position).abs();
        self.moments.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&self.moments[0])
    }

    pub fn before(&self, position: f64) -> Option<f64> {
        self.moments.iter().map(|moment| moment.position).rfind(|&kept| kept < position)
    }

    pub fn after(&self, position: f64) -> Option<f64> {
        self.moments.iter().map(|moment| moment.position).find(|&kept| kept > position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_run_stays_within_the_budget_and_keeps_both_ends() {
        let moment = |position: u32| Arc::new(Moment { position: position.into(), runs: Vec::new() });
        for intervals in [1, 2, 7] {
            let mut timeline = Timeline { moments: vec![moment(0)], intervals };
            for position in 1..100 {
                timeline.push(moment(position));
                assert!(timeline.moments().len() <= intervals + 1);
                assert_eq!(timeline.nearest(0.0).position, 0.0);
                assert_eq!(timeline.nearest(1e3).position, f64::from(position));
            }
        }
    }
}
