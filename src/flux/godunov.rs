//! GOD: the flux of the exact Riemann solution (Godunov, Matematicheskii Sbornik 47, 1959), as in the
//! paper's §5.1. The solution is that of Toro, Riemann Solvers and Numerical Methods for Fluid
//! Dynamics, chapter 4, vacuum and sonic rarefactions included.
//!
//! It is the least dissipative and the most costly of the paper's three. It can grow a carbuncle on a
//! strong shock that lies along the mesh.

use super::contact::{contact_flux_or, is_lone_contact};
use super::fan::{Fan, FanState, Wave, WaveKind};
use super::info::{Closure, FluxGuarantees, FluxInfo, SteadyControls};
use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};
use super::riemann_solver::RiemannSolver;
use crate::simd::Real;

pub const INFO: FluxInfo = FluxInfo {
    name: "god",
    label: "GOD",
    description: "Godunov: the exact Riemann solver. Sharp, and the most costly.",
    closure: Closure::EnergyRelaxation,
    guarantees: FluxGuarantees::ALL,
    shock_stable: false,
    steady: SteadyControls { shock_step_factor: 0.0 },
};

pub struct Godunov;

/// The controls of Newton's iteration for p*.
struct PressureIteration {
    /// The (p*/p)^z up to which a shock counts as isentropic. The two agree to third order in its strength.
    weakest_shock: f64,
    /// The relative change of p* that ends the iteration. Its square is round-off.
    tolerance: f64,
    /// The iteration falls monotonically on a convex function, and takes under ten steps.
    max_steps: usize,
}

const ITERATION: PressureIteration = PressureIteration { weakest_shock: 1.0 + 1e-6, tolerance: 2e-8, max_steps: 60 };

/// The wave that joins side K to the star pressure. Derivatives are by ln r.
#[derive(Clone, Copy)]
struct OuterWave<R> {
    /// r = (p*/p_K)^z, which in a rarefaction is c*/c_K.
    r: R,
    /// Toro's pressure function f_K(p*): the change of velocity across the wave.
    f: R,
    df: R,
    /// The speed of the shock, or of the rarefaction's head, relative to the gas ahead of it.
    q: R,
    dq: R,
}

impl<R: Real> OuterWave<R> {
    /// f_K = 2 c_K/(γ − 1) (r − 1). For r > 1, q is that of a weak shock: c_K (1 + (r − 1)/(2μ)).
    #[inline(always)]
    fn isentropic(gas: &Polytropic, state: &FaceState<R>, p_to_z: R) -> Self {
        let r = p_to_z * state.cached;
        let escape_speed = state.c * (2.0 * gas.energy_per_pressure);
        Self {
            r,
            f: escape_speed * (r - 1.0),
            df: escape_speed * r,
            q: state.c * (r - 1.0).at_least(0.0).scale_add(0.5 / gas.mu, R::one()),
            dq: R::zero(),
        }
    }

    /// For a shock, f_K = (p* − p_K)/m and q = m/ρ_K, where its mass flux is given by
    /// m² = ρ_K (γ + 1)/2 (p* + μ p_K).
    #[inline(always)]
    fn exact(gas: &Polytropic, state: &FaceState<R>, p_to_z: R, p: R) -> Self {
        let isentropic = Self::isentropic(gas, state, p_to_z);
        let shock = isentropic.r.above(ITERATION.weakest_shock);
        if !R::any(shock) {
            return isentropic;
        }
        let m2_by_rho = state.p.scale_add(gas.mu, p) * gas.half_gamma_plus_1;
        let inverse_m = (state.rho * m2_by_rho).sqrt().recip();
        let f = (p - state.p) * inverse_m;
        let m_df_dp = (f * inverse_m * state.rho).scale_add(-0.5 * gas.half_gamma_plus_1, R::one());
        Self {
            r: isentropic.r,
            f: R::select(shock, f, isentropic.f),
            df: R::select(shock, p * inverse_m * m_df_dp * (1.0 / gas.z), isentropic.df),
            q: R::select(shock, m2_by_rho * inverse_m, isentropic.q),
            dq: (p * inverse_m * (0.5 * gas.half_gamma_plus_1 / gas.z)).only(shock),
        }
    }

