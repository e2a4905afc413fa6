//! The claims of the lessons in one dimension.

use super::walk::{Walk, at, density_error, extremes};
use crate::analysis::Quantity::{self, Density, Pressure, Temperature, VelocityX};
use crate::analysis::{Guarantee, Reference, RelaxationSystem, Verdict};
use crate::app::explorer::Answer;
use crate::gas::SpeciesId;
use crate::solver::Solution;

const ROUNDING: f64 = 1e-12;

/// Where a field last passes a level.
fn front(quantity: Quantity, level: f64, solution: &Solution) -> f64 {
    let profile = quantity.profile(solution);
    let pair = profile.windows(2).rfind(|pair| (pair[0][1] < level) != (pair[1][1] < level)).unwrap();
    pair[0][0] + (level - pair[0][1]) / (pair[1][1] - pair[0][1]) * (pair[1][0] - pair[0][0])
}

fn unevenness(solution: &Solution) -> f64 {
    let [low, high] = extremes(Pressure, solution);
    high / low - 1.0
}

/// The explorer's: exact, GOD, HLL and REL.
fn answers(walk: &Walk) -> Vec<Answer> {
    walk.rig.app().stages.explorer.answers().to_vec()
}

#[test]
fn the_waves_in_a_shock_tube() {
    let mut walk = Walk::through(1);
    let sod = &walk.step("Burst the diaphragm").runs()[0];
    let both_sides = |quantity| [0.1, 0.28].map(|x| at(quantity, x, sod));
    walk.quotes("p = 0.303", &both_sides(Pressure));
    walk.quotes("u = 0.927", &both_sides(VelocityX));
    walk.quotes("from 0.43 to 0.27", &both_sides(Density));

    let timeline = walk.step("The whole history at once").rig.flow().timeline.clone();
    assert!(walk.rig.sheet().stage == crate::app::view::Stage::SpaceTime);
    walk.rig.app_mut().pipeline.send(crate::worker::Command::Seek(0.1));
    let (half, whole) = (&walk.rig.settle().flow().shown.runs[0].solution.clone(), &timeline.last().unwrap().runs[0]);
    let speed = |level| (front(Density, level, &whole.solution) - front(Density, level, half)) / (0.2 - half.time);
    walk.quotes("1.75", &[speed(0.195)]);
    walk.quotes("0.93", &[speed(0.346)]);
    walk.quotes("1.18", &[half.cells().next().unwrap().sound_speed()]);

    walk.step("Finding the middle state");
    walk.quotes("p = 0.303", &[answers(&walk)[0].stars()[0].pressure]);
    walk.rig.enter("Right density value", "1");
    walk.quotes("0.52", &[answers(&walk)[0].stars()[0].pressure]);

    let collision = &walk.step("A head-on collision").runs()[0];
    walk.below("the gas between them is at rest", &[-0.1, 0.1].map(|x| at(VelocityX, x, collision).abs()), 1e-3);
    walk.quotes("2.93", &[at(Pressure, 0.1, collision)]);
    walk.between(
        "the density has a small dip",
        &[at(Density, 0.0, collision) / at(Density, 0.1, collision)],
        [0.9, 0.995],
    );

    walk.step("A hot driver");
    for (mach, pressure, x) in [("Mach 5.2", "31 bar", 0.2), ("Mach 2.4", "6.4 bar", 0.09)] {
        let tube = &walk.runs()[0];
        let behind = at(Pressure, x, tube);
        let speed = front(Pressure, 0.5 * behind, tube) / tube.time;
        walk.quotes(mach, &[speed / tube.cells().last().unwrap().sound_speed()]);
        walk.quotes(pressure, &[behind / 1e5]);
        walk.edit("states.left.T=300");
    }
    walk.end();
}

