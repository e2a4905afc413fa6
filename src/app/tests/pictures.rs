//! Tests of the close-ups, the plots of nonequilibrium, the streamline and the gallery.

use egui::{Key, Modifiers, OutputCommand};

use super::{COARSE_SPHERE, TestWindow, assert_close, labels, map, plot, sphere, tube};
use crate::analysis::Quantity;
use crate::app::actions::FigureId;
use crate::app::state::ViewKind;
use crate::case::{Case, PRESETS, PictureKind};
use crate::render::{ColorMap, Figure, Mark, Plot, Series};

fn reacting_sphere() -> TestWindow {
    let mut window = TestWindow::open_with("lobb-experiment", &["mesh.cells=[24,12]", "solver.residual_drop=1e-4"]);
    window.settle();
    window
}

fn series<'a>(plot: &'a Plot, label: &str) -> &'a Series {
    plot.series.iter().find(|series| series.label == label).unwrap_or_else(|| panic!("no series {label}"))
}

fn key(plot: &Plot) -> Vec<&str> {
    plot.key.iter().map(|entry| entry.text.as_str()).collect()
}

fn lower_figure(window: &mut TestWindow) -> Figure {
    window.settle().app().figure(FigureId::Lower).unwrap()
}

#[test]
fn one_click_shows_that_hll_smears_the_contact_most() {
    for (preset, contact) in [("material-interface", 0), ("air-shock-tube", 1)] {
        let mut window = TestWindow::open(preset);
        let figure = window.click("Close-up").finish().app().figure(FigureId::Main).unwrap();
        let close_up = plot(&figure, contact);
        assert!(close_up.title.starts_with("Contact: HLL") && window.has("HLL: "), "{}", close_up.title);
        assert!(figure.panels.len() == 2 * figure.columns && series(close_up, "HLL").mark == Mark::Cells);
    }
}

#[test]
fn the_error_plot_sums_to_the_l1_error_and_the_first_run_is_its_own_zero() {
    let mut window = tube();
    let content = window.click("Kind of view").click("Error").settle().content();
    let errors = &series(plot(&content.main_figure, 0), "HLL").points;
    let density = Quantity::Density.field(&window.flow().shown.snapshots[1].solution);
    let exact: f64 = density.iter().zip(errors).map(|(value, [_, error])| value - error).sum();
    let listed: f64 = content.results.metrics[0].values[1].parse().unwrap();
    assert_close(errors.iter().map(|[_, error]| error.abs()).sum::<f64>() / exact, listed, 2e-3);

    let content = window.click("Kind of view").click("Less the first run").settle().content();
    let differences = plot(&content.main_figure, 0);
    let is_zero = |label| series(differences, label).points.iter().all(|point| point[1] == 0.0);
    assert!(differences.y.label == "Density ρ less GOD (kg/m³)" && is_zero("GOD") && !is_zero("HLL"));
}

#[test]
fn a_tube_with_sources_opens_on_its_nonequilibrium() {
    let mut window = tube();
    let content = window.click("Reacting").settle().content();
    assert_eq!(key(plot(&content.main_figure, 0)), ["T", "Tᵥ N₂", "Tᵥ O₂", "Tᵥ NO"]);
    assert!(plot(&content.main_figure, 1).y.log && plot(&content.main_figure, 1).key.len() == 5);
    assert_eq!(labels(&content.main_figure), ["GOD", "HLL", "REL"]);
}

#[test]
fn distance_from_the_shock_can_be_a_log_axis_and_measured_data_follow_it() {
    let set = "data[0]={ field = 'Tv_N2', from_shock = true, points = [[1e-3, 4000]] }";
    let mut window = TestWindow::open_with("relaxing-shock", &["mesh.cells=60", "solver.end_time=6e-5", set]);
    let first_plot = |window: &mut TestWindow| plot(&window.settle().content().main_figure, 0).clone();
    let linear = first_plot(window.finish().click("Fields").click("From the shock"));
    let range = linear.x.range.unwrap();
    assert!(range.fraction(0.0) < 0.1 && series(&linear, "Tᵥ N₂, measured").points == [[1e-3, 4000.0]]);
    assert!(series(&linear, "T").points.iter().all(|&[x, t]| (t > 3000.0) == (x > 0.0) || x.abs() < 2e-4));

    let log = first_plot(window.click("From the shock, on a log axis"));
    assert!(log.x.log && log.x.range.unwrap().low > 0.0);
    let position = first_plot(window.click("From the origin"));
    let shock = series(&position, "T").points[0][0] - series(&linear, "T").points[0][0];
    assert_close(series(&position, "Tᵥ N₂, measured").points[0][0], shock + 1e-3, 1e-12);
    assert_eq!(key(&position), key(&linear));
}

