//! `bowshock converge`, `sweep` and `figures`.

use std::path::Path;

use super::arguments::{ConvergeArguments, StudyArguments, SweepArguments, SweepPart};
use super::signals;
use super::terminal::{self, Bar, REFRESH, print, print_json, report};
use crate::case::Case;
use crate::export::{ExportError, Format};
use crate::flux::Flux;
use crate::input::unknown;
use crate::run::{Error, open_case};
use crate::store::check_writable;
use crate::study::{self, Outcome, Results, Study};

pub fn converge(arguments: &ConvergeArguments) -> Result<(), Error> {
    let (case, fluxes) = prepare(&arguments.study)?;
    let cells = if arguments.cells.is_empty() { study::default_cells(&case) } else { arguments.cells.clone() };
    run_study(Study::grid(&case, &fluxes, &cells).map_err(Error::bad_input)?, &arguments.study, Results::text)
}

pub fn sweep(arguments: &SweepArguments) -> Result<(), Error> {
    let (case, fluxes) = prepare(&arguments.study)?;
    let values = match arguments.from.zip(arguments.to) {
        Some((from, to)) if arguments.log && from.min(to) <= 0.0 => {
            return Err(Error::bad_input("with --log, --from and --to must be positive"));
        }
        Some((from, to)) => study::spaced(from, to, arguments.count as usize, arguments.log),
        None => arguments.values.clone(),
    };
    let SweepPart { number, of } = arguments.part;
    if of > values.len() {
        return Err(Error::BadInput(format!("--part cannot make {of} parts of {} values", values.len())));
    }
    let part = &values[(number - 1) * values.len() / of..number * values.len() / of];
    let outcome = match &arguments.result {
        Some(name) => Outcome::parse(name).ok_or_else(|| unknown("result", name, &Outcome::ALL.map(Outcome::name))),
        None => Ok(Outcome::available(&case.problem().map_err(Error::bad_input)?)
            .first()
            .copied()
            .unwrap_or(Outcome::Steps)),
    };
    let study = Study::sweep(&case, &fluxes, &arguments.vary, part, outcome.map_err(Error::BadInput)?);
    run_study(study.map_err(Error::bad_input)?, &arguments.study, Results::csv)
}

pub fn figures(folder: &Path, quick: bool) -> Result<(), Error> {
    let written = study::figures(folder, quick, &mut terminal::announce)
        .map_err(|error| if error.is_bad_input() { Error::bad_input(error) } else { Error::failed(error) })?;
    print(&written.iter().map(|path| format!("{}\n", path.display())).collect::<String>())
}

fn prepare(arguments: &StudyArguments) -> Result<(Case, Vec<Flux>), Error> {
    for path in &arguments.outputs {
        if !matches!(Format::of(path), Some(Format::Csv | Format::Png | Format::Svg)) {
            return Err(Error::bad_input(ExportError::Extension { path: path.clone(), allowed: ".csv, .png or .svg" }));
        }
        check_writable(path).map_err(Error::bad_input)?;
    }
    let case = open_case(&arguments.common.case, &arguments.common.overrides())?;
    case.notes().iter().for_each(|note| report("note", note));
    let fluxes = if arguments.fluxes.is_empty() { vec![case.solver.flux] } else { arguments.fluxes.clone() };
    Ok((case, fluxes))
}

fn run_study(mut study: Study, arguments: &StudyArguments, as_text: fn(&Results) -> String) -> Result<(), Error> {
    signals::catch_interrupts();
    let bar = Bar::new();
    while study.advance(REFRESH) && !signals::interrupted() {
        bar.show(study.fraction_done(), String::new());
    }
    drop(bar);
    let results = study.results();
    let mut outcomes: Vec<_> = results.failures().into_iter().map(|failure| Err(Error::Failed(failure))).collect();
    if signals::interrupted() {
        outcomes.push(Err(Error::failed("interrupted; the results hold the runs that were finished")));
    }
    outcomes.extend(arguments.outputs.iter().map(|path| results.write(path).map_err(Error::failed)));
    outcomes.push(if arguments.common.json { print_json(&results.json()) } else { print(&as_text(&results)) });
    terminal::first_error(outcomes)
}
