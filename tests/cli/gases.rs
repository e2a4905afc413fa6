//! Gas sets, the states that they allow, and the two calculators.

use serde_json::Value;

use crate::support::{ScratchDir, assert_near};

fn at(value: &Value, path: &str) -> f64 {
    value.pointer(path).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {path} in {value}"))
}

const TUBE: &str = r#"
[gas]
set = "sets/mine.toml"
model = "reacting"
[states.still]
altitude = "50 km"
[states.shocked]
behind_shock = { ahead = "still", speed = "8 km/s", equilibrium = true }
[states.tank]
p = "1 atm"
T = 6000
equilibrium = true
[mesh]
kind = "line"
x = [0, 0.1]
cells = 40
[initial]
state = "still"
[[initial.region]]
state = "shocked"
x = [0, 0.03]
[boundary]
left = { inflow = "shocked" }
right = "wall"
[solver]
end_time = 4e-6
"#;

fn with_own_set() -> ScratchDir {
    let scratch = ScratchDir::new();
    scratch.write("cases/sets/mine.toml", scratch.run("gases air11").replace("name = \"air11\"", "name = \"mine\""));
    scratch.write("cases/tube.toml", TUBE);
    scratch
}

#[test]
fn the_sets_are_listed_with_their_limits() {
    let scratch = ScratchDir::new();
    let list = scratch.run("gases");
    assert!(
        ["air5", "air5-mmt", "air11", "co2", "Leaves out", "was not checked"].iter().all(|word| list.contains(word))
    );
    assert!(scratch.try_run("run heat-bath --set gas.set=air5-mmt").err.contains("was not checked"));
    scratch.assert_refused("gases air7", "Allowed: air5, air5-mmt");
    scratch.assert_refused("run heat-bath --set gas.set=none.toml", "there is no set file");
    scratch.assert_refused("run heat-bath --set gas.species=[N2,O2,NO+]", "The set air11 has it");
}

#[test]
fn a_printed_set_gives_the_results_of_the_built_in_one() {
    let scratch = with_own_set();
    scratch.run("run cases/tube.toml --out own.csv");
    scratch.run("run cases/tube.toml --set gas.set=air11 --out built-in.csv");
    assert_eq!(scratch.read("own.csv"), scratch.read("built-in.csv"));
    let [electrons, frequency, ion] = scratch.rows("own.csv", ["electron_density", "plasma_frequency", "Y_NO+"])[0];
    assert!(electrons > 1e19 && ion > 0.0);
    assert_near(frequency, 8.98 * electrons.sqrt(), 1e-3);
    assert_eq!(scratch.json("check cases/sets/mine.toml")["reactions"], 21);
    scratch.assert_refused("run cases/sets/mine.toml", "is a gas set, not a case");

    scratch.write("cases/sets/mine.toml", scratch.run("gases air11").replace("O + O = O2+ + e-", "O + O = O+ + e-"));
    scratch.assert_refused("run cases/tube.toml", "mine.toml, line ");
}

#[test]
fn a_saved_run_carries_its_set() {
    let scratch = with_own_set();
    scratch.run("run cases/tube.toml --out whole.csv");
    scratch.run("run cases/tube.toml --set solver.max_steps=9 --out half.bowshock");
    std::fs::remove_dir_all(scratch.path("cases")).unwrap();
    scratch.run("run half.bowshock --out continued.csv");
    assert_eq!(scratch.read("whole.csv"), scratch.read("continued.csv"));
    assert_eq!(scratch.json("check half.bowshock")["gas"]["set"], "mine");
    scratch.assert_refused("run half.bowshock --set gas.set=air5", "another gas");
}

#[test]
fn the_states_of_a_case_are_those_of_the_calculators() {
    let scratch = with_own_set();
    let states = &scratch.json("check cases/tube.toml")["states"];
    assert_near(at(states, "/still/p"), 79.7791, 1e-6);
    assert_near(at(states, "/tank/rho"), 0.044_423, 3e-5);
    let shock = scratch.json("shock --gas air11 --altitude '50 km' --speed '8 km/s'");
    for key in ["T", "p", "u", "Y/e-"] {
        assert_near(at(states, &format!("/shocked/{key}")), at(&shock, &format!("/equilibrium/incident/{key}")), 1e-10);
    }
    let frozen = scratch.json("check cases/tube.toml --set states.shocked.equilibrium=false");
    assert_near(at(&frozen, "/states/shocked/T"), at(&shock, "/frozen/incident/T"), 1e-10);
    scratch.assert_refused("check cases/tube.toml --set states.still.altitude=100km", "beyond the standard atmosphere");
    scratch.assert_refused("check cases/tube.toml --set states.tank.Tv=300", "give Tv or equilibrium");
    scratch.assert_refused("check cases/tube.toml --set 'states.tank.X={N2=0.9,N+=0.09,e-=0.01}'", "must be neutral");
}

#[test]
fn the_calculators_print_published_values() {
    let scratch = ScratchDir::new();
    // These are Cantera's.
    let air = scratch.json("equilibrium --gas air11 --temperature 10000 --pressure '1 atm'");
    assert_near(at(&air, "/rho"), 0.017_223, 0.006);
    assert_near(at(&air, "/equilibrium_sound_speed"), 2678.8, 0.006);
    assert_near(at(&air, "/X/e-"), 0.023_49, 0.03);
    let same = format!("equilibrium --gas air11 -T 10000 --density {} --mole-fractions 'n2:158 O2:42'", air["rho"]);
    assert_near(at(&scratch.json(&same), "/p"), 101_325.0, 1e-10);
    let mars = scratch.json("shock --gas co2 --temperature 300 --pressure 100 --speed '5 km/s'");
    assert_near(at(&mars, "/equilibrium/incident/T"), 3534.1, 0.006);
    assert!(at(&mars, "/vibration/reflected/T") < at(&mars, "/frozen/reflected/T"));
    // These are from NACA Report 1135.
    let wedge = scratch.json("shock --altitude 0 --mach 2 --deflection 10");
    assert_near(at(&wedge, "/frozen/angle"), 39.314, 1e-5);
    assert!(wedge["frozen"].get("reflected").is_none());
    assert!(scratch.run("shock --altitude 0 --mach 2").contains("2.6667"));

    scratch.assert_refused("shock --altitude 0 --mach 2 --deflection 30", "detaches");
    scratch.assert_refused("shock --altitude 0 --speed 100", "faster than sound");
    scratch.assert_refused("equilibrium --temperature 300", "give two of");
    scratch.assert_refused("equilibrium --temperature -5 --pressure 1", "--temperature: must be positive");
    scratch.assert_refused("equilibrium -T 300 -p 1 --mass-fractions Xe=1", "unknown species");
}
