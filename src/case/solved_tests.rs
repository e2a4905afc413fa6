//! Cases on their way through the solver.

use proptest::prelude::*;

use super::{Case, PRESETS};
use crate::analysis::{Quantity, Reference};
use crate::input::{decode, mutation};
use crate::mesh::BoundaryId;
use crate::solver::{Solution, Solver};

fn solved(case: &Case) -> Solution {
    let mut solver = Solver::new(case.problem().unwrap()).unwrap();
    solver.run().unwrap_or_else(|failure| panic!("{failure}\n{}", case.to_toml()));
    solver.solution()
}

#[test]
fn a_damaged_case_file_is_refused_or_takes_a_step() {
    for preset in PRESETS {
        let case = preset.case();
        let small = case.with_resolution(case.resolution().unwrap().div_ceil(100).max(4)).to_toml();
        mutation::fuzz(small.as_bytes(), 400, |bytes| {
            let Some(case) = decode(bytes).ok().and_then(|text| Case::from_toml(&text.content).ok()) else {
                return false;
            };
            assert_eq!(Case::from_toml(&case.to_toml()).as_ref(), Ok(&case));
            if let Some(mut solver) = case.problem().ok().and_then(|problem| Solver::new(problem).ok()) {
                // A damaged time step may well fail, but it must leave a good field.
                solver.step().ok();
                assert!(solver.solution().cells().all(|cell| cell.inadmissibility().is_none()));
            }
            true
        });
    }
}

#[test]
fn a_damaged_override_is_applied_or_refused() {
    let case = Case::load("shock-bubble").unwrap();
    let assignments =
        ["initial.region[1].circle={center=[0,0],radius=2 mm}", "states.air.Y={N2=0.5,O2=0.5}", "mesh.cells.0=12"];
    for assignment in assignments {
        mutation::fuzz(assignment.as_bytes(), 1000, |bytes| {
            let changed = case.with_override(&String::from_utf8_lossy(bytes));
            changed.inspect(|changed| assert_eq!(Case::from_toml(&changed.to_toml()).as_ref(), Ok(changed))).is_ok()
        });
    }
}

fn any_state() -> impl Strategy<Value = String> {
    let amounts = prop::array::uniform5(prop_oneof![Just(0.0), 1e-9..1.0]);
    let vibration = prop_oneof![Just(0.0), 1.0..9000.0];
    (2.0..6.0, 100.0..9000.0, 1.1..12.0, vibration, amounts).prop_map(
        |(decade, t, mach, tv, amounts): (f64, f64, f64, f64, [f64; 5])| {
            let sum = amounts.iter().sum::<f64>();
            let [o2, no, n, o, he] = amounts.map(|amount| amount / sum.max(1.0));
            let n2 = (1.0 - sum).max(0.0);
            format!(
                "{{p={:e},T={t},mach={mach},Tv={tv},X={{N2={n2},O2={o2},NO={no},N={n},O={o},He={he}}}}}",
                10_f64.powf(decade)
            )
        },
    )
}

#[test]
fn random_valid_cases_stay_admissible() {
    let one_of = |options: &'static [&'static str]| prop::sample::select(options);
    let meshes = one_of(&[
        "{kind=line,x=[-1,1],cells=17}",
        "{kind=box,x=[-1,1],y=[0,1],cells=[9,5]}",
        "{kind=box,x=[-1,1],y=[0,1],cells=[3,11],axisymmetric=true}",
        "{kind=sphere,radius=0.5,cells=[7,9]}",
        "{kind=sphere,radius=0.5,cells=[8,8],axisymmetric=true}",
        "{kind=body,points=[[-1,0],[0,0.3],[0.5,1],[1,1]],cells=120}",
        "{kind=body,points=[[-1,0],[-1,0.3],[1,0.5]],cells=80,axisymmetric=true}",
    ]);
    let solvers = (one_of(&["god", "hll", "rel"]), 1..=2, one_of(&["steady=true", "end_time=1e-3"]));
    let physics = (one_of(&["frozen", "vibration", "reacting"]), one_of(&["wall", "outflow", "{inflow=freestream}"]));
    mutation::for_seeded(
        300,
        (any_state(), any_state(), meshes, solvers, physics),
        |(one, other, mesh, solver, physics)| {
            let ((flux, order, end), (model, condition)) = (solver, physics);
            let has_body = mesh.contains("sphere") || mesh.contains("body");
            let boundary = if has_body { String::new() } else { format!("default={condition}") };
            let text = format!(
                "gas={{species=[N2,O2,NO,N,O,He],model={model}}}\nstates.freestream={one}\nstates.other={other}\nmesh={mesh}\n\
             initial={{state=freestream,region=[{{state=other,circle={{center=[-0.4,0.3],radius=0.4}}}}]}}\n\
             boundary={{{boundary}}}\nsolver={{flux={flux},order={order},{end},max_steps=30}}"
            );
            assert!(solved(&Case::from_toml(&text).unwrap()).cells().all(|cell| cell.inadmissibility().is_none()));
        },
    );
}

/// Returns the largest pressure beside the inflow boundary, over the freestream's.
fn disturbance_at_inflow(preset: &str, overrides: &[String]) -> f64 {
    let limits = ["solver.residual_drop=1e-5".to_owned(), "solver.max_steps=200".to_owned()];
    let solution = solved(&Case::load_with(preset, &[overrides, &limits].concat()).unwrap());
    let pressures = solution.mesh().boundary_faces(BoundaryId(0)).map(|face| solution.cell(face.inner).pressure());
    pressures.fold(0.0, f64::max) / solution.problem.initial.state.nominal.pressure
}

