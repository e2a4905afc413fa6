//! The monitor reports no violation where the theorems hold, and one where they fail.

use super::{assert_within, case, solve, start};
use crate::analysis::{Guarantee, Monitor, Report, Verdict};
use crate::case::Case;
use crate::flux::Flux;
use crate::gas::State;
use crate::solver::Status;

/// Returns the report at the end or at a failure, after checking every `stride`th step on the way.
fn watch(case: &Case, stride: u64) -> Report {
    let mut solver = start(case);
    let mut monitor = Monitor::new(&solver);
    while solver.progress().status == Status::Running {
        if solver.progress().steps.is_multiple_of(stride) {
            monitor.check(&solver);
        }
        if solver.step().is_err() {
            break;
        }
    }
    monitor.check(&solver)
}

fn verdict(report: &Report, guarantee: Guarantee) -> Verdict {
    report.checks.iter().find(|check| check.guarantee == guarantee).unwrap().verdict
}

#[track_caller]
fn assert_breaks(report: &Report, guarantee: Guarantee, hypothesis: &str) {
    assert_eq!(verdict(report, guarantee), Verdict::Broken, "{:#?}", report.checks);
    assert!(report.broken_hypotheses.iter().any(|text| text.contains(hypothesis)), "{:?}", report.broken_hypotheses);
}

#[test]
fn every_guarantee_holds_on_the_papers_cases() {
    for (preset, resolution, stride) in [
        ("material-interface", 100, 1),
        ("air-shock-tube", 100, 1),
        ("lobb-sphere-planar", 16, 20),
        ("double-cone", 400, 20),
    ] {
        for flux in Flux::PAPER {
            let report = watch(&case(preset, flux, &[]).with_resolution(resolution), stride);
            assert!(
                report.checks.iter().all(|check| check.verdict == Verdict::Holds),
                "{preset}, {flux:?}: {:#?}",
                report.checks
            );
            assert_eq!(report.broken_hypotheses, [""; 0]);
        }
    }
}

#[test]
fn the_shock_produces_the_entropy_of_its_exact_jump() {
    const SHOCK_SPEED: f64 = 1815.35;
    let tube = case("air-shock-tube", Flux::Rel, &[]);
    let (production, problem) = (watch(&tube, 1000).entropy_production, tube.problem().unwrap());
    let shock = ((0.5 + SHOCK_SPEED * 1.5e-4) * 800.0) as usize;
    let ahead = &problem.initial.state.nominal;
    let behind = State { density: 5.805_128, pressure: 3.139_882e6, ..ahead.clone() };
    let [before, after] =
        [ahead, &behind].map(|state| problem.gas.conserved_state(&problem.gas.conserved(state)).entropy());
    let produced = production[shock - 10..shock + 10].iter().sum::<f64>() / 800.0;
    assert_within(0.03, produced, ahead.density * SHOCK_SPEED * (after - before));
    assert!(production[799].abs() < 1e-6 * produced);
}

#[test]
fn roes_solver_breaks_positivity_near_a_vacuum() {
    let thin = ["states.right.rho=0.1", "states.right.p=0.04"];
    assert_breaks(&watch(&case("near-vacuum", Flux::RoePg, &thin), 1), Guarantee::Positivity, "ROE-PG");
    assert!(
        watch(&case("near-vacuum", Flux::Rel, &thin), 1).checks.iter().all(|check| check.verdict == Verdict::Holds)
    );
}

#[test]
fn a_long_time_step_breaks_the_bounds_on_mass_fractions() {
    let mixed = [
        "states.left.Y={ air = 0.7, helium = 0.3 }",
        "states.right.Y={ air = 0.3, helium = 0.7 }",
        "solver.cfl=3",
        "solver.max_steps=2",
    ];
    let report = watch(&case("material-interface", Flux::Rel, &mixed), 1);
    assert_breaks(&report, Guarantee::MassFractionBounds, "Courant");
    assert_eq!(verdict(&report, Guarantee::Positivity), Verdict::Holds);
}

#[test]
fn a_long_time_step_breaks_the_minimum_of_entropy() {
    let long_step = case("near-vacuum", Flux::God, &["solver.cfl=1.2"]);
    assert_breaks(&watch(&long_step, 1), Guarantee::MinimumEntropy, "Courant");
    // Both states start with an entropy of 0.
    assert!(solve(&long_step).cells().any(|state| state.entropy() < -0.1));
}

#[test]
fn a_small_relaxation_gamma_breaks_the_entropy_inequality() {
    let gentle = ["solver.gamma=1.05", "states.left.u=0", "states.right={ rho = 0.8142, p = 0.3 }"];
    assert_breaks(&watch(&case("near-vacuum", Flux::Rel, &gentle), 1), Guarantee::EntropyInequality, "γ");
}

#[test]
fn local_time_steps_break_conservation_if_they_stop_early() {
    let cut_short =
        case("lobb-sphere-planar", Flux::Rel, &["solver.max_steps=50", "solver.accelerate=false"]).with_resolution(16);
    assert_breaks(&watch(&cut_short, 10), Guarantee::Conservation, "Local time steps");
}

#[test]
fn a_billionth_of_the_mass_gone_missing_is_noticed() {
    let mut monitor = Monitor::new(&start(&case("near-vacuum", Flux::Rel, &[])));
    let leaked = start(&case("near-vacuum", Flux::Rel, &["states.left.rho=0.999999998"]));
    assert_eq!(verdict(&monitor.check(&leaked), Guarantee::Conservation), Verdict::Broken);
}

#[test]
fn what_is_not_proved_is_not_judged() {
    let entropy = [Guarantee::MinimumEntropy, Guarantee::EntropyInequality];
    for (preset, resolution, exempt) in [
        ("lobb-sphere", 12, &entropy[..]),
        ("shock-bubble", 36, &entropy[..]),
        ("relaxing-shock", 20, &[Guarantee::MassFractionBounds][..]),
    ] {
        let first_order = if preset == "relaxing-shock" { &["solver.order=1"][..] } else { &[] };
        for check in watch(&case(preset, Flux::Rel, first_order).with_resolution(resolution), 25).checks {
            let expected = if exempt.contains(&check.guarantee) { Verdict::NotApplicable } else { Verdict::Holds };
            assert_eq!(check.verdict, expected, "{preset}: {check:?}");
        }
    }
}
