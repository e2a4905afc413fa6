//! A trial step of the paper's scheme (§3) on the present field, for checking its guarantees.
//!
//! Its entropy production is (ρs(Uⁿ⁺¹) − ρs(Uⁿ))/Δt + Σ_e |e| Q_e/|κ|, which the discrete entropy inequality
//! says is not negative.

use std::sync::Arc;

use super::connectivity::Connectivity;
use super::kernel::closed_form_flux;
use super::residual::BlockSummary;
use super::scheme::Scheme;
use super::sequence::LevelBuilder;
use super::{Condition, Order, Problem, SetupError, Solution};
use crate::flux::FaceState;
use crate::gas::{ConservedState, GasModel};
use crate::mesh::{Across, CellId};
use crate::simd::Isa;

/// What one explicit first-order step without sources would do to a field.
#[derive(Clone, Debug)]
pub struct TrialStep {
    /// The new field, even if it is inadmissible.
    pub after: Solution,
    /// One for each cell.
    pub time_steps: Vec<f64>,
    /// For each cell, Δ(ρs)/Δt plus the divergence of the numerical entropy flux, W/(m³ K).
    pub entropy_production: Vec<f64>,
    /// The largest Courant number of the step.
    pub courant: f64,
}

struct FluxDivergence {
    scheme: Arc<Scheme>,
    /// dU/dt without sources and then 1/Δt at a Courant number of 1, cell after cell.
    change: Vec<f64>,
    summaries: Vec<BlockSummary>,
}

fn flux_divergence(problem: &Problem, conserved: &[f64]) -> Result<FluxDivergence, SetupError> {
    let scheme = Arc::new(Scheme::new(problem, Isa::widest())?);
    let mut level = LevelBuilder { problem, scheme: scheme.clone() }.finest()?;
    level.set_conserved(conserved);
    let (change, summaries) = level.flux_divergence();
    let change = change.to_cells(scheme.planes());
    Ok(FluxDivergence { scheme, change, summaries: summaries.to_vec() })
}

pub(super) fn boundary_balance(solution: &Solution) -> Result<Vec<[f64; 2]>, SetupError> {
    let FluxDivergence { scheme, summaries, .. } = flux_divergence(&solution.problem, &solution.conserved)?;
    let total = |variable: usize, which: usize| summaries.iter().map(|summary| summary.outflow[variable][which]).sum();
    Ok((0..scheme.layout.variables()).map(|variable| [total(variable, 0), total(variable, 1)]).collect())
}

impl TrialStep {
    pub(super) fn of(before: &Solution) -> Result<Self, SetupError> {
        let mut frozen = Problem { model: GasModel::Frozen, ..(*before.problem).clone() };
        frozen.settings.order = Order::First;
        // This is the step that MUSCL–Hancock falls back on.
        frozen.settings.cfl *= frozen.settings.safe_courant() / before.problem.settings.safe_courant();
        let FluxDivergence { scheme, change, .. } = flux_divergence(&frozen, &before.conserved)?;
        let (settings, variables) = (frozen.settings, scheme.layout.variables());
        let rates = || change.chunks(variables + 1).map(|cell| cell[variables]);
        let global = settings.time_step.unwrap_or(settings.cfl / rates().fold(0.0, f64::max));
        let time_steps: Vec<f64> =
            rates().map(|rate| if settings.is_steady() { settings.cfl / rate } else { global }).collect();

        let mut after = before.clone();
        for ((values, change), step) in
            after.conserved.chunks_mut(variables).zip(change.chunks(variables + 1)).zip(&time_steps)
        {
            values.iter_mut().zip(change).for_each(|(value, change)| *value += step * change);
        }
        let entropy: Vec<f64> = before.cells().map(entropy_density).collect();
        let connectivity = Connectivity::new(&scheme, before.mesh())?;
        let outflow = entropy_outflow(before, &scheme, &connectivity, &entropy);
        let entropy_production = (after.cells().enumerate())
            .map(|(cell, state)| {
                (entropy_density(state) - entropy[cell]) / time_steps[cell] + outflow[cell] / connectivity.volumes[cell]
            })
            .collect();
        let courant = rates().zip(&time_steps).map(|(rate, step)| rate * step).fold(0.0, f64::max);
        Ok(Self { after, time_steps, entropy_production, courant })
    }
}

fn entropy_density(state: ConservedState) -> f64 {
    state.density() * state.entropy()
}

/// Returns Σ_e |e| Q_e, with Q = w_L (ρs)_L + w_R (ρs)_R. For each flux that has the guarantees, convecting
/// ρs like any other density gives a valid numerical entropy flux.
fn entropy_outflow(solution: &Solution, scheme: &Scheme, connectivity: &Connectivity, entropy: &[f64]) -> Vec<f64> {
    let (gas, gamma) = (solution.gas(), scheme.polytropic.gamma);
    let mut outflow = vec![0.0; entropy.len()];
    let sensors = connectivity.shock_sensors(&solution.cells().map(|cell| cell.pressure()).collect::<Vec<_>>());
    for face in &connectivity.faces {
        let inner = solution.cell(CellId::new(face.inner));
        let sensor = sensors[face.inner].max(face.outer_cell().map_or(0.0, |outer| sensors[outer]));
        let side = FaceState { sensor, ..FaceState::of(inner, face.normal, gamma) };
        let exchange = |outer: ConservedState, outer_entropy: f64| {
            scheme
                .flux
                .split_flux(gamma, &side, &FaceState::of(outer, face.normal, gamma))
                .convected([entropy[face.inner], outer_entropy])
        };
        let flux = match face.outer {
            Across::Cell(outer) => exchange(solution.cell(outer), entropy[outer.index()]),
            Across::Boundary(boundary) => match solution.problem.condition(boundary) {
                Condition::Wall | Condition::Symmetry | Condition::Periodic => 0.0,
                Condition::Outflow => side.u * entropy[face.inner],
                Condition::Inflow(state) => {
                    let conserved = gas.conserved(state);
                    exchange(gas.conserved_state(&conserved), entropy_density(gas.conserved_state(&conserved)))
                }
                // A reservoir's gas enters with its own entropy. At a back pressure the inner entropy is convected.
                condition @ (Condition::Reservoir(_) | Condition::Pressure(_)) => {
                    let boundary = &scheme.boundaries[boundary.index()];
                    let outer =
                        condition.state().map(|state| entropy_density(gas.conserved_state(&gas.conserved(state))));
                    closed_form_flux(scheme, boundary, &side, inner.gamma(), face.normal)
                        .convected([entropy[face.inner], outer.unwrap_or(0.0)])
                }
                Condition::Drain(state) => {
                    state.density
                        * (state.velocity[0] * face.normal[0] + state.velocity[1] * face.normal[1])
                        * inner.entropy()
                }
            },
        };
        outflow[face.inner] += face.area * flux;
        if let Some(outer) = face.outer_cell() {
            outflow[outer] -= face.area * flux;
        }
    }
    outflow
}
