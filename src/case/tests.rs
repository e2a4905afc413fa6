use super::*;
use crate::flux::Flux;
use crate::gas::State;
use crate::solver::{Condition, End, Region, Shape};

const TUBE: &str = r#"# A lecture's case.
title = "Tube"

[gas]
species = ["N2", "O2", "He"]

[states.driver] # high pressure
p = "10 bar" # gauge reading plus one
T = 300
Y = { He = 1 }

[states.driven]
p = 1e3
T = "20 °C"
Y = { N2 = 0.767, O2 = 0.233 }

[mesh]
kind = "line"
x = [-0.5, 0.5]
cells = 80

[initial]
state = "driven"

# Left of the diaphragm.
[[initial.region]]
state = "driver"
x = [-0.5, 0.0]

[boundary]
left = "wall"
right = "outflow"

[solver]
end_time = 2e-4
"#;

fn tube() -> Case {
    Case::from_toml(TUBE).unwrap()
}

fn state(case: &Case, name: &str) -> State {
    case.resolve().unwrap().state(&StateName(name.to_owned())).unwrap().clone()
}

fn given<'a>(case: &'a mut Case, name: &str) -> &'a mut GivenState {
    match case.state_mut(&StateName(name.to_owned())) {
        Some(StateSpec::Given(given)) => given,
        _ => panic!("{name} is not given by its values"),
    }
}

fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() < tolerance, "{value} is not {expected}");
}

#[test]
fn every_preset_is_a_problem_and_is_written_back_unchanged() {
    for preset in PRESETS {
        let case = preset.case();
        assert!(!case.title.is_empty() && !case.description.is_empty());
        assert_eq!(case.to_toml(), preset.text);
        assert!(case.problem().unwrap().mesh.cell_count() > 0);
    }
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap();
    assert_eq!(files.count(), PRESETS.len());
}

#[test]
fn presets_hold_the_published_gases() {
    for (name, gamma) in [("air-shock-tube", 1.402_057), ("double-cone", 1.4032)] {
        assert_close(Case::load(name).unwrap().problem().unwrap().equivalent_gamma().unwrap(), gamma, 2e-5);
    }
    let interface = Case::load("material-interface").unwrap().resolve().unwrap();
    interface.states.iter().for_each(|(_, state)| assert_close(interface.gas.temperature(state), 1.0, 1e-14));
}

#[test]
fn a_shocked_state_follows_the_normal_shock_tables() {
    let moving = ["states.left.p=1", "states.right.behind_shock={ahead=left,mach=2}"];
    let behind = state(&Case::load_with("sod", &moving).unwrap(), "right");
    assert_close(behind.pressure, 4.5, 1e-12);
    assert_close(behind.density, 8.0 / 3.0, 1e-12);
    assert_close(behind.velocity[0], 1.25 * 1.4_f64.sqrt(), 1e-12);
    let standing = ["states.left.mach=2", "states.right.behind_shock.ahead=left"];
    let behind = state(&Case::load_with("sod", &standing).unwrap(), "right");
    assert_close(behind.velocity[0] / (1.4 * behind.pressure / behind.density).sqrt(), 0.577_35, 1e-5);
}

#[test]
fn ordinary_untidiness_gives_the_same_case() {
    let variants = [
        ("\"10 bar\"", "10 bar"),
        ("\"10 bar\"", "“1 MPa”"),
        ("\"10 bar\"", "1000000"),
        ("\"10 bar\"", "10,0 bar"),
        ("T = 300", "t = 300."),
        ("T = 300", "T\u{a0}=\u{a0}300"),
        ("[-0.5, 0.5]", "[−.5, 50 cm]"),
        ("cells = 80", "CELLS = 8e1"),
        ("[mesh]\nkind = \"line\"", "[Mesh]\nkind = Line"),
        ("state = \"driver\"", "state = 'Driver'"),
        ("[\"N2\", \"O2\", \"He\"]", "[n2, o2, HE]"),
        ("{ He = 1 }", "{ he = \"100 %\" }"),
        ("end_time = 2e-4", "End-Time = 200 µs\nsteady = False"),
    ];
    for (clean, untidy) in variants {
        assert_eq!(Case::from_toml(&TUBE.replace(clean, untidy)), Ok(tube()), "{untidy}");
    }
}

