//! How long an implicit step may be, and how much of its correction to trust.

const FIRST_COURANT: f64 = 5.0;
/// Below this, plain steps do as well.
const LOWEST_COURANT: f64 = 2.0;
const STEPS_UNTIL_STUCK: u64 = 6;
/// Of the largest Courant number, for every ten steps in which the residual has not halved.
const SLOWING: f64 = 1.6;
/// The most that density or pressure may fall and rise, as shares of themselves, and velocity
/// change, as a share of the reference speed. A strong shock raises pressure far more than density.
const MAX_FALL: f64 = 0.5;
const MAX_DENSITY_RISE: f64 = 1.0;
const MAX_PRESSURE_RISE: f64 = 10.0;
const MAX_VELOCITY: f64 = 0.2;

/// The largest Courant number, and the share of a correction that is applied.
#[derive(Clone, Copy)]
pub struct Daring {
    courant: f64,
    pub share: f64,
}

impl Daring {
    /// For the first-order frozen scheme, whose Jacobian is exact.
    pub const NEWTON: Self = Self { courant: 2000.0, share: 1.0 };
    /// At second order or with sources it is not, and whole corrections overshoot where the flow is slow.
    pub const APPROXIMATE: Self = Self { courant: 100.0, share: 0.6 };
}

/// What a cell remembers from one implicit step to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellPace {
    pub courant: f64,
    /// The last δρ/ρ.
    pub last_change: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pacing {
    /// In the order of the implicit system's rows; empty before a level's first step.
    pub cells: Vec<CellPace>,
    /// The largest Courant number that any may have.
    pub ceiling: f64,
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
    /// Courant numbers. `unsolved` is the relative error of the linear solution.
    ///
    /// A cell in a shock can sit on a kink of the flux and swing across it for ever. Once the
    /// residual has been `idle` for some steps, such cells are slowed, and then all are.
    pub fn temper(&mut self, corrections: &mut [[f64; 4]], unsolved: f64, idle: u64, daring: Daring) {
        let stuck = idle > STEPS_UNTIL_STUCK;
        let highest = (daring.courant / SLOWING.powi((idle / 10) as i32)).max(4.0 * LOWEST_COURANT);
        let largest = corrections.iter().map(|correction| correction[0].abs()).fold(0.0, f64::max);
        let reach = |change: f64, most_rise: f64| if change < 0.0 { -change / MAX_FALL } else { change / most_rise };
        let mut shortened = 0.0;
        for (cell, correction) in self.cells.iter_mut().zip(corrections) {
            let [density, u, v, pressure] = *correction;
            let excess = reach(density, MAX_DENSITY_RISE)
                .max(reach(pressure, MAX_PRESSURE_RISE))
                .max(u.abs().max(v.abs()) / MAX_VELOCITY);
            let swings = stuck && density.abs() > 0.05 * largest && (0.4..3.0).contains(&(-density / cell.last_change));
            let (divisor, growth) = match (excess > 1.0, swings) {
                (true, _) => (excess, 0.5),
                (false, true) => (2.0, 0.2),
                (false, false) => (1.0, if stuck { 1.5 } else { 2.0 }),
            };
            shortened += f64::from(excess > 1.0);
            correction.iter_mut().for_each(|change| *change *= daring.share.min(1.0 / divisor));
            let courant = (cell.courant * growth).min(self.ceiling).max(LOWEST_COURANT);
            *cell = CellPace { courant, last_change: correction[0] };
        }
        // About one line of cells is cut short while a shock moves; more than that is trouble.
        let calm = unsolved <= 0.5 && shortened * shortened <= self.cells.len() as f64;
        self.ceiling = (self.ceiling * if calm { 2.0 } else { 0.5 }).clamp(LOWEST_COURANT, highest);
    }
}
