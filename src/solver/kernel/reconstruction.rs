//! MUSCL reconstruction (van Leer, Journal of Computational Physics 32, 1979) of u, v, p, T, each Y_s and
//! each e_v: W_face = W + φ ∇W · (x_face − x), with a limiter φ.
//!
//! With p and T as the variables, an interface between gases at one pressure and temperature keeps both.

use crate::simd::{Gather, Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// Returns the factor on a cell's slopes: z² (3 − 2z), with z = 4 p_min/p_max − 1 over the stencil, clamped
/// to between 0 and 1. A slope inside a strong shock makes it oscillate, so it is flattened, after Colella
/// and Woodward (Journal of Computational Physics 54, 1984).
#[inline(always)]
fn shock_flattening<R: Real>(lowest: R, highest: R) -> R {
    if R::all(highest.less(lowest * 2.0)) {
        return R::one();
    }
    let z = (lowest / highest).scale_add(4.0, R::splat(-1.0)).at_least(0.0).at_most(1.0);
    z * z * z.scale_add(-2.0, R::splat(3.0))
}

/// A row of cells on a grid, with their neighbours.
#[derive(Clone, Copy)]
pub struct GridStencil<'a> {
    /// The row starts one cell before the first.
    pub row: Planes<'a>,
    /// A line has no rows below and above.
    pub below_and_above: Option<[Planes<'a>; 2]>,
    /// The mask is 1, or 0 for a cell that has fallen back to first order.
    pub slope_mask: Planes<'a>,
    /// A block that is needed soon. It is prefetched here, while memory is idle.
    pub upcoming: Option<Planes<'a>>,
}

struct ReconstructOnGrid<'a>(&'a Scheme, GridStencil<'a>, PlanesMut<'a>, usize);

/// Van Leer's limiter (Journal of Computational Physics 14, 1974): W_face − W = ±Δ⁻Δ⁺/(Δ⁻ + Δ⁺) where
/// Δ⁻Δ⁺ > 0, and 0 elsewhere. The division is left to the caller, which shares one between two directions.
struct VanLeer<R: Real> {
    product: R,
    sum: R,
    sloped: R::Mask,
}

#[inline(always)]
fn van_leer<R: Real>(before: R, centre: R, after: R) -> VanLeer<R> {
    let (d_minus, d_plus) = (centre - before, after - centre);
    // Differences of round-off are no slope. The floor also keeps the product of two sums normal.
    let sloped = (centre * centre).scale_add(1e-29, R::splat(1e-140)).less(d_minus * d_plus);
    VanLeer { product: (d_minus * d_plus).only(sloped), sum: R::select(sloped, d_minus + d_plus, R::one()), sloped }
}

impl Kernel for ReconstructOnGrid<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        /// A plane that primitives leave free.
        const WEIGHT: usize = record::CACHED;
        let Self(scheme, GridStencil { row, below_and_above, slope_mask, upcoming }, mut out, count) = self;
        let [below, above] = below_and_above.unwrap_or([row.skip(1); 2]);
        let side = scheme.record_planes();
        for at in (0..count).step_by(R::LANES) {
            let (mut lowest, mut highest): (R, R) =
                (row.get(record::PRESSURE, at + 1), row.get(record::PRESSURE, at + 1));
            for neighbour in [row, row.skip(2), below, above] {
                let pressure = neighbour.get(record::PRESSURE, at);
                (lowest, highest) = (lowest.min(pressure), highest.max(pressure));
            }
            // The mask's next plane is its next row.
            slope_mask.prefetch::<R>(1, at);
            // The weight stays just under 1, so that rounding cannot take a fraction below zero.
            out.set(
                WEIGHT,
                at,
                shock_flattening(lowest, highest) * slope_mask.get::<R>(0, at) * (1.0 - 8.0 * f64::EPSILON),
            );
        }
        // The loop goes plane by plane, so that few streams of memory are open at once.
        for (index, plane) in scheme.primitive_planes.iter().copied().enumerate() {
            for at in (0..count).step_by(R::LANES) {
                if let Some(block) = upcoming {
                    block.prefetch::<R>(index, at);
                }
                let centre: R = row.get(plane, at + 1);
                let across = van_leer(row.get(plane, at), centre, row.get(plane, at + 2));
                let along = van_leer(below.get(plane, at), centre, above.get(plane, at));
                let mut increments = [R::zero(); 2];
                if R::any(R::or(across.sloped, along.sloped)) {
                    let shared = out.get::<R>(WEIGHT, at) / (across.sum * along.sum);
                    increments = [across.product * (along.sum * shared), along.product * (across.sum * shared)];
                }
                out.set(plane, at, centre - increments[0]);
                out.set(side + plane, at, centre + increments[0]);
                if below_and_above.is_some() {
                    out.set(2 * side + plane, at, centre - increments[1]);
                    out.set(3 * side + plane, at, centre + increments[1]);
                }
            }
        }
    }
}

