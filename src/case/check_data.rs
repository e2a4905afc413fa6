//! Checks that each set of measured data has a plot to be drawn on.

use super::limits::{MAX_DATA_POINTS, MAX_DATA_SETS, MAX_TITLE_LETTERS};
use super::{CaseError, DataSet, DataTarget, Result};
use crate::analysis::{Along, Body, Probe, Quantity, wall_faces};
use crate::gas::Gas;
use crate::input::toml::bounds::{check_letters, coordinates};
use crate::input::toml::key::KeyPath;
use crate::input::unknown;
use crate::mesh::Locator;
use crate::solver::Problem;
use crate::theory::HeatBath;

fn key(index: usize) -> KeyPath {
    KeyPath::of(&["data"]).index(index)
}

pub fn check_field(key: &KeyPath, field: &str, gas: &Gas) -> Result<()> {
    Quantity::parse(field, gas).map(drop).ok_or_else(|| {
        let known: Vec<_> = Quantity::known(gas).map(|quantity| quantity.name(gas)).collect();
        CaseError::new(key, unknown("field", field, &known))
    })
}

/// Checks what needs no mesh.
pub fn check_data(sets: &[DataSet], gas: &Gas) -> Result<()> {
    if sets.len() > MAX_DATA_SETS {
        return Err(CaseError::new("data", format!("the limit is {MAX_DATA_SETS} sets of data")));
    }
    let mut total = 0;
    for (index, set) in sets.iter().enumerate() {
        check_letters(&key(index).key("label").to_string(), &set.label, MAX_TITLE_LETTERS)?;
        if let DataTarget::Field { field, along, .. } = &set.target {
            check_field(&key(index).key("field"), field, gas)?;
            if let Along::Probe(ends) = along {
                ends.iter().try_for_each(|&end| coordinates(&key(index).key("along"), end))?;
            }
        }
        total += set.points.len();
        let message = match &set.points[..] {
            [] => "has no row with both x and y; choose other columns".to_owned(),
            _ if total > MAX_DATA_POINTS => {
                format!("makes {total} points in all, and the limit is {MAX_DATA_POINTS}; thin the data out")
            }
            points if points.iter().flat_map(|point| [point.at, point.error]).flatten().any(|v| !v.is_finite()) => {
                "has a value that is not finite once it is scaled; check its scale".to_owned()
            }
            _ => continue,
        };
        return Err(CaseError::new(key(index), message));
    }
    Ok(())
}

pub fn check_data_lines(sets: &[DataSet], problem: &Problem) -> Result<()> {
    for (index, set) in sets.iter().enumerate() {
        if let Some(reason) = set.target.along().and_then(|along| missing_line(along, problem)) {
            return Err(CaseError::new(key(index).key("along"), reason));
        }
    }
    Ok(())
}

/// Returns the reason why the problem has no such line, if it has none.
pub fn missing_line(along: Along, problem: &Problem) -> Option<&'static str> {
    let mesh = &problem.mesh;
    let is_heat_bath = || mesh.is_line() && HeatBath::applies_to(problem);
    match along {
        Along::X if is_heat_bath() => Some("a heat bath is plotted against time; use \"time\""),
        Along::X if !mesh.is_line() => Some(
            "a 2D case has no plot along x alone; use \"stagnation-line\", \"wall\" or { from = [x, y], to = [x, y] }",
        ),
        Along::Time if !is_heat_bath() => {
            Some("only a heat bath, which is a uniform gas at rest on a line mesh, is plotted against time")
        }
        Along::Gauge(_) if problem.settings.is_steady() => Some("a gauge has a history only in a time-accurate run"),
        Along::X | Along::Time | Along::Gauge(_) => None,
        Along::Streamline(_) if !problem.settings.is_steady() => {
            Some("the gas follows a streamline only in a steady run")
        }
        Along::Streamline(seed) => Locator::new(mesh)
            .cell_at(mesh, seed)
            .is_none()
            .then_some("the streamline's point lies outside the mesh; move it"),
        _ if mesh.is_line() => Some("a line mesh has no such line; use \"x\""),
        Along::StagnationLine => {
            Body::of(problem).is_none().then_some("a stagnation line needs a wall that faces a supersonic inflow")
        }
        Along::Wall => wall_faces(problem).is_empty().then_some("no boundary is a wall; choose another line"),
        Along::Probe([from, to]) => {
            Probe::new(mesh, from, to).is_empty().then_some("the line does not cross the mesh; move its ends")
        }
    }
}
