//! Sound in a relaxing gas against its dispersion relation, and the reflected shock against its jump conditions.

use std::f64::consts::TAU;

use super::*;
use crate::analysis::TheoryLevels;
use crate::mesh::CellId;

/// Returns the phase and the logarithm of the amplitude of the wave that runs to the right, p + ρcu.
fn right_running(solution: &Solution, values: impl Fn(Quantity) -> Vec<f64>, wavelength: f64, speed: f64) -> [f64; 2] {
    let (p, u, rho) = (values(Quantity::Pressure), values(Quantity::VelocityX), solution.cell(CellId(0)).density());
    let part = |basis: fn(f64) -> f64| -> f64 {
        let term = |cell: CellId| {
            (p[cell.index()] - 101_325.0 + rho * speed * u[cell.index()])
                * basis(TAU * solution.mesh().centroid(cell)[0] / wavelength)
        };
        solution.mesh().cell_ids().map(term).sum()
    };
    [part(f64::sin).atan2(part(f64::cos)), part(f64::sin).hypot(part(f64::cos)).ln()]
}

#[test]
fn sound_has_the_speed_and_damping_of_the_dispersion_relation() {
    for (wavelength, speed, damping) in [(1.0, 1078.71, 90.30), (0.2, 1107.64, 557.46), (0.02, 1116.39, 689.24)] {
        let wave = format!("sin({}*x)", TAU / wavelength);
        // Whole periods are timed, once the mode that only relaxes has died away.
        let (first, span) = (6e-4, wavelength / speed * (1e-3 * speed / wavelength).ceil());
        let overrides = [
            format!("states.wave.p=\"101325*(1 + 1.4e-5*{wave})\""),
            format!("states.wave.T=\"3000*(1 + 4e-6*{wave})\""),
            format!("states.wave.u=\"0.011165*{wave}\""),
            format!("mesh.x=[0,{wavelength}]"),
            format!("solver.end_time={}", first + span),
            "gauge=[]".to_owned(),
            "mesh.cells=128".to_owned(),
        ];
        let mut solver = start(&case("sound", Flux::RelHll, &overrides.each_ref().map(String::as_str)));
        while solver.progress().time < first {
            solver.step_towards(first).unwrap();
        }
        let before = solver.solution();
        solver.run().unwrap();
        let (ends, theory) = ([before, solver.solution()], Reference::of(solver.problem()).unwrap());
        let computed = ends.each_ref().map(|end| right_running(end, |field| field.field(end), wavelength, speed));
        let linear = ends
            .each_ref()
            .map(|end| right_running(end, |field| theory.values(field, end).unwrap(), wavelength, speed));
        for ([before, after], tolerances) in [(computed, [1e-3, 0.05]), (linear, [2e-5, 2e-3])] {
            let lead = (after[0] - before[0] + 0.5 * TAU).rem_euclid(TAU) - 0.5 * TAU;
            let measured = [speed + lead / TAU * wavelength / span, (before[1] - after[1]) / span];
            println!("wavelength {wavelength}: {measured:?}");
            assert_within(tolerances[0], measured[0], speed);
            assert_within(tolerances[1], measured[1], damping);
        }
    }
}

#[test]
fn a_shock_reflects_to_the_tabulated_state() {
    for (mach, p5, t5, returning) in [(2.0, 15.0, 2.5, 1.0), (3.0, 51.6667, 4.75309, 1.22222)] {
        let c = (1.4_f64 * 0.8).sqrt();
        let overrides = [
            format!("states.left={{behind_shock={{ahead=\"right\",mach={mach}}}}}"),
            format!("solver.end_time={}", 0.5 / (mach * c) + 0.3 / (returning * c)),
            "boundary={left={inflow=\"left\"},right=\"wall\"}".to_owned(),
            "mesh.cells=400".to_owned(),
        ];
        let solution = solve(&case("sod", Flux::RelHll, &overrides.each_ref().map(String::as_str)));
        let exact = Reference::of(&solution.problem).unwrap();
        for (quantity, expected) in [(Quantity::Pressure, 0.1 * p5), (Quantity::Temperature, 0.8 * t5)] {
            let (computed, exact) = (quantity.field(&solution), exact.values(quantity, &solution).unwrap());
            println!("Mach {mach}: {quantity:?} over the exact one is {}", computed[350] / expected);
            assert_within(0.01, computed[350], expected);
            assert_within(1e-5, exact[281], expected);
            assert!(exact[278] < 0.8 * expected);
        }
    }
}

#[test]
fn a_tailored_contact_leaves_no_wave_behind() {
    let at_the_end = |driver: f64| {
        let solution = solve(&case("shock-tunnel", Flux::RelHll, &[&format!("states.driver.p={driver}")]));
        let behind_shock = Reference::of(&solution.problem).unwrap().at_point(Quantity::Pressure, [3.98, 0.0], 1.0);
        let cell = solution.cell(CellId(1780));
        (cell.pressure() / behind_shock.last().unwrap()[1], cell.pressure() / 1e4, cell.temperature() / 300.0)
    };
    let ((change, p5, t5), overtailored) = (at_the_end(762.83e3), at_the_end(2e6).0);
    println!("p5/p1 = {p5}, T5/T1 = {t5}; the contact changes p5 by {change}, and overtailored by {overtailored}");
    assert_within(0.01, change, 1.0);
    assert_within(0.01, p5, 72.811);
    assert_within(0.01, t5, 5.8981);
    assert!(overtailored > 1.1);
}

#[test]
fn a_relaxing_shock_reflects_between_the_two_limits() {
    let overrides = [
        "gas={species=[\"N2\"],model=\"vibration\"}",
        "states={right={p=2e4,T=300},left={behind_shock={ahead=\"right\",speed=2600},equilibrium=true}}",
        "boundary={left={inflow=\"left\"},right=\"wall\"}",
        "solver.end_time=5e-4",
        "mesh.cells=400",
    ];
    let solution = solve(&case("sod", Flux::RelHll, &overrides));
    for (quantity, frozen, relaxed) in
        [(Quantity::Temperature, 7462.6, 6034.8), (Quantity::Pressure, 9.201e6, 10.662e6)]
    {
        let levels = TheoryLevels::of(&solution.problem).of_quantity(quantity, solution.gas());
        assert_within(2e-4, levels[0].1, frozen);
        assert_within(2e-4, levels[1].1, relaxed);
        assert_within(0.01, quantity.field(&solution)[360], relaxed);
    }
}
