//! The reconstruction on a structured mesh, which limits the slope along each grid line.

use super::records::{FaceRecords, epsilon, keep_positive};
use crate::simd::{Bounded, BoundedMut, Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::kernel::predictor::{FLOW_PLANES, FlowGradients, MetricPlanes, Predictor};
use crate::solver::kernel::stencil::GridStencil;
use crate::solver::limiter::Limiter;
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// Primitives leave this plane free. That of the first slot holds the factor on the slopes.
const SPARE: usize = record::CACHED;

/// The default limiter is compiled apart, which takes the choice out of its loop.
struct ReconstructOnGrid<'a, const VAN_LEER: bool> {
    stencil: GridStencil<'a>,
    slope_mask: Planes<'a>,
    predictor: Option<Predictor<'a>>,
    upcoming: Option<Planes<'a>>,
    faces: FaceRecords<'a>,
}

/// A row of cells with its bounds checked.
struct Row<'a> {
    scheme: &'a Scheme,
    limiter: Limiter,
    centres: Bounded<'a>,
    /// The cells before, after, below and above.
    neighbours: [Bounded<'a>; 4],
    /// The records of the faces in that order. On a line the last two are never read.
    faces: [BoundedMut<'a>; 4],
}

impl Row<'_> {
    /// Returns W, and its limited increments to the faces after and above.
    #[inline(always)]
    fn increments<R: Real>(&self, plane: usize, at: usize) -> (R, [R; 2]) {
        let (w, [before, after, below, above]) = (self.centres.get::<R>(plane, at), &self.neighbours);
        let epsilon = epsilon(self.scheme, plane, w);
        let i = self.limiter.half_slope(w, w - before.get::<R>(plane, at), after.get::<R>(plane, at) - w, epsilon);
        let j = self.limiter.half_slope(w, w - below.get::<R>(plane, at), above.get::<R>(plane, at) - w, epsilon);
        let (mut di, mut dj) = (R::zero(), R::zero());
        if R::any(R::or(i.nonzero, j.nonzero)) {
            let shared = self.faces[0].get::<R>(SPARE, at) / (i.denominator * j.denominator);
            (di, dj) = (i.numerator * (j.denominator * shared), j.numerator * (i.denominator * shared));
        }
        if self.limiter == Limiter::Unlimited {
            (di, dj) = (keep_positive(plane, w, di), keep_positive(plane, w, dj));
        }
        (w, [di, dj])
    }

    #[inline(always)]
    fn set<R: Real>(&mut self, plane: usize, at: usize, w: R, [di, dj]: [R; 2]) {
        self.faces[0].set(plane, at, w - di);
        self.faces[1].set(plane, at, w + di);
        self.faces[2].set(plane, at, w - dj);
        self.faces[3].set(plane, at, w + dj);
    }

    /// Predicts u, v, p and T together, and leaves −τ v·g of each direction in the next two spare planes.
    #[inline(always)]
    fn predict_flow<R: Real>(&mut self, half_step: f64, metrics: Bounded, fractions: Bounded, at: usize) {
        let (mut w, mut di, mut dj) = ([R::zero(); FLOW_PLANES], [R::zero(); FLOW_PLANES], [R::zero(); FLOW_PLANES]);
        for plane in 0..FLOW_PLANES {
            (w[plane], [di[plane], dj[plane]]) = self.increments(plane, at);
        }
        let mut gradients = FlowGradients::new([w[record::U], w[record::V]], metrics, self.faces[0].get(SPARE, at), at);
        self.faces[1].set(SPARE, at, gradients.add(MetricPlanes::direction(metrics, 0, at), di) * -half_step);
        self.faces[2].set(SPARE, at, gradients.add(MetricPlanes::direction(metrics, 1, at), dj) * -half_step);
        let (p, t) = (record::PRESSURE, record::TEMPERATURE);
        let least = [di[p].abs().max(dj[p].abs()), di[t].abs().max(dj[t].abs())];
        let advanced = gradients.advance(self.scheme, half_step, w, least, fractions, at);
        for plane in 0..FLOW_PLANES {
            self.set(plane, at, advanced[plane], [di[plane], dj[plane]]);
        }
        self.faces[0].set(record::CENTRE_PRESSURE, at, advanced[p]);
    }

    /// Predicts a Y_s or an e_v. No face may leave the range of the neighbours, or the bounds on Y would not hold.
    #[inline(always)]
    fn predict_convected<R: Real>(&mut self, plane: usize, at: usize) {
        let (w, [di, dj]) = self.increments::<R>(plane, at);
        if !R::any((di.abs() + dj.abs()).above(0.0)) {
            return self.set(plane, at, w, [R::zero(); 2]);
        }
        let advanced = di.mul_add(self.faces[1].get(SPARE, at), dj.mul_add(self.faces[2].get(SPARE, at), w));
        let (mut low, mut high) = (w, w);
        for neighbour in &self.neighbours {
            (low, high) = (low.min(neighbour.get(plane, at)), high.max(neighbour.get(plane, at)));
        }
        if self.limiter == Limiter::Unlimited {
            (low, high) = (R::zero(), R::splat(f64::INFINITY));
        }
        for (face, value) in self.faces.iter_mut().zip([advanced - di, advanced + di, advanced - dj, advanced + dj]) {
            face.set(plane, at, value.max(low).min(high));
        }
    }
}

