//! Solutions that the user has pinned, to compare later ones with.

use std::sync::Arc;

use crate::solver::Solution;
use crate::worker::Flow;

const MAX_PINS: usize = 6;

/// The oldest pin comes first.
#[derive(Clone, Default, PartialEq)]
pub struct Pins(Vec<Pin>);

/// The solution of every run at one time level.
#[derive(Clone)]
struct Pin(Arc<[Arc<Solution>]>);

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Pins {
    /// Pins the solutions on screen, and drops the oldest pin if there are too many.
    pub fn add(&mut self, flow: &Flow) {
        self.0.push(Pin(flow.shown.snapshots.iter().map(|run| run.solution.clone()).collect()));
        self.0.drain(..self.0.len().saturating_sub(MAX_PINS));
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.0.iter().flat_map(|pin| pin.0.iter().map(Arc::as_ref))
    }
}
