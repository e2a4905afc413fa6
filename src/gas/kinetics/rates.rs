//! The source terms S and their Jacobian, for a vector of cells.
//!
//! Species: dρ_s/dt = Σ ν_s M_s (k_f Π c_reactants − k_b Π c_products), with molar densities c.
//! Dissociation runs at Park's temperature √(T T_v) of the molecule, and everything else at T (Park,
//! Nonequilibrium Hypersonic Aerothermodynamics, 1990).
//!
//! Vibration: d(ρ_s e_v)/dt = ρ_s (e_v(T) − e_v)/τ + ω⁺ e_v(T) − ω⁻ e_v, where ω⁺ and ω⁻ are the rates at
//! which the molecule is made and destroyed. The first term is that of Landau and Teller (1936).

use super::data::ATMOSPHERE;
use super::mechanism::{Collider, Kinetics, Oscillator, Reaction};
use crate::gas::GAS_CONSTANT;
use crate::numerics::unrolled;
use crate::simd::Real;

/// Intermediate values, by species, by oscillator and by unknown.
pub struct RateScratch<'a, R> {
    pub moles: &'a mut [R],
    /// exp(-θ_v/T).
    pub boltzmann: &'a mut [R],
    /// 1/(1 - exp(-θ_v/T)).
    pub partition: &'a mut [R],
    /// 1/τ + ω⁻/ρ_s.
    pub relaxation_rate: &'a mut [R],
    /// ∂S/∂T.
    pub d_rate_dt: &'a mut [R],
    /// ∂S/∂(unknowns), row after row. It leaves out how the third bodies and the relaxation times vary, which
    /// the integrator tolerates.
    pub jacobian: &'a mut [R],
}

#[derive(Clone, Copy)]
pub struct Thermal<R> {
    pub temperature: R,
    /// ρ c_v.
    pub heat_capacity: R,
    /// ρ e_t.
    pub energy: R,
}

/// T = (ρe − Σ ρ_s h⁰_s − Σ ρ_s e_v) / Σ ρ_s c_v,s, where `energy` is ρe.
#[inline(always)]
pub fn thermal<R: Real>(kinetics: &Kinetics, state: &[R], mut energy: R) -> Thermal<R> {
    let mut heat_capacity = R::zero();
    for species in &kinetics.components {
        heat_capacity = state[species.position].scale_add(species.heat_capacity, heat_capacity);
        energy = state[species.position].scale_add(-species.formation, energy);
    }
    for oscillator in &kinetics.oscillators {
        energy = energy - state[oscillator.energy];
    }
    Thermal { temperature: energy / heat_capacity, heat_capacity, energy }
}

#[derive(Clone, Copy)]
struct Temperature<R> {
    value: R,
    inverse: R,
    ln: R,
}

/// Writes S into `rate`, and its Jacobian into `scratch` if asked to.
#[inline(always)]
pub fn evaluate<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reactions: &[Reaction],
    state: &[R],
    energy: R,
    rate: &mut [R],
    scratch: &mut RateScratch<R>,
) -> Thermal<R> {
    let thermal = thermal(kinetics, state, energy);
    // A trial state of the integrator may be inadmissible; it is then refused for its error.
    let value = thermal.temperature.at_least(1e-30);
    let temperature = Temperature { value, inverse: value.recip(), ln: value.ln() };
    let mut total_moles = R::zero();
    for (moles, species) in scratch.moles.iter_mut().zip(&kinetics.components) {
        *moles = state[species.position] * species.moles_per_kilogram;
        total_moles = total_moles + *moles;
    }
    unrolled(
        kinetics.unknowns,
        #[inline(always)]
        |size| {
            rate[..size].fill(R::zero());
            if JACOBIAN {
                scratch.jacobian[..size * size].fill(R::zero());
                scratch.d_rate_dt[..size].fill(R::zero());
            }
        },
    );

    // τ = τ_MW + 1/(n σ c), with 1/τ_MW = Σ_r p_r / exp(A_r (T^(−1/3) − B_r) − 18.42) and p_r in atm.
    let inverse_cube_root = (temperature.ln * (-1.0 / 3.0)).exp();
    let collisions = total_moles * temperature.inverse * temperature.inverse.sqrt();
    for (index, oscillator) in kinetics.oscillators.iter().enumerate() {
        let mut millikan_white = R::zero();
        for ([a, b], partners) in &oscillator.partners {
            let mut moles = R::zero();
            for partner in partners {
                moles = moles + scratch.moles[partner.0];
            }
            if R::any(moles.above(0.0)) {
                millikan_white =
                    inverse_cube_root.scale_add(-a, R::splat(a * b + 18.42)).exp().mul_add(moles, millikan_white);
            }
        }
        let millikan_white = millikan_white * temperature.value * (GAS_CONSTANT / ATMOSPHERE);
        let limit = collisions * oscillator.collision_limit;
        scratch.relaxation_rate[index] = millikan_white * limit / (millikan_white + limit) * kinetics.multiplier;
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
        add_thermal_feedback(kinetics, thermal, scratch);
    }
    thermal
}

