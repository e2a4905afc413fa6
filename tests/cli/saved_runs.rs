//! Saving, continuing and interrupting runs.

use std::io::{BufRead, BufReader};

use crate::support::Desk;

#[test]
fn fifty_steps_and_fifty_more_equal_a_hundred() {
    // Accelerated steady runs converge in fewer steps than that, so they are cut sooner.
    let cases = [
        ("air-shock-tube --set solver.order=2", 50),
        ("relaxing-shock --set mesh.cells=40", 50),
        ("shock-bubble --set mesh.cells=[36,8] --set solver.end_time=1", 50),
        ("lobb-sphere-planar --set mesh.cells=[12,12] --set solver.accelerate=false", 50),
        ("ramp.toml --set solver.end_time=1", 50),
        ("lobb-sphere --set mesh.cells=[40,40]", 7),
        ("lobb-experiment --set mesh.cells=[16,12]", 7),
        ("double-cone --set mesh.cells=2000", 7),
    ];
    for (case, half) in cases {
        let (desk, whole) = (Desk::new(), 2 * half);
        crate::meshes::write_ramp(&desk, "ramp.toml", "ramp-4.1-binary.msh");
        desk.run(&format!("run {case} --set solver.max_steps={whole} --out whole.csv"));
        desk.run(&format!("run {case} --set solver.max_steps={half} --out half.bowshock"));
        std::fs::remove_file(desk.path("ramp-4.1-binary.msh")).unwrap();
        let summary = desk.json(&format!("run half.bowshock --set solver.max_steps={whole} --out halves.csv"));
        assert_eq!(summary["steps"], whole, "{case}");
        assert!(desk.read("whole.csv") == desk.read("halves.csv"), "{case}");
    }
}

#[test]
fn a_saved_run_goes_on_to_its_end_and_beyond() {
    let desk = Desk::new();
    desk.run("run sod --out whole.csv");
    desk.run("run sod --set solver.max_steps=50 --out run.bowshock");
    desk.run("run run.bowshock --out run.bowshock --out rest.csv");
    assert!(desk.read("whole.csv") == desk.read("rest.csv"));
    assert!(desk.try_run("run run.bowshock").err.contains("at its end already"));
    let finer = desk.json("run run.bowshock --flux god --set mesh.cells=400 --set solver.end_time=0.25");
    assert!(finer["time"] == 0.25 && finer["cells"] == 400 && finer["density_error"].as_f64().unwrap() < 0.03);
}

#[test]
fn a_damaged_saved_run_is_refused() {
    let desk = Desk::new();
    desk.run("run sod --out run.bowshock");
    let mut bytes = desk.read("run.bowshock");
    desk.write("short.bowshock", &bytes[..bytes.len() - 1]);
    desk.assert_refused("run short.bowshock", "cut off");
    bytes[2000] ^= 1;
    desk.write("altered.bowshock", &bytes);
    desk.assert_refused("run altered.bowshock", "checksum");
    bytes[8] = 2;
    desk.write("later.bowshock", &bytes);
    desk.assert_refused("run later.bowshock", "format 2");
}

#[test]
fn a_kill_during_a_save_leaves_the_old_file_whole() {
    let desk = Desk::new();
    desk.write("result.csv", "old");
    let large = "run four-quadrants --set mesh.cells=[600,600] --set solver.max_steps=0 --out result.csv";
    let mut child = desk.command(large).spawn().unwrap();
    let is_writing = || {
        let mut files = std::fs::read_dir(desk.path("")).unwrap().flatten();
        files.any(|file| file.metadata().is_ok_and(|file| file.len() > 3))
    };
    while !is_writing() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // On a busy machine the kill may come too late, and then the new file is whole.
    assert!(desk.read("result.csv") == b"old" || desk.rows("result.csv", ["x"]).len() == 360_000);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_last_finished_step() {
    let desk = Desk::new();
    let long = "air-shock-tube --set mesh.cells=2000 --set solver.end_time=1";
    let mut child = desk.command(&format!("run {long} --json --out a.csv --out a.bowshock")).spawn().unwrap();
    // Its first note comes when it is ready to be interrupted.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let steps = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["steps"];
    desk.run(&format!("run {long} --set solver.max_steps={steps} --out b.csv"));
    desk.run(&format!("run a.bowshock --set solver.max_steps={steps} --out c.csv"));
    assert!(desk.read("a.csv") == desk.read("b.csv") && desk.read("a.csv") == desk.read("c.csv"));
}
