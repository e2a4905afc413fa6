//! From the fluxes through a cell's faces to the rate at which it changes.

use crate::simd::{Gather, Kernel, Offsets, Real, Run, RunMut, Source};
use crate::solver::scheme::Scheme;

/// The planes that describe cells.
pub struct CellPlanes;

impl CellPlanes {
    /// 0 in the padding, which therefore never changes.
    pub const PER_VOLUME: usize = 0;
    /// Σ area · n_y over the faces. Times p it is the axisymmetric source, which so cancels a
    /// uniform pressure to round-off.
    pub const HOOP: usize = 1;
    pub const COUNT: usize = 2;
}

/// The fluxes around a run of cells.
trait Fluxes {
    fn net_inflow<R: Real>(&self, plane: usize, at: usize) -> R;
    fn total<R: Real>(&self, plane: usize, at: usize) -> R;
}

/// Counted towards higher columns and rows.
pub struct RowFluxes<'a> {
    /// One more than there are cells.
    pub across: Run<'a>,
    pub below: Run<'a>,
    pub above: Run<'a>,
}

impl Fluxes for RowFluxes<'_> {
    #[inline(always)]
    fn net_inflow<R: Real>(&self, plane: usize, at: usize) -> R {
        (self.across.get::<R>(plane, at) - self.across.get::<R>(plane, at + 1))
            + (self.below.get::<R>(plane, at) - self.above.get::<R>(plane, at))
    }

    #[inline(always)]
    fn total<R: Real>(&self, plane: usize, at: usize) -> R {
        (self.across.get::<R>(plane, at) + self.across.get::<R>(plane, at + 1))
            + (self.below.get::<R>(plane, at) + self.above.get::<R>(plane, at))
    }
}

/// For each slot of each cell, a face and a sign: 1 if its flux enters, -1 if it leaves, and 0
/// for a slot that is not used. Slots lie `signs.stride` apart.
pub struct TileFluxes<'a> {
    pub fluxes: Run<'a>,
    pub faces: &'a Offsets,
    pub signs: Run<'a>,
    pub slots: usize,
}

impl TileFluxes<'_> {
    #[inline(always)]
    fn flux<R: Real>(&self, slot: usize, plane: usize, at: usize) -> R {
        Gather { from: self.fluxes, offsets: self.faces }.get(plane, slot * self.signs.stride + at)
    }
}

impl Fluxes for TileFluxes<'_> {
    #[inline(always)]
    fn net_inflow<R: Real>(&self, plane: usize, at: usize) -> R {
        let mut sum = R::zero();
        for slot in 0..self.slots {
            sum = self.flux::<R>(slot, plane, at).mul_add(self.signs.get(slot, at), sum);
        }
        sum
    }

    #[inline(always)]
    fn total<R: Real>(&self, plane: usize, at: usize) -> R {
        let mut sum = R::zero();
        for slot in 0..self.slots {
            sum = self.flux::<R>(slot, plane, at).mul_add(self.signs.get::<R>(slot, at).abs(), sum);
        }
        sum
    }
}

struct Balance<'a, F> {
    scheme: &'a Scheme,
    fluxes: F,
    geometry: Run<'a>,
    pressure: Run<'a>,
    out: RunMut<'a>,
    count: usize,
}

impl<F: Fluxes> Kernel for Balance<'_, F> {
    type Output = f64;

    #[inline(always)]
    fn run<R: Real>(self) -> f64 {
        let Self { scheme, fluxes, geometry, pressure, mut out, count } = self;
        let (variables, radial) = (scheme.layout.variables(), scheme.layout.momentum()[1]);
        let mut fastest = R::zero();
        for at in (0..count).step_by(R::LANES) {
            let per_volume: R = geometry.get(CellPlanes::PER_VOLUME, at);
            for variable in 0..variables {
                let mut inflow: R = fluxes.net_inflow(variable, at);
                if variable == radial {
                    inflow = pressure.get::<R>(0, at).mul_add(geometry.get(CellPlanes::HOOP, at), inflow);
                }
                out.set(variable, at, inflow * per_volume);
            }
            let rate = fluxes.total::<R>(variables, at) * per_volume * 0.5;
            out.set(variables, at, rate);
            fastest = fastest.max(rate);
        }
        fastest.lanes().iter().copied().fold(0.0, f64::max)
    }
}

/// Writes dU/dt, then Σ area · speed / (2 volume), and returns the largest of the latter.
pub fn balance_row(scheme: &Scheme, fluxes: RowFluxes, geometry: Run, pressure: Run, out: RunMut, count: usize) -> f64 {
    scheme.isa.run(Balance { scheme, fluxes, geometry, pressure, out: RunMut::new(out.data, out.stride), count })
}

/// As [`balance_row`].
pub fn balance_tile(
    scheme: &Scheme,
    fluxes: TileFluxes,
    geometry: Run,
    pressure: Run,
    out: RunMut,
    count: usize,
) -> f64 {
    scheme.isa.run(Balance { scheme, fluxes, geometry, pressure, out: RunMut::new(out.data, out.stride), count })
}