    /// Applies the last, tiny Newton step to first order, which saves evaluating the wave again.
    #[inline(always)]
    fn extrapolate(&mut self, step: R) {
        self.r = self.r.mul_add(step, self.r);
        self.f = self.df.mul_add(step, self.f);
        self.q = self.dq.mul_add(step, self.q);
    }
}

struct ExactStar<R> {
    p: R,
    u: R,
    waves: [OuterWave<R>; 2],
}

/// Solves f_L(p*) + f_R(p*) = u_L − u_R. Then u* = (u_L + u_R + f_R − f_L)/2.
///
/// The unknown of Newton's method is (p*)^z. A rarefaction is linear in it, so the first guess, from two
/// rarefactions, needs no iteration unless there is a shock.
#[inline(always)]
fn exact_star<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> ExactStar<R> {
    let p_to_z = gas.two_rarefactions(left, right);
    let mut p = pressure_of(gas, left, right, p_to_z);
    let mut waves = [OuterWave::isentropic(gas, left, p_to_z), OuterWave::isentropic(gas, right, p_to_z)];
    let has_shock = waves[0].r.max(waves[1].r).above(ITERATION.weakest_shock);
    if R::any(has_shock) {
        (p, waves) = iterate(gas, left, right, [p_to_z, p], has_shock);
    }
    let u = ((left.u + right.u) + (waves[1].f - waves[0].f)) * 0.5;
    ExactStar { p, u, waves }
}

/// Returns p from p^z, by its ratio to the higher pressure.
#[inline(always)]
fn pressure_of<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>, p_to_z: R) -> R {
    left.p.max(right.p) * gas.pressure_ratio.of(p_to_z * left.cached.min(right.cached))
}

/// Returns p* and the two waves, from a guess of (p*)^z and p*.
#[inline(always)]
fn iterate<R: Real>(
    gas: &Polytropic,
    left: &FaceState<R>,
    right: &FaceState<R>,
    [mut p_to_z, mut p]: [R; 2],
    has_shock: R::Mask,
) -> (R, [OuterWave<R>; 2]) {
    R::call(
        #[inline(always)]
        move || {
            let du = left.u - right.u;
            // In a strong collision that guess is far too high. One shock that takes up all of u_L − u_R bounds p*.
            let closing_speed = du.at_least(0.0);
            let shock_speed = closing_speed.scale_add(gas.half_gamma_plus_1, left.c.max(right.c));
            let p_bound = (left.rho.max(right.rho) * shock_speed).mul_add(closing_speed, left.p.max(right.p) * 2.0);
            let too_high = p_bound.less(p);
            if R::any(too_high) {
                p_to_z = R::select(too_high, gas.p_to_minus_z(p_bound).recip(), p_to_z);
                p = R::select(too_high, p_bound, p);
            }
            let mut waves = [OuterWave::isentropic(gas, left, p_to_z), OuterWave::isentropic(gas, right, p_to_z)];
            for _ in 0..ITERATION.max_steps {
                waves = [OuterWave::exact(gas, left, p_to_z, p), OuterWave::exact(gas, right, p_to_z, p)];
                let residual = du - (waves[0].f + waves[1].f);
                let step = (residual / (waves[0].df + waves[1].df)).only(has_shock);
                if !R::any(step.abs().above(ITERATION.tolerance * gas.z)) {
                    p = (step * (1.0 / gas.z)).mul_add(p, p);
                    waves[0].extrapolate(step);
                    waves[1].extrapolate(step);
                    break;
                }
                p_to_z = step.mul_add(p_to_z, p_to_z);
                p = pressure_of(gas, left, right, p_to_z);
            }
            (p, waves)
        },
    )
}

/// ρ/ρ_K is (p + μ p_K)/(μ p + p_K) behind a shock, p/(p_K r²) in a rarefaction, and 0 in a vacuum.
#[inline(always)]
fn density_ratio<R: Real>(gas: &Polytropic, state: &FaceState<R>, p: R, r: R) -> R {
    let shock = r.above(1.0);
    let isentropic = (state.p * r * r).at_least(f64::MIN_POSITIVE);
    R::select(shock, state.p.scale_add(gas.mu, p), p) / R::select(shock, p.scale_add(gas.mu, state.p), isentropic)
}

