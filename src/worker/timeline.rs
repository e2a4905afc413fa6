//! The time levels that are stored for scrubbing.

use std::sync::Arc;

use super::frame::TimeLevel;

const MEMORY_BUDGET: usize = 256 << 20;
const MAX_INTERVALS: usize = 240;

pub struct Timeline {
    time_levels: Vec<Arc<TimeLevel>>,
    intervals: usize,
}

impl Timeline {
    pub fn new(first: Arc<TimeLevel>) -> Self {
        let bytes: usize = first.snapshots.iter().map(|run| size_of_val(run.solution.conserved.as_slice())).sum();
        let intervals = (MEMORY_BUDGET / bytes).saturating_sub(1).clamp(1, MAX_INTERVALS);
        Self { time_levels: vec![first], intervals }
    }

    /// Returns how many intervals between time levels fit in the memory budget.
    pub fn intervals(&self) -> usize {
        self.intervals
    }

    pub fn time_levels(&self) -> &[Arc<TimeLevel>] {
        &self.time_levels
    }

    /// Once the budget is spent, every other time level is dropped.
    pub fn push(&mut self, time_level: Arc<TimeLevel>) {
        if self.time_levels.len() > self.intervals {
            self.time_levels = self.time_levels.iter().take(self.intervals).step_by(2).cloned().collect();
        }
        self.time_levels.push(time_level);
    }

    pub fn nearest(&self, position: f64) -> &Arc<TimeLevel> {
        let distance = |time_level: &TimeLevel| (time_level.position - position).abs();
        self.time_levels.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&self.time_levels[0])
    }

    pub fn before(&self, position: f64) -> Option<f64> {
        self.time_levels.iter().map(|time_level| time_level.position).rfind(|&kept| kept < position)
    }

    pub fn after(&self, position: f64) -> Option<f64> {
        self.time_levels.iter().map(|time_level| time_level.position).find(|&kept| kept > position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_run_stays_within_the_budget_and_keeps_both_ends() {
        let time_level = |position: u32| Arc::new(TimeLevel { position: position.into(), snapshots: Vec::new() });
        for intervals in [1, 2, 7] {
            let mut timeline = Timeline { time_levels: vec![time_level(0)], intervals };
            for position in 1..100 {
                timeline.push(time_level(position));
                assert!(timeline.time_levels().len() <= intervals + 1);
                assert_eq!(timeline.nearest(0.0).position, 0.0);
                assert_eq!(timeline.nearest(1e3).position, f64::from(position));
            }
        }
    }
}
