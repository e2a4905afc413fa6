//! `bowshock handout`, which writes a lesson as a page to print.

use std::path::Path;

use crate::lesson::{Answers, Lesson};
use crate::run::Error;
use crate::store;

pub fn write(lesson: &Path, out: &Path, answers: Answers) -> Result<(), Error> {
    if !out
        .extension()
        .is_some_and(|extension| ["html", "htm"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
    {
        return Err(Error::BadInput(format!("{}: a handout is a web page; end its name in .html", out.display())));
    }
    store::check_writable(out).map_err(Error::bad_input)?;
    let lesson = Lesson::open(lesson).map_err(Error::bad_input)?;
    store::write(out, page(&lesson, answers)?.as_bytes()).map_err(Error::failed)
}

#[cfg(feature = "gui")]
fn page(lesson: &Lesson, answers: Answers) -> Result<String, Error> {
    super::signals::catch_interrupts();
    let goes_on = || !super::signals::interrupted();
    crate::platform::TimeSlice::whole(async |slice| crate::app::handout(lesson, answers, &goes_on, slice).await)
        .map_err(Error::Failed)
}

#[cfg(not(feature = "gui"))]
fn page(_: &Lesson, _: Answers) -> Result<String, Error> {
    Err(Error::failed(
        "a handout has the window's figures, which this build lacks; build with the default `gui` feature",
    ))
}
