//! The reconstruction on an unstructured mesh, from a least-squares gradient.

use super::records::{FaceRecords, ROUND_OFF, epsilon, keep_positive, magnitude};
use crate::simd::{Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::kernel::predictor::{FLOW_PLANES, FlowGradients, MetricPlanes, Predictor};
use crate::solver::kernel::stencil::Stencil;
use crate::solver::limiter::Limiter;
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// The planes that describe one slot of a cell. Each is a vector, with its x and y in two planes.
pub struct SlotPlanes;

impl SlotPlanes {
    /// The weight of the neighbour in the least-squares gradient.
    pub const WEIGHT: usize = 0;
    /// r, from the centroid to the middle of the face.
    pub const TO_FACE: usize = 2;
    /// d, from the centroid to that of the neighbour.
    pub const TO_NEIGHBOUR: usize = 4;
    pub const COUNT: usize = 6;
    /// Second order is for triangles and quadrilaterals.
    pub const MAX_SLOTS: usize = 4;
}

struct ReconstructOnStencil<'a> {
    stencil: Stencil<'a>,
    geometry: Planes<'a>,
    slope_mask: Planes<'a>,
    predictor: Option<Predictor<'a>>,
    faces: FaceRecords<'a>,
}

/// Evaluates `$body` for each slot below `$slots`. The fixed bound lets the loop be unrolled, which keeps its
/// arrays in registers.
macro_rules! for_slots {
    ($slot:ident < $slots:expr, $body:block) => {
        #[allow(clippy::needless_range_loop)]
        for $slot in 0..SlotPlanes::MAX_SLOTS {
            if $slot < $slots $body
        }
    };
}

impl ReconstructOnStencil<'_> {
    #[inline(always)]
    fn component<R: Real>(&self, slot: usize, which: usize, axis: usize, at: usize) -> R {
        self.geometry.get(slot * SlotPlanes::COUNT + which + axis, at)
    }

    #[inline(always)]
    fn dot<R: Real>(&self, [x, y]: [R; 2], slot: usize, which: usize, at: usize) -> R {
        x.mul_add(self.component(slot, which, 0, at), y * self.component::<R>(slot, which, 1, at))
    }

    /// Advances the values that have been written for the faces. A Y_s or an e_v stays within its neighbours' range.
    #[inline(always)]
    fn predict<R: Real>(&mut self, Predictor { half_step, metrics }: Predictor, weight: R, at: usize) {
        let (scheme, Stencil { centres, slots, .. }) = (self.faces.scheme, self.stencil);
        let (mut w, mut least, mut rates) =
            ([R::zero(); FLOW_PLANES], [R::zero(); 2], [R::zero(); SlotPlanes::MAX_SLOTS]);
        for (plane, value) in w.iter_mut().enumerate() {
            *value = centres.get(plane, at);
        }
        let mut gradients = FlowGradients::new([w[record::U], w[record::V]], metrics, weight, at);
        for_slots!(slot < slots, {
            let mut increments = w;
            for (plane, increment) in increments.iter_mut().enumerate() {
                *increment = self.faces.get::<R>(slot, plane, at) - *increment;
            }
            least = [least[0].max(-increments[record::PRESSURE]), least[1].max(-increments[record::TEMPERATURE])];
            rates[slot] = gradients.add(MetricPlanes::direction(metrics, slot, at), increments) * -half_step;
        });
        let advanced = gradients.advance(scheme, half_step, w, least, centres.skip_planes(record::CONSERVED), at);
        self.faces.set(0, record::CENTRE_PRESSURE, at, advanced[record::PRESSURE]);
        for plane in scheme.primitive_planes.iter().copied() {
            let (w, mut change): (R, R) = (centres.get(plane, at), R::zero());
            let (mut low, mut high) = (R::splat(f64::NEG_INFINITY), R::splat(f64::INFINITY));
            if let Some(&advanced) = advanced.get(plane) {
                change = advanced - w;
            } else {
                (low, high) = if scheme.limiter == Some(Limiter::Unlimited) { (R::zero(), high) } else { (w, w) };
                for_slots!(slot < slots, {
                    let (face, neighbour) =
                        (self.faces.get::<R>(slot, plane, at), self.stencil.neighbour(slot, plane, at));
                    change = (face - w).mul_add(rates[slot], change);
                    (low, high) = (low.min(neighbour), high.max(neighbour));
                });
            }
            for_slots!(slot < slots, {
                self.faces.set(slot, plane, at, (self.faces.get::<R>(slot, plane, at) + change).max(low).min(high));
            });
        }
    }
}

