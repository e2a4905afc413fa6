//! The explicit steps that follow a Newton step.
//!
//! They are a nonlinear smoother (Mavriplis, AIAA 2018-3251): a linearisation cannot move a shock past the next
//! cell, and they settle the cells that it has just crossed.

use crate::platform::TimeSlice;
use crate::solver::level::{Level, SAFE_COURANT};
use crate::solver::stage::{StepFailure, TimeStepMode};

struct SmoothingControls {
    /// The steps at first order without and with sources, and at second order. They take about a quarter of the
    /// time of a Newton step.
    steps: [f64; 3],
    /// Their number grows by this fraction for each step without a halving of the residual, up to this factor.
    growth: f64,
    max_factor: f64,
    /// The factor on their number for a field that has come from another mesh or case.
    first_factor: f64,
    /// Their Courant number is near the limit of stability, to move a shock quickly. Where they must not fail,
    /// or the flux needs short steps at a shock, it is [`SAFE_COURANT`].
    courant: f64,
    /// A steep limiter or source can make them unstable in a few cells, where they then undo each Newton step.
    /// This Courant number is for that case.
    reduced_courant: f64,
}

const CONTROLS: SmoothingControls = SmoothingControls {
    steps: [10.0, 4.0, 3.0],
    growth: 0.3,
    max_factor: 9.0,
    first_factor: 2.0,
    courant: 0.9,
    reduced_courant: 0.3,
};

#[derive(Clone, Copy)]
pub struct Smoothing {
    courant: f64,
    /// The factor on the usual number of steps.
    factor: f64,
}

impl Smoothing {
    pub const FIRST: Self = Self { courant: SAFE_COURANT, factor: CONTROLS.first_factor };
    pub const REDUCED: Self = Self { courant: CONTROLS.reduced_courant, factor: 1.0 };

    pub fn usual(level: &Level, stalled_steps: u64) -> Self {
        Self {
            courant: if level.scheme().shock_step_factor > 0.0 { SAFE_COURANT } else { CONTROLS.courant },
            factor: (1.0 + CONTROLS.growth * stalled_steps as f64).min(CONTROLS.max_factor),
        }
    }

    /// Returns as many steps, at a Courant number that keeps every state admissible.
    pub fn safe(self) -> Self {
        Self { courant: self.courant.min(SAFE_COURANT), ..self }
    }

    /// A closed domain takes one Δt in all cells, which keeps its totals.
    pub async fn apply(self, level: &mut Level, closed: bool, slice: &mut TimeSlice) -> Result<(), StepFailure> {
        let Self { courant, factor } = self;
        let kind = if level.is_second_order() { 2 } else { usize::from(level.scheme().has_sources()) };
        let mode = if closed {
            TimeStepMode::Global { courant, at_most: f64::INFINITY }
        } else {
            TimeStepMode::Local(courant)
        };
        for _ in 0..(CONTROLS.steps[kind] * factor) as usize {
            slice.give_way_if_over().await;
            level.step(mode, &[])?;
        }
        Ok(())
    }
}
