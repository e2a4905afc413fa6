//! Subcommands, options and exit statuses.

use crate::support::{ScratchDir, assert_near};

#[test]
fn every_listed_preset_prints_a_case_file_that_runs() {
    let scratch = ScratchDir::new();
    for name in scratch.run("presets").lines().filter_map(|line| line.split_whitespace().next()) {
        scratch.write("copy.toml", scratch.run(&format!("presets {name}")));
        assert_eq!(scratch.json("run copy.toml --set solver.max_steps=2")["steps"], 2, "{name}");
    }
}

#[test]
fn a_run_writes_every_kind_of_output() {
    let scratch = ScratchDir::new();
    let outputs = "--out a.csv --out a.vtu --out a.png --out a.svg --out a.GIF --out a.bowshock";
    let summary = scratch.json(&format!("run air-shock-tube --flux HLL --set mesh.cells=8 {outputs}"));
    assert_eq!((summary["cells"].as_u64(), summary["time"].as_f64()), (Some(8), Some(1.5e-4)));
    let starts: [(&str, &[u8]); 6] = [
        ("a.csv", b"x,volume,rho,u,p,T,mach,gamma,entropy,Y_N2,"),
        ("a.vtu", b"<?xml"),
        ("a.png", b"\x89PNG"),
        ("a.svg", b"<"),
        ("a.GIF", b"GIF89a"),
        ("a.bowshock", b"BOWSHOCK"),
    ];
    for (name, start) in starts {
        assert!(scratch.read(name).starts_with(start), "{name}");
    }
    assert_eq!(scratch.json("check a.bowshock")["solver"]["flux"], "hll");
}

#[test]
fn the_thread_count_does_not_change_the_result() {
    let scratch = ScratchDir::new();
    for threads in [1, 3] {
        scratch.run(&format!("run four-quadrants --set solver.max_steps=5 --threads {threads} --out {threads}.csv"));
    }
    assert!(scratch.read("1.csv") == scratch.read("3.csv"));
}

#[test]
fn check_describes_the_states_in_si_units() {
    let scratch = ScratchDir::new();
    let described =
        scratch.json("check lobb-experiment --set 'states.freestream.p=5 mmHg' --set 'mesh.radius=0.25 in'");
    assert_near(described["states"]["freestream"]["p"].as_f64().unwrap(), 666.61, 1e-5);
    assert_near(described["states"]["freestream"]["mach"].as_f64().unwrap(), 14.03, 1e-3);
    assert!(scratch.run("check air-shock-tube").contains("sum to 0.99999065 and were normalised"));
    scratch.write("lesson.md", "# Waves\n\n## The shock\n\nWatch it.\n");
    assert_eq!(scratch.json("check lesson.md")["steps"][0], "The shock");
    scratch.write("measured.csv", "x;p\r\n0,5;1\r\n1,5;3\r\n");
    assert_eq!(scratch.json("check measured.csv")["column 1"]["mean"], 1.0);
}

