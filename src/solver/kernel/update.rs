//! One forward Euler stage, U' = U + Δt dU/dt (the paper, §3), with the check that U' is admissible.

use crate::simd::{Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::scheme::Scheme;

#[derive(Clone, Copy, Debug)]
pub enum TimeStep {
    Global(f64),
    /// Each cell steps at this Courant number.
    Local(f64),
}

impl TimeStep {
    /// Local steps have no duration, and give 0.
    pub fn duration(self) -> f64 {
        match self {
            Self::Global(seconds) => seconds,
            Self::Local(_) => 0.0,
        }
    }

    /// `rate` is 1/Δt at a Courant number of 1, and 0 in the padding.
    #[inline(always)]
    pub fn at<R: Real>(self, rate: R) -> R {
        match self {
            Self::Global(seconds) => R::splat(seconds),
            Self::Local(courant) => (R::splat(courant) / rate).only(rate.above(0.0)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct UpdateCheck {
    /// Whether some cell may be inadmissible or out of bounds.
    pub suspect: bool,
    /// Σ (weight × dU/dt)², if there were weights.
    pub residual_squared: f64,
}

pub struct ForwardEuler<'a> {
    pub scheme: &'a Scheme,
    pub state: Planes<'a>,
    /// This holds dU/dt on entry, and the new state on return.
    pub change: PlanesMut<'a>,
    pub time_step: TimeStep,
    /// A state to average the result with, as Heun's second stage does.
    pub start: Option<Planes<'a>>,
    /// The weights of the residual's norm: one for each variable, or none.
    pub weights: &'a [f64],
    /// The lowest and highest mass fraction allowed: one pair for each species, or none.
    pub bounds: &'a [[f64; 2]],
    pub count: usize,
    /// Whether to fetch the blocks that follow `state` and `change` meanwhile.
    pub fetch_next: bool,
}

impl ForwardEuler<'_> {
    /// Goes plane by plane, since memory serves one stream after another faster than all of them at once.
    #[inline(always)]
    fn advance<R: Real>(&mut self, items: usize) -> f64 {
        let (variables, mut squares) = (self.scheme.layout.variables(), R::zero());
        let (state, mut change) = (self.state.first(variables, items), self.change.first(variables + 1, items));
        let start = self.start.map(|start| start.first(variables, items));
        if !self.weights.is_empty() {
            for at in (0..items).step_by(R::LANES) {
                for (variable, weight) in self.weights.iter().enumerate() {
                    let scaled = change.get::<R>(variable, at) * *weight;
                    squares = scaled.mul_add(scaled, squares);
                }
            }
        }
        // Local steps take the place of the rates, so that each is divided out once.
        if let TimeStep::Local(_) = self.time_step {
            for at in (0..items).step_by(R::LANES) {
                change.set(variables, at, self.time_step.at::<R>(change.get(variables, at)));
            }
        }
        for variable in 0..variables {
            for at in (0..items).step_by(R::LANES) {
                let time_step = match self.time_step {
                    TimeStep::Global(seconds) => R::splat(seconds),
                    TimeStep::Local(_) => change.get(variables, at),
                };
                let value = change.get::<R>(variable, at).mul_add(time_step, state.get(variable, at));
                change.set(
                    variable,
                    at,
                    match start {
                        Some(start) => (value + start.get::<R>(variable, at)) * 0.5,
                        None => value,
                    },
                );
            }
        }
        // Where ions are flushed out, the rounding error of their electrons would stay behind, and turn negative.
        if let Some(electrons) = self.scheme.gas.electrons() {
            electrons.neutralise::<R>(&mut self.change, 0, items);
        }
        squares.lanes().iter().sum()
    }
}

impl Kernel for ForwardEuler<'_> {
    type Output = UpdateCheck;

    #[inline(always)]
    fn run<R: Real>(mut self) -> UpdateCheck {
        let (layout, items) = (self.scheme.layout, self.count.next_multiple_of(R::LANES));
        let residual_squared = self.advance::<R>(items);
        let (after, mut admissible) = (self.change.view().first(layout.variables(), items), R::zero().below(1.0));
        for at in (0..items).step_by(R::LANES) {
            if self.fetch_next {
                for field in [self.state, self.change.view()] {
                    field.prefetch_part::<R>(self.scheme.planes()..2 * self.scheme.planes(), at);
                }
            }
            let (mut density, mut smallest) = (R::zero(), R::zero());
            let mut energy: R = after.get(layout.energy(), at);
            for (variable, species) in self.scheme.species.iter().enumerate() {
                let partial: R = after.get(variable, at);
                density = density + partial;
                energy = partial.scale_add(-species.formation, energy);
                smallest = smallest.min(partial);
            }
            for variable in layout.vibration() {
                let rho_ev: R = after.get(variable, at);
                energy = energy - rho_ev;
                smallest = smallest.min(rho_ev);
            }
            let (x, y): (R, R) = (after.get(layout.momentum()[0], at), after.get(layout.momentum()[1], at));
            // This is ρ² e_t. A NaN in any variable ends up here, and fails both comparisons.
            let thermal = x.mul_add(x, y * y).scale_add(-0.5, energy * density);
            admissible = R::and(admissible, R::and(thermal.above(0.0), thermal.below(f64::INFINITY)));
            admissible = R::and(admissible, smallest.above(-f64::MIN_POSITIVE));
            for (variable, [lowest, highest]) in self.bounds.iter().enumerate() {
                let partial = after.get::<R>(variable, at);
                admissible =
                    R::and(admissible, R::and((density * *lowest).less(partial), partial.less(density * *highest)));
            }
        }
        UpdateCheck { suspect: !R::all(admissible), residual_squared }
    }
}
