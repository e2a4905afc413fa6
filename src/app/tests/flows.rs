//! Tests of nozzles, channels, formulas, gauges and the further comparisons.

use egui::vec2;

use super::*;
use crate::analysis::nozzle_shock;
use crate::app::state::{Tab, ViewKind};
use crate::case::{Area, MeshKind};

#[test]
fn the_back_pressure_and_the_wall_move_a_nozzles_shock() {
    let mut window = TestWindow::open_with("laval-nozzle", &["mesh.cells=100"]);
    let shock = |window: &mut TestWindow| nozzle_shock(&window.finish().flow().shown.snapshots[0].solution).unwrap();
    let first = shock(&mut window);
    assert!(shock(window.enter("Back pressure value", "4 bar").settle()) > first + 0.3);
    let throat = window.rect("Drag the wall at point 4").center();
    let flow = window.drag(throat, vec2(0.0, -10.0)).settle().flow();
    let Some(area @ Area::Points(_)) = &flow.case.mesh.area else { panic!("the wall has not moved") };
    assert!(area.at(0.0) > 1.1 && (area.at(1.5) - 5.95).abs() < 1e-9);
}

#[test]
fn a_dragged_step_stays_square() {
    let mut window = TestWindow::open_with("forward-step", &["mesh.cells=750", "solver.max_steps=5"]);
    let corner = window.settle().rect("Drag bottom corner 3").center();
    let flow = window.drag(corner, vec2(20.0, -10.0)).settle().flow();
    let MeshKind::Channel { walls, .. } = &flow.case.mesh.kind else { panic!("not a channel") };
    let [x, y] = walls.bottom[2];
    assert!(x > 0.6 && y > 0.2);
    assert_eq!(walls.bottom, [[0.0, 0.0], [x, 0.0], [x, y], [3.0, y]]);
}

#[test]
fn a_gauge_that_is_placed_has_its_whole_past() {
    let mut window = tube();
    let content = window.click("Plot of Density").click("Place a gauge").settle().content();
    let history = &plot(content.lower_figure.as_ref().unwrap(), 0).series.last().unwrap().points;
    assert_eq!((content.tab, history[0][0], history.last().unwrap()[0]), (Tab::Gauges, 0.0, 1.5e-4));
    assert!(window.click("Remove g1").settle().flow().case.gauges.is_empty());
}

#[test]
fn a_typed_formula_is_used_or_refused_in_place() {
    let mut window = TestWindow::open_with("shu-osher", &["mesh.cells=50"]);
    assert!(window.settle().enter("Formula for rho of rippled", "2 + sin(").settle().has("the formula ends"));
    let flow = window.enter("Formula for rho of rippled", "6 + x").settle().flow();
    assert_close(flow.timeline[0].snapshots[0].solution.cells().last().unwrap().density(), 10.9, 1e-12);
}

#[test]
fn the_other_fluxes_and_the_limiters_are_under_compare() {
    let mut window = tube();
    assert!(!window.has("Rusanov"));
    window.click("Compare").click("Rusanov").settle();
    assert!(labels(&window.content().main_figure).contains(&"Rusanov"));
    window.app_mut().view.kind = ViewKind::Explorer;
    assert_eq!(window.settle().app().views.explorer.solutions().last().unwrap().label, "Rusanov");

    let mut window = tube();
    window.click("Compare").click("Limiters").settle();
    assert_eq!(labels(&window.content().main_figure), ["exact", "minmod", "van-leer", "superbee"]);
}
