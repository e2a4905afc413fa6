//! Checks of the values in a case, apart from its gas and states.

use super::check_data::check_data;
use super::limits::*;
use super::model::*;
use super::states::{Resolved, unknown_state};
use super::{CaseError, Result};
use crate::input::toml::bounds::{ascending, check_letters, coordinates, positive, within};
use crate::input::toml::key::KeyPath;
use crate::input::{Formula, format_count, same_name, unknown};
use crate::mesh::{Point, check_outline};
use crate::solver::{Condition, End, Settings, Shape};

impl Case {
    /// Checks everything that can be checked without making the mesh.
    pub(crate) fn validate(&self) -> Result<()> {
        self.resolve().map(drop)
    }

    pub(crate) fn resolve(&self) -> Result<Resolved> {
        check_letters("title", &self.title, MAX_TITLE_LETTERS)?;
        check_letters("description", &self.description, MAX_DESCRIPTION_LETTERS)?;
        check_letters("topic", &self.topic, MAX_NAME_LETTERS)?;
        let resolved = Resolved::new(self)?;
        check_mesh(&self.mesh, resolved.gas.layout().variables())?;
        self.check_initial()?;
        self.check_boundaries()?;
        self.check_formulas_on_line()?;
        self.check_gauges()?;
        self.design_freestream(&resolved)?;
        check_solver(&self.solver)?;
        check_data(&self.data, &resolved.gas)?;
        if let Some(measured) = &self.measurement {
            check_letters("measurement.label", &measured.label, MAX_TITLE_LETTERS)?;
            positive(&KeyPath::of(&["measurement", "standoff"]), measured.standoff)?;
            within(&KeyPath::of(&["measurement", "uncertainty"]), measured.uncertainty, [0.0, measured.standoff])?;
        }
        Ok(resolved)
    }

    fn check_state(&self, key: &KeyPath, name: &StateName) -> Result<()> {
        self.state(name).map(drop).ok_or_else(|| unknown_state(self, key, name))
    }

    fn check_initial(&self) -> Result<()> {
        self.check_state(&KeyPath::of(&["initial", "state"]), &self.initial.state)?;
        let regions = KeyPath::of(&["initial", "region"]);
        if self.initial.regions.len() > MAX_REGIONS {
            return Err(CaseError::new(regions, format!("the limit is {MAX_REGIONS} regions")));
        }
        for (index, region) in self.initial.regions.iter().enumerate() {
            let key = regions.index(index);
            self.check_state(&key.key("state"), &region.state)?;
            match region.shape {
                Shape::Band { x: None, y: None } => {
                    return Err(CaseError::new(key, "has no shape; add x, y, circle, wave, pulse or where"));
                }
                Shape::Band { y: Some(_), .. } if matches!(self.mesh.kind, MeshKind::Line { .. }) => {
                    return Err(CaseError::new(key.key("y"), "a line has no y; remove it, or use a box"));
                }
                Shape::Band { x, y } => {
                    x.map_or(Ok(()), |x| ascending(&key.key("x"), x))?;
                    y.map_or(Ok(()), |y| ascending(&key.key("y"), y))?;
                }
                Shape::Circle { center, radius } => {
                    coordinates(&key.key("circle").key("center"), center)?;
                    positive(&key.key("circle").key("radius"), radius)?;
                }
                Shape::Pulse { center, width } => {
                    coordinates(&key.key("pulse").key("center"), center)?;
                    positive(&key.key("pulse").key("width"), width)?;
                }
                Shape::Wave { per_metre } => coordinates(&key.key("wave").key("per_metre"), per_metre)?,
                Shape::Where(_) => {}
            }
        }
        Ok(())
    }

    /// Refuses a formula that names y on a line.
    fn check_formulas_on_line(&self) -> Result<()> {
        let mut formulas: Vec<(KeyPath, &Formula)> = Vec::new();
        for (name, spec) in &self.states {
            let StateSpec::Given(given) = spec else { continue };
            let key = |value| KeyPath::of(&[&["states", &name.0], &given.keys_of(value)[..]].concat());
            formulas.extend(given.formulas.iter().map(|(value, formula)| (key(value), formula)));
        }
        for (index, region) in self.initial.regions.iter().enumerate() {
            let Shape::Where(condition) = &region.shape else { continue };
            formulas.push((KeyPath::of(&["initial", "region"]).index(index).key("where"), condition));
        }
        if let Some(Area::Formula(area)) = &self.mesh.area {
            formulas.push((KeyPath::of(&["mesh", "area"]), area));
        }
        let with_y = formulas.into_iter().find(|(_, formula)| self.is_line() && formula.names_y());
        with_y.map_or(Ok(()), |(key, _)| Err(CaseError::new(key, "a line has no y; write the formula in x alone")))
    }

    fn check_boundaries(&self) -> Result<()> {
        let names = self.boundary_names();
        let allowed = [&names[..], &[DEFAULT_BOUNDARY.to_owned()]].concat();
        for (name, condition) in &self.boundaries {
            let key = KeyPath::of(&["boundary", name]);
            if !allowed.iter().any(|known| same_name(known, name)) {
                return Err(CaseError::new(key, unknown("boundary", name, &allowed)));
            }
            condition.state().map_or(Ok(()), |state| self.check_state(&key, state))?;
            if let Condition::Pressure(pressure) = condition {
                positive(&key.key("pressure"), *pressure)?;
            }
        }
        names.iter().find(|name| self.condition(name).is_none()).map_or(Ok(()), |name| {
            let message = "has no condition; give it, or boundary.default, one of \"wall\", \"symmetry\", \
                           \"outflow\", \"periodic\" and { inflow = \"STATE\" }";
            Err(CaseError::new(KeyPath::of(&["boundary", name]), message))
        })
    }
}

