//! A trial step, for checking the scheme's guarantees on the present field.

use std::sync::Arc;

use super::levels::Levels;
use super::network::Network;
use super::scheme::Scheme;
use super::sweep::Tally;
use super::{Condition, Order, Problem, SetupError, Solution};
use crate::flux::FaceState;
use crate::gas::{ConservedState, GasModel};
use crate::mesh::{Across, CellId};
use crate::simd::Isa;

/// What one plain first-order step of transport alone would do to a field.
#[derive(Clone, Debug)]
pub struct TrialStep {
    /// Even if it is inadmissible.
    pub after: Solution,
    /// One for each cell.
    pub time_steps: Vec<f64>,
    /// For each cell, Δ(ρs)/Δt plus the divergence of the numerical entropy flux, W/(m³ K).
    pub entropy_production: Vec<f64>,
    /// The largest Courant number of the step.
    pub courant: f64,
}

struct Survey {
    scheme: Arc<Scheme>,
    /// Transport's dU/dt and then 1/Δt at a Courant number of 1, cell after cell.
    change: Vec<f64>,
    tallies: Vec<Tally>,
}

fn survey(problem: &Problem, conserved: &[f64]) -> Result<Survey, SetupError> {
    let scheme = Arc::new(Scheme::new(problem, Isa::widest())?);
    let mut level = Levels { problem, scheme: scheme.clone() }.finest()?;
    level.set_conserved(conserved);
    let (change, tallies) = level.survey();
    let change = change.to_cells(scheme.planes());
    Ok(Survey { scheme, change, tallies: tallies.to_vec() })
}

pub(super) fn boundary_balance(solution: &Solution) -> Result<Vec<[f64; 2]>, SetupError> {
    let Survey { scheme, tallies, .. } = survey(&solution.problem, &solution.conserved)?;
    let total = |variable: usize, which: usize| tallies.iter().map(|tally| tally.outflow[variable][which]).sum();
    Ok((0..scheme.layout.variables()).map(|variable| [total(variable, 0), total(variable, 1)]).collect())
}

impl TrialStep {
    pub(super) fn of(before: &Solution) -> Result<Self, SetupError> {
        let mut transport = Problem { model: GasModel::Frozen, ..(*before.problem).clone() };
        transport.settings.order = Order::First;
        let Survey { scheme, change, .. } = survey(&transport, &before.conserved)?;
        let (settings, variables) = (transport.settings, scheme.layout.variables());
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
        let network = Network::new(&scheme, before.mesh())?;
        let outflow = entropy_outflow(before, &scheme, &network, &entropy);
        let entropy_production = (after.cells().enumerate())
            .map(|(cell, parcel)| {
                (entropy_density(parcel) - entropy[cell]) / time_steps[cell] + outflow[cell] / network.volumes[cell]
            })
            .collect();
        let courant = rates().zip(&time_steps).map(|(rate, step)| rate * step).fold(0.0, f64::max);
        Ok(Self { after, time_steps, entropy_production, courant })
    }
}

fn entropy_density(parcel: ConservedState) -> f64 {
    parcel.density() * parcel.entropy()
}

/// For each of the three fluxes, carrying ρs as any other density is a valid numerical entropy flux.
fn entropy_outflow(solution: &Solution, scheme: &Scheme, network: &Network, entropy: &[f64]) -> Vec<f64> {
    let (gas, gamma) = (solution.gas(), scheme.polytropic.gamma);
    let mut outflow = vec![0.0; entropy.len()];
    for link in &network.links {
        let inner = solution.cell(CellId::new(link.inner));
        let side = FaceState::of(inner, link.normal, gamma);
        let exchange = |outer: ConservedState, outer_entropy: f64| {
            scheme
                .flux
                .split_flux(gamma, &side, &FaceState::of(outer, link.normal, gamma))
                .convected([entropy[link.inner], outer_entropy])
        };
        let flux = match link.outer {
            Across::Cell(outer) => exchange(solution.cell(outer), entropy[outer.index()]),
            Across::Boundary(boundary) => match solution.problem.condition(boundary) {
                Condition::Wall | Condition::Symmetry | Condition::Periodic => 0.0,
                Condition::Outflow => side.velocity * entropy[link.inner],
                Condition::Inflow(state) => {
                    let conserved = gas.conserved(state);
                    exchange(gas.conserved_state(&conserved), entropy_density(gas.conserved_state(&conserved)))
                }
                Condition::Drain(state) => {
                    state.density
                        * (state.velocity[0] * link.normal[0] + state.velocity[1] * link.normal[1])
                        * inner.entropy()
                }
            },
        };
        outflow[link.inner] += link.area * flux;
        if let Some(outer) = link.outer_cell() {
            outflow[outer] -= link.area * flux;
        }
    }
    outflow
}
