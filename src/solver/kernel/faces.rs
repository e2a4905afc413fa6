//! Fluxes through runs of faces.

use std::marker::PhantomData;

use super::record;
use crate::flux::{RiemannSolver, Side, Transfer, WithSolver, wall_transfer};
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

/// The gas on one side of a run of faces.
#[derive(Clone, Copy)]
pub struct States<S> {
    pub sides: S,
    pub conserved: S,
}

impl<'a> States<Run<'a>> {
    pub fn of_records(records: Run<'a>) -> Self {
        Self { sides: records, conserved: records.skip_planes(record::CONSERVED) }
    }

    pub fn skip(self, items: usize) -> Self {
        Self { sides: self.sides.skip(items), conserved: self.conserved.skip(items) }
    }
}

impl<S: Source> States<S> {
    /// With its momentum, which is cheaper to work out than to read.
    #[inline(always)]
    fn side<R: Real>(&self, [nx, ny]: [R; 2], at: usize) -> (Side<R>, [R; 2]) {
        let (u, v): (R, R) = (self.sides.get(record::U, at), self.sides.get(record::V, at));
        let side = Side {
            density: self.sides.get(record::DENSITY, at),
            velocity: u.mul_add(nx, v * ny),
            tangential: v * nx - u * ny,
            pressure: self.sides.get(record::PRESSURE, at),
            sound: self.sides.get(record::SOUND, at),
            cached: self.sides.get(record::CACHED, at),
        };
        (side, [side.density * u, side.density * v])
    }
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
    fn write<R: Real>(&mut self, transfer: &Transfer<R>, normal: [R; 2], momenta: [[R; 2]; 2], at: usize) {
        let transfer = transfer.through(self.geometry.get(FacePlanes::AREA, at));
        let [left, right] = self.states;
        let (layout, out) = (self.scheme.layout, &mut self.out);
        out.set(layout.variables(), at, transfer.speed);
        transfer.lift(
            layout,
            normal,
            #[inline(always)]
            |variable| match variable.wrapping_sub(layout.momentum()[0]) {
                axis @ (0 | 1) => [momenta[0][axis], momenta[1][axis]],
                _ => [left.conserved.get(variable, at), right.conserved.get(variable, at)],
            },
            #[inline(always)]
            |variable, flux| out.set(variable, at, flux),
        );
    }
}

struct Solved<'a, S, Solver>(Faces<'a, S>, PhantomData<Solver>);

impl<S: Source, Solver: RiemannSolver> Kernel for Solved<'_, S, Solver> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let mut faces = self.0;
        let scheme = faces.scheme;
        for at in (0..faces.count).step_by(R::LANES) {
            let normal = faces.normal::<R>(at);
            let (left, left_momentum) = faces.states[0].side(normal, at);
            let (right, right_momentum) = faces.states[1].side(normal, at);
            let mut transfer = Solver::transfer(&scheme.polytropic, &left, &right);
            if scheme.shock_caution > 0.0 {
                let jump = (right.pressure - left.pressure).abs() / (right.pressure + left.pressure);
                transfer.speed = transfer.speed * jump.scale_add(scheme.shock_caution, R::one());
            }
            faces.write(&transfer, normal, [left_momentum, right_momentum], at);
        }
    }
}

impl<S: Source> WithSolver for (Isa, Faces<'_, S>) {
    type Output = ();

    fn with<Solver: RiemannSolver>(self) {
        self.0.run(Solved::<S, Solver>(self.1, PhantomData));
    }
}

/// Writes area × flux for each conserved variable, then area × wave speed.
pub fn interior_faces<S: Source>(scheme: &Scheme, states: [States<S>; 2], geometry: Run, out: RunMut, count: usize) {
    let faces = Faces { scheme, states, geometry, out: RunMut::new(out.data, out.stride), count };
    scheme.flux.with_solver((isa_for(scheme, count), faces));
}

/// A lone face is patched in among others, so nothing may be written beyond it.
fn isa_for(scheme: &Scheme, count: usize) -> Isa {
    if count == 1 { Isa::Portable } else { scheme.isa }
}

/// A boundary whose flux needs no Riemann solver.
struct Closed<'a>(Faces<'a, Run<'a>>, &'a Boundary);

impl Kernel for Closed<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(mut faces, boundary) = self;
        for at in (0..faces.count).step_by(R::LANES) {
            let normal = faces.normal::<R>(at);
            let (side, momentum) = faces.states[0].side(normal, at);
            let transfer = match *boundary {
                Boundary::Wall => wall_transfer(&faces.scheme.polytropic, &side),
                Boundary::Drain { momentum } => drain(&side, normal[0] * momentum[0] + normal[1] * momentum[1]),
                _ => Transfer::physical(&side),
            };
            faces.write(&transfer, normal, [momentum; 2], at);
        }
    }
}

/// Lets out the given mass flux, at the pressure that the outgoing sound wave then sets.
#[inline(always)]
fn drain<R: Real>(side: &Side<R>, mass_flux: R) -> Transfer<R> {
    let velocity = mass_flux / side.density;
    let gain = velocity - side.velocity;
    let pressure = side.pressure - side.density * side.sound * gain;
    Transfer {
        carry: [velocity, R::zero()],
        pressure: pressure + mass_flux * gain,
        work: pressure * velocity + mass_flux * gain * (velocity + side.velocity) * 0.5,
        speed: velocity.abs().max(side.velocity.abs()) + side.sound,
    }
}

/// As [`interior_faces`], with the normals pointing out of the domain.
pub fn boundary_faces(
    scheme: &Scheme,
    boundary: &Boundary,
    inner: States<Run>,
    geometry: Run,
    out: RunMut,
    count: usize,
) {
    if let Boundary::Inflow { record, .. } = boundary {
        let outer = States::of_records(Run::new(record, PACK));
        for first in (0..count).step_by(PACK) {
            let out = RunMut::new(&mut out.data[first..], out.stride);
            interior_faces(scheme, [inner.skip(first), outer], geometry.skip(first), out, PACK.min(count - first));
        }
    } else {
        let faces = Faces { scheme, states: [inner; 2], geometry, out: RunMut::new(out.data, out.stride), count };
        isa_for(scheme, count).run(Closed(faces, boundary));
    }
}
