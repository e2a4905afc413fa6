//! Steady flows round bodies against shock theory.

use super::{assert_within, case, solve, start};
use crate::analysis::Body;
use crate::case::MeshKind;
use crate::flux::Flux;
use crate::mesh::BoundaryId;
use crate::solver::{Condition, End, Solution, Solver};

/// The stand-off in radii, and the stagnation pressure over the exact one.
fn sphere(preset: &str, flux: Flux, resolution: usize) -> (f64, f64) {
    let solution = solve(&case(preset, flux, &[]).with_resolution(resolution));
    let body = Body::of(&solution.problem).unwrap();
    assert_within(1e-9, body.radius.unwrap(), 6.35e-3);
    let standoff = body.standoff(&solution).unwrap() / 6.35e-3;
    let pressure = body.stagnation_pressure(&solution) / (301.865 * body.freestream.pressure);
    println!(
        "{preset}, {resolution}², {}: Δ/R {standoff:.4}, p₀ over exact {pressure:.4}, {} steps",
        flux.label(),
        solution.steps
    );
    (standoff, pressure)
}

#[test]
fn both_spheres_converge_on_40_cells_across() {
    for flux in Flux::RELAXED {
        assert_within(0.06, sphere("lobb-sphere-planar", flux, 40).0, 0.394);
        assert!((0.11..0.14).contains(&sphere("lobb-sphere", flux, 40).0));
    }
}

#[test]
#[ignore = "slow: six steady runs on 80² cells"]
fn both_spheres_have_the_known_standoff_on_80_cells_across() {
    let found = Flux::RELAXED.map(|flux| (sphere("lobb-sphere-planar", flux, 80), sphere("lobb-sphere", flux, 80)));
    for ((standoff, pressure), (axisymmetric, _)) in found {
        assert_within(0.03, standoff, 0.394);
        assert_within(0.02, pressure, 1.0);
        assert!((0.12..=0.14).contains(&axisymmetric));
    }
}

#[test]
fn gas_at_rest_stays_at_rest_round_a_body() {
    for (preset, resolution, axisymmetric) in
        [("lobb-sphere", 12, true), ("lobb-sphere", 12, false), ("double-cone", 300, true)]
    {
        for flux in Flux::RELAXED {
            let mut case = case(preset, flux, &[]).with_resolution(resolution);
            case.mesh.axisymmetric = axisymmetric;
            let mut problem = (*case.problem().unwrap()).clone();
            problem.initial.state.velocity = [0.0; 2];
            problem.conditions.fill(Condition::Wall);
            problem.settings.end = End::Time(1.0);
            problem.settings.max_steps = Some(100);
            let mut solver = Solver::new(problem.into()).unwrap();
            solver.run().unwrap();
            let fastest = solver.solution().cells().map(|parcel| parcel.mach()).fold(0.0, f64::max);
            assert!(fastest < 1e-13, "{preset}, {}: Mach {fastest}", flux.label());
        }
    }
}

#[test]
fn a_closed_box_keeps_its_species_and_its_energy() {
    let totals = |solution: &Solution| {
        let layout = solution.gas().layout();
        let total = |variable: usize| -> f64 {
            solution
                .mesh()
                .cell_ids()
                .map(|cell| solution.mesh().volume(cell) * solution.cell(cell).conserved[variable])
                .sum()
        };
        layout.densities().chain(layout.energy()..layout.variables()).map(total).collect::<Vec<_>>()
    };
    for axisymmetric in ["mesh.axisymmetric=false", "mesh.axisymmetric=true"] {
        for flux in Flux::RELAXED {
            let closed = [
                "boundary.left=\"wall\"",
                "boundary.right=\"wall\"",
                "solver.order=1",
                "solver.end_time=2e-3",
                axisymmetric,
            ];
            let case = case("shock-bubble", flux, &closed).with_resolution(45);
            for (after, before) in totals(&solve(&case)).into_iter().zip(totals(&start(&case).solution())) {
                assert_within(1e-12, after, before);
            }
        }
    }
}

/// The mean wall pressure on the rear half of a sharp body, over the freestream's.
fn sharp_body(flux: Flux, degrees: f64, axisymmetric: bool, cells: usize) -> f64 {
    let mut case = case("double-cone", flux, &["states.freestream.Y={ N2 = 1 }"]);
    case.mesh.kind = MeshKind::Body { points: vec![[0.0, 0.0], [0.1, 0.1 * degrees.to_radians().tan()]], cells };
    case.mesh.axisymmetric = axisymmetric;
    let solution = solve(&case);
    let body = Body::of(&solution.problem).unwrap();
    assert_eq!((body.radius, body.standoff(&solution)), (None, Some(0.0)));
    let rear: Vec<f64> = body.wall_pressure(&solution).into_iter().filter(|[x, _]| *x > 0.05).map(|[_, p]| p).collect();
    let (theory, expected) = body.tip_pressure().unwrap();
    let mean = rear.iter().sum::<f64>() / rear.len() as f64 / expected;
    let worst = rear.iter().map(|pressure| (pressure / expected - 1.0).abs()).fold(0.0, f64::max);
    println!(
        "{theory}, {} cells, {}: mean over theory {mean:.4}, worst cell off by {worst:.4}",
        solution.mesh().cell_count(),
        flux.label()
    );
    mean
}

#[test]
fn a_coarse_wedge_matches_theory_and_a_cone_approaches_it() {
    assert_within(0.02, sharp_body(Flux::Rel, 25.0, false, 2000), 1.0);
    let [coarse, fine] = [1000, 4000].map(|cells| (sharp_body(Flux::Rel, 25.0, true, cells) - 1.0).abs());
    assert!(fine < 0.7 * coarse);
}

#[test]
#[ignore = "slow: six steady runs on 20,000 cells"]
fn a_wedge_and_a_cone_match_oblique_shock_theory_and_taylor_maccoll() {
    for (wedge, cone) in
        Flux::RELAXED.map(|flux| (sharp_body(flux, 25.0, false, 20_000), sharp_body(flux, 25.0, true, 20_000)))
    {
        assert_within(0.02, wedge, 1.0);
        assert_within(0.03, cone, 1.0);
    }
}

#[test]
#[ignore = "slow: six steady runs on 12,000 cells"]
fn the_double_cone_converges_on_12000_cells() {
    for axisymmetric in ["mesh.axisymmetric=false", "mesh.axisymmetric=true"] {
        for flux in Flux::RELAXED {
            let solution = solve(&case("double-cone", flux, &[axisymmetric]).with_resolution(12_000));
            println!("double cone, {axisymmetric}, {}: {} steps", flux.label(), solution.steps);
            assert!(inflow_is_undisturbed(&solution));
        }
    }
}

/// Whether the bow shock keeps clear of the inflow boundary.
fn inflow_is_undisturbed(solution: &Solution) -> bool {
    let problem = &solution.problem;
    problem.conditions.iter().enumerate().all(|(index, condition)| {
        let Condition::Inflow(state) = condition else { return true };
        let mut faces = problem.mesh.boundary_faces(BoundaryId::new(index));
        faces.all(|face| solution.cell(face.inner).pressure() < 1.5 * state.pressure)
    })
}
