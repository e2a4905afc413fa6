use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use miniz_oxide::deflate::compress_to_vec_zlib;
use serde_json::{Value, json};

use super::*;
use crate::case::{Case, PRESETS};

fn fragment_of(case: Case) -> Result<String, String> {
    let linked = LinkedCase { case, preset: None, window: Value::Null };
    Link::Case(Box::new(linked)).fragment().map_err(|error| error.0)
}

fn case_in(link: &str) -> Result<Case, String> {
    match Link::parse(link).map_err(|error| error.0)? {
        Link::Case(linked) => Ok(linked.case),
        _ => panic!("{link} holds no case"),
    }
}

fn packed(content: &Value) -> String {
    format!("#case={}", BASE64.encode(compress_to_vec_zlib(content.to_string().as_bytes(), 6)))
}

#[test]
fn every_preset_comes_back_from_a_link_of_modest_length() {
    for preset in PRESETS {
        let fragment = fragment_of(preset.case()).unwrap();
        assert!(fragment.len() < 2000, "{}: {}", preset.name, fragment.len());
        assert_eq!(case_in(&format!("https://example.org/a/{fragment}")), Ok(preset.case()), "{}", preset.name);
    }
}

#[test]
fn a_link_holds_its_table_and_its_gas_set() {
    let folder = tempfile::tempdir().unwrap();
    let [table, set] = ["shot.csv", "mine.toml"].map(|name| folder.path().join(name));
    std::fs::write(&table, "t,T\n1e-6,5000\n1e-5,4000\n").unwrap();
    std::fs::write(&set, include_str!("../../assets/gases/air5.toml").replace("\"air5\"", "\"mine\"")).unwrap();
    let data = format!("data=[{{ field = 'T', along = 'time', path = '{}' }}]", table.display());
    let case = Case::load_with("heat-bath", &[data, format!("gas.set='{}'", set.display())]).unwrap();
    let fragment = fragment_of(case.clone()).unwrap();
    drop(folder);
    let opened = case_in(&fragment).unwrap();
    assert_eq!((&opened.data, opened.gas.set()), (&case.data, case.gas.set()));
}

#[test]
fn a_link_survives_what_mail_does_to_it() {
    let case = Case::load("sod").unwrap();
    let link = format!("https://example.org/{}", fragment_of(case.clone()).unwrap());
    let wrapped: Vec<_> = link.as_bytes().chunks(72).map(String::from_utf8_lossy).collect();
    for text in [wrapped.join("\r\n"), wrapped.join("%0A"), format!(" {link}."), link.replace('=', "%3D")] {
        assert!(is_link(&text));
        assert_eq!(case_in(&text).as_ref(), Ok(&case));
    }
}

#[test]
fn a_link_that_is_cut_or_altered_anywhere_opens_no_other_case() {
    let case = Case::load("sod").unwrap();
    let link = fragment_of(case.clone()).unwrap();
    for at in "#case=".len()..link.len() {
        assert!(case_in(&link[..at]).unwrap_err().contains("cut off or damaged"), "cut at {at}");
        let other = if &link[at..=at] == "A" { "B" } else { "A" };
        let altered = case_in(&[&link[..at], other, &link[at + 1..]].concat());
        assert!(altered.is_err() || altered.as_ref() == Ok(&case), "altered at {at}");
    }
}

#[test]
fn presets_and_lesson_steps_are_named_in_plain_words() {
    let again = |text: &str| Link::parse(text).and_then(|link| link.fragment()).map_err(|error| error.0);
    assert_eq!(again("http://host/#Preset=Lobb_Sphere").unwrap(), "#preset=lobb-sphere");
    assert_eq!(again("#lesson=13").unwrap(), "#lesson=nozzle&step=1");
    assert_eq!(again("#lesson=nozzle&amp;step=2").unwrap(), "#lesson=nozzle&step=2");
    for (link, cause) in [
        ("#preset=lob-sphere", "lobb-sphere"),
        ("#lesson=nozle", "nozzle"),
        ("#lesson=nozzle&step=0", "steps 1 to"),
        ("#lesson=nozzle&step=99", "steps 1 to"),
        ("#preset=sod&flux=god", "must end in"),
        ("https://example.org/", "must end in"),
    ] {
        assert!(again(link).unwrap_err().contains(cause), "{link}");
    }
    assert!(!is_link("sod") && !is_link("#1.toml"));
}

#[test]
fn a_link_that_is_too_large_or_too_new_says_so() {
    let refusal = |link: &str| case_in(link).unwrap_err();
    assert!(refusal(&format!("#case={}", "A".repeat(100_000))).contains("longer than the limit"));
    assert!(refusal(&packed(&json!({ "format": 1, "case": " ".repeat(2 << 20) }))).contains("larger than the limit"));
    assert!(refusal(&packed(&json!({ "format": 2 }))).contains("update Bowshock"));
    assert!(refusal(&packed(&json!([1]))).contains("damaged"));
    let points: Vec<_> = (0..5000).map(|k| format!("[{}, {}]", f64::from(k).sin(), f64::from(k).cos())).collect();
    let data = format!("data=[{{ field = 'p', points = [{}] }}]", points.join(", "));
    assert!(fragment_of(Case::load_with("sod", &[data]).unwrap()).unwrap_err().contains("remove some measured data"));
}

#[test]
fn a_link_reads_no_file() {
    let mesh = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/meshes/ramp.su2");
    let case = Case::for_mesh_file(&mesh).unwrap();
    assert!(case_in(&packed(&json!({ "format": 1, "case": case.to_toml() }))).unwrap_err().contains("name a file"));
    assert!(fragment_of(case).unwrap_err().contains("mesh file"));
}
