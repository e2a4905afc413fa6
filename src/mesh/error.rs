//! The error that generators and readers give.

/// The reason why there is no mesh, with the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct MeshError(pub(super) String);
