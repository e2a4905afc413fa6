//! A vector of cells as the source terms see it, and the room to work on it.

use super::rates::{self, Scratch};
use super::{Kinetics, Reaction};
use crate::simd::{Buffer, PACK, Real, Source};

/// Unknowns below this share of the density or of the thermal energy count as that large.
pub const TRACE: f64 = 3e-3;
/// Below this temperature and these quanta for each molecule, with no atoms, the fastest reaction
/// would take longer than the age of the universe.
const COLD: f64 = 500.0;
const COLD_QUANTA: f64 = 0.1;
/// One thread's room for intermediate values.
#[derive(Clone, Default)]
pub struct Workspace(pub(super) Buffer);

/// A vector of cells, in slots.
pub struct Cell<'a, R> {
    pub state: &'a mut [R],
    pub trial: &'a mut [R],
    pub rate: &'a mut [R],
    pub second_rate: &'a mut [R],
    pub scratch: Scratch<'a, R>,
}

impl Workspace {
    #[inline(always)]
    pub(super) fn cell<R: Real>(&mut self, kinetics: &Kinetics) -> Cell<'_, R> {
        let mut rest: &mut [R] = bytemuck::cast_slice_mut(&mut self.0);
        let [state, trial, rate, second_rate, moles, boltzmann, partition, renewal, heating, jacobian] =
            kinetics.workspace_parts().map(|length| rest.split_off_mut(..length).unwrap_or_default());
        Cell {
            state,
            trial,
            rate,
            second_rate,
            scratch: Scratch { moles, boltzmann, partition, renewal, heating, jacobian },
        }
    }
}

impl<R: Real> Cell<'_, R> {
    /// Returns ρE less the kinetic energy.
    #[inline(always)]
    pub(super) fn load(&mut self, kinetics: &Kinetics, conserved: impl Source, at: usize) -> R {
        for (value, &variable) in self.state.iter_mut().zip(&kinetics.variables) {
            *value = conserved.get(variable, at);
        }
        let layout = kinetics.gas.layout();
        let [x, y] = layout.momentum();
        self.without_kinetic(kinetics, [conserved.get(x, at), conserved.get(y, at), conserved.get(layout.energy(), at)])
    }

    #[inline(always)]
    pub(super) fn without_kinetic(&self, kinetics: &Kinetics, [x, y, energy]: [R; 3]) -> R {
        (x.mul_add(x, y * y) / self.density(kinetics)).scale_add(-0.5, energy)
    }

    #[inline(always)]
    pub(super) fn density(&self, kinetics: &Kinetics) -> R {
        let mut density = R::zero();
        for species in &kinetics.components {
            density = density + self.state[species.slot];
        }
        density
    }

    /// The reactions that can run in the cells that count; none at all if those are cold and settled.
    #[inline(always)]
    pub(super) fn activity<'k>(&self, kinetics: &'k Kinetics, energy: R, counts: R::Mask) -> Option<&'k [Reaction]> {
        let heat = rates::heat(kinetics, self.state, energy);
        let mut lively = heat.temperature.above(COLD);
        for atom in kinetics.air.elements.iter().filter_map(|element| element.atom) {
            lively = R::or(lively, (heat.heat_capacity * 1e-23).less(self.state[atom]));
        }
        if R::any(R::and(counts, lively)) {
            return Some(&kinetics.reactions);
        }
        let (inverse, mut unrest) = (heat.temperature.recip(), R::zero());
        for oscillator in &kinetics.oscillators {
            let stored = self.state[oscillator.energy];
            let quantum = self.state[oscillator.density] * oscillator.molecule.quantum();
            let boltzmann = (inverse * -oscillator.molecule.theta_v).exp();
            unrest = unrest + ((quantum + stored) * boltzmann - stored).abs();
            lively = R::or(lively, (quantum * COLD_QUANTA).less(stored));
        }
        if R::any(R::and(counts, lively)) {
            return Some(&kinetics.reactions);
        }
        R::any(R::and(counts, (heat.energy * 1e-13).less(unrest))).then_some(&[])
    }
}

impl Kinetics {
    fn workspace_parts(&self) -> [usize; 10] {
        let (slots, size, molecules) = (self.variables.len(), self.unknowns, self.oscillators.len());
        [slots, slots, size, size, self.components.len(), molecules, molecules, molecules, size, size * size]
    }

    pub fn workspace(&self) -> Workspace {
        Workspace(Buffer::filled(PACK * self.workspace_parts().iter().sum::<usize>(), 0.0))
    }
}
