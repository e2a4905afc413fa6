//! The data of one species. Translation and rotation are fully excited, so c_v is 3r/2 for an atom, 5r/2 for a
//! linear molecule and 3r for any other (the paper, §2.1).

use std::sync::Arc;

use super::Excitation;

/// The universal gas constant, J/(mol K).
pub const GAS_CONSTANT: f64 = 8.314_462_618;
/// 1/mol.
pub const AVOGADRO: f64 = 6.022_140_76e23;

/// One component of a mixture.
#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    pub name: String,
    /// J/(kg K).
    pub gas_constant: f64,
    /// The c_v of translation and rotation, J/(kg K).
    pub heat_capacity: f64,
    /// h⁰ at 0 K, J/kg.
    pub formation_enthalpy: f64,
    /// A species that has neither a vibrational mode nor an excited level has none.
    pub excitation: Option<Arc<Excitation>>,
    /// A species that a case defines by r and γ has none.
    pub structure: Option<Structure>,
}

/// What reactions and collisions need to know of a species.
#[derive(Clone, Debug, PartialEq)]
pub struct Structure {
    /// The number of atoms of each element, in the order of the elements' names. The electron has none.
    pub atoms: Vec<(String, u32)>,
    /// In elementary charges. Only the electron's is negative.
    pub charge: i32,
    pub rotation: Option<Rotation>,
    /// The degeneracy of the electronic ground state.
    pub degeneracy: f64,
    /// Park's σ₀ in m², if it is not that of the set.
    pub cross_section: Option<f64>,
}

/// A rigid rotor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    pub is_linear: bool,
    /// θ_rot in K. For a nonlinear molecule it is the geometric mean over the three axes.
    pub theta: f64,
    pub symmetry: f64,
}

impl Rotation {
    /// Returns the rotational c_v/r.
    pub fn heat_capacity(self) -> f64 {
        if self.is_linear { 1.0 } else { 1.5 }
    }
}

impl Species {
    pub fn custom(name: &str, gas_constant: f64, gamma: f64, theta_v: Option<f64>) -> Self {
        Self {
            name: name.to_owned(),
            gas_constant,
            heat_capacity: gas_constant / (gamma - 1.0),
            formation_enthalpy: 0.0,
            excitation: theta_v.map(|theta_v| Arc::new(Excitation::harmonic(theta_v))),
            structure: None,
        }
    }

    /// kg/mol.
    pub fn molar_mass(&self) -> f64 {
        GAS_CONSTANT / self.gas_constant
    }

    /// Returns the characteristic temperature of the lowest vibrational mode, K.
    pub fn theta_v(&self) -> Option<f64> {
        self.excitation.as_ref()?.lowest_mode()
    }

    pub fn atoms(&self) -> &[(String, u32)] {
        self.structure.as_ref().map_or(&[], |structure| &structure.atoms)
    }

    /// Returns the number of atoms of one element.
    pub fn count_of(&self, element: &str) -> f64 {
        self.atoms().iter().find(|(name, _)| name == element).map_or(0.0, |(_, count)| f64::from(*count))
    }

    pub fn charge(&self) -> i32 {
        self.structure.as_ref().map_or(0, |structure| structure.charge)
    }

    pub fn is_electron(&self) -> bool {
        self.charge() < 0
    }

    /// Returns the name as a chemical formula, such as N₂⁺. The name of a custom species may be no formula, so it stays.
    pub fn formula(&self) -> String {
        let typeset = |letter: char| match letter {
            '+' => '⁺',
            '-' => '⁻',
            _ => letter.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(letter),
        };
        if self.structure.is_some() { self.name.chars().map(typeset).collect() } else { self.name.clone() }
    }
}

/// Returns the names of the elements in these species, in the order in which they first appear.
pub fn elements_of<'a>(species: impl IntoIterator<Item = &'a Species>) -> Vec<&'a str> {
    let mut elements = Vec::new();
    for (name, _) in species.into_iter().flat_map(Species::atoms) {
        if !elements.contains(&name.as_str()) {
            elements.push(name.as_str());
        }
    }
    elements
}
