//! Each gas set and the equilibrium model, in flows.

use super::*;
use crate::analysis::{Body, NoseTheory};
use crate::gas::testing::{assert_near, elements_and_charge};
use crate::gas::{BuiltInSet, ConservedState};

/// A strong shock runs to and fro in a closed tube.
fn closed_tube(set: &str, model: &str, order: u8, rates: f64) -> Arc<Problem> {
    problem_from(&format!(
        "[gas]\nset = '{set}'\nmodel = '{model}'\nrate_multiplier = {rates}\n\
         [states.cold]\np = 100\nT = 300\n\
         [states.hot]\nbehind_shock = {{ ahead = 'cold', speed = '9 km/s', equilibrium = true }}\n\
         [mesh]\nkind = 'line'\nx = [0, 0.1]\ncells = 50\n\
         [initial]\nstate = 'cold'\n[[initial.region]]\nstate = 'hot'\nx = [0, 0.04]\n\
         [boundary]\ndefault = 'wall'\n[solver]\norder = {order}\nend_time = 1e-5\n"
    ))
}

fn totals(solution: &Solution) -> Vec<f64> {
    let variables = solution.gas().layout().variables();
    (0..variables).map(|variable| solution.cells().map(|cell| cell.conserved[variable]).sum()).collect()
}

#[test]
fn elements_charge_and_energy_are_conserved() {
    for set in BuiltInSet::names() {
        for (model, order) in [("reacting", 1), ("reacting", 2), ("equilibrium", 1), ("equilibrium", 2)] {
            let problem = closed_tube(set, model, order, 1.0);
            let (gas, end) = (&problem.gas, settled(problem.clone()).solution());
            let [before, after] = [totals(&Solution::initial(problem.clone())), totals(&end)];
            assert_near(after[gas.layout().energy()], before[gas.layout().energy()], 1e-13);
            assert_near(gas.conserved_state(&after).density(), gas.conserved_state(&before).density(), 1e-13);
            for (after, before) in elements_and_charge(gas, &after).into_iter().zip(elements_and_charge(gas, &before)) {
                assert!((after - before).abs() < 1e-13, "{set}, {model}, order {order}: {after} for {before}");
            }
            assert!(end.cells().all(|cell| elements_and_charge(gas, cell.conserved).last().unwrap().abs() < 1e-15));
        }
    }
}

#[test]
fn as_the_rates_rise_a_reacting_tube_tends_to_the_equilibrium_one() {
    for set in BuiltInSet::names() {
        let limit = settled(closed_tube(set, "equilibrium", 1, 1.0)).solution();
        let hottest = limit.cells().map(|cell| cell.temperature()).fold(0.0, f64::max);
        let apart = [1.0, 1e3, 1e6].map(|rates| {
            let reacting = settled(closed_tube(set, "reacting", 1, rates)).solution();
            let error = |(a, b): (ConservedState, ConservedState)| (a.temperature() - b.temperature()).abs();
            reacting.cells().zip(limit.cells()).map(error).fold(0.0, f64::max) / hottest
        });
        println!("{set}: {apart:?}");
        assert!(apart[1] < apart[0] && apart[2] < apart[1] && apart[2] < 1e-3, "{set}: {apart:?}");
    }
}

fn standoff(overrides: &[&str]) -> f64 {
    let problem = problem("lobb-experiment", &[&["mesh.cells=[30,16]"], overrides].concat());
    let body = Body::of(&problem).unwrap();
    body.standoff(&settled(problem).solution()).unwrap() / body.radius.unwrap()
}

#[test]
fn as_the_rates_rise_the_stand_off_tends_to_that_of_equilibrium() {
    let limit = standoff(&["gas.model=equilibrium", "solver.order=1"]);
    let reacting =
        ["1", "1e2", "1e5"].map(|rates| standoff(&[&format!("gas.rate_multiplier={rates}"), "solver.order=1"]));
    assert!(reacting[0] > reacting[1] && reacting[1] > reacting[2], "{reacting:?}");
    assert_near(reacting[2], limit, 0.002);
}

#[test]
fn a_sphere_in_equilibrium_has_the_pitot_pressure_and_stand_off_of_its_normal_shock() {
    for overrides in [
        &["gas.set=air11", "states.freestream.u=11000"][..],
        &["gas.set=co2", "states.freestream.Y={CO2=1}", "states.freestream.u=5000"],
        &["gas.set=co2", "states.freestream.Y={CO2=0.97,N2=0.03}", "states.freestream.u=2305"],
    ] {
        // The layer is a third as thick as the frozen one that the mesh is made for.
        let problem =
            problem("lobb-experiment", &[&["gas.model=equilibrium", "mesh.cells=[120,50]"], overrides].concat());
        let (body, solution) = (Body::of(&problem).unwrap(), settled(problem.clone()).solution());
        let [theory] = NoseTheory::limits(&body, &problem)[..] else { panic!("equilibrium has one limit") };
        assert_near(body.stagnation_pressure(&solution), theory.pitot_pressure, 0.015);
        // Lobb's 0.82 ρ∞/ρ₂ is 5% below Billig's, which itself runs high for a sphere.
        assert_near(body.standoff(&solution).unwrap(), 0.9 * theory.standoff.unwrap(), 0.1);
    }
}

#[test]
fn each_set_converges_on_a_sphere() {
    let park = standoff(&[]);
    // An independent program finds 0.097 R with these rates, and 0.087 R with Park's.
    assert_near(standoff(&["gas.set=air5-mmt"]) / park, 0.097 / 0.087, 0.02);
    // Lobb's shot is too slow for ions and electronic energy to matter.
    assert_near(standoff(&["gas.set=air11"]), park, 0.015);
    assert!(standoff(&["gas.set=air11", "states.freestream.u=11000"]) < 0.75 * park);
    assert!(standoff(&["gas.set=co2", "states.freestream.Y={CO2=1}"]) < 0.75 * park);
}
