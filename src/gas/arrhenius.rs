//! Functions of the form exp(constant) T^power exp(−theta/T): rate coefficients and partition functions.

use std::f64::consts::{PI, TAU};

use super::{AVOGADRO, GAS_CONSTANT, Species};
use crate::simd::Real;

const PLANCK: f64 = 6.626_070_15e-34;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arrhenius {
    pub constant: f64,
    pub power: f64,
    pub theta: f64,
}

/// T, with what these functions need of it.
#[derive(Clone, Copy)]
pub struct Temperature<R> {
    pub value: R,
    pub inverse: R,
    pub ln: R,
}

impl<R: Real> Temperature<R> {
    #[inline(always)]
    pub fn new(value: R) -> Self {
        Self { value, inverse: value.recip(), ln: value.ln() }
    }
}

impl Arrhenius {
    /// q = g q_rot (2π m k T/h²)^(3/2) exp(−h⁰/rT)/N_A in mol/m³ (Vincenti and Kruger, Introduction to Physical Gas
    /// Dynamics, chapter IV). q_rot is T/(σ θ_rot) for a linear molecule, and √π (T/θ_rot)^(3/2)/σ for any other.
    /// The factor of the species' [`super::Excitation`] is left out.
    pub fn partition_function(species: &Species) -> Self {
        let Some(structure) = &species.structure else { return Self::default() };
        let translation = TAU * species.molar_mass() * GAS_CONSTANT / (AVOGADRO * PLANCK).powi(2);
        let (rotation, power) = structure.rotation.map_or((1.0, 0.0), |rotor| {
            let factor = if rotor.is_linear { 1.0 } else { PI.sqrt() };
            (factor / (rotor.symmetry * rotor.theta.powf(rotor.heat_capacity())), rotor.heat_capacity())
        });
        Self {
            constant: (structure.degeneracy * rotation * translation.powf(1.5) / AVOGADRO).ln(),
            power: 1.5 + power,
            theta: species.formation_enthalpy / species.gas_constant,
        }
    }

    /// Multiplies by `other` to the power `times`, which adds their logarithms.
    pub fn plus(self, times: f64, other: Self) -> Self {
        Self {
            constant: self.constant + times * other.constant,
            power: self.power + times * other.power,
            theta: self.theta + times * other.theta,
        }
    }

    #[inline(always)]
    pub fn ln<R: Real>(&self, ln_temperature: R, per_temperature: R) -> R {
        ln_temperature.scale_add(self.power, per_temperature.scale_add(-self.theta, R::splat(self.constant)))
    }

    /// Returns d ln/d ln T.
    #[inline(always)]
    pub fn slope<R: Real>(&self, per_temperature: R) -> R {
        per_temperature.scale_add(self.theta, R::splat(self.power))
    }
}
