//! The numbers that the views show, against exact ones.

use super::*;
use crate::case::Case;
use crate::flux::WaveKind::{Contact, Rarefaction, Shock};
use crate::gas::SpeciesId;
use crate::mesh::CellId;
use crate::solver::{Solution, Solver};

fn start(preset: &str, overrides: &[&str]) -> Solution {
    Solution::initial(Case::load_with(preset, overrides).unwrap().problem().unwrap())
}

fn solved(preset: &str, overrides: &[&str]) -> Solution {
    let mut solver = Solver::new(start(preset, overrides).problem).unwrap();
    solver.run().unwrap();
    solver.solution()
}

#[test]
fn an_upwinded_contact_is_as_wide_as_its_modified_equation_says() {
    // After n steps at the Courant number ν the profile is an error function of σ² = n ν (1 − ν) cells², and the 10%
    // and 90% points of that are 2.5631 σ apart.
    let overrides = ["solver.flux=god", "mesh.cells=400", "solver.time_step=2e-4"];
    let [wave] = &find_waves(&solved("material-interface", &overrides))[..] else { panic!("one wave") };
    let sigma = (1000.0_f64 * 0.08 * 0.92).sqrt();
    assert!(wave.kind == Contact && (wave.width / (2.5631 * sigma) - 1.0).abs() < 3e-3, "{wave:?}");
    assert!((wave.centre - 0.2).abs() < 0.2 / 400.0, "{wave:?}");
}

#[test]
fn the_waves_of_sods_tube_are_found_where_the_exact_solution_has_them() {
    for scheme in [["solver.flux=hll", "solver.order=1"], ["solver.flux=god", "solver.order=2"]] {
        let waves = find_waves(&solved("sod", &[scheme[0], scheme[1], "mesh.cells=400"]));
        assert_eq!(waves.iter().map(|wave| wave.kind).collect::<Vec<_>>(), [Rarefaction, Contact, Shock]);
        for (wave, speed) in waves.iter().zip([-0.62675, 0.92745, 1.75216]) {
            // The exact wave lies inside the captured one.
            assert!((wave.centre - 0.2 * speed).abs() * 400.0 < 0.5 * wave.width, "{wave:?}");
        }
    }
}

#[test]
fn a_diaphragm_a_relaxation_zone_and_the_schemes_errors_are_not_taken_for_waves() {
    let kinds = |solution| find_waves(&solution).iter().map(|wave| wave.kind).collect::<Vec<_>>();
    assert_eq!(kinds(start("sod", &[])), []);
    assert_eq!(kinds(solved("near-vacuum", &[])), [Rarefaction; 2]);
    assert_eq!(kinds(solved("hot-interface", &[])), [Contact]);
    assert_eq!(kinds(solved("relaxing-shock", &["mesh.cells=60", "solver.end_time=6e-5"])), [Shock]);
}

#[test]
fn distance_behind_a_shock_grows_into_the_shocked_gas() {
    let tube = ShockFrame::on(Along::X, &solved("sod", &[]), None).unwrap();
    assert!(
        (tube.behind(0.25) - (0.35043 - 0.25)).abs() < 5e-3 && (tube.abscissa(tube.behind(0.1)) - 0.1).abs() < 1e-15
    );
    let duct = start("quirk", &[]);
    for (ends, behind_at_start) in [([[0.0, 3.5], [20.0, 3.5]], 5.0), ([[20.0, 3.5], [0.0, 3.5]], -15.0)] {
        let frame = ShockFrame::on(Along::Probe(ends), &duct, None).unwrap();
        assert!((frame.behind(0.0) - behind_at_start).abs() < 1e-9);
    }
    assert_eq!(ShockFrame::on(Along::Probe([[50.0, 3.5], [90.0, 3.5]]), &duct, None), None);
}

#[test]
fn the_time_of_flight_in_a_uniform_stream_is_distance_over_speed() {
    let stream = start("lobb-experiment", &[]);
    let line = Tracer::new(&stream).through([-2e-3, 8e-3]);
    let (first, curve) = (line.points[0], line.curve(|cell| stream.mesh().centroid(cell)[0]));
    let duration: f64 = (line.points[line.points.len() - 1][0] - first[0]) / 4825.0;
    assert!(curve.len() > 20 && line.points.iter().all(|point| point[1] == 8e-3));
    // The last time is that in the middle of the last cell.
    assert!((0.97..1.0).contains(&(curve[curve.len() - 1][0] / duration)), "{curve:?}");

    let tube = start("hot-interface", &[]);
    let curve = Tracer::new(&tube).through([0.00125, 0.0]).curve(|cell| tube.mesh().centroid(cell)[0]);
    for [a, b] in curve[1..curve.len() - 1].array_windows() {
        assert!(((b[0] - a[0]) * 500.0 / (b[1] - a[1]) - 1.0).abs() < 0.26);
    }
    let [first, last] = [curve[1], curve[curve.len() - 2]];
    assert!(((last[0] - first[0]) * 500.0 / (last[1] - first[1]) - 1.0).abs() < 3e-3);
}

#[test]
fn mole_fractions_and_the_temperature_ratio_follow_their_definitions() {
    let bath = start("heat-bath", &["states.start.X={N2=79,O2=21}"]);
    let value = |name| Quantity::parse(name, bath.gas()).unwrap().plotted(bath.cell(CellId::new(0)));
    assert!((value("X_N2") - 0.79).abs() < 1e-14 && value("X_NO") == 0.0);
    assert!((value("Tv_O2/T") - 300.0 / 12_000.0).abs() < 1e-12);
    assert_eq!(Quantity::TemperatureRatio(SpeciesId(0)).symbol(bath.gas()), "Tᵥ/T N₂");
}

#[test]
fn the_unrolled_layer_holds_the_cells_at_each_arc_and_height() {
    const RADIUS: f64 = 6.35e-3;
    let sphere = start("lobb-sphere", &[]);
    let layer = UnrolledLayer::new(sphere.mesh(), &Body::of(&sphere.problem).unwrap()).unwrap();
    assert!((layer.sheet.bounds()[1][0] / (RADIUS * std::f64::consts::FRAC_PI_2) - 1.0).abs() < 1e-4);
    let centres: Vec<_> = sphere.mesh().cell_ids().map(|cell| sphere.mesh().centroid(cell)).collect();
    for (cell, [x, y]) in layer.sheet.cell_ids().zip(layer.sample(&centres)) {
        let [arc, height] = layer.sheet.centroid(cell);
        // The cells are about 0.02 radii long and up to 0.012 radii thick.
        assert!((y.atan2(-x) - arc / RADIUS).abs() < 0.025 && (x.hypot(y) - RADIUS - height).abs() < 0.02 * RADIUS);
    }
}
