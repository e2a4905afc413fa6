//! The numerical fluxes through faces whose gas lies scattered, as on an unstructured mesh.

use std::ops::Range;

use super::face_states::{RecordForm, SideStates};
use super::faces::{interior_faces, solve_faces};
use crate::flux::{RiemannSolver, WithSolver};
use crate::simd::{Buffer, Gather, Kernel, Planes, PlanesMut, ReadPlanes, Real, stride_for};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// The faces whose gas is copied at a time, which then fits in the first cache.
const COPIED_FACES: usize = 64;

/// The records of both sides of [`COPIED_FACES`].
#[derive(Clone)]
pub struct CopiedRecords([Buffer; 2]);

impl CopiedRecords {
    pub fn new(scheme: &Scheme) -> Self {
        Self([(); 2].map(|()| Buffer::filled(scheme.record_planes() * stride_for(COPIED_FACES), 1.0)))
    }
}

/// Lays the gas on one side of some faces side by side.
struct GatherStates<'a> {
    scheme: &'a Scheme,
    form: RecordForm,
    from: SideStates<Gather<'a>>,
    faces: Range<usize>,
    out: PlanesMut<'a>,
}

impl Kernel for GatherStates<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { scheme, form, from: SideStates { sides, conserved }, faces, mut out } = self;
        let (layout, items) = (scheme.layout, faces.len().next_multiple_of(R::LANES));
        let mut out = out.first(scheme.record_planes(), items);
        let last = if form == RecordForm::Complete { record::CACHED } else { record::TEMPERATURE };
        for at in (0..items).step_by(R::LANES) {
            let face = faces.start + at;
            for plane in record::U..last + 1 {
                out.set(plane, at, sides.get::<R>(plane, face));
            }
            if scheme.reads_sensor {
                out.set(record::SENSOR, at, sides.get::<R>(record::SENSOR, face));
            }
            for variable in layout.densities() {
                out.set(record::CONSERVED + variable, at, conserved.get::<R>(variable, face));
            }
            for variable in layout.energy() + usize::from(form == RecordForm::Primitive)..layout.variables() {
                out.set(record::CONSERVED + variable, at, conserved.get::<R>(variable, face));
            }
        }
    }
}

/// Writes what [`interior_faces`] does.
pub struct ScatteredFaces<'a> {
    pub scheme: &'a Scheme,
    pub form: RecordForm,
    pub states: [SideStates<Gather<'a>>; 2],
    pub geometry: Planes<'a>,
    pub out: PlanesMut<'a>,
    pub count: usize,
    pub records: &'a mut CopiedRecords,
}

impl WithSolver for ScatteredFaces<'_> {
    type Output = ();

    fn with<Solver: RiemannSolver>(self) {
        let Self { scheme, form, states, geometry, out, count, records: CopiedRecords(records) } = self;
        if Solver::HAS_GATHERING_KERNEL {
            return solve_faces::<_, Solver>(scheme, form, states, geometry, out, count, None);
        }
        let stride = stride_for(COPIED_FACES);
        for first in (0..count).step_by(COPIED_FACES) {
            let faces = first..count.min(first + COPIED_FACES);
            for (from, out) in states.into_iter().zip(records.iter_mut()) {
                let (faces, out) = (faces.clone(), PlanesMut::new(out, stride));
                scheme.isa.run(GatherStates { scheme, form, from, faces, out });
            }
            let copies = records.each_ref().map(|records| SideStates::of_records(Planes::new(records, stride)));
            let out = PlanesMut::new(&mut out.data[first..], out.stride);
            interior_faces(scheme, form, copies, geometry.skip(first), out, faces.len(), None);
        }
    }
}
