//! The wave that a closed end of a tube sends back. It is half of the Riemann problem between the gas that runs into
//! the wall and its mirror image (Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, §6.3.3).

use crate::flux::FanState;
use crate::gas::{Gas, State};
use crate::theory::ExactRiemann;

#[derive(Clone, Debug)]
pub struct Reflection {
    wall: f64,
    /// The wave leaves the wall at this time.
    pub start: f64,
    /// This is 0 at the left end, and 1 at the right.
    end: usize,
    incoming: State,
    riemann: ExactRiemann,
}

impl Reflection {
    pub fn new(gas: &Gas, incoming: State, end: usize, wall: f64, start: f64) -> Self {
        let image = State { velocity: [-incoming.velocity[0], incoming.velocity[1]], ..incoming.clone() };
        let sides = [&image, &incoming];
        Self { wall, start, end, riemann: ExactRiemann::between(gas, sides[end], sides[1 - end]), incoming }
    }

    /// Returns the speeds of the wave's front and back.
    fn speeds(&self) -> [f64; 2] {
        let waves = self.riemann.fan().waves;
        if self.end == 1 { waves[0].speeds } else { [1, 0].map(|edge| waves[waves.len() - 1].speeds[edge]) }
    }

    /// Returns the places of the wave's front and back.
    pub fn edges(&self, time: f64) -> [f64; 2] {
        self.speeds().map(|speed| self.wall + speed * (time - self.start).max(0.0))
    }

    /// Returns the time at which the front meets something that is at x₀ + s t.
    pub fn meets(&self, x0: f64, s: f64) -> f64 {
        let front = self.speeds()[0];
        Some((self.wall - front * self.start - x0) / (s - front))
            .filter(|&time| time >= self.start)
            .unwrap_or(f64::INFINITY)
    }

    /// Returns the gas between the front and the wall.
    pub fn state(&self, x: f64, time: f64) -> Option<State> {
        let is_behind = time > self.start && (x > self.edges(time)[0]) == (self.end == 1);
        let FanState { density, velocity, pressure } =
            is_behind.then(|| self.riemann.sample((x - self.wall) / (time - self.start)))?;
        Some(State { density, velocity: [velocity, self.incoming.velocity[1]], pressure, ..self.incoming.clone() })
    }
}
