//! Limited linear reconstruction of the primitives at a cell's faces.

use super::record;
use crate::simd::{Gather, Kernel, Real, Run, RunMut, Source};
use crate::solver::scheme::Scheme;

/// How much of its slopes a cell keeps, from the range of pressure around it: all up to a ratio of
/// 2, none from 4. Inside a strong shock a slope means nothing, and it keeps the shock from settling.
#[inline(always)]
fn shock_flattening<R: Real>(lowest: R, highest: R) -> R {
    if R::all(highest.less(lowest * 2.0)) {
        return R::one();
    }
    let ramp = (lowest / highest).scale_add(4.0, R::splat(-1.0)).at_least(0.0).at_most(1.0);
    ramp * ramp * ramp.scale_add(-2.0, R::splat(3.0))
}

/// A row of cells on a grid, with their neighbours.
#[derive(Clone, Copy)]
pub struct Cross<'a> {
    /// Starts one cell before the first.
    pub row: Run<'a>,
    /// None on a line.
    pub below_and_above: Option<[Run<'a>; 2]>,
    /// 1, or 0 for a cell that has fallen back to first order.
    pub trust: Run<'a>,
    /// A block that the sweep needs soon. It is fetched here, while memory has nothing else to do.
    pub upcoming: Option<Run<'a>>,
}

struct LimitCross<'a>(&'a Scheme, Cross<'a>, RunMut<'a>, usize);

/// Van Leer's limiter: half the slope is `product / sum`.
struct Harmonic<R: Real> {
    product: R,
    sum: R,
    sloped: R::Mask,
}

#[inline(always)]
fn harmonic<R: Real>(before: R, centre: R, after: R) -> Harmonic<R> {
    let (back, ahead) = (centre - before, after - centre);
    // Differences of round-off are no slope. The floor also keeps the product of two sums normal.
    let sloped = (centre * centre).scale_add(1e-29, R::splat(1e-140)).less(back * ahead);
    Harmonic { product: (back * ahead).only(sloped), sum: R::select(sloped, back + ahead, R::one()), sloped }
}

impl Kernel for LimitCross<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        /// A plane that primitives leave free.
        const WEIGHT: usize = record::CACHED;
        let Self(scheme, Cross { row, below_and_above, trust, upcoming }, mut out, count) = self;
        let [below, above] = below_and_above.unwrap_or([row.skip(1); 2]);
        let side = scheme.record_planes();
        for at in (0..count).step_by(R::LANES) {
            let (mut lowest, mut highest): (R, R) =
                (row.get(record::PRESSURE, at + 1), row.get(record::PRESSURE, at + 1));
            for neighbour in [row, row.skip(2), below, above] {
                let pressure = neighbour.get(record::PRESSURE, at);
                (lowest, highest) = (lowest.min(pressure), highest.max(pressure));
            }
            // Its next plane is the next row.
            trust.prefetch::<R>(1, at);
            // Just under 1, so that rounding cannot take a fraction below zero.
            out.set(WEIGHT, at, shock_flattening(lowest, highest) * trust.get::<R>(0, at) * (1.0 - 8.0 * f64::EPSILON));
        }
        // Plane by plane, so that few streams of memory are open at once.
        for (index, plane) in scheme.primitive_planes.iter().copied().enumerate() {
            for at in (0..count).step_by(R::LANES) {
                if let Some(block) = upcoming {
                    block.prefetch::<R>(index, at);
                }
                let centre: R = row.get(plane, at + 1);
                let across = harmonic(row.get(plane, at), centre, row.get(plane, at + 2));
                let along = harmonic(below.get(plane, at), centre, above.get(plane, at));
                let mut steps = [R::zero(); 2];
                if R::any(R::or(across.sloped, along.sloped)) {
                    let shared = out.get::<R>(WEIGHT, at) / (across.sum * along.sum);
                    steps = [across.product * (along.sum * shared), along.product * (across.sum * shared)];
                }
                out.set(plane, at, centre - steps[0]);
                out.set(side + plane, at, centre + steps[0]);
                if below_and_above.is_some() {
                    out.set(2 * side + plane, at, centre - steps[1]);
                    out.set(3 * side + plane, at, centre + steps[1]);
                }
            }
        }
    }
}

