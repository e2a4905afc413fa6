//! The top level of a case file, with `[solver]`, `[view]` and `[measurement]`.

use std::sync::Arc;

use toml_edit::Item;

use super::data::{ImportTable, along, data_set};
use super::domain::{Import, add_body_conditions, gauge, mesh};
use super::gas::{ImportSet, gas};
use super::names::Names;
use crate::analysis::{Along, Gauge};
use crate::case::model::*;
use crate::case::schema::{SOLVER_KEYS, TOP_KEYS, misplaced_key_hint};
use crate::case::{Abscissa, PictureKind, Result, ViewSpec};
use crate::flux::Flux;
use crate::input::Dimension;
use crate::input::toml::entry::TomlEntry;
use crate::solver::{End, Integrator, Limiter, Order, Settings};

const FORMAT: usize = 1;
const DEFAULT_RESIDUAL_DROP: f64 = 1e-10;

/// These read the files that a case names.
#[derive(Clone, Copy)]
pub struct Imports<'a> {
    pub mesh: Import<'a>,
    pub table: ImportTable<'a>,
    pub set: ImportSet<'a>,
}

pub fn case(root: &Item, imports: Imports) -> Result<Case> {
    let root = TomlEntry::root(root, misplaced_key_hint);
    root.check_format(FORMAT)?;
    let top = root.section(TOP_KEYS)?;
    let mut gas = gas(top.required("gas", "a [gas] table, with species = [\"N2\", \"O2\"]")?, imports.set)?;
    let follows_states = gas.species.is_empty() && gas.set.is_some();
    let species = if follows_states { gas.whole_set_and(gas.known_names()) } else { gas.species.clone() };
    let fits = |usual: &Composition| {
        !usual.fractions.is_empty() && usual.fractions.iter().all(|(name, _)| species.contains(name))
    };
    let listed = top.required("states", "a [states.NAME] table, with two of rho, p and T")?.named()?;
    let names = Names {
        species: &species,
        usual_composition: gas.set.as_ref().map(|set| Composition::usual(set.set())).filter(fits),
        states: listed.iter().map(|(name, _)| (*name).to_owned()).collect(),
    };
    let states: Vec<_> = (listed.iter())
        .map(|(name, entry)| Ok((StateName((*name).to_owned()), names.state_spec(entry)?)))
        .collect::<Result<_>>()?;
    if follows_states {
        gas.species = gas.whole_set_and(species_in(&states));
    }
    let mesh = mesh(top.required("mesh", "a [mesh] table, with kind = \"line\", x and cells")?, imports.mesh)?;
    let has_body = matches!(mesh.kind, MeshKind::Sphere { .. } | MeshKind::Body { .. });
    let mut boundaries = top.optional("boundary", |entry| names.boundaries(entry))?.unwrap_or_default();
    let initial = names.initial(&top, &boundaries, has_body)?;
    if has_body {
        add_body_conditions(&mut boundaries, names.freestream().unwrap_or_else(|| initial.state.clone()));
    }
    let is_on_line = matches!(mesh.kind, MeshKind::Line { .. });
    let gauges = top.get("gauge").map(TomlEntry::list).unwrap_or_default();
    let gauges: Vec<Gauge> = gauges.iter().map(|entry| gauge(entry, is_on_line)).collect::<Result<_>>()?;
    let mut data = Vec::new();
    if let Some(sets) = top.get("data") {
        let (gas, line) = (gas.build()?, is_on_line.then_some(Along::X));
        data = sets
            .list()
            .iter()
            .map(|entry| data_set(entry, &gas, &gauges, line, imports.table))
            .collect::<Result<_>>()?;
    }
    Ok(Case {
        data,
        title: top.optional("title", TomlEntry::text)?.unwrap_or_default(),
        description: top.optional("description", TomlEntry::text)?.unwrap_or_default(),
        topic: top.optional("topic", TomlEntry::text)?.unwrap_or_default(),
        states,
        mesh,
        initial,
        boundaries,
        solver: solver(top.required("solver", "a [solver] table, with end_time or steady = true")?)?,
        view: top.optional("view", |entry| view(entry, &gauges))?.unwrap_or_default(),
        gauges,
        measurement: top.optional("measurement", measurement)?,
        gas,
        source: Arc::default(),
    })
}

fn solver(entry: &TomlEntry) -> Result<Settings> {
    let section = entry.section(SOLVER_KEYS)?;
    let end = if section.optional("steady", TomlEntry::flag)?.unwrap_or(false) {
        section.exclusive("end_time", &["steady"])?;
        End::Steady {
            residual_drop: section.optional("residual_drop", TomlEntry::number)?.unwrap_or(DEFAULT_RESIDUAL_DROP),
        }
    } else {
        section.exclusive("residual_drop", &["end_time"])?;
        End::Time(section.required("end_time", "end_time = 1e-3, or steady = true")?.quantity(Dimension::Time)?)
    };
    let order = |entry: &TomlEntry| match entry.count() {
        Ok(1) => Ok(Order::First),
        Ok(2) => Ok(Order::Second),
        _ => Err(entry.expected("1 or 2")),
    };
    let defaults = Settings::new(end);
    let scheme = Settings {
        flux: section.optional("flux", |entry| entry.choice("flux", &Flux::ALL, Flux::name))?.unwrap_or(defaults.flux),
        order: section.optional("order", order)?.unwrap_or(defaults.order),
        limiter: section.optional("limiter", |entry| entry.choice("limiter", &Limiter::ALL, Limiter::name))?,
        integrator: section
            .optional("integrator", |entry| entry.choice("integrator", &Integrator::ALL, Integrator::name))?
            .unwrap_or_default(),
        cfl: defaults.cfl,
        gamma: section.optional("gamma", TomlEntry::number)?.unwrap_or(defaults.gamma),
        end,
        max_steps: section.optional("max_steps", TomlEntry::count)?.map(|steps| steps as u64),
        time_step: section.quantity("time_step", Dimension::Time)?,
        accelerate: section.optional("accelerate", TomlEntry::flag)?.unwrap_or(defaults.accelerate),
    };
    Ok(Settings { cfl: section.optional("cfl", TomlEntry::number)?.unwrap_or(scheme.default_cfl()), ..scheme })
}

fn view(entry: &TomlEntry, gauges: &[Gauge]) -> Result<ViewSpec> {
    let section = entry.section(&["show", "fields", "below", "along", "profiles", "axis", "sliders"])?;
    let names =
        |key| section.get(key).map(TomlEntry::list).iter().flatten().map(TomlEntry::text).collect::<Result<_>>();
    let show = section.optional("show", |entry| entry.choice("picture", &PictureKind::ALL, PictureKind::name))?;
    let axis = section.optional("axis", |entry| entry.choice("axis", &Abscissa::ALL, Abscissa::name))?;
    Ok(ViewSpec {
        show: show.unwrap_or_default(),
        fields: names("fields")?,
        below: section.optional("below", TomlEntry::text)?,
        along: section.optional("along", |entry| along(entry, gauges))?,
        profiles: names("profiles")?,
        axis: axis.unwrap_or_default(),
        sliders: names("sliders")?,
    })
}

fn measurement(entry: &TomlEntry) -> Result<Measurement> {
    let section = entry.section(&["label", "standoff", "uncertainty"])?;
    Ok(Measurement {
        label: section.optional("label", TomlEntry::text)?.unwrap_or_else(|| "measured".to_owned()),
        standoff: section.required("standoff", "standoff = 0.1, in radii")?.number()?,
        uncertainty: section.optional("uncertainty", TomlEntry::number)?.unwrap_or(0.0),
    })
}
