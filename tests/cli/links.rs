//! `bowshock link`, and links in place of a case.

use crate::support::ScratchDir;

#[test]
fn a_link_solves_as_its_case_does() {
    let dir = ScratchDir::new();
    let edits = "--set mesh.cells=50 --set states.left.p=3 --flux hll";
    let link = dir.run(&format!("link sod {edits}"));
    dir.run(&format!("run '{}' --out linked.csv", link.trim()));
    dir.run(&format!("run sod {edits} --out direct.csv"));
    assert_eq!(dir.read("linked.csv"), dir.read("direct.csv"));
}

#[test]
fn a_preset_gets_a_plain_link_to_the_site_that_is_named() {
    let output = ScratchDir::new().command("link sod").env("BOWSHOCK_SITE", "https://example.org/gas/").output();
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), "https://example.org/gas/#preset=sod\n");
}

#[test]
fn a_damaged_link_is_bad_input() {
    for command in ["run", "check", "link"] {
        let outcome = ScratchDir::new().try_run(&format!("{command} 'https://example.org/#case=eNqrVkrL'"));
        assert!(outcome.status == Some(2) && outcome.err.contains("cut off or damaged"), "{}", outcome.err);
    }
}

#[test]
fn a_fragment_is_not_taken_for_a_misspelled_command() {
    assert!(ScratchDir::new().try_run("'#preset=so'").err.contains("unknown preset"));
}
