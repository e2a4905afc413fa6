//! The source terms and their Jacobian, for a vector of cells.

use super::data::ATMOSPHERE;
use super::dense::unrolled;
use super::{Collider, Kinetics, Oscillator, Reaction};
use crate::gas::GAS_CONSTANT;
use crate::simd::Real;

/// Intermediate values, by species, by oscillator and by unknown.
pub struct Scratch<'a, R> {
    pub moles: &'a mut [R],
    /// exp(-θ_v/T).
    pub boltzmann: &'a mut [R],
    /// 1/(1 - exp(-θ_v/T)).
    pub partition: &'a mut [R],
    /// How often a molecule's vibration is renewed, by collision or by being destroyed.
    pub renewal: &'a mut [R],
    /// ∂rate/∂T.
    pub heating: &'a mut [R],
    /// Row after row. It leaves out how the third bodies and the relaxation times vary, which
    /// the integrator tolerates.
    pub jacobian: &'a mut [R],
}

#[derive(Clone, Copy)]
pub struct Heat<R> {
    pub temperature: R,
    /// Of a cubic metre, as is the energy of translation and rotation.
    pub heat_capacity: R,
    pub energy: R,
}

/// `energy` is ρE less the kinetic energy.
#[inline(always)]
pub fn heat<R: Real>(kinetics: &Kinetics, state: &[R], mut energy: R) -> Heat<R> {
    let mut heat_capacity = R::zero();
    for species in &kinetics.components {
        heat_capacity = state[species.slot].scale_add(species.heat_capacity, heat_capacity);
        energy = state[species.slot].scale_add(-species.formation, energy);
    }
    for oscillator in &kinetics.oscillators {
        energy = energy - state[oscillator.energy];
    }
    Heat { temperature: energy / heat_capacity, heat_capacity, energy }
}

#[derive(Clone, Copy)]
struct Temperature<R> {
    value: R,
    inverse: R,
    ln: R,
}

#[inline(always)]
pub fn evaluate<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reactions: &[Reaction],
    state: &[R],
    energy: R,
    rate: &mut [R],
    scratch: &mut Scratch<R>,
) -> Heat<R> {
    let heat = heat(kinetics, state, energy);
    // A trial state of the integrator may be inadmissible; it is then refused for its error.
    let value = heat.temperature.at_least(1e-30);
    let temperature = Temperature { value, inverse: value.recip(), ln: value.ln() };
    let mut all_moles = R::zero();
    for (moles, species) in scratch.moles.iter_mut().zip(&kinetics.components) {
        *moles = state[species.slot] * species.moles_per_kilogram;
        all_moles = all_moles + *moles;
    }
    unrolled(
        kinetics.unknowns,
        #[inline(always)]
        |size| {
            rate[..size].fill(R::zero());
            if JACOBIAN {
                scratch.jacobian[..size * size].fill(R::zero());
                scratch.heating[..size].fill(R::zero());
            }
        },
    );

    let cube_root = (temperature.ln * (-1.0 / 3.0)).exp();
    let collisions = all_moles * temperature.inverse * temperature.inverse.sqrt();
    for (index, oscillator) in kinetics.oscillators.iter().enumerate() {
        let mut millikan_white = R::zero();
        for ([a, b], partners) in &oscillator.partners {
            let mut moles = R::zero();
            for partner in partners {
                moles = moles + scratch.moles[partner.0];
            }
            if R::any(moles.above(0.0)) {
                millikan_white = cube_root.scale_add(-a, R::splat(a * b + 18.42)).exp().mul_add(moles, millikan_white);
            }
        }
        let millikan_white = millikan_white * temperature.value * (GAS_CONSTANT / ATMOSPHERE);
        let limit = collisions * oscillator.collision_limit;
        scratch.renewal[index] = millikan_white * limit / (millikan_white + limit) * kinetics.multiplier;
        scratch.boltzmann[index] = (temperature.inverse * -oscillator.molecule.theta_v).exp();
        scratch.partition[index] = (R::one() - scratch.boltzmann[index]).recip();
    }
    for reaction in reactions {
        react::<R, JACOBIAN>(kinetics, reaction, state, temperature, rate, scratch);
    }
    for (index, oscillator) in kinetics.oscillators.iter().enumerate() {
        relax::<R, JACOBIAN>(kinetics, (index, oscillator), state, temperature, rate, scratch);
    }
    if JACOBIAN {
        add_thermal_feedback(kinetics, heat, scratch);
    }
    heat
}

