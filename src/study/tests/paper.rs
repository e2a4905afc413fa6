//! The paper's two-dimensional findings, on its own grids.

use std::time::Instant;

use super::falls;
use crate::analysis::{Body, Curve, Quantity, wall_profile};
use crate::flux::Flux;
use crate::study::paper::{Grids, PaperCase, SolutionCache, draw_all};

fn standoff(cache: &mut SolutionCache, resolution: usize, flux: Flux) -> f64 {
    let solution = cache.solve(PaperCase::Sphere, resolution, flux).unwrap();
    let body = Body::of(&solution.problem).unwrap();
    body.standoff(&solution).unwrap() / body.radius.unwrap()
}

fn standoff_converges(cache: &mut SolutionCache, grids: &Grids) -> bool {
    let reference = standoff(cache, grids.reference_sphere, Flux::God);
    let converges = Flux::PAPER.map(|flux| {
        let found: Vec<f64> = grids.spheres.iter().map(|&resolution| standoff(cache, resolution, flux)).collect();
        println!("{}: Δ/R {found:.4?} against {reference:.4}", flux.label());
        falls(&found.iter().map(|value| (value - reference).abs()).collect::<Vec<_>>())
    });
    converges == [true; 3]
}

/// Returns ∫|a − b| dx / ∫b dx, for two curves on the same x.
fn wall_distance(a: &Curve, b: &Curve) -> f64 {
    let integral = |value: &dyn Fn(usize) -> f64| {
        (1..a.len()).map(|k| (value(k - 1) + value(k)) * (a[k][0] - a[k - 1][0])).sum::<f64>()
    };
    integral(&|k| (a[k][1] - b[k][1]).abs()) / integral(&|k| b[k][1])
}

/// Returns the places where the pressure has risen and then falls again, each by more than `by`.
fn peaks(wall: &Curve, by: f64) -> Curve {
    let (mut peaks, mut rising, mut turn) = (Vec::new(), true, wall[0]);
    for &point in wall {
        let gain = if rising { point[1] - turn[1] } else { turn[1] - point[1] };
        if gain < -by {
            peaks.extend(rising.then_some(turn));
            (rising, turn) = (!rising, point);
        } else if gain > 0.0 {
            turn = point;
        }
    }
    peaks
}

#[test]
fn every_figure_is_drawn_in_three_forms() {
    let grids = Grids { spheres: &[8, 16], reference_sphere: 32, cones: &[200, 400], contoured_cone: 400 };
    let (folder, mut quiet) = (tempfile::tempdir().unwrap(), |_: &str| {});
    let mut cache = SolutionCache::new(&mut quiet);
    let files = draw_all(&folder.path().join("new"), &mut cache, &grids).unwrap();
    assert_eq!(files.len(), 27);
    for file in files.iter().filter(|file| file.extension().unwrap() == "csv") {
        assert!(csv::Reader::from_path(file).unwrap().records().map(Result::unwrap).count() > 10, "{file:?}");
        roxmltree::Document::parse(&std::fs::read_to_string(file.with_extension("svg")).unwrap()).unwrap();
    }
    assert!(standoff_converges(&mut cache, &grids));
}

/// Prints each run as it starts.
fn with_cache(work: impl FnOnce(&mut SolutionCache)) {
    let clock = Instant::now();
    let mut report = |run: &str| println!("{:6.0} s  {run}", clock.elapsed().as_secs_f64());
    let mut cache = SolutionCache::new(&mut report);
    work(&mut cache);
    assert_eq!(cache.stalls, [""; 0]);
}

#[test]
#[ignore = "slow: steady runs on up to 320² cells"]
fn the_standoff_converges_to_that_of_the_finest_grid() {
    with_cache(|cache| assert!(standoff_converges(cache, &Grids::PAPER)));
}

/// Returns the wall pressure over the freestream's.
fn wall_pressure(cache: &mut SolutionCache, cells: usize, flux: Flux) -> Curve {
    let solution = cache.solve(PaperCase::DoubleCone, cells, flux).unwrap();
    let freestream = solution.problem.initial.state.nominal.pressure;
    wall_profile(Quantity::Pressure, &solution).into_iter().map(|[x, p]| [x, p / freestream]).collect()
}

#[test]
#[ignore = "slow: four steady runs on 52,000 cells"]
fn the_double_cones_wall_pressure_peaks_under_the_reflected_shock_and_in_the_corner() {
    with_cache(|cache| {
        let walls = [Flux::God, Flux::Hll, Flux::Rel, Flux::HllPg]
            .map(|flux| wall_pressure(cache, Grids::PAPER.contoured_cone, flux));
        let [god, hll, rel, perfect] = &walls;
        let distances = [(hll, god), (rel, god), (hll, rel), (hll, perfect)].map(|(a, b)| wall_distance(a, b));
        println!("wall pressure in L1, HLL-GOD, REL-GOD, HLL-REL, HLL-HLL-PG: {distances:.4?}");
        assert!(wall_distance(rel, god) < 0.05);
        for peaks in walls.iter().map(|wall| peaks(wall, 10.0)) {
            println!("peaks: {peaks:.4?}");
            let highest = peaks.iter().filter(|[_, pressure]| *pressure > 250.0).map(|[x, _]| *x).collect::<Vec<_>>();
            let (reflection, corner) = (highest[0], highest[highest.len() - 1]);
            assert!(reflection < 0.08 && (corner - 0.09208).abs() < 0.002, "{peaks:?}");
        }
    });
}

/// Returns the x at which the pressure first reaches twice that on the first ramp.
fn shock_foot(wall: &Curve) -> f64 {
    const LEVEL: f64 = 80.0;
    let pair = wall.windows(2).find(|pair| pair[1][1] > LEVEL).unwrap();
    pair[0][0] + (pair[1][0] - pair[0][0]) * (LEVEL - pair[0][1]) / (pair[1][1] - pair[0][1])
}

/// The peaks grow steeper as fast as they draw together, so their distance in L1 is only printed.
#[test]
#[ignore = "slow: steady runs on up to 200,000 cells"]
fn hll_and_rel_place_the_double_cones_shock_ever_closer() {
    with_cache(|cache| {
        let gaps: Vec<f64> = (Grids::PAPER.cones[1..].iter())
            .map(|&cells| {
                let [hll, rel] = [Flux::Hll, Flux::Rel].map(|flux| wall_pressure(cache, cells, flux));
                let moved: Curve = (0..hll.len()).map(|k| [hll[k][0], hll[k.saturating_sub(1)][1]]).collect();
                let (feet, distances) =
                    ([&hll, &rel].map(shock_foot), [&rel, &moved].map(|wall| wall_distance(&hll, wall)));
                println!("{cells}: feet {feet:.5?}; HLL from REL, and from itself one cell on, {distances:.3?}");
                (feet[0] - feet[1]).abs()
            })
            .collect();
        assert!(falls(&gaps), "{gaps:?}");
    });
}
