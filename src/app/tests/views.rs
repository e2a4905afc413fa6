//! Tests of the views and the studies.

use egui::{Key, Theme};

use super::*;
use crate::app::actions::FigureId;
use crate::app::state::ViewKind;
use crate::app::theme;
use crate::app::window::App;
use crate::render::Note;

fn go_to(window: &mut TestWindow, kind: ViewKind) -> &mut TestWindow {
    window.click("Kind of view").click(kind.label()).settle()
}

#[test]
fn a_tube_shows_the_chosen_fields_with_their_errors() {
    let mut window = tube();
    window
        .click("Fields")
        .click("Mach number")
        .click("Velocity")
        .click("Entropy production")
        .press(Key::Escape)
        .settle();
    let content = window.content();
    let captions: Vec<&str> = (0..5).map(|index| &plot(&content.main_figure, index).y.label[..4]).collect();
    assert_eq!(captions, ["Dens", "Pres", "Temp", "Mach", "Entr"]);
    assert!(plot(&content.main_figure, 4).series[0].points.iter().any(|point| point[1] > 0.0));
    // An independent program gives 0.092 on these 100 cells.
    content.results.metrics[0].values.iter().for_each(|error| assert_close(error.parse().unwrap(), 0.092, 0.05));
}

#[test]
fn two_fluxes_are_compared_on_one_map() {
    let mut window = sphere();
    let fields = [0, 1].map(|run| map(&window.content().main_figure, run).fill.clone().unwrap().field);
    let overlaid = window.click("Compare").click("Overlaid lines").settle().content();
    assert_eq!((overlaid.main_figure.panels.len(), labels(&overlaid.main_figure)), (1, vec!["GOD", "HLL", "REL"]));
    let split = map(&window.click("Above and below").settle().content().main_figure, 0).fill.clone().unwrap();
    assert_eq!([split.field, split.below.unwrap()], fields);
    let difference = map(&window.click("Difference").settle().content().main_figure, 0).fill.clone().unwrap();
    assert!(difference.field.iter().zip(&fields[0]).zip(&fields[1]).all(|((gap, god), hll)| *gap == god - hll));
    assert_eq!(difference.range.low, -difference.range.high);
}

#[test]
fn a_map_takes_layers_and_tells_the_values_under_the_pointer() {
    let mut window = sphere();
    window.click("Layers").click("Mirror about the axis").settle();
    let unlayered = map(&window.content().main_figure, 0).lines.len();
    window.click("Streamlines").click("Sonic line").click("Mesh lines");
    let content = window.press(Key::Escape).settle().content();
    let layered = map(&content.main_figure, 0);
    assert!(
        layered.lines.len() == unlayered + 3
            && layered.lines.iter().all(|one| !one.lines.is_empty())
            && !layered.mirror
    );

    let (pane, viewport) = (window.rect("Plot of GOD"), window.app().views.flow.canvas().unwrap().viewport);
    let [x, y] = [-4.8e-3, 4.8e-3];
    let fractions =
        [(x - viewport.x[0]) / (viewport.x[1] - viewport.x[0]), (viewport.y[1] - y) / (viewport.y[1] - viewport.y[0])];
    assert_close((viewport.x[1] - viewport.x[0]) / (viewport.y[1] - viewport.y[0]), pane.aspect_ratio().into(), 0.01);
    window.harness.hover_at(pane.lerp_inside(fractions.map(|fraction| fraction as f32)));
    assert!(window.step().has("x = −4."));
}

#[test]
fn every_tab_of_a_body_has_something_to_show() {
    let mut window = sphere();
    assert!(window.has("Billig 0.145"));
    for tab in ["Wall", "Residual", "Probe", "Stagnation line"] {
        let lower_figure = window.click(tab).settle().content().lower_figure.clone().unwrap();
        assert!(plot(&lower_figure, 0).series.iter().all(|series| series.points.len() > 2), "{tab}");
        assert_eq!(labels(&lower_figure), ["GOD", "HLL", "REL"]);
    }
}

