//! Corners against their exact solutions, and the classic tests against their known features.

use super::*;
use crate::analysis::{Body, Curve, Probe, TheoryLevels, wall_profile};
use crate::mesh::{Point, height_at};

fn solved(preset: &str, overrides: &[&str]) -> Solution {
    solve(&case(preset, Flux::RelHll, overrides))
}

fn along(quantity: Quantity, solution: &Solution, from: Point, to: Point) -> Curve {
    Probe::new(solution.mesh(), from, to).curve(&quantity.field(solution))
}

fn peak(curve: &[Point]) -> Point {
    *curve.iter().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap()
}

/// Returns the place of the steepest step within a range.
fn jump(curve: &Curve, [from, to]: [f64; 2]) -> f64 {
    let steps = curve.array_windows().map(|[a, b]| [0.5 * (a[0] + b[0]), (b[1] - a[1]).abs()]);
    peak(&steps.filter(|[x, step]| (from..to).contains(x) && step.is_finite()).collect::<Curve>())[0]
}

#[track_caller]
fn assert_feature(name: &str, tolerance: f64, value: f64, expected: f64) {
    println!("{name}: {value:.4} for {expected}");
    assert_within(tolerance, value, expected);
}

#[test]
fn both_corners_match_their_theory() {
    for (preset, pressure, mach) in [("compression-corner", 3.77126, 1.99413), ("expansion-corner", 0.159650, 4.31833)]
    {
        let solution = solved(preset, &[]);
        assert_feature(preset, 0.02, height_at(&wall_profile(Quantity::Pressure, &solution), 0.8), pressure);
        // The cells on the wall have passed through the corner's own cell, which produces entropy.
        let at = [0.95, if pressure > 1.0 { 0.53 } else { -0.22 }];
        let cell = crate::mesh::Locator::new(solution.mesh()).nearest(solution.mesh(), at).index();
        assert_feature("Mach number", 0.02, Quantity::Mach.field(&solution)[cell], mach);
        let exact = Reference::of(&solution.problem).unwrap();
        assert_within(1e-4, exact.values(Quantity::Mach, &solution).unwrap()[cell], mach);
        assert!(error(Quantity::Density, &solution) < 0.02);
        if pressure > 1.0 {
            let height = 0.4 + jump(&along(Quantity::Pressure, &solution, [0.9, 0.4], [0.9, 1.0]), [0.0, 1.0]);
            assert_feature("shock angle", 0.02, height.atan2(0.9).to_degrees(), 37.7636);
        } else {
            assert_within(
                1e-4,
                TheoryLevels::of(&solution.problem).of_quantity(Quantity::Pressure, solution.gas())[0].1,
                pressure,
            );
        }
    }
}

#[test]
fn shu_and_oshers_wave_has_its_shock_and_its_peak() {
    let density = Quantity::Density.profile(&solved("shu-osher", &["mesh.cells=3200"]));
    assert_feature("shock", 0.003, jump(&density, [2.0, 3.0]), 2.397);
    let [x, highest] = peak(&density);
    assert_feature("peak", 0.01, highest, 4.68);
    assert_feature("its place", 0.01, x, 1.835);
}

#[test]
fn the_interacting_blasts_have_their_shocks_and_their_peak() {
    let solution = solved("woodward-colella", &["mesh.cells=6400"]);
    let (pressure, [x, highest]) = (Quantity::Pressure.profile(&solution), peak(&Quantity::Density.profile(&solution)));
    assert_feature("left shock", 0.003, jump(&pressure, [0.6, 0.7]), 0.647);
    assert_feature("right shock", 0.003, jump(&pressure, [0.8, 0.9]), 0.866);
    assert_feature("peak", 0.02, highest, 6.45);
    assert_feature("its place", 0.02, x, 0.77);
}

#[test]
fn nohs_stream_stops_behind_a_strong_shock() {
    let noh =
        ["gas.custom.gas.gamma=5/3", "states.right={rho=1,u=-1,p=1e-6}", "initial.region=[]", "boundary.left=wall"];
    let solution = solved("sod", &[&noh[..], &["mesh.x=[0,1]", "mesh.cells=400", "solver.end_time=0.6"]].concat());
    let density = Quantity::Density.profile(&solution);
    assert_feature("shock", 0.02, jump(&density, [0.1, 0.3]), 0.2);
    assert_feature("density", 0.01, height_at(&density, 0.12), 4.0);
    assert!(error(Quantity::Density, &solution) < 0.01);
}

