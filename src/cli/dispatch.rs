//! The program's entry point: it parses the arguments, and runs a subcommand or opens the window.

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, CliCommand};
use super::terminal::{self, print, report};
use super::{calculators, check, gases, handout, link, signals, solve, studies};
use crate::case::{PRESETS, Preset};
use crate::input::{closest, unknown};
use crate::lesson::Answers;
use crate::link::is_link;
use crate::run::Error;
use crate::simd::Isa;

/// Runs the `bowshock` command with this process's arguments.
pub fn main() -> ExitCode {
    let Err(error) = execute() else { return ExitCode::SUCCESS };
    report("error", &error);
    ExitCode::from(if matches!(error, Error::BadInput(_)) { 2 } else { 1 })
}

fn execute() -> Result<(), Error> {
    std::env::args_os().nth(1).map_or(Ok(()), |word| check_spelling(&word.to_string_lossy()))?;
    let Arguments { case, command, threads, instructions } = Arguments::parse();
    instructions.into_iter().for_each(Isa::choose);
    if command.is_some()
        && let Err(error) = signals::listen()
    {
        report("note", &format!("Ctrl-C will not write the outputs: {error}"));
    }
    start_threads(threads)?;
    match (command, case) {
        (None, case) => open_window(case.as_deref()),
        // The command runs inside the thread pool, so that no step waits to be handed over to it.
        (Some(command), None) => rayon::scope(|_| dispatch(command)),
        (Some(_), Some(case)) => Err(Error::BadInput(format!("put \"{case}\" after the command, not before it"))),
    }
}

/// A misspelled command would otherwise pass for a case to open.
fn check_spelling(word: &str) -> Result<(), Error> {
    let commands: Vec<_> =
        Arguments::command().get_subcommands().map(|command| command.get_name().to_owned()).collect();
    let is_other = word.starts_with('-')
        || is_link(word)
        || word.contains(['.', '/'])
        || Path::new(word).exists()
        || Preset::named(word).is_some();
    match closest(word, &commands) {
        Some(command) if command != word && !is_other => Err(Error::BadInput(unknown("command", word, &commands))),
        _ => Ok(()),
    }
}

fn start_threads(threads: Option<u16>) -> Result<(), Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).stack_size(8 << 20);
    pool.build_global().map_err(|error| Error::Failed(format!("cannot start the threads: {error}; lower --threads")))
}

fn dispatch(command: CliCommand) -> Result<(), Error> {
    match command {
        CliCommand::Presets { name } => presets(name.as_deref()),
        CliCommand::Gases { name } => gases::gases(name.as_deref()),
        CliCommand::Equilibrium(arguments) => calculators::equilibrium(&arguments),
        CliCommand::Shock(arguments) => calculators::shock(&arguments),
        CliCommand::Run(arguments) => solve::run(&arguments),
        CliCommand::Check(arguments) => check::check(&arguments),
        CliCommand::Link(arguments) => link::print_link(&arguments),
        CliCommand::Converge(arguments) => studies::converge(&arguments),
        CliCommand::Sweep(arguments) => studies::sweep(&arguments),
        CliCommand::Handout { lesson, out, no_answers } => {
            handout::write(&lesson, &out, if no_answers { Answers::Hidden } else { Answers::Shown })
        }
        CliCommand::Figures { dir, quick } => studies::figures(&dir, quick),
    }
}

fn presets(name: Option<&str>) -> Result<(), Error> {
    let Some(name) = name else {
        let rows = PRESETS.iter().map(|preset| vec![preset.name.to_owned(), preset.case().title]);
        return print(&terminal::aligned("", &rows.collect::<Vec<_>>()));
    };
    let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
    print(Preset::named(name).ok_or_else(|| Error::BadInput(unknown("preset", name, &names)))?.text)
}

#[cfg(feature = "gui")]
fn open_window(case: Option<&str>) -> Result<(), Error> {
    use crate::app::{LaunchError, launch};
    launch(case).map_err(|error| match error {
        LaunchError::Input(message) => Error::BadInput(message),
        LaunchError::Window(advice) => Error::Failed(advice),
    })
}

#[cfg(not(feature = "gui"))]
fn open_window(case: Option<&str>) -> Result<(), Error> {
    if let Some(case) = case.map(Path::new).filter(|path| path.extension().is_none()) {
        crate::run::open_case(case, &[])?;
    }
    Err(Error::failed("this build has no window. Use `bowshock run CASE`, or build it with the default `gui` feature"))
}
