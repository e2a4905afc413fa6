//! Tests that drive the real window, worker and painter, with no display.

mod editing;
mod exports;
mod files;
mod playback;
#[path = "harness.rs"]
mod rig;
#[path = "pointer.rs"]
mod touching;
mod views;

pub use rig::Rig;

use crate::case::{Case, GivenState, StateName, StateSpec};
use crate::render::{Figure, Map, Panel, Plot};

const COARSE_TUBE: &[&str] = &["mesh.cells=100"];
const COARSE_SPHERE: &[&str] = &["mesh.cells=[16,16]", "solver.residual_drop=1e-5"];

fn tube() -> Rig {
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    rig.finish();
    rig
}

fn sphere() -> Rig {
    let mut rig = Rig::open_with("lobb-sphere", COARSE_SPHERE);
    rig.settle();
    rig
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

/// In the first cell of the first run on screen, at its start.
fn left_pressure(rig: &Rig) -> f64 {
    rig.flow().timeline[0].runs[0].solution.cells().next().unwrap().pressure()
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance * expected.abs(), "{value} is not {expected}");
}
