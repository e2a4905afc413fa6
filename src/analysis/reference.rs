//! Comparing a computed solution with the reference solution that theory gives for its problem.

use std::sync::Arc;

use super::{Curve, Quantity, relative_l1};
use crate::numerics::first_upward_crossing;
use crate::solver::{Problem, Solution};
use crate::theory::{ReferenceField, ReferenceSolution};

/// A problem's reference solution, read in the quantities that are plotted. Clones share it.
#[derive(Clone, Debug)]
pub struct Reference {
    problem: Arc<Problem>,
    known: Arc<ReferenceSolution>,
}

impl Reference {
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        Some(Self { problem: problem.clone(), known: Arc::new(ReferenceSolution::of(problem)?) })
    }

    pub fn label(&self) -> &'static str {
        self.known.label()
    }

    pub fn valid_until(&self) -> f64 {
        self.known.valid_until()
    }

    /// Samples the reference against x on a line mesh, at the solution's time. Jumps stay sharp.
    pub fn curve(&self, quantity: Quantity, solution: &Solution) -> Option<Curve> {
        const SAMPLES: u32 = 600;
        let field = self.field_for(solution).filter(|_| self.problem.mesh.is_line())?;
        let [[left, _], [right, _]] = self.problem.mesh.bounds();
        let offset = 1e-9 * (right - left);
        let mut abscissae: Vec<f64> = (0..=SAMPLES)
            .map(|k| (left + (right - left) * f64::from(k) / f64::from(SAMPLES)).clamp(left + offset, right - offset))
            // On a jump itself the value is undefined; at t = 0 it would show as a spike.
            .filter(|x| field.breakpoints.iter().all(|breakpoint| (x - breakpoint).abs() > offset))
            .chain(
                field.breakpoints.iter().flat_map(|x| [x - offset, x + offset]).filter(|x| (left..right).contains(x)),
            )
            .collect();
        abscissae.sort_by(f64::total_cmp);
        Some(abscissae.into_iter().map(|x| [x, self.evaluate(quantity, &(field.conserved)([x, 0.0]))]).collect())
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
        let (problem, time) = (&*self.problem, solution.time);
        match &*self.known {
            ReferenceSolution::HeatBath(bath) => Some(bath.field(problem, time)),
            ReferenceSolution::StandingShock(shock) => {
                let pressure = Quantity::Pressure.profile(solution);
                Some(shock.field(first_upward_crossing(&pressure, shock.mid_shock_pressure)?))
            }
            ReferenceSolution::ShockTube(tube) => (time <= tube.valid_until).then(|| tube.field(&problem.gas, time)),
            ReferenceSolution::Advection(advection) => Some(advection.field(problem, time)),
        }
    }
}
