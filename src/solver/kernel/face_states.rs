//! Loads the gas on one side of a vector of faces, and turns it into the face's frame.
//!
//! At second order only the primitives are stored, and the equation of state (the paper, §2.1) gives the
//! rest: ρ = p/(r(Y) T) and ρE = ρ (c_v(Y) T + h⁰(Y) + Σ Y_s e_v + |v|²/2).

use super::primitives::species_sums;
use crate::flux::{FaceState, RiemannSolver, Role};
use crate::simd::{Planes, ReadPlanes, Real};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// What the planes of a [`record`] hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecordForm {
    /// All that a flux needs, worked out once for all of a cell's faces.
    Complete,
    /// Only the primitives, as reconstructed for one face. The rest is worked out in registers.
    Primitive,
}

/// The gas on one side of a range of faces.
#[derive(Clone, Copy)]
pub struct SideStates<S> {
    pub sides: S,
    pub conserved: S,
}

impl<'a> SideStates<Planes<'a>> {
    pub fn of_records(records: Planes<'a>) -> Self {
        Self { sides: records, conserved: records.skip_planes(record::CONSERVED) }
    }

    pub fn skip(self, items: usize) -> Self {
        Self { sides: self.sides.skip(items), conserved: self.conserved.skip(items) }
    }
}

/// The gas on one side of a vector of faces, in registers.
pub struct LoadedState<R> {
    pub side: FaceState<R>,
    /// The momentum is cheaper to compute than to read.
    momentum: [R; 2],
    /// ρE, for the primitive form only.
    energy: R,
    /// ρ_s/Y_s, likewise.
    scale: R,
}

impl<S: ReadPlanes> SideStates<S> {
    #[inline(always)]
    pub fn bounded(self, scheme: &Scheme, items: usize) -> SideStates<impl ReadPlanes + use<S>> {
        let (sides, conserved) =
            (self.sides.bounded(record::CONSERVED, items), self.conserved.bounded(scheme.layout.variables(), items));
        SideStates { sides, conserved }
    }

    #[inline(always)]
    pub fn load<R: Real, Solver: RiemannSolver>(
        &self,
        scheme: &Scheme,
        form: RecordForm,
        [nx, ny]: [R; 2],
        at: usize,
    ) -> LoadedState<R> {
        let (u, v): (R, R) = (self.sides.get(record::U, at), self.sides.get(record::V, at));
        let pressure: R = self.sides.get(record::PRESSURE, at);
        let (density, sound, cached, energy, scale);
        if form == RecordForm::Complete {
            (density, sound) = (self.sides.get(record::DENSITY, at), self.sides.get(record::SOUND, at));
            (cached, energy, scale) = (self.sides.get(record::CACHED, at), R::zero(), R::zero());
        } else {
            // The fractions are limited one by one and need not sum to 1, so only their ratios are used.
            let (sums, gamma) = (species_sums::<R>(scheme, self.conserved, at), scheme.polytropic.gamma);
            let temperature: R = self.sides.get(record::TEMPERATURE, at);
            let (rt, weighted_pressure) = (sums.gas_constant * temperature, sums.amount * pressure);
            let inverse = (rt * weighted_pressure).recip();
            scale = pressure * weighted_pressure * inverse;
            density = scale * sums.amount;
            // In this form of c = √(γ r T) the root does not wait for the division, and no other division is needed.
            sound = (rt * sums.amount * gamma).sqrt() * (rt * pressure * inverse);
            let inverse_impedance = sound * (rt * sums.amount * inverse * gamma.recip());
            cached = Solver::cache(&scheme.polytropic, density, pressure, inverse_impedance);
            let mut internal = sums.heat_capacity.mul_add(temperature, sums.formation);
            for molecule in scheme.gas.molecules() {
                let fraction = self.conserved.get::<R>(molecule.species.0, at) + scheme.trace_fraction;
                internal = fraction.mul_add(self.conserved.get(molecule.variable, at), internal);
            }
            energy = (u.mul_add(u, v * v) * density).scale_add(0.5, scale * internal);
        }
        let sensor = if Solver::READS_SENSOR { self.sides.get(record::SENSOR, at) } else { R::zero() };
        let side = FaceState {
            rho: density,
            u: u.mul_add(nx, v * ny),
            v: v * nx - u * ny,
            p: pressure,
            c: sound,
            cached,
            sensor,
        };
        LoadedState { side, momentum: [density * u, density * v], energy, scale }
    }

    /// Returns one conserved variable of the gas that [`Self::load`] gave.
    #[inline(always)]
    pub fn conserved<R: Real>(
        &self,
        scheme: &Scheme,
        form: RecordForm,
        gas: &LoadedState<R>,
        variable: usize,
        role: Role,
        at: usize,
    ) -> R {
        match (role, form) {
            (Role::MomentumX, _) => gas.momentum[0],
            (Role::MomentumY, _) => gas.momentum[1],
            (Role::Energy, RecordForm::Primitive) => gas.energy,
            (_, RecordForm::Complete) => self.conserved.get(variable, at),
            (Role::Density, RecordForm::Primitive) => self.conserved.get::<R>(variable, at) * gas.scale,
            (Role::Vibration, RecordForm::Primitive) => {
                let species = scheme.gas.molecules()[variable - scheme.layout.vibration().start].species;
                self.conserved.get::<R>(variable, at)
                    * ((self.conserved.get::<R>(species.0, at) + scheme.trace_fraction) * gas.scale)
            }
        }
    }
}
