//! The command line that reproduces what is on screen.

use super::shell::Shell;
use super::state::{Document, View, case_with_view};
use super::views::{StudyPlan, StudyRequest};
use crate::case::Case;
use crate::solver::End;
use crate::worker::{Flow, TimeAxis};

/// Returns one line for each run. A study takes all its fluxes in one line.
pub fn command_line(
    document: &Document,
    view: &View,
    flow: Option<&Flow>,
    study: Option<&StudyRequest>,
    shell: Shell,
) -> Result<String, String> {
    let argument = document.argument().ok_or("Save the case first, so that a command can name it.")?;
    let flow = flow.ok_or("There is nothing on screen yet.")?;
    let base = Case::load(&argument).map_err(|error| error.to_string())?;
    let line = |verb: &str, options: Vec<String>, case: &Case, picture: String| {
        let sets = case.overrides_from(&base).into_iter().flat_map(|assignment| ["--set".to_owned(), assignment]);
        let words: Vec<String> = options.into_iter().chain(sets).chain(["--out".to_owned(), picture]).collect();
        shell.commands(&[[vec![verb.to_owned(), argument.clone()], words].concat()])
    };
    let stem = document.stem();
    if let Some(study) = study.filter(|_| view.kind_of(flow).is_study()) {
        let fluxes = ["--flux".to_owned(), comma_separated(study.fluxes.iter().map(|flux| flux.name()))];
        let (verb, options) = match &study.plan {
            StudyPlan::Grid(cells) => ("converge", vec!["--cells".to_owned(), comma_separated(cells)]),
            StudyPlan::Sweep(sweep) => {
                let values = format!("--values={}", comma_separated(sweep.values()));
                (
                    "sweep",
                    ["--vary", &sweep.parameter.key, &values, "--result", sweep.outcome.name()]
                        .map(String::from)
                        .to_vec(),
                )
            }
        };
        return line(verb, [options, fluxes.to_vec()].concat(), &study.case, format!("{stem}-{verb}.png"));
    }
    let lines = flow.runs.iter().map(|info| {
        let mut case = info.variant.applied_to(&case_as_shown(view, flow));
        case.solver.flux = base.solver.flux;
        let label = view.comparison.label(info.variant).to_lowercase().replace(' ', "-");
        line(
            "run",
            vec!["--flux".to_owned(), info.variant.flux.name().to_owned()],
            &case,
            format!("{stem}-{label}.png"),
        )
    });
    Ok(lines.collect::<Result<Vec<_>, _>>()?.join("\n"))
}

/// Returns the case with its end time and its view set to those on screen.
fn case_as_shown(view: &View, flow: &Flow) -> Case {
    let mut case = Case::clone(&flow.case);
    if flow.time_axis != TimeAxis::Iterations && flow.shown.position > 0.0 {
        case.solver.end = End::Time(flow.shown.position);
    }
    case_with_view(case, view, flow)
}

fn comma_separated(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}
