//! Book-keeping of the conserved totals.

use super::stencil::extremes;
use super::{Check, Guarantee};
use crate::analysis::number;
use crate::analysis::scales::scales;
use crate::gas::{GasModel, SpeciesId};
use crate::mesh::Geometry;
use crate::solver::{Problem, Solution, Solver, Status};

/// What rounding may add up to over a long run.
const ALLOWED_DRIFT: f64 = 1e-10;
/// A steady flow is out of balance by about as much as its residual has left to fall.
const ALLOWED_IMBALANCE: f64 = 1e-4;

/// The totals and the composition at the start.
#[derive(Clone, Debug)]
pub struct Ledger {
    opening: Vec<f64>,
    mass_fractions: Vec<[f64; 2]>,
}

impl Ledger {
    pub fn open(solver: &Solver) -> Self {
        let solution = solver.solution();
        let bounds = |species: SpeciesId| {
            let given = solution.problem.states().map(|state| state.mass_fractions[species.0]);
            extremes(solution.cells().map(|parcel| parcel.mass_fraction(species)).chain(given))
        };
        Self {
            opening: accounted(solver, &solution),
            mass_fractions: solution.gas().species_ids().map(bounds).collect(),
        }
    }

    /// The same for every cell.
    pub fn mass_fraction_bounds(&self, solution: &Solution, species: SpeciesId) -> Vec<[f64; 2]> {
        vec![self.mass_fractions[species.0]; solution.mesh().cell_count()]
    }

    pub fn check(&self, solver: &Solver, solution: &Solution) -> Check {
        let problem = &solution.problem;
        if problem.settings.is_steady() {
            return steady_balance(solver);
        }
        let mut sizes = vec![0.0; self.opening.len()];
        for cell in problem.mesh.cell_ids() {
            let volume = problem.mesh.volume(cell);
            sizes.iter_mut().zip(scales(solution.cell(cell))).for_each(|(size, scale)| *size += volume * scale);
        }
        let changes: Vec<[f64; 2]> =
            (accounted(solver, solution).iter().zip(&self.opening).zip(solver.net_outflow()).zip(sizes))
                .map(|(((now, opening), escaped), size)| [now - opening, size + escaped.abs()])
                .collect();
        let drift = largest_share(problem, &changes);
        Check::measured(
            Guarantee::Conservation,
            drift <= ALLOWED_DRIFT,
            format!("drift {}, net of the boundaries", number(drift, 1)),
        )
    }
}

/// For each variable, what is in the domain plus what has left it.
fn accounted(solver: &Solver, solution: &Solution) -> Vec<f64> {
    let mut totals = vec![0.0; solution.gas().layout().variables()];
    for cell in solution.mesh().cell_ids() {
        let volume = solution.mesh().volume(cell);
        totals.iter_mut().zip(solution.cell(cell).conserved).for_each(|(total, density)| *total += volume * density);
    }
    totals.iter_mut().zip(solver.net_outflow()).for_each(|(total, escaped)| *total += escaped);
    totals
}

fn steady_balance(solver: &Solver) -> Check {
    let (problem, mut balance) = (solver.problem(), solver.boundary_balance());
    // A trace species or a sideways momentum is measured against the whole flow, not against its own.
    let layout = problem.gas.layout();
    let [along, across] = layout.momentum();
    for group in [layout.densities(), along..across + 1, layout.energy()..layout.variables()] {
        let size = balance[group.clone()].iter().map(|[_, size]| size).sum();
        balance[group].iter_mut().for_each(|entry| entry[1] = size);
    }
    let imbalance = largest_share(problem, &balance);
    let detail = format!("inflow and outflow differ by {}", number(imbalance, 1));
    if solver.progress().status == Status::Running && imbalance > ALLOWED_IMBALANCE {
        let reason = format!("local time steps conserve only at convergence; so far {detail}");
        return Check::not_applicable(Guarantee::Conservation, &reason);
    }
    Check::measured(Guarantee::Conservation, imbalance <= ALLOWED_IMBALANCE, detail)
}

/// Of `[change, size]` for each variable: the largest relative change in anything that the model conserves.
fn largest_share(problem: &Problem, changes: &[[f64; 2]]) -> f64 {
    let layout = problem.gas.layout();
    let [along, across] = layout.momentum();
    let mass =
        changes[layout.densities()].iter().fold([0.0; 2], |sum, one| [sum[0] + one[0], f64::max(sum[1], one[1])]);
    let mut conserved = vec![mass, changes[along], changes[layout.energy()]];
    if problem.mesh.geometry() != Geometry::Axisymmetric {
        conserved.push(changes[across]);
    }
    if problem.model != GasModel::Reacting {
        conserved.extend(&changes[layout.densities()]);
    }
    if problem.model == GasModel::Frozen {
        conserved.extend(&changes[layout.vibration()]);
    }
    conserved.into_iter().map(|[change, size]| change.abs() / size).fold(0.0, f64::max)
}
