//! The source terms: Landau–Teller relaxation of vibration, and air chemistry. They leave the
//! density, the momentum and ρE unchanged.

mod cell;
mod data;
mod dense;
mod elements;
mod equilibrium;
mod implicit;
mod rates;
mod stiff;
#[cfg(test)]
mod tests;

pub use cell::Workspace;
use data::{AIR_REACTIONS, Partition, Partner, ReactionData};
use elements::Air;

use super::{BuiltIn, Gas, GasModel, Molecule, SpeciesId};
use crate::simd::{Isa, Run, RunMut};

/// A position in the list of what the kernels keep for a cell: first the unknowns, which are the
/// reacting species' densities and then each molecule's ρ_s e_v, and last the inert densities.
type Slot = usize;

#[derive(Clone, Debug)]
struct Component {
    slot: Slot,
    moles_per_kilogram: f64,

    heat_capacity: f64,
    formation: f64,
}

#[derive(Clone, Debug)]
struct Oscillator {
    molecule: Molecule,
    density: Slot,
    energy: Slot,
    /// Millikan and White's A and B, and the partners that share them.
    partners: Vec<([f64; 2], Vec<SpeciesId>)>,
    collision_limit: f64,
}

#[derive(Clone, Debug)]
enum Collider {
    /// Each species' A.
    ThirdBody(Vec<f64>),
    Atom(SpeciesId, f64),
}

#[derive(Clone, Debug)]
struct Reaction {
    /// Positions in [`Kinetics::oscillators`]: the molecule that breaks, and the one that forms.
    broken: usize,
    formed: Option<usize>,
    collider: Collider,
    products: [SpeciesId; 2],
    /// ln(k/A) each way, without the vibrational partition functions.
    forward: Partition,
    backward: Partition,
    /// Kilograms made of each unknown for a mole of reaction.
    yields: Vec<(Slot, f64)>,
}

#[derive(Clone, Debug)]
pub struct Kinetics {
    gas: Gas,
    multiplier: f64,
    /// The conserved variable in each slot.
    variables: Vec<usize>,
    reacting: usize,
    unknowns: usize,
    components: Vec<Component>,
    oscillators: Vec<Oscillator>,
    reactions: Vec<Reaction>,
    air: Air,
}

impl Kinetics {
    /// None if nothing relaxes.
    pub fn new(gas: &Gas, model: GasModel, rate_multiplier: f64) -> Option<Self> {
        if model == GasModel::Frozen || gas.molecules().is_empty() || rate_multiplier == 0.0 {
            return None;
        }
        let find = |kind: BuiltIn| gas.species_ids().find(|id| gas.species()[id.0].built_in == Some(kind));
        let running: Vec<_> = (AIR_REACTIONS.iter())
            .filter(|data| model == GasModel::Reacting && stoichiometry(data).all(|(kind, _)| find(kind).is_some()))
            .collect();
        let reacts =
            |id: &SpeciesId| running.iter().any(|data| stoichiometry(data).any(|(kind, _)| find(kind) == Some(*id)));
        let (reacting, inert): (Vec<_>, Vec<_>) = gas.species_ids().partition(reacts);
        let variables: Vec<usize> =
            reacting.iter().map(|id| id.0).chain(gas.layout().vibration()).chain(inert.iter().map(|id| id.0)).collect();
        let slot = |variable: usize| variables.iter().take_while(|other| **other != variable).count();

        let components = (gas.species().iter().enumerate())
            .map(|(index, one)| Component {
                slot: slot(index),
                moles_per_kilogram: 1.0 / one.molar_mass(),

                heat_capacity: one.heat_capacity,
                formation: one.formation_enthalpy,
            })
            .collect();
        let oscillators = (gas.molecules().iter())
            .map(|&molecule| Oscillator {
                molecule,
                density: slot(molecule.species.0),
                energy: slot(molecule.variable),
                partners: partners(gas, &molecule),
                collision_limit: data::collision_limit(&gas.species()[molecule.species.0]),
            })
            .collect();
        Some(Self {
            gas: gas.clone(),
            multiplier: rate_multiplier,
            reacting: reacting.len(),
            unknowns: reacting.len() + gas.molecules().len(),
            components,
            oscillators,
            reactions: running.iter().filter_map(|data| reaction(gas, data, rate_multiplier, find, slot)).collect(),
            air: Air::new(|kind| find(kind).filter(reacts).map(|id| slot(id.0))),
            variables,
        })
    }

