//! Tests of the gas sets and the calculator in the window.

use egui::Key;

use super::*;
use crate::app::window::App;
use crate::case::SetSpec;
use crate::gas::{BuiltInSet, GasModel};

fn key(plot: &Plot) -> Vec<&str> {
    plot.key.iter().map(|entry| entry.text.as_str()).collect()
}

#[test]
fn the_warning_of_heat_offers_ionised_air_and_the_references_follow() {
    let mut window = sphere();
    assert!(window.has("Billig 0.1450"));
    window.click("Use air11").settle();
    let case = &window.flow().case;
    assert_eq!((case.gas.built_in_set(), case.gas.model), (BuiltInSet::named("air11"), GasModel::Reacting));
    assert!(!window.has("Use air11"));
    let references = window.content().results.metrics[0].reference.clone();
    assert!(references.starts_with("frozen 0.1450\nequilibrium 0.07"), "{references}");
}

#[test]
fn a_set_is_chosen_by_name_or_by_a_dropped_file() {
    let mut window = TestWindow::open("heat-bath");
    window.finish().click("Gas set").click("air5-mmt").finish();
    assert!(window.has("was not checked"));
    let content = window.click("Gas set").click("co2").finish().content();
    assert_eq!(key(plot(&content.main_figure, 1)), ["Y CO₂", "Y CO", "Y O₂", "Y O", "Y C"]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, BuiltInSet::DEFAULT.text().replace("A = 7e21", "A = 7e20")).unwrap();
    window.drop_file(&path).until("the set", |app| matches!(app.document.case.gas.set, Some(SetSpec::File(..))));
    assert_eq!(window.finish().flow().case.gas.species, ["N2", "O2", "NO", "N", "O"]);
    let case = &window.app().document.case;
    assert_eq!(Case::from_toml(&case.to_toml()).as_ref(), Ok(case));
}

#[test]
fn sets_with_other_species_are_compared_side_by_side() {
    let mut window = TestWindow::open_with("lobb-experiment", &["mesh.cells=[16,12]"]);
    let content = window.settle().click("Compare").click("Gas sets").press(Key::Escape).settle().content();
    assert_eq!(content.results.runs.iter().map(|run| run.0).collect::<Vec<_>>(), ["air5", "air5-mmt", "air11"]);
    assert!(content.standoffs[1] > content.standoffs[0]);
    let series = &plot(content.lower_figure.as_ref().unwrap(), 1).series;
    let has_points = |label: &str| !series.iter().find(|one| one.label == label).unwrap().points.is_empty();
    assert!(has_points("X e⁻, air11") && has_points("X O, air5") && !has_points("X e⁻, air5"));
}

#[test]
fn the_calculator_gives_a_shock_and_runs_it() {
    let mut window = TestWindow::open("sod");
    window.settle().click("Kind of view").click("Gas calculator").settle();
    window.click("Calculator's gas set").click("air11").click("p, T").enter("Pressure ahead value", "0.1 Torr");
    window.enter("Temperature ahead value", "300").enter("Shock speed value", "8 km/s");
    let is_ready = |app: &App| {
        let figure = app.views.calculator.figure(&[]);
        figure.is_some_and(|figure| figure.subtitle == "8000 m/s into 13.3 Pa and 300 K")
    };
    // An independent program has 6569.9 K behind the shock, and 12912 K behind its reflection.
    window.until("the results", is_ready).step();
    assert!(window.has("6570") && window.has("12910"));
    assert!(key(plot(&window.app().views.calculator.figure(&[]).unwrap(), 0)).contains(&"e⁻"));

    window.click("Run this shock").until("the case", |app| app.document.case.title == "Shock at 8 km/s in air11");
    let flow = window.press(Key::R).settle().flow();
    let last = flow.shown.snapshots[0].solution.cells().last().unwrap();
    assert_close(last.temperature(), 6569.9, 1e-4);
    window.enter("Velocity of upstream value", "100 m/s").settle();
    assert!(window.has("faster than sound"));
}
