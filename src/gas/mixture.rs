//! A mixture of perfect gases with harmonic oscillators, and the order of its conserved variables
//! (the paper, §2.1).

use std::ops::Range;

use super::Species;

/// Which source terms act on the gas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum GasModel {
    /// There are none, as in the model of Marmignon, Naddei and Renac.
    #[default]
    Frozen,
    /// Landau–Teller relaxation of each vibrational energy.
    Vibration,
    /// Vibration, and Park's five-species air chemistry.
    Reacting,
}

impl GasModel {
    pub const ALL: [Self; 3] = [Self::Frozen, Self::Vibration, Self::Reacting];

    pub fn name(self) -> &'static str {
        match self {
            Self::Frozen => "frozen",
            Self::Vibration => "vibration",
            Self::Reacting => "reacting",
        }
    }
}

/// A position in [`Gas::species`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpeciesId(pub usize);

/// A species that vibrates, as a harmonic oscillator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Molecule {
    pub species: SpeciesId,
    /// The position of its ρ_s e_v among the conserved variables.
    pub variable: usize,
    pub theta_v: f64,
    pub gas_constant: f64,
}

impl Molecule {
    /// r θ_v: the energy of one quantum in each molecule of a kilogram.
    pub fn quantum(&self) -> f64 {
        self.gas_constant * self.theta_v
    }

    /// e_v(T) = r θ_v / (exp(θ_v/T) − 1), in J per kg of this species.
    pub fn energy(&self, temperature: f64) -> f64 {
        self.quantum() / (self.theta_v / temperature).exp_m1()
    }

    /// T_v(e_v) = θ_v / ln(1 + r θ_v/e_v).
    pub fn temperature(&self, energy: f64) -> f64 {
        self.theta_v / (self.quantum() / energy.abs()).ln_1p()
    }

    /// s_v = r (ln(r θ_v) + (1 + n) ln(1 + n) − n ln n), with n = e_v/(r θ_v) quanta. The additive constant
    /// is that of the paper's §2.2.
    pub fn entropy(&self, energy: f64) -> f64 {
        let quanta = energy / self.quantum();
        let occupied = if quanta > 0.0 { (1.0 + quanta) * quanta.ln_1p() - quanta * quanta.ln() } else { 0.0 };
        self.gas_constant * (self.quantum().ln() + occupied)
    }
}

/// The conserved variables: each ρ_s, then ρu, ρv, ρE, then each molecule's ρ_s e_v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub species: usize,
    pub molecules: usize,
}

impl Layout {
    pub fn variables(self) -> usize {
        self.species + 3 + self.molecules
    }

    pub fn densities(self) -> Range<usize> {
        0..self.species
    }

    pub fn momentum(self) -> [usize; 2] {
        [self.species, self.species + 1]
    }

    pub fn energy(self) -> usize {
        self.species + 2
    }

    /// The variables that the flow only convects: each ρ_s and each ρ_s e_v.
    pub fn convected(self) -> impl Iterator<Item = usize> + Clone {
        self.densities().chain(self.vibration())
    }

    pub fn vibration(self) -> Range<usize> {
        self.species + 3..self.variables()
    }
}

/// A mixture of perfect gases with one vibrational energy for each molecule.
#[derive(Clone, Debug, PartialEq)]
pub struct Gas {
    species: Vec<Species>,
    molecules: Vec<Molecule>,
}

impl Gas {
    pub fn new(mut species: Vec<Species>, formation_enthalpy: bool) -> Self {
        if !formation_enthalpy {
            species.iter_mut().for_each(|one| one.formation_enthalpy = 0.0);
        }
        let mut molecules = Vec::new();
        for (index, one) in species.iter().enumerate() {
            if let Some(theta_v) = one.theta_v {
                molecules.push(Molecule {
                    species: SpeciesId(index),
                    variable: species.len() + 3 + molecules.len(),
                    theta_v,
                    gas_constant: one.gas_constant,
                });
            }
        }
        Self { species, molecules }
    }

    pub fn species(&self) -> &[Species] {
        &self.species
    }

    pub fn species_ids(&self) -> impl Iterator<Item = SpeciesId> + use<> {
        (0..self.species.len()).map(SpeciesId)
    }

    pub fn name(&self, species: SpeciesId) -> &str {
        &self.species[species.0].name
    }

    pub fn molecules(&self) -> &[Molecule] {
        &self.molecules
    }

    pub fn molecule(&self, species: SpeciesId) -> Option<&Molecule> {
        self.molecules.iter().find(|molecule| molecule.species == species)
    }

    pub fn layout(&self) -> Layout {
        Layout { species: self.species.len(), molecules: self.molecules.len() }
    }

    /// Σ amount_s · property_s, for mass fractions or partial densities.
    pub fn weighted(&self, amounts: &[f64], property: impl Fn(&Species) -> f64) -> f64 {
        self.species.iter().zip(amounts).map(|(one, amount)| amount * property(one)).sum()
    }

    /// r(Y) = Σ Y_s r_s, J/(kg K).
    pub fn gas_constant(&self, mass_fractions: &[f64]) -> f64 {
        self.weighted(mass_fractions, |one| one.gas_constant)
    }

    /// The frozen γ(Y) = 1 + r(Y)/c_v(Y), from mass fractions or partial densities.
    pub fn gamma(&self, amounts: &[f64]) -> f64 {
        1.0 + self.gas_constant(amounts) / self.weighted(amounts, |one| one.heat_capacity)
    }
}
