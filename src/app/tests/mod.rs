//! Tests that drive the real window, worker and painter, with no display.

mod editing;
mod exports;
mod files;
mod flows;
mod gases;
mod harness;
mod links;
mod pictures;
mod playback;
mod pointer;
mod views;

pub use self::harness::TestWindow;
use crate::case::{Case, GivenState, StateName, StateSpec};
use crate::render::{Figure, Map, Panel, Plot};

const COARSE_TUBE: &[&str] = &["mesh.cells=100"];
const COARSE_SPHERE: &[&str] = &["mesh.cells=[16,16]", "solver.residual_drop=1e-5"];

fn tube() -> TestWindow {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    window.finish();
    window
}

fn sphere() -> TestWindow {
    let mut window = TestWindow::open_with("lobb-sphere", COARSE_SPHERE);
    window.settle();
    window
}

fn plot(figure: &Figure, index: usize) -> &Plot {
    let Panel::Plot(plot) = &figure.panels[index] else { panic!("panel {index} is a map") };
    plot
}

fn map(figure: &Figure, index: usize) -> &Map {
    let Panel::Map(map) = &figure.panels[index] else { panic!("panel {index} is a plot") };
    map
}

fn labels(figure: &Figure) -> Vec<&str> {
    figure.legend().into_iter().map(|(label, ..)| label).collect()
}

fn state<'a>(case: &'a Case, name: &str) -> &'a GivenState {
    let Some(StateSpec::Given(given)) = case.state(&StateName(name.to_owned())) else { panic!("no state {name}") };
    given
}

/// Returns the initial pressure in the first cell of the first run.
fn left_pressure(window: &TestWindow) -> f64 {
    window.flow().timeline[0].snapshots[0].solution.cells().next().unwrap().pressure()
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance * expected.abs(), "{value} is not {expected}");
}
