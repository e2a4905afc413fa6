//! From a TOML document to the model. Only shapes and types are checked here; values are checked
//! on the model, which the window edits too.

mod domain;
mod gas;

use std::path::PathBuf;
use std::sync::Arc;

use toml_edit::Item;

use super::Result;
use super::entry::Entry;
use super::key::KeyPath;
use super::model::*;
use crate::flux::Flux;
use crate::input::{Dimension, InputError, same_name};
use crate::mesh::Drawing;
use crate::solver::{Condition, End, Order, Settings};
use domain::{add_body_conditions, mesh};
use gas::gas;

const FORMAT: usize = 1;
const DEFAULT_RESIDUAL_DROP: f64 = 1e-10;

const TOP_KEYS: &[&str] = &[
    "format",
    "title",
    "description",
    "gas",
    "states",
    "mesh",
    "initial",
    "boundary",
    "solver",
    "view",
    "measurement",
];
const GAS_KEYS: &[&str] = &["species", "model", "formation_enthalpy", "rate_multiplier", "custom"];
pub const STATE_KEYS: &[&str] = &["rho", "p", "T", "u", "v", "mach", "Y", "X", "Tv", "ev", "behind_shock"];
pub const MESH_KEYS: &[&str] = &["kind", "x", "y", "radius", "points", "cells", "path", "scale", "axisymmetric"];
const SOLVER_KEYS: &[&str] =
    &["flux", "order", "cfl", "end_time", "steady", "residual_drop", "gamma", "max_steps", "time_step", "accelerate"];
/// Each kind of mesh, with its keys.
pub const MESH_KINDS: [(&str, &[&str]); 5] = [
    ("line", &["kind", "x", "cells", "axisymmetric"]),
    ("box", &["kind", "x", "y", "cells", "axisymmetric"]),
    ("sphere", &["kind", "radius", "cells", "axisymmetric"]),
    ("body", &["kind", "points", "cells", "axisymmetric"]),
    ("file", &["kind", "path", "scale", "axisymmetric"]),
];
pub const PLAIN_CONDITIONS: [(&str, Condition<StateName>); 4] = [
    ("wall", Condition::Wall),
    ("symmetry", Condition::Symmetry),
    ("outflow", Condition::Outflow),
    ("periodic", Condition::Periodic),
];

/// Finds the mesh file that a case names.
pub type Import<'a> = &'a dyn Fn(&str) -> Result<(PathBuf, Arc<Drawing>), InputError>;

/// Says where a key belongs that was put in the wrong table.
pub fn home_of(key: &str, here: &[&str]) -> String {
    let homes = [("solver", SOLVER_KEYS), ("mesh", MESH_KEYS), ("gas", GAS_KEYS), ("states.NAME", STATE_KEYS)];
    (homes.iter().filter(|(_, keys)| here != *keys && !(here.contains(&"kind") && keys.contains(&"kind"))))
        .find_map(|(home, keys)| Some((home, keys.iter().find(|known| *known == &key)?)))
        .map_or(String::new(), |(home, key)| format!(". There is a key {home}.{key}"))
}

