//! How far a run has got.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    /// The run is at its end time, or has converged.
    Finished,
    /// The run is at the `max_steps` of the settings.
    StepLimit,
    /// A steady run's residual has stopped falling, or the time step is too small ever to reach the end.
    Stalled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub status: Status,
    pub steps: u64,
    pub time: f64,
    /// Wall time spent stepping.
    pub seconds: f64,
    pub cell_updates: u64,
    /// In a steady run, the residual over its reference value.
    pub residual_drop: Option<f64>,
    /// How many times coarser than the mesh the present answer is; 0 on the mesh itself.
    pub coarse_level: usize,
    /// Cells that second order has handed back to first order, summed over all steps.
    pub fallback_cells: u64,
}
