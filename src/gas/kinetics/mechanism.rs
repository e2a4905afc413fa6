//! The reactions and relaxation times that apply to one gas, arranged for the kernels. The reactions are those of
//! its set whose species it has.

use super::cold;
use super::reaction::{KineticIndex, Reaction, species_of};
use super::relaxation::RelaxationTime;
use crate::gas::elements::Elements;
use crate::gas::set::{Control, ReactionData};
use crate::gas::{Equilibrium, Gas, GasModel, Molecule, SpeciesId};

#[derive(Clone, Debug)]
pub struct Component {
    pub position: KineticIndex,
    pub moles_per_kilogram: f64,
    pub heat_capacity: f64,
    pub formation: f64,
}

#[derive(Clone, Debug)]
pub struct Oscillator {
    pub molecule: Molecule,
    pub density: KineticIndex,
    pub energy: KineticIndex,
    pub time: RelaxationTime,
    /// The first oscillator that has the same partners and times, as an ion and its parent have.
    pub same_partners: usize,
    /// The e_v up to which it is cold.
    pub cold_energy: f64,
}

/// How the reactions and a molecule's ρ_s e_v depend on each other, which sets its place among the unknowns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coupling {
    /// A rate depends on it, and that reaction takes other than its mean energy.
    Mutual,
    /// A rate depends on it.
    OneWay,
    None,
}

#[derive(Clone, Debug)]
pub struct Kinetics {
    pub(super) gas: Gas,
    pub(super) multiplier: f64,
    /// The conserved variable at each [`KineticIndex`].
    pub(super) variables: Vec<usize>,
    /// The number of species that react.
    pub(super) reacting: usize,
    /// The unknowns up to here have a row in the Jacobian. The rows of the others have a closed form.
    pub(super) rows: usize,
    /// The rates of the reactions depend on the unknowns up to here, and on the others only through T.
    pub(super) columns: usize,
    /// The number of species that react, plus the number of molecules.
    pub(super) unknowns: usize,
    pub(super) components: Vec<Component>,
    pub(super) oscillators: Vec<Oscillator>,
    pub(super) reactions: Vec<Reaction>,
    pub(super) radicals: Vec<KineticIndex>,
    pub(super) elements: Elements,
    equilibrium: Equilibrium,
}

impl Kinetics {
    /// Returns `None` if the gas has no source terms of finite rate.
    pub fn new(gas: &Gas, model: GasModel, rate_multiplier: f64) -> Option<Self> {
        let runs = |data: &&ReactionData| model == GasModel::Reacting && species_of(gas, data).is_some();
        let running: Vec<&ReactionData> = gas.set().reactions.iter().filter(runs).collect();
        if !model.has_finite_rates() || (gas.molecules().is_empty() && running.is_empty()) || rate_multiplier == 0.0 {
            return None;
        }
        let takes_part = |id: &SpeciesId| {
            running.iter().any(|data| data.reactants.iter().chain(&data.products).any(|name| name == gas.name(*id)))
        };
        let (reacting, inert): (Vec<_>, Vec<_>) = gas.species_ids().partition(takes_part);
        let coupling = |molecule: &Molecule| {
            let own = running.iter().filter(|data| data.reactants[0] == gas.name(molecule.species));
            let couplings = own.map(|data| match data.control {
                Control::MarroneTreanor { .. } => Coupling::Mutual,
                Control::Park => Coupling::OneWay,
                Control::Translation => Coupling::None,
            });
            couplings.min().unwrap_or(Coupling::None)
        };
        let mut energies: Vec<_> =
            gas.molecules().iter().map(|molecule| (coupling(molecule), molecule.variable)).collect();
        energies.sort();
        let up_to = |last: Coupling| reacting.len() + energies.partition_point(|(coupling, _)| *coupling <= last);
        let variables: Vec<usize> = (reacting.iter().map(|id| id.0))
            .chain(energies.iter().map(|(_, variable)| *variable))
            .chain(inert.iter().map(|id| id.0))
            .collect();
        let position = |variable: usize| variables.iter().take_while(|other| **other != variable).count();

        let components = (gas.species().iter().enumerate())
            .map(|(index, one)| Component {
                position: position(index),
                moles_per_kilogram: 1.0 / one.molar_mass(),
                heat_capacity: one.heat_capacity,
                formation: one.formation_enthalpy,
            })
            .collect();
        let times: Vec<_> = gas.molecules().iter().map(|molecule| RelaxationTime::new(gas, molecule)).collect();
        let oscillators = (gas.molecules().iter().zip(&times))
            .map(|(molecule, time)| Oscillator {
                molecule: molecule.clone(),
                density: position(molecule.species.0),
                energy: position(molecule.variable),
                time: time.clone(),
                same_partners: times.iter().take_while(|other| other.partners != time.partners).count(),
                cold_energy: molecule.energy(cold::vibrational_temperature(molecule)),
            })
            .collect();
        let reactions = |multiplier| -> Vec<Reaction> {
            running.iter().filter_map(|data| Reaction::new(gas, data, multiplier, position)).collect()
        };
        Some(Self {
            gas: gas.clone(),
            multiplier: rate_multiplier,
            reacting: reacting.len(),
            rows: up_to(Coupling::Mutual),
            columns: up_to(Coupling::OneWay),
            unknowns: up_to(Coupling::None),
            components,
            oscillators,
            reactions: reactions(rate_multiplier),
            radicals: cold::radicals(gas, &reactions(1.0)),
            elements: Elements::new(gas, &reacting, |id| position(id.0)),
            equilibrium: Equilibrium::among(gas, &reacting),
            variables,
        })
    }

    pub fn changes_composition(&self) -> bool {
        !self.reactions.is_empty()
    }

    /// Returns the equilibrium that these source terms lead to.
    pub fn equilibrium(&self) -> &Equilibrium {
        &self.equilibrium
    }
}
