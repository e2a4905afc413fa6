//! Reading `[mesh]`, `[initial]`, `[boundary]` and `[[gauge]]`.

use std::path::PathBuf;
use std::sync::Arc;

use super::names::Names;
use crate::analysis::Gauge;
use crate::case::model::*;
use crate::case::schema::{CONDITION_KEYS, MESH_KEYS, MESH_KINDS, STATELESS_CONDITIONS};
use crate::case::{CaseError, Result};
use crate::input::toml::entry::{Section, TomlEntry};
use crate::input::{Dimension, FormulaKind, InputError, same_name};
use crate::mesh::{BODY_SIDES, Channel, MeshDescription, Point};
use crate::solver::{Condition, Initial, Region, Shape};

/// Finds the mesh file that a case names.
pub type Import<'a> = &'a dyn Fn(&str) -> Result<(PathBuf, Arc<MeshDescription>), InputError>;

impl Names<'_> {
    pub(super) fn boundaries(&self, entry: &TomlEntry) -> Result<Vec<(String, Condition<StateName>)>> {
        entry.named()?.iter().map(|(name, entry)| Ok(((*name).to_owned(), self.condition(entry)?))).collect()
    }

    fn condition(&self, entry: &TomlEntry) -> Result<Condition<StateName>> {
        const WITH_STATE: &str =
            "{ inflow = \"STATE\" }, { reservoir = \"STATE\" }, { drain = \"STATE\" } or { pressure = \"1 bar\" }";
        if !entry.item.is_table_like() {
            let chosen = entry.choice("condition", &[0, 1, 2, 3], |index: usize| STATELESS_CONDITIONS[index].0);
            return chosen
                .map(|index| STATELESS_CONDITIONS[index].1.clone())
                .map_err(|error| entry.error(format!("{}, {WITH_STATE}", error.message)));
        }
        let section = entry.section(CONDITION_KEYS)?;
        match ["inflow", "drain", "reservoir", "pressure"].map(|key| section.get(key)) {
            [Some(state), None, None, None] => Ok(Condition::Inflow(self.state(state)?)),
            [None, Some(state), None, None] => Ok(Condition::Drain(self.state(state)?)),
            [None, None, Some(state), None] => Ok(Condition::Reservoir(self.state(state)?)),
            [None, None, None, Some(pressure)] => Ok(Condition::Pressure(pressure.quantity(Dimension::Pressure)?)),
            _ => Err(entry.expected(WITH_STATE)),
        }
    }

    pub(super) fn initial(
        &self,
        top: &Section,
        boundaries: &[(String, Condition<StateName>)],
        has_body: bool,
    ) -> Result<Initial<StateName>> {
        let section = top.optional("initial", |entry| entry.section(&["state", "region"]))?;
        let get = |key| section.as_ref().and_then(|section| section.get(key));
        let inflow = boundaries.iter().find_map(|(_, condition)| match condition {
            Condition::Inflow(state) => Some(state.clone()),
            _ => None,
        });
        let implied = match &self.states[..] {
            [only] => Some(StateName(only.clone())),
            _ => inflow.or_else(|| self.freestream()).filter(|_| has_body),
        };
        let missing = || CaseError::new("initial.state", "is missing; add [initial] with state = \"NAME\"");
        let state = get("state").map_or_else(|| implied.ok_or_else(missing), |entry| self.state(entry))?;
        let regions = get("region").map(TomlEntry::list).unwrap_or_default();
        Ok(Initial { state, regions: regions.iter().map(|entry| self.region(entry)).collect::<Result<_>>()? })
    }

    fn region(&self, entry: &TomlEntry) -> Result<Region<StateName>> {
        let section = entry.section(&["state", "x", "y", "circle", "wave", "pulse", "where", "average"])?;
        section.exclusive("where", &["x", "y", "circle", "wave", "pulse"])?;
        section.exclusive("circle", &["x", "y", "wave", "pulse"])?;
        section.exclusive("wave", &["x", "y", "pulse"])?;
        section.exclusive("pulse", &["x", "y"])?;
        let round = |entry: &TomlEntry, size: &str| -> Result<_> {
            let shape = entry.section(&["center", size])?;
            let center = vector(shape.required("center", "center = [0, 0]")?, TomlEntry::length)?;
            Ok((center, shape.required(size, &format!("{size} = 0.1"))?.length()?))
        };
        let shape = if let Some((center, radius)) = section.optional("circle", |entry| round(entry, "radius"))? {
            Shape::Circle { center, radius }
        } else if let Some((center, width)) = section.optional("pulse", |entry| round(entry, "width"))? {
            Shape::Pulse { center, width }
        } else if let Some(wave) = section.optional("wave", |entry| entry.section(&["per_metre"]))? {
            Shape::Wave { per_metre: vector(wave.required("per_metre", "per_metre = [1, 0]")?, TomlEntry::number)? }
        } else if let Some(condition) = section.optional("where", |entry| entry.formula(FormulaKind::Condition))? {
            Shape::Where(condition)
        } else {
            Shape::Band { x: section.optional("x", range)?, y: section.optional("y", range)? }
        };
        let average = section.optional("average", TomlEntry::flag)?.unwrap_or(false);
        Ok(Region { state: self.state(section.required("state", "state = \"NAME\"")?)?, shape, average })
    }
}

