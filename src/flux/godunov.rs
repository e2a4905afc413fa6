//! GOD: the exact Riemann solver (Godunov, Matematicheskii Sbornik 47, 1959).
//!
//! Positive, entropy stable and the least dissipative, vacuum and sonic fans included. It is the
//! dearest of the three, and can grow a carbuncle on a strong shock that lies along the mesh.

use super::{FaceState, Fan, FanState, Polytropic, RiemannSolver, SplitFlux, Wave, WaveKind};
use crate::simd::Real;

pub struct Godunov;

/// A shock and the isentrope agree to third order, so up to this c*/c they agree to round-off.
const WEAKEST_SHOCK: f64 = 1.0 + 1e-6;
/// A Newton step this small, as a share of p*, leaves an error of round-off.
const LAST_STEP: f64 = 2e-8;
/// Newton's method falls monotonically on this convex function, and takes under ten steps.
const MAX_STEPS: usize = 60;

/// The wave that takes one side to the star pressure.
#[derive(Clone, Copy)]
struct Branch<R> {
    /// (p*/p)^z.
    sound_ratio: R,
    /// How much the wave slows the gas's approach to the contact.
    slowing: R,
    /// d(slowing)/d ln(sound_ratio).
    slope: R,
    /// Of the wave's front, through the gas ahead of it.
    relative_speed: R,
    /// d(relative_speed)/d ln(sound_ratio), for a shock.
    speed_slope: R,
}

impl<R: Real> Branch<R> {
    #[inline(always)]
    fn isentropic(gas: &Polytropic, side: &FaceState<R>, power: R) -> Self {
        let sound_ratio = power * side.cached;
        let escape_speed = side.sound * (2.0 * gas.energy_per_pressure);
        Self {
            sound_ratio,
            slowing: escape_speed * (sound_ratio - 1.0),
            slope: escape_speed * sound_ratio,
            relative_speed: side.sound * (sound_ratio - 1.0).at_least(0.0).scale_add(0.5 / gas.mu, R::one()),
            speed_slope: R::zero(),
        }
    }

    #[inline(always)]
    fn exact(gas: &Polytropic, side: &FaceState<R>, power: R, star_pressure: R) -> Self {
        let fan = Self::isentropic(gas, side, power);
        let shock = fan.sound_ratio.above(WEAKEST_SHOCK);
        if !R::any(shock) {
            return fan;
        }
        let stiffness = side.pressure.scale_add(gas.mu, star_pressure) * gas.half_sum;
        let per_mass_flux = (side.density * stiffness).sqrt().recip();
        let slowing = (star_pressure - side.pressure) * per_mass_flux;
        let bend = (slowing * per_mass_flux * side.density).scale_add(-0.5 * gas.half_sum, R::one());
        Self {
            sound_ratio: fan.sound_ratio,
            slowing: R::select(shock, slowing, fan.slowing),
            slope: R::select(shock, star_pressure * per_mass_flux * bend * (1.0 / gas.z), fan.slope),
            relative_speed: R::select(shock, stiffness * per_mass_flux, fan.relative_speed),
            speed_slope: (star_pressure * per_mass_flux * (0.5 * gas.half_sum / gas.z)).only(shock),
        }
    }

    #[inline(always)]
    fn nudge(&mut self, step: R) {
        self.sound_ratio = self.sound_ratio.mul_add(step, self.sound_ratio);
        self.slowing = self.slope.mul_add(step, self.slowing);
        self.relative_speed = self.speed_slope.mul_add(step, self.relative_speed);
    }
}

struct Star<R> {
    pressure: R,
    velocity: R,
    branches: [Branch<R>; 2],
}

/// Newton's method on (p*)^z, in which a rarefaction is linear and the first guess is exact.
#[inline(always)]
fn star<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> Star<R> {
    let closing = left.velocity - right.velocity;
    let (high_pressure, high_cached) = (left.pressure.max(right.pressure), left.cached.min(right.cached));
    let mut power = gas.two_rarefactions(left, right);
    let mut pressure = high_pressure * gas.pressure_ratio.of(power * high_cached);
    let mut branches = [Branch::isentropic(gas, left, power), Branch::isentropic(gas, right, power)];
    let shocked = branches[0].sound_ratio.max(branches[1].sound_ratio).above(WEAKEST_SHOCK);
    if R::any(shocked) {
        // In a violent collision the guess is far too high: one shock alone would stop the gas sooner.
        let impact = closing.at_least(0.0);
        let shock_speed = impact.scale_add(gas.half_sum, left.sound.max(right.sound));
        let bound = (left.density.max(right.density) * shock_speed).mul_add(impact, high_pressure * 2.0);
        let wild = bound.less(pressure);
        if R::any(wild) {
            power = R::select(wild, gas.inverse_pressure_power(bound).recip(), power);
            pressure = R::select(wild, bound, pressure);
        }
        for _ in 0..MAX_STEPS {
            branches = [Branch::exact(gas, left, power, pressure), Branch::exact(gas, right, power, pressure)];
            let mismatch = closing - (branches[0].slowing + branches[1].slowing);
            let step = (mismatch / (branches[0].slope + branches[1].slope)).only(shocked);
            if !R::any(step.abs().above(LAST_STEP * gas.z)) {
                pressure = (step * (1.0 / gas.z)).mul_add(pressure, pressure);
                branches[0].nudge(step);
                branches[1].nudge(step);
                break;
            }
            power = step.mul_add(power, power);
            pressure = high_pressure * gas.pressure_ratio.of(power * high_cached);
        }
    }
    let velocity = ((left.velocity + right.velocity) + (branches[1].slowing - branches[0].slowing)) * 0.5;
    Star { pressure, velocity, branches }
}

