//! The reactions and relaxation times that apply to one gas, arranged for the kernels.
//!
//! The reactions are those of Park (1993) whose species the gas has. Each backward rate is
//! k_b = k_f(T)/K_c(T), with K_c = Π q_s^ν_s from the partition functions (Vincenti and Kruger,
//! Introduction to Physical Gas Dynamics, chapter V), so the kinetics end at their equilibrium.

use super::data::{self, AIR_REACTIONS, Arrhenius, Partner, ReactionData};
use super::elements::{AirElements, KineticIndex};
use crate::gas::{BuiltIn, Gas, GasModel, Molecule, SpeciesId};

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
    /// Millikan and White's A and B, and the partners that share them.
    pub partners: Vec<([f64; 2], Vec<SpeciesId>)>,
    pub collision_limit: f64,
}

#[derive(Clone, Debug)]
pub enum Collider {
    /// Any species may be the third body. This holds the A of each.
    ThirdBody(Vec<f64>),
    Atom(SpeciesId, f64),
}

#[derive(Clone, Debug)]
pub struct Reaction {
    /// Positions in [`Kinetics::oscillators`]: the molecule that dissociates, and the one that forms, if any.
    pub reactant: usize,
    pub product: Option<usize>,
    pub collider: Collider,
    pub products: [SpeciesId; 2],
    /// k_f/A and k_b/A, without the vibrational partition functions.
    pub forward: Arrhenius,
    pub backward: Arrhenius,
    /// ν_s M_s: the kilograms of each species that one mole of reaction makes.
    pub yields: Vec<(KineticIndex, f64)>,
}

#[derive(Clone, Debug)]
pub struct Kinetics {
    pub(super) gas: Gas,
    pub(super) multiplier: f64,
    /// The conserved variable at each [`KineticIndex`].
    pub(super) variables: Vec<usize>,
    /// The number of species that react.
    pub(super) reacting: usize,
    /// That number plus the number of molecules.
    pub(super) unknowns: usize,
    pub(super) components: Vec<Component>,
    pub(super) oscillators: Vec<Oscillator>,
    pub(super) reactions: Vec<Reaction>,
    pub(super) air: AirElements,
}

impl Kinetics {
    /// Returns `None` if the gas has no source terms.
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
        let position = |variable: usize| variables.iter().take_while(|other| **other != variable).count();

        let components = (gas.species().iter().enumerate())
            .map(|(index, one)| Component {
                position: position(index),
                moles_per_kilogram: 1.0 / one.molar_mass(),
                heat_capacity: one.heat_capacity,
                formation: one.formation_enthalpy,
            })
            .collect();
        let oscillators = (gas.molecules().iter())
            .map(|&molecule| Oscillator {
                molecule,
                density: position(molecule.species.0),
                energy: position(molecule.variable),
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
            reactions: running.iter().filter_map(|data| reaction(gas, data, rate_multiplier, find, position)).collect(),
            air: AirElements::new(|kind| find(kind).filter(reacts).map(|id| position(id.0))),
            variables,
        })
    }

    pub fn changes_composition(&self) -> bool {
        !self.reactions.is_empty()
    }
}

/// Returns the stoichiometric coefficients ν_s. A species may be listed twice.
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
    position: impl Fn(usize) -> KineticIndex,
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
    let forward = Arrhenius { constant: 0.0, power: data.exponent, theta: data.theta };
    Some(Reaction {
        reactant: oscillator(data.molecule)?,
        product: oscillator(data.products[0]),
        collider,
        products: [find(data.products[0])?, find(data.products[1])?],
        forward,
        backward: stoichiometry(data)
            .fold(forward, |sum, (kind, made)| sum.plus(-made, Arrhenius::partition_function(kind))),
        yields: stoichiometry(data)
            .map(|(kind, made)| Some((position(find(kind)?.0), made * kind.species().molar_mass())))
            .collect::<Option<_>>()?,
    })
}
