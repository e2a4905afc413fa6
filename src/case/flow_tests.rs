//! Formulas, ducts, channels and gauges in a case.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Case, MeshKind};
use crate::analysis::{Along, GaugeId, Quantity};
use crate::mesh::{Channel, Geometry};
use crate::solver::{Solution, Solver};

fn start(preset: &str, overrides: &[&str]) -> Solution {
    Solution::initial(Case::load_with(preset, overrides).unwrap().problem().unwrap())
}

#[test]
fn a_formula_gives_each_cell_the_value_at_its_centre() {
    let solution = start("shu-osher", &["states.rippled.rho=\"1 + sqrt(x + 4)\"", "states.rippled.p=\"2 x 10^5 Pa\""]);
    for [x, density] in Quantity::Density.profile(&solution) {
        assert_eq!(density, if x < -4.0 { 3.857143 } else { 1.0 + (x + 4.0).sqrt() });
    }
}

#[test]
fn an_averaged_condition_holds_the_volume_under_its_curve() {
    let region = "initial.region=[{state=\"hot\",where=\"y < 0.3 + 0.1*cos(2*pi*x/1.2) and x < 1.07\",average=true}]";
    let solution = start("sedov", &[region, "mesh.axisymmetric=false", "mesh.cells=[12,12]", "states.hot.rho=2"]);
    let excess: f64 = solution.cells().map(|cell| 0.01 * (cell.density() - 1.0)).sum();
    let k = std::f64::consts::TAU / 1.2;
    assert!((excess - (0.3 * 1.07 + 0.1 * (k * 1.07).sin() / k)).abs() < 2e-4, "{excess}");
}

#[test]
fn bad_flows_are_refused_with_the_place() {
    for (preset, assignment, expected) in [
        ("shu-osher", "states.rippled.rho=\"x\"", "states.rippled.rho: at x = -3.99375 m: must be positive"),
        ("shu-osher", "states.rippled.u=\"ln(x)\"", "states.rippled.u: at x = -3.99375 m: has no finite value"),
        ("shu-osher", "states.rippled.rho=\"1 + y\"", "a line has no y"),
        ("shu-osher", "states.rippled.rho=\"1 + 2x\"", "letter 6"),
        ("shu-osher", "states.shocked={behind_shock={ahead=\"rippled\",mach=3}}", "name a uniform one"),
        ("shu-osher", "initial.region[0].where=\"sqrt(x) < 1\"", "where: at x = -4.99375 m: has no value"),
        ("kelvin-helmholtz", "states.layer.Y.dyed=\"x\"", "the fractions sum to"),
        ("kelvin-helmholtz", "boundary={default=\"wall\",left={inflow=\"layer\"}}", "varies along it"),
        ("laval-nozzle", "mesh.area=\"x^2\"", "mesh.area: at x = 0 m: must be positive"),
        ("laval-nozzle", "mesh.area=\"1/(x + 1.5)\"", "mesh.area: at x = -1.5 m: has no finite value"),
        ("laval-nozzle", "mesh.area=[[-1,1],[1.5,2]]", "must cover mesh.x"),
        ("laval-nozzle", "mesh.area=[[-2,1],[2,1],[1,1]]", "order the points"),
        ("laval-nozzle", "boundary.right.pressure=0", "must be positive"),
        ("sound", "gauge[0].at=0.3", "outside the mesh"),
        ("sound", "gauge[1]={name=\"Microphone\",at=0}", "given twice"),
        ("forward-step", "gauge=[{name=\"a\",at=[2,0.1]}]", "outside the mesh"),
        ("forward-step", "mesh.top=[[0,1],[3,0.1]]", "crosses itself"),
        ("forward-step", "mesh.top=[[0,-1],[3,-1]]", "swap them"),
        ("forward-step", "mesh.top=[[3,1],[0,1]]", "from left to right"),
        ("forward-step", "mesh.bottom=[]", "at least two points"),
    ] {
        let error = Case::load_with(preset, &[assignment]).and_then(|case| case.problem()).unwrap_err().to_string();
        assert!(error.contains(expected), "{assignment}: {error}");
    }
}

#[test]
fn subsonic_inflow_gets_a_note() {
    let notes = Case::load_with("laval-nozzle", &["boundary.left.inflow=tank"]).unwrap().notes();
    assert!(notes.iter().any(|note| note.contains("{ reservoir = \"tank\" }")), "{notes:?}");
}

#[test]
fn data_stay_with_their_gauge_when_another_is_removed() {
    let data = "data=[{field=\"p\",along=\"a\",points=[[0,1]]},{field=\"p\",along=\"Wall\",points=[[0,2]]}]";
    let mut case = Case::load_with("sod", &["gauge=[{name=\"a\",at=0},{name=\"wall\",at=0.5}]", data]).unwrap();
    case.remove_gauge(GaugeId(0));
    case.add_gauge([0.25, 0.0]);
    assert_eq!(case.data.iter().map(|set| set.target.along()).collect::<Vec<_>>(), [Some(Along::Gauge(GaugeId(0)))]);
    assert_eq!(Case::from_toml(&case.to_toml()), Ok(case));
}

/// A wall of level parts, steps and ramps, within a unit of the height `base`.
fn any_wall(base: f64) -> impl Strategy<Value = Vec<[f64; 2]>> {
    let piece = (prop::sample::select(vec![0.0, 0.5, 0.53, 1.0]), prop::sample::select(vec![0.0, 0.0, 0.2, 0.21, 0.9]));
    prop::collection::vec(piece, 1..5).prop_map(move |pieces| {
        let mut wall = vec![[0.0, base]];
        pieces.iter().for_each(|(dx, y)| wall.push([wall[wall.len() - 1][0] + dx, base + y]));
        wall.push([5.0, wall[wall.len() - 1][1]]);
        wall.dedup();
        wall
    })
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_channel_is_filled_and_keeps_gas_at_rest(bottom in any_wall(0.0), top in any_wall(1.2), axisymmetric: bool) {
        let walls = Channel { bottom, top };
        prop_assume!(walls.check().is_ok());
        let under = |wall: &[[f64; 2]]| wall.array_windows().map(|[a, b]| 0.5 * (a[1] + b[1]) * (b[0] - a[0])).sum::<f64>();
        let mesh = walls.mesh(Geometry::Planar, 1500).unwrap();
        let area: f64 = mesh.cell_ids().map(|cell| mesh.area(cell)).sum();
        prop_assert!((area / (under(&walls.top) - under(&walls.bottom)) - 1.0).abs() < 1e-9);
        prop_assert!((1200..1900).contains(&mesh.cell_count()), "{}", mesh.cell_count());

        let mut case = Case::load_with("forward-step", &["states.stream.mach=0", "solver.max_steps=3"]).unwrap();
        (case.mesh.kind, case.mesh.axisymmetric) = (MeshKind::Channel { walls, cells: 1500 }, axisymmetric);
        let mut solver = Solver::new(case.problem().unwrap()).unwrap();
        solver.run().unwrap();
        prop_assert!(solver.solution().cells().all(|cell| cell.mach() < 1e-12));
    }
}