#[test]
fn a_case_from_notepad_gives_the_same_result() {
    let scratch = ScratchDir::new();
    let clean = scratch.run("presets hot-interface");
    let typed = clean.replace("T = 300", "t = 26,85 °C").replace("p = 1e5", "P = \"1 Bar\"").replace('\n', "\r\n");
    scratch.write("wide.txt", format!("\u{feff}{typed}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    scratch.write("legacy.txt", encoding_rs::WINDOWS_1252.encode(&typed.replace('γ', "gamma")).0);
    for case in ["hot-interface", "wide.txt", "legacy.txt"] {
        scratch.run(&format!("run {case} --out {case}.csv"));
        assert!(scratch.read(&format!("{case}.csv")) == scratch.read("hot-interface.csv"), "{case}");
    }
}

#[test]
fn bad_input_exits_with_2_and_its_cause() {
    let scratch = ScratchDir::new();
    scratch.write("typo.toml", "[gas]\nspecies = [\"N2\"]\nmodle = \"frozen\"\n");
    let refusals = [
        ("run lobb-spere", "did you mean \"lobb-sphere\""),
        ("rnu sod", "did you mean \"run\""),
        ("sod check sod", "after the command"),
        ("presets sodd", "did you mean \"sod\""),
        ("run missing/case.toml", "cannot read missing/case.toml"),
        ("check typo.toml", "typo.toml, line 3: gas.modle: unknown key \"modle\"; did you mean \"model\"?"),
        ("run sod --flux rell", "did you mean \"rel\""),
        ("run sod --threads 0", "--threads"),
        ("run material-interface --flux roe-pg", "composition is not uniform"),
        ("check sod --set boundary.left=periodic", "no partner"),
        ("run sod --out a.xlsx", "must end in .csv"),
        ("converge sod --cells 10,0", "positive whole number"),
        ("sweep sod --vary solver.gama --values 2,3", "did you mean \"gamma\""),
    ];
    for (arguments, reason) in refusals {
        scratch.assert_refused(arguments, reason);
    }
}

#[test]
fn an_unwritable_output_is_reported_before_the_run() {
    let scratch = ScratchDir::new();
    scratch
        .assert_refused("run four-quadrants --set solver.end_time=1 --out a.csv --out missing/b.csv", "missing/b.csv");
    assert!(!scratch.path("a.csv").exists());
}

#[test]
fn a_failed_run_exits_with_1_and_keeps_the_last_good_field() {
    let scratch = ScratchDir::new();
    let outcome = scratch.try_run("run air-shock-tube --set solver.cfl=3 --out last.csv");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.err.contains("cell"), "{}", outcome.err);
    assert!(scratch.rows("last.csv", ["rho", "p"]).iter().flatten().all(|&value| value > 0.0));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = ScratchDir::new();
    for arguments in ["presets", "check sod", "run air-shock-tube --json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = scratch.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
}

#[test]
fn a_grid_study_gives_a_falling_error() {
    let scratch = ScratchDir::new();
    assert!(scratch.run("converge sod --cells 50,100,200 --out errors.csv").contains("order"));
    let errors = scratch.rows("errors.csv", ["error"]);
    assert!(errors.len() == 3 && errors.is_sorted_by(|a, b| a[0] > b[0]));
}

#[test]
fn the_parts_of_a_sweep_add_up_to_the_whole() {
    let scratch = ScratchDir::new();
    let sweep = "sweep sod --vary solver.gamma --from 1.5 --to 3 --count 5 --result error";
    let part = |number| scratch.run(&format!("{sweep} --part {number}/3"));
    let rows =
        |text: &str| text.lines().skip(1).map(|row| row.split(',').take(3).collect::<String>()).collect::<Vec<_>>();
    let joined: Vec<_> = (1..=3).flat_map(|number| rows(&part(number))).collect();
    assert_eq!((joined.len(), joined), (5, rows(&scratch.run(sweep))));
}

#[test]
fn users_words_stay_text_in_every_output() {
    let scratch = ScratchDir::new();
    let (title, name) = ("</text><b>A & B", "=1+1,\\\"<i>");
    let case =
        scratch.run("presets sod").replace("Sod's shock tube", title).replace("[\"gas\"]", &format!("[\"{name}\"]"));
    scratch.write("odd.toml", case.replace("custom.gas", &format!("custom.\"{name}\"")));
    scratch.run("run odd.toml --out a.svg --out a.vtu --out a.csv");
    let column = "Y_=1+1,\"<i>";
    assert_eq!(scratch.rows("a.csv", [column])[0], [1.0]);
    let [svg, vtu] = ["a.svg", "a.vtu"].map(|file| String::from_utf8(scratch.read(file)).unwrap());
    assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some(title)));
    assert!(roxmltree::Document::parse(&vtu).unwrap().descendants().any(|node| node.attribute("Name") == Some(column)));
}

#[test]
fn a_name_with_a_semicolon_is_quoted_in_csv() {
    let scratch = ScratchDir::new();
    let case = scratch.run("presets sod").replace("[\"gas\"]", "[\"a;b\"]").replace("custom.gas", "custom.\"a;b\"");
    scratch.write("odd.toml", case);
    scratch.run("run odd.toml --set solver.max_steps=1 --out a.csv");
    assert!(String::from_utf8(scratch.read("a.csv")).unwrap().contains(",entropy,\"Y_a;b\"\n"));
}