pub fn case(root: &Item, import: Import) -> Result<Case> {
    let root = Entry { path: KeyPath::default(), item: root };
    // A newer file may have keys that are unknown here, and its version is the better message.
    if let Some((_, format)) = root.named()?.iter().find(|(key, _)| same_name(key, "format"))
        && format.count()? != FORMAT
    {
        return Err(
            format.error(format!("this version of Bowshock reads format {FORMAT}; a later one needs an update"))
        );
    }
    let top = root.section(TOP_KEYS)?;
    let gas = gas(top.required("gas", "a [gas] table, with species = [\"N2\", \"O2\"]")?)?;
    let listed = top.required("states", "a [states.NAME] table, with two of rho, p and T")?.named()?;
    let names = Names { species: &gas.species, states: listed.iter().map(|(name, _)| (*name).to_owned()).collect() };
    let states = (listed.iter())
        .map(|(name, entry)| Ok((StateName((*name).to_owned()), names.state_spec(entry)?)))
        .collect::<Result<_>>()?;
    let mesh = mesh(top.required("mesh", "a [mesh] table, with kind = \"line\", x and cells")?, import)?;
    let has_body = matches!(mesh.kind, MeshKind::Sphere { .. } | MeshKind::Body { .. });
    let mut boundaries = top.optional("boundary", |entry| names.boundaries(entry))?.unwrap_or_default();
    let initial = names.initial(&top, &boundaries, has_body)?;
    if has_body {
        add_body_conditions(&mut boundaries, names.freestream().unwrap_or_else(|| initial.state.clone()));
    }
    Ok(Case {
        title: top.optional("title", Entry::text)?.unwrap_or_default(),
        description: top.optional("description", Entry::text)?.unwrap_or_default(),
        states,
        mesh,
        initial,
        boundaries,
        solver: solver(top.required("solver", "a [solver] table, with end_time or steady = true")?)?,
        view: top.optional("view", view)?.unwrap_or_default(),
        measurement: top.optional("measurement", measurement)?,
        gas,
        source: Arc::default(),
    })
}

/// The known name that this one is a spelling of; else itself, to be refused later.
fn respelled(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let found = known.into_iter().find(|known| same_name(known.as_ref(), name));
    found.map_or_else(|| name.to_owned(), |known| known.as_ref().to_owned())
}

/// The names that other parts of the file refer to.
struct Names<'a> {
    species: &'a [String],
    states: Vec<String>,
}

impl Names<'_> {
    fn state(&self, entry: &Entry) -> Result<StateName> {
        Ok(StateName(respelled(&entry.text()?, &self.states)))
    }

    fn freestream(&self) -> Option<StateName> {
        self.states.iter().find(|name| same_name(name, "freestream")).cloned().map(StateName)
    }
}

fn solver(entry: &Entry) -> Result<Settings> {
    let section = entry.section(SOLVER_KEYS)?;
    let end = if section.optional("steady", Entry::flag)?.unwrap_or(false) {
        section.exclusive("end_time", &["steady"])?;
        End::Steady {
            residual_drop: section.optional("residual_drop", Entry::number)?.unwrap_or(DEFAULT_RESIDUAL_DROP),
        }
    } else {
        section.exclusive("residual_drop", &["end_time"])?;
        End::Time(section.required("end_time", "end_time = 1e-3, or steady = true")?.quantity(Dimension::Time)?)
    };
    let order = |entry: &Entry| match entry.count() {
        Ok(1) => Ok(Order::First),
        Ok(2) => Ok(Order::Second),
        _ => Err(entry.expected("1 or 2")),
    };
    let usual = Settings::new(end);
    Ok(Settings {
        flux: section.optional("flux", |entry| entry.choice("flux", &Flux::ALL, Flux::name))?.unwrap_or(usual.flux),
        order: section.optional("order", order)?.unwrap_or(usual.order),
        cfl: section.optional("cfl", Entry::number)?.unwrap_or(usual.cfl),
        gamma: section.optional("gamma", Entry::number)?.unwrap_or(usual.gamma),
        end,
        max_steps: section.optional("max_steps", Entry::count)?.map(|steps| steps as u64),
        time_step: section.quantity("time_step", Dimension::Time)?,
        accelerate: section.optional("accelerate", Entry::flag)?.unwrap_or(usual.accelerate),
    })
}

fn view(entry: &Entry) -> Result<ViewSpec> {
    let fields = entry.section(&["fields"])?.get("fields").map(Entry::list).unwrap_or_default();
    Ok(ViewSpec { fields: fields.iter().map(Entry::text).collect::<Result<_>>()? })
}

fn measurement(entry: &Entry) -> Result<Measurement> {
    let section = entry.section(&["label", "standoff", "uncertainty"])?;
    Ok(Measurement {
        label: section.optional("label", Entry::text)?.unwrap_or_else(|| "measured".to_owned()),
        standoff: section.required("standoff", "standoff = 0.1, in radii")?.number()?,
        uncertainty: section.optional("uncertainty", Entry::number)?.unwrap_or(0.0),
    })
}
