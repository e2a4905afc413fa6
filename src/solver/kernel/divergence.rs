//! The flux divergence of the finite volume method (the paper, §3), and each cell's stable step:
//!
//! dU/dt = −(Σ_e |e| h_e − (0, 0, p Σ_e |e| n_y, 0)) / |κ| and 1/Δt = Σ_e |e| λ_e / (2|κ|).
//!
//! On a line that Δt has the usual Courant number of 1. In axisymmetric flow |e| and |κ| are weighted by
//! the radius y, and the pressure term is the geometric source; in planar flow it is zero. In a duct they are
//! weighted by the cross-section, and the source is p Σ_e |e| n_x = p ΔA, in the momentum along x.

use crate::simd::{Gather, Kernel, Offsets, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::scheme::Scheme;

/// The planes that describe cells.
pub struct CellPlanes;

impl CellPlanes {
    /// 1/|κ|. It is 0 in the padding, which therefore never changes.
    pub const INVERSE_VOLUME: usize = 0;
    /// Σ |e| n_y, or Σ |e| n_x in a duct. In this form the source cancels a uniform pressure to round-off.
    pub const GEOMETRIC_SOURCE: usize = 1;
    pub const COUNT: usize = 2;
}

/// The fluxes around a range of cells.
trait CellFluxes {
    fn plane(&self, plane: usize, cells: usize) -> impl FluxPlane;
}

/// One variable of those fluxes.
trait FluxPlane {
    fn net_inflow<R: Real>(&self, at: usize) -> R;
    fn total<R: Real>(&self, at: usize) -> R;
}

/// The fluxes around a row of cells, counted towards higher columns and rows.
pub struct RowFluxes<'a> {
    /// The faces between the columns, of which there is one more than there are cells.
    pub across: Planes<'a>,
    pub below: Planes<'a>,
    pub above: Planes<'a>,
}

impl CellFluxes for RowFluxes<'_> {
    #[inline(always)]
    fn plane(&self, plane: usize, cells: usize) -> impl FluxPlane {
        let Self { across, below, above } = self;
        [
            across.plane(plane, cells),
            across.skip(1).plane(plane, cells),
            below.plane(plane, cells),
            above.plane(plane, cells),
        ]
    }
}

/// The planes are those of the faces before, after, below and above.
impl FluxPlane for [Planes<'_>; 4] {
    #[inline(always)]
    fn net_inflow<R: Real>(&self, at: usize) -> R {
        (self[0].get::<R>(0, at) - self[1].get::<R>(0, at)) + (self[2].get::<R>(0, at) - self[3].get::<R>(0, at))
    }

    #[inline(always)]
    fn total<R: Real>(&self, at: usize) -> R {
        (self[0].get::<R>(0, at) + self[1].get::<R>(0, at)) + (self[2].get::<R>(0, at) + self[3].get::<R>(0, at))
    }
}

/// The fluxes around a tile. Each slot of each cell has a face and a sign: 1 if its flux enters, -1 if it leaves, and 0
/// for a slot that is not used. Slots lie `signs.stride` apart.
pub struct TileFluxes<'a> {
    pub fluxes: Planes<'a>,
    pub faces: &'a Offsets,
    pub signs: Planes<'a>,
    pub slots: usize,
}

impl TileFluxes<'_> {
    #[inline(always)]
    fn flux<R: Real>(&self, slot: usize, at: usize) -> R {
        Gather { from: self.fluxes, offsets: self.faces }.get(0, slot * self.signs.stride + at)
    }
}

impl CellFluxes for TileFluxes<'_> {
    #[inline(always)]
    fn plane(&self, plane: usize, _: usize) -> impl FluxPlane {
        Self { fluxes: self.fluxes.skip_planes(plane), ..*self }
    }
}

impl FluxPlane for TileFluxes<'_> {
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

struct Divergence<'a, F> {
    scheme: &'a Scheme,
    fluxes: F,
    geometry: Planes<'a>,
    pressure: Planes<'a>,
    out: PlanesMut<'a>,
    count: usize,
}

impl<F: CellFluxes> Kernel for Divergence<'_, F> {
    type Output = f64;

    #[inline(always)]
    fn run<R: Real>(self) -> f64 {
        let Self { scheme, fluxes, geometry, pressure, mut out, count } = self;
        let (variables, with_source) = (scheme.layout.variables(), scheme.layout.momentum()[scheme.source_axis]);
        let cells = count.next_multiple_of(R::LANES);
        let (inverse_volume, geometric_source) =
            (geometry.plane(CellPlanes::INVERSE_VOLUME, cells), geometry.plane(CellPlanes::GEOMETRIC_SOURCE, cells));
        let pressure = pressure.plane(0, cells);
        for variable in 0..variables {
            let (fluxes, mut out) = (fluxes.plane(variable, cells), out.plane(variable, cells));
            for at in (0..cells).step_by(R::LANES) {
                let mut inflow: R = fluxes.net_inflow(at);
                if variable == with_source {
                    inflow = pressure.get::<R>(0, at).mul_add(geometric_source.get(0, at), inflow);
                }
                out.set(0, at, inflow * inverse_volume.get::<R>(0, at));
            }
        }
        let (speeds, mut out) = (fluxes.plane(variables, cells), out.plane(variables, cells));
        let mut max_rate = R::zero();
        for at in (0..cells).step_by(R::LANES) {
            let rate = speeds.total::<R>(at) * inverse_volume.get::<R>(0, at) * 0.5;
            out.set(0, at, rate);
            max_rate = max_rate.max(rate);
        }
        max_rate.lanes().iter().copied().fold(0.0, f64::max)
    }
}

/// Writes dU/dt and then 1/Δt, and returns the largest 1/Δt.
pub fn row_divergence(
    scheme: &Scheme,
    fluxes: RowFluxes,
    geometry: Planes,
    pressure: Planes,
    out: PlanesMut,
    count: usize,
) -> f64 {
    scheme.isa.run(Divergence { scheme, fluxes, geometry, pressure, out: PlanesMut::new(out.data, out.stride), count })
}

/// Does for a tile what [`row_divergence`] does for a row.
pub fn tile_divergence(
    scheme: &Scheme,
    fluxes: TileFluxes,
    geometry: Planes,
    pressure: Planes,
    out: PlanesMut,
    count: usize,
) -> f64 {
    scheme.isa.run(Divergence { scheme, fluxes, geometry, pressure, out: PlanesMut::new(out.data, out.stride), count })
}
