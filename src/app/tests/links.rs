//! Copying a link, and opening one.

use egui::{Event, Key, OutputCommand};

use super::*;
use crate::app::state::{Comparison, MapLayout, Tab, ViewKind};
use crate::case::PictureKind;
use crate::flux::Flux;
use crate::render::ColorMap;

fn copied_link(window: &mut TestWindow) -> String {
    let Some(OutputCommand::CopyText(link)) = window.press(Key::L).copied().pop() else { panic!("no link") };
    link
}

/// Pastes a link into a new window.
fn followed(link: &str) -> TestWindow {
    let mut window = TestWindow::open_with("sod", COARSE_TUBE);
    window.harness.event(Event::Paste(link.to_owned()));
    window.step();
    window
}

#[test]
fn a_link_brings_back_the_edited_tube_at_the_time_shown() {
    let mut window = tube();
    window.enter("Pressure of left value", "30 bar").press(Key::Num1).press(Key::F).settle().press(Key::ArrowLeft);
    window.click("Kind of view").click("Waves").settle();
    let mut other = followed(&copied_link(&mut window));
    let (sent, received) = (window.flow(), other.settle().flow());
    assert_eq!(other.app().view.comparison, Comparison::Fluxes(vec![Flux::Hll, Flux::Rel]));
    assert_eq!(other.content().kind, ViewKind::Picture(PictureKind::Waves));
    assert_eq!(other.app().view.fields_of(&received), window.app().view.fields_of(&sent));
    assert_eq!(received.shown.position, sent.shown.position);
    assert_eq!(received.shown.snapshots[1].solution.conserved, sent.shown.snapshots[1].solution.conserved);
    assert!(!other.app().document.is_edited() && other.app().document.stem() == "air-shock-tube");
}

#[test]
fn a_link_brings_back_the_layout_and_layers_of_a_map() {
    let mut window = sphere();
    let view = &mut window.app_mut().view;
    (view.map_layout, view.colors, view.tab) = (MapLayout::Split, Some(ColorMap::Cividis), Some(Tab::Residual));
    (view.layers.sonic_line, view.layers.contours) = (true, false);
    let mut other = followed(&copied_link(window.settle()));
    assert_eq!(other.settle().app().view, window.app().view);
}

#[test]
fn a_link_opens_the_step_of_a_lesson_and_the_step_gives_it_back() {
    let mut window = followed("https://example.org/#lesson=2&step=2");
    assert!(window.settle().has("Why HLL smears a contact"));
    assert!(copied_link(&mut window).ends_with("/#lesson=contact&step=2"));
}

#[test]
fn a_damaged_link_says_so_and_leaves_the_case() {
    let link = copied_link(&mut tube());
    let window = followed(&link[..link.len() - 9]);
    assert!(window.has("cut off or damaged") && window.app().document.stem() == "sod");
}

#[test]
fn a_link_does_not_drop_unsaved_edits() {
    let mut window = tube();
    window.enter("Pressure of left value", "30 bar").harness.event(Event::Paste("#preset=sod".to_owned()));
    assert!(window.step().app().dialog.is_some() && window.app().document.is_edited());
}
