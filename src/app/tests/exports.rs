//! Tests of the exported pictures, numbers and commands.

use egui::{Key, Modifiers, OutputCommand};

use super::*;
use crate::solver::Solver;

fn export(window: &mut TestWindow, entry: &str, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    window.click("File").click("Export").click(entry).enter("Path", path.to_str().unwrap()).settle();
    std::fs::read(path).unwrap()
}

fn export_text(window: &mut TestWindow, entry: &str, name: &str) -> String {
    String::from_utf8(export(window, entry, name)).unwrap()
}

#[test]
fn a_tube_exports_as_pictures_and_numbers() {
    let mut window = tube();
    assert!(export(&mut window, "Picture as PNG…", "tube.png").starts_with(b"\x89PNG"));
    let svg = export_text(&mut window, "Picture as SVG…", "tube.svg");
    assert!(roxmltree::Document::parse(&svg).is_ok() && svg.contains("Air shock tube") && svg.contains("HLL"));
    assert!(export_text(&mut window, "Curves as CSV…", "curves.csv").contains("REL"));
    let fields = export_text(&mut window, "HLL: fields as CSV…", "hll.csv");
    assert!(fields.starts_with("x,volume,rho") && fields.lines().count() == 101);
}

#[test]
fn a_map_and_the_plot_under_it_export() {
    let mut window = sphere();
    assert!(export_text(&mut window, "Picture as SVG…", "maps.svg").contains("<image"));
    assert!(export_text(&mut window, "Lower plot as SVG…", "line.svg").contains("stagnation line"));
    assert!(export_text(&mut window, "REL: fields as VTU…", "rel.vtu").contains("NumberOfCells=\"256\""));
}

#[test]
fn a_run_exports_as_an_animation() {
    let mut window = TestWindow::open_with("air-shock-tube", COARSE_TUBE);
    let time_levels = window.press(Key::R).click("Step").click("Step").settle().flow().timeline.len();
    let bytes = export(&mut window, "Animation as GIF…", "tube.gif");
    let frames = gif::DecodeOptions::new().read_info(bytes.as_slice()).unwrap().into_iter().count();
    assert!(time_levels > 1 && frames == time_levels);
}

#[test]
fn the_picture_goes_to_the_clipboard() {
    let mut window = tube();
    let [OutputCommand::CopyImage(image)] = &window.press(Key::C).settle().copied()[..] else { panic!("no image") };
    assert!(image.width() > 800 && image.pixels.iter().any(|pixel| *pixel != image.pixels[0]));
}

#[test]
fn the_copied_command_gives_the_field_on_screen() {
    let mut window = tube();
    window.enter("Pressure of left value", "30 bar").press(Key::Num1).press(Key::Num3).settle().press(Key::ArrowLeft);
    let shown = window.settle().flow().shown.snapshots[0].solution.clone();
    let [OutputCommand::CopyText(command)] = &window.press_with(Modifiers::SHIFT, Key::C).copied()[..] else {
        panic!("no text")
    };
    let words = shlex::split(command).unwrap();
    assert_eq!(words[..5], ["bowshock", "run", "air-shock-tube", "--flux", "hll"]);

    let sets = words.windows(2).filter(|pair| pair[0] == "--set").map(|pair| pair[1].as_str());
    let case = Case::load_with(&words[2], &sets.chain(["solver.flux=hll"]).collect::<Vec<_>>()).unwrap();
    let mut solver = Solver::new(case.problem().unwrap()).unwrap();
    solver.run().unwrap();
    solver
        .solution()
        .cells()
        .zip(shown.cells())
        .for_each(|(run, shown)| assert_close(run.density(), shown.density(), 1e-10));
}
