//! The data of one species, and the table of built-in ones. A molecule is a rigid rotor with
//! c_v = 5r/2 and a harmonic oscillator; an atom has c_v = 3r/2 (the paper, §2.1).

/// The universal gas constant, J/(mol K).
pub const GAS_CONSTANT: f64 = 8.314_462_618;

/// A species whose data ship with the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltIn {
    N2,
    O2,
    No,
    N,
    O,
    He,
    Ar,
}

impl BuiltIn {
    pub const ALL: [Self; 7] = [Self::N2, Self::O2, Self::No, Self::N, Self::O, Self::He, Self::Ar];

    pub fn name(self) -> &'static str {
        match self {
            Self::N2 => "N2",
            Self::O2 => "O2",
            Self::No => "NO",
            Self::N => "N",
            Self::O => "O",
            Self::He => "He",
            Self::Ar => "Ar",
        }
    }

    /// Molar masses and 0 K formation enthalpies follow the NASA Glenn tables; θ_v is SU2's.
    pub fn species(self) -> Species {
        let (grams_per_mole, theta_v, joules_per_mole) = match self {
            Self::N2 => (28.0134, Some(3395.0), 0.0),
            Self::O2 => (31.9988, Some(2239.0), 0.0),
            Self::No => (30.0061, Some(2817.0), 90_767.0),
            Self::N => (14.0067, None, 470_818.0),
            Self::O => (15.9994, None, 246_790.0),
            Self::He => (4.002_602, None, 0.0),
            Self::Ar => (39.948, None, 0.0),
        };
        let molar_mass = grams_per_mole * 1e-3;
        let gas_constant = GAS_CONSTANT / molar_mass;
        Species {
            name: self.name().to_owned(),
            built_in: Some(self),
            gas_constant,
            heat_capacity: if theta_v.is_some() { 2.5 } else { 1.5 } * gas_constant,
            theta_v,
            formation_enthalpy: joules_per_mole / molar_mass,
        }
    }
}

/// One component of a mixture. It counts as a molecule if it has a `theta_v`.
#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    pub name: String,
    pub built_in: Option<BuiltIn>,
    /// J/(kg K).
    pub gas_constant: f64,
    /// The c_v of translation and rotation, J/(kg K).
    pub heat_capacity: f64,
    /// The characteristic temperature of vibration, K.
    pub theta_v: Option<f64>,
    /// h⁰ at 0 K, J/kg.
    pub formation_enthalpy: f64,
}

impl Species {
    pub fn custom(name: &str, gas_constant: f64, gamma: f64, theta_v: Option<f64>) -> Self {
        Self {
            name: name.to_owned(),
            built_in: None,
            gas_constant,
            heat_capacity: gas_constant / (gamma - 1.0),
            theta_v,
            formation_enthalpy: 0.0,
        }
    }

    /// kg/mol.
    pub fn molar_mass(&self) -> f64 {
        GAS_CONSTANT / self.gas_constant
    }
}
