//! The amounts that an equilibrium conserves, as masses of component species (Smith and Missen, Chemical Reaction
//! Equilibrium Analysis, 1982). The components are the fewest species from which all others can be made.

use super::Equilibrium;
use super::species::Member;
use crate::gas::SpeciesId;
use crate::numerics::gauss_jordan;

#[derive(Clone, Debug, PartialEq)]
pub struct Components {
    pub species: Vec<SpeciesId>,
    /// For each component, its mass in a kilogram of each species. In a neutral gas the components sum to ρ.
    pub content: Vec<Vec<f64>>,
}

/// Returns the coefficients of the combination of `basis` that is nearest to `vector`.
fn least_squares(basis: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let row = |own: &Vec<f64>| basis.iter().map(|other| dot(own, other)).chain([dot(own, vector)]).collect();
    gauss_jordan(basis.iter().map(row).collect())
}

impl Equilibrium {
    pub fn components(&self) -> Components {
        let species = |member: &Member| &self.gas.species()[member.species.0];
        let atoms = |member: &Member| -> Vec<f64> {
            let count =
                |element| member.counts.iter().find(|(balance, _)| *balance == element).map_or(0.0, |found| found.1);
            (0..self.elements.len()).map(count).collect()
        };
        let mut neutral: Vec<&Member> = self.members.iter().filter(|member| species(member).charge() == 0).collect();
        neutral.sort_by_key(|member| atoms(member).iter().sum::<f64>() as u32);
        let (mut chosen, mut basis) = (Vec::new(), Vec::new());
        for member in neutral {
            let (own, coefficients) = (atoms(member), least_squares(&basis, &atoms(member)));
            let made =
                |element: usize| basis.iter().zip(&coefficients).map(|(one, times)| one[element] * times).sum::<f64>();
            if own.iter().enumerate().any(|(element, count)| (count - made(element)).abs() > 1e-6) {
                chosen.push(member);
                basis.push(own);
            }
        }

        let count = self.gas.species().len();
        let mut content = vec![vec![0.0; count]; chosen.len()];
        for member in &self.members {
            for (index, times) in least_squares(&basis, &atoms(member)).into_iter().enumerate() {
                content[index][member.species.0] =
                    times * species(chosen[index]).molar_mass() / species(member).molar_mass();
            }
        }
        let inert = self.gas.species_ids().filter(|id| self.members.iter().all(|member| member.species != *id));
        let inert: Vec<SpeciesId> = inert.filter(|id| !self.gas.species()[id.0].is_electron()).collect();
        content.extend(inert.iter().map(|id| (0..count).map(|index| f64::from(index == id.0)).collect()));
        Components { species: chosen.iter().map(|member| member.species).chain(inert).collect(), content }
    }
}
