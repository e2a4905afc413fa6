//! Changing the case while it runs.

use egui::{Key, Modifiers, vec2};

use super::*;
use crate::case::{MeshKind, Thermo};

#[test]
fn a_typed_value_takes_a_unit_and_is_solved_to_the_time_shown() {
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    let time = rig.press(Key::R).click("Step").click("Step").settle().flow().shown.position;
    rig.enter("Pressure of left value", "20 bar").enter("Temperature of right value", "20 °C").settle();
    assert_eq!(state(&rig.flow().case, "right").thermo, Thermo::PressureTemperature { p: 1e5, t: 293.15 });
    assert_close(left_pressure(&rig), 2e6, 1e-12);
    assert_eq!(rig.flow().shown.position, time);
}

#[test]
fn a_bad_value_is_refused_by_name_and_the_picture_stays() {
    let mut rig = tube();
    rig.enter("Pressure of left value", "3 furlongs").settle();
    assert!(rig.has("furlongs") && !rig.app().document.is_edited());
    rig.enter("Pressure of left value", "-1").settle();
    assert!(rig.has("states.left.p"));
    assert_close(left_pressure(&rig), 1e7, 1e-6);
    rig.press_with(Modifiers::COMMAND, Key::Z).enter("Cells value", "1e12").settle();
    assert!(rig.has("mesh.cells") && !rig.has("states.left.p"));
}

#[test]
fn a_whole_drag_is_undone_and_redone_at_once() {
    let mut rig = tube();
    let rail = rig.rect("Pressure of left");
    let dragged = left_pressure(rig.drag(rail.center(), vec2(25.0, 0.0)).settle());
    assert!(dragged < 5e6);
    assert_close(left_pressure(rig.press_with(Modifiers::COMMAND, Key::Z).settle()), 1e7, 1e-6);
    assert!(!rig.app().document.is_edited());
    assert_eq!(left_pressure(rig.click("Edit").click("Redo").settle()), dragged);
}

#[test]
fn a_slider_answers_to_the_keyboard() {
    let mut rig = tube();
    let time =
        rig.focus("Temperature of left").press(Key::ArrowLeft).press(Key::ArrowLeft).settle().flow().shown.position;
    assert!(matches!(state(&rig.flow().case, "left").thermo, Thermo::PressureTemperature { t, .. } if t < 9000.0));
    assert_eq!(time, rig.flow().clock.end());
}

#[test]
fn a_steady_run_goes_on_from_its_field_through_edits_and_meshes() {
    let mut rig = sphere();
    let before = rig.sheet().standoffs.clone();
    let first_field_has_a_shock = |rig: &Rig| {
        let first = rig.flow().timeline[0].clone();
        first.runs.iter().all(|run| run.solution.cells().any(|parcel| parcel.mach() < 1.0))
    };
    assert!(!first_field_has_a_shock(&rig));
    let after = rig.enter("Mach number of freestream value", "4").settle().sheet().standoffs.clone();
    assert!(after.len() == 3 && after.iter().zip(&before).all(|(after, before)| after > before));
    assert!(first_field_has_a_shock(&rig));
    assert_eq!(rig.enter("Cells value", "20").settle().flow().problem().mesh.cell_count(), 400);
    assert!(first_field_has_a_shock(&rig));
}

#[test]
fn a_cone_angle_moves_the_corners_behind_it() {
    let mut rig = Rig::open_with("double-cone", &["mesh.cells=750", "solver.max_steps=5"]);
    rig.enter("Angle of part 1 value", "30").settle();
    let MeshKind::Body { points, .. } = &rig.flow().case.mesh.kind.clone() else { panic!("not a body") };
    let angle = |part: usize| (points[part][1] - points[part - 1][1]).atan2(points[part][0] - points[part - 1][0]);
    assert_close(angle(1).to_degrees(), 30.0, 1e-12);
    assert_close(angle(2).to_degrees(), 55.0, 1e-3);
}

#[test]
fn the_gas_switch_brings_the_rates_and_the_damkohler_number() {
    let mut rig = sphere();
    assert!(rig.has("ionisation") && !rig.has("Damköhler"));
    let frozen = rig.press(Key::Num1).press(Key::Num2).settle().sheet().standoffs[0];
    let slow = rig.click("Vibration").settle().sheet().damkohler.unwrap();
    let sheet = rig.enter("Rate multiplier value", "100").settle().sheet();
    assert!(rig.has("Damköhler") && sheet.standoffs[0] < frozen);
    assert_close(sheet.damkohler.unwrap(), 100.0 * slow, 1e-6);
    rig.press(Key::R).click("Reacting").settle();
    assert_eq!(rig.flow().case.gas.species, ["N2", "O2", "NO", "N", "O"]);
}
