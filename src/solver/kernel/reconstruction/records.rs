//! What the reconstruction does alike on every mesh: it flattens shocks, and makes the fractions at each face a gas.

use crate::flux::shock_sensor;
use crate::simd::{Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::kernel::stencil::Neighbourhood;
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// Returns the factor on a cell's slopes: z² (3 − 2z), with z = 4 p_min/p_max − 1 over the stencil, clamped
/// to between 0 and 1. A slope inside a strong shock makes it oscillate, so it is flattened, after Colella
/// and Woodward (Journal of Computational Physics 54, 1984).
#[inline(always)]
fn shock_flattening<R: Real>([p_min, p_max]: [R; 2]) -> R {
    if R::all(p_max.less(p_min * 2.0)) {
        return R::one();
    }
    (p_min / p_max).scale_add(4.0, R::splat(-1.0)).smoothstep()
}

/// A relative difference below this is round-off.
pub const ROUND_OFF: f64 = 16.0 * f64::EPSILON;

/// Returns the size of W. A velocity can pass through zero, so it takes the problem's speed.
#[inline(always)]
pub fn magnitude<R: Real>(scheme: &Scheme, plane: usize, w: R) -> R {
    if plane <= record::V { R::splat(scheme.scales.speed) } else { w }
}

/// Van Albada's ε = (κ W)².
#[inline(always)]
pub fn epsilon<R: Real>(scheme: &Scheme, plane: usize, w: R) -> R {
    let scale = magnitude(scheme, plane, w);
    scale * scale * scheme.limiter_threshold.powi(2)
}

/// Keeps a positive variable so, where the limiter alone does not.
#[inline(always)]
pub fn keep_positive<R: Real>(plane: usize, w: R, increment: R) -> R {
    if plane <= record::V { increment } else { increment.max(w.abs() * -0.9).min(w.abs() * 0.9) }
}

/// Where a range of cells writes the primitives at its faces: one record for each slot.
pub struct FaceRecords<'a> {
    pub scheme: &'a Scheme,
    pub out: PlanesMut<'a>,
    pub slots: usize,
    pub count: usize,
}

impl FaceRecords<'_> {
    #[inline(always)]
    pub fn set<R: Real>(&mut self, slot: usize, plane: usize, at: usize, value: R) {
        self.out.set(slot * self.scheme.record_planes() + plane, at, value);
    }

    #[inline(always)]
    pub fn get<R: Real>(&self, slot: usize, plane: usize, at: usize) -> R {
        self.out.get(slot * self.scheme.record_planes() + plane, at)
    }

    /// Writes the shock sensor, and returns the factor on the slopes.
    #[inline(always)]
    pub fn detect_shocks<R: Real>(&mut self, stencil: &impl Neighbourhood, at: usize) -> R {
        let (p, range) = stencil.pressures::<R>(at);
        if self.scheme.reads_sensor {
            let theta = shock_sensor(p, range);
            for slot in 0..self.slots {
                self.set(slot, record::SENSOR, at, theta);
            }
        }
        shock_flattening(range)
    }

    /// Takes the electrons at each face from its ions, so that the flux carries no charge.
    #[inline(always)]
    pub fn neutralise<R: Real>(&mut self) {
        let Some(electrons) = self.scheme.gas.electrons() else { return };
        for slot in 0..self.slots {
            let first = slot * self.scheme.record_planes() + record::CONSERVED;
            electrons.neutralise::<R>(&mut self.out, first, self.count);
        }
    }

    /// Mass fractions that are limited one by one need not sum to 1. This scales down the increments of
    /// whichever sign has the larger sum (Plewa and Müller, Astronomy and Astrophysics 342, 1999). Unlike a
    /// division by the sum, it leaves each fraction within its bounds, and a uniform one uniform.
    #[inline(always)]
    pub fn balance_fractions<R: Real>(&mut self, centres: Planes) {
        if !self.scheme.balances_fractions() {
            return;
        }
        let planes = record::CONSERVED..record::CONSERVED + self.scheme.layout.species;
        for slot in 0..self.slots {
            let first = slot * self.scheme.record_planes();
            for at in (0..self.count).step_by(R::LANES) {
                let (mut gain, mut loss) = (R::zero(), R::zero());
                for plane in planes.clone() {
                    let increment = self.out.get::<R>(first + plane, at) - centres.get::<R>(plane, at);
                    (gain, loss) = (gain + increment.at_least(0.0), loss - increment.at_most(0.0));
                }
                if !R::any((gain - loss).abs().above(2.0 * f64::EPSILON)) {
                    continue;
                }
                let factor = gain.min(loss) / gain.max(loss).at_least(f64::MIN_POSITIVE);
                for plane in planes.clone() {
                    let y: R = centres.get(plane, at);
                    let increment = self.out.get::<R>(first + plane, at) - y;
                    let in_excess = (increment * (gain - loss)).above(0.0);
                    self.set(slot, plane, at, y + R::select(in_excess, increment * factor, increment));
                }
            }
        }
    }
}
