//! HLL: the two-wave solver of Harten, Lax and van Leer (SIAM Review 25, 1983), with wave speeds
//! from the two-rarefaction pressure.
//!
//! Positive and entropy stable. It has no contact wave, so it smears interfaces and shear layers;
//! for the same reason it grows no carbuncle.

use super::{FaceState, Fan, FanState, Polytropic, RiemannSolver, SplitFlux, Wave, WaveKind};
use crate::simd::Real;

pub struct Hll;

#[inline(always)]
fn wave_speeds<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> [R; 2] {
    // Only a compression speeds a wave up, so the power is needed from the lower pressure up.
    let sound_ratio = gas.two_rarefactions(left, right) * left.cached.max(right.cached);
    let star_pressure = left.pressure.min(right.pressure) * gas.pressure_ratio.of(sound_ratio.at_least(1.0));
    let per_pressure = (left.pressure * right.pressure).recip() * (gas.half_sum / gas.gamma);
    let left_excess = (star_pressure - left.pressure).at_least(0.0) * right.pressure;
    let right_excess = (star_pressure - right.pressure).at_least(0.0) * left.pressure;
    [
        left.velocity - left.sound * left_excess.mul_add(per_pressure, R::one()).sqrt(),
        right.velocity + right.sound * right_excess.mul_add(per_pressure, R::one()).sqrt(),
    ]
}

impl RiemannSolver for Hll {
    #[inline(always)]
    fn cache<R: Real>(gas: &Polytropic, _: R, pressure: R, _: R) -> R {
        gas.inverse_pressure_power(pressure)
    }

    #[inline(always)]
    fn split_flux<R: Real>(gas: &Polytropic, left: &FaceState<R>, right: &FaceState<R>) -> SplitFlux<R> {
        let [slowest, fastest] = wave_speeds(gas, left, right);
        let (leftward, rightward) = (slowest.at_most(0.0), fastest.at_least(0.0));
        let per_width = (rightward - leftward).recip();
        let weights = [rightward * per_width, -leftward * per_width];
        let pushes = [weights[0] * left.pressure, weights[1] * right.pressure];
        SplitFlux {
            carry: [weights[0] * (left.velocity - leftward), weights[1] * (right.velocity - rightward)],
            pressure: pushes[0] + pushes[1],
            work: pushes[0] * left.velocity + pushes[1] * right.velocity,
            speed: rightward.max(-leftward),
        }
    }

    fn fan(gas: &Polytropic, left: &FaceState, right: &FaceState) -> Fan {
        let speeds = wave_speeds(gas, left, right);
        let average = |amount: &dyn Fn(&FaceState) -> f64, push: &dyn Fn(&FaceState) -> f64| {
            let swept = |side: &FaceState, speed: f64| (speed - side.velocity) * amount(side) - push(side);
            (swept(right, speeds[1]) - swept(left, speeds[0])) / (speeds[1] - speeds[0])
        };
        let density = average(&|side| side.density, &|_| 0.0);
        let velocity = average(&|side| side.density * side.velocity, &|side| side.pressure) / density;
        let energy = average(&|side| gas.energy(side), &|side| side.pressure * side.velocity);
        let pressure = (energy - 0.5 * density * velocity * velocity) / gas.energy_per_pressure;
        Fan {
            waves: speeds.map(|speed| Wave::sharp(WaveKind::Jump, speed)).to_vec(),
            states: vec![left.into(), FanState { density, velocity, pressure }, right.into()],
        }
    }
}
