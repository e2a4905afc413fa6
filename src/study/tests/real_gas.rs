//! Relaxing and reacting gas, and the helium bubble.

use super::{assert_within, case, error, falls, solve, start};
use crate::analysis::{Curve, Probe, Quantity, Reference, damkohler, heat_warning};
use crate::flux::Flux;
use crate::gas::{GasModel, SpeciesId};
use crate::solver::Solution;

/// Returns the frozen and the equilibrium value behind the shock.
fn jumps(quantity: Quantity, solution: &Solution) -> [f64; 2] {
    let levels = Reference::of(&solution.problem).unwrap().levels(quantity);
    [levels[0].1, levels[1].1]
}

/// The error against the steady ODE must fall at about first order over two doublings.
fn assert_relaxing_shock_converges(flux: Flux, model: GasModel, coarsest: usize) {
    let mut shock = case("relaxing-shock", flux, &["solver.order=1", "solver.end_time=2e-4"]);
    shock.gas.model = model;
    let errors = [1, 2, 4].map(|factor| error(Quantity::Density, &solve(&shock.with_resolution(factor * coarsest))));
    println!("relaxing shock, {}, {model:?}, from {coarsest} cells: L1 density errors {errors:.5?}", flux.label());
    assert!(falls(&errors) && errors[2] < 0.4 * errors[0]);
}

#[test]
fn the_relaxing_shock_converges_to_its_ode() {
    assert_relaxing_shock_converges(Flux::Rel, GasModel::Reacting, 30);
}

#[test]
#[ignore = "slow: relaxing gas on up to 400 cells"]
fn the_relaxing_shock_converges_with_every_flux_and_model() {
    Flux::PAPER.into_iter().for_each(|flux| assert_relaxing_shock_converges(flux, GasModel::Reacting, 100));
    assert_relaxing_shock_converges(Flux::Rel, GasModel::Vibration, 100);
}

#[test]
fn the_rate_multiplier_takes_the_shock_from_frozen_to_equilibrium() {
    for (multiplier, limit) in [("gas.rate_multiplier=1e-6", 0), ("gas.rate_multiplier=1e6", 1)] {
        let solution = solve(&case(
            "relaxing-shock",
            Flux::Rel,
            &[multiplier, "mesh.cells=60", "solver.order=1", "solver.end_time=2e-4"],
        ));
        let damkohler = damkohler(&solution.problem).unwrap();
        for quantity in [Quantity::Temperature, Quantity::Density] {
            let (found, expected) = (quantity.field(&solution)[45], jumps(quantity, &solution)[limit]);
            println!("{multiplier}, Da {damkohler:.1e}: {quantity:?} {found:.5} against {expected:.5}");
            assert_within(0.005, found, expected);
        }
        assert!(if limit == 0 { damkohler < 1e-2 } else { damkohler > 1e2 });
    }
}

#[test]
fn the_zone_ends_at_the_equilibrium_jump() {
    let start = start(&case("relaxing-shock", Flux::Rel, &["gas.rate_multiplier=1e4"])).solution();
    let zone = Reference::of(&start.problem).unwrap().curve(Quantity::Temperature, &start).unwrap();
    let [frozen, equilibrium] = jumps(Quantity::Temperature, &start);
    assert_within(1e-4, zone[zone.len() - 1][1], equilibrium);
    assert!(equilibrium < 0.7 * frozen);
}

#[test]
fn the_heat_baths_history_passes_through_the_tabulated_temperatures() {
    let start = start(&case("heat-bath", Flux::Rel, &[])).solution();
    let history = Reference::of(&start.problem).unwrap().history(Quantity::Temperature).unwrap();
    for (time, temperature) in [(1e-6, 9901.9), (1e-5, 5899.8)] {
        assert_within(0.005, history.iter().find(|point| point[0] > 0.99 * time).unwrap()[1], temperature);
    }
    assert_within(0.005, history[0][1], 12_000.0);
    assert!(heat_warning(&start).is_some() && heat_warning(&solve(&case("heat-bath", Flux::Rel, &[]))).is_none());
}

/// Returns the speeds, along the axis, of the refracted shock, the jet and the bubble's downstream face.
fn bubble_speeds() -> [f64; 3] {
    let mut solver = start(&case("shock-bubble", Flux::Rel, &[]));
    let axis = Probe::new(&solver.problem().mesh, [-0.05, 0.0], [0.15, 0.0]);
    let helium = Quantity::MassFraction(SpeciesId(2));
    // The shock starts 5 mm from the bubble, at 419 m/s.
    let mut crossings = |microseconds: f64, quantity: Quantity, level: f64| -> Vec<f64> {
        let time = 0.005 / 419.0 + 1e-6 * microseconds;
        while solver.progress().time < time {
            solver.step_towards(time).unwrap();
        }
        let curve: Curve = axis.curve(&quantity.field(&solver.solution()));
        let crossing = |pair: &[[f64; 2]]| {
            pair[0][0] + (level - pair[0][1]) / (pair[1][1] - pair[0][1]) * (pair[1][0] - pair[0][0])
        };
        curve.windows(2).filter(|pair| (pair[0][1] < level) != (pair[1][1] < level)).map(crossing).collect()
    };
    let fronts = [10.0, 45.0].map(|time| *crossings(time, Quantity::Pressure, 1.12 * 101_325.0).last().unwrap());
    let faces = [140.0, 240.0].map(|time| crossings(time, helium, 0.2));
    let speeds =
        [(fronts[1] - fronts[0]) / 35e-6, (faces[1][0] - faces[0][0]) / 1e-4, (faces[1][1] - faces[0][1]) / 1e-4];
    println!(
        "bubble, {} cells: refracted shock, jet, downstream face {speeds:.0?} m/s",
        solver.problem().mesh.cell_count()
    );
    speeds
}

#[test]
fn the_bubble_moves_as_haas_and_sturtevant_measured() {
    for (found, measured) in bubble_speeds().into_iter().zip([900.0, 230.0, 145.0]) {
        assert_within(0.1, found, measured);
    }
}
