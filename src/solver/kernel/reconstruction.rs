//! MUSCL reconstruction (van Leer, Journal of Computational Physics 32, 1979) of u, v, p, T, each Y_s and
//! each e_v: W_face = W + φ ∇W · (x_face − x), with a limiter φ.
//!
//! With p and T as the variables, an interface between gases at one pressure and temperature keeps both.

use super::stencil::{GridStencil, Neighbourhood, Stencil};
use crate::flux::shock_sensor;
use crate::simd::{Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::limiter::Limiter;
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
const ROUND_OFF: f64 = 16.0 * f64::EPSILON;

/// Returns the size of W. A velocity can pass through zero, so it takes the problem's speed.
#[inline(always)]
fn magnitude<R: Real>(scheme: &Scheme, plane: usize, w: R) -> R {
    if plane <= record::V { R::splat(scheme.scales.speed) } else { w }
}

/// Van Albada's ε = (κ W)².
#[inline(always)]
fn epsilon<R: Real>(scheme: &Scheme, plane: usize, w: R) -> R {
    let scale = magnitude(scheme, plane, w);
    scale * scale * scheme.limiter_threshold.powi(2)
}

/// Keeps a positive variable so, where the limiter alone does not.
#[inline(always)]
fn keep_positive<R: Real>(plane: usize, w: R, increment: R) -> R {
    if plane <= record::V { increment } else { increment.max(w.abs() * -0.9).min(w.abs() * 0.9) }
}

/// Where a range of cells writes the primitives at its faces: one record for each slot.
struct FaceRecords<'a> {
    scheme: &'a Scheme,
    out: PlanesMut<'a>,
    slots: usize,
    count: usize,
}

impl FaceRecords<'_> {
    #[inline(always)]
    fn set<R: Real>(&mut self, slot: usize, plane: usize, at: usize, value: R) {
        self.out.set(slot * self.scheme.record_planes() + plane, at, value);
    }

    /// Writes the shock sensor, and returns the factor on the slopes.
    #[inline(always)]
    fn detect_shocks<R: Real>(&mut self, stencil: &impl Neighbourhood, at: usize) -> R {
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
    fn neutralise<R: Real>(&mut self) {
        let Some(electrons) = self.scheme.gas.electrons() else { return };
        for slot in 0..self.slots {
            let first = slot * self.scheme.record_planes() + record::CONSERVED;
            for at in (0..self.count).step_by(R::LANES) {
                let mut fraction = R::zero();
                for &(ion, mass) in &electrons.ions {
                    fraction = self.out.get::<R>(first + ion.0, at).scale_add(mass, fraction);
                }
                self.out.set(first + electrons.species.0, at, fraction);
            }
        }
    }

    /// Mass fractions that are limited one by one need not sum to 1. This scales down the increments of
    /// whichever sign has the larger sum (Plewa and Müller, Astronomy and Astrophysics 342, 1999). Unlike a
    /// division by the sum, it leaves each fraction within its bounds, and a uniform one uniform.
    #[inline(always)]
    fn balance_fractions<R: Real>(&mut self, centres: Planes) {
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

/// The default limiter is compiled apart, which takes the choice out of its loop.
struct ReconstructOnGrid<'a, const VAN_LEER: bool> {
    stencil: GridStencil<'a>,
    slope_mask: Planes<'a>,
    upcoming: Option<Planes<'a>>,
    faces: FaceRecords<'a>,
}

impl<const VAN_LEER: bool> Kernel for ReconstructOnGrid<'_, VAN_LEER> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        /// A plane that primitives leave free.
        const WEIGHT: usize = record::CACHED;
        let Self { stencil, slope_mask, upcoming, mut faces } = self;
        let (scheme, row, [below, above]) = (faces.scheme, stencil.row, stencil.other_rows());
        let limiter = scheme.limiter.filter(|_| !VAN_LEER).unwrap_or(Limiter::VanLeer);
        for at in (0..faces.count).step_by(R::LANES) {
            // The mask's next plane is its next row.
            slope_mask.prefetch::<R>(1, at);
            let flattening: R = faces.detect_shocks(&stencil, at);
            // The weight stays just under 1, so that rounding cannot take a fraction below zero.
            faces.set(0, WEIGHT, at, flattening * slope_mask.get::<R>(0, at) * (1.0 - 8.0 * f64::EPSILON));
        }
        // The loop goes plane by plane, so that few streams of memory are open at once.
        for (index, plane) in scheme.primitive_planes.iter().copied().enumerate() {
            for at in (0..faces.count).step_by(R::LANES) {
                if let Some(block) = upcoming {
                    block.prefetch::<R>(index, at);
                }
                let w: R = row.get(plane, at + 1);
                let epsilon = epsilon(scheme, plane, w);
                let i = limiter.half_slope(w, w - row.get::<R>(plane, at), row.get::<R>(plane, at + 2) - w, epsilon);
                let j = limiter.half_slope(w, w - below.get::<R>(plane, at), above.get::<R>(plane, at) - w, epsilon);
                let (mut di, mut dj) = (R::zero(), R::zero());
                if R::any(R::or(i.nonzero, j.nonzero)) {
                    let shared = faces.out.get::<R>(WEIGHT, at) / (i.denominator * j.denominator);
                    (di, dj) = (i.numerator * (j.denominator * shared), j.numerator * (i.denominator * shared));
                }
                if limiter == Limiter::Unlimited {
                    (di, dj) = (keep_positive(plane, w, di), keep_positive(plane, w, dj));
                }
                faces.set(0, plane, at, w - di);
                faces.set(1, plane, at, w + di);
                if faces.slots > 2 {
                    faces.set(2, plane, at, w - dj);
                    faces.set(3, plane, at, w + dj);
                }
            }
        }
        faces.balance_fractions::<R>(row.skip(1));
        faces.neutralise::<R>();
    }
}

/// Writes the primitives at the faces before, after, below and above each cell, a record apart. The mask is
/// 0 in a cell that has fallen back to first order, and 1 elsewhere. The `upcoming` block is prefetched.
pub fn reconstruct_on_grid(
    scheme: &Scheme,
    stencil: GridStencil,
    slope_mask: Planes,
    upcoming: Option<Planes>,
    out: PlanesMut,
    count: usize,
) {
    let slots = if stencil.below_and_above.is_some() { 4 } else { 2 };
    let faces = FaceRecords { scheme, out: PlanesMut::new(out.data, out.stride), slots, count };
    match scheme.limiter {
        None | Some(Limiter::VanLeer) => {
            scheme.isa.run(ReconstructOnGrid::<true> { stencil, slope_mask, upcoming, faces })
        }
        Some(_) => scheme.isa.run(ReconstructOnGrid::<false> { stencil, slope_mask, upcoming, faces }),
    }
}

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
    out: PlanesMut,
    count: usize,
) {
    let faces = FaceRecords { scheme, out: PlanesMut::new(out.data, out.stride), slots: stencil.slots, count };
    scheme.isa.run(ReconstructOnStencil { stencil, geometry, slope_mask, faces });
}
