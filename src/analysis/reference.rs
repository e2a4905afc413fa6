//! Comparing a computed solution with the reference solution that theory gives for its problem.

use std::sync::Arc;

use super::{Curve, Quantity, relative_l1};
use crate::mesh::{Point, distance};
use crate::numerics::first_upward_crossing;
use crate::solver::{Problem, Solution};
use crate::theory::{Nozzle, ReferenceField, ReferenceSolution};

/// A problem's reference solution, read in the quantities that are plotted. Clones share it.
#[derive(Clone, Debug)]
pub struct Reference {
    problem: Arc<Problem>,
    known: Arc<ReferenceSolution>,
}

impl Reference {
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        Self::given(problem, &Nozzle::limits(problem))
    }

    /// Does what [`Self::of`] does, for a caller that has the problem's [`Nozzle::limits`] already.
    pub fn given(problem: &Arc<Problem>, nozzle_limits: &[Nozzle]) -> Option<Self> {
        Some(Self { problem: problem.clone(), known: Arc::new(ReferenceSolution::of(problem, nozzle_limits)?) })
    }

    pub fn label(&self) -> &'static str {
        self.known.label()
    }

    pub fn valid_until(&self) -> f64 {
        self.known.valid_until()
    }

    /// Samples the reference against x on a line mesh, at the solution's time. Jumps stay sharp.
    pub fn curve(&self, quantity: Quantity, solution: &Solution) -> Option<Curve> {
        let field = self.field_for(solution).filter(|_| self.problem.mesh.is_line())?;
        Some(sampled_along_x(&field, &self.problem, quantity))
    }

    /// Samples the reference on a straight line, against the distance from its start.
    pub fn along_probe(&self, quantity: Quantity, solution: &Solution, [from, to]: [Point; 2]) -> Option<Curve> {
        const SAMPLES: u32 = 600;
        let field = self.field_for(solution)?;
        let sample = |fraction: f64| {
            let at = [0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis]));
            [distance(from, at), self.evaluate(quantity, &(field.conserved)(at))]
        };
        Some((0..=SAMPLES).map(|k| sample(f64::from(k) / f64::from(SAMPLES))).collect())
    }

    /// Returns the reference at a point against time, for as long as it holds up to `end`. A steady one has no history.
    pub fn at_point(&self, quantity: Quantity, at: Point, end: f64) -> Curve {
        const SAMPLES: u32 = 400;
        let times = (0..=SAMPLES).map(|k| end.min(self.valid_until()) * (f64::from(k) / f64::from(SAMPLES)));
        times.map_while(|time| Some([time, self.evaluate(quantity, &(self.field_at(time)?.conserved)(at))])).collect()
    }

    /// Returns the reference's values at the cell centres.
    pub fn values(&self, quantity: Quantity, solution: &Solution) -> Option<Vec<f64>> {
        let (field, mesh) = (self.field_for(solution)?, solution.mesh());
        Some(mesh.cell_ids().map(|cell| self.evaluate(quantity, &(field.conserved)(mesh.centroid(cell)))).collect())
    }

    /// Returns the relative L1 error against [`Self::values`].
    pub fn l1_error(&self, quantity: Quantity, solution: &Solution) -> Option<f64> {
        relative_l1(solution.mesh(), &quantity.field(solution), &self.values(quantity, solution)?)
    }

    /// Returns the named values to mark on a plot, which are the two ends of a relaxation zone.
    pub fn levels(&self, quantity: Quantity) -> Vec<(&'static str, f64)> {
        let ReferenceSolution::StandingShock(shock) = &*self.known else { return Vec::new() };
        shock
            .jumps()
            .filter_map(|(name, state)| Some((name, quantity.of(self.problem.gas.conserved_state(state))?)))
            .collect()
    }

    pub fn is_heat_bath(&self) -> bool {
        matches!(*self.known, ReferenceSolution::HeatBath(_))
    }

    /// Returns a heat bath's values against time, spaced for a logarithmic axis.
    pub fn history(&self, quantity: Quantity) -> Option<Curve> {
        let ReferenceSolution::HeatBath(bath) = &*self.known else { return None };
        Some(bath.history.iter().map(|(time, state)| [*time, self.evaluate(quantity, state)]).collect())
    }

    fn evaluate(&self, quantity: Quantity, conserved: &[f64]) -> f64 {
        quantity.plotted(self.problem.gas.conserved_state(conserved))
    }

    /// Returns the reference at the solution's time. A standing shock is placed where the solution has its own.
    fn field_for(&self, solution: &Solution) -> Option<ReferenceField<'_>> {
        match &*self.known {
            ReferenceSolution::StandingShock(shock) => {
                let pressure = Quantity::Pressure.profile(solution);
                Some(shock.field(first_upward_crossing(&pressure, shock.mid_shock_pressure)?))
            }
            ReferenceSolution::Nozzle(nozzle) => Some(nozzle.field()),
            ReferenceSolution::Corner(corner) => Some(corner.field(&self.problem.gas)),
            _ => self.field_at(solution.time),
        }
    }

    /// Returns a reference that changes in time.
    fn field_at(&self, time: f64) -> Option<ReferenceField<'_>> {
        let problem = Some(&*self.problem).filter(|_| time <= self.valid_until())?;
        match &*self.known {
            ReferenceSolution::HeatBath(bath) => Some(bath.field(problem, time)),
            ReferenceSolution::Blast(blast) => Some(blast.field(&problem.gas, time)),
            ReferenceSolution::ShockTube(tube) => Some(tube.field(&problem.gas, time)),
            ReferenceSolution::Advection(advection) => Some(advection.field(problem, time)),
            ReferenceSolution::Sound(sound) => Some(sound.field(time)),
            ReferenceSolution::StandingShock(_) | ReferenceSolution::Nozzle(_) | ReferenceSolution::Corner(_) => None,
        }
    }
}

/// Samples a field over a line mesh, on both sides of each of its jumps.
pub fn sampled_along_x(field: &ReferenceField, problem: &Problem, quantity: Quantity) -> Curve {
    const SAMPLES: u32 = 600;
    let [[left, _], [right, _]] = problem.mesh.bounds();
    let offset = 1e-9 * (right - left);
    let mut abscissae: Vec<f64> = (0..=SAMPLES)
        .map(|k| (left + (right - left) * f64::from(k) / f64::from(SAMPLES)).clamp(left + offset, right - offset))
        // On a jump itself the value is undefined; at t = 0 it would show as a spike.
        .filter(|x| field.breakpoints.iter().all(|breakpoint| (x - breakpoint).abs() > offset))
        .chain(field.breakpoints.iter().flat_map(|x| [x - offset, x + offset]).filter(|x| (left..right).contains(x)))
        .collect();
    abscissae.sort_by(f64::total_cmp);
    abscissae
        .into_iter()
        .map(|x| [x, quantity.plotted(problem.gas.conserved_state(&(field.conserved)([x, 0.0])))])
        .collect()
}
