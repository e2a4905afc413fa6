//! `bowshock run`, which solves one case and writes its outputs.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::arguments::RunArguments;
use super::estimate::long_run_note;
use super::signals;
use super::terminal::{self, Bar, REFRESH, print, print_json, report};
use crate::analysis::{Body, carbuncle_note, heat_warning, subsonic_outflow_note, with_unit};
use crate::export::{Format, HistoryWriter, Recorder};
use crate::run::{Error, Run, check_output};
use crate::solver::{End, Solver, Status};
use crate::store;

pub fn run(arguments: &RunArguments) -> Result<(), Error> {
    arguments.outputs.iter().try_for_each(|path| check_output(path))?;
    let mut run = arguments.case.with_overrides(|overrides| Run::open(&arguments.case.common.case, overrides))?;
    arguments.history.iter().try_for_each(|path| check_history(path, &run, &arguments.outputs))?;
    signals::catch_interrupts();
    run.case.notes().iter().chain(&already_finished_note(&run.solver)).for_each(|note| report("note", note));

    let (animations, stills): (Vec<_>, Vec<_>) =
        arguments.outputs.iter().partition(|path| Format::of(path) == Some(Format::Gif));
    let recorder = |path| (path, Recorder::new(&run.case, run.solver.problem()));
    let mut recorders: Vec<_> = animations.into_iter().map(recorder).collect();
    let mut animate = |run: &Run| recorders.iter_mut().for_each(|(_, recorder)| recorder.observe(&run.solver));
    let mut outcomes = match &arguments.history {
        Some(path) => advance_with_history(&mut run, &mut animate, path).into(),
        None => vec![advance(&mut run, &mut animate)],
    };

    // The run holds an admissible field even after a failure, and one output that fails must not stop the others.
    outcomes.extend(stills.iter().map(|path| run.write(path)));
    let last = run.solver.solution();
    outcomes.extend(recorders.into_iter().map(|(path, recorder)| recorder.write(path, &last).map_err(Error::failed)));
    if outcomes[0].is_err() && !arguments.outputs.is_empty() {
        report("note", &format!("The outputs hold step {}, the last that was finished.", last.steps));
    }
    heat_warning(&last).iter().for_each(|warning| report("note", &warning.text));
    subsonic_outflow_note(&last).iter().for_each(|note| report("note", note));
    let summary = run.summary();
    let body = Body::of(&last.problem).filter(|_| summary.converged == Some(true));
    body.and_then(|body| carbuncle_note(&body, &last)).iter().for_each(|note| report("note", note));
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

fn check_history(path: &Path, run: &Run, outputs: &[PathBuf]) -> Result<(), Error> {
    let refusal = match Format::of(path) {
        _ if run.case.gauges.is_empty() => {
            "the case has no gauge; add a [[gauge]], or --set 'gauge=[{ name = \"a\", at = 0.1 }]'"
        }
        _ if outputs.iter().any(|output| output == path) => "--out names the same file; give each its own",
        Some(Format::Csv) => return check_output(path),
        _ => "a history is a table; end its name in .csv",
    };
    Err(Error::BadInput(format!("--history {}: {refusal}", path.display())))
}

/// Returns the outcome of the run, and that of the file. A run that stops early keeps its history so far.
fn advance_with_history(run: &mut Run, observe: &mut dyn FnMut(&Run), path: &Path) -> [Result<(), Error>; 2] {
    let mut outcome = Ok(());
    let written = store::write_with(path, |out| {
        let mut writer = HistoryWriter::new(out, &run.case.gauges, run.solver.problem())?;
        let (mut written, mut last_step) = (Ok(()), None);
        let mut record = |run: &Run| {
            let is_new = last_step.replace(run.solver.progress().steps) != last_step;
            if let Some((time, states)) = run.history.latest().filter(|_| is_new && written.is_ok()) {
                written = writer.write(time, states);
            }
        };
        outcome = advance(run, &mut |run| {
            observe(run);
            record(run);
        });
        record(run);
        written.and(writer.finish())
    });
    [outcome, written.map_err(Error::failed)]
}

/// Calls `observe` before each step.
fn advance(run: &mut Run, observe: &mut dyn FnMut(&Run)) -> Result<(), Error> {
    let (bar, mut shown) = (Bar::new(), Instant::now());
    let (start, mut estimated) = (run.solver.progress(), false);
    while !signals::interrupted() {
        observe(run);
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
