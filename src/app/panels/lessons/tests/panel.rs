//! The panel itself, and lessons from files.

use egui::Key;

use super::walk::course;
use crate::app::tests::Rig;
use crate::app::view::Stage;

const OWN: &str =
    "# Mine\n## Talk\nJust talk.\n## Look\n```bowshock\ncase = sod\nshow = explorer\n```\n### Explain\nSo.\n";

#[test]
fn a_presenters_remote_runs_explains_and_goes_on() {
    let mut rig = Rig::open("sod");
    rig.click("Lessons").click("1. The waves").settle();
    assert!(rig.press(Key::PageDown).has("Run it again") && !rig.has("Hide the answer"));
    assert!(rig.press(Key::PageDown).has("Hide the answer"));
    assert!(rig.press(Key::PageDown).has("The whole history") && !rig.has("Hide the answer"));
    assert!(rig.press(Key::PageUp).has("Burst the diaphragm"));
    rig.click("Lesson step").click("5 of 5").click("Next lesson").settle();
    assert!(rig.has("A contact at rest"));
    assert!(!rig.click("Close the lesson").has("A contact at rest") && rig.app().side_panel);
}

#[test]
fn a_lecturers_file_opens_and_keeps_its_place_through_a_bad_edit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.md");
    let mut rig = Rig::open("near-vacuum");
    let drop_in = |rig: &mut Rig, text: &str| {
        std::fs::write(&path, text).unwrap();
        rig.drop_file(&path).step();
    };
    drop_in(&mut rig, OWN);
    assert!(rig.has("Just talk.") && !rig.has("Run it") && rig.flow().case.title == "Near vacuum");
    assert_eq!(rig.click("Next step").settle().sheet().stage, Stage::Flow);
    assert_eq!(rig.click("Run it").settle().sheet().stage, Stage::Explorer);

    drop_in(&mut rig, &OWN.replace("sod", "sodd"));
    assert!(rig.has("mine.md, line 6") && course(&rig).index == 1);
    drop_in(&mut rig, &OWN.replace("Look", "Look again"));
    assert!(rig.has("Look again"));
}
