//! Flows on imported meshes. docs/files.md says where the public ones come from.

use std::path::PathBuf;

use crate::support::{ScratchDir, assert_near, fixture};

/// A stream with γ = 1.4 and p = 1 through a mesh file.
fn case(mesh: &str, mach: f64, boundaries: &str) -> String {
    format!(
        "gas.species = ['N2']\nstates.stream = {{ p = 1, T = 300, mach = {mach} }}\n\
         mesh = {{ kind = 'file', path = '{mesh}' }}\nsolver = {{ steady = true, residual_drop = 1e-8 }}\n\
         [boundary]\ndefault = {{ inflow = 'stream' }}\n{boundaries}\n"
    )
}

/// Writes a case for one of the small meshes, and the mesh beside it.
pub fn write_ramp(scratch: &ScratchDir, name: &str, mesh: &str) {
    scratch.write(name, case(mesh, 2.0, "ramp_wall = 'wall'\noutlet = 'outflow'"));
    std::fs::copy(fixture("meshes").join(mesh), scratch.path(name).with_file_name(mesh)).unwrap();
}

#[test]
fn a_mesh_is_found_from_the_case_file_and_scaled() {
    let scratch = ScratchDir::new();
    write_ramp(&scratch, "lecture 3/ramp.toml", "ramp.su2");
    assert_eq!(scratch.json("run 'lecture 3/ramp.toml' --set 'mesh.scale=1 mm' --out a.csv")["converged"], true);
    assert_near(scratch.rows("a.csv", ["volume"]).iter().flatten().sum(), 1.875e-6, 1e-12);
    scratch.assert_refused("run 'lecture 3/ramp.toml' --set boundary.Outlett=wall", "did you mean \"Outlet\"");
    scratch.assert_refused("run 'lecture 3/ramp.toml' --set boundary.default=none", "boundary.Inlet: has no condition");
    scratch.assert_refused("run 'lecture 3/ramp.su2'", "is a mesh, not a case");
}

#[test]
fn the_notes_on_a_mesh_reach_whoever_checks_or_runs_it() {
    let scratch = ScratchDir::new();
    let mesh = fixture("meshes/channel-save-all-2.2.msh").display().to_string();
    scratch.write("case.toml", case(&mesh, 2.0, ""));
    assert!(scratch.run(&format!("check '{mesh}'")).contains("Mesh.SaveAll"));
    assert!(scratch.try_run("run case.toml --set solver.max_steps=1").err.contains("Mesh.SaveAll"));
}

fn public_mesh(name: &str) -> Option<String> {
    let folder = std::env::var_os("BOWSHOCK_PUBLIC_MESHES").filter(|folder| !folder.is_empty());
    if folder.is_none() {
        eprintln!("skipped: BOWSHOCK_PUBLIC_MESHES is not set");
    }
    Some(std::path::absolute(PathBuf::from(folder?).join(name)).unwrap().display().to_string())
}

#[test]
fn public_meshes_load_with_their_counts() {
    let published = [
        ("su2_wedge_inv.su2", [0, 3626], "inlet lower outlet upper"),
        ("su2_blunt_91.su2", [0, 3060], "far wall"),
        ("gdtk_cone20_axi.su2", [3369, 0], "INFLOW OUTFLOW SLIP_WALL"),
        ("pyfr_euler_vortex_v22_ascii.msh", [0, 400], "periodic_0_l periodic_0_r periodic_1_l periodic_1_r"),
        ("pyfr_cylinder_v22_ascii.msh", [3231, 196], "inlet outlet wall"),
        ("skfem_mixedtriquad_v41_ascii.msh", [16, 36], "boundary"),
        ("skfem_cylinder_v41_binary.msh", [293, 0], "bottom left other right top"),
    ];
    let scratch = ScratchDir::new();
    for (name, counts, boundaries) in published {
        let Some(path) = public_mesh(name) else { return };
        scratch.write("case.toml", case(&path, 2.0, ""));
        let mesh = &scratch.json("check case.toml")["mesh"];
        assert_eq!(["triangles", "quadrilaterals"].map(|kind| mesh[kind].as_u64().unwrap_or(0)), counts, "{name}");
        let mut names: Vec<_> = mesh["boundaries"].as_object().unwrap().keys().cloned().collect();
        names.sort();
        assert_eq!(names.join(" "), boundaries);
    }
}

/// The centres and pressures of the steady flow.
fn solve(name: &str, mach: f64, boundaries: &str, options: &str) -> Option<Vec<[f64; 3]>> {
    let scratch = ScratchDir::new();
    scratch.write("case.toml", case(&public_mesh(name)?, mach, boundaries));
    scratch.run(&format!("run case.toml --out flow.csv {options}"));
    Some(scratch.rows("flow.csv", ["x", "y", "p"]))
}

fn mean_pressure(cells: &[[f64; 3]], inside: impl Fn(f64, f64) -> bool) -> f64 {
    let pressures: Vec<_> = cells.iter().filter(|[x, y, _]| inside(*x, *y)).map(|[.., p]| p).collect();
    let mean = pressures.iter().copied().sum::<f64>() / pressures.len() as f64;
    println!("{} cells, mean pressure {mean}", pressures.len());
    mean
}

#[test]
fn the_public_wedge_gives_the_oblique_shock() {
    let Some(cells) = solve("su2_wedge_inv.su2", 2.0, "lower = 'wall'\noutlet = 'outflow'", "") else { return };
    let on_the_wedge = |x: f64, y: f64| x > 1.0 && y < (x - 0.5) * 10_f64.to_radians().tan() + 0.05;
    assert_near(mean_pressure(&cells, on_the_wedge), 1.706_58, 0.01);
}

#[test]
fn the_public_cone_gives_taylor_and_maccolls_pressure() {
    let boundaries = "slip_wall = 'wall'\noutflow = 'outflow'";
    let Some(cells) = solve("gdtk_cone20_axi.su2", 1.5, boundaries, "--set mesh.axisymmetric=true") else { return };
    let on_the_cone = |x: f64, y: f64| (0.6..0.9).contains(&x) && y < (x - 0.2) * 20_f64.to_radians().tan() + 0.015;
    assert_near(mean_pressure(&cells, on_the_cone), 1.6095, 0.03);
}

#[test]
fn the_public_blunt_body_gives_a_bow_shock() {
    let Some(cells) = solve("su2_blunt_91.su2", 6.0, "wall = 'wall'", "--flux hll") else { return };
    // Billig's stand-off at Mach 6 is 0.44 R, so the shock is near x = -0.72; Rayleigh's pitot pressure is 46.8.
    assert_near(mean_pressure(&cells, |x, y| x < -0.8 && y.abs() < 0.1), 1.0, 0.01);
    assert!(mean_pressure(&cells, |x, y| (-0.68..-0.6).contains(&x) && y.abs() < 0.1) > 40.0);
    assert_near(mean_pressure(&cells, |x, y| x > -0.52 && y.abs() < 0.03), 46.8, 0.03);
}
