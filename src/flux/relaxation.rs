//! REL: Bouchut's pressure-relaxation solver (Nonlinear Stability of Finite Volume Methods for
//! Hyperbolic Conservation Laws, 2004, section 2.4).
//!
//! Positive and entropy stable, exact on a contact, and the cheapest of the three: the one to
//! choose unless a strong shock lies along the mesh, where it can grow a carbuncle.

use super::{FaceState, Fan, FanState, Polytropic, RiemannSolver, SplitFlux};
use crate::simd::Real;

pub struct Relaxation;

struct Star<R> {
    velocity: R,
    pressure: R,
    /// a/ρ: the speed of each outer wave through the gas ahead of it.
    relative_speeds: [R; 2],
}

#[inline(always)]
fn star<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> Star<R> {
    // The side at the lower pressure goes first, since the other's estimate needs its impedance.
    let rises = left.pressure.less(right.pressure);
    let (low, high) = (FaceState::select(rises, left, right), FaceState::select(rises, right, left));
    let closing = left.velocity - right.velocity;
    let jump = high.pressure - low.pressure;
    let low_speed = jump.mul_add(high.cached, closing).at_least(0.0).scale_add(gas.half_sum, low.sound);
    let high_speed = (closing - jump / (low.density * low_speed)).at_least(0.0).scale_add(gas.half_sum, high.sound);
    let relative_speeds = [R::select(rises, low_speed, high_speed), R::select(rises, high_speed, low_speed)];

    let (a_left, a_right) = (left.density * relative_speeds[0], right.density * relative_speeds[1]);
    let share = (a_left + a_right).recip();
    Star {
        velocity: (a_left * left.velocity + a_right * right.velocity + (left.pressure - right.pressure)) * share,
        pressure: (a_left * a_right).mul_add(closing, a_right * left.pressure + a_left * right.pressure) * share,
        relative_speeds,
    }
}

impl RiemannSolver for Relaxation {
    #[inline(always)]
    fn cache<R: Real>(_: &Polytropic, _: R, _: R, admittance: R) -> R {
        admittance
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let star = star(gas, left, right);
        let speeds = [left.velocity - star.relative_speeds[0], right.velocity + star.relative_speeds[1]];
        let from_left = star.velocity.above(0.0);
        let upwind = FaceState::select(from_left, left, right);
        // The jump conditions make the star flux a blend of the contact's and the upwind state's.
        // The star pressure is the relaxed p*, not that of the equation of state.
        let wave = R::select(from_left, speeds[0].at_most(0.0), speeds[1].at_least(0.0));
        let blend = star.velocity / (star.velocity - wave);
        let star_work = star.pressure * star.velocity;
        let carry = blend * (upwind.velocity - wave);
        SplitFlux {
            carry: [carry.only(from_left), R::select(from_left, R::zero(), carry)],
            pressure: blend.mul_add(upwind.pressure - star.pressure, star.pressure),
            work: blend.mul_add(upwind.pressure.mul_add(upwind.velocity, -star_work), star_work),
            speed: speeds[1].max(-speeds[0]),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let Star { velocity, pressure, relative_speeds } = star(gas, left, right);
        let speeds = [left.velocity - relative_speeds[0], velocity, right.velocity + relative_speeds[1]];
        let behind = |side: &FaceState, wave: f64| FanState {
            density: side.density * (side.velocity - wave) / (velocity - wave),
            velocity,
            pressure,
        };
        Fan::three_waves(left, right, speeds, [behind(left, speeds[0]), behind(right, speeds[2])])
    }
}

/// REL between a state and its mirror image, in closed form, so that nothing at all leaks.
/// The normal points into the wall.
#[inline(always)]
pub fn wall_flux<R: Real>(gas: &Polytropic, side: &FaceState<R>) -> SplitFlux<R> {
    let relative_speed = side.velocity.at_least(0.0).scale_add(2.0 * gas.half_sum, side.sound);
    SplitFlux {
        carry: [R::zero(); 2],
        pressure: (side.density * relative_speed).mul_add(side.velocity, side.pressure),
        work: R::zero(),
        speed: relative_speed - side.velocity,
    }
}
