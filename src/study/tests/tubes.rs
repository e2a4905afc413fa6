//! One-dimensional problems against the exact Riemann solution.

use super::{assert_within, case, error, falls, solve};
use crate::analysis::{Quantity, Reference};
use crate::flux::Flux;
use crate::gas::SpeciesId;
use crate::solver::Solution;
use crate::theory::ExactRiemann;

#[test]
fn the_exact_air_shock_tube_has_the_tabulated_waves() {
    let problem = case("air-shock-tube", Flux::Rel, &[]).problem().unwrap();
    let fan =
        ExactRiemann::between(&problem.gas, &problem.initial.regions[0].state.nominal, &problem.initial.state.nominal)
            .fan();
    for (value, expected) in [
        (fan.states[1].pressure, 3.139_882e6),
        (fan.states[1].velocity, 1455.599),
        (fan.states[1].density, 1.678_466),
        (fan.states[2].density, 5.805_128),
        (fan.waves[2].speeds[0], 1815.35),
    ] {
        assert_within(3e-6, value, expected);
    }
}

#[test]
fn the_interface_keeps_pressure_and_velocity_uniform_and_hll_smears_it_most() {
    for cells in ["mesh.cells=100", "mesh.cells=800"] {
        let [god, hll, rel] = Flux::PAPER.map(|flux| {
            let solution = solve(&case("material-interface", flux, &[cells]));
            let deviation = (solution.cells())
                .flat_map(|cell| [cell.pressure(), cell.velocity()[0]])
                .fold(0.0, |most: f64, value| most.max((value - 1.0).abs()));
            let smear = error(Quantity::Density, &solution);
            println!(
                "interface, {cells}, {}: p and u off by {deviation:.1e}, L1 density error {smear:.4}",
                flux.label()
            );
            assert!(deviation <= 1e-10);
            smear
        });
        assert!(hll > god && hll > rel);
    }
}

#[test]
fn the_shock_tube_is_as_accurate_as_with_roes_solver() {
    for (cells, allowed) in [("mesh.cells=100", 0.1), ("mesh.cells=800", 0.03)] {
        let error_of = |flux| error(Quantity::Density, &solve(&case("air-shock-tube", flux, &[cells])));
        let roe = error_of(Flux::RoePg);
        for flux in Flux::PAPER {
            let error = error_of(flux);
            println!("shock tube, {cells}, {}: L1 density error {error:.4}; Roe's {roe:.4}", flux.label());
            assert!(error <= allowed && error <= 1.5 * roe);
        }
    }
}

#[test]
fn toros_problems_and_the_vacuum_converge() {
    for ([left, right], time) in [
        ([[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]], 0.2),
        ([[1.0, -2.0, 0.4], [1.0, 2.0, 0.4]], 0.15),
        ([[1.0, 0.0, 1000.0], [1.0, 0.0, 0.01]], 0.012),
        ([[1.0, -4.0, 0.4], [1.0, 4.0, 0.4]], 0.08),
    ] {
        let state = |side: &str, [rho, u, p]: [f64; 3]| format!("states.{side}={{ rho = {rho}, u = {u}, p = {p} }}");
        let overrides = [state("left", left), state("right", right), format!("solver.end_time={time}")];
        for flux in Flux::PAPER {
            let tube = case("near-vacuum", flux, &overrides.each_ref().map(String::as_str));
            let errors = [100, 400].map(|cells| error(Quantity::Density, &solve(&tube.with_resolution(cells))));
            println!("{left:?} | {right:?}, {}: L1 density errors {errors:.4?}", flux.label());
            // A smeared contact limits a first-order scheme to an order of one half.
            assert!(errors[1] < 0.6 * errors[0]);
        }
    }
}

#[test]
fn a_tube_of_two_gases_converges_to_the_solution_with_two_gammas() {
    let tube = case(
        "material-interface",
        Flux::Rel,
        &["states.left.p=8", "states.left.u=0", "states.right.u=0", "solver.end_time=0.1"],
    );
    for quantity in [Quantity::Pressure, Quantity::MassFraction(SpeciesId(0))] {
        let errors = [50, 200, 800].map(|cells| error(quantity, &solve(&tube.with_resolution(cells))));
        assert!(falls(&errors) && errors[2] < 0.3 * errors[0], "{errors:?}");
    }
}

#[test]
fn the_exact_solution_ends_when_a_reflected_wave_meets_another() {
    let reference =
        |overrides: &[&str]| Reference::of(&case("air-shock-tube", Flux::Rel, overrides).problem().unwrap());
    let closed = reference(&["boundary.right=\"wall\""]).unwrap();
    // The shock reaches the wall, and comes back to meet the contact, which would be there by 3.43e-4 s.
    assert!((0.5 / 1815.35..3.4e-4).contains(&closed.valid_until()));
    let late =
        Solution { time: 3.4e-4, ..Solution::initial(case("air-shock-tube", Flux::Rel, &[]).problem().unwrap()) };
    assert!(closed.curve(Quantity::Density, &late).is_none());
    assert!(reference(&[]).unwrap().curve(Quantity::Density, &late).is_some());
    let moving = reference(&["boundary.right=\"wall\"", "states.right.u=10"]).unwrap();
    assert!(moving.valid_until() < 0.5 / 1815.35);
    assert!(reference(&["boundary.right=\"periodic\"", "boundary.left=\"periodic\""]).is_none());
    assert!(reference(&["gas.model=\"vibration\""]).is_none());
}

#[test]
fn a_pattern_advected_round_a_periodic_line_has_an_exact_solution() {
    let ring = ["boundary.left=\"periodic\"", "boundary.right=\"periodic\"", "solver.end_time=0.7"];
    let errors = [100, 400].map(|cells| {
        error(Quantity::Density, &solve(&case("material-interface", Flux::Rel, &ring).with_resolution(cells)))
    });
    assert_within(0.05, errors[0] / errors[1], 2.0);
}
