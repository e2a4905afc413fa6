//! When a gas is too cold to react. Much of a flow is so, and its reactions are skipped.

use super::reaction::{Direction, Factor, KineticIndex, Reaction};
use crate::gas::set::Control;
use crate::gas::{Gas, Molecule};

pub struct ColdGas {
    pub temperature: f64,
    /// The quanta in the lowest mode of a molecule whose vibration controls a reaction.
    quanta: f64,
    /// The density of a radical over ρ c_v, in kg K/J.
    pub radicals: f64,
    /// The distance from vibrational equilibrium over ρ e_t. Below this it is round-off.
    pub nonequilibrium: f64,
    /// A reaction is negligible if at this molar density, that of a liquid, it is slower than this rate in 1/s.
    moles: f64,
    rate: f64,
}

pub const COLD: ColdGas =
    ColdGas { temperature: 500.0, quanta: 0.1, radicals: 1e-23, nonequilibrium: 1e-13, moles: 1e4, rate: 1e-12 };

/// Returns the T_v up to which a molecule is cold.
pub fn vibrational_temperature(molecule: &Molecule) -> f64 {
    molecule.excitation.lowest_mode().map_or(COLD.temperature, |theta| theta / COLD.quanta.recip().ln_1p())
}

/// Returns the species without which cold gas does not react. Each direction that is fast there has one: its particle
/// with the most formation enthalpy, which cold gas is least likely to hold.
pub fn radicals(gas: &Gas, reactions: &[Reaction]) -> Vec<KineticIndex> {
    let mut radicals = Vec::new();
    for reaction in reactions {
        let factor = match &reaction.factor {
            Factor::Constant(factor) => *factor,
            Factor::ThirdBody(factors) => COLD.moles * factors.iter().copied().fold(0.0, f64::max),
        };
        let vibration = || vibrational_temperature(&gas.molecules()[reaction.molecule]).max(COLD.temperature);
        let hottest = match reaction.control {
            Control::Translation => COLD.temperature,
            Control::Park => (COLD.temperature * vibration()).sqrt(),
            Control::MarroneTreanor { .. } => vibration(),
        };
        for (Direction { coefficient, particles }, hottest) in
            [(&reaction.forward, hottest), (&reaction.backward, COLD.temperature)]
        {
            let rate =
                |t: f64| factor * coefficient.ln(t.ln(), t.recip()).exp() * COLD.moles.powi(particles.len() as i32 - 1);
            let enthalpy = |index: usize| {
                let particle = &particles[index];
                gas.species()[particle.species.0].formation_enthalpy / particle.moles_per_kilogram
            };
            if [0.1 * hottest, hottest].into_iter().any(|temperature| rate(temperature) > COLD.rate) {
                let highest = (0..particles.len()).max_by(|&a, &b| enthalpy(a).total_cmp(&enthalpy(b)));
                radicals.extend(highest.map(|index| particles[index].position));
            }
        }
    }
    radicals.sort_unstable();
    radicals.dedup();
    radicals
}
