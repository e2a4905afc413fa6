//! What is measured of a flow in a duct, and whether a flow leaves its domain as its boundary assumes.

use super::number;
use crate::mesh::{Across, CellId, dot};
use crate::numerics::first_upward_crossing;
use crate::solver::{Condition, Solution};
use crate::theory::SupersonicFlow;

/// A captured shock raises the pressure by at least this factor within [`SHOCK_CELLS`].
const MIN_SHOCK_RATIO: f64 = 1.05;
const SHOCK_CELLS: usize = 3;

/// Returns the median of ρ u A over the cells of a duct. Those in a shock do not hold the flux through their faces.
pub fn mass_flow(solution: &Solution) -> Option<f64> {
    let (mesh, momentum) = (solution.mesh(), solution.gas().layout().momentum()[0]);
    let in_cell = |cell: CellId| Some(mesh.cross_section(cell)? * solution.cell(cell).conserved[momentum]);
    let mut flows = mesh.cell_ids().map(in_cell).collect::<Option<Vec<f64>>>()?;
    flows.sort_by(f64::total_cmp);
    Some(flows[flows.len() / 2])
}

/// Returns the x in a duct at which the flow falls through the speed of sound in a shock: the middle of its pressure jump.
pub fn nozzle_shock(solution: &Solution) -> Option<f64> {
    let mesh = Some(solution.mesh()).filter(|mesh| mesh.is_duct())?;
    let cells: Vec<_> = solution.cells().collect();
    let sonic = cells.array_windows().position(|[a, b]| a.velocity()[0] > a.sound_speed() && b.mach() <= 1.0)?;
    let near = sonic.saturating_sub(SHOCK_CELLS)..cells.len().min(sonic + SHOCK_CELLS + 2);
    let pressure: Vec<_> = near.map(|cell| [mesh.centroid(CellId::new(cell))[0], cells[cell].pressure()]).collect();
    let [ahead, behind] = [pressure[0][1], pressure[pressure.len() - 1][1]];
    (behind > MIN_SHOCK_RATIO * ahead).then(|| first_upward_crossing(&pressure, 0.5 * (ahead + behind)))?
}

/// Says if gas that is fed in leaves an `outflow` below the speed of sound. Waves that pass out of a tube need no note.
pub fn subsonic_outflow_note(solution: &Solution) -> Option<String> {
    /// Slower gas has not yet been reached by the flow.
    const AT_REST: f64 = 1e-3;
    /// A smaller part of the boundary is most often the gas beside a wall or behind a shock that is passing out.
    const MIN_PART: f64 = 0.25;
    let (problem, mesh) = (&solution.problem, solution.mesh());
    let is_fed = problem.reservoirs().next().is_some()
        || problem
            .inflows()
            .any(|state| problem.settings.is_steady() || SupersonicFlow::of(&problem.gas, state).is_some());
    let mut parts = vec![(0.0, 0.0, 1.0_f64); problem.conditions.len()];
    for face in mesh.faces().iter().filter(|_| is_fed) {
        let Across::Boundary(boundary) = face.outer else { continue };
        let ((normal, area), state) = (mesh.normal_and_area(face.nodes), solution.cell(face.inner));
        let (all, subsonic, least) = &mut parts[boundary.index()];
        *all += area;
        if state.mach() < 1.0 && dot(state.velocity(), normal).abs() > AT_REST * state.sound_speed() {
            (*subsonic, *least) = (*subsonic + area, least.min(state.mach()));
        }
    }
    let mut boundaries = parts.into_iter().zip(&problem.conditions).zip(mesh.boundary_names());
    let (((_, _, mach), _), name) = boundaries
        .find(|(((all, subsonic, _), condition), _)| **condition == Condition::Outflow && *subsonic > MIN_PART * all)?;
    Some(format!(
        "The outflow \"{name}\" is subsonic, down to Mach {}, so nothing fixes the pressure there. Give it a back \
         pressure, as in {{ pressure = \"1 bar\" }}.",
        number(mach, 2)
    ))
}