#[test]
fn why_hll_smears_a_contact() {
    let width = |solution: &Solution| {
        let shares = Density.field(solution).into_iter().map(|density| (density - 0.125) / 0.875);
        shares.filter(|share| (0.05..0.95).contains(share)).count() as f64
    };
    let mut walk = Walk::through(2);
    let (widths, errors) = (walk.step("A contact at rest").each(width), walk.each(density_error));
    walk.below("GOD and REL keep it exactly.", &[errors[0], errors[2]], ROUNDING);
    walk.quotes("29 cells", &[widths[1]]);
    walk.below("keep the pressure flat", &walk.each(unevenness), ROUNDING);

    let [_, god, hll, rel] = &answers(walk.step("Inside the face"))[..] else { panic!("four answers") };
    walk.below("GOD and REL send none.", &[god.flux[0].abs(), rel.flux[0].abs()], ROUNDING);
    walk.quotes("ρ = 0.35", &[hll.stars()[0].density]);
    walk.quotes("0.84", &[hll.flux[0]]);

    let widths = walk.step("A moving contact").each(width);
    walk.quotes("6 cells", &[widths[0], widths[2]]);
    walk.quotes("29 cells", &[widths[1]]);

    let errors = walk.step("A supersonic contact").each(density_error);
    walk.below("the three agree to rounding", &[1, 2].map(|run| (errors[run] - errors[0]).abs()), ROUNDING);
    walk.quotes("20 cells", &walk.each(width));

    let widths = walk.step("Buying sharpness").each(width);
    walk.quotes("58 cells", &widths[..1]);
    walk.quotes("11 cells", &widths[1..]);
    walk.end();
}

#[test]
fn pressure_errors_at_a_hot_interface() {
    let dip = |solution: &Solution| 100.0 - extremes(Pressure, solution)[0] / 1e3;
    let mut walk = Walk::through(3);
    walk.step("Two gases, one temperature");
    walk.below("flat to rounding", &walk.each(unevenness), ROUNDING);

    let dips = walk.step("Heat the helium").each(dip);
    walk.quotes("3.3% with GOD and REL", &[dips[0], dips[2]]);
    walk.quotes("4.3% with HLL", &[dips[1]]);
    let start = Solution::initial(walk.rig.flow().problem().clone());
    let ends = [start.cells().next(), start.cells().last()].map(|cell| cell.unwrap().conserved);
    let mixed: Vec<f64> = ends[0].iter().zip(ends[1]).map(|(left, right)| 0.5 * (left + right)).collect();
    walk.quotes("14% too low", &[100.0 - start.gas().conserved_state(&mixed).pressure() / 1e3]);

    let rises = walk.step("Heat the nitrogen instead").each(|run| extremes(Pressure, run)[1] / 1e3 - 100.0);
    walk.quotes("4% with GOD and REL", &[rises[0], rises[2]]);
    walk.quotes("6% with HLL", &[rises[1]]);

    walk.step("Two gases, one γ");
    walk.below("flat to rounding", &walk.each(unevenness), ROUNDING);

    let dips = walk.step("Refine the mesh").each(dip);
    walk.quotes("2.1%", &dips[2..]);
    walk.end();
}