/// F = (ρu, ρu² + p, (γp/(γ − 1) + ρu²/2) u) of the solution at x/t = 0, with Y, e_v, e_s and the
/// tangential velocity of the side K that is upwind of the contact. The paper's formula recomputes e_s
/// from p; its theorem needs e_s to be convected, as it is here.
///
/// The split form is w_K = ρu/ρ_K, Π = p + ρu (u − u_K) and Ψ = F_energy − w_K (ρE_r)_K.
#[inline(always)]
fn exact_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
    let star = exact_star(gas, left, right);
    let [left_wave, right_wave] = star.waves;
    // The problem is mirrored where u* < 0, so that the upwind side is always the left one.
    let from_left = star.u.above(0.0);
    let sign = R::select(from_left, R::one(), R::splat(-1.0));
    let mut upwind = FaceState::select(from_left, left, right);
    upwind.u = upwind.u * sign;
    let mut r = R::select(from_left, left_wave.r, right_wave.r);
    let f = R::select(from_left, left_wave.f, right_wave.f);
    let supersonic = R::select(from_left, left_wave.q, right_wave.q).less(upwind.u);

    // Inside a sonic rarefaction, u = c = 2/(γ + 1) (c_K + (γ − 1)/2 u_K).
    let (mut u, mut p) = (star.u.abs(), star.p);
    let invariant = upwind.u.scale_add(gas.half_gamma_minus_1, upwind.c);
    let tail_is_supersonic = R::and(r.below(1.0), (upwind.c * r).less(upwind.u - f));
    let sonic = R::and(tail_is_supersonic, upwind.u.less(upwind.c * (1.0 + f64::EPSILON)));
    if R::any(sonic) {
        let r_sonic = R::select(sonic, invariant / (upwind.c * gas.half_gamma_plus_1), R::one());
        r = R::select(sonic, r_sonic, r);
        u = R::select(sonic, upwind.c * r_sonic, u);
        p = R::select(sonic, upwind.p * gas.pressure_ratio.of(r_sonic), p);
    }

    let w = density_ratio(gas, &upwind, p, r) * u;
    let rho_u = upwind.rho * w;
    let pressure = rho_u.mul_add(u - upwind.u, p);
    let energy_flux = p.scale_add(gas.gamma * gas.energy_per_pressure, rho_u * u * 0.5) * u;
    let work = energy_flux - w * gas.energy(&upwind);
    let w = R::select(supersonic, upwind.u, w) * sign;
    SplitFlux {
        convective: [w.only(from_left), R::select(from_left, R::zero(), w)],
        pressure: R::select(supersonic, upwind.p, pressure),
        work: R::select(supersonic, upwind.p * upwind.u, work) * sign,
        speed: (right.u + right_wave.q).max(left_wave.q - left.u),
    }
}

impl RiemannSolver for Godunov {
    const HAS_GATHERING_KERNEL: bool = true;

    /// p^−z.
    #[inline(always)]
    fn cache<R: Real>(gas: &Polytropic, _: R, p: R, _: R) -> R {
        gas.p_to_minus_z(p)
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        contact_flux_or(
            left,
            right,
            is_lone_contact(left, right),
            #[inline(always)]
            || exact_flux(gas, left, right),
        )
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let ExactStar { p, u, waves } = exact_star(gas, left, right);
        let half = |state: &FaceState, outer: OuterWave<f64>, sign: f64| {
            let velocity = state.u + sign * outer.f;
            let head = state.u + sign * outer.q;
            let tail = velocity + sign * state.c * outer.r;
            let wave = if outer.r > 1.0 {
                Wave::sharp(WaveKind::Shock, head)
            } else {
                Wave { kind: WaveKind::Rarefaction, speeds: [head.min(tail), head.max(tail)] }
            };
            (wave, FanState { density: state.rho * density_ratio(gas, state, p, outer.r), velocity, pressure: p })
        };
        let (left_wave, left_star) = half(left, waves[0], -1.0);
        let (right_wave, right_star) = half(right, waves[1], 1.0);
        Fan {
            waves: vec![left_wave, Wave::sharp(WaveKind::Contact, u), right_wave],
            states: vec![left.into(), left_star, right_star, right.into()],
        }
    }
}
