//! A cell's neighbours, on a grid and on any other mesh, and the shock sensor that their pressures give.

use crate::flux::shock_sensor;
use crate::simd::{Gather, Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::record;
use crate::solver::scheme::Scheme;

pub trait Neighbourhood: Copy {
    /// Returns the cell's pressure, and the least and the greatest pressure of it and its neighbours.
    fn pressures<R: Real>(&self, at: usize) -> (R, [R; 2]);
}

/// The primitives of a row of cells on a grid, and of their neighbours.
#[derive(Clone, Copy)]
pub struct GridStencil<'a> {
    /// The row starts one cell before the first.
    pub row: Planes<'a>,
    /// A line has no rows below and above.
    pub below_and_above: Option<[Planes<'a>; 2]>,
}

impl<'a> GridStencil<'a> {
    /// On a line a cell is its own neighbour below and above.
    #[inline(always)]
    pub fn other_rows(&self) -> [Planes<'a>; 2] {
        self.below_and_above.unwrap_or([self.row.skip(1); 2])
    }
}

impl Neighbourhood for GridStencil<'_> {
    #[inline(always)]
    fn pressures<R: Real>(&self, at: usize) -> (R, [R; 2]) {
        let [below, above] = self.other_rows();
        let p: R = self.row.get(record::PRESSURE, at + 1);
        let (mut p_min, mut p_max) = (p, p);
        for neighbour in [self.row, self.row.skip(2), below, above] {
            let other = neighbour.get(record::PRESSURE, at);
            (p_min, p_max) = (p_min.min(other), p_max.max(other));
        }
        (p, [p_min, p_max])
    }
}

/// The primitives of a range of cells of any shape, and of the neighbour in each of their slots.
#[derive(Clone, Copy)]
pub struct Stencil<'a> {
    pub centres: Planes<'a>,
    /// Slots lie `centres.stride` apart.
    pub neighbours: Gather<'a>,
    pub slots: usize,
}

impl Stencil<'_> {
    #[inline(always)]
    pub fn neighbour<R: Real>(&self, slot: usize, plane: usize, at: usize) -> R {
        self.neighbours.get(plane, slot * self.centres.stride + at)
    }
}

impl Neighbourhood for Stencil<'_> {
    #[inline(always)]
    fn pressures<R: Real>(&self, at: usize) -> (R, [R; 2]) {
        let p: R = self.centres.get(record::PRESSURE, at);
        let (mut p_min, mut p_max) = (p, p);
        for slot in 0..self.slots {
            let other = self.neighbour(slot, record::PRESSURE, at);
            (p_min, p_max) = (p_min.min(other), p_max.max(other));
        }
        (p, [p_min, p_max])
    }
}

struct Sensors<'a, N>(N, PlanesMut<'a>, usize);

impl<N: Neighbourhood> Kernel for Sensors<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(stencil, mut out, count) = self;
        for at in (0..count).step_by(R::LANES) {
            let (p, range) = stencil.pressures::<R>(at);
            out.set(record::SENSOR, at, shock_sensor(p, range));
        }
    }
}

/// Writes each cell's shock sensor into its record. Second order does this as it reconstructs.
pub fn shock_sensors(scheme: &Scheme, stencil: impl Neighbourhood, out: PlanesMut, count: usize) {
    scheme.isa.run(Sensors(stencil, out, count));
}
