//! The claims of the lessons in one dimension.

use super::walkthrough::{Walkthrough, at, density_error, extremes};
use crate::analysis::Quantity::{self, Density, Pressure, Temperature, VelocityX};
use crate::analysis::{Guarantee, Reference, RelaxationSystem, Verdict};
use crate::app::state::ViewKind;
use crate::app::views::RiemannSolution;
use crate::solver::Solution;

const ROUNDING: f64 = 1e-12;

/// Returns the last x at which a field crosses a level.
pub fn front(quantity: Quantity, level: f64, solution: &Solution) -> f64 {
    let profile = quantity.profile(solution);
    let pair = profile.windows(2).rfind(|pair| (pair[0][1] < level) != (pair[1][1] < level)).unwrap();
    pair[0][0] + (level - pair[0][1]) / (pair[1][1] - pair[0][1]) * (pair[1][0] - pair[0][0])
}

fn unevenness(solution: &Solution) -> f64 {
    let [low, high] = extremes(Pressure, solution);
    high / low - 1.0
}

/// Returns the explorer's solutions: exact, GOD, HLL and REL.
fn solutions(lesson: &Walkthrough) -> Vec<RiemannSolution> {
    lesson.window.app().views.explorer.solutions().to_vec()
}

#[test]
fn the_waves_in_a_shock_tube() {
    let mut lesson = Walkthrough::through(1);
    let sod = &lesson.step("Burst the diaphragm").runs()[0];
    let both_sides = |quantity| [0.1, 0.28].map(|x| at(quantity, x, sod));
    lesson.quotes("p = 0.303", &both_sides(Pressure));
    lesson.quotes("u = 0.927", &both_sides(VelocityX));
    lesson.quotes("from 0.43 to 0.27", &both_sides(Density));

    let timeline = lesson.step("The whole history at once").window.flow().timeline.clone();
    assert!(lesson.window.content().kind == ViewKind::SpaceTime);
    lesson.window.app_mut().pipeline.send(crate::worker::Command::Seek(0.1));
    let (half, whole) =
        (&lesson.window.settle().flow().shown.snapshots[0].solution.clone(), &timeline.last().unwrap().snapshots[0]);
    let speed = |level| (front(Density, level, &whole.solution) - front(Density, level, half)) / (0.2 - half.time);
    lesson.quotes("1.75", &[speed(0.195)]);
    lesson.quotes("0.93", &[speed(0.346)]);
    lesson.quotes("1.18", &[half.cells().next().unwrap().sound_speed()]);

    lesson.step("Finding the middle state");
    lesson.quotes("p = 0.303", &[solutions(&lesson)[0].star_states()[0].pressure]);
    lesson.window.enter("Right density value", "1");
    lesson.quotes("0.52", &[solutions(&lesson)[0].star_states()[0].pressure]);

    let collision = &lesson.step("A head-on collision").runs()[0];
    lesson.below("the gas between them is at rest", &[-0.1, 0.1].map(|x| at(VelocityX, x, collision).abs()), 1e-3);
    lesson.quotes("2.93", &[at(Pressure, 0.1, collision)]);
    lesson.between(
        "the density has a small dip",
        &[at(Density, 0.0, collision) / at(Density, 0.1, collision)],
        [0.9, 0.995],
    );

    lesson.step("A hot driver");
    for (mach, pressure, x) in [("Mach 5.2", "31 bar", 0.2), ("Mach 2.4", "6.4 bar", 0.09)] {
        let tube = &lesson.runs()[0];
        let behind = at(Pressure, x, tube);
        let speed = front(Pressure, 0.5 * behind, tube) / tube.time;
        lesson.quotes(mach, &[speed / tube.cells().last().unwrap().sound_speed()]);
        lesson.quotes(pressure, &[behind / 1e5]);
        lesson.edit("states.left.T=300");
    }
    lesson.end();
}

