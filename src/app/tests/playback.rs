//! Tests of choosing a case, playing it, and moving along its timeline.

use egui::{Key, vec2};

use super::*;
use crate::case::PRESETS;
use crate::solver::Solver;
use crate::worker::{Command, Variant};

#[test]
fn every_preset_opens_from_the_gallery_and_steps() {
    let mut window = TestWindow::open("sod");
    for preset in PRESETS {
        let title = preset.case().title;
        window.click("Choose a case").click(&format!("Open {title}")).press(Key::R).press(Key::ArrowRight).settle();
        let (flow, content) = (window.flow(), window.content());
        assert_eq!(flow.case.title, title);
        assert!(flow.shown.position > 0.0 && !content.main_figure.panels.is_empty(), "{title}");
        assert_eq!(content.errors, [""; 0], "{title}");
        let maps = if flow.problem().mesh.is_line() { 0 } else { flow.runs.len() };
        assert_eq!(window.app().pipeline.textures().len(), maps, "{title}");
    }
}

#[test]
fn a_paused_window_asks_for_no_more_frames() {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    window.until("the run to move", |app| app.pipeline.flow().unwrap().shown.position > 0.0).click("Pause").settle();
    let paused = window.flow().shown.position;
    assert!(paused < window.flow().time_axis.end());
    window.harness.remove_cursor();
    window.harness.run();
    assert_eq!(window.flow().shown.position, paused);
    window.click("Play").until("the run to go on", |app| app.pipeline.flow().unwrap().shown.position > paused);
}

#[test]
fn the_fluxes_are_shown_at_one_time_and_end_as_they_would_alone() {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    window.press(Key::R).click("Step").click("Step").settle();
    let flow = window.flow();
    assert_eq!(flow.shown.snapshots[0].progress.steps, 2);
    assert!(flow.shown.snapshots.iter().all(|run| run.solution.time == flow.shown.position));

    let flow = window.finish().flow();
    for (info, run) in flow.runs.iter().zip(&flow.shown.snapshots) {
        let mut alone = Solver::new(info.variant.applied_to(&flow.case).problem().unwrap()).unwrap();
        alone.run().unwrap();
        assert_eq!(run.solution.conserved, alone.solution().conserved);
    }
}

#[test]
fn a_time_within_a_step_is_what_a_shorter_step_gives() {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    window.press(Key::R).app_mut().pipeline.send(Command::Seek(7.77e-5));
    let flow = window.settle().flow();
    let mut alone = Solver::new(flow.problem().clone()).unwrap();
    while alone.progress().time < 7.77e-5 {
        alone.step_towards(7.77e-5).unwrap();
    }
    for (shown, alone) in flow.shown.snapshots[0].solution.cells().zip(alone.solution().cells()) {
        assert_close(shown.pressure(), alone.pressure(), 1e-10);
    }
}

#[test]
fn fluxes_are_switched_by_click_and_by_key_but_one_stays() {
    let mut window = tube();
    assert_eq!(labels(&window.click("HLL").settle().content().main_figure), ["exact", "GOD", "REL"]);
    assert_eq!(labels(&window.press(Key::Num1).press(Key::Num3).settle().content().main_figure), ["exact", "REL"]);
    assert_eq!(window.flow().shown.position, window.flow().time_axis.end());
    assert_eq!(window.flow().runs[0].variant, Variant::of(&window.flow().case));
}

#[test]
fn scrubbing_shows_the_past_and_comes_back() {
    let mut window = tube();
    let (end, rail) = (window.flow().shown.clone(), window.rect("Timeline"));
    let flow = window.drag(rail.right_center() - vec2(8.0, 0.0), vec2(8.0 - 0.5 * rail.width(), 0.0)).settle().flow();
    assert_close(flow.shown.position, 0.5 * end.position, 0.03);
    assert!(flow.shown.snapshots.iter().all(|run| run.solution.time == flow.shown.position));
    assert!(window.press(Key::ArrowLeft).settle().flow().shown.position < flow.shown.position);
    assert_eq!(window.finish().flow().shown.snapshots[2].solution.conserved, end.snapshots[2].solution.conserved);
}

#[test]
fn a_failed_run_keeps_its_picture_and_recovers_at_the_next_edit() {
    let mut window = tube();
    window.click("Solver").enter("CFL number value", "2").settle();
    assert!(window.has("REL stopped") && window.has("x ="), "{:?}", window.content().errors);
    let flow = window.flow();
    assert!(
        flow.shown.snapshots.iter().flat_map(|run| run.solution.cells()).all(|cell| cell.inadmissibility().is_none())
    );

    window.enter("CFL number value", "0.4").settle();
    assert!(!window.has("stopped"));
    assert!(window.flow().shown.snapshots.iter().all(|run| run.solution.time == flow.time_axis.end()));
}

#[test]
fn the_other_fluxes_go_on_when_one_fails() {
    let mut window =
        TestWindow::open_with("near-vacuum", &["mesh.cells=100", "states.left.u=-6", "states.left.p=0.001"]);
    let flow = window.press(Key::Num4).finish().flow();
    assert!(window.has("ROE-PG stopped"));
    assert!(flow.shown.snapshots[..3].iter().all(|run| run.solution.time == flow.time_axis.end()));
}

#[test]
fn the_window_survives_a_panic_in_the_worker() {
    let mut window = tube();
    window.app_mut().pipeline.send(Command::Panic);
    assert!(window.settle().has("hit a bug") && !window.content().main_figure.panels.is_empty());
    window.enter("Pressure of left value", "50 bar").settle();
    assert!(!window.has("hit a bug"));
    assert_close(left_pressure(&window), 5e6, 1e-6);
}