#[test]
fn sedovs_shock_is_where_its_energy_puts_it() {
    let line = ["mesh={kind=\"line\",x=[0,1.2],cells=400}", "boundary={default=\"wall\"}", "states.hot.p=5"];
    let (cylinder, sphere) = (["mesh.axisymmetric=false", "states.hot.p=50"], []);
    for (overrides, xi, energy, power) in [
        (&line[..], 0.97543, 2.5 * 5.0 * 0.1_f64, 3.0),
        (&cylinder, 1.00402, 2.5 * 50.0 * 0.0025 * std::f64::consts::PI, 4.0),
        (&sphere, 1.03278, 0.851072, 5.0),
    ] {
        let solution = solved("sedov", overrides);
        let (exact, radius) = (Reference::of(&solution.problem).unwrap(), xi * energy.powf(1.0 / power));
        let to = if solution.mesh().is_line() { [1.2, 0.0] } else { [0.848, 0.848] };
        let on_ray = |field: Vec<f64>| Probe::new(solution.mesh(), [0.0; 2], to).curve(&field);
        assert_eq!(exact.label(), "Sedov");
        assert_feature("shock", 0.03, jump(&on_ray(Quantity::Pressure.field(&solution)), [0.5, 1.2]), radius);
        assert_within(0.015, jump(&on_ray(exact.values(Quantity::Pressure, &solution).unwrap()), [0.5, 1.2]), radius);
    }
}

#[test]
fn the_forward_step_has_its_pitot_pressure_and_its_shocks() {
    let solution = solved("forward-step", &[]);
    let shock_at = |y: f64| jump(&along(Quantity::Pressure, &solution, [0.0, y], [0.8, y]), [0.1, 0.8]);
    assert_feature("foot", 0.03, Body::of(&solution.problem).unwrap().stagnation_pressure(&solution), 12.061);
    assert_feature("floor", 0.05, shock_at(0.005), 0.31);
    assert_feature("roof", 0.05, shock_at(0.995), 0.63);
}

#[test]
fn the_double_mach_reflection_has_its_stem() {
    let solution = solved("double-mach", &[]);
    let on_ramp = jump(&wall_profile(Quantity::Density, &solution), [2.0, 2.4]) / 30f64.to_radians().cos();
    assert_feature("stem", 0.01, on_ramp, 2.59);
    assert_feature("shock", 0.01, jump(&along(Quantity::Density, &solution, [0.0, 1.9], [2.4, 1.9]), [1.0, 2.4]), 2.0);
}

#[test]
fn a_shear_layer_grows_at_its_linear_rate() {
    let size = |end: &str| {
        let solution = solved("kelvin-helmholtz", &["states.layer.v=\"1e-6*sin(2*pi*x)*exp(-(y/0.15)^2)\"", end]);
        0.5 * solution.cells().map(|cell| cell.velocity()[1].powi(2)).sum::<f64>().ln()
    };
    assert_feature(
        "growth",
        0.03,
        (size("solver.end_time=6") - size("solver.end_time=4")) / 2.0 * 0.063662 / 0.5,
        0.14116,
    );
}

#[test]
fn an_isentropic_vortex_returns_at_second_order() {
    let f = "5/(2*pi)*exp((1 - x^2 - y^2)/2)";
    let state = format!(
        "states.layer={{T=\"1 - ({f})^2/7\",rho=\"(1 - ({f})^2/7)^2.5\",u=\"1 - y*{f}\",v=\"1 + x*{f}\",Y={{clear=1}}}}"
    );
    let change = |cells: usize| {
        let mesh = format!("mesh={{kind=\"box\",x=[-5,5],y=[-5,5],cells=[{cells},{cells}]}}");
        let scheme = ["boundary.default=periodic", "solver.end_time=10", "solver.limiter=unlimited"];
        let solution = solved("kelvin-helmholtz", &[&[state.as_str(), &mesh], &scheme[..]].concat());
        let [start, end] =
            [&Solution::initial(solution.problem.clone()), &solution].map(|one| Quantity::Density.field(one));
        (crate::analysis::relative_l1(solution.mesh(), &end, &start).unwrap(), end.into_iter().fold(1.0, f64::min))
    };
    let ((coarse, _), (fine, least)) = (change(49), change(99));
    println!("order {}", (coarse / fine).log2());
    assert!((coarse / fine).log2() > 1.9);
    assert_feature("least density", 0.02, least, 0.493807);
}
