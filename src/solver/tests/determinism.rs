//! The answer depends on neither the threads, the instructions, the traversal nor a pause.

use super::*;
use crate::simd::Isa;

const SECOND: &str = "solver.order=2";
/// Hot enough that the cells in the waves need substeps, and the others none.
const REACTING: [&str; 3] = ["gas.species=['N2','O2','NO','N','O']", "gas.model=reacting", "states.upper-right.p=3e6"];

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for (preset, overrides) in [
        ("four-quadrants", &["mesh.cells=[150,150]", "solver.max_steps=12", "solver.flux=god"][..]),
        ("four-quadrants", &["mesh.cells=[90,70]", "solver.max_steps=12", SECOND, "boundary.default=periodic"]),
        ("double-cone", &["mesh.cells=5000", "solver.max_steps=12", "solver.accelerate=false", SECOND]),
        ("sedov", &["mesh.cells=[120,120]", "solver.max_steps=20", "solver.limiter=unlimited"]),
        ("forward-step", &["solver.max_steps=12"]),
        ("four-quadrants", &["mesh.cells=[60,700]", "solver.max_steps=3", SECOND]),
        ("four-quadrants", &[&["mesh.cells=[70,60]", "solver.max_steps=6"][..], &REACTING].concat()),
        ("double-cone", &["mesh.cells=3000", "solver.max_steps=25", "solver.flux=rel-hll", SECOND]),
        ("lobb-experiment", &["mesh.cells=[50,40]", "solver.max_steps=60", "solver.flux=hll"]),
        ("lobb-experiment", &["mesh.cells=[50,40]", "solver.max_steps=25", "gas.set=air11", "gas.model=equilibrium"]),
        (
            "four-quadrants",
            &[&["mesh.cells=[70,60]", "solver.max_steps=6", "gas.set=air11"][..], &REACTING[1..]].concat(),
        ),
    ] {
        let problem = problem(preset, overrides);
        let [one, three, eight] = [1, 3, 8].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let solver = pool.install(|| solved(problem.clone()));
            (solver.checkpoint(), solver.net_outflow().to_vec())
        });
        assert!(one == three && one == eight, "{preset}");
    }
}

#[test]
fn vector_paths_agree_with_the_portable_one_to_round_off() {
    const EXPLICIT: &str = "solver.accelerate=false";
    for (preset, overrides) in [
        ("sod", &["mesh.cells=101"][..]),
        ("air-shock-tube", &["mesh.cells=101"]),
        ("air-shock-tube", &["mesh.cells=101", SECOND, "solver.max_steps=20"]),
        ("forward-step", &["mesh.cells=800", "solver.max_steps=5"]),
        ("double-mach", &["mesh.cells=800", "solver.max_steps=5"]),
        ("lobb-sphere", &["mesh.cells=[21,13]", "solver.max_steps=60", EXPLICIT]),
        ("double-cone", &["mesh.cells=800", "solver.max_steps=30", EXPLICIT]),
        ("double-cone", &["mesh.cells=800", "solver.max_steps=5", EXPLICIT, SECOND]),
    ] {
        for flux in Flux::ALL.into_iter().filter(|flux| flux.info().guarantees.positive || preset == "sod") {
            let choice = format!("solver.flux={}", flux.name());
            assert_paths_agree(problem(preset, &[overrides, &[&choice]].concat()), 1e-11);
        }
    }
    assert_paths_agree(
        problem(
            "lobb-experiment",
            &["mesh.cells=[13,9]", "solver.max_steps=40", "solver.order=1", "solver.flux=rel", EXPLICIT],
        ),
        1e-11,
    );
    for set in ["gas.set=air5", "gas.set=air5-mmt", "gas.set=air11"] {
        assert_paths_agree(problem("heat-bath", &["solver.end_time=1e-5", set]), 1e-11);
    }
    assert_paths_agree(
        problem("four-quadrants", &[&["mesh.cells=[37,20]", "solver.max_steps=8"][..], &REACTING].concat()),
        1e-11,
    );
}

fn assert_paths_agree(problem: Arc<Problem>, round_off: f64) {
    let solve = |isa| {
        let mut solver = Solver::with_isa(problem.clone(), isa).unwrap();
        solver.run().unwrap();
        solver.solution()
    };
    let portable = solve(Isa::Portable);
    for isa in Isa::available().skip(1) {
        let apart = distance(&portable, &solve(isa));
        assert!(apart < round_off, "{isa:?}, {:?}: {apart:e}", problem.settings);
    }
}

#[test]
fn tiles_and_rows_give_the_same_field_on_the_same_cells() {
    for boundary in ["outflow", "wall", "periodic", "{inflow='upper-left'}"] {
        let condition = format!("boundary.default={boundary}");
        let rows = problem("four-quadrants", &["mesh.cells=[40,40]", "solver.max_steps=40", &condition]);
        let tiles = solved(on_mesh(&rows, unit_square(40, false))).solution();
        let renumbered = Solver::from_solution(rows.clone(), &tiles).unwrap().solution();
        assert!(distance(&solved(rows).solution(), &renumbered) < 1e-11, "{boundary}");
    }
}

#[test]
fn a_run_goes_on_from_a_checkpoint_bit_for_bit() {
    for (preset, overrides) in [
        ("shock-bubble", &["mesh.cells=[60,12]"][..]),
        ("lobb-sphere", &["mesh.cells=[40,40]"]),
        ("lobb-experiment", &["mesh.cells=[24,20]"]),
        ("double-cone", &["mesh.cells=1500"]),
    ] {
        let problem = problem(preset, overrides);
        let (mut straight, mut paused) = (Solver::new(problem.clone()).unwrap(), Solver::new(problem.clone()).unwrap());
        for _ in 0..8 {
            for _ in 0..5 {
                straight.step().unwrap();
                paused.step().unwrap();
            }
            paused = Solver::restore(problem.clone(), paused.checkpoint()).unwrap();
        }
        assert!(straight.checkpoint() == paused.checkpoint(), "{preset}");
    }
}

#[test]
fn a_checkpoint_of_another_mesh_is_refused() {
    let checkpoint = Solver::new(problem("sod", &[])).unwrap().checkpoint();
    let refusal = Solver::restore(problem("sod", &["mesh.cells=7"]), checkpoint).err();
    assert_eq!(refusal, Some(SetupError::CheckpointMismatch));
}
