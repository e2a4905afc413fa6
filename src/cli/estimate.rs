//! Says how long a run in time will take, if that is long.

use crate::analysis::number;
use crate::input::format_count;
use crate::solver::{End, Progress, Settings};

/// The rate of stepping is measured for at least this many seconds.
const MIN_MEASURED_SECONDS: f64 = 0.5;
/// A run that needs more seconds than this gets a note.
const LONG_RUN_SECONDS: f64 = 600.0;

/// Extrapolates the mean time step and the mean cost of a step between `start` and `now` to the end of the run.
pub fn long_run_note(settings: &Settings, start: &Progress, now: &Progress) -> Option<String> {
    let End::Time(end) = settings.end else { return None };
    let (steps, seconds) = ((now.steps - start.steps) as f64, now.seconds - start.seconds);
    let to_end = (end - now.time) / (now.time - start.time) * steps;
    let steps_left = settings.max_steps.map_or(to_end, |limit| to_end.min(limit.saturating_sub(now.steps) as f64));
    let seconds_left = steps_left * seconds / steps;
    let remedy = if settings.time_step.is_some() { "raise solver.time_step" } else { "use fewer cells" };
    (seconds >= MIN_MEASURED_SECONDS && seconds_left > LONG_RUN_SECONDS).then(|| {
        format!(
            "At this rate the run will take about {}, for {} steps in all. To shorten it, {remedy} or lower \
             solver.end_time. Ctrl-C stops it and writes the outputs.",
            duration(seconds_left),
            format_count((now.steps as f64 + steps_left).round() as usize)
        )
    })
}

fn duration(seconds: f64) -> String {
    let units = [(365.25 * 86_400.0, "years"), (86_400.0, "days"), (3600.0, "hours")];
    let (length, name) = units.into_iter().find(|(length, _)| seconds >= 2.0 * length).unwrap_or((60.0, "minutes"));
    format!("{} {name}", number(seconds / length, 2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Case;
    use crate::solver::Solver;

    #[test]
    fn the_estimate_follows_the_rate_and_the_step_limit() {
        let problem = Case::load_with("sod", &["solver.time_step=1e-9", "solver.end_time=1"]).unwrap().problem();
        let solver = Solver::new(problem.unwrap()).unwrap();
        let (settings, start) = (solver.problem().settings, solver.progress());
        let note = |max_steps, seconds| {
            let now = Progress { steps: 10_000, time: 1e-5, seconds, ..start };
            long_run_note(&Settings { max_steps, ..settings }, &start, &now)
        };
        assert!(note(None, 1.0).unwrap().contains("about 28 hours, for 1000000000 steps"));
        assert!(note(None, 10.0).unwrap().contains("about 12 days"));
        assert!(note(Some(12_010_000), 1.0).unwrap().contains("about 20 minutes, for 12010000 steps"));
        assert_eq!([note(Some(20_000), 1.0), note(None, 0.01)], [None, None]);
    }
}
