//! One reaction of a gas, arranged for the kernels.
//!
//! The backward rate is k_b = k_f(T)/K_c(T), with K_c = Π q_s^ν_s from the partition functions (Vincenti and Kruger,
//! Introduction to Physical Gas Dynamics, chapter V), so the kinetics end at their equilibrium.

use crate::gas::arrhenius::Arrhenius;
use crate::gas::set::{Control, ReactionData};
use crate::gas::{Gas, SpeciesId};

/// A position in the kinetic state of a cell. The unknowns come first: the reacting species' ρ_s, then
/// each molecule's ρ_s e_v. The inert species' ρ_s come last.
pub type KineticIndex = usize;

/// A particle on one side of a reaction.
#[derive(Clone, Copy, Debug)]
pub struct Particle {
    pub species: SpeciesId,
    pub position: KineticIndex,
    pub moles_per_kilogram: f64,
    /// If this direction destroys the species with its present energy: which of the molecules it is, and |ν_s|.
    pub destroyed: Option<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub struct Direction {
    /// k/A. The backward one lacks the partition functions of the excitations.
    pub coefficient: Arrhenius,
    pub particles: Vec<Particle>,
}

#[derive(Clone, Debug)]
pub enum Factor {
    /// A.
    Constant(f64),
    /// Any species may be the third body. This holds the A of each.
    ThirdBody(Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Reaction {
    pub forward: Direction,
    pub backward: Direction,
    pub factor: Factor,
    pub control: Control,
    /// The first reactant's place among the molecules. It counts only if its vibration controls the rate.
    pub molecule: usize,
    /// The factors that k_b lacks: 2m for the partition function of molecule m, and 2m + 1 for its reciprocal.
    pub partitions: Vec<usize>,
    /// Below the first value, a temperature, ln(k_b/A) is the second.
    pub constant_backward: Option<[f64; 2]>,
    /// ν_s M_s: the kilograms of each species that one mole of reaction makes.
    pub yields: Vec<(KineticIndex, f64)>,
}

/// Returns the reactants and the products, or none if the gas lacks one of them.
pub fn species_of(gas: &Gas, data: &ReactionData) -> Option<[Vec<SpeciesId>; 2]> {
    let find = |name: &String| gas.find(name).filter(|id| gas.set().holds(&gas.species()[id.0]));
    let side = |names: &[String]| names.iter().map(find).collect::<Option<Vec<_>>>();
    Some([side(&data.reactants)?, side(&data.products)?])
}

impl Reaction {
    /// Returns none if the gas lacks one of its species. `position` finds a conserved variable in the kinetic state.
    pub fn new(
        gas: &Gas,
        data: &ReactionData,
        multiplier: f64,
        position: impl Fn(usize) -> KineticIndex,
    ) -> Option<Self> {
        let [reactants, products] = species_of(gas, data)?;
        let (species, nu) = (|id: SpeciesId| &gas.species()[id.0], |id: SpeciesId| data.coefficient(gas.name(id)));
        let molecule = |id: SpeciesId| gas.molecules().iter().position(|molecule| molecule.species == id);
        let changed: Vec<SpeciesId> = gas
            .species_ids()
            .filter(|id| reactants.contains(id) || products.contains(id))
            .filter(|&id| nu(id) != 0)
            .collect();
        // The Marrone–Treanor model has its own rule for the energy of the molecule that it dissociates.
        let has_own_rule = |id| matches!(data.control, Control::MarroneTreanor { .. }) && id == reactants[0];
        let direction = |side: &[SpeciesId], sign: i32, coefficient| {
            let particle = |(index, &id): (usize, &SpeciesId)| {
                let is_destroyed = sign * nu(id) > 0 && !side[..index].contains(&id) && !has_own_rule(id);
                Particle {
                    species: id,
                    position: position(id.0),
                    moles_per_kilogram: species(id).molar_mass().recip(),
                    destroyed: molecule(id)
                        .filter(|_| is_destroyed)
                        .map(|molecule| (molecule, f64::from(nu(id).abs()))),
                }
            };
            Direction { coefficient, particles: side.iter().enumerate().map(particle).collect() }
        };
        let backward = (changed.iter())
            .fold(data.rate, |sum, &id| sum.plus(-f64::from(nu(id)), Arrhenius::partition_function(species(id))));
        let excited: Vec<(usize, i32)> = changed.iter().filter_map(|&id| Some((molecule(id)?, nu(id)))).collect();
        let ln_backward = |temperature: f64| {
            let ln_q = |index: usize| gas.molecules()[index].excitation.at(temperature.recip()).partition.ln();
            backward.ln(temperature.ln(), temperature.recip())
                - excited.iter().map(|&(index, nu)| f64::from(nu) * ln_q(index)).sum::<f64>()
        };
        let third_body = |own: &[(String, f64)], id: SpeciesId| {
            let listed = own.iter().find(|(name, _)| name == gas.name(id) && species(id).structure.is_some());
            multiplier * listed.map_or(data.factor, |(_, factor)| *factor)
        };
        Some(Self {
            forward: direction(&reactants, -1, data.rate),
            backward: direction(&products, 1, backward),
            factor: match &data.third_bodies {
                Some(own) => Factor::ThirdBody(gas.species_ids().map(|id| third_body(own, id)).collect()),
                None => Factor::Constant(multiplier * data.factor),
            },
            control: data.control,
            molecule: molecule(reactants[0]).unwrap_or_default(),
            partitions: (excited.iter())
                .flat_map(|&(index, nu)| {
                    std::iter::repeat_n(2 * index + usize::from(nu > 0), nu.unsigned_abs() as usize)
                })
                .collect(),
            constant_backward: data.constant_backward_below.map(|temperature| [temperature, ln_backward(temperature)]),
            yields: changed.iter().map(|&id| (position(id.0), f64::from(nu(id)) * species(id).molar_mass())).collect(),
        })
    }
}
