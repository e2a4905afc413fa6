//! Opening and saving, and never losing an edit.

use std::path::{Path, PathBuf};

use eframe::App as _;
use egui::{Key, Modifiers, Theme, ViewportEvent, ViewportId};

use super::*;
use crate::app::Host;
use crate::app::files::Subject;
use crate::solver::Condition;

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn a_case_is_saved_to_a_typed_path_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut rig = tube();
    rig.enter("Pressure of left value", "30 bar").press_with(Modifiers::COMMAND, Key::S);
    rig.enter("Path", text(&folder.path().join("no such folder/mine")));
    assert!(rig.has("no such folder") && rig.app().document.is_edited());
    rig.enter("Path", text(&folder.path().join("mine"))).settle();
    assert!(Case::load(&path).unwrap() == rig.app().document.case && !rig.app().document.is_edited());

    let mut other = Rig::open("sod");
    other.click("File").click("Open…").enter("Path", text(&path)).until("the file", |app| !app.errands.is_busy());
    assert_close(left_pressure(other.finish()), 3e6, 1e-6);
}

#[test]
fn an_existing_file_is_replaced_only_on_purpose() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    let mut rig = tube();
    rig.click("File").click("Save case as…").enter("Path", text(file.path()));
    assert_eq!(std::fs::read(file.path()).unwrap(), b"");
    rig.click("Replace");
    assert!(Case::load(file.path()).is_ok());
}

#[test]
fn unsaved_edits_are_not_dropped_without_asking() {
    let mut rig = tube();
    rig.enter("Pressure of left value", "30 bar").press(Key::G).click("Open Material interface");
    assert!(rig.has("Keep your edits?") && rig.click("Cancel").app().document.is_edited());

    rig.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    assert!(rig.step().has("Keep your edits?") && !rig.click("Cancel").app().quitting);

    rig.press(Key::G).click("Open Material interface").click("Discard").finish();
    assert_eq!(rig.flow().case.title, "Material interface");
}

#[test]
fn the_last_case_comes_back_with_its_edits_and_theme() {
    let folder = tempfile::tempdir().unwrap();
    let host = Host { settings: Some(folder.path().join("bowshock")), ..Host::default() };
    let mut rig = Rig::start(host.clone(), Some(crate::app::Opening::read(Path::new("sod")).unwrap()));
    rig.enter("Cells value", "64").press(Key::T).app_mut().on_exit(None);

    let next = Rig::start(host, None);
    assert!(next.app().document.case == rig.app().document.case && next.app().document.is_edited());
    assert_eq!((next.flow().problem().mesh.cell_count(), next.app().session.theme()), (64, Theme::Light));
}

#[test]
fn a_dropped_mesh_shows_its_size_and_takes_a_condition_for_each_boundary() {
    let mut rig = tube();
    rig.drop_file(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/meshes/ramp.su2")).settle();
    let (flow, sheet) = (rig.flow(), rig.sheet());
    let names = flow.problem().mesh.boundary_names();
    assert!(rig.has(&format!("{} cells, ", flow.problem().mesh.cell_count())) && labels(&sheet.main) == names);

    let wall = flow.problem().conditions.iter().position(|condition| *condition == Condition::Wall).unwrap();
    rig.click(&format!("Condition at {}", names[wall])).click("Symmetry").click("Step").settle();
    assert!(rig.flow().problem().conditions[wall] == Condition::Symmetry && rig.flow().shown.position == 1.0);
}

#[test]
fn a_broken_file_is_refused_and_the_case_stays() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(file.path(), "[mesh\n").unwrap();
    let mut rig = tube();
    assert!(rig.drop_file(file.path()).has("line 1"));
    assert_eq!(rig.click("Close").settle().flow().case.title, "Air shock tube");
}

#[test]
fn a_lesson_file_opens_like_any_other() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("assets/lessons");
    let lesson = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).min().unwrap();
    let mut rig = tube();
    rig.press_with(Modifiers::COMMAND, Key::O).enter("Path", text(&lesson));
    assert!(rig.app().lessons.is_open() && !rig.has("Choose a case"));
}

#[test]
fn a_table_lies_over_the_chosen_plot_in_its_units() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("gauges.csv");
    std::fs::write(&path, "Shot 12\n\nx (mm);p (bar)\n100;31,5\n400;1,0\n").unwrap();
    let mut rig = tube();
    rig.drop_file(&path).click("Plot to lay it over").click("Pressure p (Pa)").click("Add");
    let figure = rig.app().figure(Subject::Stage).unwrap();
    let table = plot(&figure, 2).series.last().unwrap();
    assert_eq!(table.points, [[0.1, 31.5e5], [0.4, 1e5]]);
    assert!(rig.has("gauges") && plot(&figure, 0).series.len() == 4);
}

#[test]
fn a_saved_run_opens_where_it_stopped_and_ends_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("half.bowshock");
    let mut rig = Rig::open_with("air-shock-tube", COARSE_TUBE);
    rig.press(Key::R).click("Step").click("Step").click("Step").settle();
    rig.click("File").click("Export").click("GOD: saved run…").enter("Path", text(&path)).settle();

    let mut resumed = Rig::open(&path);
    assert_eq!(resumed.settle().flow().shown.runs[0].progress.steps, 3);
    assert_eq!(
        resumed.finish().flow().shown.runs[0].solution.conserved,
        rig.finish().flow().shown.runs[0].solution.conserved
    );
}