/// Writes the primitives at the faces before, after, below and above each cell, a record apart.
pub fn limit_cross(scheme: &Scheme, cross: Cross, out: RunMut, count: usize) {
    scheme.isa.run(LimitCross(scheme, cross, RunMut::new(out.data, out.stride), count));
}

/// A run of cells of any shape, with up to [`Stencil::MAX_SLOTS`] neighbours each.
#[derive(Clone, Copy)]
pub struct Stencil<'a> {
    pub centres: Run<'a>,
    /// Slots lie `weights.stride` apart.
    pub neighbours: Gather<'a>,
    /// For each slot: the least-squares weights of that neighbour in ∂/∂x and ∂/∂y, then the x and y
    /// of the face from the centroid.
    pub weights: Run<'a>,
    pub slots: usize,
    pub trust: Run<'a>,
}

impl Stencil<'_> {
    pub const MAX_SLOTS: usize = 4;
    pub const PLANES_PER_SLOT: usize = 4;

    #[inline(always)]
    fn neighbour<R: Real>(&self, slot: usize, plane: usize, at: usize) -> R {
        self.neighbours.get(plane, slot * self.weights.stride + at)
    }

    #[inline(always)]
    fn weight<R: Real>(&self, slot: usize, which: usize, at: usize) -> R {
        self.weights.get(slot * Self::PLANES_PER_SLOT + which, at)
    }
}

struct LimitStencil<'a>(&'a Scheme, Stencil<'a>, RunMut<'a>, usize);

impl Kernel for LimitStencil<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(scheme, stencil, mut out, count) = self;
        let side = scheme.record_planes();
        for at in (0..count).step_by(R::LANES) {
            let mut lowest: R = stencil.centres.get(record::PRESSURE, at);
            let mut highest = lowest;
            for slot in 0..stencil.slots {
                let pressure = stencil.neighbour(slot, record::PRESSURE, at);
                (lowest, highest) = (lowest.min(pressure), highest.max(pressure));
            }
            let weight = shock_flattening(lowest, highest) * stencil.trust.get::<R>(0, at) * (1.0 - 1e-12);
            for plane in scheme.primitive_planes.iter().copied() {
                let centre: R = stencil.centres.get(plane, at);
                let (mut gradient, mut room_up, mut room_down) = ([R::zero(); 2], R::zero(), R::zero());
                for slot in 0..stencil.slots {
                    let difference = stencil.neighbour::<R>(slot, plane, at) - centre;
                    gradient[0] = difference.mul_add(stencil.weight(slot, 0, at), gradient[0]);
                    gradient[1] = difference.mul_add(stencil.weight(slot, 1, at), gradient[1]);
                    (room_up, room_down) = (room_up.max(difference), room_down.max(-difference));
                }
                let mut steps = [R::zero(); Stencil::MAX_SLOTS];
                let (mut rise, mut fall) = (R::splat(1e-280), R::splat(1e-280));
                for (slot, step) in steps.iter_mut().enumerate().take(stencil.slots) {
                    *step = gradient[0]
                        .mul_add(stencil.weight(slot, 2, at), gradient[1] * stencil.weight::<R>(slot, 3, at));
                    (rise, fall) = (rise.max(*step), fall.max(-*step));
                }
                // Barth and Jespersen's bound, rounded off by the cubic of Michalak and Ollivier-Gooch.
                let room = (room_up / rise).min(room_down / fall).at_most(1.5);
                let share = room * (room * room).scale_add(-4.0 / 27.0, R::one()) * weight;
                for (slot, step) in steps.iter().enumerate().take(stencil.slots) {
                    out.set(slot * side + plane, at, step.mul_add(share, centre));
                }
            }
        }
    }
}

/// Writes the primitives at the face in each slot, a record apart.
pub fn limit_stencil(scheme: &Scheme, stencil: Stencil, out: RunMut, count: usize) {
    scheme.isa.run(LimitStencil(scheme, stencil, RunMut::new(out.data, out.stride), count));
}
