//! `bowshock check`: what the program understood, of a case, a mesh, a table of measured data or a lesson.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::arguments::OneCase;
use super::terminal::{print, print_json};
use crate::case::{Case, StateName};
use crate::gas::{Gas, State};
use crate::input::{Table, excerpt, plain};
use crate::lesson::{Lesson, is_lesson_file};
use crate::mesh::{BoundaryId, Corners, Drawing, Geometry, Mesh, is_mesh_file};
use crate::run::{Error, Run};
use crate::solver::{End, Order, Settings};

/// The unit of each described quantity that has one.
const UNITS: [(&str, &str); 13] = [
    ("molar_mass", "kg/mol"),
    ("gas_constant", "J/(kg K)"),
    ("theta_v", "K"),
    ("rho", "kg/m³"),
    ("p", "Pa"),
    ("T", "K"),
    ("Tv", "K"),
    ("u", "m/s"),
    ("v", "m/s"),
    ("x", "m"),
    ("y", "m"),
    ("end_time", "s"),
    ("time_step", "s"),
];

/// Named values in order. The same tree is printed as text or as JSON.
enum Node {
    Value(Value),
    Group(Vec<(String, Node)>),
}

fn value(value: impl Into<Value>) -> Node {
    Node::Value(value.into())
}

fn group<N: Into<String>>(members: impl IntoIterator<Item = (N, Node)>) -> Node {
    let given = members.into_iter().filter(|(_, node)| !matches!(node, Node::Value(Value::Null)));
    Node::Group(given.map(|(name, node)| (name.into(), node)).collect())
}

pub fn check(arguments: &OneCase) -> Result<(), Error> {
    let path = &arguments.common.case;
    if is_lesson_file(path) {
        let lesson = Lesson::read(path).map_err(Error::bad_input)?;
        let steps: Vec<_> = lesson.steps.iter().map(|step| &step.title).collect();
        let described = json!({ "title": lesson.title, "steps": steps, "notes": lesson.note.as_slice() });
        return if arguments.common.json { print_json(&described) } else { print(&lesson.outline()) };
    }
    let (description, notes) = if is_mesh_file(path) {
        let mesh = Drawing::read(path).and_then(|drawing| Mesh::from_drawing(&drawing, Geometry::Planar, 1.0));
        (describe_mesh(&mesh.map_err(Error::bad_input)?, None), Vec::new())
    } else if is_table(path) {
        let table = Table::read(path).map_err(Error::bad_input)?;
        (describe_table(&table), table.notes)
    } else {
        let run = arguments.with_overrides(|overrides| Run::open(path, overrides))?;
        (describe_run(&run)?, run.case.notes())
    };
    if arguments.common.json {
        let mut object = description.json();
        object["notes"] = notes.into();
        return print_json(&object);
    }
    let notes: String = notes.iter().map(|note| format!("note: {note}\n")).collect();
    print(&(description.text(0) + &notes))
}