#[test]
fn lobbs_experiment_opens_on_a_thick_layer_where_t_and_tv_part_and_meet() {
    let mut window = reacting_sphere();
    let (content, viewport) = (window.content(), window.app().views.flow.canvas().unwrap().viewport);
    let pixels = content.standoffs[0] / (viewport.x[1] - viewport.x[0]) * viewport.pixels[0] as f64;
    assert!(pixels >= 60.0, "{pixels} pixels");
    let fill = map(&content.main_figure, 0).fill.as_ref().unwrap();
    assert!(fill.caption == "T above, Tᵥ N₂ below (K)" && fill.bars().len() == 1);
    assert!(fill.blank.contains(&true) && fill.blank.iter().zip(&fill.field).all(|(blank, t)| !blank || *t < 300.0));

    let figure = lower_figure(&mut window);
    let [t, tv] = ["T", "Tᵥ N₂"].map(|label| &series(plot(&figure, 0), label).points);
    let ratios: Vec<f64> = t.iter().zip(tv).map(|(t, tv)| tv[1] / t[1]).collect();
    assert!(ratios.iter().any(|&ratio| ratio < 0.5) && (ratios[ratios.len() - 1] - 1.0).abs() < 0.02);
}

#[test]
fn the_halves_of_a_map_take_any_two_fields_and_a_ratio_diverges_from_one() {
    let mut window = reacting_sphere();
    window.click("Field").click("Tᵥ/T of N₂").click("Layers").click("Below the axis").click("Mach number");
    let fill = map(&window.settle().content().main_figure, 0).fill.clone().unwrap();
    assert_eq!((fill.colors, fill.range.fraction(1.0), fill.bars().len()), (ColorMap::Diverging, 0.5, 2));
    assert_eq!(fill.below, Some(Quantity::Mach.field(&window.flow().shown.snapshots[0].solution)));
}

#[test]
fn the_wall_and_the_probe_take_groups_of_fields() {
    let mut window = reacting_sphere();
    assert_eq!(plot(&lower_figure(window.click("Probe")), 1).y.label, "Mass fractions");
    window.click("Wall").settle().click("Plots").click("Every mole fraction").press(Key::Escape);
    let figure = lower_figure(&mut window);
    let fractions = plot(&figure, 1);
    assert_close(fractions.series.iter().map(|series| series.points[3][1]).sum(), 1.0, 1e-12);
}

#[test]
fn a_click_follows_the_gas_from_the_freestream_through_the_shock() {
    let mut window = reacting_sphere();
    let pane = window.rect("Plot of REL-HLL");
    let click = |window: &mut TestWindow, fractions| {
        window.harness.hover_at(pane.lerp_inside(fractions));
        window.harness.drag_at(pane.lerp_inside(fractions));
        window.harness.drop_at(pane.lerp_inside(fractions));
        window.step();
    };
    click(&mut window, [0.65, 0.3]);
    let figure = lower_figure(window.click("Follow the gas"));
    let temperature = &series(plot(&figure, 0), "T").points;
    assert!(plot(&figure, 0).x.label == "Time of flight (s)" && temperature.is_sorted_by(|a, b| a[0] < b[0]));
    assert!(temperature[0][1] < 300.0 && temperature.iter().any(|point| point[1] > 6000.0));

    let seed = window.app().view.seed;
    click(&mut window, [0.05, 0.05]);
    assert!(window.app().view.seed != seed && series(plot(&lower_figure(&mut window), 1), "Y O").points.len() > 5);
}

