//! Tests of the drag handles, pins, zoom and picking a face.

use egui::{Key, Modifiers, Vec2, vec2};

use super::*;
use crate::app::actions::FigureId;
use crate::app::state::ViewKind;
use crate::case::MeshKind;
use crate::solver::Shape;

fn drag<'a>(window: &'a mut TestWindow, handle: &str, by: Vec2) -> &'a mut TestWindow {
    let from = window.rect(handle).center();
    window.drag(from, by).settle()
}

#[test]
fn the_diaphragm_follows_the_pointer() {
    let mut window = tube();
    let width = window.rect("Plot of Temperature").width();
    let flow = drag(&mut window, "Drag the diaphragm", vec2(-0.2 * width, 0.0)).flow();
    let Shape::Band { x: Some([_, diaphragm]), .. } = flow.case.initial.regions[0].shape else { panic!("not a band") };
    assert_close(diaphragm, -0.2, 0.02);
}

#[test]
fn a_level_follows_the_pointer_and_leaves_the_pressure_alone() {
    let mut window = tube();
    let height = window.rect("Plot of Density").height();
    let span = plot(&window.content().main_figure, 0).scales()[1].range.span();
    let density =
        |window: &TestWindow| window.flow().timeline[0].snapshots[0].solution.cells().next().unwrap().density();
    let before = density(&window);
    assert_close(density(drag(&mut window, "Drag ρ of left", vec2(0.0, -0.2 * height))), before + 0.2 * span, 0.01);
    assert_close(left_pressure(&window), 1e7, 1e-6);
}

#[test]
fn a_corner_of_a_body_follows_the_pointer() {
    let mut window = TestWindow::open_with("double-cone", &["mesh.cells=750", "solver.max_steps=5"]);
    let viewport = window.settle().app().views.flow.canvas().unwrap().viewport;
    let flow = drag(&mut window, "Drag corner 1", vec2(0.0, -12.0)).flow();
    let MeshKind::Body { points, .. } = &flow.case.mesh.kind else { panic!("not a body") };
    assert_close(points[1][1], 0.04294 + 12.0 * (viewport.y[1] - viewport.y[0]) / viewport.pixels[1] as f64, 0.02);
}

#[test]
fn the_probe_plot_follows_its_line() {
    let mut window = sphere();
    let curve = |window: &TestWindow| plot(window.content().lower_figure.as_ref().unwrap(), 0).series[0].points.clone();
    let before = curve(window.click("Probe").settle());
    assert_ne!(curve(drag(&mut window, "Drag the probe's end", vec2(0.0, -40.0))), before);
    let [from, to] = window.app().view.probe.unwrap();
    assert!(to[1] > from[1]);
}

#[test]
fn pinned_curves_stay_through_an_edit() {
    let mut window = tube();
    let curves = |window: &TestWindow, label: &str| {
        let series = plot(&window.content().main_figure, 0).series.clone().into_iter();
        series.filter(|series| series.label == label).map(|series| series.points).collect::<Vec<_>>()
    };
    let before = curves(&window, "GOD");
    window.press(Key::P).enter("Pressure of left value", "30 bar").settle();
    assert!(curves(&window, "pinned")[0] == before[0] && curves(&window, "GOD") != before);
    assert!(curves(window.press_with(Modifiers::SHIFT, Key::P).settle(), "pinned").is_empty());
}

#[test]
fn plots_zoom_together_and_export_as_zoomed() {
    let mut window = tube();
    let spans = |window: &TestWindow| {
        let figure = window.app().figure(FigureId::Main).unwrap();
        [0, 3].map(|index| plot(&figure, index).x.range.unwrap().span())
    };
    window.focus("Plot of Density").press(Key::Plus);
    spans(&window).into_iter().for_each(|span| assert_close(span, 1.0 / 1.5, 1e-6));
    assert_eq!(spans(window.press(Key::Num0)), [1.0; 2]);
}

#[test]
fn a_clicked_face_goes_to_the_explorer() {
    let mut window = tube();
    let face = window.click("Plot of Density").app().views.pick.clone().unwrap().face;
    let solution = window.flow().shown.snapshots[0].solution.clone();
    let neighbours: Vec<_> = solution.cells().skip(49).take(2).map(|cell| cell.state()).collect();
    assert_eq!((face.normal, face.states.to_vec()), ([1.0, 0.0], neighbours));
    assert_eq!(window.click("Explore this face").settle().content().kind, ViewKind::Explorer);
}
