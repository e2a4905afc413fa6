//! A lesson as one page of HTML, with the figures that the window draws for its steps. It needs no display.

mod page;
mod results;

use self::page::Page;
use self::results::StepResults;
use crate::lesson::{Answers, Lesson};
use crate::platform::TimeSlice;

/// Solves every step, while `goes_on` holds, and returns the page.
pub async fn handout(
    lesson: &Lesson,
    answers: Answers,
    goes_on: &dyn Fn() -> bool,
    slice: &mut TimeSlice,
) -> Result<String, String> {
    let mut page = Page::new(lesson);
    for (step, number) in lesson.steps.iter().zip(1..) {
        let results = match &step.setup {
            Some(setup) => StepResults::of(setup, goes_on, slice).await.map(Some),
            None => Ok(None),
        };
        let results = results.map_err(|reason| format!("step {number}, \"{}\": {reason}", step.title))?;
        page.add_step(number, step, results, answers);
    }
    Ok(page.finish())
}