#[inline(always)]
fn react<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reaction: &Reaction,
    state: &[R],
    temperature: Temperature<R>,
    rate: &mut [R],
    scratch: &mut Scratch<R>,
) {
    let broken = &kinetics.oscillators[reaction.broken];
    let molecule = broken.molecule.species;
    let (theta_v, arrhenius) = (broken.molecule.theta_v, reaction.forward);
    let mut backward =
        reaction.backward.ln(temperature.ln, temperature.inverse).exp() * scratch.partition[reaction.broken];
    // The forward rate for each mole of the molecule, and d ln(forward rate)/d ln T.
    let (frequency, sensitivity);
    // d(forward rate) by one more unknown: the vibrational energy, or the atom's density.
    let (other_slot, by_other);
    let mut by_molecule_share = R::one();
    match &reaction.collider {
        Collider::ThirdBody(factors) => {
            let mut third_bodies = R::zero();
            for (moles, factor) in scratch.moles.iter().zip(factors) {
                third_bodies = moles.scale_add(*factor, third_bodies);
            }
            let stored = state[broken.energy].at_least(1e-200);
            // An absent molecule counts as cold, and none as hotter than a thousand times θ_v.
            let per_quanta =
                (state[broken.density].scale_add(broken.molecule.quantum(), R::splat(1e-100)) / stored).at_least(1e-3);
            let theta_over_tv = (per_quanta + 1.0).ln();
            let per_mean = (temperature.inverse * theta_over_tv * (1.0 / theta_v)).sqrt();
            frequency = arrhenius.ln(-per_mean.ln(), per_mean).exp() * third_bodies;
            backward = backward * third_bodies;
            sensitivity = per_mean.scale_add(0.5 * arrhenius.theta, R::splat(0.5 * arrhenius.power));
            let varies = R::and(per_quanta.above(1e-3), state[broken.density].above(1e-90));
            let by_energy = (sensitivity * per_quanta / ((per_quanta + 1.0) * theta_over_tv)).only(varies);
            by_molecule_share = R::one() - by_energy;
            (other_slot, by_other) = (broken.energy, by_energy * frequency * scratch.moles[molecule.0] / stored);
        }
        Collider::Atom(atom, factor) => {
            let constant = arrhenius.ln(temperature.ln, temperature.inverse).exp() * *factor;
            frequency = constant * scratch.moles[atom.0];
            backward = backward * *factor;
            sensitivity = temperature.inverse.scale_add(arrhenius.theta, R::splat(arrhenius.power));
            let atom = &kinetics.components[atom.0];
            (other_slot, by_other) = (atom.slot, constant * scratch.moles[molecule.0] * atom.moles_per_kilogram);
        }
    }
    let products = [scratch.moles[reaction.products[0].0], scratch.moles[reaction.products[1].0]];
    if let Some(formed) = reaction.formed {
        backward = backward * (R::one() - scratch.boltzmann[formed]);
        scratch.renewal[formed] = backward.mul_add(products[1], scratch.renewal[formed]);
    }
    scratch.renewal[reaction.broken] = scratch.renewal[reaction.broken] + frequency;
    let (made, unmade) = (frequency * scratch.moles[molecule.0], backward * products[0] * products[1]);
    for &(slot, kilograms) in &reaction.yields {
        rate[slot] = (made - unmade).scale_add(kilograms, rate[slot]);
    }
    if !JACOBIAN {
        return;
    }

    let mut backward_sensitivity =
        temperature.inverse.scale_add(reaction.backward.theta, R::splat(reaction.backward.power));
    for (oscillator, sign) in [(Some(reaction.broken), 1.0), (reaction.formed, -1.0)] {
        if let Some(index) = oscillator {
            let quanta = scratch.boltzmann[index] * scratch.partition[index];
            let theta_v = kinetics.oscillators[index].molecule.theta_v;
            backward_sensitivity = (quanta * temperature.inverse).scale_add(sign * theta_v, backward_sensitivity);
        }
    }
    let by_temperature = (made * sensitivity - unmade * backward_sensitivity) * temperature.inverse;
    let [first, second] = [&kinetics.components[reaction.products[0].0], &kinetics.components[reaction.products[1].0]];
    let derivatives = [
        (broken.density, frequency * by_molecule_share * kinetics.components[molecule.0].moles_per_kilogram),
        (other_slot, by_other),
        (first.slot, backward * products[1] * -first.moles_per_kilogram),
        (second.slot, backward * products[0] * -second.moles_per_kilogram),
    ];
    for &(slot, kilograms) in &reaction.yields {
        scratch.heating[slot] = by_temperature.scale_add(kilograms, scratch.heating[slot]);
        let row = &mut scratch.jacobian[slot * kinetics.unknowns..][..kinetics.unknowns];
        for (column, derivative) in &derivatives {
            row[*column] = derivative.scale_add(kilograms, row[*column]);
        }
    }
}

