//! The history of a steady run's residual, which says when it has converged or stalled.
//!
//! The residual is the 2-norm, over all cells, of the dimensionless dU/dt.

use super::courant::CourantNumbers;

/// The part of a steady run that a checkpoint keeps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Convergence {
    /// The residual of the problem's initial field on its own mesh.
    pub reference: f64,
    /// A residual that is only the round-off of the fluxes.
    pub round_off: f64,
    pub residual: Option<f64>,
    /// The steps taken on the present level.
    pub steps: u64,
    /// The residual when it last halved on this level, and the steps since.
    pub last_halved: Option<f64>,
    pub stalled_steps: u64,
    /// Whether the steps are implicit.
    pub implicit: bool,
    pub courant: CourantNumbers,
}

impl Convergence {
    /// Whether a level of this many cells can go on from here.
    pub fn fits(&self, cells: usize) -> bool {
        [0, cells].contains(&self.courant.cells.len()) && self.steps.max(self.stalled_steps) < u64::MAX / 2
    }

    /// Starts the count anew, for another level or another method.
    pub fn restart(&mut self, implicit: bool) {
        let Self { reference, round_off, residual, .. } = *self;
        *self = Self { reference, round_off, residual, implicit, ..Self::default() };
    }

    pub fn record(&mut self, residual: f64) {
        self.steps += 1;
        self.residual = Some(residual);
        self.stalled_steps += 1;
        if self.last_halved.is_none_or(|last| residual < 0.5 * last) {
            (self.last_halved, self.stalled_steps) = (Some(residual), 0);
        }
    }

    pub fn residual_drop(&self) -> f64 {
        self.residual.map_or(1.0, |residual| residual / self.reference)
    }

    pub fn has_fallen_by(&self, drop: f64) -> bool {
        self.steps > 0 && self.residual.is_some_and(|residual| residual <= (drop * self.reference).max(self.round_off))
    }
}
