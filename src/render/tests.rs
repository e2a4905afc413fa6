//! Pictures of whole cases.

use super::*;
use crate::analysis::Quantity;
use crate::case::Case;
use crate::gas::State;
use crate::solver::Solution;

fn start(preset: &str, resolution: usize) -> Solution {
    Solution::initial(Case::load(preset).unwrap().with_resolution(resolution).problem().unwrap())
}

#[test]
fn a_uniform_stream_has_straight_and_evenly_spaced_streamlines() {
    let solution = start("lobb-sphere", 20);
    let (lines, [_, [_, top]]) = (streamlines(&solution, 10), solution.mesh().bounds());
    assert_eq!(lines.len(), 10);
    for (index, line) in lines.iter().enumerate() {
        assert!(line.iter().all(|[_, y]| (y / top - 0.1 * (index as f64 + 0.5)).abs() < 1e-3));
    }
}

#[test]
fn streamlines_close_round_a_vortex() {
    let mut solution = start("four-quadrants", 60);
    let (problem, [low, high]) = (solution.problem.clone(), solution.mesh().bounds());
    let from_centre = |[x, y]: [f64; 2]| [x - 0.5 * (low[0] + high[0]), y - 0.5 * (low[1] + high[1])];
    let state = |[x, y]: [f64; 2]| State { velocity: [-100.0 * y, 100.0 * x], ..problem.initial.state.nominal.clone() };
    let cells = problem.mesh.cell_ids().map(|cell| state(from_centre(problem.mesh.centroid(cell))));
    solution.conserved = cells.flat_map(|state| problem.gas.conserved(&state)).collect();
    let lines = streamlines(&solution, 8);
    assert!(lines.iter().any(|line| line.len() > 100));
    for line in lines {
        let radii = Range::of(line.into_iter().map(from_centre).map(|[x, y]| x.hypot(y))).unwrap();
        assert!(radii.span() < 0.02 * (high[0] - low[0]), "{radii:?}");
    }
}

#[test]
fn only_a_body_is_filled_in() {
    let sphere = start("lobb-sphere-planar", 40);
    let [shape] = &body_shapes(&sphere.problem)[..] else { panic!("one body") };
    let area: f64 = shape.windows(2).map(|edge| 0.5 * (edge[0][1] + edge[1][1]) * (edge[1][0] - edge[0][0])).sum();
    assert!((area / 6.35e-3_f64.powi(2) / std::f64::consts::FRAC_PI_4 - 1.0).abs() < 1e-3);
    let bubble = start("shock-bubble", 40);
    assert!(body_shapes(&bubble.problem).is_empty() && wall_lines(&bubble.problem).len() == 1);
    assert_eq!([sphere, bubble, start("four-quadrants", 4)].map(|one| can_mirror(&one.problem)), [true, true, false]);
}

#[test]
fn schlieren_marks_the_bubble_and_the_shock_and_nothing_else() {
    // A sharp edge leaves no cell between the two gases.
    let case = Case::load_with("shock-bubble", &["initial.region[1].average=false"]).unwrap();
    let solution = Solution::initial(case.with_resolution(100).problem().unwrap());
    for (cell, shade) in solution.mesh().cell_ids().zip(Quantity::Schlieren.field(&solution)) {
        let [x, y] = solution.mesh().centroid(cell);
        let distance = (x.hypot(y) - 0.025).abs().min((x + 0.03).abs());
        assert!(if distance > 0.0025 { shade == 0.0 } else { distance > 5e-4 || shade > 0.5 }, "{shade} at {x}, {y}");
    }
}

#[test]
fn a_space_time_map_shows_each_row_at_its_own_time() {
    let tube = start("sod", 2);
    let rows = [(0.0, vec![1.0, 2.0]), (1.0, vec![3.0, 4.0]), (4.0, vec![5.0, 6.0])];
    let map = Map::space_time(tube.mesh(), &rows, String::new(), ColorMap::Grey).unwrap();
    let cells = CellMap::new(&map.mesh, Viewport { x: [0.0, 0.5], y: [0.0, 4.0], pixels: [1, 8] }, false);
    let shown = (0..8).map(|row| map.fill.as_ref().unwrap().field[cells.cell_at([0, row]).unwrap().0.index()]);
    assert_eq!(shown.collect::<Vec<_>>(), [6.0, 6.0, 6.0, 4.0, 4.0, 4.0, 4.0, 2.0]);
    assert!(Map::space_time(tube.mesh(), &rows[..1], String::new(), ColorMap::Grey).is_none());
}
