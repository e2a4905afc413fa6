//! From a case to the problem that the solver takes.

use std::sync::Arc;

use super::check_data::check_data_lines;
use super::states::unknown_state;
use super::{Case, CaseError, MeshKind, MeshSpec, Result, StateName};
use crate::input::toml::key::KeyPath;
use crate::mesh::{DesignFreestream, Geometry, Mesh, MeshError};
use crate::solver::{Condition, Initial, Problem, Region};
use crate::theory::HeatBath;

/// The last mesh that was made, with the inputs that it was made from.
#[derive(Clone, Debug, Default)]
pub struct MeshCache(Option<(MeshSpec, DesignFreestream, Arc<Mesh>)>);

impl MeshCache {
    /// Starts with a mesh that was made for this case before.
    pub fn with_mesh(case: &Case, mesh: Arc<Mesh>) -> Self {
        let freestream = case.resolve().and_then(|resolved| case.design_freestream(&resolved));
        Self(freestream.ok().map(|freestream| (case.mesh.clone(), freestream, mesh)))
    }
}

impl Case {
    pub(crate) fn problem(&self) -> Result<Arc<Problem>> {
        self.problem_with(&mut MeshCache::default())
    }

    /// Tests whether the case is a uniform gas at rest in a closed tube.
    pub(crate) fn is_heat_bath(&self) -> bool {
        self.is_line() && self.with_resolution(1).problem().is_ok_and(|problem| HeatBath::applies_to(&problem))
    }

    /// Builds the problem, and reuses the cached mesh if nothing that shapes it has changed.
    pub(crate) fn problem_with(&self, cache: &mut MeshCache) -> Result<Arc<Problem>> {
        let freestream = self.design_freestream(&self.resolve()?)?;
        let mesh = match &cache.0 {
            Some((spec, sized_for, mesh)) if *spec == self.mesh && *sized_for == freestream => mesh.clone(),
            _ => Arc::new(
                self.mesh.build(freestream).map_err(|error| self.source.locate(CaseError::new("mesh", error)))?,
            ),
        };
        cache.0 = Some((self.mesh.clone(), freestream, mesh.clone()));
        self.problem_on(mesh)
    }

    /// Builds the problem on a mesh that was made for this case before.
    pub(crate) fn problem_on(&self, mesh: Arc<Mesh>) -> Result<Arc<Problem>> {
        let resolved = self.resolve()?;
        let state = |name: &StateName| {
            resolved.state(name).cloned().ok_or_else(|| unknown_state(self, &KeyPath::default(), name))
        };
        let condition = |boundary: &String| {
            Ok(match self.condition(boundary).ok_or_else(|| CaseError::new("boundary", "does not fit the mesh"))? {
                Condition::Wall => Condition::Wall,
                Condition::Symmetry => Condition::Symmetry,
                Condition::Outflow => Condition::Outflow,
                Condition::Periodic => Condition::Periodic,
                Condition::Inflow(name) => Condition::Inflow(state(name)?),
                Condition::Drain(name) => Condition::Drain(state(name)?),
            })
        };
        let region = |region: &Region<StateName>| {
            Ok(Region { state: state(&region.state)?, shape: region.shape, average: region.average })
        };
        let regions = self.initial.regions.iter().map(region).collect::<Result<_>>()?;
        let problem = Problem {
            gas: resolved.gas.clone(),
            model: self.gas.model,
            rate_multiplier: self.gas.rate_multiplier,
            initial: Initial { state: state(&self.initial.state)?, regions },
            conditions: mesh.boundary_names().iter().map(condition).collect::<Result<_>>()?,
            mesh,
            settings: self.solver,
        };
        check_data_lines(&self.data, &problem).map_err(|error| self.source.locate(error))?;
        Ok(Arc::new(problem))
    }
}

impl MeshSpec {
    pub fn geometry(&self) -> Geometry {
        match self.kind {
            MeshKind::Line { .. } => Geometry::Line,
            _ if self.axisymmetric => Geometry::Axisymmetric,
            _ => Geometry::Planar,
        }
    }

    fn build(&self, freestream: DesignFreestream) -> Result<Mesh, MeshError> {
        match &self.kind {
            MeshKind::Line { x, cells } => Ok(Mesh::line(*x, *cells)),
            MeshKind::Box { x, y, cells } => Ok(Mesh::rectangle(self.geometry(), *x, *y, *cells)),
            MeshKind::Sphere { radius, cells } => Ok(Mesh::sphere(self.geometry(), *radius, *cells, freestream)),
            MeshKind::Body { points, cells } => Mesh::body(self.geometry(), points, *cells, freestream),
            MeshKind::File { scale, description, .. } => Mesh::from_description(description, self.geometry(), *scale),
        }
    }
}
