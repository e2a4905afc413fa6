//! The numerical fluxes |e| h(U_L, U_R, n) through a range of faces (the paper, §3), and the boundary
//! conditions: the wall flux of §5.4, the numerical flux against a given state for an inflow, and the
//! physical flux of the inner state for an outflow. Those of a nozzle are in [`super::subsonic`].

use std::marker::PhantomData;

use super::face_states::{LoadedState, RecordForm, SideStates};
use super::primitives::species_sums;
use super::subsonic::{back_pressure_flux, reservoir_flux};
use crate::flux::{FaceState, Relaxation, RiemannSolver, SplitFlux, WithSolver, wall_flux};
use crate::simd::{Bounded, BoundedMut, Isa, Kernel, PACK, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::scheme::{Boundary, OuterState, Scheme};

/// The planes that describe faces.
pub struct FacePlanes;

impl FacePlanes {
    pub const NORMAL: [usize; 2] = [0, 1];
    /// The area is negative where the flux is counted against the normal.
    pub const AREA: usize = 2;
    pub const COUNT: usize = 3;
}

struct Faces<'a, S> {
    scheme: &'a Scheme,
    states: [SideStates<S>; 2],
    geometry: Planes<'a>,
    out: PlanesMut<'a>,
    count: usize,
}

/// The same faces with their bounds checked, as a kernel's loop reads them.
struct BoundedFaces<'a, S> {
    scheme: &'a Scheme,
    states: [SideStates<S>; 2],
    geometry: Bounded<'a>,
    out: BoundedMut<'a>,
}

impl<S: ReadPlanes> Faces<'_, S> {
    #[inline(always)]
    fn bounded(&mut self, items: usize) -> BoundedFaces<'_, impl ReadPlanes> {
        let (scheme, [left, right]) = (self.scheme, self.states);
        BoundedFaces {
            scheme,
            states: [left.bounded(scheme, items), right.bounded(scheme, items)],
            geometry: self.geometry.first(FacePlanes::COUNT, items),
            out: self.out.first(scheme.planes(), items),
        }
    }
}

impl<S: ReadPlanes> BoundedFaces<'_, S> {
    #[inline(always)]
    fn normal<R: Real>(&self, at: usize) -> [R; 2] {
        [self.geometry.get(FacePlanes::NORMAL[0], at), self.geometry.get(FacePlanes::NORMAL[1], at)]
    }

    #[inline(always)]
    fn write<R: Real>(
        &mut self,
        split: &SplitFlux<R>,
        form: RecordForm,
        normal: [R; 2],
        gases: [&LoadedState<R>; 2],
        at: usize,
    ) {
        let split = split.through(self.geometry.get(FacePlanes::AREA, at));
        let (scheme, [left, right], out) = (self.scheme, self.states, &mut self.out);
        out.set(scheme.layout.variables(), at, split.speed);
        split.lift(
            scheme.layout,
            normal,
            #[inline(always)]
            |variable, role| {
                [
                    left.conserved(scheme, form, gases[0], variable, role, at),
                    right.conserved(scheme, form, gases[1], variable, role, at),
                ]
            },
            #[inline(always)]
            |variable, flux| out.set(variable, at, flux),
        );
    }
}

/// This kernel is compiled once for each [`RecordForm`].
struct RiemannFaces<'a, S, Solver, const PRIMITIVE: bool>(Faces<'a, S>, Option<Planes<'a>>, PhantomData<Solver>);

