mod determinism;
mod gases;
mod limiters;
mod rel_hll;
mod second_order;
mod steady;
mod steady_domains;
mod stepping;
mod subdomains;

use std::sync::Arc;

use super::*;
use crate::case::Case;
use crate::flux::Flux;
use crate::mesh::{BOX_SIDES, Corners, Geometry, Mesh, MeshDescription, NodeId};

fn problem(preset: &str, overrides: &[&str]) -> Arc<Problem> {
    Case::load_with(preset, overrides).unwrap().problem().unwrap()
}

fn problem_from(text: &str) -> Arc<Problem> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("case.toml");
    std::fs::write(&path, text).unwrap();
    problem(path.to_str().unwrap(), &[])
}

fn with_flux(problem: &Problem, flux: Flux) -> Arc<Problem> {
    Arc::new(Problem { settings: Settings { flux, ..problem.settings }, ..problem.clone() })
}

#[track_caller]
fn settled(problem: Arc<Problem>) -> Solver {
    let solver = solved(problem.clone());
    assert_eq!(solver.progress().status, Status::Finished, "{:?}: {:?}", problem.settings, solver.progress());
    solver
}

/// The fluxes with all the guarantees.
const MIXTURE_FLUXES: [Flux; 4] = [Flux::God, Flux::Hll, Flux::Rel, Flux::RelHll];

fn solved(problem: Arc<Problem>) -> Solver {
    let mut solver = Solver::new(problem).unwrap();
    solver.run().unwrap();
    solver
}

/// The largest difference in any conserved variable, over that variable's largest magnitude.
fn distance(a: &Solution, b: &Solution) -> f64 {
    let layout = a.gas().layout();
    let largest = |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).fold(0.0, f64::max);
    let column =
        |solution: &'_ Solution, variable| solution.cells().map(|cell| cell.conserved[variable]).collect::<Vec<_>>();
    let of_variable = |variable: usize| {
        // A momentum may be nothing but round-off, so it is measured against the energy's.
        let scale = if layout.momentum().contains(&variable) {
            largest(&mut a.cells().map(|cell| (cell.density() * cell.conserved[layout.energy()]).sqrt()))
        } else {
            largest(&mut column(a, variable).into_iter()).max(f64::MIN_POSITIVE)
        };
        largest(&mut column(a, variable).into_iter().zip(column(b, variable)).map(|(a, b)| a - b)) / scale
    };
    (0..layout.variables()).map(of_variable).fold(0.0, f64::max)
}

/// The unit square as an unstructured mesh with the boundaries of a box: its squares as they are,
/// or each cut in two along an irregular diagonal, with the inner nodes moved off the lattice.
fn unit_square(across: usize, triangles: bool) -> Arc<Mesh> {
    let node = |i: usize, j: usize| NodeId::new(j * (across + 1) + i);
    let noise = |seed: usize| ((seed as f64 * 12.9898).sin() * 43_758.545_3).fract();
    let mut description = MeshDescription::default();
    for (i, j) in (0..=across).flat_map(|j| (0..=across).map(move |i| (i, j))) {
        let seed = 3 * node(i, j).index();
        let shift = if triangles && i % across != 0 && j % across != 0 { 0.1 } else { 0.0 };
        description
            .nodes
            .push([i as f64 + shift * noise(seed), j as f64 + shift * noise(seed + 1)].map(|at| at / across as f64));
        if i < across && j < across {
            let mut corners = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
            corners.rotate_left(usize::from(noise(seed + 2) > 0.0));
            let [a, b, c, d] = corners;
            let halves = [Corners::Triangle([a, b, c]), Corners::Triangle([a, c, d])];
            description.cells.extend(if triangles { halves.to_vec() } else { vec![Corners::Quad(corners)] });
        }
    }
    let sides: [&dyn Fn(usize) -> NodeId; 4] =
        [&|k| node(0, k), &|k| node(across, k), &|k| node(k, 0), &|k| node(k, across)];
    for (name, side) in BOX_SIDES.iter().zip(sides) {
        description.boundaries.push(((*name).to_owned(), (0..across).map(|k| [side(k), side(k + 1)]).collect()));
    }
    Arc::new(Mesh::from_description(&description, Geometry::Planar, 1.0).unwrap())
}

fn on_mesh(problem: &Problem, mesh: Arc<Mesh>) -> Arc<Problem> {
    Arc::new(Problem { mesh, ..problem.clone() })
}
