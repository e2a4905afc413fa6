use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::*;
use crate::case::{Case, PRESETS};
use crate::solver::{Solution, Solver, Status};

fn written(name: &str, case: &Case) -> (Solution, String) {
    let (folder, solution) = (tempfile::tempdir().unwrap(), Solution::initial(case.problem().unwrap()));
    write_solution(&folder.path().join(name), case, &solution, &Default::default()).unwrap();
    (solution, std::fs::read_to_string(folder.path().join(name)).unwrap())
}

#[test]
fn csv_keeps_every_digit_and_leaves_undefined_values_empty() {
    let (solution, text) = written("tube.CSV", &Case::load("material-interface").unwrap());
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0].join(","), "x,volume,rho,u,p,T,mach,gamma,entropy,Y_air,Y_helium,ev_air,Tv_air");
    for (row, state) in rows[1..].iter().zip(solution.cells()) {
        assert_eq!(row[8].parse(), Ok(state.entropy()));
    }
    assert_eq!((rows.len(), rows[100][12]), (101, ""));
}

#[test]
fn vtu_holds_the_columns_of_the_csv() {
    let case = Case::load("double-cone").unwrap().with_resolution(200);
    let ((_, vtu), (_, csv)) = (written("cone.vtu", &case), written("cone.csv", &case));
    let document = roxmltree::Document::parse(&vtu).unwrap();
    let arrays = document
        .descendants()
        .find(|node| node.has_tag_name("CellData"))
        .unwrap()
        .children()
        .filter(|node| node.is_element());
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(arrays.clone().map(|array| array.attribute("Name").unwrap()).collect::<Vec<_>>(), rows[0]);
    for (column, array) in arrays.enumerate() {
        let bytes = BASE64.decode(array.text().unwrap()).unwrap();
        let values: Vec<String> =
            bytes[8..].as_chunks().0.iter().map(|value| round_trip_digits(f64::from_le_bytes(*value))).collect();
        assert_eq!(values, rows[1..].iter().map(|row| row[column]).collect::<Vec<_>>());
    }
}

#[test]
fn every_preset_has_a_picture() {
    for preset in PRESETS {
        let case = preset.case().with_resolution(60);
        let (_, svg) = written("picture.svg", &case);
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(&case.title)));
    }
}

#[test]
fn a_recorded_run_plays_as_a_gif() {
    let case = Case::load_with("sod", &["mesh.cells=8", "view.fields=[\"rho\"]"]).unwrap();
    let mut solver = Solver::new(case.problem().unwrap()).unwrap();
    let mut recorder = Recorder::new(&case, solver.problem());
    recorder.observe(&solver);
    while solver.progress().status == Status::Running {
        solver.step().unwrap();
        recorder.observe(&solver);
    }
    let folder = tempfile::tempdir().unwrap();
    recorder.write(&folder.path().join("run.gif"), &solver.solution()).unwrap();
    let decoder = gif::Decoder::new(std::fs::File::open(folder.path().join("run.gif")).unwrap()).unwrap();
    let frames: Vec<_> = decoder.into_iter().map(Result::unwrap).collect();
    assert_eq!(frames.len() as u64, solver.progress().steps + 1);
    assert!(frames[0].buffer.iter().all(|place| Some(*place) != frames[0].transparent));
    assert!(frames[1].buffer.iter().any(|place| Some(*place) != frames[1].transparent));
}

#[test]
fn an_unknown_extension_is_refused_by_name() {
    let case = Case::load("sod").unwrap();
    let refusal =
        write_solution(Path::new("tube.xlsx"), &case, &Solution::initial(case.problem().unwrap()), &Default::default())
            .unwrap_err();
    assert!(refusal.to_string().contains("tube.xlsx") && refusal.to_string().contains(".vtu"));
}
