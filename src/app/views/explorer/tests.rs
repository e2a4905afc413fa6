use super::answers::{Answers, Question};
use super::{Explorer, table};
use crate::app::face::PickedFace;
use crate::app::tests::Rig;
use crate::case::Case;
use crate::input::mutation::for_seeded;
use crate::render::{Panel, Theme};
use crate::solver::Solution;

fn open(preset: &str) -> Rig {
    let mut rig = Rig::open(preset);
    rig.finish().click("Kind of view").click("Riemann explorer").settle();
    rig
}

fn explorer(rig: &Rig) -> &Explorer {
    &rig.app().stages.explorer
}

/// For the exact solution, GOD, HLL and REL.
fn cells(explorer: &Explorer, name: &str) -> Vec<String> {
    table::columns(&explorer.answers).into_iter().find(|column| column.name == name).unwrap().cells
}

#[test]
fn it_opens_on_the_diaphragm_and_god_is_exact_at_the_gass_own_gamma() {
    let mut rig = open("sod");
    assert!(rig.has("shock 1.75") && rig.has("0.426 | 0.266") && rig.has("The face at x = 0 m."));
    assert_ne!(cells(explorer(&rig), "p*")[1], "0.303");
    rig.enter("Explorer's relaxation γ value", "1.4");
    for column in table::columns(&explorer(&rig).answers) {
        assert_eq!(column.cells[0], column.cells[1], "{}", column.name);
    }
    let svg = rig.app().stages.figure(&rig.sheet(), &[]).unwrap().svg(Theme::Light);
    assert!(["Exact", "GOD", "HLL", "REL", "Wave curves", "relaxation γ = 1.4"].iter().all(|text| svg.contains(text)));
}

#[test]
fn typed_states_give_toros_star_pressure_a_vacuum_and_no_waves() {
    let mut rig = open("near-vacuum");
    assert_eq!(cells(explorer(&rig), "p*")[0], "0.00189");
    rig.enter("Left velocity value", "-4").enter("Right velocity value", "4 m/s");
    assert!(rig.has("Plot of Exact: vacuum") && rig.has("Plot of GOD: vacuum"));
    assert_eq!(cells(explorer(&rig), "Momentum")[..2], ["0", "0"]);
    rig.enter("Left velocity value", "4");
    assert_eq!([cells(explorer(&rig), "Left wave"), cells(explorer(&rig), "Right wave")], [["none"; 4]; 2]);
    assert_eq!(cells(explorer(&rig), "Momentum"), ["16.4"; 4]);

    rig.enter("Right pressure value", "-1");
    assert!(rig.has("Right pressure must be positive") && rig.has("16.4"));
    rig.click("Back to the picked face");
    assert!(!rig.has("must be positive") && rig.has("0.00189"));
}

#[test]
fn a_click_on_the_flow_brings_that_face() {
    let mut rig = Rig::open("sod");
    rig.finish();
    // At x = 0.1, between the fan and the contact, and clear of the handles.
    let plot = rig.rect("Plot of Pressure");
    let at = plot.lerp_inside([0.62, 0.3]);
    rig.harness.hover_at(at);
    rig.harness.drag_at(at);
    rig.harness.drop_at(at);
    rig.step().click("Explore this face").settle();
    let states = &explorer(&rig).typed.states;
    assert!(states.iter().all(|state| (state.pressure - 0.303).abs() < 0.005), "{states:?}");
}

#[test]
fn another_gas_can_be_chosen_for_a_side() {
    let mut rig = open("hot-interface");
    assert_eq!(cells(explorer(&rig), "He")[..2], ["0", "0"]);
    rig.click("Left gas").click("He");
    assert_eq!(cells(explorer(&rig), "He"), cells(explorer(&rig), "Mass flux"));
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
        let mut question = Question { gamma, ..Question::sod() };
        for (state, [density, mach, pressure]) in question.states.iter_mut().zip(sides) {
            (state.density, state.pressure) = (10_f64.powf(density), 10_f64.powf(pressure));
            state.velocity[0] = mach * (state.pressure / state.density).sqrt();
        }
        assert_eq!(question.objection(), None);
        let cells = table::columns(&Answers::to(question.clone())).into_iter().flat_map(|column| column.cells);
        assert!(!cells.collect::<String>().contains("undefined"));
        for panel in Explorer::new(question, None).figure().panels {
            let Panel::Plot(plot) = panel else { panic!("a map") };
            assert!(plot.series.iter().flat_map(|series| &series.points).flatten().all(|value| value.is_finite()));
        }
    });
}
