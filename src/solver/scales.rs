//! The density and the speed that make a problem's variables dimensionless.

use super::Problem;
use crate::gas::{Layout, State};

#[derive(Clone, Copy, Debug)]
pub struct Scales {
    /// The largest ρ of the problem's states.
    pub density: f64,
    /// Their largest |v| + c.
    pub speed: f64,
}

impl Scales {
    pub fn of(problem: &Problem) -> Self {
        let largest = |measure: &dyn Fn(&State) -> f64| problem.states().map(measure).fold(0.0, f64::max);
        Self {
            density: largest(&|state| state.density),
            speed: largest(&|state| state.velocity[0].hypot(state.velocity[1]) + problem.gas.sound_speed(state)),
        }
    }

    /// Returns the factor that makes each conserved variable dimensionless.
    pub fn weights(self, layout: Layout) -> Vec<f64> {
        let [mass, momentum, energy] = [0, 1, 2].map(|power| 1.0 / (self.density * self.speed.powi(power)));
        [vec![mass; layout.species], vec![momentum; 2], vec![energy; 1 + layout.molecules]].concat()
    }
}