#[test]
fn why_hll_smears_a_contact() {
    let width = |solution: &Solution| {
        let fractions = Density.field(solution).into_iter().map(|density| (density - 0.125) / 0.875);
        fractions.filter(|fraction| (0.05..0.95).contains(fraction)).count() as f64
    };
    let mut lesson = Walkthrough::through(2);
    let (widths, errors) = (lesson.step("A contact at rest").each(width), lesson.each(density_error));
    lesson.below("GOD and REL keep it exactly.", &[errors[0], errors[2]], ROUNDING);
    lesson.quotes("29 cells", &[widths[1]]);
    lesson.below("keep the pressure flat", &lesson.each(unevenness), ROUNDING);

    let [_, god, hll, rel] = &solutions(lesson.step("Inside the face"))[..] else { panic!("four solutions") };
    lesson.below("GOD and REL send none.", &[god.flux[0].abs(), rel.flux[0].abs()], ROUNDING);
    lesson.quotes("ρ = 0.35", &[hll.star_states()[0].density]);
    lesson.quotes("0.84", &[hll.flux[0]]);

    let widths = lesson.step("A moving contact").each(width);
    lesson.quotes("6 cells", &[widths[0], widths[2]]);
    lesson.quotes("29 cells", &[widths[1]]);

    let errors = lesson.step("A supersonic contact").each(density_error);
    lesson.below("the three agree to rounding", &[1, 2].map(|run| (errors[run] - errors[0]).abs()), ROUNDING);
    lesson.quotes("20 cells", &lesson.each(width));

    let widths = lesson.step("Buying sharpness").each(width);
    lesson.quotes("58 cells", &widths[..1]);
    lesson.quotes("11 cells", &widths[1..]);
    lesson.end();
}

#[test]
fn pressure_errors_at_a_hot_interface() {
    let dip = |solution: &Solution| 100.0 - extremes(Pressure, solution)[0] / 1e3;
    let mut lesson = Walkthrough::through(3);
    lesson.step("Two gases, one temperature");
    lesson.below("flat to rounding", &lesson.each(unevenness), ROUNDING);

    let dips = lesson.step("Heat the helium").each(dip);
    lesson.quotes("3.3% with GOD and REL", &[dips[0], dips[2]]);
    lesson.quotes("4.3% with HLL", &[dips[1]]);
    let start = Solution::initial(lesson.window.flow().problem().clone());
    let ends = [start.cells().next(), start.cells().last()].map(|cell| cell.unwrap().conserved);
    let mixed: Vec<f64> = ends[0].iter().zip(ends[1]).map(|(left, right)| 0.5 * (left + right)).collect();
    lesson.quotes("14% too low", &[100.0 - start.gas().conserved_state(&mixed).pressure() / 1e3]);

    let rises = lesson.step("Heat the nitrogen instead").each(|run| extremes(Pressure, run)[1] / 1e3 - 100.0);
    lesson.quotes("4% with GOD and REL", &[rises[0], rises[2]]);
    lesson.quotes("6% with HLL", &[rises[1]]);

    lesson.step("Two gases, one γ");
    lesson.below("flat to rounding", &lesson.each(unevenness), ROUNDING);

    let dips = lesson.step("Refine the mesh").each(dip);
    lesson.quotes("2.1%", &dips[2..]);
    lesson.end();
}

#[test]
fn what_energy_relaxation_does_and_what_gamma_costs() {
    let relaxed = |lesson: &Walkthrough, factor: f64| {
        let (flow, epsilon) = (lesson.window.flow(), factor * lesson.window.app().view.epsilon);
        let mut system = RelaxationSystem::new(flow.problem().clone(), epsilon * flow.time_axis.end()).unwrap();
        system.advance_to(flow.time_axis.end()).unwrap();
        system
    };
    let mut lesson = Walkthrough::through(4);
    let fans = solutions(lesson.step("Solving for the wrong gas"));
    let speeds = |wave: usize| [1, 0].map(|solution| fans[solution].fan.waves[wave].speeds[0].abs());
    lesson.quotes("1.30 instead of 1.18", &speeds(0));
    lesson.quotes("1.85 instead of 1.75", &speeds(2));
    lesson.window.enter("Explorer's relaxation γ value", "1.4");
    let fans = solutions(&lesson);
    let gaps: Vec<f64> = fans[0].flux.iter().zip(&fans[1].flux).map(|(exact, god)| (exact - god).abs()).collect();
    lesson.below("GOD becomes exact", &gaps, ROUNDING);

    let limit = &lesson.step("If the energies never met").runs()[0];
    lesson.window.until("the relaxation's plots", |app| app.views.relaxation.figure(&[]).is_some());
    let slow = relaxed(&lesson, 1.0);
    lesson.above("it runs ahead", &[front(Density, 0.17, &slow.solution()) - front(Density, 0.17, limit)], 0.01);
    lesson.quotes("4% away", &[100.0 * slow.distance_to(limit)]);
    let rises = slow.zeta_history().windows(2).map(|pair| pair[1][1] - pair[0][1]);
    lesson.below("It never rises", &[rises.fold(f64::MIN, f64::max)], ROUNDING);

    let limit = &lesson.step("Let them meet quickly").runs()[0];
    let distances = [100.0, 10.0, 1.0, 0.1].map(|factor| relaxed(&lesson, factor).distance_to(limit));
    lesson.below("under 0.01%", &distances[2..3], 1e-4);
    lesson.falls("it keeps falling as ε does", &distances);

    let stiff = lesson.step("A much larger γ").runs();
    lesson.edit("solver.gamma=none");
    let usual = lesson.runs();
    let shifts = [0, 1, 2].map(|run| (front(Pressure, 1.6e6, &stiff[run]) - front(Pressure, 1.6e6, &usual[run])).abs());
    lesson.below("The shock stays within two cells", &shifts, 2.0 / 200.0);
    lesson.quotes("from 194 steps to 271", &[usual[2].steps as f64, stiff[2].steps as f64]);
    lesson.quotes("from 0.064 to 0.069", &[density_error(&usual[2]), density_error(&stiff[2])]);
    lesson.quotes("from 0.066 to 0.085", &[density_error(&usual[1]), density_error(&stiff[1])]);

    let soft = &lesson.step("The smallest γ").runs()[2];
    lesson.quotes("5% fewer steps", &[100.0 - 100.0 * soft.steps as f64 / usual[2].steps as f64]);
    lesson.quotes("1% less error", &[100.0 - 100.0 * density_error(soft) / density_error(&usual[2])]);
    lesson.end();
}

