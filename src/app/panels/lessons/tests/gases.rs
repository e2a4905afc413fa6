//! The claims of the lessons on nonequilibrium in boxes, tubes and nozzles.

use super::tubes::front;
use super::walkthrough::{Walkthrough, at, extremes};
use crate::analysis::Quantity::{self, Density, Mach, Pressure, Temperature, VelocityX};
use crate::analysis::{Body, Reference, mass_flow, nozzle_shock};
use crate::gas::SpeciesId;
use crate::mesh::height_at;
use crate::solver::Solution;

const TV_N2: Quantity = Quantity::VibrationalTemperature(SpeciesId(0));
const TV_O2: Quantity = Quantity::VibrationalTemperature(SpeciesId(1));

fn last(quantity: Quantity, solution: &Solution) -> f64 {
    *quantity.field(solution).last().unwrap()
}

fn named(name: &str, solution: &Solution) -> Quantity {
    Quantity::parse(name, solution.gas()).unwrap()
}

#[test]
fn vibration_in_a_box() {
    let mut lesson = Walkthrough::through(9);
    let bath = &lesson.step("One gas, two temperatures").runs()[0];
    lesson.quotes("3260 K", &[last(Temperature, bath), last(TV_N2, bath)]);
    lesson.quotes("19%", &[100.0 - 1e-3 * last(Pressure, bath)]);
    let dense = last(TV_N2, &lesson.step("Ten times the pressure").runs()[0]);
    lesson.edit("states.start.p=1e5");
    lesson.edit("solver.end_time=2e-5");
    lesson.between("Exactly as far.", &[dense, last(TV_N2, &lesson.runs()[0])], [2468.0, 2474.0]);
    let air = &lesson.step("Two molecules").runs()[0];
    lesson.quotes("3560 K", &[last(TV_O2, air)]);
    lesson.quotes("1280 K", &[last(TV_N2, air)]);
    lesson.end();
}

#[test]
fn dissociation_and_equilibrium() {
    let ([nitrogen, oxygen], vibration) = ([0, 1].map(SpeciesId), TV_N2);
    let mut lesson = Walkthrough::through(10);
    let bath = &lesson.step("Air in a box").runs()[0];
    let gone = |species, start: f64| 100.0 - 100.0 * at(Quantity::MassFraction(species), 0.0, bath) / start;
    lesson.quotes("4600 K", &[at(Temperature, 0.0, bath), at(vibration, 0.0, bath)]);
    lesson.above("Over 99% of the O₂", &[gone(oxygen, 0.233)], 99.0);
    lesson.quotes("4% of the N₂", &[gone(nitrogen, 0.767)]);

    let temperature = |run: &Solution| last(Temperature, run);
    let denser = lesson.step("A denser gas").each(temperature);
    lesson.quotes("5300 K", &denser);
    let early = lesson.step("Two sets of rates").each(temperature);
    lesson.quotes("5900 K and 7300 K", &early);
    lesson.edit("solver.end_time=1e-2");
    let late = lesson.each(temperature);
    lesson.between("within 1%", &[late[1] / late[0]], [0.99, 1.01]);
    let shock = &lesson.step("Equilibrium without rates").runs()[0];
    let levels = Reference::of(&shock.problem).unwrap().levels(Temperature);
    lesson.quotes("4200 K in place of 8000 K", &[levels[1].1, levels[0].1]);
    lesson.end();
}

#[test]
fn sound_in_a_relaxing_gas() {
    let swing = |quantity, run: &Solution| extremes(quantity, run)[1] - extremes(quantity, run)[0];
    let kept = |run: &Solution| swing(Pressure, run) / (2.0 * 0.0014 * 101_325.0);
    let mut lesson = Walkthrough::through(11);
    let frozen = lesson.step("Frozen sound").each(kept);
    lesson.above("over 99%", &frozen, 0.99);
    let relaxing = lesson.step("Let it relax").each(kept);
    lesson.between("about a third", &relaxing, [0.3, 0.36]);
    let fast = &lesson.step("A hundred times faster").runs()[0];
    lesson.above("over three quarters", &[kept(fast)], 0.75);
    lesson.between("Tv keeps up with T", &[swing(TV_N2, fast) / swing(Temperature, fast)], [0.98, 1.02]);
    let wave = &lesson.step("A shock with no jump").runs()[0];
    let [start, end] = [0.1, 0.9].map(|part| front(VelocityX, 1095.0 - part * 37.25, wave));
    lesson.between("half a metre", &[end - start], [0.45, 0.55]);
    lesson.end();
}

