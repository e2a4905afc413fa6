//! From a case to the problem that the solver takes.

use std::sync::Arc;

use super::key::KeyPath;
use super::states::{Resolved, unknown_state};
use super::{Case, CaseError, MeshKind, MeshSpec, Motion, Result, StateName, StateSpec};
use crate::mesh::{Geometry, Mesh, MeshError, Stream};
use crate::solver::{Condition, Initial, Problem, Region};

/// What a body's outer boundary is sized for when nothing flows in.
const NOMINAL_STREAM: Stream = Stream { mach: 3.0, gamma: 1.4 };

/// The last mesh that was made, with all that it was made from.
#[derive(Clone, Debug, Default)]
pub struct MeshCache(Option<(MeshSpec, Stream, Arc<Mesh>)>);

impl MeshCache {
    /// Starts with a mesh that was made for this case before.
    pub fn holding(case: &Case, mesh: Arc<Mesh>) -> Self {
        let stream = case.resolve().and_then(|resolved| case.stream(&resolved));
        Self(stream.ok().map(|stream| (case.mesh.clone(), stream, mesh)))
    }
}

impl Case {
    pub(crate) fn problem(&self) -> Result<Arc<Problem>> {
        self.problem_with(&mut MeshCache::default())
    }

    /// Shares the mesh of the last call if nothing that shapes it has changed.
    pub(crate) fn problem_with(&self, cache: &mut MeshCache) -> Result<Arc<Problem>> {
        let stream = self.stream(&self.resolve()?)?;
        let mesh = match &cache.0 {
            Some((spec, sized_for, mesh)) if *spec == self.mesh && *sized_for == stream => mesh.clone(),
            _ => Arc::new(self.mesh.build(stream).map_err(|error| self.source.locate(CaseError::new("mesh", error)))?),
        };
        cache.0 = Some((self.mesh.clone(), stream, mesh.clone()));
        self.problem_on(mesh)
    }

    /// The problem on a mesh that was made for this case before.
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
        let region = |region: &Region<StateName>| Ok(Region { state: state(&region.state)?, shape: region.shape });
        let regions = self.initial.regions.iter().map(region).collect::<Result<_>>()?;
        Ok(Arc::new(Problem {
            gas: resolved.gas.clone(),
            model: self.gas.model,
            rate_multiplier: self.gas.rate_multiplier,
            initial: Initial { state: state(&self.initial.state)?, regions },
            conditions: mesh.boundary_names().iter().map(condition).collect::<Result<_>>()?,
            mesh,
            settings: self.solver,
        }))
    }

    /// The stream that the mesh is sized for. It is rounded, so that a slider seldom changes the mesh.
    pub(super) fn stream(&self, resolved: &Resolved) -> Result<Stream> {
        let has_body = matches!(self.mesh.kind, MeshKind::Sphere { .. } | MeshKind::Body { .. });
        let freestream = self.freestream_name().filter(|_| has_body);
        let Some((name, state)) = freestream.and_then(|name| Some((name, resolved.state(name)?))) else {
            return Ok(NOMINAL_STREAM);
        };
        let (mach, key) = match self.state(name) {
            Some(StateSpec::Given(given)) if let Motion::Mach(mach) = given.motion => (mach, "mach"),
            _ => (state.velocity[0] / resolved.gas.sound_speed(state), "u"),
        };
        let stream = Stream { mach, gamma: resolved.gas.gamma(&state.mass_fractions) };
        match self.mesh.kind {
            _ if state.velocity == [0.0; 2] && !self.solver.is_steady() => Ok(NOMINAL_STREAM),
            MeshKind::Sphere { .. } if mach > 1.0 => Ok(stream.rounded(0.002)),
            _ if mach > 1.0 => Ok(stream.rounded(0.01)),
            _ => Err(CaseError::new(
                KeyPath::of(&["states", &name.0, key]),
                format!(
                    "the freestream is subsonic (Mach {mach:.3} along +x), so there is no bow shock to fit this mesh \
                     to; make it supersonic"
                ),
            )),
        }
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

    fn build(&self, stream: Stream) -> Result<Mesh, MeshError> {
        match &self.kind {
            MeshKind::Line { x, cells } => Ok(Mesh::line(*x, *cells)),
            MeshKind::Box { x, y, cells } => Ok(Mesh::rectangle(self.geometry(), *x, *y, *cells)),
            MeshKind::Sphere { radius, cells } => Ok(Mesh::sphere(self.geometry(), *radius, *cells, stream)),
            MeshKind::Body { points, cells } => Mesh::body(self.geometry(), points, *cells, stream),
            MeshKind::File { scale, drawing, .. } => Mesh::from_drawing(drawing, self.geometry(), *scale),
        }
    }
}
