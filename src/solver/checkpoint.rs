//! The state of a run between two steps.

use super::steady::Convergence;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunCounters {
    pub steps: u64,
    pub time: f64,
    pub fallback_cells: u64,
    /// The lowest and highest mass fraction of each species, in the field at the start or flowing in.
    pub bounds: Vec<[f64; 2]>,
}

/// All that a run needs, beside its problem, to go on bit for bit.
#[derive(Clone, Debug, PartialEq)]
pub struct Checkpoint {
    pub counters: RunCounters,
    /// The finest level's field, then those of the coarser levels that are still in use.
    pub fields: Vec<Vec<f64>>,
    pub convergence: Option<Convergence>,
}