pub fn add_body_conditions(boundaries: &mut Vec<(String, Condition<StateName>)>, freestream: StateName) {
    let defaults = [Condition::Inflow(freestream), Condition::Wall, Condition::Symmetry, Condition::Outflow];
    for (side, condition) in BODY_SIDES.into_iter().zip(defaults) {
        if !boundaries.iter().any(|(name, _)| same_name(name, side) || same_name(name, DEFAULT_BOUNDARY)) {
            boundaries.push((side.to_owned(), condition));
        }
    }
}

fn range(entry: &TomlEntry) -> Result<[f64; 2]> {
    entry.pair("[-0.5, 0.5]", TomlEntry::length)
}

/// Reads two components. The second is 0 if it is left out, as it may be on a line.
pub fn vector<'a>(entry: &TomlEntry<'a>, read: impl Fn(&TomlEntry<'a>) -> Result<f64>) -> Result<[f64; 2]> {
    match &entry.list()[..] {
        [x] => Ok([read(x)?, 0.0]),
        _ => entry.pair("[1.5, 0]", read),
    }
}

pub fn mesh(entry: &TomlEntry, import: Import) -> Result<MeshSpec> {
    let any_kind = entry.section(MESH_KEYS)?;
    let kind = any_kind.required("kind", "kind = \"line\", \"box\", \"sphere\", \"body\", \"channel\" or \"file\"")?;
    let (kind, keys) = kind.choice("kind of mesh", &MESH_KINDS, |(name, _)| name)?;
    let section = entry.section(keys)?;
    let extent = |key| range(section.required(key, &format!("{key} = [-0.5, 0.5]"))?);
    let count = || section.required("cells", "cells = 800")?.count();
    let counts = || section.required("cells", "cells = [40, 40]")?.pair("[40, 40]", TomlEntry::count);
    let polyline = |key| -> Result<Vec<Point>> {
        let points = section.required(key, &format!("{key} = [[0, 0], [1, 0.2]]"))?.list();
        points.iter().map(|point| point.pair("[1, 0.2]", TomlEntry::length)).collect()
    };
    let kind = match kind {
        "line" => MeshKind::Line { x: extent("x")?, cells: count()? },
        "box" => MeshKind::Box { x: extent("x")?, y: extent("y")?, cells: counts()? },
        "sphere" => {
            MeshKind::Sphere { radius: section.required("radius", "radius = 0.01")?.length()?, cells: counts()? }
        }
        "body" => MeshKind::Body { points: polyline("points")?, cells: count()? },
        "channel" => {
            MeshKind::Channel { walls: Channel { bottom: polyline("bottom")?, top: polyline("top")? }, cells: count()? }
        }
        _ => {
            let entry = section.required("path", "path = \"mesh.su2\"")?;
            let scale = section.optional("scale", TomlEntry::length)?.unwrap_or(1.0);
            let (path, description) = import(&entry.text()?).map_err(|error| entry.error(error))?;
            MeshKind::File { path, scale, description }
        }
    };
    let axisymmetric = section.optional("axisymmetric", TomlEntry::flag)?.unwrap_or(false);
    Ok(MeshSpec { kind, axisymmetric, area: section.optional("area", area)? })
}

fn area(entry: &TomlEntry) -> Result<Area> {
    if !entry.item.is_array() {
        return entry.formula(FormulaKind::Value).map(Area::Formula);
    }
    let point = |point: &TomlEntry| {
        let [x, area] = point.pair("[0.1, 2e-4]", |entry| Ok(entry.clone()))?;
        Ok([x.length()?, area.quantity(Dimension::Area)?])
    };
    entry.list().iter().map(point).collect::<Result<_>>().map(Area::Points)
}

pub fn gauge(entry: &TomlEntry, is_on_line: bool) -> Result<Gauge> {
    let section = entry.section(&["name", "at"])?;
    let at = section.required("at", if is_on_line { "at = 0.5" } else { "at = [0.5, 0]" })?;
    let at =
        if is_on_line { [vector(at, TomlEntry::length)?[0], 0.0] } else { at.pair("[0.5, 0]", TomlEntry::length)? };
    Ok(Gauge { name: section.required("name", "name = \"end\"")?.text()?.trim().to_owned(), at })
}
