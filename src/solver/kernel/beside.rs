//! The gas beside a run of faces, from memory to what a flux needs.

use super::cells::sums;
use super::record;
use crate::flux::{FaceState, RiemannSolver, Role};
use crate::simd::{Real, Run, Source};
use crate::solver::scheme::Scheme;

/// What the planes of a [`record`] hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// All that a flux needs, worked out once for all of a cell's faces.
    Complete,
    /// Only the primitives, as reconstructed for one face. The rest is worked out in registers.
    Primitive,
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

/// The gas beside one vector of faces.
pub struct Beside<R> {
    pub side: FaceState<R>,
    /// Cheaper to work out than to read.
    momentum: [R; 2],
    /// Of primitives only: ρE, and the factor from a mass fraction to its partial density.
    energy: R,
    scale: R,
}

impl<S: Source> States<S> {
    #[inline(always)]
    pub fn load<R: Real, Solver: RiemannSolver>(
        &self,
        scheme: &Scheme,
        form: Form,
        [nx, ny]: [R; 2],
        at: usize,
    ) -> Beside<R> {
        let (u, v): (R, R) = (self.sides.get(record::U, at), self.sides.get(record::V, at));
        let pressure: R = self.sides.get(record::PRESSURE, at);
        let (density, sound, cached, energy, scale);
        if form == Form::Complete {
            (density, sound) = (self.sides.get(record::DENSITY, at), self.sides.get(record::SOUND, at));
            (cached, energy, scale) = (self.sides.get(record::CACHED, at), R::zero(), R::zero());
        } else {
            // Limited one by one, the fractions need not sum to 1; only their ratios are used.
            let (sums, gamma) = (sums::<R>(scheme, self.conserved, at), scheme.polytropic.gamma);
            let temperature: R = self.sides.get(record::TEMPERATURE, at);
            let (heat, weighted_pressure) = (sums.gas_constant * temperature, sums.amount * pressure);
            let inverse = (heat * weighted_pressure).recip();
            scale = pressure * weighted_pressure * inverse;
            density = scale * sums.amount;
            // So arranged that the root does not wait for the division, and no other is needed.
            sound = (heat * sums.amount * gamma).sqrt() * (heat * pressure * inverse);
            let admittance = sound * (heat * sums.amount * inverse * gamma.recip());
            cached = Solver::cache(&scheme.polytropic, density, pressure, admittance);
            let mut internal = sums.heat_capacity.mul_add(temperature, sums.formation);
            for molecule in scheme.gas.molecules() {
                let fraction: R = self.conserved.get(molecule.species.0, at);
                internal = fraction.mul_add(self.conserved.get(molecule.variable, at), internal);
            }
            energy = (u.mul_add(u, v * v) * density).scale_add(0.5, scale * internal);
        }
        let (velocity, tangential) = (u.mul_add(nx, v * ny), v * nx - u * ny);
        let side = FaceState { density, velocity, tangential, pressure, sound, cached };
        Beside { side, momentum: [density * u, density * v], energy, scale }
    }

    /// One conserved variable of the gas that [`Self::load`] gave.
    #[inline(always)]
    pub fn conserved<R: Real>(
        &self,
        scheme: &Scheme,
        form: Form,
        gas: &Beside<R>,
        variable: usize,
        role: Role,
        at: usize,
    ) -> R {
        match (role, form) {
            (Role::MomentumX, _) => gas.momentum[0],
            (Role::MomentumY, _) => gas.momentum[1],
            (Role::Energy, Form::Primitive) => gas.energy,
            (_, Form::Complete) => self.conserved.get(variable, at),
            (Role::Density, Form::Primitive) => self.conserved.get::<R>(variable, at) * gas.scale,
            (Role::Vibration, Form::Primitive) => {
                let species = scheme.gas.molecules()[variable - scheme.layout.vibration().start].species;
                self.conserved.get::<R>(variable, at) * (self.conserved.get::<R>(species.0, at) * gas.scale)
            }
        }
    }
}
