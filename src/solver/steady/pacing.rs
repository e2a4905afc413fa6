//! How long an implicit step may be, and how much of its correction to trust.

use serde::{Deserialize, Serialize};

const FIRST_COURANT: f64 = 5.0;
/// Above the upper end GMRES gains little; below the lower one plain steps do as well.
const COURANTS: [f64; 2] = [2.0, 2000.0];
/// The most that density or pressure may fall and rise, as shares of themselves, and velocity
/// change, as a share of the reference speed.
const MOST_FALL: f64 = 0.5;
const MOST_RISE: f64 = 1.0;
const MOST_VELOCITY: f64 = 0.2;

/// What a cell remembers from one implicit step to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct CellPace {
    courant: f64,
    /// The last δρ/ρ.
    last_change: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pacing {
    /// In the order of the implicit system's rows; empty before a level's first step.
    cells: Vec<CellPace>,
    /// The largest Courant number that any may have.
    ceiling: f64,
}

impl Pacing {
    pub fn new(cells: usize) -> Self {
        Self { cells: vec![CellPace { courant: FIRST_COURANT, last_change: 0.0 }; cells], ceiling: FIRST_COURANT }
    }

    pub fn cells(&self) -> usize {
        self.cells.len()
    }

    pub fn courant(&self, row: usize) -> f64 {
        self.cells[row].courant
    }

    /// Cuts each correction down to what its linearisation can be trusted for, and adapts the
    /// Courant numbers. `unsolved` is the share of the linear residual that was left.
    ///
    /// A cell in a shock can sit on a kink of the flux and swing across it for ever. If the run is
    /// `stuck`, such cells are slowed; at other times that would only delay the shock.
    pub fn temper(&mut self, corrections: &mut [[f64; 4]], unsolved: f64, stuck: bool) {
        let largest = corrections.iter().map(|correction| correction[0].abs()).fold(0.0, f64::max);
        let reach = |change: f64| if change < 0.0 { -change / MOST_FALL } else { change / MOST_RISE };
        let mut shortened = 0.0;
        for (cell, correction) in self.cells.iter_mut().zip(corrections) {
            let [density, u, v, pressure] = *correction;
            let excess = reach(density).max(reach(pressure)).max(u.abs().max(v.abs()) / MOST_VELOCITY);
            let swings = stuck && density.abs() > 0.05 * largest && (0.4..3.0).contains(&(-density / cell.last_change));
            let (divisor, growth) = match (excess > 1.0, swings) {
                (true, _) => (excess, 0.5),
                (false, true) => (2.0, 0.2),
                (false, false) => (1.0, if stuck { 1.5 } else { 2.0 }),
            };
            shortened += f64::from(excess > 1.0);
            correction.iter_mut().for_each(|change| *change /= divisor);
            let courant = (cell.courant * growth).min(self.ceiling).max(COURANTS[0]);
            *cell = CellPace { courant, last_change: correction[0] };
        }
        // About one line of cells is cut short while a shock moves; more than that is trouble.
        let calm = unsolved <= 0.5 && shortened * shortened <= self.cells.len() as f64;
        self.ceiling = (self.ceiling * if calm { 2.0 } else { 0.5 }).clamp(COURANTS[0], COURANTS[1]);
    }
}
