//! Tests of the measured data in a case.

use std::path::Path;

use tempfile::TempDir;

use super::{Case, CaseError, Preset};

const SHOT: &str = "x (cm);T (°C);dT (°C);p [kPa];dp;spread (%)\n10;20;5;2;0,5;10\n20;;5;4;0,5;10\n30;40;2;6;1;50\n";

/// Writes a preset with more text at its end, and a table beside it.
fn load(preset: &str, text: &str) -> (TempDir, Result<Case, CaseError>) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("shot.csv"), SHOT).unwrap();
    std::fs::write(folder.path().join("case.toml"), format!("{}\n{text}", Preset::named(preset).unwrap().text))
        .unwrap();
    let case = Case::load(folder.path().join("case.toml"));
    (folder, case.and_then(|case| case.with_resolution(50).problem().map(|_| case)))
}

fn points(case: &Case) -> Vec<Vec<[f64; 4]>> {
    let row = |point: &crate::analysis::MeasuredPoint| [point.at[0], point.at[1], point.error[0], point.error[1]];
    case.data.iter().map(|set| set.points.iter().map(row).collect()).collect()
}

#[test]
fn units_scales_offsets_and_error_bars_give_si_values() {
    let sets = [
        ("field = 'T'\npath = 'shot.csv'\ny.error_column = 'dT'", [0.3, 313.15, 0.0, 2.0]),
        ("field = 'p'\npath = 'shot.csv'\ny = { column = 'P', error_column = 5 }", [0.3, 6e3, 0.0, 1e3]),
        ("field = 'p'\npath = 'shot.csv'\ny = { column = 4, error_column = 'spread' }", [0.3, 6e3, 0.0, 3e3]),
        (
            "field = 'T'\npath = 'shot.csv'\nx = { scale = '1 cm', offset = '-5 cm', error = '1 mm' }",
            [0.25, 313.15, 1e-3, 0.0],
        ),
        (
            "field = 'Tv_N2'\npoints = [[2, 0.5]]\nx.scale = '1 cm'\ny = { scale = 5727, error = '10%' }",
            [0.02, 2863.5, 0.0, 286.35],
        ),
        ("field = 'T'\npoints = [[0, 50]]\ny = { scale = '1 °F', error = '9 °F' }", [0.0, 283.15, 0.0, 5.0]),
        ("field = 'p'\npoints = [['3 mm', '2 bar', '1 kPa']]\ny.error_column = 3", [3e-3, 2e5, 0.0, 1e3]),
    ];
    for (text, expected) in sets {
        let case = load("air-shock-tube", &format!("[[data]]\n{text}")).1.unwrap();
        let last = *points(&case)[0].last().unwrap();
        assert!(
            last.iter().zip(expected).all(|(read, known)| (read - known).abs() <= 1e-12 * known),
            "{text}: {last:?}"
        );
    }
}

#[test]
fn a_gap_and_an_overruled_unit_get_a_note() {
    let case = load("air-shock-tube", "[data]\nfield = 'T'\npath = 'shot.csv'\nx.scale = -1").1.unwrap();
    let notes = case.notes().join("\n");
    assert!(
        notes.contains("shot: A gap in x or y leaves out 1 of the 3 rows") && notes.contains("\"x (cm)\""),
        "{notes}"
    );
}

#[test]
fn a_set_that_cannot_be_drawn_is_refused_with_its_key_and_line() {
    let faults = [
        ("sod", "field = 'p'\npath = 'lost.csv'", "data[0].path: there is no table"),
        ("sod", "field = 'Tv_N2'\npoints = [[0, 1]]", "data[0].field: unknown field"),
        ("sod", "field = 'p'\npath = 'shot.csv'", "data[0].y: the column \"T (°C)\" cannot be converted to Pa"),
        ("sod", "field = 'p'\npath = 'shot.csv'\ny.column = 7", "from 1 to 6"),
        ("sod", "field = 'p'\npoints = [[0,5, 1]]", "no decimal comma"),
        ("sod", "field = 'p'\npoints = [0, 1]", "[[x, y], [x, y]]"),
        ("sod", "field = 'p'\npoints = []", "has no row"),
        ("sod", "field = 'p'\npoints = [[0, 1e300]]\ny.scale = 1e300", "not finite"),
        ("sod", "field = 'p'\npoints = [[0, 1]]\ny.error = -1", "cannot be negative"),
        ("sod", "field = 'p'\npoints = [[0, 1]]\nalong = 'wall'", "use \"x\""),
        ("heat-bath", "field = 'T'\npoints = [[1, 1]]", "use \"time\""),
        ("lobb-sphere", "field = 'p'\npoints = [[0, 1]]", "data[0].along: is missing"),
        ("four-quadrants", "field = 'p'\npoints = [[0, 1]]\nalong = 'stagnation-line'", "needs a wall"),
        ("four-quadrants", "field = 'p'\npoints = [[0, 1]]\nalong = { from = [2, 2], to = [3, 3] }", "does not cross"),
    ];
    for (preset, text, reason) in faults {
        let message = load(preset, &format!("[[data]]\n{text}")).1.unwrap_err().to_string();
        assert!(message.contains(reason) && message.contains("case.toml, line"), "{text}: {message}");
    }
}

#[test]
fn sets_are_added_removed_and_moved_without_touching_the_others() {
    let text = "[[data]]\nfield = 'p'\npoints = [[0, 1]]\n\n[[data]] # shot 12\nfield = 'T'\npath = 'shot.csv'\n\
                x = { scale = '1 cm', error = '1 mm' }\ny = { error_column = 3 }";
    let (home, case) = load("air-shock-tube", text);
    let (base, mut case) = (case.clone().unwrap(), case.unwrap());
    case.data.rotate_left(1);
    let saved = case.to_toml_in(Some(home.path()));
    assert!(
        saved.contains("[[data]] # shot 12") && saved.contains("\"shot.csv\"") && saved.contains("'1 cm'"),
        "{saved}"
    );
    assert_eq!(Case::from_toml(&case.to_toml()).as_ref(), Ok(&case));
    assert_eq!(base.with_overrides(&case.overrides_from(&base)).as_ref(), Ok(&case));

    drop(home);
    let listed = case.to_toml_with_contents(Some(Path::new("/")));
    let carried = Case::from_toml(&listed).unwrap();
    assert!(listed.contains("# shot 12") && carried.data[0].label == "shot");
    assert_eq!(points(&carried), points(&case));
    assert_eq!(case.with_override("solver.cfl=0.4").unwrap().data, case.data);
}