fn streams() -> impl Iterator<Item = Vec<String>> {
    let stream = |mach, axisymmetric| {
        vec![format!("states.freestream.mach={mach}"), format!("mesh.axisymmetric={axisymmetric}")]
    };
    [1.5, 2.5, 6.0, 30.0].into_iter().flat_map(move |mach| [stream(mach, false), stream(mach, true)])
}

#[test]
fn the_bow_shock_fits_the_sphere_mesh() {
    for stream in streams() {
        for species in ["N2", "He"] {
            let gas = [format!("gas.species=[{species}]"), "states.freestream.Y=none".to_owned()];
            let overrides = [&stream[..], &gas, &["mesh.cells=[40,40]".to_owned()]].concat();
            assert!(disturbance_at_inflow("lobb-sphere", &overrides) < 1.01, "{overrides:?}");
        }
    }
}

#[test]
fn the_shocks_fit_the_body_mesh() {
    // Each body has three segments, given by their angles and lengths.
    let bodies: [[(f64, f64); 3]; 2] = [[(25.0, 1.0), (55.0, 1.0), (0.0, 0.4)], [(35.0, 1.0), (0.0, 1.0), (45.0, 1.0)]];
    for (parts, stream) in bodies.iter().flat_map(|parts| streams().map(move |stream| (parts, stream))) {
        let mut points = vec![[0.0; 2]];
        for (angle, length) in parts {
            let ([x, y], (sin, cos)) = (points[points.len() - 1], angle.to_radians().sin_cos());
            points.push([x + length * cos, y + length * sin]);
        }
        let overrides = [stream, vec![format!("mesh.points={points:?}"), "mesh.cells=1200".to_owned()]].concat();
        // On so coarse a mesh the foot of a smeared shock may reach the boundary.
        let disturbance = disturbance_at_inflow("double-cone", &overrides);
        assert!(disturbance < 1.05, "{disturbance} with {overrides:?}");
    }
}

/// Returns the mass at the start, less that of the same case with no region.
fn added_mass(preset: &str, overrides: &[&str], region: &str) -> f64 {
    let mass = |regions: String| {
        let case = Case::load_with(preset, &[overrides, &[&regions]].concat()).unwrap();
        let start = Solver::new(case.problem().unwrap()).unwrap().solution();
        start.mesh().cell_ids().map(|cell| start.cell(cell).density() * start.mesh().volume(cell)).sum::<f64>()
    };
    mass(format!("initial.region=[{{ average = true, {region} }}]")) - mass("initial.region=[]".to_owned())
}

#[test]
fn an_averaged_region_holds_its_exact_mass_on_any_mesh() {
    use std::f64::consts::PI;
    let line = &["mesh.cells=17"][..];
    let plane = &["mesh={ kind = 'box', x = [-0.5, 0.5], y = [0, 1], cells = [17, 13] }", "boundary.default=wall"][..];
    let revolved = &[plane, &["mesh.axisymmetric=true"]].concat()[..];
    let body =
        &["mesh={ kind = 'body', points = [[0, 0], [1, 0.3]], cells = 300 }", "boundary={ default = 'wall' }"][..];
    let volumes = [
        (line, "x = [0.101, 0.102]", 0.001, 1e-11),
        (line, "circle = { center = [0, 0.3], radius = 0.5 }", 0.8, 1e-12),
        (line, "pulse = { center = [0, 0], width = 0.1 }", 0.1 * PI.sqrt(), 1e-6),
        (plane, "x = [-0.21, 0.3], y = [0.1, 0.77]", 0.51 * 0.67, 1e-12),
        (plane, "circle = { center = [0.03, 0.41], radius = 0.3 }", PI * 0.09, 1e-12),
        (revolved, "circle = { center = [0.03, 0], radius = 0.3 }", 4.0 / 3.0 * PI * 0.027, 1e-9),
        (revolved, "pulse = { center = [0, 0], width = 0.1 }", 1e-3 * PI.powf(1.5), 1e-6),
        (body, "circle = { center = [0.8, 0.3], radius = 0.04 }", PI * 0.0016, 1e-12),
    ];
    for (mesh, shape, volume, tolerance) in volumes {
        let found = added_mass("sod", mesh, &format!("state = 'left', {shape}")) / (1.0 - 0.125);
        assert!((found / volume - 1.0).abs() < tolerance, "{shape}: {found} against {volume}");
    }
}

#[test]
fn the_exact_solution_starts_from_an_averaged_diaphragm() {
    let overrides = ["mesh.cells=10", "initial.region[0].x=[-0.5, 0.03]", "initial.region[0].average=true"];
    let start = Solver::new(Case::load_with("sod", &overrides).unwrap().problem().unwrap()).unwrap().solution();
    let exact = Reference::of(&start.problem).unwrap().curve(Quantity::Density, &start).unwrap();
    let jump = exact.iter().find(|point| point[1] < 0.5).unwrap()[0];
    assert!((jump - 0.03).abs() < 1e-8 && (Quantity::Density.field(&start)[5] - 0.3875).abs() < 1e-14);
}
