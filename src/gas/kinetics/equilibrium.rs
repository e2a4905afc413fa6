//! Thermal and chemical equilibrium at given ρ and e, from the law of mass action (Vincenti and Kruger,
//! Introduction to Physical Gas Dynamics, chapter V). It uses the partition functions and no rates.

use super::Kinetics;
use super::data::Arrhenius;
use crate::gas::BuiltIn;
use crate::numerics::{bisect_logarithmic, false_position};

/// Below this the equilibrium composition no longer changes, and its constants would underflow.
const COLDEST_CHEMISTRY: f64 = 200.0;

impl Kinetics {
    /// Returns the equilibrium with the same density, momentum and energy.
    pub fn equilibrium(&self, conserved: &[f64]) -> Vec<f64> {
        let temperature = self.gas.conserved_state(conserved).temperature();
        // Chemical and vibrational energy cannot take the temperature outside this range.
        let range = [1e-3 * temperature.min(COLDEST_CHEMISTRY), 1e3 * temperature + 1e5];
        let result = |guess: f64| self.gas.conserved_state(&self.equilibrium_at(conserved, guess)).temperature();
        // The hotter the guess, the less thermal energy is left, so the answer lies between a guess and its result.
        let other = result(temperature).clamp(range[0], range[1]);
        let bracket = [temperature.min(other), temperature.max(other)];
        self.equilibrium_at(conserved, false_position(bracket, |guess| guess - result(guess)))
    }

    /// Puts the composition and the vibration in equilibrium at this temperature, and leaves ρE as it was.
    fn equilibrium_at(&self, conserved: &[f64], temperature: f64) -> Vec<f64> {
        let mut state: Vec<f64> = self.variables.iter().map(|&variable| conserved[variable]).collect();
        if self.changes_composition() {
            self.equilibrate_composition(&mut state, temperature.max(COLDEST_CHEMISTRY));
        }
        for oscillator in &self.oscillators {
            state[oscillator.energy] = state[oscillator.density] * oscillator.molecule.energy(temperature);
        }
        let mut result = conserved.to_vec();
        self.variables.iter().zip(state).for_each(|(&variable, value)| result[variable] = value);
        result
    }

    /// With c_N2 = x² and c_O2 = y², mass action gives c_N = x q_N/√q_N2, c_O = y q_O/√q_O2 and
    /// c_NO = x y q_NO/√(q_N2 q_O2). The balance of each element is then a quadratic in its own unknown.
    fn equilibrate_composition(&self, state: &mut [f64], temperature: f64) {
        use BuiltIn::{N, N2, No, O, O2};
        let ln_q = |kind: BuiltIn| {
            let vibration = kind.species().theta_v.map_or(0.0, |theta| -(-(-theta / temperature).exp()).ln_1p());
            Arrhenius::partition_function(kind).ln(temperature.ln(), 1.0 / temperature) + vibration
        };
        let [nitrogen, oxygen] = &self.air.elements;
        let present = |position: Option<usize>| f64::from(position.is_some());
        let atoms = [
            present(nitrogen.atom) * (ln_q(N) - 0.5 * ln_q(N2)).exp(),
            present(oxygen.atom) * (ln_q(O) - 0.5 * ln_q(O2)).exp(),
        ];
        let oxide = present(self.air.oxide) * (ln_q(No) - 0.5 * (ln_q(N2) + ln_q(O2))).exp();
        let masses = self.air.totals(state);
        let moles = [masses[0] / N.species().molar_mass(), masses[1] / O.species().molar_mass()];
        let root = |element: usize, other: f64| {
            let (pairs, single) = (2.0 * present(self.air.elements[element].molecule), atoms[element] + oxide * other);
            let discriminant_root = single.hypot(2.0 * (pairs * moles[element]).sqrt());
            if moles[element] > 0.0 { 2.0 * moles[element] / (single + discriminant_root) } else { 0.0 }
        };
        let y_max = root(1, 0.0);
        let y =
            if y_max > 0.0 { bisect_logarithmic([y_max * 1e-250, y_max], |y| y > root(1, root(0, y))) } else { 0.0 };
        let x = root(0, y);
        for (position, kind, moles) in [
            (nitrogen.molecule, N2, x * x),
            (oxygen.molecule, O2, y * y),
            (nitrogen.atom, N, atoms[0] * x),
            (oxygen.atom, O, atoms[1] * y),
            (self.air.oxide, No, oxide * x * y),
        ] {
            if let Some(position) = position {
                state[position] = moles * kind.species().molar_mass();
            }
        }
        self.air.restore(state, masses);
    }
}