fn check_mesh(mesh: &MeshSpec, variables: usize) -> Result<()> {
    let key = |name| KeyPath::of(&["mesh", name]);
    let extent = |name, range: [f64; 2], cells: usize| {
        ascending(&key(name), range)?;
        coordinates(&key(name), range)?;
        let length = range[1] - range[0];
        if length < SIZES[0] || length / (cells as f64) < 1e-10 * range[0].abs().max(range[1].abs()) {
            return Err(CaseError::new(
                key(name),
                "is too short to tell its cells apart; widen it, or move it towards 0",
            ));
        }
        Ok(())
    };
    let (cells, [min, max]) = match &mesh.kind {
        MeshKind::Line { cells, .. } => (*cells, [1, MAX_CELLS]),
        MeshKind::Box { cells, .. } | MeshKind::Sphere { cells, .. } => {
            (cells[0].saturating_mul(cells[1]), [1, MAX_CELLS])
        }
        MeshKind::Body { cells, .. } | MeshKind::Channel { cells, .. } => (*cells, [MIN_BODY_CELLS, MAX_BODY_CELLS]),
        MeshKind::File { description, .. } => (description.cells.len(), [1, MAX_CELLS]),
    };
    if !(min..=max).contains(&cells) {
        let message =
            format!("asks for {} cells; this mesh needs at least {min}, and its limit is {max}", format_count(cells));
        return Err(CaseError::new(key("cells"), message));
    }
    if cells * variables > MAX_UNKNOWNS {
        let limit = MAX_UNKNOWNS / variables;
        let message = format!("with these species the limit is {limit} cells, not {cells}; {TOO_LARGE_REMEDY}");
        return Err(CaseError::new(key("cells"), message));
    }
    match &mesh.kind {
        MeshKind::Line { .. } if mesh.axisymmetric => {
            Err(CaseError::new(key("axisymmetric"), "a line has no axis; use a box, or set it to false"))
        }
        MeshKind::Line { x, cells } => {
            extent("x", *x, *cells)?;
            if let Some(Area::Points(points)) = &mesh.area { check_area(&key("area"), points, *x) } else { Ok(()) }
        }
        MeshKind::Box { y, .. } if mesh.axisymmetric && y[0] < 0.0 => {
            Err(CaseError::new(key("y"), "an axisymmetric mesh lies above its axis, y = 0; start y at 0 or more"))
        }
        MeshKind::Box { x, y, cells } => extent("x", *x, cells[0]).and(extent("y", *y, cells[1])),
        MeshKind::Sphere { radius, .. } => within(&key("radius"), *radius, SIZES),
        MeshKind::Body { points, .. } => {
            check_points(&key("points"), points)?;
            check_outline(points).map_err(|error| CaseError::new(key("points"), error))
        }
        MeshKind::Channel { walls, .. } => {
            check_points(&key("bottom"), &walls.bottom).and(check_points(&key("top"), &walls.top))?;
            walls.check().map_err(|error| CaseError::new("mesh", error))?;
            let is_below_axis = mesh.axisymmetric && walls.bounds()[0][1] < 0.0;
            let message = "an axisymmetric mesh lies above its axis, y = 0; raise the points below it";
            if is_below_axis { Err(CaseError::new(key("bottom"), message)) } else { Ok(()) }
        }
        MeshKind::File { scale, .. } => within(&key("scale"), *scale, SIZES),
    }
}

fn check_points(key: &KeyPath, points: &[Point]) -> Result<()> {
    if points.len() > MAX_BODY_POINTS {
        return Err(CaseError::new(key, format!("the limit is {MAX_BODY_POINTS} points")));
    }
    points.iter().enumerate().try_for_each(|(index, point)| coordinates(&key.index(index), *point))
}

fn check_area(key: &KeyPath, points: &[Point], [left, right]: [f64; 2]) -> Result<()> {
    check_points(key, points)?;
    points.iter().enumerate().try_for_each(|(index, point)| positive(&key.index(index), point[1]))?;
    if let Some(index) = points.array_windows().position(|[before, after]| after[0] < before[0]) {
        return Err(CaseError::new(key.index(index + 1), "lies left of the point before it; order the points by x"));
    }
    // Units may round an end by a digit.
    let slack = 1e-12 * (right - left);
    match points {
        [first, .., last] if first[0] <= left + slack && right - slack <= last[0] => Ok(()),
        _ => Err(CaseError::new(key, format!("must cover mesh.x, from {left} to {right} m; add a point at each end"))),
    }
}

fn check_solver(settings: &Settings) -> Result<()> {
    let key = |name| KeyPath::of(&["solver", name]);
    within(&key("cfl"), settings.cfl, [1e-6, 100.0])?;
    within(&key("gamma"), settings.gamma, [1.01, 10.0])?;
    match (settings.end, settings.time_step) {
        (End::Time(time), step) => {
            positive(&key("end_time"), time)?;
            step.map_or(Ok(()), |step| positive(&key("time_step"), step))
        }
        (End::Steady { .. }, Some(_)) => {
            Err(CaseError::new(key("time_step"), "a steady run takes its own step in each cell; use cfl or end_time"))
        }
        (End::Steady { residual_drop }, None) => within(&key("residual_drop"), residual_drop, [1e-16, 0.9]),
    }
}
