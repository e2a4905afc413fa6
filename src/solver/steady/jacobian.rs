//! How the flux through each face varies with the flow on its two sides, by finite differences of
//! the solver's own kernels, with the composition and the vibration held fixed.

use std::marker::PhantomData;

use super::linear::Block;
use crate::flux::{RiemannSolver, WithSolver};
use crate::gas::{ConservedState, Layout};
use crate::simd::{Buffer, Kernel, Planes, PlanesMut, ReadPlanes, Real, stride_for};
use crate::solver::connectivity::ConnectedFace;
use crate::solver::kernel::{self, FacePlanes, RecordForm, SideStates};
use crate::solver::record;
use crate::solver::scheme::{Boundary, Scheme};

/// Faces at a time: few enough that all their variants stay in cache.
pub const BATCH: usize = 64;
const NUDGE: f64 = 1e-7;
/// Two stand-in species, one for each side, so that the flux tells the mass that leaves each.
const STAND_IN: Layout = Layout { species: 2, molecules: 0 };

/// A cell's gas, as far as the flow cares. Its unknowns are δρ/ρ, δu and δv over the reference
/// speed, and δp/p.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Flow {
    pub density: f64,
    pub u: f64,
    pub v: f64,
    pub pressure: f64,
    /// 1/(γ(Y) - 1).
    pub energy_per_pressure: f64,
    /// The energy of formation and of vibration in a kilogram.
    pub stored: f64,
}

const FLOW_PLANES: usize = size_of::<Flow>() / size_of::<f64>();

impl Flow {
    pub fn of(state: ConservedState) -> Self {
        let (density, [u, v], thermal) = (state.density(), state.velocity(), state.thermal_energy());
        let pressure = (state.gamma() - 1.0) * thermal;
        let stored = (state.conserved[state.gas.layout().energy()] - thermal) / density - 0.5 * (u * u + v * v);
        Self { density, u, v, pressure, energy_per_pressure: thermal / pressure, stored }
    }

    /// What a change of the unknowns becomes if mass, momentum and energy change in proportion to
    /// it, as they do in a cell that a shock is crossing.
    pub fn conservative(&self, [density, u, v, pressure]: [f64; 4], speed: f64) -> [f64; 4] {
        const DEEPEST_FALL: f64 = -0.6;
        let kinetic = 0.5 * self.density * speed * speed * (u * u + v * v) / (1.0 + density);
        let pressure = pressure - kinetic / (self.pressure * self.energy_per_pressure);
        [density, u / (1.0 + density), v / (1.0 + density), pressure.max(DEEPEST_FALL)]
    }

    /// The derivatives of ρ, ρu, ρv and ρE by each unknown.
    pub fn storage(&self, speed: f64) -> [[f64; 4]; 4] {
        let Self { density, u, v, .. } = *self;
        [
            [density, density * u, density * v, density * (self.stored + 0.5 * (u * u + v * v))],
            [0.0, density * speed, 0.0, density * u * speed],
            [0.0, 0.0, density * speed, density * v * speed],
            [0.0, 0.0, 0.0, self.pressure * self.energy_per_pressure],
        ]
    }
}

/// What one face contributes.
#[derive(Clone, Copy, Default)]
pub struct FaceJacobian {
    /// Of the weighted flux, by the unknowns of the inner and of the outer cell.
    pub blocks: [Block; 2],
    /// The mass that leaves the inner and the outer cell, kg/s.
    pub leaving: [f64; 2],
}

struct Nudged<'a, S> {
    scheme: &'a Scheme,
    flows: Planes<'a>,
    side: usize,
    /// What to add to each unknown.
    nudges: [f64; 4],
    out: PlanesMut<'a>,
    count: usize,
    solver: PhantomData<S>,
}

impl<S: RiemannSolver> Kernel for Nudged<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { scheme, flows, side, nudges, mut out, count, .. } = self;
        for at in (0..count).step_by(R::LANES) {
            let (density, pressure) =
                (flows.get::<R>(0, at) * (1.0 + nudges[0]), flows.get::<R>(3, at) * (1.0 + nudges[3]));
            let (u, v) = (flows.get::<R>(1, at) + nudges[1], flows.get::<R>(2, at) + nudges[2]);
            let sound = (pressure * scheme.polytropic.gamma / density).sqrt();
            let specific = u.mul_add(u, v * v).scale_add(0.5, flows.get(5, at));
            for (plane, value) in [
                (record::U, u),
                (record::V, v),
                (record::PRESSURE, pressure),
                (record::SOUND, sound),
                (record::DENSITY, density),
                (record::CACHED, S::cache(&scheme.polytropic, density, pressure, (density * sound).recip())),
                (record::CONSERVED + side, density),
                (record::CONSERVED + 1 - side, R::zero()),
                (record::CONSERVED + STAND_IN.energy(), pressure.mul_add(flows.get(4, at), density * specific)),
            ] {
                out.set(plane, at, value);
            }
        }
    }
}