#[test]
fn a_reference_flux_says_why_it_does_not_apply() {
    let mut window = TestWindow::open("material-interface");
    window.click("Compare").click("ROE-PG as a reference").press(Key::Escape).finish();
    assert!(window.has("ROE-PG does not apply") && window.has("not uniform"));
    assert_eq!(window.flow().runs.len(), 3);
}

#[test]
fn orders_and_gas_models_are_compared_as_fluxes_are() {
    let mut window = tube();
    let content = window.click("Compare").click("Orders").settle().content();
    let errors: Vec<f64> = content.results.metrics[0].values.iter().map(|error| error.parse().unwrap()).collect();
    assert!(errors[1] < errors[0] && window.has("Cells at 1st order"));
    assert_eq!(labels(&content.main_figure), ["exact", "First order", "Second order"]);
    let content = window.press(Key::Escape).press(Key::R).click("Compare").click("Gas models").settle().content();
    assert!(labels(&content.main_figure).ends_with(&["Frozen", "Vibration", "Reacting", "Equilibrium"]));
}

#[test]
fn the_relaxing_presets_show_what_they_are_compared_with() {
    let content = TestWindow::open("heat-bath").finish().content();
    let temperatures = plot(&content.main_figure, 0);
    assert!(temperatures.x.log);
    // An independent program ends at 4617.1 K.
    assert_close(temperatures.series.last().unwrap().points[0][1], 4617.1, 5e-3);

    let content = TestWindow::open("relaxing-shock").press(Key::R).settle().content();
    assert!(labels(&content.main_figure).contains(&"steady ODE") && plot(&content.main_figure, 0).notes.len() == 2);
    let content = TestWindow::open("lobb-experiment").press(Key::R).settle().content();
    assert!(matches!(map(&content.main_figure, 0).notes[..], [.., Note::ErrorBar { .. }]));
}

#[test]
fn the_guarantees_hold_until_a_hypothesis_is_broken() {
    let mut window = tube();
    assert!(window.click("Guarantees").settle().has("Holds") && !window.has("Broken"));
    window.click("Solver").enter("CFL number value", "2").settle();
    assert!(window.has("Broken"));
    let report = window.flow().runs[0].report.clone().unwrap();
    assert!(window.has(&report.broken_hypotheses[0]));
}

#[test]
fn a_violation_is_caught_at_its_own_step_however_fast_the_run_is_shown() {
    let mut window = TestWindow::open_with("air-shock-tube", &["mesh.cells=100", "solver.cfl=2"]);
    let flow = window.finish().click("Guarantees").settle().flow();
    let mut solver = crate::solver::Solver::new(flow.problem().clone()).unwrap();
    let mut monitor = crate::analysis::Monitor::new(&solver);
    let mut expected = monitor.check(&solver);
    while solver.step().is_ok() {
        expected = monitor.check(&solver);
    }
    let details =
        |report: &crate::analysis::Report| report.checks.iter().map(|check| check.detail.clone()).collect::<Vec<_>>();
    assert_eq!(details(flow.runs[0].report.as_ref().unwrap()), details(&expected));
}

#[test]
fn the_space_time_map_holds_the_whole_run_and_a_click_goes_to_a_time() {
    let mut window = tube();
    let content = go_to(&mut window, ViewKind::SpaceTime).content();
    assert_eq!(map(&content.main_figure, 2).mesh.bounds(), [[-0.5, 0.0], [0.5, 1.5e-4]]);
    assert_close(window.click("Plot of REL").settle().flow().shown.position, 0.75e-4, 0.03);
}

