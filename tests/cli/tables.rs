//! `bowshock check` on tables of measured data.

use serde_json::json;

use crate::support::ScratchDir;

#[test]
fn a_table_is_told_from_a_case_by_its_content() {
    let scratch = ScratchDir::new();
    let case = scratch.run("presets double-cone");
    let preset = scratch.json("check double-cone --set mesh.cells=50");
    for name in ["a.txt", "a.data", "a.g3data", "a.csv", "a.toml", "a"] {
        for header in ["", "[Scope]\nrate = 5\nt,p\n", "VARIABLES = t p\n"] {
            scratch.write(name, format!("{header}0.5, 7\n1.5, 9\n2.5, 11\n3.5, 13\n"));
            assert_eq!(scratch.json(&format!("check {name}"))["column 2"]["mean"], 10.0, "{name}: {header}");
        }
        scratch.assert_refused(&format!("run {name}"), "is a table, not a case");
        scratch.write(name, &case);
        assert_eq!(scratch.json(&format!("check {name} --set mesh.cells=50")), preset);
    }
    scratch.write("sod", "1 2\n");
    assert_eq!(scratch.json("check sod")["title"], "Sod's shock tube");
}

#[test]
fn a_faulty_file_gets_the_error_of_its_kind() {
    let scratch = ScratchDir::new();
    let files: [(&str, &[u8], &str); 5] = [
        ("one.txt", b"1.5\n2.5\n", "no row with two numbers"),
        ("typo.txt", b"1 2\n3 4O\n5 6\n", "line 2: \"4O\" is not a number"),
        ("case.txt", b"[gas]\nspecies = [\"N2\"\n1 2\n", "not valid TOML"),
        ("book.xlsx", b"PK\x03\x04\x14\0\x06\0", "save the sheet as CSV"),
        ("flow.plt", b"#!TDV112\x01\0\0\0", "Tecplot's binary format"),
    ];
    for (name, content, cause) in files {
        scratch.write(name, content);
        scratch.assert_refused(&format!("check {name}"), cause);
    }
}

#[test]
fn check_gives_each_known_unit_in_si_and_notes_the_others() {
    let scratch = ScratchDir::new();
    scratch.write("a.csv", "q (kN/m²),n (cm⁻³),s (links)\n2,3,4\n5,6,7\n");
    let table = scratch.json("check a.csv");
    let in_si = |column: &str| json!(["least", "si_least", "si_greatest", "si_unit"].map(|key| &table[column][key]));
    assert_eq!(in_si("column 1"), json!([2.0, 2e3, 5e3, "Pa"]));
    assert_eq!(in_si("column 2"), json!([3.0, 3e6, 6e6, "m^-3"]));
    assert_eq!(in_si("column 3"), json!([4.0, null, null, null]));
    assert!(table["notes"][0].as_str().unwrap().contains("\"links\""));
}