/// Adds one reaction, AB + M ⇌ A + B + M or AB + C ⇌ AC + B, whose rate is r_forward − r_backward.
#[inline(always)]
fn react<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    reaction: &Reaction,
    state: &[R],
    temperature: Temperature<R>,
    rate: &mut [R],
    scratch: &mut RateScratch<R>,
) {
    let reactant = &kinetics.oscillators[reaction.reactant];
    let molecule = reactant.molecule.species;
    let (theta_v, arrhenius) = (reactant.molecule.theta_v, reaction.forward);
    let mut backward =
        reaction.backward.ln(temperature.ln, temperature.inverse).exp() * scratch.partition[reaction.reactant];
    // These are r_forward/c_AB and ∂ ln k_f/∂ ln T.
    let (forward_rate, dlnk_dlnt);
    // r_forward depends on one more unknown: the molecule's ρ_s e_v, or the atom's density.
    let (other_position, by_other);
    let mut order_in_reactant = R::one();
    match &reaction.collider {
        Collider::ThirdBody(factors) => {
            let mut third_bodies = R::zero();
            for (moles, factor) in scratch.moles.iter().zip(factors) {
                third_bodies = moles.scale_add(*factor, third_bodies);
            }
            let rho_ev = state[reactant.energy].at_least(1e-200);
            // An absent molecule counts as cold, and none as hotter than a thousand times θ_v.
            let inverse_quanta = (state[reactant.density].scale_add(reactant.molecule.quantum(), R::splat(1e-100))
                / rho_ev)
                .at_least(1e-3);
            let theta_over_tv = (inverse_quanta + 1.0).ln();
            let inverse_t_park = (temperature.inverse * theta_over_tv * (1.0 / theta_v)).sqrt();
            forward_rate = arrhenius.ln(-inverse_t_park.ln(), inverse_t_park).exp() * third_bodies;
            backward = backward * third_bodies;
            dlnk_dlnt = inverse_t_park.scale_add(0.5 * arrhenius.theta, R::splat(0.5 * arrhenius.power));
            let varies = R::and(inverse_quanta.above(1e-3), state[reactant.density].above(1e-90));
            let order_in_energy = (dlnk_dlnt * inverse_quanta / ((inverse_quanta + 1.0) * theta_over_tv)).only(varies);
            order_in_reactant = R::one() - order_in_energy;
            (other_position, by_other) =
                (reactant.energy, order_in_energy * forward_rate * scratch.moles[molecule.0] / rho_ev);
        }
        Collider::Atom(atom, factor) => {
            let constant = arrhenius.ln(temperature.ln, temperature.inverse).exp() * *factor;
            forward_rate = constant * scratch.moles[atom.0];
            backward = backward * *factor;
            dlnk_dlnt = temperature.inverse.scale_add(arrhenius.theta, R::splat(arrhenius.power));
            let atom = &kinetics.components[atom.0];
            (other_position, by_other) =
                (atom.position, constant * scratch.moles[molecule.0] * atom.moles_per_kilogram);
        }
    }
    let products = [scratch.moles[reaction.products[0].0], scratch.moles[reaction.products[1].0]];
    if let Some(product) = reaction.product {
        backward = backward * (R::one() - scratch.boltzmann[product]);
        scratch.relaxation_rate[product] = backward.mul_add(products[1], scratch.relaxation_rate[product]);
    }
    scratch.relaxation_rate[reaction.reactant] = scratch.relaxation_rate[reaction.reactant] + forward_rate;
    let (r_forward, r_backward) = (forward_rate * scratch.moles[molecule.0], backward * products[0] * products[1]);
    for &(position, nu_m) in &reaction.yields {
        rate[position] = (r_forward - r_backward).scale_add(nu_m, rate[position]);
    }
    if !JACOBIAN {
        return;
    }

    let mut backward_dlnk_dlnt =
        temperature.inverse.scale_add(reaction.backward.theta, R::splat(reaction.backward.power));
    for (oscillator, sign) in [(Some(reaction.reactant), 1.0), (reaction.product, -1.0)] {
        if let Some(index) = oscillator {
            let quanta = scratch.boltzmann[index] * scratch.partition[index];
            let theta_v = kinetics.oscillators[index].molecule.theta_v;
            backward_dlnk_dlnt = (quanta * temperature.inverse).scale_add(sign * theta_v, backward_dlnk_dlnt);
        }
    }
    let by_temperature = (r_forward * dlnk_dlnt - r_backward * backward_dlnk_dlnt) * temperature.inverse;
    let [first, second] = [&kinetics.components[reaction.products[0].0], &kinetics.components[reaction.products[1].0]];
    let derivatives = [
        (reactant.density, forward_rate * order_in_reactant * kinetics.components[molecule.0].moles_per_kilogram),
        (other_position, by_other),
        (first.position, backward * products[1] * -first.moles_per_kilogram),
        (second.position, backward * products[0] * -second.moles_per_kilogram),
    ];
    for &(position, nu_m) in &reaction.yields {
        scratch.d_rate_dt[position] = by_temperature.scale_add(nu_m, scratch.d_rate_dt[position]);
        let row = &mut scratch.jacobian[position * kinetics.unknowns..][..kinetics.unknowns];
        for (column, derivative) in &derivatives {
            row[*column] = derivative.scale_add(nu_m, row[*column]);
        }
    }
}

