//! The first-order split flux through each face, and its derivatives by the flow on the two sides, by
//! forward differences of the Riemann solver itself. The shock sensor is held fixed.

use std::marker::PhantomData;

use super::ordering::{OrderedMesh, boundary_of};
use super::unknowns::CellFlow;
use crate::flux::{FaceState, RiemannSolver, SplitFlux, WithSolver};
use crate::simd::{Kernel, Real};
use crate::solver::connectivity::ConnectedFace;
use crate::solver::kernel::closed_form_flux;
use crate::solver::scheme::{Boundary, Scheme};
use crate::solver::threads::{CHUNK, Threads};

/// The size of a perturbation. It is below the usual root of round-off, since the velocity across a thin cell is tiny.
const EPSILON: f64 = 1e-9;

/// Everything here is multiplied by the face's area.
#[derive(Clone, Copy, Default)]
pub struct FaceDerivatives {
    /// w_L and w_R.
    pub convective: [f32; 2],
    /// For each side and each of its first four unknowns, the derivatives of w_L, w_R, and the dimensionless
    /// Π and Ψ.
    pub by_flow: [[[f32; 4]; 4]; 2],
}

/// Faces that are all interior, or all on one boundary.
struct Differences<'a, S> {
    scheme: &'a Scheme,
    faces: &'a [ConnectedFace],
    flows: &'a [CellFlow],
    sensors: &'a [f64],
    active: &'a [bool],
    out: &'a mut [FaceDerivatives],
    solver: PhantomData<S>,
}

impl<S: RiemannSolver> Differences<'_, S> {
    /// Completes a state from its ρ, u, v and p.
    #[inline(always)]
    fn complete<R: Real>(&self, state: FaceState<R>) -> FaceState<R> {
        let c = (state.p * self.scheme.polytropic.gamma / state.rho).sqrt();
        FaceState { c, cached: S::cache(&self.scheme.polytropic, state.rho, state.p, (state.rho * c).recip()), ..state }
    }
}

impl<S: RiemannSolver> Kernel for Differences<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { scheme, faces, flows, sensors, active, .. } = self;
        let boundary = boundary_of(&faces[0]).map(|boundary| &scheme.boundaries[boundary]);
        let outside = match boundary {
            Some(Boundary::Inflow(outer)) => Some(CellFlow::of(scheme.gas.conserved_state(&outer.conserved))),
            _ => None,
        };
        let (du, momentum_weight) =
            (EPSILON * scheme.scales.speed, 1.0 / (scheme.scales.density * scheme.scales.speed));
        for first in (0..faces.len()).step_by(R::LANES) {
            let face = |lane: usize| &faces[(first + lane).min(faces.len() - 1)];
            let is_needed =
                |face: &ConnectedFace| active[face.inner] || face.outer_cell().is_some_and(|row| active[row]);
            if !(0..R::LANES).map(face).any(is_needed) {
                continue;
            }
            let normal @ [nx, ny] = [0, 1].map(|axis| R::from_lanes(|lane| face(lane).normal[axis]));
            let mut states = [FaceState { rho: nx, u: nx, v: nx, p: nx, c: nx, cached: nx, sensor: R::zero() }; 2];
            for (side, state) in states.iter_mut().enumerate() {
                let row = |lane: usize| face(lane).outer_cell().filter(|_| side == 1).unwrap_or(face(lane).inner);
                let flow = |lane: usize| outside.as_ref().filter(|_| side == 1).unwrap_or(&flows[row(lane)]);
                let [u, v] = [0, 1].map(|axis| R::from_lanes(|lane| flow(lane).velocity[axis]));
                (state.u, state.v) = (u * nx + v * ny, v * nx - u * ny);
                (state.rho, state.p) = (R::from_lanes(|lane| flow(lane).rho), R::from_lanes(|lane| flow(lane).p));
                if S::READS_SENSOR {
                    state.sensor = R::from_lanes(|lane| sensors[row(lane)]);
                }
                *state = self.complete(*state);
            }
            let area = R::from_lanes(|lane| face(lane).area);
            let mut base = [R::zero(); 4];
            // The first turn is unperturbed. One loop for all keeps a single copy of the solver in the code.
            for turn in 0..if boundary.is_some() { 5usize } else { 9 } {
                let (side, unknown) = (turn.saturating_sub(1) / 4, turn.saturating_sub(1) % 4);
                let mut perturbed = states;
                let state = &mut perturbed[side];
                match (turn, unknown) {
                    (0, _) => {}
                    (_, 1) => (state.u, state.v) = (nx.scale_add(du, state.u), ny.scale_add(-du, state.v)),
                    (_, 2) => (state.u, state.v) = (ny.scale_add(du, state.u), nx.scale_add(du, state.v)),
                    _ => {
                        let value = if unknown == 0 { &mut state.rho } else { &mut state.p };
                        *value = *value * (1.0 + EPSILON);
                        *state = self.complete(*state);
                    }
                }
                let SplitFlux { convective, pressure, work, .. } = match boundary.filter(|_| outside.is_none()) {
                    Some(boundary) => {
                        let gamma =
                            R::from_lanes(|lane| 1.0 + flows[face(lane).inner].p / flows[face(lane).inner].thermal);
                        closed_form_flux(scheme, boundary, &perturbed[0], gamma, normal)
                    }
                    None => S::split_flux(&scheme.polytropic, &perturbed[0], &perturbed[1]),
                };
                let parts = [
                    convective[0],
                    convective[1],
                    pressure * momentum_weight,
                    work * (momentum_weight / scheme.scales.speed),
                ];
                if turn == 0 {
                    base = parts;
                }
                let mut values = [R::zero(); 4];
                for part in 0..4 {
                    values[part] =
                        area * if turn == 0 { base[part] } else { (parts[part] - base[part]) * (1.0 / EPSILON) };
                }
                for (lane, out) in self.out[first..].iter_mut().enumerate().take(R::LANES) {
                    let values = [0, 1, 2, 3].map(|part| values[part].lanes()[lane] as f32);
                    if turn == 0 {
                        out.convective = [values[0], values[1]];
                    } else {
                        out.by_flow[side][unknown] = values;
                    }
                }
            }
        }
    }
}

impl WithSolver for Differences<'_, ()> {
    type Output = ();

    fn with<S: RiemannSolver>(self) {
        let Self { scheme, faces, flows, sensors, active, out, .. } = self;
        scheme.isa.run(Differences::<S> { scheme, faces, flows, sensors, active, out, solver: PhantomData });
    }
}

/// Fills `out` for the faces of the `active` rows.
pub fn differentiate(
    scheme: &Scheme,
    mesh: &OrderedMesh,
    threads: Threads,
    flows: &[CellFlow],
    active: &[bool],
    out: &mut [FaceDerivatives],
) {
    let pressures = || flows.iter().map(|flow| flow.p).collect::<Vec<_>>();
    let sensors = &if scheme.reads_sensor { mesh.connectivity.shock_sensors(&pressures()) } else { Vec::new() };
    threads.for_each(mesh.connectivity.faces.chunks(CHUNK).zip(out.chunks_mut(CHUNK)), |(faces, mut rest)| {
        for faces in faces.chunk_by(|a, b| boundary_of(a) == boundary_of(b)) {
            let out = rest.split_off_mut(..faces.len()).unwrap_or_default();
            scheme.flux.with_solver(Differences::<()> {
                scheme,
                faces,
                flows,
                sensors,
                active,
                out,
                solver: PhantomData,
            });
        }
    });
}
