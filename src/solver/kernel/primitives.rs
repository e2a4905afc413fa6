//! The equation of state (the paper, §2.1), from a cell's conserved variables to what its faces read:
//!
//! T = (ρE − ρ|v|²/2 − Σ ρ_s h⁰_s − Σ ρ_s e_v) / Σ ρ_s c_v,s and p = T Σ ρ_s r_s.

use crate::flux::{RiemannSolver, WithSolver};
use crate::simd::{Bounded, BoundedMut, Kernel, Planes, PlanesMut, ReadPlanes, Real};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// Sums over the species, weighted by their amounts.
pub struct SpeciesSums<R> {
    pub amount: R,
    pub gas_constant: R,
    pub heat_capacity: R,
    pub formation: R,
}

#[inline(always)]
pub fn species_sums<R: Real>(scheme: &Scheme, amounts: impl ReadPlanes, at: usize) -> SpeciesSums<R> {
    let zero = R::zero();
    let mut sums = SpeciesSums { amount: zero, gas_constant: zero, heat_capacity: zero, formation: zero };
    for (plane, species) in scheme.species.iter().enumerate() {
        let amount: R = amounts.get(plane, at);
        sums.amount = sums.amount + amount;
        sums.gas_constant = amount.scale_add(species.gas_constant, sums.gas_constant);
        sums.heat_capacity = amount.scale_add(species.heat_capacity, sums.heat_capacity);
        sums.formation = amount.scale_add(species.formation, sums.formation);
    }
    sums
}

#[derive(Clone, Copy)]
pub struct Thermodynamics<R> {
    pub density: R,
    pub specific_volume: R,
    pub velocity: [R; 2],
    pub temperature: R,
    pub pressure: R,
}

impl<R: Real> Thermodynamics<R> {
    /// Writes the velocity and the pressure, which both forms of a record hold.
    #[inline(always)]
    fn write(&self, out: &mut BoundedMut, at: usize) {
        out.set(record::U, at, self.velocity[0]);
        out.set(record::V, at, self.velocity[1]);
        out.set(record::PRESSURE, at, self.pressure);
    }
}

#[inline(always)]
pub fn equation_of_state<R: Real>(scheme: &Scheme, conserved: Bounded, at: usize) -> Thermodynamics<R> {
    let layout = scheme.layout;
    let sums = species_sums::<R>(scheme, conserved, at);
    let mut energy = conserved.get::<R>(layout.energy(), at) - sums.formation;
    for plane in layout.vibration() {
        energy = energy - conserved.get::<R>(plane, at);
    }
    // One division gives two reciprocals.
    let inverse = (sums.amount * sums.heat_capacity).recip();
    let specific_volume = inverse * sums.heat_capacity;
    let momentum: [R; 2] = [conserved.get(layout.momentum()[0], at), conserved.get(layout.momentum()[1], at)];
    let (u, v) = (momentum[0] * specific_volume, momentum[1] * specific_volume);
    let temperature = momentum[0].mul_add(u, momentum[1] * v).scale_add(-0.5, energy) * (inverse * sums.amount);
    let pressure = sums.gas_constant * temperature;
    Thermodynamics { density: sums.amount, specific_volume, velocity: [u, v], temperature, pressure }
}

struct PolytropicStates<'a, S> {
    scheme: &'a Scheme,
    conserved: Planes<'a>,
    out: PlanesMut<'a>,
    count: usize,
    solver: std::marker::PhantomData<S>,
}

impl<S: RiemannSolver> Kernel for PolytropicStates<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        let items = self.count.next_multiple_of(R::LANES);
        let conserved = self.conserved.first(self.scheme.layout.variables(), items);
        let mut out = self.out.first(record::CONSERVED, items);
        for at in (0..items).step_by(R::LANES) {
            let mixture @ Thermodynamics { density, specific_volume, pressure, .. } =
                equation_of_state::<R>(self.scheme, conserved, at);
            mixture.write(&mut out, at);
            let sound = (pressure * specific_volume * self.scheme.polytropic.gamma).sqrt();
            out.set(record::DENSITY, at, density);
            out.set(record::SOUND, at, sound);
            let cached = S::cache(&self.scheme.polytropic, density, pressure, (density * sound).recip());
            out.set(record::CACHED, at, cached);
        }
    }
}

impl WithSolver for PolytropicStates<'_, ()> {
    type Output = ();

    fn with<S: RiemannSolver>(self) {
        let Self { scheme, conserved, out, count, .. } = self;
        scheme.isa.run(PolytropicStates::<S> { scheme, conserved, out, count, solver: std::marker::PhantomData });
    }
}

/// Writes the planes of a record that come before the conserved variables: the paper's operator P.
pub fn polytropic_states(scheme: &Scheme, conserved: Planes, out: PlanesMut, count: usize) {
    let out = PlanesMut::new(out.data, out.stride);
    scheme.flux.with_solver(PolytropicStates::<()> { scheme, conserved, out, count, solver: std::marker::PhantomData });
}

pub fn complete_records(scheme: &Scheme, conserved: Planes, out: PlanesMut, count: usize) {
    for variable in 0..scheme.layout.variables() {
        let copy = &mut out.data[(record::CONSERVED + variable) * out.stride..][..count];
        copy.copy_from_slice(&conserved.skip_planes(variable).data[..count]);
    }
    polytropic_states(scheme, conserved, out, count);
}

struct ToPrimitives<'a> {
    scheme: &'a Scheme,
    conserved: Planes<'a>,
    out: PlanesMut<'a>,
    count: usize,
}

impl Kernel for ToPrimitives<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { scheme, conserved, mut out, count } = self;
        let items = count.next_multiple_of(R::LANES);
        let (conserved, mut out) =
            (conserved.first(scheme.layout.variables(), items), out.first(scheme.record_planes(), items));
        for at in (0..items).step_by(R::LANES) {
            let mixture = equation_of_state::<R>(scheme, conserved, at);
            mixture.write(&mut out, at);
            out.set(record::TEMPERATURE, at, mixture.temperature);
            for species in scheme.layout.densities() {
                out.set(record::CONSERVED + species, at, conserved.get::<R>(species, at) * mixture.specific_volume);
            }
            for molecule in scheme.gas.molecules() {
                let partial: R = conserved.get(molecule.species.0, at);
                let density = mixture.density.scale_add(scheme.trace_fraction, partial).at_least(f64::MIN_POSITIVE);
                // A vanishing species can be left with round-off for its energy, and the limiter squares this ratio.
                let energy = (conserved.get::<R>(molecule.variable, at) / density).at_most(1e60);
                out.set(record::CONSERVED + molecule.variable, at, energy);
            }
        }
    }
}

/// Writes u, v, p, T, each Y_s and each e_v.
pub fn primitives(scheme: &Scheme, conserved: Planes, out: PlanesMut, count: usize) {
    scheme.isa.run(ToPrimitives { scheme, conserved, out: PlanesMut::new(out.data, out.stride), count });
}