impl WithSolver for Nudged<'_, ()> {
    type Output = ();

    fn with<S: RiemannSolver>(self) {
        let Self { scheme, flows, side, nudges, out, count, .. } = self;
        scheme.isa.run(Nudged::<S> { scheme, flows, side, nudges, out, count, solver: PhantomData });
    }
}

/// Room for one batch of faces.
pub struct Differencer {
    scheme: Scheme,
    speed: f64,
    weights: [f64; 4],
    flows: [Buffer; 2],
    geometry: Buffer,
    /// Each side as it is, and one side nudged.
    records: [Buffer; 3],
    /// Before and after a nudge.
    fluxes: [Buffer; 2],
}

impl Differencer {
    /// `weights` scale the equations of mass, momentum and energy.
    pub fn new(scheme: &Scheme, speed: f64, weights: [f64; 4]) -> Self {
        let scheme = scheme.with_layout(STAND_IN);
        let planes = |count: usize| Buffer::filled(count * stride_for(BATCH), 1.0);
        Self {
            flows: [(); 2].map(|()| planes(FLOW_PLANES)),
            geometry: planes(FacePlanes::COUNT),
            records: [(); 3].map(|()| planes(scheme.record_planes())),
            fluxes: [(); 2].map(|()| planes(scheme.planes())),
            scheme,
            speed,
            weights,
        }
    }

    /// For up to [`BATCH`] links that are all on the same `boundary`, or all between two `flows`.
    pub fn differentiate(
        &mut self,
        links: &[ConnectedFace],
        flows: impl Fn(&ConnectedFace) -> [Flow; 2],
        boundary: Option<&Boundary>,
        out: &mut [FaceJacobian],
    ) {
        let (stride, count) = (stride_for(BATCH), links.len());
        for (at, link) in links.iter().enumerate() {
            for (planes, flow) in self.flows.iter_mut().zip(flows(link)) {
                let values: [f64; FLOW_PLANES] = bytemuck::cast(flow);
                values.into_iter().enumerate().for_each(|(plane, value)| planes[plane * stride + at] = value);
            }
            link.write_geometry(&mut self.geometry[at..], stride);
        }
        (0..2).for_each(|side| self.fill_record(side, side, [0.0; 4], count));
        self.flux([0, 1], 0, boundary, count);
        for (at, face) in out.iter_mut().enumerate() {
            face.leaving = [self.fluxes[0][at], -self.fluxes[0][stride + at]];
        }
        for side in 0..if links[0].outer_cell().is_some() { 2 } else { 1 } {
            for (unknown, scale) in [1.0, self.speed, self.speed, 1.0].into_iter().enumerate() {
                let mut nudges = [0.0; 4];
                nudges[unknown] = NUDGE * scale;
                self.fill_record(2, side, nudges, count);
                self.flux(if side == 0 { [2, 1] } else { [0, 2] }, 1, boundary, count);
                let [before, after] = &mut self.fluxes;
                after.iter_mut().zip(before.iter()).for_each(|(after, before)| *after -= before);
                let [inner, outer, x, y, energy] = std::array::from_fn(|plane| &after[plane * stride..][..count]);
                for (at, face) in out.iter_mut().enumerate().take(count) {
                    let change = [inner[at] + outer[at], x[at], y[at], energy[at]];
                    face.blocks[side][unknown] =
                        std::array::from_fn(|row| (change[row] * self.weights[row] * (1.0 / NUDGE)) as f32);
                }
            }
        }
    }

    fn fill_record(&mut self, record: usize, side: usize, nudges: [f64; 4], count: usize) {
        let (scheme, stride) = (&self.scheme, stride_for(BATCH));
        let (flows, out) = (Planes::new(&self.flows[side], stride), PlanesMut::new(&mut self.records[record], stride));
        scheme.flux.with_solver(Nudged::<()> { scheme, flows, side, nudges, out, count, solver: PhantomData });
    }

    fn flux(&mut self, records: [usize; 2], into: usize, boundary: Option<&Boundary>, count: usize) {
        let stride = stride_for(BATCH);
        let states = records.map(|record| SideStates::of_records(Planes::new(&self.records[record], stride)));
        let (geometry, out) = (Planes::new(&self.geometry, stride), PlanesMut::new(&mut self.fluxes[into], stride));
        match boundary {
            None | Some(Boundary::Inflow { .. }) => {
                kernel::interior_faces(&self.scheme, RecordForm::Complete, states, geometry, out, count, None)
            }
            Some(boundary) => {
                kernel::boundary_faces(&self.scheme, RecordForm::Complete, boundary, states[0], geometry, out, count)
            }
        }
    }
}
