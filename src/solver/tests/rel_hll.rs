use super::*;
use crate::analysis::Body;
use crate::numerics::first_upward_crossing;

#[test]
fn at_a_lone_contact_it_is_rel() {
    for order in ["solver.order=1", "solver.order=2"] {
        let interface = problem("material-interface", &[order]);
        let [rel, blend] = [Flux::Rel, Flux::RelHll].map(|flux| solved(with_flux(&interface, flux)).solution());
        assert_eq!(rel.conserved, blend.conserved);
    }
}

#[test]
fn it_keeps_quirks_shock_straight() {
    let duct = problem("quirk", &[]);
    let columns = duct.mesh.grid().unwrap().columns;
    let [rel, blend] = [Flux::Rel, Flux::RelHll].map(|flux| {
        let pressures: Vec<f64> =
            solved(with_flux(&duct, flux)).solution().cells().map(|cell| cell.pressure()).collect();
        // The pressure rises from 1 to 41.8 through the shock, which runs to the right.
        let front = |row: &[f64]| {
            let from_the_right: Vec<_> = row.iter().rev().enumerate().map(|(cell, &p)| [cell as f64, p]).collect();
            first_upward_crossing(&from_the_right, 21.4).unwrap()
        };
        let fronts = || pressures.chunks(columns).map(front);
        fronts().fold(f64::MIN, f64::max) - fronts().fold(f64::MAX, f64::min)
    });
    println!("the front is uneven by {rel:.3} cells with REL and {blend:.3} with REL-HLL");
    assert!(rel > 1.0 && blend < 0.05);
}

#[test]
fn its_nose_pressure_is_rayleighs() {
    for preset in ["lobb-sphere", "lobb-sphere-planar"] {
        let problem = problem(
            preset,
            &["mesh.cells=[140,140]", "solver.order=2", "solver.flux=rel-hll", "solver.residual_drop=1e-6"],
        );
        let body = Body::of(&problem).unwrap();
        let error = body.stagnation_pressure(&settled(problem).solution()) / body.pitot_pressure() - 1.0;
        println!("{preset}: {:+.2}%", 100.0 * error);
        assert!(error.abs() < 0.015, "{preset}: {error}");
    }
}