#[test]
fn frozen_relaxing_and_equilibrium_shocks() {
    const EXIT: f64 = 0.0095;
    let vibration = TV_N2;
    let compression = |run: &Solution| at(Density, EXIT, run) / at(Density, 0.0, run);
    let mut lesson = Walkthrough::through(12);
    let frozen = &lesson.step("A frozen shock").runs()[0];
    lesson.quotes("5.8 times", &[compression(frozen)]);
    lesson.quotes("160 times", &[at(Pressure, EXIT, frozen) / at(Pressure, 0.0, frozen)]);
    lesson.quotes("8000 K", &[at(Temperature, EXIT, frozen)]);
    lesson.quotes("stays at 293 K", &extremes(vibration, frozen));

    let vibrating = &lesson.step("Let it vibrate").runs()[0];
    let temperature = at(Temperature, EXIT, vibrating);
    lesson.quotes("6600 K", &[temperature]);
    lesson.between(
        "the vibrational temperature meets it",
        &[at(vibration, EXIT, vibrating) / temperature],
        [0.999, 1.001],
    );
    lesson.between("less than 5%", &[at(Pressure, EXIT, vibrating) / at(Pressure, EXIT, frozen)], [1.0, 1.05]);
    lesson.quotes("7 times", &[compression(vibrating)]);

    let reacting = &lesson.step("Let it react").runs()[0];
    lesson.above("The shock moves downstream", &[front(Pressure, 5e4, reacting) - front(Pressure, 5e4, frozen)], 1e-3);
    lesson.quotes("4400 K", &[at(Temperature, EXIT, reacting)]);
    lesson.quotes("10 times", &[compression(reacting)]);
    lesson.falls("it is still cooling", &[0.007, 0.008, EXIT].map(|x| at(Temperature, x, reacting).round()));

    let fast = &lesson.step("Towards equilibrium").runs()[0];
    let behind = [0.007, EXIT].map(|x| at(Temperature, x, fast));
    lesson.quotes("4200 K", &behind);
    let (_, equilibrium) = Reference::of(&fast.problem).unwrap().levels(Temperature)[1];
    lesson.between("within 1% of the equilibrium state", &behind.map(|found| found / equilibrium), [0.99, 1.01]);

    let oxygen = &lesson.step("Against a measurement").runs()[0];
    let [x, peak] = TV_O2.profile(oxygen).into_iter().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    lesson.between("within 10%", &[peak / 6425.0], [0.9, 1.1]);
    lesson.above("over twice too early", &[0.4 * 3.95e-3 / (x - front(Pressure, 1e4, oxygen))], 2.0);
    lesson.end();
}

#[test]
fn the_nozzle_that_freezes() {
    let mut lesson = Walkthrough::through(13);
    let fastest = lesson.step("A gentle flow").each(|run| extremes(Mach, run)[1]);
    lesson.below("below Mach 0.5", &fastest, 0.5);
    let choked = &lesson.step("Choking").runs()[0];
    lesson.quotes("x = 0.59 m", &[nozzle_shock(choked).unwrap()]);
    let open = &lesson.step("Lower still").runs()[0];
    lesson.between("None.", &[mass_flow(open).unwrap() / mass_flow(choked).unwrap()], [0.999, 1.001]);
    lesson.quotes("Mach 3.3", &[last(Mach, open)]);

    let nitrogen = &lesson.step("Vibration freezes").runs()[0];
    lesson.quotes("3300 K", &[last(TV_N2, nitrogen)]);
    lesson.quotes("1600 K", &[last(Temperature, nitrogen)]);
    let (flow, computed) = (lesson.window.flow(), TV_N2.profile(nitrogen));
    let ratios: Vec<f64> =
        flow.case.data[0].points.iter().map(|point| point.at[1] / height_at(&computed, point.at[0])).collect();
    lesson.between("within 6%", &ratios, [0.94, 1.06]);

    let air = &lesson.step("Chemistry freezes").runs()[0];
    lesson.between("Nearly half", &[last(named("Y_O", air), air) / at(named("Y_O", air), -1.0, air)], [0.45, 0.5]);
    lesson.quotes("3% slower", &[100.0 - 100.0 * last(VelocityX, air) / 4094.5]);
    lesson.end();
}

#[test]
fn the_shock_tunnel() {
    let since_reflection = |run: &Solution| {
        at(Pressure, 3.98, run)
            / Reference::of(&run.problem).unwrap().at_point(Pressure, [3.98, 0.0], 1.0).last().unwrap()[1]
    };
    let mut lesson = Walkthrough::through(14);
    let tailored = &lesson.step("The reflected shock").runs()[0];
    lesson.quotes("73 times", &[at(Pressure, 3.9, tailored) / 1e4]);
    lesson.quotes("1800 K", &[at(Temperature, 3.9, tailored)]);
    let speeds = lesson.step("Tailoring").each(|run| at(VelocityX, front(named("Y_He", run), 0.5, run), run).abs());
    lesson.below("comes to rest", &speeds, 0.01 * 900.0);
    let over = lesson.step("Too strong a driver").each(since_reflection);
    lesson.above("over 40%", &over, 1.4);
    let under = lesson.step("Too weak a driver").each(since_reflection);
    lesson.below("over a tenth", &under, 0.9);
    lesson.end();
}

#[test]
fn ionisation_and_other_planets() {
    let body = |run: &Solution| Body::of(&run.problem).unwrap();
    let standoff = |run: &Solution| body(run).standoff(run).unwrap() / body(run).radius.unwrap();
    let mut lesson = Walkthrough::through(16);
    let shock = &lesson.step("At 10 km/s").runs()[0];
    lesson.below("Below 10000 K", &[last(Temperature, shock)], 1e4);
    lesson.above("over 1%", &[last(named("X_e-", shock), shock)], 0.01);

    let capsule = &lesson.step("Blackout").runs()[0];
    lesson.quotes(
        "65 GHz",
        &[1e-9 * body(capsule).stagnation_line(Quantity::PlasmaFrequency, capsule).last().unwrap()[1]],
    );
    let settled = lesson.window.flow().scene().nose_limits().last().unwrap().standoff.unwrap() / 4.69;
    lesson.between("within 2%", &[standoff(capsule) / settled], [0.98, 1.02]);
    let higher = lesson.step("Higher up").each(|run| standoff(run) / standoff(capsule));
    lesson.above("over 15%", &higher, 1.15);
    let mars = lesson.step("Mars").each(standoff);
    lesson.quotes("from 0.13 to 0.04", &mars);
    lesson.end();
}