impl Kernel for ReconstructOnStencil<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let (scheme, stencil, slots) = (self.faces.scheme, self.stencil, self.stencil.slots);
        for at in (0..self.faces.count).step_by(R::LANES) {
            let weight = self.faces.detect_shocks::<R>(&stencil, at) * self.slope_mask.get::<R>(0, at) * (1.0 - 1e-12);
            for plane in scheme.primitive_planes.iter().copied() {
                let w: R = stencil.centres.get(plane, at);
                let (mut differences, mut largest) = ([R::zero(); SlotPlanes::MAX_SLOTS], R::zero());
                for_slots!(slot < slots, {
                    differences[slot] = stencil.neighbour::<R>(slot, plane, at) - w;
                    largest = largest.max(differences[slot].abs());
                });
                // Differences of round-off are no slope. Most are such in a freestream and in a uniform species.
                let sloped = (magnitude(scheme, plane, w).abs() * ROUND_OFF).less(largest);
                if scheme.limiter.is_some() && !R::any(sloped) {
                    for_slots!(slot < slots, { self.faces.set(slot, plane, at, w) });
                    continue;
                }
                let (mut gradient, mut increments) = ([R::zero(); 2], [R::zero(); SlotPlanes::MAX_SLOTS]);
                for_slots!(slot < slots, {
                    for axis in 0..2 {
                        let weight = self.component(slot, SlotPlanes::WEIGHT, axis, at);
                        gradient[axis] = differences[slot].mul_add(weight, gradient[axis]);
                    }
                });
                for_slots!(slot < slots, { increments[slot] = self.dot(gradient, slot, SlotPlanes::TO_FACE, at) });
                let Some(limiter) = scheme.limiter else {
                    let phi = michalak(&differences, &increments) * weight;
                    for_slots!(slot < slots, { self.faces.set(slot, plane, at, increments[slot].mul_add(phi, w)) });
                    continue;
                };
                // Each face is limited as on a line through its neighbour (Darwish and Moukalled, International
                // Journal of Heat and Mass Transfer 46, 2003): b = W_j − W, a = 2 ∇W·d − b and φ = σ(a, b)/(∇W·d).
                let (epsilon, weight) = (epsilon(scheme, plane, w), weight.only(sloped));
                let mut phi = [R::zero(); SlotPlanes::MAX_SLOTS];
                if limiter == Limiter::VanAlbada {
                    for_slots!(slot < slots, {
                        let (b, central) = (differences[slot], self.dot(gradient, slot, SlotPlanes::TO_NEIGHBOUR, at));
                        phi[slot] = Limiter::VanAlbada.factor(w, central.scale_add(2.0, -b), b, epsilon);
                    });
                } else {
                    for_slots!(slot < slots, {
                        let (b, central) = (differences[slot], self.dot(gradient, slot, SlotPlanes::TO_NEIGHBOUR, at));
                        phi[slot] = limiter.factor(w, central.scale_add(2.0, -b), b, epsilon);
                    });
                }
                for_slots!(slot < slots, {
                    self.faces.set(slot, plane, at, w + keep_positive(plane, w, increments[slot] * phi[slot] * weight));
                });
            }
            self.faces.set(0, record::CENTRE_PRESSURE, at, stencil.centres.get::<R>(record::PRESSURE, at));
            if let Some(predictor) = self.predictor {
                self.predict::<R>(predictor, weight, at);
            }
        }
        self.faces.balance_fractions::<R>(stencil.centres);
        self.faces.neutralise::<R>();
    }
}

/// With y the least, over the faces, of (W_max − W)/(∇W·r) and (W_min − W)/(∇W·r), Barth and Jespersen
/// (AIAA 89-0366) take φ = min(y, 1). This is the smooth φ = y − 4y³/27 for y < 3/2 of Michalak and
/// Ollivier-Gooch (Journal of Computational Physics 228, 2009).
#[inline(always)]
fn michalak<R: Real>(differences: &[R; SlotPlanes::MAX_SLOTS], increments: &[R; SlotPlanes::MAX_SLOTS]) -> R {
    let (mut d_max, mut minus_d_min) = (R::zero(), R::zero());
    let (mut max_increment, mut max_decrement) = (R::splat(1e-280), R::splat(1e-280));
    for (&difference, &increment) in differences.iter().zip(increments) {
        (d_max, minus_d_min) = (d_max.max(difference), minus_d_min.max(-difference));
        (max_increment, max_decrement) = (max_increment.max(increment), max_decrement.max(-increment));
    }
    let y = (d_max / max_increment).min(minus_d_min / max_decrement).at_most(1.5);
    y * (y * y).scale_add(-4.0 / 27.0, R::one())
}

/// Writes the primitives at the face in each slot, a record apart. `geometry` has the [`SlotPlanes`] of each slot.
pub fn reconstruct_on_stencil(
    scheme: &Scheme,
    stencil: Stencil,
    geometry: Planes,
    slope_mask: Planes,
    predictor: Option<Predictor>,
    out: PlanesMut,
    count: usize,
) {
    let faces = FaceRecords { scheme, out: PlanesMut::new(out.data, out.stride), slots: stencil.slots, count };
    scheme.isa.run(ReconstructOnStencil { stencil, geometry, slope_mask, predictor, faces });
}
