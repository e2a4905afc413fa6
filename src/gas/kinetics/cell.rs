//! A vector of cells as the source terms see it, and the room to work on it.

use super::Kinetics;
use super::rates::{self, Scratch};
use crate::simd::{Buffer, PACK, Real, Run, Source};

/// Unknowns below this share of the density or of the thermal energy count as that large.
pub const TRACE: f64 = 3e-3;
/// Below this temperature, with no atoms and settled vibration, nothing happens.
const COLD: f64 = 500.0;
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
    pub(super) fn load(&mut self, kinetics: &Kinetics, conserved: Run, at: usize) -> R {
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

    /// Whether every cell that counts is cold and settled.
    #[inline(always)]
    pub(super) fn is_at_rest(&self, kinetics: &Kinetics, energy: R, counts: R::Mask) -> bool {
        let heat = rates::heat(kinetics, self.state, energy);
        if R::any(R::and(counts, heat.temperature.above(COLD))) {
            return false;
        }
        let mut unrest = R::zero();
        for atom in kinetics.air.elements.iter().filter_map(|element| element.atom) {
            unrest = self.state[atom].mul_add(heat.temperature * 1e6, unrest);
        }
        let inverse = heat.temperature.recip();
        for oscillator in &kinetics.oscillators {
            let boltzmann = (inverse * -oscillator.molecule.theta_v).exp();
            let stored = self.state[oscillator.energy];
            let full = self.state[oscillator.density].scale_add(oscillator.molecule.quantum(), stored);
            unrest = unrest + (full * boltzmann - stored).abs();
        }
        !R::any(R::and(counts, (heat.energy * 1e-13).less(unrest)))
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