#[test]
fn a_grid_study_gives_the_observed_order() {
    let mut window = tube();
    go_to(&mut window, ViewKind::GridStudy).enter("Grids", "25, 50, 100");
    window.until("the study", |app| app.views.study.is_finished());
    let figure = window.app().figure(FigureId::Main).unwrap();
    let errors = &plot(&figure, 0).series[0].points;
    assert!(errors.len() == 3 && errors.is_sorted_by(|coarse, fine| coarse[1] > fine[1]) && window.has("GOD: order"));
    let costs = &plot(&figure, 1).series[0].points;
    assert!(
        costs.iter().all(|[seconds, error]| *seconds > 0.0 && errors.iter().any(|point| point[1] == *error))
            && costs.len() == 3
    );
}

#[test]
fn a_sweep_fills_in_over_the_theory() {
    let mut window = sphere();
    go_to(window.press(Key::Num1).press(Key::Num2), ViewKind::Sweep).enter("End of the sweep value", "6");
    window.until("the sweep", |app| app.views.study.is_finished());
    let figure = window.app().figure(FigureId::Main).unwrap();
    let standoffs = &plot(&figure, 0).series.iter().find(|series| series.label == "REL").unwrap().points;
    assert!(
        standoffs.len() == 8
            && standoffs[0][1] > standoffs[7][1]
            && labels(&figure).iter().any(|label| label.contains("Billig"))
    );
    assert_close(standoffs[7][0], 6.0, 1e-12);
}

#[test]
fn the_relaxation_system_closes_on_the_mixture_as_epsilon_falls() {
    let gap = |app: &App| {
        let figure = app.figure(FigureId::Main)?;
        let [limit, finite] = &plot(&figure, 0).series[..] else { return None };
        Some(limit.points.iter().zip(&finite.points).map(|(a, b)| (a[1] - b[1]).abs()).sum::<f64>())
    };
    let mut window = tube();
    let slow = gap(go_to(&mut window, ViewKind::Relaxation).until("the system", |app| gap(app).is_some()).app());
    let fast = gap(window.enter("Relaxation time value", "1e-3").until("the next", |app| gap(app) != slow).app());
    assert!(fast.unwrap() < 0.2 * slow.unwrap());
}

#[test]
fn the_lecture_room_has_large_type_two_themes_and_help() {
    let mut window = tube();
    window.press(Key::F5).step();
    assert!(!window.has("Choose a case") && window.harness.ctx.zoom_factor() > 1.3);
    assert!(window.press(Key::Escape).step().has("Choose a case"));
    assert_eq!(window.press(Key::T).harness.ctx.theme(), Theme::Light);
    assert!(window.press(Key::F1).has("Presentation mode") && !window.press(Key::Escape).has("Presentation mode"));
}

/// The harness checks what a test happens to draw; this covers every tooltip and message as well.
#[test]
fn no_text_in_the_program_lacks_a_glyph() {
    fn gather(folder: &std::path::Path, characters: &mut std::collections::BTreeSet<char>) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                gather(&path, characters);
            } else if !path.to_string_lossy().contains("tests") {
                let text = std::fs::read_to_string(path).unwrap_or_default();
                let shipped = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                let code: Vec<char> =
                    shipped.lines().filter(|line| !line.trim().starts_with("//")).flat_map(str::chars).collect();
                // A character literal is something that a reader accepts, not something that is shown.
                characters.extend(
                    code.windows(3).filter(|around| [around[0], around[2]] != ['\''; 2]).map(|around| around[1]),
                );
            }
        }
    }
    let mut characters = std::collections::BTreeSet::new();
    for folder in ["src", "presets", "assets"] {
        gather(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut characters);
    }
    let window = tube();
    for font in [egui::FontId::proportional(13.0), theme::bold(13.0)] {
        let lacks =
            |&sign: &char| !sign.is_whitespace() && !window.harness.ctx.fonts_mut(|fonts| fonts.has_glyph(&font, sign));
        assert_eq!(characters.iter().copied().filter(lacks).collect::<String>(), "");
    }
}
