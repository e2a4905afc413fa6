//! The intermediate values of the source terms, for a vector of cells.

use super::mechanism::Kinetics;
use crate::simd::Real;

pub struct RateScratch<'a, R> {
    /// The molar density of each species.
    pub moles: &'a mut [R],
    /// For each molecule, the partition function of its excitation at T, and then its reciprocal.
    pub partition: &'a mut [R],
    /// The derivative of the logarithm of each of those by ln T.
    pub partition_slope: &'a mut [R],
    /// e_v(T) and de_v/dT of each molecule.
    pub energy: &'a mut [R],
    pub heat_capacity: &'a mut [R],
    /// Σ_r X_r/τ_r of each molecule.
    pub pair_rate: &'a mut [R],
    /// ν = 1/τ + ω⁻/ρ_s of each molecule.
    pub relaxation_rate: &'a mut [R],
    /// 1/T_v of each molecule that controls a rate, and its derivative by ln e_v.
    pub inverse_tv: &'a mut [R],
    pub inverse_tv_slope: &'a mut [R],
    /// ∂S/∂T of each unknown. For one without a row in the Jacobian, it lacks e_v(T) ∂ω/∂T.
    pub d_rate_dt: &'a mut [R],
    /// ∂S/∂(unknowns) at fixed T, row after row. It leaves out how the third bodies and the relaxation times vary,
    /// which the integrators tolerate.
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
    for rho_ev in &state[kinetics.reacting..kinetics.unknowns] {
        energy = energy - *rho_ev;
    }
    Thermal { temperature: energy / heat_capacity, heat_capacity, energy }
}