/// A molecule that is destroyed takes its e_v with it and one that is made has e_v(T), so
/// chemistry is the net production at e_v(T) plus one more way to relax.
#[inline(always)]
fn relax<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    (index, oscillator): (usize, &Oscillator),
    state: &[R],
    temperature: Temperature<R>,
    rate: &mut [R],
    scratch: &mut Scratch<R>,
) {
    let (density, energy, renewal) = (oscillator.density, oscillator.energy, scratch.renewal[index]);
    let settled = scratch.boltzmann[index] * scratch.partition[index] * oscillator.molecule.quantum();
    let reacts = density < kinetics.reacting;
    let production = if reacts { rate[density] } else { R::zero() };
    rate[energy] = renewal.mul_add(state[density] * settled - state[energy], settled * production);
    if !JACOBIAN {
        return;
    }
    let size = kinetics.unknowns;
    let slope =
        settled * scratch.partition[index] * temperature.inverse * temperature.inverse * oscillator.molecule.theta_v;
    scratch.heating[energy] = renewal.mul_add(state[density], production) * slope;
    if reacts {
        scratch.heating[energy] = settled.mul_add(scratch.heating[density], scratch.heating[energy]);
        for column in 0..size {
            scratch.jacobian[energy * size + column] = settled * scratch.jacobian[density * size + column];
        }
        scratch.jacobian[energy * size + density] = renewal.mul_add(settled, scratch.jacobian[energy * size + density]);
    }
    scratch.jacobian[energy * size + energy] = scratch.jacobian[energy * size + energy] - renewal;
}

/// Each unknown draws on the thermal energy, and so changes every rate through T.
#[inline(always)]
fn add_thermal_feedback<R: Real>(kinetics: &Kinetics, heat: Heat<R>, scratch: &mut Scratch<R>) {
    let cooling = -heat.heat_capacity.recip();
    unrolled(
        kinetics.unknowns,
        #[inline(always)]
        |size| {
            let (jacobian, heating) = (&mut scratch.jacobian[..size * size], &scratch.heating[..size]);
            for column in 0..size {
                let mut by_unknown = cooling;
                if let Some(species) = kinetics.components.get(kinetics.variables[column]) {
                    by_unknown =
                        cooling * heat.temperature.scale_add(species.heat_capacity, R::splat(species.formation));
                }
                for row in 0..size {
                    jacobian[row * size + column] = heating[row].mul_add(by_unknown, jacobian[row * size + column]);
                }
            }
        },
    );
}
