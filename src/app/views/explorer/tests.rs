use super::problem::RiemannProblem;
use super::solutions::RiemannSolutions;
use super::{Explorer, table};
use crate::app::state::PickedFace;
use crate::app::tests::TestWindow;
use crate::case::Case;
use crate::input::mutation::for_seeded;
use crate::render::{Panel, Theme};
use crate::solver::Solution;

fn open(preset: &str) -> TestWindow {
    let mut window = TestWindow::open(preset);
    window.finish().click("Kind of view").click("Riemann explorer").settle();
    window
}

fn explorer(window: &TestWindow) -> &Explorer {
    &window.app().views.explorer
}

/// Returns a column's cells, for the exact solution, GOD, HLL and REL.
fn cells(explorer: &Explorer, name: &str) -> Vec<String> {
    table::columns(&explorer.solutions).into_iter().find(|column| column.name == name).unwrap().cells
}

#[test]
fn it_opens_on_the_diaphragm_and_god_is_exact_at_the_gass_own_gamma() {
    let mut window = open("sod");
    assert!(window.has("shock 1.75") && window.has("0.426 | 0.266") && window.has("The face at x = 0 m."));
    assert_ne!(cells(explorer(&window), "p*")[1], "0.303");
    window.enter("Explorer's relaxation γ value", "1.4");
    for column in table::columns(&explorer(&window).solutions) {
        assert_eq!(column.cells[0], column.cells[1], "{}", column.name);
    }
    let svg = window.app().views.figure(&window.content(), &[]).unwrap().svg(Theme::Light);
    assert!(["Exact", "GOD", "HLL", "REL", "Wave curves", "relaxation γ = 1.4"].iter().all(|text| svg.contains(text)));
}

#[test]
fn typed_states_give_toros_star_pressure_a_vacuum_and_no_waves() {
    let mut window = open("near-vacuum");
    assert_eq!(cells(explorer(&window), "p*")[0], "0.00189");
    window.enter("Left velocity value", "-4").enter("Right velocity value", "4 m/s");
    assert!(window.has("Plot of Exact: vacuum") && window.has("Plot of GOD: vacuum"));
    assert_eq!(cells(explorer(&window), "Momentum")[..2], ["0", "0"]);
    window.enter("Left velocity value", "4");
    assert_eq!([cells(explorer(&window), "Left wave"), cells(explorer(&window), "Right wave")], [["none"; 4]; 2]);
    assert_eq!(cells(explorer(&window), "Momentum"), ["16.4"; 4]);

    window.enter("Right pressure value", "-1");
    assert!(window.has("Right pressure must be positive") && window.has("16.4"));
    window.click("Back to the picked face");
    assert!(!window.has("must be positive") && window.has("0.00189"));
}

#[test]
fn a_click_on_the_flow_brings_that_face() {
    let mut window = TestWindow::open("sod");
    window.finish();
    // The click is at x = 0.1, between the fan and the contact, and clear of the handles.
    let plot = window.rect("Plot of Pressure");
    let at = plot.lerp_inside([0.62, 0.3]);
    window.harness.hover_at(at);
    window.harness.drag_at(at);
    window.harness.drop_at(at);
    window.step().click("Explore this face").settle();
    let states = &explorer(&window).typed.states;
    assert!(states.iter().all(|state| (state.pressure - 0.303).abs() < 0.005), "{states:?}");
}

#[test]
fn another_gas_can_be_chosen_for_a_side() {
    let mut window = open("hot-interface");
    assert_eq!(cells(explorer(&window), "He")[..2], ["0", "0"]);
    window.click("Left gas").click("He");
    assert_eq!(cells(explorer(&window), "He"), cells(explorer(&window), "Mass flux"));
}

#[test]
fn a_slanted_face_is_turned_to_its_normal() {
    let start = Solution::initial(Case::load("sod").unwrap().problem().unwrap());
    let mut face = PickedFace { normal: [0.6, 0.8], ..PickedFace::strongest(&start).unwrap() };
    face.states = [face.states[0].clone(), face.states[0].clone()];
    face.states.iter_mut().for_each(|state| state.velocity = [5.0, 0.0]);
    let mut explorer = Explorer::default();
    explorer.set_face(face);
    assert_eq!([cells(&explorer, "Mass flux"), cells(&explorer, "Shear")], [["3"; 4], ["−12"; 4]]);
}

#[test]
fn any_two_states_give_finite_numbers_and_plots() {
    let side = || [-6.0..6.0, -20.0..20.0, -6.0..6.0_f64];
    for_seeded(300, ([side(), side()], 1.01..5.0_f64), |(sides, gamma)| {
        let mut problem = RiemannProblem { gamma, ..RiemannProblem::sod() };
        for (state, [density, mach, pressure]) in problem.states.iter_mut().zip(sides) {
            (state.density, state.pressure) = (10_f64.powf(density), 10_f64.powf(pressure));
            state.velocity[0] = mach * (state.pressure / state.density).sqrt();
        }
        assert_eq!(problem.validation_error(), None);
        let cells = table::columns(&RiemannSolutions::of(problem.clone(), crate::flux::Flux::PAPER.to_vec()))
            .into_iter()
            .flat_map(|column| column.cells);
        assert!(!cells.collect::<String>().contains("undefined"));
        for panel in Explorer::new(problem, None).figure().panels {
            let Panel::Plot(plot) = panel else { panic!("a map") };
            assert!(plot.series.iter().flat_map(|series| &series.points).flatten().all(|value| value.is_finite()));
        }
    });
}
