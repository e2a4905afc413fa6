//! Conservation of the elements and of charge among the species that react: b_k = Σ_s a_ks ρ_s/M_s is constant,
//! where a_ks is the number of atoms of element k in species s.

use super::species::elements_of;
use super::{Gas, Species, SpeciesId};
use crate::simd::Real;

/// The most elements that a set may have.
pub const MAX_ELEMENTS: usize = 8;

/// The positions of some densities, each with a factor.
type Weights = Vec<(usize, f64)>;

#[derive(Clone, Debug)]
pub struct Elements {
    elements: Vec<Element>,
    /// The position of the electrons, and their mass for a kilogram of each ion.
    electrons: Option<(usize, Weights)>,
}

#[derive(Clone, Debug)]
struct Element {
    /// a_ks/M_s of the species that are made of this element alone, the smallest neutral one first.
    pure: Weights,
    /// a_ks/M_s of the others that hold it.
    compounds: Weights,
}

#[inline(always)]
fn sum<R: Real>(weights: &[(usize, f64)], state: &[R]) -> R {
    let mut sum = R::zero();
    for &(position, weight) in weights {
        sum = state[position].scale_add(weight, sum);
    }
    sum
}

#[inline(always)]
fn scale<R: Real>(weights: &[(usize, f64)], state: &mut [R], factor: R) {
    for &(position, _) in weights {
        state[position] = state[position] * factor;
    }
}

impl Elements {
    /// `position` gives the place of a species' density in the states that the other methods take. The elements are
    /// in the order of [`elements_of`].
    pub fn new(gas: &Gas, reacting: &[SpeciesId], position: impl Fn(SpeciesId) -> usize) -> Self {
        let species = |id: &SpeciesId| -> &Species { &gas.species()[id.0] };
        let element = |name: &str| {
            let mut holders: Vec<_> = reacting.iter().filter(|id| species(id).count_of(name) > 0.0).collect();
            holders.sort_by_key(|id| (species(id).charge(), species(id).count_of(name) as u32));
            let (pure, compounds) = holders.into_iter().partition(|id| species(id).atoms().len() == 1);
            let weights = |ids: Vec<&SpeciesId>| {
                ids.into_iter()
                    .map(|id| (position(*id), species(id).count_of(name) / species(id).molar_mass()))
                    .collect()
            };
            Element { pure: weights(pure), compounds: weights(compounds) }
        };
        let electrons = gas.electrons().filter(|electrons| reacting.contains(&electrons.species)).map(|electrons| {
            (position(electrons.species), electrons.ions.iter().map(|&(ion, mass)| (position(ion), mass)).collect())
        });
        Self { elements: elements_of(reacting.iter().map(species)).into_iter().map(element).collect(), electrons }
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// Writes each b_k, in mol/m³.
    #[inline(always)]
    pub fn totals<R: Real>(&self, state: &[R], totals: &mut [R]) {
        for (total, element) in totals.iter_mut().zip(&self.elements) {
            *total = sum(&element.pure, state) + sum(&element.compounds, state);
        }
    }

    /// Rescales the densities so that the elements have exactly these `totals`, and the gas is neutral. An integrator
    /// keeps them only to its tolerance where it has raised a negative density to zero. The compounds are cut to what
    /// there is of each element, and its pure species take the rest.
    #[inline(always)]
    pub fn restore<R: Real>(&self, state: &mut [R], totals: &[R]) {
        for has_pure in [false, true] {
            for (&total, element) in totals.iter().zip(&self.elements) {
                if element.pure.is_empty() != has_pure {
                    let bound = sum(&element.compounds, state);
                    let changes = R::and(
                        bound.above(f64::MIN_POSITIVE),
                        if has_pure { total.less(bound) } else { total.above(0.0) },
                    );
                    if R::any(changes) {
                        scale(&element.compounds, state, R::select(changes, total / bound, R::one()));
                    }
                }
            }
        }
        for (&total, element) in totals.iter().zip(&self.elements) {
            let Some(&(smallest, weight)) = element.pure.first() else { continue };
            let (rest, present) = ((total - sum(&element.compounds, state)).at_least(0.0), sum(&element.pure, state));
            let some = present.above(f64::MIN_POSITIVE);
            scale(&element.pure, state, (rest / present).only(some));
            state[smallest] = R::select(some, state[smallest], rest * weight.recip());
        }
        self.neutralise(state);
    }

    /// Gives the gas as many electrons as its ions have lost.
    #[inline(always)]
    pub fn neutralise<R: Real>(&self, state: &mut [R]) {
        if let Some((position, ions)) = &self.electrons {
            state[*position] = sum(ions, state);
        }
    }

    /// Returns the position of the electrons, if they react.
    pub fn electrons(&self) -> Option<usize> {
        self.electrons.as_ref().map(|(position, _)| *position)
    }
}
