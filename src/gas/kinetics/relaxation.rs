//! The relaxation time of one molecule's energy:
//!
//! τ = 1/Σ_r (X_r/τ_r) + 1/(n σ c), with σ = σ₀ (50000/T)² and c = √(8 r T/π).
//!
//! The second term is the limit of Park (Journal of Thermophysics and Heat Transfer 7, 1993). An atom has only that.

use std::f64::consts::PI;

use crate::gas::arrhenius::Temperature;
use crate::gas::set::PairTime;
use crate::gas::{AVOGADRO, GAS_CONSTANT, Gas, Molecule, Species, SpeciesId};
use crate::simd::Real;

const ATMOSPHERE: f64 = 101_325.0;

#[derive(Clone, Debug)]
pub struct RelaxationTime {
    /// Each p τ_r, with the partners that share it.
    pub partners: Vec<(PairTime, Vec<SpeciesId>)>,
    /// n σ c is this factor times the molar density times T^(−3/2).
    collision_limit: Option<f64>,
}

/// An ion relaxes, and makes others relax, as the neutral species with its atoms does.
fn parent<'a>(gas: &'a Gas, species: &'a Species) -> &'a Species {
    let is_parent = |other: &&Species| species.charge() > 0 && other.charge() == 0 && other.atoms() == species.atoms();
    gas.set().species.iter().find(is_parent).unwrap_or(species)
}

/// A pair that the set does not list has A = 1.16e-3 √μ θ_v^(4/3) and B = 0.015 μ^(1/4), with the reduced mass μ in
/// g/mol (Millikan and White, Journal of Chemical Physics 39, 1963).
fn pair_time(gas: &Gas, own: &Species, partner: &Species) -> Option<PairTime> {
    let listed = |molecule: &Species, partner: &Species| {
        let mut pairs =
            gas.set().relaxation.iter().filter(|_| molecule.structure.is_some() && partner.structure.is_some());
        pairs.find(|pair| pair.molecule == molecule.name && pair.partner == partner.name).map(|pair| pair.time)
    };
    let (theta_v, molecule, other) = (own.theta_v()?, parent(gas, own), parent(gas, partner));
    let pairs = [(own, partner), (own, other), (molecule, partner), (molecule, other)];
    pairs.into_iter().find_map(|(molecule, partner)| listed(molecule, partner)).or_else(|| {
        let reduced_grams = 1e3 / (1.0 / molecule.molar_mass() + 1.0 / other.molar_mass());
        let a = 1.16e-3 * reduced_grams.sqrt() * molecule.theta_v().unwrap_or(theta_v).powf(4.0 / 3.0);
        Some(PairTime::millikan_white(a, 0.015 * reduced_grams.powf(0.25)))
    })
}

impl RelaxationTime {
    pub fn new(gas: &Gas, molecule: &Molecule) -> Self {
        let own = &gas.species()[molecule.species.0];
        let mut partners: Vec<(PairTime, Vec<SpeciesId>)> = Vec::new();
        for (id, partner) in gas.species_ids().zip(gas.species()).filter(|(_, partner)| !partner.is_electron()) {
            let Some(time) = pair_time(gas, own, partner) else { continue };
            match partners.iter_mut().find(|group| group.0 == time) {
                Some(group) => group.1.push(id),
                None => partners.push((time, vec![id])),
            }
        }
        let cross_section = own.structure.as_ref().and_then(|structure| structure.cross_section);
        let factor = |sigma: f64| AVOGADRO * sigma * 50_000f64.powi(2) * (8.0 * own.gas_constant / PI).sqrt();
        Self { partners, collision_limit: cross_section.or(gas.set().cross_section).map(factor) }
    }

    /// Returns Σ_r X_r/τ_r. `moles` holds the molar density of each species.
    #[inline(always)]
    pub fn pair_rate<R: Real>(&self, moles: &[R], temperature: Temperature<R>, inverse_cube_root: R) -> R {
        let mut sum = R::zero();
        for (PairTime { low: [m, n], high }, partners) in &self.partners {
            let mut together = R::zero();
            for partner in partners {
                together = together + moles[partner.0];
            }
            if !R::any(together.above(0.0)) {
                continue;
            }
            let exponent = inverse_cube_root.scale_add(-m, R::splat(-n));
            let inverse_time = match high {
                None => exponent.exp(),
                Some([m, n]) => ((-exponent).exp() + inverse_cube_root.scale_add(*m, R::splat(*n)).exp()).recip(),
            };
            sum = inverse_time.mul_add(together.at_least(0.0), sum);
        }
        sum * temperature.value * (GAS_CONSTANT / ATMOSPHERE)
    }

    /// Returns 1/τ. `collisions` is the molar density times T^(−3/2).
    #[inline(always)]
    pub fn rate<R: Real>(&self, pair_rate: R, collisions: R) -> R {
        match self.collision_limit {
            None => pair_rate,
            Some(factor) if self.partners.is_empty() => collisions * factor,
            Some(factor) => pair_rate * (collisions * factor) / collisions.scale_add(factor, pair_rate),
        }
    }
}