fn is_table(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["csv", "tsv", "dat"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

fn describe_table(table: &Table) -> Node {
    group(table.columns.iter().zip(1..).map(|(column, number)| {
        let present = || column.values.iter().flatten().copied();
        let members = [
            ("name", value(column.name.as_str())),
            ("values", value(present().count())),
            ("least", value(present().reduce(f64::min))),
            ("mean", value(present().sum::<f64>() / present().count() as f64)),
            ("greatest", value(present().reduce(f64::max))),
        ];
        (format!("column {number}"), group(members))
    }))
}

fn describe_run(run: &Run) -> Result<Node, Error> {
    let (case, resolved) = (&run.case, run.case.resolve().map_err(Error::bad_input)?);
    let state = |(name, state): &(StateName, State)| (name.0.clone(), describe_state(&resolved.gas, state));
    Ok(group([
        ("title", value(Some(case.title.as_str()).filter(|title| !title.is_empty()))),
        ("gas", describe_gas(case, &resolved.gas)),
        ("states", group(resolved.states.iter().map(state))),
        ("mesh", describe_mesh(&run.solver.problem().mesh, Some(case))),
        ("solver", describe_solver(&case.solver)),
        ("steps_taken", value(Some(run.solver.progress().steps).filter(|&steps| steps > 0))),
    ]))
}

fn describe_gas(case: &Case, gas: &Gas) -> Node {
    let species = gas.species().iter().map(|one| {
        let members = [
            ("molar_mass", value(one.molar_mass())),
            ("gas_constant", value(one.gas_constant)),
            ("gamma", value(1.0 + one.gas_constant / one.heat_capacity)),
            ("theta_v", value(one.theta_v)),
        ];
        (one.name.as_str(), group(members))
    });
    group([
        ("model", value(case.gas.model.name())),
        ("formation_enthalpy", value(case.gas.formation_enthalpy)),
        ("rate_multiplier", value(Some(case.gas.rate_multiplier).filter(|&factor| factor != 1.0))),
        ("species", group(species)),
    ])
}

fn describe_state(gas: &Gas, state: &State) -> Node {
    let conserved = gas.conserved(state);
    let parcel = gas.conserved_state(&conserved);
    let fractions = gas.species_ids().map(|id| (gas.name(id), value(state.mass_fractions[id.0])));
    let temperatures =
        gas.molecules().iter().map(|one| (gas.name(one.species), value(parcel.vibrational_temperature(one))));
    group([
        ("rho", value(state.density)),
        ("p", value(state.pressure)),
        ("T", value(gas.temperature(state))),
        ("u", value(state.velocity[0])),
        ("v", value(state.velocity[1])),
        ("mach", value(parcel.mach())),
        ("gamma", value(parcel.gamma())),
        ("Y", group(fractions)),
        ("Tv", group(temperatures)),
    ])
}

fn describe_mesh(mesh: &Mesh, case: Option<&Case>) -> Node {
    let triangles = mesh.cell_ids().filter(|&cell| matches!(mesh.corners(cell), Corners::Triangle(_))).count();
    let if_any = |count: usize| value(Some(count).filter(|&count| count > 0 && !mesh.is_line()));
    let [low, high] = mesh.bounds();
    let boundaries = mesh.boundary_names().iter().enumerate().map(|(index, name)| {
        let faces = mesh.boundary_faces(BoundaryId::new(index)).count();
        (
            name.as_str(),
            group([("faces", value(faces)), ("condition", value(case.and_then(|case| case.condition_text(name))))]),
        )
    });
    let geometry = match mesh.geometry() {
        Geometry::Line => "line",
        Geometry::Planar => "planar",
        Geometry::Axisymmetric => "axisymmetric",
    };
    group([
        ("geometry", value(case.map(|_| geometry))),
        ("cells", value(mesh.cell_count())),
        ("triangles", if_any(triangles)),
        ("quadrilaterals", if_any(mesh.cell_count() - triangles)),
        ("x", value(json!([low[0], high[0]]))),
        ("y", value((!mesh.is_line()).then(|| json!([low[1], high[1]])))),
        ("boundaries", group(boundaries)),
    ])
}

fn describe_solver(settings: &Settings) -> Node {
    let end = match settings.end {
        End::Time(time) => ("end_time", value(time)),
        End::Steady { residual_drop } => ("residual_drop", value(residual_drop)),
    };
    group([
        ("flux", value(settings.flux.name())),
        ("order", value(if settings.order == Order::First { 1 } else { 2 })),
        settings.time_step.map_or(("cfl", value(settings.cfl)), |step| ("time_step", value(step))),
        ("gamma", value(settings.gamma)),
        end,
        ("max_steps", value(settings.max_steps)),
    ])
}

impl Node {
    fn json(&self) -> Value {
        match self {
            Self::Value(value) => value.clone(),
            Self::Group(members) => {
                members.iter().map(|(name, node)| (name.clone(), node.json())).collect::<Map<_, _>>().into()
            }
        }
    }

    /// One line, unless it has groups inside.
    fn in_a_line(&self, name: &str) -> Option<String> {
        match self {
            Self::Value(value) => Some(format!("{} {}", readable(value), unit_of(name)).trim_end().to_owned()),
            Self::Group(members) => {
                let member = |(own, node): &(String, Self)| match node {
                    Self::Value(_) => {
                        Some(format!("{own} = {}", node.in_a_line(if name == "Tv" { name } else { own })?))
                    }
                    Self::Group(_) => None,
                };
                members.iter().map(member).collect::<Option<Vec<_>>>().map(|parts| parts.join(", "))
            }
        }
    }

    fn text(&self, depth: usize) -> String {
        let Self::Group(members) = self else { return String::new() };
        let indent = "  ".repeat(depth);
        let width = members.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        let member = |(name, node): &(String, Self)| match node.in_a_line(name) {
            Some(line) if line.is_empty() => line,
            Some(line) => format!("{indent}{name:width$}  {line}\n"),
            None => format!("{indent}{name}\n{}", node.text(depth + 1)),
        };
        members.iter().map(member).collect()
    }
}

fn unit_of(name: &str) -> &'static str {
    UNITS.iter().find(|(known, _)| *known == name).map_or("", |(_, unit)| unit)
}

fn readable(value: &Value) -> String {
    match value {
        Value::String(text) => excerpt(text),
        Value::Array(ends) => ends.iter().map(readable).collect::<Vec<_>>().join(" to "),
        Value::Number(number) if let Some(real) = number.as_f64().filter(|_| number.is_f64()) => {
            plain(format!("{real:.6e}").parse().unwrap_or(real))
        }
        other => other.to_string(),
    }
}
