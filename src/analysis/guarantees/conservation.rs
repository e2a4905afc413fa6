//! The check of conservation: the totals in the domain, plus what has left it, must not change.

use super::check::{Check, Guarantee};
use super::stencil::extremes;
use crate::analysis::number;
use crate::gas::{GasModel, SpeciesId};
use crate::solver::{Problem, Solution, Solver, Status};
use crate::theory::variable_scales;

/// Round-off may add up to this relative drift over a long run.
const MAX_DRIFT: f64 = 1e-10;
/// A steady flow is out of balance by about as much as its residual has left to fall.
const MAX_IMBALANCE: f64 = 1e-4;

/// The totals and the composition at the start.
#[derive(Clone, Debug)]
pub struct InitialBudget {
    totals_at_start: Vec<f64>,
    mass_fractions: Vec<[f64; 2]>,
}

impl InitialBudget {
    pub fn new(solver: &Solver) -> Self {
        let solution = solver.solution();
        let bounds = |species: SpeciesId| {
            let given = solution.problem.states().map(|state| state.mass_fractions[species.0]);
            extremes(solution.cells().map(|state| state.mass_fraction(species)).chain(given))
        };
        Self {
            totals_at_start: totals_with_outflow(solver, &solution),
            mass_fractions: solution.gas().species_ids().map(bounds).collect(),
        }
    }

    /// Returns the range of a mass fraction at the start, repeated for every cell.
    pub fn mass_fraction_bounds(&self, solution: &Solution, species: SpeciesId) -> Vec<[f64; 2]> {
        vec![self.mass_fractions[species.0]; solution.mesh().cell_count()]
    }

    pub fn check(&self, solver: &Solver, solution: &Solution) -> Check {
        let problem = &solution.problem;
        if problem.settings.is_steady() {
            return check_steady_fluxes(solver);
        }
        let mut sizes = vec![0.0; self.totals_at_start.len()];
        for cell in problem.mesh.cell_ids() {
            let volume = problem.mesh.volume(cell);
            sizes
                .iter_mut()
                .zip(variable_scales(solution.cell(cell)))
                .for_each(|(size, scale)| *size += volume * scale);
        }
        let changes: Vec<[f64; 2]> = (totals_with_outflow(solver, solution)
            .iter()
            .zip(&self.totals_at_start)
            .zip(solver.net_outflow())
            .zip(sizes))
        .map(|(((now, totals_at_start), outflow), size)| [now - totals_at_start, size + outflow.abs()])
        .collect();
        let drift = largest_relative_change(problem, &changes);
        Check::measured(
            Guarantee::Conservation,
            drift <= MAX_DRIFT,
            format!("drift {}, net of the boundaries", number(drift, 1)),
        )
    }
}

/// Returns, for each variable, its integral over the domain plus its net outflow so far.
fn totals_with_outflow(solver: &Solver, solution: &Solution) -> Vec<f64> {
    let mut totals = vec![0.0; solution.gas().layout().variables()];
    for cell in solution.mesh().cell_ids() {
        let volume = solution.mesh().volume(cell);
        totals.iter_mut().zip(solution.cell(cell).conserved).for_each(|(total, density)| *total += volume * density);
    }
    totals.iter_mut().zip(solver.net_outflow()).for_each(|(total, outflow)| *total += outflow);
    totals
}

fn check_steady_fluxes(solver: &Solver) -> Check {
    let (problem, mut boundary_fluxes) = (solver.problem(), solver.boundary_balance());
    // A trace species or a transverse momentum is measured against the flux of its whole group, since its own may be 0.
    let layout = problem.gas.layout();
    let [x_momentum, y_momentum] = layout.momentum();
    for group in [layout.densities(), x_momentum..y_momentum + 1, layout.energy()..layout.variables()] {
        let size = boundary_fluxes[group.clone()].iter().map(|[_, size]| size).sum();
        boundary_fluxes[group].iter_mut().for_each(|entry| entry[1] = size);
    }
    let imbalance = largest_relative_change(problem, &boundary_fluxes);
    let detail = format!("inflow and outflow differ by {}", number(imbalance, 1));
    if solver.progress().status == Status::Running && imbalance > MAX_IMBALANCE {
        let reason = format!("local time steps conserve only at convergence; so far {detail}");
        return Check::not_applicable(Guarantee::Conservation, &reason);
    }
    Check::measured(Guarantee::Conservation, imbalance <= MAX_IMBALANCE, detail)
}

/// Returns the largest relative change in anything that the model conserves, from `[change, size]` for each variable.
fn largest_relative_change(problem: &Problem, changes: &[[f64; 2]]) -> f64 {
    let layout = problem.gas.layout();
    let mass =
        changes[layout.densities()].iter().fold([0.0; 2], |sum, one| [sum[0] + one[0], f64::max(sum[1], one[1])]);
    let mut conserved = vec![mass, changes[layout.energy()]];
    let axes = (0..2).filter(|&axis| problem.mesh.source_axis() != Some(axis));
    conserved.extend(axes.map(|axis| changes[layout.momentum()[axis]]));
    if !problem.model.changes_composition() {
        conserved.extend(&changes[layout.densities()]);
    }
    if problem.model == GasModel::Frozen {
        conserved.extend(&changes[layout.vibration()]);
    }
    conserved.into_iter().map(|[change, size]| change.abs() / size).fold(0.0, f64::max)
}
