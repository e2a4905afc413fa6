//! Saving, continuing and interrupting runs.

use crate::support::ScratchDir;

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
        let (scratch, whole) = (ScratchDir::new(), 2 * half);
        crate::meshes::write_ramp(&scratch, "ramp.toml", "ramp-4.1-binary.msh");
        scratch.run(&format!("run {case} --set solver.max_steps={whole} --out whole.csv"));
        scratch.run(&format!("run {case} --set solver.max_steps={half} --out half.bowshock"));
        std::fs::remove_file(scratch.path("ramp-4.1-binary.msh")).unwrap();
        let summary = scratch.json(&format!("run half.bowshock --set solver.max_steps={whole} --out halves.csv"));
        assert_eq!(summary["steps"], whole, "{case}");
        assert!(scratch.read("whole.csv") == scratch.read("halves.csv"), "{case}");
    }
}

#[test]
fn a_saved_run_goes_on_to_its_end_and_beyond() {
    let scratch = ScratchDir::new();
    scratch.run("run sod --out whole.csv");
    scratch.run("run sod --set solver.max_steps=50 --out run.bowshock");
    scratch.run("run run.bowshock --out run.bowshock --out rest.csv");
    assert!(scratch.read("whole.csv") == scratch.read("rest.csv"));
    assert!(scratch.try_run("run run.bowshock").err.contains("at its end already"));
    let finer = scratch.json("run run.bowshock --flux god --set mesh.cells=400 --set solver.end_time=0.25");
    assert!(finer["time"] == 0.25 && finer["cells"] == 400 && finer["density_error"].as_f64().unwrap() < 0.03);
}

#[test]
fn a_damaged_saved_run_is_refused() {
    let scratch = ScratchDir::new();
    scratch.run("run sod --out run.bowshock");
    let mut bytes = scratch.read("run.bowshock");
    scratch.write("short.bowshock", &bytes[..bytes.len() - 1]);
    scratch.assert_refused("run short.bowshock", "cut off");
    bytes[2000] ^= 1;
    scratch.write("altered.bowshock", &bytes);
    scratch.assert_refused("run altered.bowshock", "checksum");
    bytes[8] = 2;
    scratch.write("later.bowshock", &bytes);
    scratch.assert_refused("run later.bowshock", "format 2");
}

#[test]
fn a_kill_during_a_save_leaves_the_old_file_whole() {
    let scratch = ScratchDir::new();
    scratch.write("result.csv", "old");
    let large = "run four-quadrants --set mesh.cells=[600,600] --set solver.max_steps=0 --out result.csv";
    let mut child = scratch.command(large).spawn().unwrap();
    let is_writing = || {
        let mut files = std::fs::read_dir(scratch.path("")).unwrap().flatten();
        files.any(|file| file.metadata().is_ok_and(|file| file.len() > 3))
    };
    while !is_writing() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // On a busy machine the kill may come too late, and then the new file is whole.
    assert!(scratch.read("result.csv") == b"old" || scratch.rows("result.csv", ["x"]).len() == 360_000);
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_last_finished_step() {
    use std::io::{BufRead, BufReader};

    let scratch = ScratchDir::new();
    let long = "air-shock-tube --set mesh.cells=2000 --set solver.end_time=1";
    let mut child = scratch.command(&format!("run {long} --json --out a.csv --out a.bowshock")).spawn().unwrap();
    // Its first note comes when it is ready to be interrupted.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let steps = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["steps"];
    scratch.run(&format!("run {long} --set solver.max_steps={steps} --out b.csv"));
    scratch.run(&format!("run a.bowshock --set solver.max_steps={steps} --out c.csv"));
    assert!(scratch.read("a.csv") == scratch.read("b.csv") && scratch.read("a.csv") == scratch.read("c.csv"));
}
