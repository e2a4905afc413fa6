//! The interface of a Riemann solver for a polytropic gas: the flux H of the paper's §5.

use super::fan::Fan;
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use crate::simd::Real;

/// A solver knows nothing of species or vibration.
pub trait RiemannSolver {
    /// Whether the flux reads [`FaceState::sensor`], which is computed only then.
    const READS_SENSOR: bool = false;
    /// Whether it has kernels of its own for unstructured meshes. They are a quarter faster, but slow to compile.
    const HAS_GATHERING_KERNEL: bool = false;

    /// Returns [`FaceState::cached`]: a costly function of one state, which is computed once for each
    /// cell instead of once for each face. `inverse_impedance` is 1/(ρc), and serves a solver that needs nothing.
    #[inline(always)]
    fn cache<R: Real>(_gas: &Polytropic, _rho: R, _p: R, inverse_impedance: R) -> R {
        inverse_impedance
    }

    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R>;

    /// Returns the waves and states from which `split_flux` is made.
    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan;
}

/// Work that is compiled once for each Riemann solver.
pub trait WithSolver {
    type Output;
    fn with<S: RiemannSolver>(self) -> Self::Output;
}
