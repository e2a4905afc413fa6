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
    fn plane(&self, plane: usize, cells: usize) -> impl Around;
}

/// One plane of them.
trait Around {
    fn net_inflow<R: Real>(&self, at: usize) -> R;
    fn total<R: Real>(&self, at: usize) -> R;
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
    fn plane(&self, plane: usize, cells: usize) -> impl Around {
        let Self { across, below, above } = self;
        [
            across.plane(plane, cells),
            across.skip(1).plane(plane, cells),
            below.plane(plane, cells),
            above.plane(plane, cells),
        ]
    }
}

/// Before, after, below and above.
impl Around for [Run<'_>; 4] {
    #[inline(always)]
    fn net_inflow<R: Real>(&self, at: usize) -> R {
        (self[0].get::<R>(0, at) - self[1].get::<R>(0, at)) + (self[2].get::<R>(0, at) - self[3].get::<R>(0, at))
    }

    #[inline(always)]
    fn total<R: Real>(&self, at: usize) -> R {
        (self[0].get::<R>(0, at) + self[1].get::<R>(0, at)) + (self[2].get::<R>(0, at) + self[3].get::<R>(0, at))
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
    fn flux<R: Real>(&self, slot: usize, at: usize) -> R {
        Gather { from: self.fluxes, offsets: self.faces }.get(0, slot * self.signs.stride + at)
    }
}

impl Fluxes for TileFluxes<'_> {
    #[inline(always)]
    fn plane(&self, plane: usize, _: usize) -> impl Around {
        Self { fluxes: self.fluxes.skip_planes(plane), ..*self }
    }
}

impl Around for TileFluxes<'_> {
    #[inline(always)]
    fn net_inflow<R: Real>(&self, at: usize) -> R {
        let mut sum = R::zero();
        for slot in 0..self.slots {
            sum = self.flux::<R>(slot, at).mul_add(self.signs.get(slot, at), sum);
        }
        sum
    }

    #[inline(always)]
    fn total<R: Real>(&self, at: usize) -> R {
        let mut sum = R::zero();
        for slot in 0..self.slots {
            sum = self.flux::<R>(slot, at).mul_add(self.signs.get::<R>(slot, at).abs(), sum);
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
        let cells = count.next_multiple_of(R::LANES);
        let (per_volume, hoop) =
            (geometry.plane(CellPlanes::PER_VOLUME, cells), geometry.plane(CellPlanes::HOOP, cells));
        let pressure = pressure.plane(0, cells);
        for variable in 0..variables {
            let (fluxes, mut out) = (fluxes.plane(variable, cells), out.plane(variable, cells));
            for at in (0..cells).step_by(R::LANES) {
                let mut inflow: R = fluxes.net_inflow(at);
                if variable == radial {
                    inflow = pressure.get::<R>(0, at).mul_add(hoop.get(0, at), inflow);
                }
                out.set(0, at, inflow * per_volume.get::<R>(0, at));
            }
        }
        let (speeds, mut out) = (fluxes.plane(variables, cells), out.plane(variables, cells));
        let mut fastest = R::zero();
        for at in (0..cells).step_by(R::LANES) {
            let rate = speeds.total::<R>(at) * per_volume.get::<R>(0, at) * 0.5;
            out.set(0, at, rate);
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
