//! The equilibrium of one state, from each pair of variables that may be given. The mass fractions that are passed in
//! give only the elements. A result is NaN if the iteration has failed.

use super::Equilibrium;
use crate::gas::State;
use crate::numerics::false_position;

/// No set changes the number of moles in a kilogram by more than this factor.
const MAX_MOLE_RATIO: f64 = 1e4;

impl Equilibrium {
    /// Returns the conserved variables with the same density, momentum and energy.
    pub fn at_energy(&self, conserved: &[f64]) -> Vec<f64> {
        let mut result = conserved.to_vec();
        self.apply_to_one(&mut result, false);
        result
    }

    /// Returns the state with the same density, velocity and energy.
    pub fn relaxed(&self, state: &State) -> State {
        let relaxed = self.gas.conserved_state(&self.at_energy(&self.gas.conserved(state))).state();
        State { density: state.density, velocity: state.velocity, ..relaxed }
    }

    pub fn at_density(&self, density: f64, temperature: f64, mass_fractions: &[f64]) -> State {
        let mut conserved = self.gas.conserved(&self.gas.thermal_state(density, temperature, mass_fractions.to_vec()));
        self.apply_to_one(&mut conserved, true);
        let fractions = conserved[self.gas.layout().densities()].iter().map(|partial| partial / density);
        self.gas.thermal_state(density, temperature, fractions.collect())
    }

    /// Iterates ρ = p/(r(Y) T), which contracts since r(Y) varies far more slowly than ρ.
    pub fn at_pressure(&self, pressure: f64, temperature: f64, mass_fractions: &[f64]) -> State {
        let density = |fractions: &[f64]| pressure / (self.gas.gas_constant(fractions) * temperature);
        let mut state = self.at_density(density(mass_fractions), temperature, mass_fractions);
        for _ in 0..200 {
            if (state.pressure / pressure - 1.0).abs() < 1e-13 {
                break;
            }
            state = self.at_density(density(&state.mass_fractions), temperature, &state.mass_fractions);
        }
        State { density: density(&state.mass_fractions), pressure, ..state }
    }

    pub fn at_density_and_pressure(&self, density: f64, pressure: f64, mass_fractions: &[f64]) -> State {
        let frozen = pressure / (density * self.gas.gas_constant(mass_fractions));
        let state =
            |ln_ratio: f64| self.at_density(density, frozen * (ln_ratio.exp() / MAX_MOLE_RATIO), mass_fractions);
        let ln_ratio =
            false_position([0.0, 2.0 * MAX_MOLE_RATIO.ln()], |ln_ratio| (state(ln_ratio).pressure / pressure).ln());
        State { pressure, ..state(ln_ratio) }
    }

    /// Returns a_e, with a_e² = p_ρ + p_T (p/ρ² − e_ρ)/e_T. The derivatives of p(ρ, T) and e(ρ, T) are central
    /// differences.
    pub fn sound_speed(&self, state: &State) -> f64 {
        const STEP: f64 = 1e-4;
        let (rho, temperature) = (state.density, self.gas.temperature(state));
        let derivatives = |by_rho: f64, by_t: f64| {
            let [above, below] = [STEP, -STEP].map(|step| {
                self.at_density(rho * (1.0 + step * by_rho), temperature * (1.0 + step * by_t), &state.mass_fractions)
            });
            let width = 2.0 * STEP * (rho * by_rho + temperature * by_t);
            let energy = self.gas.internal_energy(&above) - self.gas.internal_energy(&below);
            [(above.pressure - below.pressure) / width, energy / width]
        };
        let ([p_rho, e_rho], [p_t, e_t]) = (derivatives(1.0, 0.0), derivatives(0.0, 1.0));
        (p_rho + p_t * (state.pressure / (rho * rho) - e_rho) / e_t).sqrt()
    }
}
