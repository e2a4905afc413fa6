//! Steady flows round bodies against shock theory.

use super::{assert_within, case, solve, start};
use crate::analysis::Body;
use crate::case::{MeshKind, MeshSpec};
use crate::flux::Flux;
use crate::solver::{Condition, End, Solution, Solver};

/// Returns the stand-off in radii, and the stagnation pressure over the exact one.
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
    for flux in Flux::PAPER {
        assert_within(0.06, sphere("lobb-sphere-planar", flux, 40).0, 0.394);
        assert!((0.11..0.14).contains(&sphere("lobb-sphere", flux, 40).0));
    }
}

#[test]
fn both_spheres_have_the_known_standoff_on_80_cells_across() {
    let found = Flux::PAPER.map(|flux| (sphere("lobb-sphere-planar", flux, 80), sphere("lobb-sphere", flux, 80)));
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
        for flux in Flux::PAPER {
            let mut case = case(preset, flux, &[]).with_resolution(resolution);
            case.mesh.axisymmetric = axisymmetric;
            let mut problem = (*case.problem().unwrap()).clone();
            problem.initial.state.nominal.velocity = [0.0; 2];
            problem.conditions.fill(Condition::Wall);
            problem.settings.end = End::Time(1.0);
            problem.settings.max_steps = Some(100);
            let mut solver = Solver::new(problem.into()).unwrap();
            solver.run().unwrap();
            let fastest = solver.solution().cells().map(|state| state.mach()).fold(0.0, f64::max);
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
        for flux in Flux::PAPER {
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

/// Returns the mean wall pressure on the rear half of a sharp body, over the freestream's.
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
        Flux::PAPER.map(|flux| (sharp_body(flux, 25.0, false, 20_000), sharp_body(flux, 25.0, true, 20_000)))
    {
        assert_within(0.02, wedge, 1.0);
        assert_within(0.03, cone, 1.0);
    }
}

#[test]
#[ignore = "slow: six steady runs on 12,000 cells"]
fn the_double_cone_converges_on_12000_cells() {
    for axisymmetric in ["mesh.axisymmetric=false", "mesh.axisymmetric=true"] {
        for flux in Flux::PAPER {
            let solution = solve(&case("double-cone", flux, &[axisymmetric]).with_resolution(12_000));
            println!("double cone, {axisymmetric}, {}: {} steps", flux.label(), solution.steps);
            assert!(rise_at_inflow(&solution) < 1e-3);
        }
    }
}

/// The runs cover every end of the window's sliders and settings between them, on a coarse mesh that smears the shock
/// outwards.
#[test]
#[ignore = "slow: 480 steady runs"]
fn the_bow_shock_stays_inside_the_mesh_over_the_sliders_ranges() {
    const SLIDERS: [[f64; 2]; 5] = [[1.5, 25.0], [5.0, 70.0], [0.01, 0.3], [0.0, 70.0], [0.01, 0.3]];
    let ends = (0..32).map(|bits: u32| [0, 1, 2, 3, 4].map(|slider| f64::from(bits >> slider & 1)));
    // Steps of irrational lengths fill the ranges evenly.
    let between = (1..=48).map(|k| [2.0, 3.0, 5.0, 7.0, 11.0].map(|prime: f64| (f64::from(k) * prime.sqrt()).fract()));
    let mut escapes = Vec::new();
    let settings = ends.chain(between).flat_map(|fractions| [(fractions, false), (fractions, true)]);
    for ((fractions, axisymmetric), flux) in settings.flat_map(|setting| Flux::PAPER.map(|flux| (setting, flux))) {
        let [_, first, first_length, second, second_length] =
            [0, 1, 2, 3, 4].map(|k| SLIDERS[k][0] + fractions[k] * (SLIDERS[k][1] - SLIDERS[k][0]));
        let mach = SLIDERS[0][0] * (SLIDERS[0][1] / SLIDERS[0][0]).powf(fractions[0]);
        let mut points = vec![[0.0; 2]];
        for (degrees, length) in [(first, first_length), (second, second_length), (0.0, 0.04)] {
            let ([x, y], (sine, cosine)) = (points[points.len() - 1], degrees.to_radians().sin_cos());
            points.push([x + length * cosine, y + length * sine]);
        }
        let mut case = case(
            "double-cone",
            flux,
            &[&format!("states.freestream.mach={mach}"), "solver.residual_drop=1e-5", "solver.max_steps=20000"],
        );
        case.mesh = MeshSpec { kind: MeshKind::Body { points, cells: 1500 }, axisymmetric, area: None };
        let mut solver = start(&case);
        solver.run().unwrap();
        let rise = rise_at_inflow(&solver.solution());
        if rise > MAX_RISE {
            escapes.push(format!("{flux:?}, Mach {mach:.2}, {first:.0}° for {first_length:.3} m, {second:.0}° for {second_length:.3} m, axisymmetric {axisymmetric}: {rise:.2}"));
        }
    }
    assert!(escapes.is_empty(), "{escapes:#?}");
}

/// Only the foot of a smeared shock may touch the cells at the inflow.
const MAX_RISE: f64 = 0.1;

fn rise_at_inflow(solution: &Solution) -> f64 {
    Body::of(&solution.problem).unwrap().rise_at_inflow(solution)
}
