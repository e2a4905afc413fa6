//! Where the kinetics end, found from the partition functions alone.

use super::Kinetics;
use super::data::Partition;
use crate::gas::BuiltIn;

/// Below this the equilibrium composition no longer changes, and its constants would underflow.
const COLDEST_CHEMISTRY: f64 = 200.0;

impl Kinetics {
    /// The equilibrium with the same density, momentum and energy.
    pub fn equilibrium(&self, conserved: &[f64]) -> Vec<f64> {
        let temperature = self.gas.conserved_state(conserved).temperature();
        // Whatever the gas has stored, it is far less than a thousand times its heat or 1e5 K of it.
        let range = [1e-3 * temperature.min(COLDEST_CHEMISTRY), 1e3 * temperature + 1e5];
        let too_hot = |guess: f64| self.gas.conserved_state(&self.settled_at(conserved, guess)).temperature() < guess;
        self.settled_at(conserved, bisect(range, too_hot))
    }

    /// With the composition and the vibration in equilibrium at this temperature, and ρE as it was.
    fn settled_at(&self, conserved: &[f64], temperature: f64) -> Vec<f64> {
        let mut state: Vec<f64> = self.variables.iter().map(|&variable| conserved[variable]).collect();
        if self.changes_composition() {
            self.settle_composition(&mut state, temperature.max(COLDEST_CHEMISTRY));
        }
        for oscillator in &self.oscillators {
            state[oscillator.energy] = state[oscillator.density] * oscillator.molecule.energy(temperature);
        }
        let mut settled = conserved.to_vec();
        self.variables.iter().zip(state).for_each(|(&variable, value)| settled[variable] = value);
        settled
    }

    /// With x² and y² moles of N2 and O2 in a cubic metre, the law of mass action gives the rest.
    fn settle_composition(&self, state: &mut [f64], temperature: f64) {
        use BuiltIn::{N, N2, No, O, O2};
        let ln_q = |kind: BuiltIn| {
            let vibration = kind.species().theta_v.map_or(0.0, |theta| -(-(-theta / temperature).exp()).ln_1p());
            Partition::of(kind).ln(temperature.ln(), 1.0 / temperature) + vibration
        };
        let [nitrogen, oxygen] = &self.air.elements;
        let present = |slot: Option<usize>| f64::from(slot.is_some());
        let atoms = [
            present(nitrogen.atom) * (ln_q(N) - 0.5 * ln_q(N2)).exp(),
            present(oxygen.atom) * (ln_q(O) - 0.5 * ln_q(O2)).exp(),
        ];
        let oxide = present(self.air.oxide) * (ln_q(No) - 0.5 * (ln_q(N2) + ln_q(O2))).exp();
        let masses = self.air.totals(state);
        let moles = [masses[0] / N.species().molar_mass(), masses[1] / O.species().molar_mass()];
        let root = |element: usize, other: f64| {
            let (pairs, single) = (2.0 * present(self.air.elements[element].molecule), atoms[element] + oxide * other);
            let spread = single.hypot(2.0 * (pairs * moles[element]).sqrt());
            if moles[element] > 0.0 { 2.0 * moles[element] / (single + spread) } else { 0.0 }
        };
        let most = root(1, 0.0);
        let y = if most > 0.0 { bisect([most * 1e-250, most], |y| y > root(1, root(0, y))) } else { 0.0 };
        let x = root(0, y);
        for (slot, kind, moles) in [
            (nitrogen.molecule, N2, x * x),
            (oxygen.molecule, O2, y * y),
            (nitrogen.atom, N, atoms[0] * x),
            (oxygen.atom, O, atoms[1] * y),
            (self.air.oxide, No, oxide * x * y),
        ] {
            if let Some(slot) = slot {
                state[slot] = moles * kind.species().molar_mass();
            }
        }
        self.air.restore(state, masses);
    }
}

/// On a logarithmic scale.
fn bisect([mut low, mut high]: [f64; 2], too_high: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..64 {
        let middle = low.sqrt() * high.sqrt();
        *(if too_high(middle) { &mut high } else { &mut low }) = middle;
    }
    low
}
