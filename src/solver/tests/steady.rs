use super::*;

const EXPLICIT: &str = "solver.accelerate=false";

fn converged(preset: &str, overrides: &[&str]) -> Solver {
    settled(problem(preset, overrides))
}

#[test]
fn accelerated_and_explicit_runs_reach_the_same_solution() {
    let wedge = ["mesh.cells=1500", "mesh.points=[[0,0],[0.2,0.05]]", "states.freestream.mach=3"];
    let slow_sphere = ["mesh.cells=[32,32]", "states.freestream.mach=3"];
    for (preset, overrides, flux) in [
        ("lobb-sphere", &["mesh.cells=[16,12]"][..], "hll"),
        ("lobb-sphere", &slow_sphere, "rel"),
        ("lobb-sphere", &slow_sphere, "god"),
        ("double-cone", &wedge, "rel"),
        ("double-cone", &wedge, "hll"),
    ] {
        let flux = format!("solver.flux={flux}");
        let [fast, explicit] =
            ["solver.accelerate=true", EXPLICIT].map(|way| converged(preset, &[overrides, &[&flux, way]].concat()));
        let apart = distance(&explicit.solution(), &fast.solution());
        println!(
            "{preset}, {flux}: {apart:.0e} apart, in {} and {} steps",
            fast.progress().steps,
            explicit.progress().steps
        );
        assert!(apart < 1e-6, "{preset}, {flux}: {apart:e}");
        assert!(
            10 * fast.progress().steps < explicit.progress().steps,
            "{preset}, {flux} took as many steps as an explicit run"
        );
    }
}

#[test]
fn a_reacting_steady_state_depends_on_neither_the_courant_number_nor_the_method() {
    let case = ["mesh.cells=[14,10]", "solver.order=1", "solver.residual_drop=1e-11", "solver.flux=hll"];
    let [implicit, bold, timid] = [&[][..], &[EXPLICIT, "solver.cfl=0.5"], &[EXPLICIT, "solver.cfl=0.25"]]
        .map(|way| converged("lobb-experiment", &[&case, way].concat()).solution());
    assert!(distance(&bold, &timid) < 1e-6 && distance(&bold, &implicit) < 1e-6);
}

#[test]
fn a_run_settles_from_the_field_of_another_mach_number_and_mesh() {
    let before = converged("lobb-sphere", &["mesh.cells=[20,20]", "states.freestream.mach=3"]).solution();
    let after = ["mesh.cells=[30,24]", "states.freestream.mach=20", "solver.flux=hll"];
    let mut moved = Solver::from_solution(problem("lobb-sphere", &after), &before).unwrap();
    moved.run().unwrap();
    assert_eq!(moved.progress().status, Status::Finished);
    assert!(distance(&converged("lobb-sphere", &after).solution(), &moved.solution()) < 1e-6);
}

#[test]
fn the_first_answer_is_coarse_and_the_last_is_not() {
    let mut solver = Solver::new(problem("lobb-sphere", &["mesh.cells=[40,40]"])).unwrap();
    assert!(solver.progress().coarse_level > 0);
    solver.run().unwrap();
    assert_eq!(solver.progress().coarse_level, 0);
}

#[test]
fn a_flow_that_is_steady_from_the_start_is_done_at_once() {
    let still = ["solver.steady=true", "states.right.rho=1", "states.right.p=1"];
    assert!(converged("sod", &still).progress().steps < 3);
}

#[test]
fn an_unreachable_residual_ends_at_round_off() {
    let solver = converged("lobb-sphere", &["mesh.cells=[12,12]", "solver.residual_drop=1e-15"]);
    assert!(solver.progress().residual_drop.unwrap() < 1e-12);
}

#[test]
fn the_standoff_falls_from_frozen_to_vibration_to_reacting() {
    let [frozen, vibration, reacting] = ["frozen", "vibration", "reacting"].map(|model| {
        let model = format!("gas.model={model}");
        let solver = converged("lobb-experiment", &["mesh.cells=[30,20]", &model]);
        crate::analysis::Summary::new(&solver.solution(), &solver.progress()).standoff.unwrap()
    });
    assert!(frozen > 1.1 * vibration && vibration > 1.1 * reacting, "{frozen}, {vibration}, {reacting}");
}

#[test]
fn ever_faster_rates_give_the_same_equilibrium_flow() {
    let dense = ["mesh.cells=[24,16]", "solver.order=1", "mesh.radius=0.5", "states.freestream.p=2e7"];
    let [fast, faster] = ["gas.rate_multiplier=1", "gas.rate_multiplier=1e4"].map(|rates| {
        let solver = converged("lobb-experiment", &[&dense[..], &[rates, "solver.residual_drop=1e-7"]].concat());
        crate::analysis::Summary::new(&solver.solution(), &solver.progress()).standoff.unwrap()
    });
    assert!((faster / fast - 1.0).abs() < 1e-3, "{fast}, {faster}");
}

#[test]
fn species_that_are_absent_change_no_vibrating_flow() {
    let flow = |overrides: &[&str]| {
        let case = ["mesh.cells=[16,12]", "gas.model=vibration", "solver.flux=hll"];
        let solution = converged("lobb-sphere", &[&case, overrides].concat()).solution();
        solution.cells().map(|cell| cell.temperature()).collect::<Vec<_>>()
    };
    for (two, five) in flow(&[]).into_iter().zip(flow(&["gas.species=['N2', 'O2', 'NO', 'N', 'O']"])) {
        assert!((five / two - 1.0).abs() < 1e-7, "{two} K and {five} K");
    }
}

#[test]
fn a_gas_whose_molecules_are_all_absent_is_frozen() {
    let [frozen, vibration] = ["gas.model=frozen", "gas.model=vibration"].map(|model| {
        let atoms = ["mesh.cells=[16,12]", "gas.species=['N2', 'N']", "states.freestream.Y={ N = 1 }"];
        converged("lobb-sphere", &[&atoms[..], &[model, "solver.flux=hll"]].concat()).solution()
    });
    assert!(distance(&frozen, &vibration) < 1e-7);
}
