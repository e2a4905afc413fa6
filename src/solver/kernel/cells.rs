//! From a cell's conserved variables to what the faces read.

use crate::flux::{RiemannSolver, WithSolver};
use crate::simd::{Kernel, Real, Run, RunMut, Source};
use crate::solver::scheme::Scheme;

/// The planes of a record: the state on one side of a face.
///
/// Primitives, which second order reconstructs, use the same planes, with the temperature in place
/// of the sound speed, mass fractions in place of partial densities, and each e_v in place of ρ_s e_v.
pub mod record {
    pub const U: usize = 0;
    pub const V: usize = 1;
    pub const PRESSURE: usize = 2;
    pub const SOUND: usize = 3;
    pub const TEMPERATURE: usize = SOUND;
    pub const DENSITY: usize = 4;
    pub const CACHED: usize = 5;
    /// The first of the conserved variables. The faces do not read the momentum.
    pub const CONSERVED: usize = 6;
}

/// Sums over the species, weighted by their amounts.
pub struct Sums<R> {
    pub amount: R,
    pub gas_constant: R,
    pub heat_capacity: R,
    pub formation: R,
}

#[inline(always)]
pub fn sums<R: Real>(scheme: &Scheme, amounts: impl Source, at: usize) -> Sums<R> {
    let zero = R::zero();
    let mut sums = Sums { amount: zero, gas_constant: zero, heat_capacity: zero, formation: zero };
    for (plane, species) in scheme.species.iter().enumerate() {
        let amount: R = amounts.get(plane, at);
        sums.amount = sums.amount + amount;
        sums.gas_constant = amount.scale_add(species.gas_constant, sums.gas_constant);
        sums.heat_capacity = amount.scale_add(species.heat_capacity, sums.heat_capacity);
        sums.formation = amount.scale_add(species.formation, sums.formation);
    }
    sums
}

struct Bulk<R> {
    density: R,
    volume: R,
    temperature: R,
    pressure: R,
}

/// Writes the velocity and pressure, and returns the rest.
#[inline(always)]
fn decode<R: Real>(scheme: &Scheme, conserved: Run, out: &mut RunMut, at: usize) -> Bulk<R> {
    let layout = scheme.layout;
    let sums = sums::<R>(scheme, conserved, at);
    let mut energy = conserved.get::<R>(layout.energy(), at) - sums.formation;
    for plane in layout.vibration() {
        energy = energy - conserved.get::<R>(plane, at);
    }
    // One division gives two reciprocals.
    let inverse = (sums.amount * sums.heat_capacity).recip();
    let volume = inverse * sums.heat_capacity;
    let momentum: [R; 2] = [conserved.get(layout.momentum()[0], at), conserved.get(layout.momentum()[1], at)];
    let (u, v) = (momentum[0] * volume, momentum[1] * volume);
    let temperature = momentum[0].mul_add(u, momentum[1] * v).scale_add(-0.5, energy) * (inverse * sums.amount);
    let pressure = sums.gas_constant * temperature;
    out.set(record::U, at, u);
    out.set(record::V, at, v);
    out.set(record::PRESSURE, at, pressure);
    Bulk { density: sums.amount, volume, temperature, pressure }
}

struct Sides<'a, S> {
    scheme: &'a Scheme,
    conserved: Run<'a>,
    out: RunMut<'a>,
    count: usize,
    solver: std::marker::PhantomData<S>,
}

impl<S: RiemannSolver> Kernel for Sides<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(mut self) {
        for at in (0..self.count).step_by(R::LANES) {
            let Bulk { density, volume, pressure, .. } = decode::<R>(self.scheme, self.conserved, &mut self.out, at);
            let sound = (pressure * volume * self.scheme.polytropic.gamma).sqrt();
            self.out.set(record::DENSITY, at, density);
            self.out.set(record::SOUND, at, sound);
            let cached = S::cache(&self.scheme.polytropic, density, pressure, (density * sound).recip());
            self.out.set(record::CACHED, at, cached);
        }
    }
}

impl WithSolver for Sides<'_, ()> {
    type Output = ();

    fn with<S: RiemannSolver>(self) {
        let Self { scheme, conserved, out, count, .. } = self;
        scheme.isa.run(Sides::<S> { scheme, conserved, out, count, solver: std::marker::PhantomData });
    }
}

/// The planes of a record that come before the conserved variables.
pub fn sides(scheme: &Scheme, conserved: Run, out: RunMut, count: usize) {
    let out = RunMut::new(out.data, out.stride);
    scheme.flux.with_solver(Sides::<()> { scheme, conserved, out, count, solver: std::marker::PhantomData });
}

pub fn whole_records(scheme: &Scheme, conserved: Run, out: RunMut, count: usize) {
    for variable in 0..scheme.layout.variables() {
        let copy = &mut out.data[(record::CONSERVED + variable) * out.stride..][..count];
        copy.copy_from_slice(&conserved.skip_planes(variable).data[..count]);
    }
    sides(scheme, conserved, out, count);
}

struct Primitives<'a> {
    scheme: &'a Scheme,
    conserved: Run<'a>,
    out: RunMut<'a>,
    count: usize,
}

impl Kernel for Primitives<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self { scheme, conserved, mut out, count } = self;
        for at in (0..count).step_by(R::LANES) {
            let bulk = decode::<R>(scheme, conserved, &mut out, at);
            out.set(record::TEMPERATURE, at, bulk.temperature);
            for species in scheme.layout.densities() {
                out.set(record::CONSERVED + species, at, conserved.get::<R>(species, at) * bulk.volume);
            }
            for molecule in scheme.gas.molecules() {
                let density = conserved.get::<R>(molecule.species.0, at).at_least(f64::MIN_POSITIVE);
                // A vanishing species can be left with a speck of energy, and the limiter squares this ratio.
                let energy = (conserved.get::<R>(molecule.variable, at) / density).at_most(1e60);
                out.set(record::CONSERVED + molecule.variable, at, energy);
            }
        }
    }
}

pub fn primitives(scheme: &Scheme, conserved: Run, out: RunMut, count: usize) {
    scheme.isa.run(Primitives { scheme, conserved, out: RunMut::new(out.data, out.stride), count });
}