impl<const VAN_LEER: bool> Kernel for ReconstructOnGrid<'_, VAN_LEER> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { stencil, slope_mask, predictor, upcoming, mut faces } = self;
        let (scheme, [below, above], items) =
            (faces.scheme, stencil.other_rows(), faces.count.next_multiple_of(R::LANES));
        for at in (0..items).step_by(R::LANES) {
            // The mask's next plane is its next row.
            slope_mask.prefetch::<R>(1, at);
            let flattening: R = faces.detect_shocks(&stencil, at);
            // The weight stays just under 1, so that rounding cannot take a fraction below zero.
            faces.set(0, SPARE, at, flattening * slope_mask.get::<R>(0, at) * (1.0 - 8.0 * f64::EPSILON));
        }
        let (planes, centres) = (scheme.record_planes(), stencil.row.skip(1));
        let mut row = Row {
            scheme,
            limiter: scheme.limiter.filter(|_| !VAN_LEER).unwrap_or(Limiter::VanLeer),
            centres: centres.first(planes, items),
            neighbours: [
                stencil.row.first(planes, items),
                stencil.row.skip(2).first(planes, items),
                below.first(planes, items),
                above.first(planes, items),
            ],
            faces: faces.out.four_records(planes, items),
        };
        if let Some(Predictor { half_step, metrics }) = predictor {
            let metrics = metrics.first(MetricPlanes::count(2), items);
            let fractions = centres.skip_planes(record::CONSERVED).first(scheme.layout.species, items);
            for at in (0..items).step_by(R::LANES) {
                row.predict_flow::<R>(half_step, metrics, fractions, at);
            }
            for &plane in &scheme.primitive_planes[FLOW_PLANES..] {
                for at in (0..items).step_by(R::LANES) {
                    row.predict_convected::<R>(plane, at);
                }
            }
        } else {
            // The loop goes plane by plane, so that few streams of memory are open at once.
            for (index, plane) in scheme.primitive_planes.iter().copied().enumerate() {
                for at in (0..items).step_by(R::LANES) {
                    if let Some(block) = upcoming {
                        block.prefetch::<R>(index, at);
                    }
                    let (w, increments) = row.increments::<R>(plane, at);
                    row.set(plane, at, w, increments);
                    if plane == record::PRESSURE {
                        row.faces[0].set(record::CENTRE_PRESSURE, at, w);
                    }
                }
            }
        }
        faces.balance_fractions::<R>(centres);
        faces.neutralise::<R>();
    }
}

/// Writes the primitives at the faces before, after, below and above each cell, a record apart. The mask is
/// 0 in a cell that has fallen back to first order, and 1 elsewhere. The `upcoming` block is prefetched.
pub fn reconstruct_on_grid(
    scheme: &Scheme,
    stencil: GridStencil,
    slope_mask: Planes,
    predictor: Option<Predictor>,
    upcoming: Option<Planes>,
    out: PlanesMut,
    count: usize,
) {
    let slots = if stencil.below_and_above.is_some() { 4 } else { 2 };
    let faces = FaceRecords { scheme, out: PlanesMut::new(out.data, out.stride), slots, count };
    match scheme.limiter {
        None | Some(Limiter::VanLeer) => {
            scheme.isa.run(ReconstructOnGrid::<true> { stencil, slope_mask, predictor, upcoming, faces })
        }
        Some(_) => scheme.isa.run(ReconstructOnGrid::<false> { stencil, slope_mask, predictor, upcoming, faces }),
    }
}
