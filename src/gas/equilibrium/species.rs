//! The species that take part in an equilibrium, arranged for the kernel.

use crate::gas::arrhenius::Arrhenius;
use crate::gas::elements::Elements;
use crate::gas::species::elements_of;
use crate::gas::{Gas, SpeciesId};

/// Every T_v is T, and the members follow the law of mass action. The other species keep their amounts.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub(super) gas: Gas,
    pub(super) members: Vec<Member>,
    pub(super) elements: Elements,
    /// There is a balance for each element, and a last one for the charge if the members include ions.
    pub(super) balances: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Member {
    pub species: SpeciesId,
    pub partition: Arrhenius,
    /// a_ks for each balance k that the species enters. Only that of the electron's charge is negative.
    pub counts: Vec<(usize, f64)>,
}

impl Equilibrium {
    /// All species of the gas's set are members.
    pub fn chemical(gas: &Gas) -> Self {
        let members: Vec<_> = gas.species_ids().filter(|id| gas.set().holds(&gas.species()[id.0])).collect();
        Self::among(gas, &members)
    }

    /// The composition stays as it is.
    pub fn thermal(gas: &Gas) -> Self {
        Self::among(gas, &[])
    }

    pub(in crate::gas) fn among(gas: &Gas, members: &[SpeciesId]) -> Self {
        let species = |id: &SpeciesId| &gas.species()[id.0];
        let ionises =
            members.iter().any(|id| species(id).charge() > 0) && members.iter().any(|id| species(id).is_electron());
        let members: Vec<SpeciesId> =
            members.iter().copied().filter(|id| ionises || species(id).charge() == 0).collect();
        let elements = elements_of(members.iter().map(species));
        let member = |id: &SpeciesId| {
            let counts =
                elements.iter().map(|element| species(id).count_of(element)).chain([species(id).charge().into()]);
            Member {
                species: *id,
                partition: Arrhenius::partition_function(species(id)),
                counts: counts.enumerate().filter(|(_, count)| *count != 0.0).collect(),
            }
        };
        Self {
            gas: gas.clone(),
            members: members.iter().map(member).collect(),
            elements: Elements::new(gas, &members, |id| id.0),
            balances: elements.len() + usize::from(ionises),
        }
    }

    pub fn gas(&self) -> &Gas {
        &self.gas
    }

    /// Tests whether the members can turn into each other at all.
    pub fn changes_composition(&self) -> bool {
        self.members.len() > self.balances
    }
}
