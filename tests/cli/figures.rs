//! What the figures of `bowshock run` show.

use crate::support::ScratchDir;

/// Runs a command that ends in `--out`, and returns the texts of the figure.
fn texts(folder: &ScratchDir, command: &str) -> Vec<String> {
    folder.run(&format!("{command} --out figure.svg"));
    let svg = String::from_utf8(folder.read("figure.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| Some(node.text()?.to_owned()))
        .collect()
}

#[track_caller]
fn assert_shows(texts: &[String], expected: &[&str]) {
    for part in expected {
        assert!(texts.iter().any(|text| text.contains(part)), "no \"{part}\" in {texts:?}");
    }
}

#[test]
fn measured_data_are_drawn_with_their_distance_and_outlive_their_table_in_a_saved_run() {
    let folder = ScratchDir::new();
    // No wave reaches these points, so the Mach number there is 0, and the distance is √((0.3² + 0.4²)/2).
    folder.write("lab/shot.csv", "x (mm),M\n-480,0.3\n480,0.4\n900,0\n");
    let data = "[[data]]\nlabel = 'Shot <12>'\nfield = 'mach'\nalong = 'x'\npath = 'shot.csv'\ny = { error = 0.1 }\n";
    folder.write("lab/tube.toml", folder.run("presets sod") + data);
    let expected = ["Mach number", "Shot <12>", "0.354 RMS from HLL (2 of 3 points)"];
    assert_shows(&texts(&folder, "run lab/tube.toml --flux hll --out run.bowshock"), &expected);
    assert_eq!(folder.json("check lab/tube.toml")["data"]["set 1"]["x_range"], serde_json::json!([-0.48, 0.9]));

    std::fs::remove_file(folder.path("lab/shot.csv")).unwrap();
    assert_shows(&texts(&folder, "run run.bowshock"), &expected);
    folder.assert_refused("run lab/tube.toml", "there is no table");
}

#[test]
fn each_kind_of_line_takes_measured_data() {
    let folder = ScratchDir::new();
    let sphere = "run lobb-sphere --set mesh.cells=[12,12]";
    let sweep = "sweep sod --set mesh.cells=20 --vary solver.cfl --values 0.2,0.4 --result steps";
    for (command, set) in [
        (sphere, "field = \"rho\", along = \"stagnation-line\", points = [[-6.7e-3, 0.05]]"),
        (sphere, "field = \"T\", along = \"wall\", points = [[-3e-3, 9000]]"),
        (sphere, "field = \"p\", along = { from = [-7e-3, 0], to = [-6e-3, 3e-3] }, points = [[1e-3, 1e5]]"),
        ("run heat-bath", "field = \"Tv_O2\", along = \"time\", points = [[1e-6, 5000]]"),
        (sweep, "axes = [\"solver.cfl\", \"Steps\"], points = [[0.3, 20]]"),
    ] {
        let shown = texts(&folder, &format!("{command} --set 'data[0]={{ label = \"Shot 12\", {set} }}'"));
        assert_shows(&shown, &["Shot 12", "RMS from REL"]);
    }
}

#[test]
fn the_view_chooses_the_figure() {
    let folder = ScratchDir::new();
    let sphere = "run lobb-experiment --set mesh.cells=[16,10] --set solver.residual_drop=1e-3";
    let shock = "run relaxing-shock --set mesh.cells=40 --set solver.end_time=3e-5";
    let figures: [(&str, &str, &[&str]); 9] = [
        ("run sod", "--set view.show=waves", &["Cells from the fan", "Cells from the contact", "Cells from the shock"]),
        ("run sod", "--set view.show=error", &["Density ρ less exact (kg/m³)"]),
        ("run sod", "--set view.show=nose", &["needs a 2D mesh", "Density ρ (kg/m³)"]),
        ("converge sod", "--cells 20,40", &["Resolution N", "Cost"]),
        (shock, "--set view.fields=[mole-fractions] --set view.axis=log-from-shock", &["X NO", "behind the shock"]),
        (sphere, "", &["T above, Tᵥ N₂ below", "Lobb (1964)", "Mass fractions", "Mach 14"]),
        (sphere, "--set view.show=unrolled --set view.fields=Tv_O2/T", &["Along the wall", "Tᵥ/T of O₂"]),
        (sphere, "--set view.along.through=[-6.4e-3,1e-3] --set view.below=Y_O", &["Time of flight", "fraction of O"]),
        (sphere, "--set view.along.through=[1,1]", &["outside the mesh"]),
    ];
    for (command, options, expected) in figures {
        assert_shows(&texts(&folder, &format!("{command} {options}")), expected);
    }
    let steps = folder.json(&format!("{sphere} --out sphere.bowshock"))["steps"].clone();
    assert_eq!(folder.json("run sphere.bowshock --set view.show=flow")["steps"], steps);
    folder.assert_refused("run sod --set view.show=wave", "did you mean \"waves\"");
}
