//! The nitrogen and oxygen that the reacting species share.

use super::Slot;
use crate::gas::BuiltIn;
use crate::simd::Real;

/// Where each species of air is kept, if it reacts.
#[derive(Clone, Debug)]
pub struct Air {
    /// Of nitrogen, then of oxygen.
    pub elements: [Element; 2],
    pub oxide: Option<Slot>,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub atom: Option<Slot>,
    pub molecule: Option<Slot>,
    /// Of the mass of NO.
    share_of_oxide: f64,
}

#[inline(always)]
fn amount<R: Real>(state: &[R], slot: Option<Slot>) -> R {
    match slot {
        Some(slot) => state[slot],
        None => R::zero(),
    }
}

impl Air {
    pub fn new(slot: impl Fn(BuiltIn) -> Option<Slot>) -> Self {
        let element = |atom: BuiltIn, molecule| Element {
            atom: slot(atom),
            molecule: slot(molecule),
            share_of_oxide: atom.species().molar_mass() / BuiltIn::No.species().molar_mass(),
        };
        Self {
            elements: [element(BuiltIn::N, BuiltIn::N2), element(BuiltIn::O, BuiltIn::O2)],
            oxide: slot(BuiltIn::No),
        }
    }

    /// The density of each element, in whatever species.
    #[inline(always)]
    pub fn totals<R: Real>(&self, state: &[R]) -> [R; 2] {
        let mut totals = [R::zero(); 2];
        for (total, element) in totals.iter_mut().zip(&self.elements) {
            let pure = amount(state, element.atom) + amount(state, element.molecule);
            *total = amount(state, self.oxide).scale_add(element.share_of_oxide, pure);
        }
        totals
    }

    /// Rescales non-negative densities, which are within the integrator's tolerance of `totals`,
    /// to have exactly those.
    #[inline(always)]
    pub fn restore<R: Real>(&self, state: &mut [R], totals: [R; 2]) {
        let mut oxide = amount(state, self.oxide);
        for (total, element) in totals.iter().zip(&self.elements) {
            oxide = oxide.min(*total * (1.0 / element.share_of_oxide));
        }
        if let Some(slot) = self.oxide {
            state[slot] = oxide;
        }
        for (total, element) in totals.iter().zip(&self.elements) {
            let Some(atom) = element.atom else { continue };
            let pure = oxide.scale_add(-element.share_of_oxide, *total).at_least(0.0);
            let present = state[atom] + amount(state, element.molecule);
            let some = present.above(f64::MIN_POSITIVE);
            let scale = (pure / present).only(some);
            state[atom] = R::select(some, state[atom] * scale, pure);
            if let Some(molecule) = element.molecule {
                state[molecule] = state[molecule] * scale;
            }
        }
    }
}
