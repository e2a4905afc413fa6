//! Published data for air: the relaxation times and reaction rates of Park (Journal of Thermophysics and
//! Heat Transfer 7, 1993), and the correlation of Millikan and White (Journal of Chemical Physics 39, 1963).

use std::f64::consts::{PI, TAU};

use crate::gas::BuiltIn::{self, Ar, He, N, N2, No, O, O2};
use crate::gas::{GAS_CONSTANT, Species};

const AVOGADRO: f64 = 6.022_140_76e23;
const PLANCK: f64 = 6.626_070_15e-34;
pub const ATMOSPHERE: f64 = 101_325.0;

/// Returns A and B of p τ = exp(A (T^(−1/3) − B) − 18.42) atm s. They are Park's for air. For other pairs
/// they are Millikan and White's A = 1.16e-3 √μ θ_v^(4/3) and B = 0.015 μ^(1/4), with the reduced mass μ in g/mol.
pub fn relaxation_constants(molecule: &Species, theta_v: f64, partner: &Species) -> [f64; 2] {
    match (molecule.built_in, partner.built_in) {
        (Some(N2), Some(N2)) => [221.0, 0.0290],
        (Some(N2), Some(O2)) => [229.0, 0.0295],
        (Some(N2), Some(No)) => [225.0, 0.0293],
        (Some(N2), Some(N)) => [180.0, 0.0262],
        (Some(N2), Some(O)) | (Some(O2), Some(N)) => [72.4, 0.0150],
        (Some(O2), Some(N2)) => [134.0, 0.0295],
        (Some(O2), Some(O2)) => [138.0, 0.0300],
        (Some(O2), Some(No)) => [136.0, 0.0298],
        (Some(O2), Some(O)) => [47.7, 0.0590],
        (Some(No), Some(N2 | O2 | No | N | O)) => [49.5, 0.042],
        _ => {
            let reduced_grams = 1e3 / (1.0 / molecule.molar_mass() + 1.0 / partner.molar_mass());
            [1.16e-3 * reduced_grams.sqrt() * theta_v.powf(4.0 / 3.0), 0.015 * reduced_grams.powf(0.25)]
        }
    }
}

/// Park limits the relaxation rate to n σ c, with σ = 3e-21 (50000/T)² m² and c = √(8 r T/π). That is
/// this factor times the molar density times T^(−3/2).
pub fn collision_limit(molecule: &Species) -> f64 {
    AVOGADRO * 3e-21 * 50_000f64.powi(2) * (8.0 * molecule.gas_constant / PI).sqrt()
}

/// `molecule` + `partner` ⇌ `products`, with k_f = A T^n exp(-θ/T) and A in cm³/(mol s).
pub struct ReactionData {
    pub molecule: BuiltIn,
    pub partner: Partner,
    pub products: [BuiltIn; 2],
    pub factor: f64,
    pub exponent: f64,
    pub theta: f64,
}

pub enum Partner {
    /// Any third body. The `efficient` ones have their own A.
    Any {
        efficient: &'static [BuiltIn],
        factor: f64,
    },
    Atom(BuiltIn),
}

const fn reaction(molecule: BuiltIn, partner: Partner, products: [BuiltIn; 2], rate: [f64; 3]) -> ReactionData {
    ReactionData { molecule, partner, products, factor: rate[0], exponent: rate[1], theta: rate[2] }
}

pub const AIR_REACTIONS: [ReactionData; 5] = [
    reaction(N2, Partner::Any { efficient: &[N, O], factor: 3e22 }, [N, N], [7e21, -1.6, 113_200.0]),
    reaction(O2, Partner::Any { efficient: &[N, O], factor: 1e22 }, [O, O], [2e21, -1.5, 59_500.0]),
    reaction(No, Partner::Any { efficient: &[No, N, O], factor: 1.1e17 }, [N, O], [5e15, 0.0, 75_500.0]),
    reaction(N2, Partner::Atom(O), [No, N], [6.4e17, -1.0, 38_400.0]),
    reaction(No, Partner::Atom(O), [O2, N], [8.4e12, 0.0, 19_450.0]),
];

/// A function of the form exp(constant) T^power exp(−theta/T): a rate coefficient or a partition function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arrhenius {
    pub constant: f64,
    pub power: f64,
    pub theta: f64,
}

impl Arrhenius {
    /// q = g (2π m k T/h²)^(3/2) exp(−h⁰/rT) / N_A in mol/m³, times T/(σ θ_rot) for a molecule. The
    /// vibrational factor 1/(1 − exp(−θ_v/T)) is left out. g, σ and θ_rot are those of Mutation++.
    pub fn partition_function(kind: BuiltIn) -> Self {
        let (degeneracy, symmetry_times_theta_rot): (f64, _) = match kind {
            N2 => (1.0, Some(2.0 * 2.886)),
            O2 => (3.0, Some(2.0 * 2.086)),
            No => (4.0, Some(2.464)),
            N => (4.0, None),
            O => (9.0, None),
            He | Ar => (1.0, None),
        };
        let species = kind.species();
        let translation = TAU * species.molar_mass() * GAS_CONSTANT / (AVOGADRO * PLANCK).powi(2);
        Self {
            constant: (degeneracy * translation.powf(1.5) / AVOGADRO / symmetry_times_theta_rot.unwrap_or(1.0)).ln(),
            power: if symmetry_times_theta_rot.is_some() { 2.5 } else { 1.5 },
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
    pub fn ln<R: crate::simd::Real>(&self, ln_temperature: R, per_temperature: R) -> R {
        ln_temperature.scale_add(self.power, per_temperature.scale_add(-self.theta, R::splat(self.constant)))
    }
}
