//! Lessons as pages to print.

use crate::support::ScratchDir;

fn page(folder: &ScratchDir, arguments: &str) -> String {
    folder.run(&format!("handout {arguments} --out page.html"));
    String::from_utf8(folder.read("page.html")).unwrap()
}

#[test]
fn a_handout_has_each_steps_figure_and_its_answers_if_asked() {
    let folder = ScratchDir::new();
    for (lesson, steps) in [("1", 5), ("energy-relaxation", 5), ("5-guarantees", 5), ("dissociation", 4)] {
        let sections: Vec<usize> =
            page(&folder, lesson).split("<section>").skip(1).map(|step| step.matches("<img").count()).collect();
        assert!(
            sections.len() == steps + 1 && sections[..steps].iter().all(|&figures| figures > 0),
            "{lesson}: {sections:?}"
        );
    }
    assert!(page(&folder, "vibration").contains("<strong>3260 K</strong>"));
    let blank = page(&folder, "vibration --no-answers");
    assert!(blank.contains("Where do the two temperatures meet?") && !blank.contains("<strong>3260"));
}

#[test]
fn a_lessons_text_stays_text() {
    let folder = ScratchDir::new();
    let text = "<script>alert(1)</script>\n\n![a plot](https://example.org/a.png) [go](javascript:alert(1)) a <b>b</b>";
    folder.write("mine.md", format!("# A </title> & B\n## <i>One</i>\n{text}\n"));
    let page = page(&folder, "mine.md");
    assert!(
        ["<script", "<img", "javascript", "<b>", "<i>", "example.org"].iter().all(|part| !page.contains(part)),
        "{page}"
    );
    assert!(page.contains("&lt;script&gt;") && page.contains("a plot") && page.matches("</title>").count() == 1);
    folder.assert_refused("handout nozle --out page.html", "13-nozzle");
    folder.assert_refused("handout 1 --out page.pdf", ".html");
}
