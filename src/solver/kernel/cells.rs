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
    /// In the primitives of a cell's first face: 0 if those of all its faces are the same.
    pub const SLOPED: usize = DENSITY;
    pub const CACHED: usize = 5;
    /// The first of the conserved variables. The faces do not read the momentum.
    pub const CONSERVED: usize = 6;
}

/// Sums over the species, weighted by their amounts.
struct Sums<R> {
    amount: R,
    gas_constant: R,
    heat_capacity: R,
    formation: R,
}

#[inline(always)]
fn sums<R: Real>(scheme: &Scheme, amounts: Run, at: usize) -> Sums<R> {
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

#[inline(always)]
fn write_acoustics<R: Real, S: RiemannSolver>(
    scheme: &Scheme,
    [density, pressure, sound, admittance]: [R; 4],
    out: &mut RunMut,
    at: usize,
) {
    out.set(record::DENSITY, at, density);
    out.set(record::SOUND, at, sound);
    out.set(record::CACHED, at, S::cache(&scheme.polytropic, density, pressure, admittance));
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
            write_acoustics::<R, S>(
                self.scheme,
                [density, pressure, sound, (density * sound).recip()],
                &mut self.out,
                at,
            );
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

/// The primitives at some faces of each cell, a record apart.
pub struct Reconstructed<'a> {
    pub records: RunMut<'a>,
    pub faces: usize,
    /// Blocks whose same cells are fetched into the cache meanwhile.
    pub upcoming: [Option<Run<'a>>; 2],
}

struct Complete<'a, S>(&'a Scheme, Reconstructed<'a>, usize, std::marker::PhantomData<S>);

impl<S: RiemannSolver> Kernel for Complete<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self) {
        let Self(scheme, Reconstructed { mut records, faces, upcoming }, count, _) = self;
        let face_length = scheme.record_planes() * records.stride;
        for cell in (0..count).step_by(R::LANES) {
            for block in upcoming.into_iter().flatten() {
                for plane in 0..scheme.planes() {
                    block.prefetch::<R>(plane, cell);
                }
            }
            // In undisturbed gas all faces are alike, and the first serves for the rest.
            if R::any(records.get::<R>(record::SLOPED, cell).above(0.0)) {
                for face in 0..faces {
                    complete::<R, S>(scheme, &mut records, cell + face * face_length);
                }
                continue;
            }
            complete::<R, S>(scheme, &mut records, cell);
            let momentum = scheme.layout.momentum().map(|variable| record::CONSERVED + variable);
            for plane in (record::SOUND..scheme.record_planes()).filter(|plane| !momentum.contains(plane)) {
                let value: R = records.get(plane, cell);
                for face in 1..faces {
                    records.set(plane, cell + face * face_length, value);
                }
            }
        }
    }
}

#[inline(always)]
fn complete<R: Real, S: RiemannSolver>(scheme: &Scheme, records: &mut RunMut, at: usize) {
    let (layout, gamma) = (scheme.layout, scheme.polytropic.gamma);
    // Limited one by one, the fractions need not sum to 1; only their ratios are used.
    let sums = sums::<R>(scheme, records.view().skip_planes(record::CONSERVED), at);
    let (pressure, temperature): (R, R) = (records.get(record::PRESSURE, at), records.get(record::TEMPERATURE, at));
    let heat = sums.gas_constant * temperature;
    let weighted_pressure = sums.amount * pressure;
    let inverse = (heat * weighted_pressure).recip();
    let scale = pressure * weighted_pressure * inverse;
    // So arranged that the root does not wait for the division, and no other is needed.
    let sound = (heat * sums.amount * gamma).sqrt() * (heat * pressure * inverse);
    let (density, admittance) = (scale * sums.amount, sound * (heat * sums.amount * inverse * gamma.recip()));
    write_acoustics::<R, S>(scheme, [density, pressure, sound, admittance], records, at);

    let (u, v): (R, R) = (records.get(record::U, at), records.get(record::V, at));
    let mut energy =
        (u.mul_add(u, v * v) * density).scale_add(0.5, scale * sums.heat_capacity.mul_add(temperature, sums.formation));
    for species in layout.densities() {
        let plane = record::CONSERVED + species;
        records.set(plane, at, records.get::<R>(plane, at) * scale);
    }
    for molecule in scheme.gas.molecules() {
        let plane = record::CONSERVED + molecule.variable;
        let stored = records.get::<R>(plane, at) * records.get::<R>(record::CONSERVED + molecule.species.0, at);
        records.set(plane, at, stored);
        energy = energy + stored;
    }

    records.set(record::CONSERVED + layout.energy(), at, energy);
}

impl WithSolver for Complete<'_, ()> {
    type Output = ();

    fn with<S: RiemannSolver>(self) {
        let Self(scheme, reconstructed, count, _) = self;
        scheme.isa.run(Complete::<S>(scheme, reconstructed, count, std::marker::PhantomData));
    }
}

/// Turns primitives into records, in place.
pub fn complete_records<'a>(scheme: &'a Scheme, reconstructed: Reconstructed<'a>, count: usize) {
    scheme.flux.with_solver(Complete::<()>(scheme, reconstructed, count, std::marker::PhantomData));
}
