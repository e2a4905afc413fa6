//! The freestream for which the mesh around a body is sized.

use super::{Case, CaseError, MeshKind, Motion, Resolved, Result, StateSpec};
use crate::input::toml::key::KeyPath;
use crate::mesh::DesignFreestream;

/// A body's outer boundary is sized for this freestream when nothing flows in.
const NOMINAL_FREESTREAM: DesignFreestream = DesignFreestream { mach: 3.0, gamma: 1.4 };

impl Case {
    /// Returns the freestream that the mesh is sized for. It is rounded, so that a slider seldom changes the mesh.
    pub(super) fn design_freestream(&self, resolved: &Resolved) -> Result<DesignFreestream> {
        let has_body = matches!(self.mesh.kind, MeshKind::Sphere { .. } | MeshKind::Body { .. });
        let freestream = self.freestream_name().filter(|_| has_body);
        let Some((name, state)) = freestream.and_then(|name| Some((name, resolved.state(name)?))) else {
            return Ok(NOMINAL_FREESTREAM);
        };
        let (mach, key) = match self.state(name) {
            Some(StateSpec::Given(given)) if let Motion::Mach(mach) = given.motion => (mach, "mach"),
            _ => (state.velocity[0] / resolved.gas.sound_speed(state), "u"),
        };
        let exact = DesignFreestream { mach, gamma: resolved.gas.gamma(&state.mass_fractions) };
        match self.mesh.kind {
            _ if state.velocity == [0.0; 2] && !self.solver.is_steady() => Ok(NOMINAL_FREESTREAM),
            MeshKind::Sphere { .. } if mach > 1.0 => Ok(exact.rounded(0.002)),
            _ if mach > 1.0 => Ok(exact.rounded(0.01)),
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
