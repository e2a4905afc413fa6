//! Returns cells with very stiff sources to their slow manifold.
//!
//! A large change δ leaves such a cell off its chemical equilibrium by about δ². Its rates are exponential, so
//! linearised steps take many turns to bring it back, or run away with a chain reaction. Instead its sources are
//! integrated accurately for the time δ² τ. That settles the fastest reactions, and is of second order in δ for the
//! rest, so it changes neither the steady state nor the convergence near it. The rule is this program's own; the
//! integrator is the ROS2 of the kinetics.

use super::linearisation::Linearisation;
use super::ordering::OrderedMesh;
use crate::solver::field::Field;
use crate::solver::scheme::Scheme;

/// A smaller relative change than this is left to the linearisation.
const MIN_CHANGE: f64 = 0.01;
/// So is a cell for which δ² τ is fewer than this many of its shortest relaxation times.
const MIN_RELAXATION_TIMES: f64 = 10.0;

/// `change` gives each row's δ. Returns whether any cell was relaxed.
pub fn relax(
    scheme: &Scheme,
    mesh: &OrderedMesh,
    about: &Linearisation,
    change: impl Fn(usize) -> f64 + Sync,
    field: &mut Field,
) -> bool {
    let Some(kinetics) = &scheme.kinetics else { return false };
    let (blocks, variables) = (field.blocks, scheme.layout.variables());
    let mut relaxed = vec![false; blocks.count()];
    field.for_each_block(&mut relaxed, &mut vec![vec![0.0; variables]; about.threads.count], |block, cells, any, u| {
        for (at, &row) in mesh.rows[block * blocks.width..][..blocks.cells_in(block)].iter().enumerate() {
            let (state, delta) = (about.rows[row], change(row).min(1.0));
            if delta < MIN_CHANGE || delta * delta * state.stiffness < MIN_RELAXATION_TIMES {
                continue;
            }
            u.iter_mut().enumerate().for_each(|(variable, value)| *value = cells.data[variable * cells.stride + at]);
            kinetics.advance(u, delta * delta / state.rate);
            if scheme.gas.conserved_state(u).inadmissibility().is_none() {
                u.iter().enumerate().for_each(|(variable, value)| cells.data[variable * cells.stride + at] = *value);
                *any = true;
            }
        }
    });
    relaxed.contains(&true)
}
