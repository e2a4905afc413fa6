//! Grid studies and sweeps, from the request to the table.

use std::time::Duration;

use serde_json::Value;

use super::{assert_within, case, falls};
use crate::flux::Flux;
use crate::study::{Outcome, Results, Study, spaced};

fn finish(mut study: Study) -> Results {
    while study.advance(Duration::from_secs(1)) {}
    assert_eq!(study.fraction_done(), 1.0);
    study.results()
}

fn column(results: &Results, name: &str) -> Vec<f64> {
    results.json()["runs"].as_array().unwrap().iter().map(|run| &run[name]).filter_map(Value::as_f64).collect()
}

#[test]
fn a_smeared_contact_shows_an_order_of_one_half() {
    let results =
        finish(Study::grid(&case("material-interface", Flux::Rel, &[]), &Flux::PAPER, &[400, 100, 200]).unwrap());
    let orders = column(&results, "order");
    assert_eq!((orders.len(), results.conclusions().len()), (6, 3));
    orders.into_iter().for_each(|order| assert_within(0.05, order, 0.5));
    assert!(
        results.csv().starts_with("flux,resolution,error,theory,order,extrapolated,cells,steps,failure\ngod,100,0.")
    );
}

#[test]
fn the_cylinders_standoff_extrapolates_to_billigs() {
    let results = finish(
        Study::grid(&case("lobb-sphere-planar", Flux::God, &["solver.residual_drop=1e-4"]), &[], &[20, 40, 80])
            .unwrap(),
    );
    println!("{}", results.text());
    assert_within(0.05, column(&results, "extrapolated")[0], column(&results, "theory")[0]);
}

#[test]
fn a_case_with_no_reference_is_measured_against_the_grid_before() {
    let results = finish(Study::grid(&case("four-quadrants", Flux::Rel, &[]), &[], &[10, 20, 40, 80]).unwrap());
    let changes = column(&results, "change");
    assert!(changes.len() == 3 && changes[2] < changes[0], "{changes:?}");
}

#[test]
fn the_standoff_falls_with_mach_number_as_billigs_does() {
    let cylinder = case("lobb-sphere-planar", Flux::Hll, &["mesh.cells=[20,20]", "solver.residual_drop=1e-4"]);
    let sweep = Study::sweep(&cylinder, &[], "states.freestream.mach", &spaced(3.0, 12.0, 3, true), Outcome::Standoff);
    let results = finish(sweep.unwrap());
    assert_eq!(column(&results, "states.freestream.mach"), [3.0, 6.0, 12.0]);
    assert!(falls(&column(&results, "standoff")));
    for (found, theory) in column(&results, "standoff").into_iter().zip(column(&results, "theory")) {
        assert_within(0.2, found, theory);
    }
}

#[test]
fn a_sweep_fills_in_step_by_step_and_goes_on_past_a_failure() {
    let tube = case("sod", Flux::Rel, &["mesh.cells=50"]);
    let mut study = Study::sweep(&tube, &[], "solver.cfl", &[3.0, 0.5], Outcome::Error).unwrap();
    assert!(study.advance(Duration::ZERO) && study.results().failures().is_empty() && study.fraction_done() < 0.5);
    let results = finish(study);
    assert_eq!((results.failures().len(), column(&results, "error").len()), (1, 1));
}

#[test]
fn a_study_that_cannot_be_made_is_refused_before_any_run() {
    let tube = case("sod", Flux::Rel, &[]);
    for (study, cause) in [
        (Study::grid(&tube, &[], &[100, 100]), "two different"),
        (Study::grid(&tube, &[], &[100, 1 << 40]), "cells"),
        (Study::sweep(&tube, &[], "solver.clf", &[0.5], Outcome::Error), "cfl"),
        (Study::sweep(&tube, &[], "solver.cfl", &[], Outcome::Error), "values"),
        (Study::sweep(&tube, &[], "solver.cfl", &[0.5], Outcome::Standoff), "choose one of error"),
    ] {
        let refusal = study.err().unwrap();
        assert!(refusal.is_bad_input() && refusal.to_string().contains(cause), "{refusal}");
    }
}
