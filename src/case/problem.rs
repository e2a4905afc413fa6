//! From a case to the problem that the solver takes.

use std::sync::Arc;

use super::check_data::check_data_lines;
use super::{Case, CaseError, MeshKind, MeshSpec, Resolved, Result, StateName};
use crate::gas::State;
use crate::mesh::{BoundaryId, DesignFreestream, Geometry, Mesh};
use crate::solver::{Condition, Initial, InitialState, Problem, Region};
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
            _ => Arc::new(self.mesh.build(freestream).map_err(|error| self.source.locate(error))?),
        };
        cache.0 = Some((self.mesh.clone(), freestream, mesh.clone()));
        self.problem_on(mesh)
    }

    /// Builds the problem on a mesh that was made for this case before.
    pub(crate) fn problem_on(&self, mesh: Arc<Mesh>) -> Result<Arc<Problem>> {
        let resolved = self.resolve()?;
        let condition = |(index, boundary): (usize, &String)| {
            let named = self.condition(boundary).ok_or_else(|| CaseError::new("boundary", "does not fit the mesh"))?;
            let on_boundary = |name: &StateName| self.state_on(BoundaryId::new(index), name, &resolved.gas, &mesh);
            Ok(match named.try_map(|name| resolved.state(name).cloned().map_or_else(|| on_boundary(name), Ok))? {
                Condition::Reservoir(state) => Condition::Reservoir(State { velocity: [0.0; 2], ..state }),
                other => other,
            })
        };
        let problem = Problem {
            gas: resolved.gas.clone(),
            model: self.gas.model,
            rate_multiplier: self.gas.rate_multiplier,
            initial: self.initial_on(&resolved, &mesh).map_err(|error| self.source.locate(error))?,
            conditions: mesh
                .boundary_names()
                .iter()
                .enumerate()
                .map(condition)
                .collect::<Result<_>>()
                .map_err(|error| self.source.locate(error))?,
            mesh,
            settings: self.solver,
        };
        check_data_lines(&self.data, &problem).map_err(|error| self.source.locate(error))?;
        self.check_gauges_on(&problem.mesh).map_err(|error| self.source.locate(error))?;
        Ok(Arc::new(problem))
    }

    fn initial_on(&self, resolved: &Resolved, mesh: &Mesh) -> Result<Initial> {
        self.check_conditions(mesh)?;
        let layer = |(index, name): (usize, &StateName)| match resolved.state(name) {
            Some(state) => Ok(Some(state.clone().into())),
            None => self.varying_layer(index, &resolved.gas, mesh),
        };
        let layers: Vec<Option<InitialState>> = self.initial.layers().enumerate().map(layer).collect::<Result<_>>()?;
        // A state with formulas that no cell holds gives way to any other.
        let any = layers.iter().flatten().next().ok_or_else(|| CaseError::new("initial", "leaves the mesh empty"))?;
        let state = |layer: usize| layers[layer].as_ref().unwrap_or(any).clone();
        let region = |(region, layer): (&Region<StateName>, usize)| Region {
            state: state(layer),
            shape: region.shape.clone(),
            average: region.average,
        };
        Ok(Initial { state: state(0), regions: self.initial.regions.iter().zip(1..).map(region).collect() })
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

    fn build(&self, freestream: DesignFreestream) -> Result<Mesh> {
        let mesh = match &self.kind {
            MeshKind::Line { x, cells } => Ok(Mesh::line(*x, *cells)),
            MeshKind::Box { x, y, cells } => Ok(Mesh::rectangle(self.geometry(), *x, *y, *cells)),
            MeshKind::Sphere { radius, cells } => Ok(Mesh::sphere(self.geometry(), *radius, *cells, freestream)),
            MeshKind::Body { points, cells } => Mesh::body(self.geometry(), points, *cells, freestream),
            MeshKind::Channel { walls, cells } => walls.mesh(self.geometry(), *cells),
            MeshKind::File { scale, description, .. } => Mesh::from_description(description, self.geometry(), *scale),
        };
        let mesh = mesh.map_err(|error| CaseError::new("mesh", error))?;
        match &self.area {
            Some(area) => area.applied_to(mesh),
            None => Ok(mesh),
        }
    }
}
