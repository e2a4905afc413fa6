//! Nozzles, channels and gauges.

use crate::support::{ScratchDir, assert_near};

#[test]
fn a_nozzle_has_a_column_of_areas_and_reports_its_shock() {
    let folder = ScratchDir::new();
    let summary = folder.json("run laval-nozzle --out nozzle.csv");
    assert_near(summary["shock_position"].as_f64().unwrap(), 0.59933, 0.02);
    for [x, area] in folder.rows("nozzle.csv", ["x", "area"]) {
        assert_near(area, 1.0 + 2.2 * x * x, 1e-12);
    }
}

#[test]
fn a_history_has_every_step_and_ends_at_the_field() {
    let folder = ScratchDir::new();
    let gauges = "--set gauge=[{name=\"left\",at=-0.5},{name=\"mid\",at=0.101}]";
    let summary = folder.json(&format!("run sod {gauges} --history h.csv --out field.csv"));
    let history = folder.rows("h.csv", ["time", "left.p", "mid.p"]);
    assert_eq!(history.len() as u64, summary["steps"].as_u64().unwrap() + 1);
    assert_eq!(history[0], [0.0, 1.0, 0.1]);
    assert_eq!(history[history.len() - 1], [0.2, 1.0, folder.rows("field.csv", ["p"])[120][0]]);
    folder.assert_refused("run sod --history h.csv", "no gauge");
    folder.assert_refused("run sound --history h.png", ".csv");
}

#[test]
fn a_subsonic_outflow_gets_a_note() {
    let note = |arguments: &str| ScratchDir::new().try_run(arguments).err.contains("{ pressure = ");
    assert!(note("run laval-nozzle --set boundary.right=outflow --set solver.end_time=0.01 --set states.tank.u=10"));
    assert!(!note("run sod") && !note("run compression-corner"));
}

#[test]
fn saved_channels_and_nozzles_go_on_bit_for_bit() {
    let folder = ScratchDir::new();
    for case in ["forward-step --set mesh.cells=300", "double-mach --set mesh.cells=300", "sharma-nozzle", "sound"] {
        folder.run(&format!("run {case} --set solver.max_steps=20 --out whole.csv"));
        folder.run(&format!("run {case} --set solver.max_steps=10 --out half.bowshock"));
        folder.run("run half.bowshock --set solver.max_steps=20 --out resumed.csv");
        assert!(folder.read("whole.csv") == folder.read("resumed.csv"), "{case}");
    }
}