#[test]
fn what_energy_relaxation_does_and_what_gamma_costs() {
    let relaxed = |walk: &Walk, factor: f64| {
        let (flow, epsilon) = (walk.rig.flow(), factor * walk.rig.app().view.epsilon);
        let mut system = RelaxationSystem::new(flow.problem().clone(), epsilon * flow.clock.end()).unwrap();
        system.advance_to(flow.clock.end()).unwrap();
        system
    };
    let mut walk = Walk::through(4);
    let fans = answers(walk.step("Solving for the wrong gas"));
    let speeds = |wave: usize| [1, 0].map(|answer| fans[answer].fan.waves[wave].speeds[0].abs());
    walk.quotes("1.30 instead of 1.18", &speeds(0));
    walk.quotes("1.85 instead of 1.75", &speeds(2));
    walk.rig.enter("Explorer's relaxation γ value", "1.4");
    let fans = answers(&walk);
    let gaps: Vec<f64> = fans[0].flux.iter().zip(&fans[1].flux).map(|(exact, god)| (exact - god).abs()).collect();
    walk.below("GOD becomes exact", &gaps, ROUNDING);

    let limit = &walk.step("If the energies never met").runs()[0];
    walk.rig.until("the relaxation's plots", |app| app.stages.relaxation.figure(&[]).is_some());
    let slow = relaxed(&walk, 1.0);
    walk.above("it runs ahead", &[front(Density, 0.17, &slow.solution()) - front(Density, 0.17, limit)], 0.01);
    walk.quotes("4% away", &[100.0 * slow.distance_to(limit)]);
    let rises = slow.zeta_history().windows(2).map(|pair| pair[1][1] - pair[0][1]);
    walk.below("It never rises", &[rises.fold(f64::MIN, f64::max)], ROUNDING);

    let limit = &walk.step("Let them meet quickly").runs()[0];
    let distances = [100.0, 10.0, 1.0, 0.1].map(|factor| relaxed(&walk, factor).distance_to(limit));
    walk.below("under 0.01%", &distances[2..3], 1e-4);
    walk.falls("it keeps falling as ε does", &distances);

    let stiff = walk.step("A much larger γ").runs();
    walk.edit("solver.gamma=none");
    let usual = walk.runs();
    let shifts = [0, 1, 2].map(|run| (front(Pressure, 1.6e6, &stiff[run]) - front(Pressure, 1.6e6, &usual[run])).abs());
    walk.below("The shock stays within two cells", &shifts, 2.0 / 200.0);
    walk.quotes("from 194 steps to 271", &[usual[2].steps as f64, stiff[2].steps as f64]);
    walk.quotes("from 0.064 to 0.069", &[density_error(&usual[2]), density_error(&stiff[2])]);
    walk.quotes("from 0.066 to 0.085", &[density_error(&usual[1]), density_error(&stiff[1])]);

    let soft = &walk.step("The smallest γ").runs()[2];
    walk.quotes("5% fewer steps", &[100.0 - 100.0 * soft.steps as f64 / usual[2].steps as f64]);
    walk.quotes("1% less error", &[100.0 - 100.0 * density_error(soft) / density_error(&usual[2])]);
    walk.end();
}

#[test]
fn breaking_the_guarantees() {
    // For each run, those that the panel does not show as holding.
    let broken = |walk: &Walk| -> Vec<Vec<Guarantee>> {
        let flow = walk.rig.flow();
        let checks = flow.entrants.iter().map(|entrant| entrant.report.as_ref().unwrap().checks.iter());
        checks.map(|all| all.filter(|one| one.verdict != Verdict::Holds).map(|one| one.guarantee).collect()).collect()
    };
    let none = |runs: &Vec<Vec<Guarantee>>| runs.iter().all(Vec::is_empty);
    let mut walk = Walk::through(5);
    let first = &walk.step("What is promised").runs()[0];
    walk.claims("All five hold", broken(&walk), none);
    let exact = Reference::of(&first.problem).unwrap().curve(Temperature, first).unwrap();
    let coldest = exact.iter().map(|point| point[1]).fold(f64::INFINITY, f64::min);
    walk.above("over three times too high", &walk.each(|run| at(Temperature, 0.0, run) / coldest), 3.0);

    let roe = walk.step("Change the solver").rig.flow().shown.runs[1].clone();
    walk.quotes("stops in step 3", &[roe.solution.steps as f64 + 1.0]);
    walk.claims("a negative density", roe.stop.unwrap().message, |message| message.contains("density fell to -"));
    walk.claims("REL keeps all five.", broken(&walk), |runs| runs[0].is_empty());

    let errors = walk.step("Lengthen the step").each(density_error);
    walk.claims("names the broken hypothesis", walk.rig.has("The Courant number is 0.9"), |shown| *shown);
    walk.claims("all five still hold", broken(&walk), none);
    walk.edit("solver.cfl=0.5");
    let ratios: Vec<f64> = errors.iter().zip(walk.each(density_error)).map(|(long, short)| long / short).collect();
    walk.below("The error is even smaller", &ratios, 1.0);

    let lost = broken(walk.step("Lengthen it more"));
    walk.claims("Conservation does", &lost, |runs| runs.iter().all(|run| !run.contains(&Guarantee::Conservation)));
    walk.claims("Every run loses positivity", &lost, |runs| {
        runs.iter().all(|run| run.contains(&Guarantee::Positivity))
    });
    walk.below("within 10 steps", &walk.each(|run| run.steps as f64), 10.0);

    assert!(walk.step("Lower γ").rig.flow().shown.runs[0].stop.is_none());
    walk.below("the density is within 1%", &walk.each(density_error), 0.01);
    walk.claims("the entropy inequality is broken", broken(&walk), |runs| {
        runs[0].contains(&Guarantee::EntropyInequality)
    });
    walk.end();
}