/// d(ρ_s e_v)/dt = (1/τ + ω⁻/ρ_s) (ρ_s e_v(T) − ρ_s e_v) + (ω⁺ − ω⁻) e_v(T), which is the formula at the
/// top, rearranged.
#[inline(always)]
fn relax<R: Real, const JACOBIAN: bool>(
    kinetics: &Kinetics,
    (index, oscillator): (usize, &Oscillator),
    state: &[R],
    temperature: Temperature<R>,
    rate: &mut [R],
    scratch: &mut RateScratch<R>,
) {
    let (density, energy, relaxation_rate) = (oscillator.density, oscillator.energy, scratch.relaxation_rate[index]);
    let ev_equilibrium = scratch.boltzmann[index] * scratch.partition[index] * oscillator.molecule.quantum();
    let reacts = density < kinetics.reacting;
    let production = if reacts { rate[density] } else { R::zero() };
    rate[energy] =
        relaxation_rate.mul_add(state[density] * ev_equilibrium - state[energy], ev_equilibrium * production);
    if !JACOBIAN {
        return;
    }
    let size = kinetics.unknowns;
    let cv_vibration = ev_equilibrium
        * scratch.partition[index]
        * temperature.inverse
        * temperature.inverse
        * oscillator.molecule.theta_v;
    scratch.d_rate_dt[energy] = relaxation_rate.mul_add(state[density], production) * cv_vibration;
    if reacts {
        scratch.d_rate_dt[energy] = ev_equilibrium.mul_add(scratch.d_rate_dt[density], scratch.d_rate_dt[energy]);
        for column in 0..size {
            scratch.jacobian[energy * size + column] = ev_equilibrium * scratch.jacobian[density * size + column];
        }
        scratch.jacobian[energy * size + density] =
            relaxation_rate.mul_add(ev_equilibrium, scratch.jacobian[energy * size + density]);
    }
    scratch.jacobian[energy * size + energy] = scratch.jacobian[energy * size + energy] - relaxation_rate;
}

/// Adds ∂S/∂T ∂T/∂(unknown). At constant ρe, ∂T/∂(ρ_s e_v) = −1/(ρ c_v) and ∂T/∂ρ_s = −(c_v,s T + h⁰_s)/(ρ c_v).
#[inline(always)]
fn add_thermal_feedback<R: Real>(kinetics: &Kinetics, thermal: Thermal<R>, scratch: &mut RateScratch<R>) {
    let dt_by_energy = -thermal.heat_capacity.recip();
    unrolled(
        kinetics.unknowns,
        #[inline(always)]
        |size| {
            let (jacobian, d_rate_dt) = (&mut scratch.jacobian[..size * size], &scratch.d_rate_dt[..size]);
            for column in 0..size {
                let mut dt_by_unknown = dt_by_energy;
                if let Some(species) = kinetics.components.get(kinetics.variables[column]) {
                    dt_by_unknown = dt_by_energy
                        * thermal.temperature.scale_add(species.heat_capacity, R::splat(species.formation));
                }
                for row in 0..size {
                    jacobian[row * size + column] =
                        d_rate_dt[row].mul_add(dt_by_unknown, jacobian[row * size + column]);
                }
            }
        },
    );
}
