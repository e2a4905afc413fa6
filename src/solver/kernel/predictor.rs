//! Hancock's predictor (van Leer, SIAM Journal on Scientific and Statistical Computing 5, 1984; Toro, Riemann Solvers
//! and Numerical Methods for Fluid Dynamics, §14.4), and the time step that it needs before any flux is known.
//!
//! It advances the values at a cell's faces by τ = Δt/2, with the frozen Euler equations in primitive form:
//!
//! δW = −τ v·∇W, and besides δv = −τ ∇p/ρ, δp = −τ γ p ∇·v and δT = −τ (γ − 1) T ∇·v.
//!
//! The gradient is that of the limited increments, ∇W = Σ_e g_e (W_e − W), with g_e = |e| n_e/|κ|. About an axis or in
//! a duct Σ_e g_e is not zero, and ∇·v gains v·Σ_e g_e.

use super::primitives::{equation_of_state, species_sums};
use crate::mesh::Point;
use crate::simd::{Kernel, Planes, ReadPlanes, Real};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// The planes that describe a cell to the predictor. They are 0 in the padding.
pub struct MetricPlanes;

impl MetricPlanes {
    /// Σ_e |g_e|.
    const PERIMETER: usize = 0;
    /// The x and y of Σ_e g_e.
    const OPENNESS: usize = 1;
    /// The x and y of g for each direction follow. On a grid a direction is a pair of faces, with the difference of
    /// their g. On any other mesh it is one face.
    const FIRST_DIRECTION: usize = 3;

    pub fn count(directions: usize) -> usize {
        Self::FIRST_DIRECTION + 2 * directions
    }

    /// Adds a face's g to the first cell of `planes`. The face lies `sign` increments from the centre.
    pub fn add_face(planes: &mut [f64], stride: usize, direction: usize, sign: f64, g: Point) {
        planes[Self::PERIMETER * stride] += g[0].hypot(g[1]);
        for axis in 0..2 {
            planes[(Self::OPENNESS + axis) * stride] += g[axis];
            planes[(Self::count(direction) + axis) * stride] += sign * g[axis];
        }
    }

    #[inline(always)]
    pub fn direction<R: Real>(metrics: impl ReadPlanes, direction: usize, at: usize) -> [R; 2] {
        [metrics.get(Self::count(direction), at), metrics.get(Self::count(direction) + 1, at)]
    }
}

#[derive(Clone, Copy)]
pub struct Predictor<'a> {
    /// τ.
    pub half_step: f64,
    pub metrics: Planes<'a>,
}

/// The planes of u, v, p and T, which are the first of a record.
pub const FLOW_PLANES: usize = record::TEMPERATURE + 1;

/// The sums over a cell's directions that the predictor needs.
pub struct FlowGradients<R> {
    velocity: [R; 2],
    /// v·∇W for each of the flow's planes.
    convection: [R; FLOW_PLANES],
    pressure: [R; 2],
    divergence: R,
}

impl<R: Real> FlowGradients<R> {
    /// `weight` is the factor on the cell's slopes. A cell without slopes is first order, and has no predictor.
    #[inline(always)]
    pub fn new(velocity: [R; 2], metrics: impl ReadPlanes, weight: R, at: usize) -> Self {
        let [x, y]: [R; 2] = [metrics.get(MetricPlanes::OPENNESS, at), metrics.get(MetricPlanes::OPENNESS + 1, at)];
        let divergence = velocity[0].mul_add(x, velocity[1] * y) * weight;
        Self { velocity, convection: [R::zero(); FLOW_PLANES], pressure: [R::zero(); 2], divergence }
    }

    /// Adds the increments of one direction, and returns its v·g.
    #[inline(always)]
    pub fn add(&mut self, g: [R; 2], increments: [R; FLOW_PLANES]) -> R {
        let rate = self.velocity[0].mul_add(g[0], self.velocity[1] * g[1]);
        for (sum, increment) in self.convection.iter_mut().zip(increments) {
            *sum = rate.mul_add(increment, *sum);
        }
        let dp = increments[record::PRESSURE];
        self.pressure = [dp.mul_add(g[0], self.pressure[0]), dp.mul_add(g[1], self.pressure[1])];
        self.divergence = increments[record::U].mul_add(g[0], increments[record::V].mul_add(g[1], self.divergence));
        rate
    }

    /// Returns W + δW for the flow `w`. `fractions` are the cell's Y_s. A strong expansion may take p and T down only
    /// half-way to `least`, the most by which a face lies below the centre, so that every face stays positive.
    #[inline(always)]
    pub fn advance(
        &self,
        scheme: &Scheme,
        half_step: f64,
        [u, v, p, t]: [R; FLOW_PLANES],
        least: [R; 2],
        fractions: impl ReadPlanes,
        at: usize,
    ) -> [R; FLOW_PLANES] {
        let sums = species_sums::<R>(scheme, fractions, at);
        let r_over_both = sums.gas_constant / (sums.heat_capacity * p);
        let (specific_volume, cooling) = (r_over_both * sums.heat_capacity * t, r_over_both * p * self.divergence);
        let [du, dv, dp, dt] = self.convection;
        [
            specific_volume.mul_add(self.pressure[0], du).scale_add(-half_step, u),
            specific_volume.mul_add(self.pressure[1], dv).scale_add(-half_step, v),
            (cooling + self.divergence).mul_add(p, dp).scale_add(-half_step, p).max((p + least[0]) * 0.5),
            cooling.mul_add(t, dt).scale_add(-half_step, t).max((t + least[1]) * 0.5),
        ]
    }
}

struct CellRate<'a> {
    scheme: &'a Scheme,
    conserved: Planes<'a>,
    metrics: Planes<'a>,
    directions: usize,
    count: usize,
}

impl Kernel for CellRate<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<R: Real>(self) -> f64 {
        let (scheme, items) = (self.scheme, self.count.next_multiple_of(R::LANES));
        let conserved = self.conserved.first(scheme.layout.variables(), items);
        let metrics = self.metrics.first(MetricPlanes::count(self.directions), items);
        let mut largest = R::zero();
        for at in (0..items).step_by(R::LANES) {
            let gas = equation_of_state::<R>(scheme, conserved, at);
            let c = (gas.pressure * gas.specific_volume * scheme.polytropic.gamma).sqrt();
            let mut rate = c * metrics.get::<R>(MetricPlanes::PERIMETER, at);
            for direction in 0..self.directions {
                let g = MetricPlanes::direction::<R>(metrics, direction, at);
                rate = rate + gas.velocity[0].mul_add(g[0], gas.velocity[1] * g[1]).abs();
            }
            largest = largest.max(rate.only(R::active_lanes(at, self.count)));
        }
        0.5 * largest.lanes().iter().copied().fold(0.0, f64::max)
    }
}

/// Returns the largest 1/Δt at a Courant number of 1, with each cell's own |v·n| + c as the λ of its faces.
pub fn cell_rate(scheme: &Scheme, conserved: Planes, metrics: Planes, directions: usize, count: usize) -> f64 {
    scheme.isa.run(CellRate { scheme, conserved, metrics, directions, count })
}
