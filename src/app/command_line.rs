//! The command line that reproduces what is on screen.

use super::state::{Document, PlotField, View, ViewKind};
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
) -> Result<String, String> {
    let argument = document.argument().ok_or("Save the case first, so that a command can name it.")?;
    let flow = flow.ok_or("There is nothing on screen yet.")?;
    let base = Case::load(&argument).map_err(|error| error.to_string())?;
    let line = |verb: &str, options: Vec<String>, case: &Case, picture: String| {
        let sets = case.overrides_from(&base).into_iter().flat_map(|assignment| ["--set".to_owned(), assignment]);
        let words: Vec<String> = options.into_iter().chain(sets).chain(["--out".to_owned(), picture]).collect();
        commands(&[[vec![verb.to_owned(), argument.clone()], words].concat()])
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

/// Quotes the arguments of each command for a shell.
pub fn commands(lines: &[Vec<String>]) -> Result<String, String> {
    let line = |words: &Vec<String>| shlex::try_join(["bowshock"].into_iter().chain(words.iter().map(String::as_str)));
    Ok(lines.iter().map(line).collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?.join("\n"))
}

/// Returns the case with its end time and its view set to those on screen.
fn case_as_shown(view: &View, flow: &Flow) -> Case {
    let mut case = Case::clone(&flow.case);
    if flow.time_axis != TimeAxis::Iterations && flow.shown.position > 0.0 {
        case.solver.end = End::Time(flow.shown.position);
    }
    let gas = &flow.problem().gas;
    if !view.fields.is_empty() {
        case.view.fields =
            view.fields_of(flow).into_iter().filter_map(PlotField::group).map(|field| field.name(gas)).collect();
    }
    if !view.profiles.is_empty() {
        case.view.profiles = view.named_profiles(flow).into_iter().map(|field| field.name(gas)).collect();
    }
    if let ViewKind::Picture(kind) = view.kind_of(flow) {
        case.view.show = kind;
    }
    if let Some(tab) = view.tab.filter(|&tab| tab == view.tab_of(flow)) {
        case.view.along = view.line_of(tab, flow);
    }
    (case.view.below, case.view.axis) = (view.below.clone(), view.axis);
    case
}

fn comma_separated(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}