#[test]
fn breaking_the_guarantees() {
    // This lists, for each run, the guarantees that the panel does not show as holding.
    let broken = |lesson: &Walkthrough| -> Vec<Vec<Guarantee>> {
        let flow = lesson.window.flow();
        let checks = flow.runs.iter().map(|info| info.report.as_ref().unwrap().checks.iter());
        checks.map(|all| all.filter(|one| one.verdict != Verdict::Holds).map(|one| one.guarantee).collect()).collect()
    };
    let none = |runs: &Vec<Vec<Guarantee>>| runs.iter().all(Vec::is_empty);
    let mut lesson = Walkthrough::through(5);
    let first = &lesson.step("What is promised").runs()[0];
    lesson.claims("All five hold", broken(&lesson), none);
    let exact = Reference::of(&first.problem).unwrap().curve(Temperature, first).unwrap();
    let coldest = exact.iter().map(|point| point[1]).fold(f64::INFINITY, f64::min);
    lesson.above("over three times too high", &lesson.each(|run| at(Temperature, 0.0, run) / coldest), 3.0);

    let roe = lesson.step("Change the solver").window.flow().shown.snapshots[1].clone();
    lesson.quotes("stops in step 3", &[roe.solution.steps as f64 + 1.0]);
    lesson.claims("a negative density", roe.failure.unwrap().message, |message| message.contains("density fell to -"));
    lesson.claims("REL keeps all five.", broken(&lesson), |runs| runs[0].is_empty());

    let errors = lesson.step("Lengthen the step").each(density_error);
    lesson.claims("names the broken hypothesis", lesson.window.has("The Courant number is 0.9"), |shown| *shown);
    lesson.claims("all five still hold", broken(&lesson), none);
    lesson.edit("solver.cfl=0.5");
    let ratios: Vec<f64> = errors.iter().zip(lesson.each(density_error)).map(|(long, short)| long / short).collect();
    lesson.below("The error is even smaller", &ratios, 1.0);

    let lost = broken(lesson.step("Lengthen it more"));
    lesson.claims("Conservation does", &lost, |runs| runs.iter().all(|run| !run.contains(&Guarantee::Conservation)));
    lesson.claims("Every run loses positivity", &lost, |runs| {
        runs.iter().all(|run| run.contains(&Guarantee::Positivity))
    });
    lesson.below("within 10 steps", &lesson.each(|run| run.steps as f64), 10.0);

    assert!(lesson.step("Lower γ").window.flow().shown.snapshots[0].failure.is_none());
    lesson.below("the density is within 1%", &lesson.each(density_error), 0.01);
    lesson.claims("the entropy inequality is broken", broken(&lesson), |runs| {
        runs[0].contains(&Guarantee::EntropyInequality)
    });
    lesson.end();
}

#[test]
fn what_a_limiter_does() {
    let mut lesson = Walkthrough::through(7);
    let overshoots = lesson.step("Slopes with no limit").each(|run| extremes(VelocityX, run)[1] / 0.927453 - 1.0);
    lesson.above("over 1%", &overshoots[1..], 0.01);
    lesson.below("under 0.1%", &overshoots[..1], 0.001);
    let errors = lesson.step("Three limiters").each(density_error);
    lesson.falls("the error falls", &errors);
    let crests = lesson.step("A peak is an extremum too").each(|run| extremes(Density, run)[1]);
    lesson.quotes("4.2, 4.4 and 4.5", &crests);
    lesson.end();
}
