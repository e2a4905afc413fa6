//! `bowshock run`, which solves one case and writes its outputs.

use std::path::PathBuf;
use std::time::Instant;

use super::arguments::RunArguments;
use super::estimate::long_run_note;
use super::signals;
use super::terminal::{self, Bar, REFRESH, print, print_json, report};
use crate::analysis::{heat_warning, with_unit};
use crate::export::{Format, Recorder};
use crate::run::{Error, Run, check_output};
use crate::solver::{End, Solver, Status};

pub fn run(arguments: &RunArguments) -> Result<(), Error> {
    arguments.outputs.iter().try_for_each(|path| check_output(path))?;
    let mut run = arguments.case.with_overrides(|overrides| Run::open(&arguments.case.common.case, overrides))?;
    signals::catch_interrupts();
    run.case.notes().iter().chain(&already_finished_note(&run.solver)).for_each(|note| report("note", note));

    let (animations, stills): (Vec<_>, Vec<_>) =
        arguments.outputs.iter().partition(|path| Format::of(path) == Some(Format::Gif));
    let recorder = |path| (path, Recorder::new(&run.case, run.solver.problem()));
    let mut recorders: Vec<_> = animations.into_iter().map(recorder).collect();
    let mut outcomes = vec![advance(&mut run, &mut recorders)];

    // The run holds an admissible field even after a failure, and one output that fails must not stop the others.
    outcomes.extend(stills.iter().map(|path| run.write(path)));
    let last = run.solver.solution();
    outcomes.extend(recorders.into_iter().map(|(path, recorder)| recorder.write(path, &last).map_err(Error::failed)));
    if outcomes[0].is_err() && !arguments.outputs.is_empty() {
        report("note", &format!("The outputs hold step {}, the last that was finished.", last.steps));
    }
    heat_warning(&last).iter().for_each(|warning| report("note", &warning.text));
    let summary = run.summary();
    let rows: Vec<_> = summary.lines().into_iter().map(|(name, value)| vec![name, value]).collect();
    outcomes.push(if arguments.case.common.json { print_json(&summary) } else { print(&terminal::aligned("", &rows)) });
    terminal::first_error(outcomes)
}

fn already_finished_note(solver: &Solver) -> Option<String> {
    let progress = solver.progress();
    let advice = match progress.status {
        _ if progress.steps == 0 => return None,
        Status::StepLimit => "solver.max_steps counts from the start of the run",
        Status::Finished => "set a later solver.end_time or a smaller solver.residual_drop to go on",
        Status::Running | Status::Stalled => return None,
    };
    Some(format!("The saved run is at its end already, after {} steps; {advice}.", progress.steps))
}

fn advance(run: &mut Run, recorders: &mut [(&PathBuf, Recorder)]) -> Result<(), Error> {
    let (bar, mut shown) = (Bar::new(), Instant::now());
    let (start, mut estimated) = (run.solver.progress(), false);
    while !signals::interrupted() {
        recorders.iter_mut().for_each(|(_, recorder)| recorder.observe(&run.solver));
        if !run.step()? {
            return Ok(());
        }
        if shown.elapsed() > REFRESH {
            if !estimated
                && let Some(note) = long_run_note(&run.solver.problem().settings, &start, &run.solver.progress())
            {
                bar.note(&note);
                estimated = true;
            }
            show(&bar, &run.solver);
            shown = Instant::now();
        }
    }
    Err(Error::Failed(format!("interrupted after {} steps", run.solver.progress().steps)))
}

fn show(bar: &Bar, solver: &Solver) {
    let (progress, settings) = (solver.progress(), solver.problem().settings);
    let (fraction, state) = match settings.end {
        End::Time(end) => (progress.time / end, format!("t = {}", with_unit(progress.time, "s"))),
        End::Steady { .. } if progress.coarse_level > 0 => (0.0, "on a coarser mesh".to_owned()),
        End::Steady { residual_drop } => {
            let drop = progress.residual_drop.unwrap_or(1.0);
            (drop.ln() / residual_drop.ln(), format!("residual {drop:.1e}"))
        }
    };
    let of_limit = settings.max_steps.map_or(0.0, |limit| progress.steps as f64 / limit as f64);
    bar.show(fraction.max(of_limit), format!("step {}, {state}", progress.steps));
}
