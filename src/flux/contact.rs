//! The Riemann problem with p_L = p_R and u_L = u_R, whose only wave is the contact (Toro, Riemann Solvers and Numerical
//! Methods for Fluid Dynamics, chapter 3). That is every face which no sound has reached.

use super::lift::SplitFlux;
use super::polytropic::FaceState;
use crate::simd::Real;

#[inline(always)]
pub fn is_lone_contact<R: Real>(left: &FaceState<R>, right: &FaceState<R>) -> R::Mask {
    ((left.p - right.p).abs() + (left.u - right.u).abs()).below(f64::MIN_POSITIVE)
}

/// Returns F = u U_K + (0, p n, p u, 0), with K the upwind side, in the lanes of `is_contact`, and `solve()` in the rest.
///
/// It serves a solver that is exact on a contact, and saves its work in undisturbed gas. A lane gets the same bits
/// whatever the others hold, or round-off would spread through that gas. `solve` must be `#[inline(always)]`.
#[inline(always)]
pub fn contact_flux_or<R: Real>(
    left: &FaceState<R>,
    right: &FaceState<R>,
    is_contact: R::Mask,
    solve: impl FnOnce() -> SplitFlux<R>,
) -> SplitFlux<R> {
    if R::all(is_contact) {
        return contact_flux(left, right);
    }
    let flux = solve();
    if R::any(is_contact) { SplitFlux::select(is_contact, &contact_flux(left, right), &flux) } else { flux }
}

#[inline(always)]
fn contact_flux<R: Real>(left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
    let FaceState { u, p, .. } = *left;
    SplitFlux {
        convective: [u.at_least(0.0), u.at_most(0.0)],
        pressure: p,
        work: p * u,
        speed: (u + right.c).max(left.c - u),
    }
}
