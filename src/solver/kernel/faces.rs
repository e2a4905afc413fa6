//! Fluxes through runs of faces.

use std::marker::PhantomData;

use super::beside::{Beside, Form, States};
use crate::flux::{FaceState, Relaxation, RiemannSolver, SplitFlux, WithSolver, wall_flux};
use crate::simd::{Isa, Kernel, PACK, Real, Run, RunMut, Source};
use crate::solver::scheme::{Boundary, Scheme};

/// The planes that describe faces.
pub struct FacePlanes;

impl FacePlanes {
    pub const NORMAL: [usize; 2] = [0, 1];
    /// Negative where the flux is counted against the normal.
    pub const AREA: usize = 2;
    pub const COUNT: usize = 3;
}

struct Faces<'a, S> {
    scheme: &'a Scheme,
    states: [States<S>; 2],
    geometry: Run<'a>,
    out: RunMut<'a>,
    count: usize,
}

impl<S: Source> Faces<'_, S> {
    #[inline(always)]
    fn normal<R: Real>(&self, at: usize) -> [R; 2] {
        [self.geometry.get(FacePlanes::NORMAL[0], at), self.geometry.get(FacePlanes::NORMAL[1], at)]
    }

    #[inline(always)]
    fn write<R: Real>(
        &mut self,
        transfer: &SplitFlux<R>,
        form: Form,
        normal: [R; 2],
        gases: [&Beside<R>; 2],
        at: usize,
    ) {
        let transfer = transfer.through(self.geometry.get(FacePlanes::AREA, at));
        let (scheme, [left, right], out) = (self.scheme, self.states, &mut self.out);
        out.set(scheme.layout.variables(), at, transfer.speed);
        transfer.lift(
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

/// Compiled once for each [`Form`].
struct Solved<'a, S, Solver, const PRIMITIVE: bool>(Faces<'a, S>, Option<Run<'a>>, PhantomData<Solver>);

impl<S: Source, Solver: RiemannSolver, const PRIMITIVE: bool> Kernel for Solved<'_, S, Solver, PRIMITIVE> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(mut faces, upcoming, _) = self;
        let (scheme, form) = (faces.scheme, if PRIMITIVE { Form::Primitive } else { Form::Complete });
        for at in (0..faces.count).step_by(R::LANES) {
            if let Some(block) = upcoming {
                block.prefetch_part::<R>(0..scheme.planes(), at);
            }
            let normal = faces.normal::<R>(at);
            let left = faces.states[0].load::<R, Solver>(scheme, form, normal, at);
            let right = faces.states[1].load::<R, Solver>(scheme, form, normal, at);
            let mut transfer = Solver::split_flux(&scheme.polytropic, &left.side, &right.side);
            if scheme.shock_caution > 0.0 {
                let jump =
                    (right.side.pressure - left.side.pressure).abs() / (right.side.pressure + left.side.pressure);
                transfer.speed = transfer.speed * jump.scale_add(scheme.shock_caution, R::one());
            }
            faces.write(&transfer, form, normal, [&left, &right], at);
        }
    }
}

impl<S: Source> WithSolver for (Faces<'_, S>, Form, Option<Run<'_>>) {
    type Output = ();

    fn with<Solver: RiemannSolver>(self) {
        let (faces, form, upcoming) = self;
        let isa = isa_for(faces.scheme, faces.count);
        match form {
            Form::Complete => isa.run(Solved::<S, Solver, false>(faces, upcoming, PhantomData)),
            Form::Primitive => isa.run(Solved::<S, Solver, true>(faces, upcoming, PhantomData)),
        }
    }
}

/// Writes area × flux for each conserved variable, then area × wave speed, and meanwhile fetches the
/// `upcoming` block of a field, since this is long work on little memory.
pub fn interior_faces<S: Source>(
    scheme: &Scheme,
    form: Form,
    states: [States<S>; 2],
    geometry: Run,
    out: RunMut,
    count: usize,
    upcoming: Option<Run>,
) {
    let faces = Faces { scheme, states, geometry, out: RunMut::new(out.data, out.stride), count };
    scheme.flux.with_solver((faces, form, upcoming));
}

/// A lone face is patched in among others, so nothing may be written beyond it.
fn isa_for(scheme: &Scheme, count: usize) -> Isa {
    if count == 1 { Isa::Portable } else { scheme.isa }
}

/// A boundary whose flux needs no Riemann solver.
struct Closed<'a>(Faces<'a, Run<'a>>, Form, &'a Boundary);

impl Kernel for Closed<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(mut faces, form, boundary) = self;
        for at in (0..faces.count).step_by(R::LANES) {
            let normal = faces.normal::<R>(at);
            let gas = faces.states[0].load::<R, Relaxation>(faces.scheme, form, normal, at);
            let transfer = match *boundary {
                Boundary::Wall => wall_flux(&faces.scheme.polytropic, &gas.side),
                Boundary::Drain { momentum } => drain(&gas.side, normal[0] * momentum[0] + normal[1] * momentum[1]),
                _ => SplitFlux::physical(&gas.side),
            };
            faces.write(&transfer, form, normal, [&gas; 2], at);
        }
    }
}

/// Lets out the given mass flux, at the pressure that the outgoing sound wave then sets.
#[inline(always)]
fn drain<R: Real>(side: &FaceState<R>, mass_flux: R) -> SplitFlux<R> {
    let velocity = mass_flux / side.density;
    let gain = velocity - side.velocity;
    let pressure = side.pressure - side.density * side.sound * gain;
    SplitFlux {
        carry: [velocity, R::zero()],
        pressure: pressure + mass_flux * gain,
        work: pressure * velocity + mass_flux * gain * (velocity + side.velocity) * 0.5,
        speed: velocity.abs().max(side.velocity.abs()) + side.sound,
    }
}

/// As [`interior_faces`], with the normals pointing out of the domain.
pub fn boundary_faces(
    scheme: &Scheme,
    form: Form,
    boundary: &Boundary,
    inner: States<Run>,
    geometry: Run,
    out: RunMut,
    count: usize,
) {
    if let Boundary::Inflow { record, primitives, .. } = boundary {
        let outer = States::of_records(Run::new(if form == Form::Complete { record } else { primitives }, PACK));
        for first in (0..count).step_by(PACK) {
            let out = RunMut::new(&mut out.data[first..], out.stride);
            let (states, count) = ([inner.skip(first), outer], PACK.min(count - first));
            interior_faces(scheme, form, states, geometry.skip(first), out, count, None);
        }
    } else {
        let faces = Faces { scheme, states: [inner; 2], geometry, out: RunMut::new(out.data, out.stride), count };
        isa_for(scheme, count).run(Closed(faces, form, boundary));
    }
}
