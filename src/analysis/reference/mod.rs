//! Solutions known without the solver, recognised from the problem alone.

mod advection;
mod heat_bath;
mod standing_shock;
mod stiff;
mod tube;

use std::sync::Arc;

use advection::Advection;
use heat_bath::HeatBath;
use standing_shock::StandingShock;
pub(super) use tube::Tube;

use super::scales::scales;
use super::{Curve, Quantity};
use crate::gas::{Gas, GasModel, Kinetics};
use crate::mesh::{Mesh, Point};
use crate::solver::{Problem, Solution};

/// The known field at one moment.
struct Snapshot<'a> {
    /// The conserved variables at a point: all 0 in a vacuum.
    conserved: Box<dyn Fn(Point) -> Vec<f64> + 'a>,
    /// Values of x that a drawn curve must not step over.
    features: Vec<f64>,
}

#[derive(Debug)]
enum Known {
    HeatBath(HeatBath),
    StandingShock(StandingShock),
    Tube(Tube),
    Advection(Advection),
}

#[derive(Clone, Debug)]
pub struct Reference {
    problem: Arc<Problem>,
    known: Arc<Known>,
}

impl Reference {
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let frozen = problem.model == GasModel::Frozen || kinetics(problem).is_none();
        let known = (HeatBath::of(problem).map(Known::HeatBath))
            .or_else(|| StandingShock::of(problem).map(Known::StandingShock))
            .or_else(|| Tube::of(problem).filter(|tube| frozen && tube.valid_until > 0.0).map(Known::Tube))
            .or_else(|| frozen.then(|| Advection::of(problem))?.map(Known::Advection))?;
        Some(Self { problem: problem.clone(), known: Arc::new(known) })
    }

    pub fn label(&self) -> &'static str {
        match *self.known {
            Known::HeatBath(_) => "ODE",
            Known::StandingShock(_) => "steady ODE",
            Known::Tube(_) | Known::Advection(_) => "exact",
        }
    }

    /// The time at which a wave meets a boundary that reflects it.
    pub fn valid_until(&self) -> f64 {
        match &*self.known {
            Known::Tube(tube) => tube.valid_until,
            _ => f64::INFINITY,
        }
    }

    /// Against x on a line mesh, at the solution's time, with its jumps sharp.
    pub fn curve(&self, quantity: Quantity, solution: &Solution) -> Option<Curve> {
        const SAMPLES: u32 = 600;
        let snapshot = self.snapshot(solution).filter(|_| self.problem.mesh.is_line())?;
        let [[left, _], [right, _]] = self.problem.mesh.bounds();
        let hair = 1e-9 * (right - left);
        let mut places: Vec<f64> = (0..=SAMPLES)
            .map(|k| (left + (right - left) * f64::from(k) / f64::from(SAMPLES)).clamp(left + hair, right - hair))
            // On a jump itself the value is undefined; at t = 0 it would show as a spike.
            .filter(|x| snapshot.features.iter().all(|feature| (x - feature).abs() > hair))
            .chain(snapshot.features.iter().flat_map(|x| [x - hair, x + hair]).filter(|x| (left..right).contains(x)))
            .collect();
        places.sort_by(f64::total_cmp);
        Some(places.into_iter().map(|x| [x, self.read(quantity, &(snapshot.conserved)([x, 0.0]))]).collect())
    }

    /// Relative, against the known values at the cells' centres.
    pub fn l1_error(&self, quantity: Quantity, solution: &Solution) -> Option<f64> {
        let (snapshot, mesh) = (self.snapshot(solution)?, solution.mesh());
        let known: Vec<f64> =
            mesh.cell_ids().map(|cell| self.read(quantity, &(snapshot.conserved)(mesh.centroid(cell)))).collect();
        relative_l1(mesh, &quantity.field(solution), &known)
    }

    /// Named values to mark on a plot: the two ends of a relaxation zone.
    pub fn levels(&self, quantity: Quantity) -> Vec<(&'static str, f64)> {
        let Known::StandingShock(shock) = &*self.known else { return Vec::new() };
        shock
            .jumps()
            .filter_map(|(name, state)| Some((name, quantity.of(self.problem.gas.conserved_state(state))?)))
            .collect()
    }

    pub fn is_heat_bath(&self) -> bool {
        matches!(*self.known, Known::HeatBath(_))
    }

    /// In a heat bath, against time, which is spaced for a logarithmic axis.
    pub fn history(&self, quantity: Quantity) -> Option<Curve> {
        let Known::HeatBath(bath) = &*self.known else { return None };
        Some(bath.history.iter().map(|(time, state)| [*time, self.read(quantity, state)]).collect())
    }

    fn read(&self, quantity: Quantity, conserved: &[f64]) -> f64 {
        quantity.plotted(self.problem.gas.conserved_state(conserved))
    }

    fn snapshot(&self, solution: &Solution) -> Option<Snapshot<'_>> {
        let (problem, time) = (&*self.problem, solution.time);
        match &*self.known {
            Known::HeatBath(bath) => Some(bath.snapshot(problem, time)),
            Known::StandingShock(shock) => shock.snapshot(solution),
            Known::Tube(tube) => (time <= tube.valid_until).then(|| tube.snapshot(&problem.gas, time)),
            Known::Advection(advection) => Some(advection.snapshot(problem, time)),
        }
    }
}

/// ∫|field − known| over ∫|known|, where both are defined; none if the known field is 0 there.
pub fn relative_l1(mesh: &Mesh, field: &[f64], known: &[f64]) -> Option<f64> {
    let (mut error, mut size) = (0.0, 0.0);
    for (cell, (value, known)) in mesh.cell_ids().zip(field.iter().zip(known)) {
        if (value - known).is_finite() {
            error += mesh.volume(cell) * (value - known).abs();
            size += mesh.volume(cell) * known.abs();
        }
    }
    (size > 0.0).then(|| error / size)
}

fn kinetics(problem: &Problem) -> Option<Kinetics> {
    Kinetics::new(&problem.gas, problem.model, problem.rate_multiplier)
}

/// Whether two sets of conserved variables agree to within `tolerance` of the gas's own scales.
fn alike(gas: &Gas, a: &[f64], b: &[f64], tolerance: f64) -> bool {
    let scales = scales(gas.conserved_state(a));
    a.iter().zip(b).zip(scales).all(|((a, b), scale)| (a - b).abs() <= tolerance * scale)
}
