//! REL: Bouchut's pressure-relaxation solver (Nonlinear Stability of Finite Volume Methods for
//! Hyperbolic Conservation Laws, 2004, §2.4), as in the paper's §5.3, and its wall flux of §5.4.
//!
//! It is exact on a contact and the cheapest of the paper's three. It can grow a carbuncle on a strong
//! shock that lies along the mesh.

use super::contact::{contact_flux_or, is_lone_contact};
use super::fan::{Fan, FanState};
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "rel",
    label: "REL",
    description: "Bouchut's pressure relaxation: three waves. As sharp as Godunov, for less.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::ALL,
    shock_stable: false,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct Relaxation;

/// The star region: u*, p*, and the speeds S_L and S_R of the waves that bound it.
pub(super) struct StarRegion<R> {
    u: R,
    p: R,
    pub speeds: [R; 2],
}

/// The Lagrangian sound speeds, with 1 the side at the lower pressure and 2 the other, are
///
/// a_1/ρ_1 = c_1 + (γ + 1)/2 ((p_2 − p_1)/(ρ_2 c_2) + u_L − u_R)⁺,
/// a_2/ρ_2 = c_2 + (γ + 1)/2 ((p_1 − p_2)/a_1 + u_L − u_R)⁺.
#[inline(always)]
pub(super) fn star_region<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> StarRegion<R> {
    let left_is_1 = left.p.less(right.p);
    let (one, two) = (FaceState::select(left_is_1, left, right), FaceState::select(left_is_1, right, left));
    let (du, dp) = (left.u - right.u, two.p - one.p);
    let a_by_rho_1 = dp.mul_add(two.cached, du).at_least(0.0).scale_add(gas.half_gamma_plus_1, one.c);
    let a_by_rho_2 = (du - dp / (one.rho * a_by_rho_1)).at_least(0.0).scale_add(gas.half_gamma_plus_1, two.c);
    let a_by_rho = [R::select(left_is_1, a_by_rho_1, a_by_rho_2), R::select(left_is_1, a_by_rho_2, a_by_rho_1)];

    StarRegion::between(left, right, a_by_rho)
}

impl<R: Real> StarRegion<R> {
    /// The Lagrangian sound speeds give S_L = u_L − a_L/ρ_L, S_R = u_R + a_R/ρ_R, and
    ///
    /// u* = (a_L u_L + a_R u_R + p_L − p_R) / (a_L + a_R),
    /// p* = (a_R p_L + a_L p_R + a_L a_R (u_L − u_R)) / (a_L + a_R).
    #[inline(always)]
    pub(super) fn between(left: &FaceState<R>, right: &FaceState<R>, a_by_rho: [R; 2]) -> Self {
        let (a_left, a_right) = (left.rho * a_by_rho[0], right.rho * a_by_rho[1]);
        let inverse_sum = (a_left + a_right).recip();
        Self {
            u: (a_left * left.u + a_right * right.u + (left.p - right.p)) * inverse_sum,
            p: (a_left * a_right).mul_add(left.u - right.u, a_right * left.p + a_left * right.p) * inverse_sum,
            speeds: [left.u - a_by_rho[0], right.u + a_by_rho[1]],
        }
    }

    /// F = u* U*_K + (0, p* n, p* u*, 0), where K is the side upwind of the contact. The paper prints
    /// f(U*_K), but only the relaxation pressure p* keeps the scheme positive.
    ///
    /// The jump conditions across S = min(S_L, 0) or max(S_R, 0) eliminate U*_K. With b = u*/(u* − S):
    /// w_K = b (u_K − S), Π = p* + b (p_K − p*) and Ψ = p* u* + b (p_K u_K − p* u*). In supersonic flow
    /// S = 0, so b = 1 and F = F_K.
    #[inline(always)]
    pub(super) fn flux(&self, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let [s_left, s_right] = self.speeds;
        let from_left = self.u.above(0.0);
        let upwind = FaceState::select(from_left, left, right);
        let s = R::select(from_left, s_left.at_most(0.0), s_right.at_least(0.0));
        let b = self.u / (self.u - s);
        let pu_star = self.p * self.u;
        let w = b * (upwind.u - s);
        SplitFlux {
            convective: [w.only(from_left), R::select(from_left, R::zero(), w)],
            pressure: b.mul_add(upwind.p - self.p, self.p),
            work: b.mul_add(upwind.p.mul_add(upwind.u, -pu_star), pu_star),
            speed: s_right.max(-s_left),
        }
    }
}

impl StarRegion<f64> {
    /// The star densities are ρ*_K = ρ_K (u_K − S_K)/(u* − S_K).
    pub(super) fn fan(&self, left: &FaceState, right: &FaceState) -> Fan {
        let Self { u, p, speeds: [s_left, s_right] } = *self;
        let star = |state: &FaceState, s: f64| FanState {
            density: state.rho * (state.u - s) / (u - s),
            velocity: u,
            pressure: p,
        };
        Fan::three_waves(left, right, [s_left, u, s_right], [star(left, s_left), star(right, s_right)])
    }
}

impl RiemannSolver for Relaxation {
    const HAS_GATHERING_KERNEL: bool = true;

    /// 1/(ρc).
    #[inline(always)]
    fn cache<R: Real>(_: &Polytropic, _: R, _: R, inverse_impedance: R) -> R {
        inverse_impedance
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        contact_flux_or(
            left,
            right,
            is_lone_contact(left, right),
            #[inline(always)]
            || star_region(gas, left, right).flux(left, right),
        )
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        star_region(gas, left, right).fan(left, right)
    }
}

/// F = (0, (p + a u) n, 0, 0), with a/ρ = c + (γ + 1) u⁺ and n pointing into the wall.
///
/// This is REL between a state and its mirror image, in closed form, so that no mass crosses even by
/// round-off. The paper writes γ(Y) here; the relaxation γ is the one that REL itself gives.
#[inline(always)]
pub fn wall_flux<R: Real>(gas: &Polytropic, state: &FaceState<R>) -> SplitFlux<R> {
    let a_by_rho = state.u.at_least(0.0).scale_add(2.0 * gas.half_gamma_plus_1, state.c);
    SplitFlux {
        convective: [R::zero(); 2],
        pressure: (state.rho * a_by_rho).mul_add(state.u, state.p),
        work: R::zero(),
        speed: a_by_rho - state.u,
    }
}