    pub fn changes_composition(&self) -> bool {
        !self.reactions.is_empty()
    }

    /// Advances one closed, rigid cell.
    pub fn advance(&self, conserved: &mut [f64], duration: f64) {
        self.advance_cells(
            Isa::Portable,
            RunMut::new(conserved, 1),
            std::iter::once(0..1),
            duration,
            &mut self.workspace(),
        );
    }

    /// dU/dt in one closed, rigid cell.
    pub fn rates(&self, conserved: &[f64]) -> Vec<f64> {
        let mut workspace = self.workspace();
        let mut cell = workspace.cell::<f64>(self);
        let energy = cell.load(self, Run::new(conserved, 1), 0);
        rates::evaluate::<f64, false>(self, &self.reactions, cell.state, energy, cell.rate, &mut cell.scratch);
        let mut rates = vec![0.0; conserved.len()];
        self.variables.iter().zip(cell.rate.iter()).for_each(|(&variable, rate)| rates[variable] = *rate);
        rates
    }
}

/// Moles made of each species; a species may be listed twice.
fn stoichiometry(data: &ReactionData) -> impl Iterator<Item = (BuiltIn, f64)> {
    let atom = match data.partner {
        Partner::Atom(atom) => Some((atom, -1.0)),
        Partner::Any { .. } => None,
    };
    [(data.molecule, -1.0), (data.products[0], 1.0), (data.products[1], 1.0)].into_iter().chain(atom)
}

fn partners(gas: &Gas, molecule: &Molecule) -> Vec<([f64; 2], Vec<SpeciesId>)> {
    let mut groups: Vec<([f64; 2], Vec<SpeciesId>)> = Vec::new();
    for (id, partner) in gas.species_ids().zip(gas.species()) {
        let constants = data::relaxation_constants(&gas.species()[molecule.species.0], molecule.theta_v, partner);
        match groups.iter_mut().find(|group| group.0 == constants) {
            Some(group) => group.1.push(id),
            None => groups.push((constants, vec![id])),
        }
    }
    groups
}

fn reaction(
    gas: &Gas,
    data: &ReactionData,
    multiplier: f64,
    find: impl Fn(BuiltIn) -> Option<SpeciesId>,
    slot: impl Fn(usize) -> Slot,
) -> Option<Reaction> {
    let oscillator = |kind| gas.molecules().iter().position(|molecule| Some(molecule.species) == find(kind));
    let to_si = 1e-6 * multiplier;
    let collider = match data.partner {
        Partner::Atom(atom) => Collider::Atom(find(atom)?, data.factor * to_si),
        Partner::Any { efficient, factor } => Collider::ThirdBody(
            (gas.species().iter())
                .map(
                    |one| if one.built_in.is_some_and(|kind| efficient.contains(&kind)) { factor } else { data.factor },
                )
                .map(|factor| factor * to_si)
                .collect(),
        ),
    };
    let forward = Partition { constant: 0.0, power: data.exponent, theta: data.theta };
    Some(Reaction {
        broken: oscillator(data.molecule)?,
        formed: oscillator(data.products[0]),
        collider,
        products: [find(data.products[0])?, find(data.products[1])?],
        forward,
        backward: stoichiometry(data).fold(forward, |sum, (kind, made)| sum.plus(-made, Partition::of(kind))),
        yields: stoichiometry(data)
            .map(|(kind, made)| Some((slot(find(kind)?.0), made * kind.species().molar_mass())))
            .collect::<Option<_>>()?,
    })
}