#[test]
fn the_unrolled_layer_is_copied_as_a_command_that_asks_for_it() {
    let mut window = sphere();
    let content = window.click("Kind of view").click("Unrolled").click("Streamline").settle().content();
    let unrolled = map(&content.main_figure, 2);
    assert!(!unrolled.true_aspect && unrolled.fill.as_ref().unwrap().field.len() == unrolled.mesh.cell_count());
    let [OutputCommand::CopyText(command)] = &window.press_with(Modifiers::SHIFT, Key::C).copied()[..] else {
        panic!("no text")
    };
    let words = shlex::split(command).unwrap();
    let sets: Vec<_> = words.windows(2).filter(|pair| pair[0] == "--set").map(|pair| &pair[1]).collect();
    let view = Case::load_with("lobb-sphere", &sets).unwrap().view;
    assert!(view.show == PictureKind::Unrolled && view.along.is_some(), "{command}");
}

#[test]
fn a_lesson_asks_for_a_close_up_and_a_streamline() {
    let step = |title, setup| format!("## {title}\n```bowshock\n{setup}\n```\n");
    let body = format!("case = lobb-sphere\n{}\nshow = nose\ntab = streamline", COARSE_SPHERE.join("\n"));
    let file = tempfile::Builder::new().suffix(".md").tempfile().unwrap();
    let text = ["# Views\n".to_owned(), step("Tube", "case = sod\nview.show = waves"), step("Body", &body)].concat();
    std::fs::write(file.path(), text).unwrap();
    let mut window = tube();
    assert_eq!(window.drop_file(file.path()).settle().content().kind, ViewKind::FLOW);
    assert_eq!(window.click("Run it").finish().content().kind, ViewKind::Picture(PictureKind::Waves));
    let content = window.click("Next step").settle().content();
    assert!(content.kind == ViewKind::Picture(PictureKind::Nose) && content.tab.label() == "Streamline");
}

#[test]
fn a_heat_bath_offers_nothing_that_it_has_no_use_for() {
    let mut window = TestWindow::open("heat-bath");
    let content = window.finish().content();
    assert!(!["HLL", "Cells", "L1 error", "Boundaries", "Velocity"].iter().any(|label| window.has(label)));
    let drawn_last = plot(&content.main_figure, 0).series.iter().rfind(|series| series.mark.has_line());
    assert_eq!(drawn_last.unwrap().label, "T");
    assert_eq!(window.click("Vibration").finish().flow().runs.len(), 2);
    window.click("Kind of view").click("Sweep").settle().click("Parameter of the sweep");
    assert!(window.has("Temperature of start") && !window.has("CFL number"));
}

#[test]
fn the_explorer_has_one_set_of_states_and_a_table_that_fits() {
    let mut window = tube();
    window.click("Kind of view").click("Riemann explorer").settle();
    assert!(window.has("Left pressure") && !window.has("Pressure of left"));
    let fits = |window: &TestWindow, heading| {
        egui_kittest::kittest::Queryable::get_by_label(&window.harness, heading).rect().right() < 1366.0
    };
    assert!(fits(&window, "Energy") && fits(window.click("Species fluxes"), "eᵥ NO"));
}

#[test]
fn the_gallery_draws_every_preset_and_finds_one_as_its_name_is_typed() {
    let mut window = tube();
    window.press(Key::G).until("the pictures", |app| {
        app.ctx.tex_manager().read().allocated().filter(|(_, meta)| meta.name == "thumbnail").count() == PRESETS.len()
    });
    assert!(window.has("Vibration and chemistry") && window.has("Open Double cone"));
    window.harness.event(egui::Event::Text("HELIUM jet".to_owned()));
    assert!(window.step().has("Open Shock and helium bubble") && !window.has("Open Double cone"));
    assert_eq!(window.press(Key::Enter).app().document.stem(), "shock-bubble");
}

#[test]
fn the_timings_answer_an_edit_before_its_run_has_ended() {
    let mut window = TestWindow::open("air-shock-tube");
    window.app_mut().pipeline.set_speed(1e-6);
    window.click("View").click("Timings").click("Vibration").until("the edit", |app| app.pipeline.is_current());
    assert!(window.has("ms after the edit, still running"));
}

#[test]
fn a_stalled_run_names_the_windows_controls() {
    let overrides = ["mesh.cells=[32,32]", "solver.flux=hll", "solver.order=2", "solver.limiter=superbee"];
    let mut window = TestWindow::open_with("lobb-sphere", &overrides);
    assert!(window.settle().has("Solver > Limiter") && !window.has("solver.limiter"));
}