/// ρ/ρ_side behind a shock or inside a rarefaction; 0 in a vacuum.
#[inline(always)]
fn compression<R: Real>(gas: &Polytropic, side: &FaceState<R>, pressure: R, sound_ratio: R) -> R {
    let shock = sound_ratio.above(1.0);
    let isentropic = (side.pressure * sound_ratio * sound_ratio).at_least(f64::MIN_POSITIVE);
    R::select(shock, side.pressure.scale_add(gas.mu, pressure), pressure)
        / R::select(shock, pressure.scale_add(gas.mu, side.pressure), isentropic)
}

impl RiemannSolver for Godunov {
    #[inline(always)]
    fn cache<R: Real>(gas: &Polytropic, _: R, pressure: R, _: R) -> R {
        gas.inverse_pressure_power(pressure)
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let star = star(gas, left, right);
        let [left_wave, right_wave] = star.branches;
        // Mirror the problem where need be, so that the gas comes from the left.
        let from_left = star.velocity.above(0.0);
        let direction = R::select(from_left, R::one(), R::splat(-1.0));
        let mut side = FaceState::select(from_left, left, right);
        side.velocity = side.velocity * direction;
        let mut sound_ratio = R::select(from_left, left_wave.sound_ratio, right_wave.sound_ratio);
        let slowing = R::select(from_left, left_wave.slowing, right_wave.slowing);
        let undisturbed = R::select(from_left, left_wave.relative_speed, right_wave.relative_speed).less(side.velocity);

        let (mut velocity, mut pressure) = (star.velocity.abs(), star.pressure);
        let sonic_ratio = side.velocity.scale_add(gas.half_excess, side.sound);
        let tail_passed = R::and(sound_ratio.below(1.0), (side.sound * sound_ratio).less(side.velocity - slowing));
        let sonic = R::and(tail_passed, side.velocity.less(side.sound * (1.0 + f64::EPSILON)));
        if R::any(sonic) {
            let ratio = R::select(sonic, sonic_ratio / (side.sound * gas.half_sum), R::one());
            sound_ratio = R::select(sonic, ratio, sound_ratio);
            velocity = R::select(sonic, side.sound * ratio, velocity);
            pressure = R::select(sonic, side.pressure * gas.pressure_ratio.of(ratio), pressure);
        }

        // The surplus energy e_s of the upwind gas is carried with it, not recomputed from p*.
        let carry = compression(gas, &side, pressure, sound_ratio) * velocity;
        let mass = side.density * carry;
        let push = mass.mul_add(velocity - side.velocity, pressure);
        let energy = pressure.scale_add(gas.gamma * gas.energy_per_pressure, mass * velocity * 0.5) * velocity;
        let work = energy - carry * gas.energy(&side);
        let carry = R::select(undisturbed, side.velocity, carry) * direction;
        SplitFlux {
            carry: [carry.only(from_left), R::select(from_left, R::zero(), carry)],
            pressure: R::select(undisturbed, side.pressure, push),
            work: R::select(undisturbed, side.pressure * side.velocity, work) * direction,
            speed: (right.velocity + right_wave.relative_speed).max(left_wave.relative_speed - left.velocity),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let Star { pressure, velocity, branches } = star(gas, left, right);
        let half = |side: &FaceState, branch: Branch<f64>, outward: f64| {
            let velocity = side.velocity + outward * branch.slowing;
            let front = side.velocity + outward * branch.relative_speed;
            let tail = velocity + outward * side.sound * branch.sound_ratio;
            let wave = if branch.sound_ratio > 1.0 {
                Wave::sharp(WaveKind::Shock, front)
            } else {
                Wave { kind: WaveKind::Rarefaction, speeds: [front.min(tail), front.max(tail)] }
            };
            let density = side.density * compression(gas, side, pressure, branch.sound_ratio);
            (wave, FanState { density, velocity, pressure })
        };
        let (left_wave, left_star) = half(left, branches[0], -1.0);
        let (right_wave, right_star) = half(right, branches[1], 1.0);
        Fan {
            waves: vec![left_wave, Wave::sharp(WaveKind::Contact, velocity), right_wave],
            states: vec![left.into(), left_star, right_star, right.into()],
        }
    }
}