#[test]
fn a_fault_is_named_with_its_key_and_line() {
    let faults = [
        ("T = 300", "T = -300", "line 9: states.driver.T: must be positive"),
        ("T = 300", "T = nan", "line 9: states.driver.T: expected a finite number"),
        ("T = 300", "T = 1,500", "line 9: states.driver.T: the comma"),
        ("T = 300", "T = 300\nt = 400", "line 10: states.driver.t: is given twice"),
        ("T = 300", "T = 300\nrho = 1", "line 7: states.driver: is over-determined"),
        ("T = 300", "T = 300\nTv = { He = 500 }", "line 10: states.driver.Tv.He: this species does not vibrate"),
        ("T = 300\n", "", "line 7: states.driver: needs two of rho, p and T"),
        ("He = 1", "He = 0.9", "line 10: states.driver.Y: the fractions sum to 0.9;"),
        ("He = 1", "Ar = 1", "line 10: states.driver.Y.Ar: unknown species"),
        ("N2 = 0.767", "N2 = 0,767", "decimal comma"),
        ("[-0.5, 0.5]", "[-0,5, 0,5]", "line 19: mesh.x: expected two numbers with no decimal comma"),
        ("cells = 80", "cels = 80", "line 20: mesh.cels: unknown key \"cels\"; did you mean \"cells\"?"),
        ("cells = 80", "cells = 1e12", "line 20: mesh.cells: asks for 1e12 cells"),
        ("cells = 80", "cells = 80.5", "line 20: mesh.cells: must be a positive whole number"),
        ("state = \"driver\"", "state = \"drivr\"", "line 27: initial.region[0].state: unknown state"),
        ("right = \"outflow\"\n", "", "line 30: boundary.right: has no condition"),
        ("\"wall\"", "\"wal\"", "line 31: boundary.left: unknown condition \"wal\"; did you mean \"wall\"?"),
        ("title = \"Tube\"", "format = 2\nnovelty = 1", "line 2: format: this version"),
        ("title = \"Tube\"", "title = \"Tube", "line 2: `title = \"Tube` is not valid TOML"),
    ];
    for (clean, faulty, expected) in faults {
        let message = Case::from_toml(&TUBE.replace(clean, faulty)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let nested = format!("title = {}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert!(Case::from_toml(&nested).unwrap_err().message.contains("not valid TOML"));
}

#[test]
fn fractions_are_normalised_visibly() {
    assert!(tube().notes().is_empty());
    let percent = tube().with_override("states.driven.X={N2=78,O2=21}").unwrap();
    assert_close(
        state(&percent, "driven").mass_fractions[1],
        21.0 * 31.9988 / (21.0 * 31.9988 + 78.0 * 28.0134),
        1e-12,
    );
    assert_eq!(percent.notes(), ["The mole fractions of \"driven\" sum to 99 and were normalised to 1."]);
}

#[test]
fn notes_say_when_the_guarantees_are_off() {
    for assignment in ["solver.gamma=1.5", "solver.cfl=0.9"] {
        assert!(tube().with_override(assignment).unwrap().notes()[0].contains("guarantees are off"));
    }
}

#[test]
fn notes_say_what_has_no_effect() {
    let ineffective = [
        ("gas.model=reacting", "lacks NO, N, O"),
        ("initial.region[0].x=[-50,-10]", "outside the mesh"),
        ("view.fields=[Tv_N3]", "did you mean \"Tv_N2\""),
    ];
    for (assignment, expected) in ineffective {
        assert!(tube().with_override(assignment).unwrap().notes()[0].contains(expected), "{assignment}");
    }
}

#[test]
fn an_override_displaces_what_it_contradicts() {
    assert_eq!(tube().with_override("solver.steady=true").unwrap().solver.end, End::Steady { residual_drop: 1e-10 });
    assert_eq!(Case::load_with("lobb-sphere", &["solver.end_time=5 us"]).unwrap().solver.end, End::Time(5e-6));
    assert_eq!(
        state(&Case::load_with("lobb-sphere", &["states.freestream.u=3 km/s"]).unwrap(), "freestream").velocity[0],
        3e3
    );
    let both = Case::load_with("lobb-sphere", &["states.freestream.p=666", "states.freestream.T=250"]).unwrap();
    assert_eq!(state(&both, "freestream").pressure, 666.0);
    let cone = Case::load_with("lobb-sphere", &["mesh.kind=body", "mesh.points=[[0,0],[1,0.3]]", "mesh.cells=500"]);
    assert_eq!(cone.unwrap().resolution(), Some(500));
    let fed = tube().with_overrides(&["boundary.left.inflow=driver", "initial.region.0.x[1]=0.1"]).unwrap();
    assert_eq!(fed.condition("left"), Some(&Condition::Inflow(StateName("driver".to_owned()))));
    assert_eq!(fed.initial.regions[0].shape, Shape::Band { x: Some([-0.5, 0.1]), y: None });
}

#[test]
fn a_bad_override_is_quoted() {
    let faults = [
        ("solver.flux=hlll", "did you mean \"hll\""),
        ("cfl=0.3", "There is a key solver.cfl"),
        ("states.drivr.p=1", "did you mean \"driver\""),
        ("states.driver.rho=1", "over-determined"),
        ("solver.cfl", "expected KEY=VALUE"),
        ("solver.cfl=", "has no value"),
        ("solver.max_step=none", "no such key"),
        ("initial.region[4].state=driver", "is a list of 1"),
    ];
    for (assignment, expected) in faults {
        let message = tube().with_override(assignment).unwrap_err().to_string();
        assert!(message.starts_with(&format!("--set {assignment}: ")) && message.contains(expected), "{message}");
    }
    let subsonic = Case::load_with("lobb-sphere", &["states.freestream.mach=0.8"]).unwrap_err();
    assert!(subsonic.message.contains("subsonic"));
}

#[test]
fn saving_an_edited_case_keeps_comments_and_units() {
    let mut case = tube();
    given(&mut case, "driver").thermo = Thermo::PressureTemperature { p: 2e6, t: 300.0 };
    case.solver.flux = Flux::Hll;
    assert_eq!(case.to_toml(), TUBE.replace("\"10 bar\"", "2e6") + "flux = \"hll\"\n");
    assert_eq!(case.overrides_from(&tube()), ["states.driver.p=2e6", "solver.flux=hll"]);
    let shape = Shape::Pulse { center: [0.2, 0.0], width: 0.01 };
    case.initial.regions.push(Region { state: StateName("driver".to_owned()), shape, average: false });
    assert!(case.to_toml().contains("# Left of the diaphragm."));
    assert_eq!(Case::from_toml(&case.to_toml()), Ok(case));
}

#[test]
fn any_preset_can_be_edited_into_any_other() {
    let cases: Vec<_> = PRESETS.iter().map(Preset::case).collect();
    let same = |a: &Case, b: &Case| diff::differences(&canonical::of(a), &canonical::of(b)).is_empty();
    for from in &cases {
        for to in &cases {
            let edited = Case { source: from.source.clone(), ..to.clone() };
            assert!(same(&Case::from_toml(&edited.to_toml()).unwrap(), to), "{}", edited.to_toml());
            assert!(same(&from.with_overrides(&to.overrides_from(from)).unwrap(), to));
        }
    }
}

#[test]
fn the_mesh_is_shared_until_its_inputs_change() {
    let mut cache = MeshCache::default();
    let case = Case::load("lobb-sphere").unwrap();
    let mut mesh = |assignment| case.with_override(assignment).unwrap().problem_with(&mut cache).unwrap().mesh.clone();
    let first = mesh("solver.flux=god");
    assert!(std::sync::Arc::ptr_eq(&first, &mesh("states.freestream.T=500")));
    assert!(mesh("states.freestream.mach=2").bounds()[0][0] < first.bounds()[0][0]);
}
