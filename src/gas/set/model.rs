//! The content of a set file, checked and in SI units.

use crate::gas::Species;
use crate::gas::arrhenius::Arrhenius;

#[derive(Clone, Debug, PartialEq)]
pub struct GasSet {
    pub name: String,
    pub description: String,
    pub source: String,
    /// The physics that the set does not have.
    pub leaves_out: String,
    /// This is shown wherever the set is offered or used.
    pub caveat: Option<String>,
    /// Above this temperature the set no longer describes a real gas.
    pub max_temperature: Option<f64>,
    /// The composition of a state that gives none. It may be empty.
    pub mole_fractions: Vec<(String, f64)>,
    pub species: Vec<Species>,
    /// Park's σ₀ in m². Without one the rate of relaxation has no limit.
    pub cross_section: Option<f64>,
    pub relaxation: Vec<Relaxation>,
    pub reactions: Vec<ReactionData>,
    /// The file, which a saved run carries.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation {
    pub molecule: String,
    pub partner: String,
    pub time: PairTime,
}

/// p τ = exp(m T^(−1/3) + n) in atm s, with [m, n] = `low`. A `high` adds a second such term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PairTime {
    pub low: [f64; 2],
    pub high: Option<[f64; 2]>,
}

impl PairTime {
    /// p τ = exp(A (T^(−1/3) − B) − 18.42) atm s (Millikan and White, Journal of Chemical Physics 39, 1963).
    pub fn millikan_white(a: f64, b: f64) -> Self {
        Self { low: [a, -(a * b + 18.42)], high: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ReactionData {
    /// A species is listed once for each time that it takes part. The general third body M is not listed.
    pub reactants: Vec<String>,
    pub products: Vec<String>,
    /// A, in m, mol and s.
    pub factor: f64,
    /// k/A.
    pub rate: Arrhenius,
    /// With a general third body, these are the species that have an A of their own.
    pub third_bodies: Option<Vec<(String, f64)>>,
    pub control: Control,
    /// Below this temperature k_b stays as it is there, and k_f = K_c k_b.
    pub constant_backward_below: Option<f64>,
}

/// How the forward rate depends on the vibration of the first reactant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    /// It does not.
    Translation,
    /// The rate is taken at √(T T_v).
    Park,
    /// The modified Marrone–Treanor model, with 1/U = `a_u`/T + `inverse_u_star`. `energy_factor` multiplies the
    /// vibrational energy that the reaction takes or brings.
    MarroneTreanor { a_u: f64, inverse_u_star: f64, energy_factor: f64 },
}

impl GasSet {
    pub fn find(&self, name: &str) -> Option<&Species> {
        self.species.iter().find(|one| one.name == name)
    }

    /// Tests whether this is one of the set's own species. A custom one may have the name of one.
    pub fn holds(&self, species: &Species) -> bool {
        species.structure.is_some() && self.find(&species.name).is_some()
    }
}

impl ReactionData {
    /// Returns the stoichiometric coefficient ν of a species.
    pub fn coefficient(&self, name: &str) -> i32 {
        let count = |side: &[String]| side.iter().filter(|listed| *listed == name).count() as i32;
        count(&self.products) - count(&self.reactants)
    }
}