/// Writes the primitives at the faces before, after, below and above each cell, a record apart.
pub fn reconstruct_on_grid(scheme: &Scheme, stencil: GridStencil, out: PlanesMut, count: usize) {
    scheme.isa.run(ReconstructOnGrid(scheme, stencil, PlanesMut::new(out.data, out.stride), count));
}

/// A range of cells of any shape, with up to [`Stencil::MAX_SLOTS`] neighbours each.
#[derive(Clone, Copy)]
pub struct Stencil<'a> {
    pub centres: Planes<'a>,
    /// Slots lie `weights.stride` apart.
    pub neighbours: Gather<'a>,
    /// For each slot: the least-squares weights of that neighbour in ∂/∂x and ∂/∂y, then the x and y
    /// of the face from the centroid.
    pub weights: Planes<'a>,
    pub slots: usize,
    pub slope_mask: Planes<'a>,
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

/// ∇W is the weighted least-squares gradient. With y the least, over the faces, of (W_max − W)/(W_face − W)
/// and (W_min − W)/(W_face − W), Barth and Jespersen (AIAA 89-0366) take φ = min(y, 1). This takes the smooth
/// φ = y − 4y³/27 for y < 3/2 of Michalak and Ollivier-Gooch (Journal of Computational Physics 228, 2009).
struct ReconstructOnStencil<'a>(&'a Scheme, Stencil<'a>, PlanesMut<'a>, usize);

impl Kernel for ReconstructOnStencil<'_> {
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
            let weight = shock_flattening(lowest, highest) * stencil.slope_mask.get::<R>(0, at) * (1.0 - 1e-12);
            for plane in scheme.primitive_planes.iter().copied() {
                let centre: R = stencil.centres.get(plane, at);
                let (mut gradient, mut d_max, mut minus_d_min) = ([R::zero(); 2], R::zero(), R::zero());
                for slot in 0..stencil.slots {
                    let difference = stencil.neighbour::<R>(slot, plane, at) - centre;
                    gradient[0] = difference.mul_add(stencil.weight(slot, 0, at), gradient[0]);
                    gradient[1] = difference.mul_add(stencil.weight(slot, 1, at), gradient[1]);
                    (d_max, minus_d_min) = (d_max.max(difference), minus_d_min.max(-difference));
                }
                let mut increments = [R::zero(); Stencil::MAX_SLOTS];
                let (mut max_increment, mut max_decrement) = (R::splat(1e-280), R::splat(1e-280));
                for (slot, increment) in increments.iter_mut().enumerate().take(stencil.slots) {
                    *increment = gradient[0]
                        .mul_add(stencil.weight(slot, 2, at), gradient[1] * stencil.weight::<R>(slot, 3, at));
                    (max_increment, max_decrement) = (max_increment.max(*increment), max_decrement.max(-*increment));
                }
                let y = (d_max / max_increment).min(minus_d_min / max_decrement).at_most(1.5);
                let phi = y * (y * y).scale_add(-4.0 / 27.0, R::one()) * weight;
                for (slot, increment) in increments.iter().enumerate().take(stencil.slots) {
                    out.set(slot * side + plane, at, increment.mul_add(phi, centre));
                }
            }
        }
    }
}

/// Writes the primitives at the face in each slot, a record apart.
pub fn reconstruct_on_stencil(scheme: &Scheme, stencil: Stencil, out: PlanesMut, count: usize) {
    scheme.isa.run(ReconstructOnStencil(scheme, stencil, PlanesMut::new(out.data, out.stride), count));
}
