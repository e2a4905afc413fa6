//! Tests of opening and saving, and that no edit is lost.

use std::path::{Path, PathBuf};

use eframe::App as _;
use egui::{Key, Modifiers, Theme, ViewportEvent, ViewportId};

use super::*;
use crate::app::actions::FigureId;
use crate::app::platform::PlatformConfig;
use crate::app::state::LoadedCase;
use crate::solver::Condition;

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn a_case_is_saved_to_a_typed_path_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut window = tube();
    window.enter("Pressure of left value", "30 bar").press_with(Modifiers::COMMAND, Key::S);
    window.enter("Path", text(&folder.path().join("no such folder/mine")));
    assert!(window.has("no such folder") && window.app().document.is_edited());
    window.enter("Path", text(&folder.path().join("mine"))).settle();
    assert!(Case::load(&path).unwrap() == window.app().document.case && !window.app().document.is_edited());

    let mut other = TestWindow::open("sod");
    other.click("File").click("Open…").enter("Path", text(&path)).until("the file", |app| !app.tasks.is_busy());
    assert_close(left_pressure(other.finish()), 3e6, 1e-6);
}

#[test]
fn an_existing_file_is_replaced_only_on_purpose() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    let mut window = tube();
    window.click("File").click("Save case as…").enter("Path", text(file.path()));
    assert_eq!(std::fs::read(file.path()).unwrap(), b"");
    window.click("Replace");
    assert!(Case::load(file.path()).is_ok());
}

#[test]
fn unsaved_edits_are_not_dropped_without_asking() {
    let mut window = tube();
    window.enter("Pressure of left value", "30 bar").press(Key::G).click("Open Material interface");
    assert!(window.has("Keep your edits?") && window.click("Cancel").app().document.is_edited());

    window.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    assert!(window.step().has("Keep your edits?") && !window.click("Cancel").app().quitting);

    window.press(Key::G).click("Open Material interface").click("Discard").finish();
    assert_eq!(window.flow().case.title, "Material interface");
}

#[test]
fn the_last_case_comes_back_with_its_edits_and_theme() {
    let folder = tempfile::tempdir().unwrap();
    let platform =
        PlatformConfig { settings_folder: Some(folder.path().join("bowshock")), ..PlatformConfig::default() };
    let mut window = TestWindow::start(platform.clone(), Some(LoadedCase::read(Path::new("sod")).unwrap()));
    window.enter("Cells value", "64").press(Key::T).app_mut().on_exit(None);

    let next = TestWindow::start(platform, None);
    assert!(next.app().document.case == window.app().document.case && next.app().document.is_edited());
    assert_eq!((next.flow().problem().mesh.cell_count(), next.app().session.theme()), (64, Theme::Light));
}

#[test]
fn a_dropped_mesh_shows_its_size_and_takes_a_condition_for_each_boundary() {
    let mut window = tube();
    window.drop_file(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/meshes/ramp.su2")).settle();
    let (flow, content) = (window.flow(), window.content());
    let names = flow.problem().mesh.boundary_names();
    assert!(
        window.has(&format!("{} cells, ", flow.problem().mesh.cell_count())) && labels(&content.main_figure) == names
    );

    let wall = flow.problem().conditions.iter().position(|condition| *condition == Condition::Wall).unwrap();
    window.click(&format!("Condition at {}", names[wall])).click("Symmetry").click("Step").settle();
    assert!(window.flow().problem().conditions[wall] == Condition::Symmetry && window.flow().shown.position == 1.0);
}

#[test]
fn a_broken_file_is_refused_and_the_case_stays() {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(file.path(), "[mesh\n").unwrap();
    let mut window = tube();
    assert!(window.drop_file(file.path()).has("line 1"));
    assert_eq!(window.click("Close").settle().flow().case.title, "Air shock tube");
}

#[test]
fn a_table_is_told_from_a_case_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let (table, case) = (folder.path().join("points.xy"), folder.path().join("case.txt"));
    std::fs::write(&table, "0.1  3\n0.2  4\n").unwrap();
    std::fs::write(&case, crate::case::Preset::named("sod").unwrap().text).unwrap();
    let mut window = tube();
    assert!(window.drop_file(&table).has("Lay points over a plot"));
    assert_eq!(window.click("Cancel").drop_file(&case).finish().flow().case.title, "Sod's shock tube");
}

#[test]
fn a_lesson_file_opens_like_any_other() {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("assets/lessons");
    let lesson = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).min().unwrap();
    let mut window = tube();
    window.press_with(Modifiers::COMMAND, Key::O).enter("Path", text(&lesson));
    assert!(window.app().lessons.is_open() && !window.has("Choose a case"));
}

#[test]
fn a_table_lies_over_the_chosen_plot_in_its_units_and_is_saved_with_the_case() {
    let folder = tempfile::tempdir().unwrap();
    let (path, saved) = (folder.path().join("gauges.csv"), folder.path().join("tube.toml"));
    std::fs::write(&path, "Shot 12\n\nx (mm);p (bar);dp\n100;31,5;2\n400;1,0;0,5\n").unwrap();
    let mut window = tube();
    let solved = window.flow().shown.snapshots[0].solution.clone();
    assert!(window.drop_file(&path).has("cannot be converted to kg/m³"));
    window.click("Plot to lay it over").click("Pressure p (Pa)").click("Column for the error bars").click("dp");
    window.click("Add").settle();
    assert!(std::sync::Arc::ptr_eq(&solved, &window.flow().shown.snapshots[0].solution));
    window.click("File").click("Save case as…").enter("Path", text(&saved)).settle();
    std::fs::remove_file(path).unwrap();

    for window in [&mut window, TestWindow::open(&saved).finish()] {
        let figure = window.app().figure(FigureId::Main).unwrap();
        let table = plot(&figure, 2).series.last().unwrap();
        assert_eq!(table.points, [[0.1, 31.5e5], [0.4, 1e5]]);
        assert_eq!(table.errors, [[0.0, 2e5], [0.0, 0.5e5]]);
        assert!(window.has("RMS from GOD") && plot(&figure, 0).series.len() == 4);
        assert!(!window.click("Remove gauges").settle().has("RMS from GOD"));
    }
}

#[test]
fn a_body_opens_on_the_line_that_was_measured() {
    let set = "data[0]={ label = 'Taps', field = 'T', along = 'wall', points = [[-3e-3, 9000]] }";
    let mut window = TestWindow::open_with("lobb-sphere", &["mesh.cells=[12,12]", set]);
    let figure = window.settle().content().lower_figure.clone().unwrap();
    assert!(figure.title.ends_with("wall") && plot(&figure, 1).series.last().unwrap().label == "Taps");
}

#[test]
fn a_saved_run_opens_where_it_stopped_and_ends_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("half.bowshock");
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    window.press(Key::R).click("Step").click("Step").click("Step").settle();
    window.click("File").click("Export").click("GOD: saved run…").enter("Path", text(&path)).settle();

    let mut resumed = TestWindow::open(&path);
    assert_eq!(resumed.settle().flow().shown.snapshots[0].progress.steps, 3);
    assert_eq!(
        resumed.finish().flow().shown.snapshots[0].solution.conserved,
        window.finish().flow().shown.snapshots[0].solution.conserved
    );
}