#[test]
fn frozen_relaxing_and_equilibrium_shocks() {
    const EXIT: f64 = 0.0095;
    let [nitrogen, oxygen] = [0, 1].map(SpeciesId);
    let vibration = Quantity::VibrationalTemperature(nitrogen);
    let compression = |run: &Solution| at(Density, EXIT, run) / at(Density, 0.0, run);
    let mut walk = Walk::through(7);
    let bath = &walk.step("Air in a box").runs()[0];
    let gone = |species, start: f64| 100.0 - 100.0 * at(Quantity::MassFraction(species), 0.0, bath) / start;
    walk.quotes("4600 K", &[at(Temperature, 0.0, bath), at(vibration, 0.0, bath)]);
    walk.above("Over 99% of the O₂", &[gone(oxygen, 0.233)], 99.0);
    walk.quotes("4% of the N₂", &[gone(nitrogen, 0.767)]);

    let frozen = &walk.step("A frozen shock").runs()[0];
    walk.quotes("5.8 times", &[compression(frozen)]);
    walk.quotes("160 times", &[at(Pressure, EXIT, frozen) / at(Pressure, 0.0, frozen)]);
    walk.quotes("8000 K", &[at(Temperature, EXIT, frozen)]);
    walk.quotes("stays at 293 K", &extremes(vibration, frozen));

    let vibrating = &walk.step("Let it vibrate").runs()[0];
    let temperature = at(Temperature, EXIT, vibrating);
    walk.quotes("6600 K", &[temperature]);
    walk.between(
        "the vibrational temperature meets it",
        &[at(vibration, EXIT, vibrating) / temperature],
        [0.999, 1.001],
    );
    walk.between("less than 5%", &[at(Pressure, EXIT, vibrating) / at(Pressure, EXIT, frozen)], [1.0, 1.05]);
    walk.quotes("7 times", &[compression(vibrating)]);

    let reacting = &walk.step("Let it react").runs()[0];
    walk.above("The shock moves downstream", &[front(Pressure, 5e4, reacting) - front(Pressure, 5e4, frozen)], 1e-3);
    walk.quotes("4400 K", &[at(Temperature, EXIT, reacting)]);
    walk.quotes("10 times", &[compression(reacting)]);
    walk.falls("it is still cooling", &[0.007, 0.008, EXIT].map(|x| at(Temperature, x, reacting).round()));

    let fast = &walk.step("Towards equilibrium").runs()[0];
    let behind = [0.007, EXIT].map(|x| at(Temperature, x, fast));
    walk.quotes("4200 K", &behind);
    let (_, equilibrium) = Reference::of(&fast.problem).unwrap().levels(Temperature)[1];
    walk.between("within 1% of the equilibrium state", &behind.map(|found| found / equilibrium), [0.99, 1.01]);
    walk.end();
}
