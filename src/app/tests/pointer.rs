//! Handles, pins, zoom and picking a face.

use egui::{Key, Modifiers, Vec2, vec2};

use super::*;
use crate::app::files::Subject;
use crate::app::view::Stage;
use crate::case::MeshKind;
use crate::solver::Shape;

fn drag<'a>(rig: &'a mut Rig, handle: &str, by: Vec2) -> &'a mut Rig {
    let from = rig.rect(handle).center();
    rig.drag(from, by).settle()
}

#[test]
fn the_diaphragm_follows_the_pointer() {
    let mut rig = tube();
    let width = rig.rect("Plot of Temperature").width();
    let flow = drag(&mut rig, "Drag the diaphragm", vec2(-0.2 * width, 0.0)).flow();
    let Shape::Band { x: Some([_, diaphragm]), .. } = flow.case.initial.regions[0].shape else { panic!("not a band") };
    assert_close(diaphragm, -0.2, 0.02);
}

#[test]
fn a_level_follows_the_pointer_and_leaves_the_pressure_alone() {
    let mut rig = tube();
    let height = rig.rect("Plot of Density").height();
    let span = plot(&rig.sheet().main, 0).scales()[1].range.span();
    let density = |rig: &Rig| rig.flow().timeline[0].runs[0].solution.cells().next().unwrap().density();
    let before = density(&rig);
    assert_close(density(drag(&mut rig, "Drag ρ of left", vec2(0.0, -0.2 * height))), before + 0.2 * span, 0.01);
    assert_close(left_pressure(&rig), 1e7, 1e-6);
}

#[test]
fn a_corner_of_a_body_follows_the_pointer() {
    let mut rig = Rig::open_with("double-cone", &["mesh.cells=750", "solver.max_steps=5"]);
    let viewport = rig.settle().app().stages.flow.canvas().unwrap().viewport;
    let flow = drag(&mut rig, "Drag corner 1", vec2(0.0, -12.0)).flow();
    let MeshKind::Body { points, .. } = &flow.case.mesh.kind else { panic!("not a body") };
    assert_close(points[1][1], 0.04294 + 12.0 * (viewport.y[1] - viewport.y[0]) / viewport.pixels[1] as f64, 0.02);
}

#[test]
fn the_probe_plot_follows_its_line() {
    let mut rig = sphere();
    let curve = |rig: &Rig| plot(rig.sheet().strip.as_ref().unwrap(), 0).series[0].points.clone();
    let before = curve(rig.click("Probe").settle());
    assert_ne!(curve(drag(&mut rig, "Drag the probe's end", vec2(0.0, -40.0))), before);
    let [from, to] = rig.app().view.probe.unwrap();
    assert!(to[1] > from[1]);
}

#[test]
fn pinned_curves_stay_through_an_edit() {
    let mut rig = tube();
    let curves = |rig: &Rig, label: &str| {
        let series = plot(&rig.sheet().main, 0).series.clone().into_iter();
        series.filter(|series| series.label == label).map(|series| series.points).collect::<Vec<_>>()
    };
    let before = curves(&rig, "GOD");
    rig.press(Key::P).enter("Pressure of left value", "30 bar").settle();
    assert!(curves(&rig, "pinned")[0] == before[0] && curves(&rig, "GOD") != before);
    assert!(curves(rig.press_with(Modifiers::SHIFT, Key::P).settle(), "pinned").is_empty());
}

#[test]
fn plots_zoom_together_and_export_as_zoomed() {
    let mut rig = tube();
    let spans = |rig: &Rig| {
        let figure = rig.app().figure(Subject::Stage).unwrap();
        [0, 3].map(|index| plot(&figure, index).x.range.unwrap().span())
    };
    rig.focus("Plot of Density").press(Key::Plus);
    spans(&rig).into_iter().for_each(|span| assert_close(span, 1.0 / 1.5, 1e-6));
    assert_eq!(spans(rig.press(Key::Num0)), [1.0; 2]);
}

#[test]
fn a_clicked_face_goes_to_the_explorer() {
    let mut rig = tube();
    let (_, face) = rig.click("Plot of Density").app().picked.clone().unwrap();
    let solution = rig.flow().shown.runs[0].solution.clone();
    let neighbours: Vec<_> = solution.cells().skip(49).take(2).map(|parcel| parcel.state()).collect();
    assert_eq!((face.normal, face.states.to_vec()), ([1.0, 0.0], neighbours));
    assert_eq!(rig.click("Explore this face").settle().sheet().stage, Stage::Explorer);
}
