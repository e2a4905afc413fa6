//! The monitor stays green where the theorems hold, and turns red where they truly fail.

use super::{case, start};
use crate::analysis::{Guarantee, Monitor, Report, Verdict};
use crate::case::Case;
use crate::flux::Flux;
use crate::solver::Status;

/// The report at the end, or at a failure, with every `stride`th step looked at on the way.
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
        for flux in Flux::RELAXED {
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
fn entropy_is_produced_in_the_shock_and_not_in_the_gas_at_rest() {
    let production = watch(&case("air-shock-tube", Flux::Rel, &["mesh.cells=200"]), 1000).entropy_production;
    let most = production.iter().copied().fold(0.0, f64::max);
    let shock = ((0.5 + 1815.35 * 1.5e-4) * 200.0) as usize;
    assert!(production[shock - 2..=shock + 2].contains(&most) && production[199].abs() < 1e-9 * most);
}

#[test]
fn roes_solver_breaks_positivity_near_a_vacuum() {
    assert_breaks(&watch(&case("near-vacuum", Flux::RoePg, &[]), 1), Guarantee::Positivity, "Roe");
}

#[test]
fn a_long_time_step_breaks_the_bounds_on_mass_fractions() {
    let mixed =
        ["states.left.Y={ air = 0.7, helium = 0.3 }", "states.right.Y={ air = 0.3, helium = 0.7 }", "solver.cfl=1.5"];
    let report = watch(&case("material-interface", Flux::Hll, &[&mixed[..], &["solver.max_steps=2"]].concat()), 1);
    assert_breaks(&report, Guarantee::MassFractionBounds, "Courant");
    assert_eq!(verdict(&report, Guarantee::Conservation), Verdict::Holds);
}

#[test]
fn a_small_relaxation_gamma_breaks_both_entropy_guarantees() {
    let report = watch(
        &case(
            "near-vacuum",
            Flux::Rel,
            &[
                "solver.gamma=1.05",
                "states.left.u=0",
                "states.right.u=0",
                "states.right.p=0.3",
                "states.right.rho=0.8142",
            ],
        ),
        1,
    );
    assert_breaks(&report, Guarantee::MinimumEntropy, "γ");
    assert_breaks(&report, Guarantee::EntropyInequality, "γ");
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
        for check in watch(&case(preset, Flux::Rel, &[]).with_resolution(resolution), 25).checks {
            let expected = if exempt.contains(&check.guarantee) { Verdict::NotApplicable } else { Verdict::Holds };
            assert_eq!(check.verdict, expected, "{preset}: {check:?}");
        }
    }
}
