//! Conservation of the elements: Σ_s ρ_s × (the element's mass fraction in s) is constant, for nitrogen
//! and for oxygen.

use crate::gas::BuiltIn;
use crate::simd::Real;

/// A position in the kinetic state of a cell. The unknowns come first: the reacting species' ρ_s, then
/// each molecule's ρ_s e_v. The inert species' ρ_s come last.
pub type KineticIndex = usize;

/// The position of each species of air that reacts.
#[derive(Clone, Debug)]
pub struct AirElements {
    /// Nitrogen, then oxygen.
    pub elements: [Element; 2],
    pub oxide: Option<KineticIndex>,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub atom: Option<KineticIndex>,
    pub molecule: Option<KineticIndex>,
    /// The element's mass fraction in NO.
    fraction_of_oxide: f64,
}

#[inline(always)]
fn amount<R: Real>(state: &[R], position: Option<KineticIndex>) -> R {
    match position {
        Some(position) => state[position],
        None => R::zero(),
    }
}

impl AirElements {
    pub fn new(position: impl Fn(BuiltIn) -> Option<KineticIndex>) -> Self {
        let element = |atom: BuiltIn, molecule| Element {
            atom: position(atom),
            molecule: position(molecule),
            fraction_of_oxide: atom.species().molar_mass() / BuiltIn::No.species().molar_mass(),
        };
        Self {
            elements: [element(BuiltIn::N, BuiltIn::N2), element(BuiltIn::O, BuiltIn::O2)],
            oxide: position(BuiltIn::No),
        }
    }

    /// Returns the density of each element, summed over the species.
    #[inline(always)]
    pub fn totals<R: Real>(&self, state: &[R]) -> [R; 2] {
        let mut totals = [R::zero(); 2];
        for (total, element) in totals.iter_mut().zip(&self.elements) {
            let pure = amount(state, element.atom) + amount(state, element.molecule);
            *total = amount(state, self.oxide).scale_add(element.fraction_of_oxide, pure);
        }
        totals
    }

    /// Rescales the densities so that the elements have exactly these `totals`. The integrator keeps them
    /// only to its tolerance where it has raised a negative density to zero.
    #[inline(always)]
    pub fn restore<R: Real>(&self, state: &mut [R], totals: [R; 2]) {
        let mut oxide = amount(state, self.oxide);
        for (total, element) in totals.iter().zip(&self.elements) {
            oxide = oxide.min(*total * (1.0 / element.fraction_of_oxide));
        }
        if let Some(position) = self.oxide {
            state[position] = oxide;
        }
        for (total, element) in totals.iter().zip(&self.elements) {
            let Some(atom) = element.atom else { continue };
            let pure = oxide.scale_add(-element.fraction_of_oxide, *total).at_least(0.0);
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
