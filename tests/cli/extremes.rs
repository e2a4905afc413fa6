//! Cases at the edge of what makes sense: they run, or they are refused by name.

use crate::support::{ScratchDir, assert_near};

/// Runs with each flux and order, and gives each result to `check` as `out.csv`.
fn with_every_scheme(arguments: &str, check: impl Fn(&ScratchDir)) {
    let scratch = ScratchDir::new();
    for (flux, order) in ["god", "hll", "rel"].into_iter().flat_map(|flux| [(flux, 1), (flux, 2)]) {
        scratch.run(&format!("run {arguments} --flux {flux} --set solver.order={order} --out out.csv"));
        assert!(
            scratch.rows("out.csv", ["rho", "p", "T"]).iter().flatten().all(|value| *value > 0.0 && value.is_finite())
        );
        check(&scratch);
    }
}

#[test]
fn absent_species_stay_exactly_absent() {
    let air = "--set states.left.Y={N2=0.767,O2=0.233} --set states.right.Y={N2=0.767,O2=0.233,NO=0,N=0,O=0}";
    with_every_scheme(&format!("air-shock-tube --set mesh.cells=100 {air}"), |scratch| {
        for [no, n, o, temperature] in scratch.rows("out.csv", ["Y_NO", "Y_N", "Y_O", "Tv_NO"]) {
            assert!([no, n, o] == [0.0; 3] && temperature.is_nan());
        }
    });
}

#[test]
fn vibration_may_start_at_0_or_1_kelvin() {
    let cold = "air-shock-tube --set mesh.cells=50 --set states.left.Tv=0 --set states.right.Tv=1";
    with_every_scheme(cold, |scratch| {
        assert!(scratch.rows("out.csv", ["ev_N2"]).iter().all(|&[energy]| energy == 0.0))
    });
    let scratch = ScratchDir::new();
    for temperature in [0, 1] {
        scratch.run(&format!("run heat-bath --set states.start.Tv={temperature} --out out.csv"));
        let [translation, vibration] = scratch.rows("out.csv", ["T", "Tv_N2"])[0];
        assert_near(vibration, translation, 1e-3);
    }
}

#[test]
fn nitrogen_pulled_apart_opens_a_vacuum() {
    let side = |name, speed| format!("--set states.{name}={{p=1e5,T=300,u={speed},Y={{N2=1}}}}");
    let apart = format!("hot-interface {} {} --set solver.end_time=1e-4", side("left", -3000), side("right", 3000));
    with_every_scheme(&apart, |scratch| assert!(scratch.rows("out.csv", ["rho"])[100][0] < 0.01));
}

#[test]
fn one_cell_is_a_mesh() {
    for arguments in ["sod --set mesh.cells=1", "quirk --set mesh.cells=[1,1]", "lobb-sphere --set mesh.cells=[1,1]"] {
        with_every_scheme(arguments, |scratch| assert_eq!(scratch.rows("out.csv", ["x"]).len(), 1));
    }
}

#[test]
fn the_impossible_is_refused_by_name() {
    let scratch = ScratchDir::new();
    scratch.assert_refused("run sod --set mesh.cells=1e12", "mesh.cells: asks for 1e12 cells");
    scratch.assert_refused("run sod --set mesh.cells=5000001", "asks for 5000001 cells");
    scratch.assert_refused("run lobb-sphere --set mesh.cells=[1e12,1e12]", "limit is 5000000");
    scratch.assert_refused("run double-cone --set mesh.cells=1e12", "limit is 2000000");
    scratch.assert_refused("run lobb-sphere --set states.freestream.mach=0.5", "subsonic");
    scratch.write("large.toml", vec![b'#'; 2 << 20]);
    scratch.assert_refused("run large.toml", "limit of 1 MiB");
}

#[test]
fn a_run_that_could_never_end_says_so() {
    let outcome = ScratchDir::new().try_run("run sod --set solver.end_time=1e19");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.err.contains("solver.end_time"), "{}", outcome.err);
}

#[test]
fn a_tiny_time_step_gets_a_note_with_its_count_of_steps() {
    let notes = |options| ScratchDir::new().json(&format!("check sod {options}"))["notes"].to_string();
    assert!(notes("--set solver.time_step=1e-11").contains("needs 20000000000 steps"));
    assert_eq!(notes("--set solver.time_step=1e-11 --set solver.max_steps=5"), "[]");
    assert_eq!(notes("--set solver.time_step=1e-5"), "[]");
}
