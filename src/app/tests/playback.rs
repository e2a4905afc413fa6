//! Choosing a case, playing it, and going back and forth.

use egui::{Key, vec2};

use super::*;
use crate::case::PRESETS;
use crate::solver::Solver;
use crate::worker::{Command, Variant};

#[test]
fn every_preset_opens_from_the_gallery_and_steps() {
    let mut rig = Rig::open("sod");
    for preset in PRESETS {
        let title = preset.case().title;
        rig.click("Choose a case").click(&format!("Open {title}")).press(Key::R).press(Key::ArrowRight).settle();
        let (flow, sheet) = (rig.flow(), rig.sheet());
        assert_eq!(flow.case.title, title);
        assert!(flow.shown.position > 0.0 && !sheet.main.panels.is_empty(), "{title}");
        assert_eq!(sheet.troubles, [""; 0], "{title}");
        let maps = if flow.problem().mesh.is_line() { 0 } else { flow.entrants.len() };
        assert_eq!(rig.app().pipeline.textures().len(), maps, "{title}");
    }
}

#[test]
fn a_paused_window_asks_for_no_more_frames() {
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    rig.until("the run to move", |app| app.flow().unwrap().shown.position > 0.0).click("Pause").settle();
    let paused = rig.flow().shown.position;
    assert!(paused < rig.flow().clock.end());
    rig.harness.remove_cursor();
    rig.harness.run();
    assert_eq!(rig.flow().shown.position, paused);
    rig.click("Play").until("the run to go on", |app| app.flow().unwrap().shown.position > paused);
}

#[test]
fn the_fluxes_are_shown_at_one_time_and_end_as_they_would_alone() {
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    rig.press(Key::R).click("Step").click("Step").settle();
    let flow = rig.flow();
    assert_eq!(flow.shown.runs[0].progress.steps, 2);
    assert!(flow.shown.runs.iter().all(|run| run.solution.time == flow.shown.position));

    let flow = rig.finish().flow();
    for (entrant, run) in flow.entrants.iter().zip(&flow.shown.runs) {
        let mut alone = Solver::new(entrant.variant.applied_to(&flow.case).problem().unwrap()).unwrap();
        alone.run().unwrap();
        assert_eq!(run.solution.conserved, alone.solution().conserved);
    }
}

#[test]
fn a_moment_within_a_step_is_what_a_shorter_step_gives() {
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    rig.press(Key::R).app_mut().pipeline.send(Command::Seek(7.77e-5));
    let flow = rig.settle().flow();
    let mut alone = Solver::new(flow.problem().clone()).unwrap();
    while alone.progress().time < 7.77e-5 {
        alone.step_towards(7.77e-5).unwrap();
    }
    for (shown, alone) in flow.shown.runs[0].solution.cells().zip(alone.solution().cells()) {
        assert_close(shown.pressure(), alone.pressure(), 1e-10);
    }
}

#[test]
fn fluxes_are_switched_by_click_and_by_key_but_one_stays() {
    let mut rig = tube();
    assert_eq!(labels(&rig.click("HLL").settle().sheet().main), ["exact", "GOD", "REL"]);
    assert_eq!(labels(&rig.press(Key::Num1).press(Key::Num3).settle().sheet().main), ["exact", "REL"]);
    assert_eq!(rig.flow().shown.position, rig.flow().clock.end());
    assert_eq!(rig.flow().entrants[0].variant, Variant::of(&rig.flow().case));
}

#[test]
fn scrubbing_shows_the_past_and_comes_back() {
    let mut rig = tube();
    let (end, rail) = (rig.flow().shown.clone(), rig.rect("Timeline"));
    let flow = rig.drag(rail.right_center() - vec2(8.0, 0.0), vec2(8.0 - 0.5 * rail.width(), 0.0)).settle().flow();
    assert_close(flow.shown.position, 0.5 * end.position, 0.03);
    assert!(flow.shown.runs.iter().all(|run| run.solution.time == flow.shown.position));
    assert!(rig.press(Key::ArrowLeft).settle().flow().shown.position < flow.shown.position);
    assert_eq!(rig.finish().flow().shown.runs[2].solution.conserved, end.runs[2].solution.conserved);
}

#[test]
fn a_failed_run_keeps_its_picture_and_recovers_at_the_next_edit() {
    let mut rig = tube();
    rig.click("Solver").enter("CFL number value", "2").settle();
    assert!(rig.has("REL stopped") && rig.has("x ="), "{:?}", rig.sheet().troubles);
    let flow = rig.flow();
    assert!(
        flow.shown.runs.iter().flat_map(|run| run.solution.cells()).all(|parcel| parcel.inadmissibility().is_none())
    );

    rig.enter("CFL number value", "0.4").settle();
    assert!(!rig.has("stopped"));
    assert!(rig.flow().shown.runs.iter().all(|run| run.solution.time == flow.clock.end()));
}

#[test]
fn the_other_fluxes_go_on_when_one_fails() {
    let mut rig = Rig::open_with("near-vacuum", &["mesh.cells=100", "states.left.u=-6", "states.left.p=0.001"]);
    let flow = rig.press(Key::Num4).finish().flow();
    assert!(rig.has("ROE-PG stopped"));
    assert!(flow.shown.runs[..3].iter().all(|run| run.solution.time == flow.clock.end()));
}

#[test]
fn the_window_survives_a_panic_in_the_worker() {
    let mut rig = tube();
    rig.app_mut().pipeline.send(Command::Panic);
    assert!(rig.settle().has("hit a bug") && !rig.sheet().main.panels.is_empty());
    rig.enter("Pressure of left value", "50 bar").settle();
    assert!(!rig.has("hit a bug"));
    assert_close(left_pressure(&rig), 5e6, 1e-6);
}