impl<S: ReadPlanes, Solver: RiemannSolver, const PRIMITIVE: bool> Kernel for RiemannFaces<'_, S, Solver, PRIMITIVE> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(mut faces, upcoming, _) = self;
        let (scheme, form) = (faces.scheme, if PRIMITIVE { RecordForm::Primitive } else { RecordForm::Complete });
        let items = faces.count.next_multiple_of(R::LANES);
        let mut faces = faces.bounded(items);
        for at in (0..items).step_by(R::LANES) {
            if let Some(block) = upcoming {
                block.prefetch_part::<R>(0..scheme.planes(), at);
            }
            let normal = faces.normal::<R>(at);
            let left = faces.states[0].load::<R, Solver>(scheme, form, normal, at);
            let right = faces.states[1].load::<R, Solver>(scheme, form, normal, at);
            let mut split = Solver::split_flux(&scheme.polytropic, &left.side, &right.side);
            if scheme.shock_step_factor > 0.0 {
                let jump = (right.side.p - left.side.p).abs() / (right.side.p + left.side.p);
                split.speed = split.speed * jump.scale_add(scheme.shock_step_factor, R::one());
            }
            faces.write(&split, form, normal, [&left, &right], at);
        }
    }
}

/// Does for one solver what [`interior_faces`] does.
pub(super) fn solve_faces<S: ReadPlanes, Solver: RiemannSolver>(
    scheme: &Scheme,
    form: RecordForm,
    states: [SideStates<S>; 2],
    geometry: Planes,
    out: PlanesMut,
    count: usize,
    upcoming: Option<Planes>,
) {
    let faces = Faces { scheme, states, geometry, out: PlanesMut::new(out.data, out.stride), count };
    let isa = isa_for(scheme, count);
    match form {
        RecordForm::Complete => isa.run(RiemannFaces::<S, Solver, false>(faces, upcoming, PhantomData)),
        RecordForm::Primitive => isa.run(RiemannFaces::<S, Solver, true>(faces, upcoming, PhantomData)),
    }
}

impl WithSolver for (Faces<'_, Planes<'_>>, RecordForm, Option<Planes<'_>>) {
    type Output = ();

    fn with<Solver: RiemannSolver>(self) {
        let (Faces { scheme, states, geometry, out, count }, form, upcoming) = self;
        solve_faces::<_, Solver>(scheme, form, states, geometry, out, count, upcoming);
    }
}

/// Writes |e| h for each conserved variable, then |e| λ. It prefetches the `upcoming` block of a field
/// meanwhile, since the fluxes leave memory idle.
pub fn interior_faces(
    scheme: &Scheme,
    form: RecordForm,
    states: [SideStates<Planes>; 2],
    geometry: Planes,
    out: PlanesMut,
    count: usize,
    upcoming: Option<Planes>,
) {
    let faces = Faces { scheme, states, geometry, out: PlanesMut::new(out.data, out.stride), count };
    scheme.flux.with_solver((faces, form, upcoming));
}

/// A single face is written between others, so it takes the scalar path, which writes nothing beyond it.
fn isa_for(scheme: &Scheme, count: usize) -> Isa {
    if count == 1 { Isa::Portable } else { scheme.isa }
}

/// Any boundary but an inflow.
struct ClosedFormFaces<'a>(Faces<'a, Planes<'a>>, RecordForm, &'a Boundary);

impl Kernel for ClosedFormFaces<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(mut faces, form, boundary) = self;
        let items = faces.count.next_multiple_of(R::LANES);
        let mut faces = faces.bounded(items);
        for at in (0..items).step_by(R::LANES) {
            let normal = faces.normal::<R>(at);
            let gas = faces.states[0].load::<R, Relaxation>(faces.scheme, form, normal, at);
            let mut gamma = R::zero();
            if matches!(boundary, Boundary::Pressure(_)) {
                let sums = species_sums::<R>(faces.scheme, faces.states[0].conserved, at);
                gamma = sums.gas_constant / sums.heat_capacity + 1.0;
            }
            let split = closed_form_flux(faces.scheme, boundary, &gas.side, gamma, normal);
            if boundary.outer_state().is_some() {
                let outer = faces.states[1].load::<R, Relaxation>(faces.scheme, form, normal, at);
                faces.write(&split, form, normal, [&gas, &outer], at);
            } else {
                faces.write(&split, form, normal, [&gas; 2], at);
            }
        }
    }
}

