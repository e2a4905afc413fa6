//! A mixture of perfect gases with internal energies of their own, and the order of its conserved variables
//! (the paper, §2.1).

use std::ops::Range;
use std::sync::Arc;

use super::{Excitation, GasSet, Species};
use crate::simd::{PlanesMut, Real};

/// Which source terms act on the gas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum GasModel {
    /// There are none, as in the model of Marmignon, Naddei and Renac.
    #[default]
    Frozen,
    /// Landau–Teller relaxation of each vibrational energy.
    Vibration,
    /// Vibration, and the reactions of the gas's set.
    Reacting,
    /// The limit of infinite rates, in which every cell is in thermal and chemical equilibrium.
    Equilibrium,
}

impl GasModel {
    pub const ALL: [Self; 4] = [Self::Frozen, Self::Vibration, Self::Reacting, Self::Equilibrium];

    pub fn changes_composition(self) -> bool {
        matches!(self, Self::Reacting | Self::Equilibrium)
    }

    pub fn has_finite_rates(self) -> bool {
        matches!(self, Self::Vibration | Self::Reacting)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Frozen => "frozen",
            Self::Vibration => "vibration",
            Self::Reacting => "reacting",
            Self::Equilibrium => "equilibrium",
        }
    }
}

/// A position in [`Gas::species`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpeciesId(pub usize);

/// A species with a vibrational energy e_v of its own. That includes any electronic energy, so an atom with excited
/// levels counts as a molecule here.
#[derive(Clone, Debug, PartialEq)]
pub struct Molecule {
    pub species: SpeciesId,
    /// The position of its ρ_s e_v among the conserved variables.
    pub variable: usize,
    pub gas_constant: f64,
    pub excitation: Arc<Excitation>,
}

impl Molecule {
    /// r θ₁: the energy of the lowest quantum in each molecule of a kilogram.
    pub fn quantum(&self) -> f64 {
        self.gas_constant * self.excitation.lowest()
    }

    /// Returns e_v(T), in J per kg of this species.
    pub fn energy(&self, temperature: f64) -> f64 {
        self.gas_constant * self.excitation.energy(temperature)
    }

    /// Returns T_v(e_v).
    pub fn temperature(&self, energy: f64) -> f64 {
        self.excitation.temperature(energy / self.gas_constant)
    }

    /// Returns s_v(e_v). The additive constant r ln(r θ₁) is that of the paper's §2.2.
    pub fn entropy(&self, energy: f64) -> f64 {
        self.gas_constant * (self.quantum().ln() + self.excitation.entropy(energy / self.gas_constant))
    }
}

/// The gas is neutral, so the density of its electrons follows from those of its ions.
#[derive(Clone, Debug, PartialEq)]
pub struct Electrons {
    pub species: SpeciesId,
    /// The kilograms of electrons that go with a kilogram of each ion.
    pub ions: Vec<(SpeciesId, f64)>,
}

impl Electrons {
    /// Sets ρ_e = Σ_i (M_e/M_i) ρ_i, or the same of mass fractions. The species' planes start at `first`.
    #[inline(always)]
    pub fn neutralise<R: Real>(&self, planes: &mut PlanesMut, first: usize, count: usize) {
        for at in (0..count).step_by(R::LANES) {
            let mut sum = R::zero();
            for &(ion, mass) in &self.ions {
                sum = planes.get::<R>(first + ion.0, at).scale_add(mass, sum);
            }
            planes.set(first + self.species.0, at, sum);
        }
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
    /// The relaxation times and the reactions come from here.
    set: Arc<GasSet>,
    species: Vec<Species>,
    molecules: Vec<Molecule>,
    electrons: Option<Electrons>,
}

impl Gas {
    pub fn new(set: Arc<GasSet>, mut species: Vec<Species>, formation_enthalpy: bool) -> Self {
        if !formation_enthalpy {
            species.iter_mut().for_each(|one| one.formation_enthalpy = 0.0);
        }
        let mut molecules = Vec::new();
        for (index, one) in species.iter().enumerate() {
            if let Some(excitation) = one.excitation.clone() {
                let variable = species.len() + 3 + molecules.len();
                molecules.push(Molecule {
                    species: SpeciesId(index),
                    variable,
                    gas_constant: one.gas_constant,
                    excitation,
                });
            }
        }
        let electrons = species.iter().position(Species::is_electron).map(|electron| {
            let mass = |ion: &Species| f64::from(ion.charge()) * species[electron].molar_mass() / ion.molar_mass();
            let ions = species.iter().enumerate().filter(|(_, one)| one.charge() > 0);
            Electrons {
                species: SpeciesId(electron),
                ions: ions.map(|(index, ion)| (SpeciesId(index), mass(ion))).collect(),
            }
        });
        Self { set, species, molecules, electrons }
    }

    pub fn set(&self) -> &GasSet {
        &self.set
    }

    pub fn electrons(&self) -> Option<&Electrons> {
        self.electrons.as_ref()
    }

    /// Gives the gas as many electrons as its ions have lost. The amounts are mass fractions or partial densities.
    pub fn neutralise(&self, amounts: &mut [f64]) {
        if let Some(Electrons { species, ions }) = &self.electrons {
            amounts[species.0] = ions.iter().fold(0.0, |sum, (ion, mass)| sum + amounts[ion.0] * mass);
        }
    }

    pub fn find(&self, name: &str) -> Option<SpeciesId> {
        self.species.iter().position(|one| one.name == name).map(SpeciesId)
    }

    /// Returns X_s from mass fractions or partial densities.
    pub fn mole_fraction(&self, amounts: &[f64], species: SpeciesId) -> f64 {
        amounts[species.0] * self.species[species.0].gas_constant / self.gas_constant(amounts)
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
