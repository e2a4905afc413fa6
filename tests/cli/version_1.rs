//! Files of the first release, which every later one must open. Each saved run was stopped before its end.

use crate::support::{ScratchDir, assert_near, fixture};

fn scratch_with(name: &str) -> ScratchDir {
    let scratch = ScratchDir::new();
    std::fs::copy(fixture("version-1").join(name), scratch.path(name)).unwrap();
    scratch
}

fn continued(name: &str, steps_taken: u64) -> (ScratchDir, serde_json::Value) {
    let scratch = scratch_with(name);
    assert_eq!(scratch.json(&format!("check {name}"))["steps_taken"], steps_taken);
    let summary = scratch.json(&format!("run {name} --out end.csv"));
    (scratch, summary)
}

#[test]
fn the_case_file_means_what_it_meant() {
    let states = &scratch_with("tube.toml").json("check tube.toml")["states"];
    let molar_mass = 0.7 * 28.0134e-3 + 0.2 * 31.9988e-3 + 0.1 * 44e-3;
    assert_near(states["driven"]["p"].as_f64().unwrap(), 1.2 * 8.314_462_618 / molar_mass * 293.15, 1e-12);
    assert_near(states["shocked"]["Tv"]["N2"].as_f64().unwrap(), 1000.0, 1e-12);
    assert_eq!(states["driver"]["p"], 1e6);
}

#[test]
fn the_saved_tube_goes_on_to_the_exact_solution() {
    let (_, summary) = continued("tube.bowshock", 5);
    assert!(summary["time"] == 3e-4 && summary["density_error"].as_f64().unwrap() < 0.1);
}

#[test]
fn the_saved_sphere_converges() {
    let (_, summary) = continued("sphere.bowshock", 5);
    assert_eq!(summary["converged"], true);
    assert_near(summary["standoff"].as_f64().unwrap(), 0.394 * 6.35e-3, 0.2);
}

#[test]
fn the_saved_ramp_brings_its_mesh() {
    let (scratch, summary) = continued("ramp.bowshock", 5);
    assert_eq!(summary["converged"], true);
    assert_near(scratch.rows("end.csv", ["volume"]).iter().flatten().sum(), 1.875, 1e-12);
}

/// The expected values are those at which the first release ended the same runs.
#[test]
fn steady_runs_saved_half_way_go_on_to_the_same_flow() {
    for (name, steps_taken, standoff, pressure) in [
        ("reacting.bowshock", 25, 5.650_461e-4, 171_944.5),
        ("reacting-coarse.bowshock", 6, 5.650_461e-4, 171_944.5),
        ("cone.bowshock", 12, 0.0, 1_232.507),
    ] {
        let (_, summary) = continued(name, steps_taken);
        assert_eq!(summary["converged"], true, "{name}");
        assert!((summary["standoff"].as_f64().unwrap() - standoff).abs() <= 1e-3 * standoff, "{name}: {summary}");
        assert_near(summary["stagnation_pressure"].as_f64().unwrap(), pressure, 1e-3);
    }
}
