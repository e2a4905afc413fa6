//! Tests of editing the case while it runs.

use egui::{Key, Modifiers, vec2};

use super::*;
use crate::case::{MeshKind, Thermo};

#[test]
fn a_typed_value_takes_a_unit_and_is_solved_to_the_time_shown() {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    let time = window.press(Key::R).click("Step").click("Step").settle().flow().shown.position;
    window
        .enter("Pressure of left value", "20 bar")
        .click("Right state")
        .enter("Temperature of right value", "20 °C")
        .settle();
    assert_eq!(state(&window.flow().case, "right").thermo, Thermo::PressureTemperature { p: 1e5, t: 293.15 });
    assert_close(left_pressure(&window), 2e6, 1e-12);
    assert_eq!(window.flow().shown.position, time);
}

#[test]
fn a_bad_value_is_refused_by_name_and_the_picture_stays() {
    let mut window = tube();
    window.enter("Pressure of left value", "3 furlongs").settle();
    assert!(window.has("furlongs") && !window.app().document.is_edited());
    window.enter("Pressure of left value", "-1").settle();
    assert!(window.has("states.left.p"));
    assert_close(left_pressure(&window), 1e7, 1e-6);
    window.press_with(Modifiers::COMMAND, Key::Z).enter("Cells value", "1e12").settle();
    assert!(window.has("mesh.cells") && !window.has("states.left.p"));
}

#[test]
fn a_whole_drag_is_undone_and_redone_at_once() {
    let mut window = tube();
    let rail = window.rect("Pressure of left");
    let dragged = left_pressure(window.drag(rail.center(), vec2(-25.0, 0.0)).settle());
    assert!(dragged < 5e6);
    assert_close(left_pressure(window.press_with(Modifiers::COMMAND, Key::Z).settle()), 1e7, 1e-6);
    assert!(!window.app().document.is_edited());
    assert_eq!(left_pressure(window.click("Edit").click("Redo").settle()), dragged);
}

#[test]
fn a_slider_answers_to_the_keyboard() {
    let mut window = tube();
    let time =
        window.focus("Temperature of left").press(Key::ArrowLeft).press(Key::ArrowLeft).settle().flow().shown.position;
    assert!(matches!(state(&window.flow().case, "left").thermo, Thermo::PressureTemperature { t, .. } if t < 9000.0));
    assert_eq!(time, window.flow().time_axis.end());
}

#[test]
fn a_steady_run_goes_on_from_its_field_through_edits_and_meshes() {
    let mut window = sphere();
    let before = window.content().standoffs.clone();
    let first_field_has_a_shock = |window: &TestWindow| {
        let first = window.flow().timeline[0].clone();
        first.snapshots.iter().all(|run| run.solution.cells().any(|cell| cell.mach() < 1.0))
    };
    assert!(!first_field_has_a_shock(&window));
    let after = window.enter("Mach number of freestream value", "4").settle().content().standoffs.clone();
    assert!(after.len() == 3 && after.iter().zip(&before).all(|(after, before)| after > before));
    assert!(first_field_has_a_shock(&window));
    assert_eq!(window.enter("Cells value", "20").settle().flow().problem().mesh.cell_count(), 400);
    assert!(first_field_has_a_shock(&window));
}

#[test]
fn a_cone_angle_moves_the_corners_behind_it() {
    let mut window = TestWindow::open_with("double-cone", &["mesh.cells=750", "solver.max_steps=5"]);
    window.enter("Angle of part 1 value", "30").settle();
    let MeshKind::Body { points, .. } = &window.flow().case.mesh.kind.clone() else { panic!("not a body") };
    let angle = |part: usize| (points[part][1] - points[part - 1][1]).atan2(points[part][0] - points[part - 1][0]);
    assert_close(angle(1).to_degrees(), 30.0, 1e-12);
    assert_close(angle(2).to_degrees(), 55.0, 1e-3);
}

#[test]
fn the_gas_switch_brings_the_rates_and_the_damkohler_number() {
    let mut window = sphere();
    assert!(window.has("ionisation") && !window.has("Damköhler"));
    let frozen = window.press(Key::Num1).press(Key::Num2).settle().content().standoffs[0];
    let slow = window.click("Vibration").settle().content().damkohler.unwrap();
    let content = window.enter("Rate multiplier value", "100").settle().content();
    assert!(window.has("Damköhler") && content.standoffs[0] < frozen);
    assert_close(content.damkohler.unwrap(), 100.0 * slow, 1e-6);
    window.press(Key::R).click("Reacting").settle();
    assert_eq!(window.flow().case.gas.species, ["N2", "O2", "NO", "N", "O"]);
}
