//! `bowshock check`, which describes a case, a mesh, a table of measured data, a gas set or a lesson as the program
//! read it.

use serde_json::json;

use super::arguments::OneCase;
use super::description::{Description, group, value};
use super::gases::describe_set;
use super::terminal::{print, print_json};
use crate::case::{Case, StateName};
use crate::gas::{Gas, GasSet, State, is_set_file};
use crate::input::Table;
use crate::lesson::{Lesson, is_lesson_file};
use crate::mesh::{BoundaryId, Corners, Geometry, Mesh, MeshDescription, is_mesh_file};
use crate::run::{Error, Run, names_table};
use crate::solver::{End, Order, Settings};

pub fn check(arguments: &OneCase) -> Result<(), Error> {
    let path = &arguments.common.case;
    if is_lesson_file(path) {
        let lesson = Lesson::read(path).map_err(Error::bad_input)?;
        let steps: Vec<_> = lesson.steps.iter().map(|step| &step.title).collect();
        let described = json!({ "title": lesson.title, "steps": steps, "notes": lesson.note.as_slice() });
        return if arguments.common.json { print_json(&described) } else { print(&lesson.outline()) };
    }
    let (description, notes) = if is_mesh_file(path) {
        let description = MeshDescription::read(path).map_err(Error::bad_input)?;
        let mesh = Mesh::from_description(&description, Geometry::Planar, 1.0).map_err(Error::bad_input)?;
        (describe_mesh(&mesh, None), description.notes)
    } else if is_set_file(path) {
        let set = GasSet::read(path).map_err(Error::bad_input)?;
        (describe_set(&set), set.caveat.into_iter().collect())
    } else if names_table(path) {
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

fn describe_table(table: &Table) -> Description {
    group(table.columns.iter().zip(1..).map(|(column, number)| {
        let present = || column.values.iter().flatten().copied();
        let si = column.conversion();
        let si_extreme =
            |pick: fn(f64, f64) -> f64| value(si.as_ref().and_then(|si| si.values.iter().copied().reduce(pick)));
        let members = [
            ("name", value(column.name.as_str())),
            ("values", value(present().count())),
            ("least", value(present().reduce(f64::min))),
            ("mean", value(present().sum::<f64>() / present().count() as f64)),
            ("greatest", value(present().reduce(f64::max))),
            ("unit", value(si.as_ref().map(|si| si.from.as_str()))),
            ("si_unit", value(si.as_ref().map(|si| if si.to.is_empty() { "1" } else { &si.to }))),
            ("si_least", si_extreme(f64::min)),
            ("si_greatest", si_extreme(f64::max)),
        ];
        (format!("column {number}"), group(members))
    }))
}

fn describe_run(run: &Run) -> Result<Description, Error> {
    let (case, resolved) = (&run.case, run.case.resolve().map_err(Error::bad_input)?);
    let state = |(name, state): &(StateName, State)| (name.0.clone(), describe_state(&resolved.gas, state));
    Ok(group([
        ("title", value(Some(case.title.as_str()).filter(|title| !title.is_empty()))),
        ("gas", describe_gas(case, &resolved.gas)),
        ("states", group(resolved.states.iter().map(state))),
        ("mesh", describe_mesh(&run.solver.problem().mesh, Some(case))),
        ("solver", describe_solver(&case.solver)),
        ("data", describe_data(case)),
        ("steps_taken", value(Some(run.solver.progress().steps).filter(|&steps| steps > 0))),
    ]))
}

fn describe_data(case: &Case) -> Description {
    let sets = case.data.iter().zip(1..).map(|(set, number)| {
        let values = |axis: usize| set.points.iter().map(move |point| point.at[axis]);
        let range = |axis| value(json!([values(axis).reduce(f64::min), values(axis).reduce(f64::max)]));
        let members = [
            ("label", value(set.label.as_str())),
            ("points", value(set.points.len())),
            ("x_range", range(0)),
            ("y_range", range(1)),
        ];
        (format!("set {number}"), group(members))
    });
    if case.data.is_empty() { value(None::<usize>) } else { group(sets) }
}

fn describe_gas(case: &Case, gas: &Gas) -> Description {
    let species = gas.species().iter().map(|one| {
        let members = [
            ("molar_mass", value(one.molar_mass())),
            ("gas_constant", value(one.gas_constant)),
            ("gamma", value(1.0 + one.gas_constant / one.heat_capacity)),
            ("theta_v", value(one.theta_v())),
        ];
        (one.name.as_str(), group(members))
    });
    group([
        ("set", value(case.gas.set.as_ref().map(|set| set.set().name.as_str()))),
        ("model", value(case.gas.model.name())),
        ("formation_enthalpy", value(case.gas.formation_enthalpy)),
        ("rate_multiplier", value(Some(case.gas.rate_multiplier).filter(|&factor| factor != 1.0))),
        ("species", group(species)),
    ])
}

fn describe_state(gas: &Gas, state: &State) -> Description {
    let conserved = gas.conserved(state);
    let derived = gas.conserved_state(&conserved);
    let fractions = gas.species_ids().map(|id| (gas.name(id), value(state.mass_fractions[id.0])));
    let temperatures =
        gas.molecules().iter().map(|one| (gas.name(one.species), value(derived.vibrational_temperature(one))));
    group([
        ("rho", value(state.density)),
        ("p", value(state.pressure)),
        ("T", value(gas.temperature(state))),
        ("u", value(state.velocity[0])),
        ("v", value(state.velocity[1])),
        ("mach", value(derived.mach())),
        ("gamma", value(derived.gamma())),
        ("Y", group(fractions)),
        ("Tv", group(temperatures)),
    ])
}

fn describe_mesh(mesh: &Mesh, case: Option<&Case>) -> Description {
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

fn describe_solver(settings: &Settings) -> Description {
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