/// Returns the flux through any boundary but an inflow. `gamma` is the γ(Y) of the inner gas, which a back pressure reads.
#[inline(always)]
pub fn closed_form_flux<R: Real>(
    scheme: &Scheme,
    boundary: &Boundary,
    inner: &FaceState<R>,
    gamma: R,
    normal: [R; 2],
) -> SplitFlux<R> {
    match *boundary {
        Boundary::Wall => wall_flux(&scheme.polytropic, inner),
        Boundary::Drain { momentum } => drain(inner, normal[0] * momentum[0] + normal[1] * momentum[1]),
        Boundary::Reservoir(_, stagnation) => by_lane(inner, &|inner, _| reservoir_flux(scheme, stagnation, inner)),
        Boundary::Pressure(p) => by_lane(inner, &|inner, lane| back_pressure_flux(p, gamma.lanes()[lane], inner)),
        _ => SplitFlux::physical(inner),
    }
}

/// Applies a scalar flux to each lane.
fn by_lane<R: Real>(inner: &FaceState<R>, flux: &dyn Fn(&FaceState, usize) -> SplitFlux) -> SplitFlux<R> {
    let mut parts = [[0.0; PACK]; 5];
    for lane in 0..R::LANES {
        let [rho, u, v, p, c] = [inner.rho, inner.u, inner.v, inner.p, inner.c].map(|value| value.lanes()[lane]);
        let SplitFlux { convective, pressure, work, speed } =
            flux(&FaceState { rho, u, v, p, c, cached: f64::NAN, sensor: 0.0 }, lane);
        for (part, value) in parts.iter_mut().zip([convective[0], convective[1], pressure, work, speed]) {
            part[lane] = value;
        }
    }
    let [w_left, w_right, pressure, work, speed] = parts.map(|part| R::from_lanes(|lane| part[lane]));
    SplitFlux { convective: [w_left, w_right], pressure, work, speed }
}

/// Lets out the mass flux m at u_b = m/ρ. The outgoing characteristic, dp + ρc du = 0, gives the pressure
/// there: p_b = p − ρc (u_b − u) (Thompson, Journal of Computational Physics 68, 1987).
#[inline(always)]
fn drain<R: Real>(side: &FaceState<R>, mass_flux: R) -> SplitFlux<R> {
    let velocity = mass_flux / side.rho;
    let du = velocity - side.u;
    let pressure = side.p - side.rho * side.c * du;
    SplitFlux {
        convective: [velocity, R::zero()],
        pressure: pressure + mass_flux * du,
        work: pressure * velocity + mass_flux * du * (velocity + side.u) * 0.5,
        speed: velocity.abs().max(side.u.abs()) + side.c,
    }
}

/// Writes what [`interior_faces`] does. The normals must point out of the domain.
pub fn boundary_faces(
    scheme: &Scheme,
    form: RecordForm,
    boundary: &Boundary,
    inner: SideStates<Planes>,
    geometry: Planes,
    out: PlanesMut,
    count: usize,
) {
    if let Some(OuterState { record, primitives, .. }) = boundary.outer_state() {
        let outer =
            SideStates::of_records(Planes::new(if form == RecordForm::Complete { record } else { primitives }, PACK));
        for first in (0..count).step_by(PACK) {
            let out = PlanesMut::new(&mut out.data[first..], out.stride);
            let (states, count) = ([inner.skip(first), outer], PACK.min(count - first));
            let geometry = geometry.skip(first);
            if matches!(boundary, Boundary::Inflow(_)) {
                interior_faces(scheme, form, states, geometry, out, count, None);
            } else {
                isa_for(scheme, count).run(ClosedFormFaces(
                    Faces { scheme, states, geometry, out, count },
                    form,
                    boundary,
                ));
            }
        }
    } else {
        let faces = Faces { scheme, states: [inner; 2], geometry, out: PlanesMut::new(out.data, out.stride), count };
        isa_for(scheme, count).run(ClosedFormFaces(faces, form, boundary));
    }
}
