//! Roe's linearised solver (Journal of Computational Physics 43, 1981), with the entropy fix of
//! Harten and Hyman (the same journal, 50, 1983).
//!
//! Sharp on every wave, and the usual yardstick for accuracy. It guarantees neither positivity nor
//! the entropy inequality, and fails in a strong expansion.

use super::{FaceState, Fan, FanState, Polytropic, RiemannSolver, SplitFlux};
use crate::simd::Real;

pub struct Roe;

/// Roe's average state, and the strengths of the three waves in density.
struct Linearised<R> {
    weights: [R; 2],
    density: R,
    velocity: R,
    tangential: R,
    enthalpy: R,
    sound: R,
    strengths: [R; 3],
}

#[inline(always)]
fn total_energy<R: Real>(gas: &Polytropic, side: &FaceState<R>) -> R {
    gas.energy(side) + side.density * side.tangential * side.tangential * 0.5
}

#[inline(always)]
fn linearise<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> Linearised<R> {
    let share = (left.cached + right.cached).recip();
    let weights = [left.cached * share, right.cached * share];
    let velocity = weights[0] * left.velocity + weights[1] * right.velocity;
    let tangential = weights[0] * left.tangential + weights[1] * right.tangential;
    let (opening, shear) = (right.velocity - left.velocity, right.tangential - left.tangential);
    let sound_squared = weights[0] * left.sound * left.sound
        + weights[1] * right.sound * right.sound
        + weights[0] * weights[1] * (opening * opening + shear * shear) * gas.half_excess;
    let (density, sound) = (left.cached * right.cached, sound_squared.sqrt());
    let per_pressure = sound_squared.recip();
    let acoustic = (right.pressure - left.pressure) * per_pressure;
    let inertial = density * sound * opening * per_pressure;
    Linearised {
        weights,
        density,
        velocity,
        tangential,
        enthalpy: sound_squared * gas.energy_per_pressure + (velocity * velocity + tangential * tangential) * 0.5,
        sound,
        strengths: [(acoustic - inertial) * 0.5, right.density - left.density - acoustic, (acoustic + inertial) * 0.5],
    }
}

/// |λ|, kept from vanishing inside a sonic rarefaction.
#[inline(always)]
fn fixed_speed<R: Real>(left: R, average: R, right: R) -> R {
    average.abs().max((average - left).max(right - average))
}

impl RiemannSolver for Roe {
    /// √ρ.
    #[inline(always)]
    fn cache<R: Real>(_: &Polytropic, density: R, _: R, _: R) -> R {
        density.sqrt()
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let Linearised { weights, density, velocity: u, tangential: v, enthalpy, sound: c, strengths } =
            linearise(gas, left, right);
        let speeds = [
            fixed_speed(left.velocity - left.sound, u - c, right.velocity - right.sound),
            fixed_speed(left.velocity + left.sound, u + c, right.velocity + right.sound),
        ];
        let (slow, middle, fast) = (speeds[0] * strengths[0], u.abs() * strengths[1], speeds[1] * strengths[2]);
        let shear = u.abs() * density;
        let mass_damping = slow + middle + fast;
        let momentum_damping = mass_damping * u + (fast - slow) * c;
        let energy_damping = (slow + fast) * enthalpy
            + (fast - slow) * u * c
            + middle * (u * u + v * v) * 0.5
            + shear * v * (right.tangential - left.tangential);

        // These volumes carry Roe's mass and tangential momentum; the rest is push and work.
        let extra =
            [(shear - weights[0] * mass_damping) / left.density, -(shear + weights[1] * mass_damping) / right.density];
        let extra_momentum = extra[0] * left.density * left.velocity + extra[1] * right.density * right.velocity;
        let extra_energy = extra[0] * total_energy(gas, left) + extra[1] * total_energy(gas, right);
        let work = left.pressure * left.velocity + right.pressure * right.velocity;
        SplitFlux {
            carry: [(left.velocity + extra[0]) * 0.5, (right.velocity + extra[1]) * 0.5],
            pressure: (left.pressure + right.pressure - momentum_damping - extra_momentum) * 0.5,
            work: (work - energy_damping - extra_energy) * 0.5,
            speed: speeds[0].max(speeds[1]),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let roe = linearise(gas, left, right);
        let behind = |side: &FaceState, strength: f64, sound: f64| {
            let density = side.density + strength;
            let momentum = side.density * side.velocity + strength * (roe.velocity + sound);
            let sideways = side.density * side.tangential + strength * roe.tangential;
            let energy = total_energy(gas, side) + strength * (roe.enthalpy + roe.velocity * sound);
            let thermal = energy - 0.5 * (momentum * momentum + sideways * sideways) / density;
            FanState { density, velocity: momentum / density, pressure: thermal / gas.energy_per_pressure }
        };
        let speeds = [roe.velocity - roe.sound, roe.velocity, roe.velocity + roe.sound];
        let stars = [behind(left, roe.strengths[0], -roe.sound), behind(right, -roe.strengths[2], roe.sound)];
        Fan::three_waves(left, right, speeds, stars)
    }
}
