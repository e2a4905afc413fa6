//! The command line that reproduces what is on screen.

use super::App;
use super::stages::Plan;
use super::view::{Field, Stage};
use crate::case::Case;
use crate::solver::End;
use crate::worker::{Clock, Flow};

/// One line for each run; a study takes all its fluxes in one.
pub fn for_screen(app: &App) -> Result<String, String> {
    let argument = app.document.argument().ok_or("Save the case first, so that a command can name it.")?;
    let flow = app.flow().ok_or("There is nothing on screen yet.")?;
    let base = Case::load(&argument).map_err(|error| error.to_string())?;
    let line = |verb: &str, options: Vec<String>, case: &Case, picture: String| {
        let sets = case.overrides_from(&base).into_iter().flat_map(|assignment| ["--set".to_owned(), assignment]);
        let words: Vec<String> = options.into_iter().chain(sets).chain(["--out".to_owned(), picture]).collect();
        shlex::try_join(["bowshock", verb, &argument].into_iter().chain(words.iter().map(String::as_str)))
            .map_err(|error| error.to_string())
    };
    let stem = app.document.stem();
    let study = app
        .stages
        .studies
        .ordered
        .as_ref()
        .filter(|_| matches!(app.view.stage_of(&flow), Stage::GridStudy | Stage::Sweep));
    if let Some(study) = study {
        let fluxes = ["--flux".to_owned(), listed(study.fluxes.iter().map(|flux| flux.name()))];
        let (verb, options) = match &study.plan {
            Plan::Grid(cells) => ("converge", vec!["--cells".to_owned(), listed(cells)]),
            Plan::Sweep(sweep) => {
                let values = format!("--values={}", listed(sweep.values()));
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
    let lines = flow.entrants.iter().map(|entrant| {
        let mut case = entrant.variant.applied_to(&as_shown(app, &flow));
        case.solver.flux = base.solver.flux;
        let label = app.view.lineup.label(entrant.variant).to_lowercase().replace(' ', "-");
        line(
            "run",
            vec!["--flux".to_owned(), entrant.variant.flux.name().to_owned()],
            &case,
            format!("{stem}-{label}.png"),
        )
    });
    Ok(lines.collect::<Result<Vec<_>, _>>()?.join("\n"))
}

/// The case that ends at the time shown, with the fields shown.
fn as_shown(app: &App, flow: &Flow) -> Case {
    let mut case = Case::clone(&flow.case);
    if flow.clock != Clock::Iterations && flow.shown.position > 0.0 {
        case.solver.end = End::Time(flow.shown.position);
    }
    if !app.view.fields.is_empty() {
        let quantities = app.view.fields_of(flow).into_iter().filter_map(Field::quantity);
        case.view.fields = quantities.map(|quantity| quantity.name(&flow.problem().gas)).collect();
    }
    case
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}
