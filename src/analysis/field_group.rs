//! The quantities that share one plot.

use super::Quantity;
use crate::gas::{Gas, GasModel, SpeciesId};
use crate::input::same_name;
use crate::solver::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldGroup {
    One(Quantity),
    /// T and the Tv of every neutral molecule. Those of atoms and ions would only crowd the plot.
    Temperatures,
    MassFractions,
    MoleFractions,
}

impl FieldGroup {
    const NAMED: [(&str, Self); 3] = [
        ("temperatures", Self::Temperatures),
        ("mass-fractions", Self::MassFractions),
        ("mole-fractions", Self::MoleFractions),
    ];

    /// Returns the groups that hold more than one quantity of this gas.
    pub fn offered(gas: &Gas) -> impl Iterator<Item = Self> {
        Self::NAMED.into_iter().map(|(_, group)| group).filter(|group| group.quantities(gas).len() > 1)
    }

    pub fn parse(name: &str, gas: &Gas) -> Option<Self> {
        let group = Self::NAMED.into_iter().find(|(known, _)| same_name(known, name)).map(|(_, group)| group);
        group.or_else(|| Quantity::parse(name, gas).map(Self::One))
    }

    /// Returns the groups of these names, or else those that show the problem best.
    pub fn chosen(problem: &Problem, names: &[String]) -> Vec<Self> {
        use Quantity::{Density, Mach, Pressure, Temperature, VelocityX};
        let named: Vec<Self> = names.iter().filter_map(|name| Self::parse(name, &problem.gas)).collect();
        match Self::of_nonequilibrium(problem)[..] {
            _ if !named.is_empty() => named,
            _ if !problem.mesh.is_line() => vec![Self::One(if problem.settings.is_steady() { Mach } else { Density })],
            [] => [Density, VelocityX, Pressure, Temperature].map(Self::One).into(),
            [temperatures] => vec![temperatures, Self::One(VelocityX), Self::One(Density), Self::One(Pressure)],
            [temperatures, composition, ..] => vec![temperatures, composition, Self::One(Density), Self::One(Pressure)],
        }
    }

    /// Returns the groups that the problem's source terms act on.
    pub fn of_nonequilibrium(problem: &Problem) -> Vec<Self> {
        // Electrons weigh too little to show among mass fractions.
        let composition = if problem.gas.electrons().is_some() { Self::MoleFractions } else { Self::MassFractions };
        match problem.model {
            _ if problem.gas.molecules().is_empty() => Vec::new(),
            GasModel::Frozen => Vec::new(),
            GasModel::Vibration => vec![Self::Temperatures],
            GasModel::Reacting => vec![Self::Temperatures, composition],
            GasModel::Equilibrium => vec![Self::One(Quantity::Temperature), composition],
        }
    }

    /// Returns the name as files and the command line spell it.
    pub fn name(self, gas: &Gas) -> String {
        let named = Self::NAMED.into_iter().find(|&(_, group)| group == self);
        named.map_or_else(|| self.first(gas).name(gas), |(name, _)| name.to_owned())
    }

    /// Returns the quantity that stands for the group where only one can be shown, as on a map.
    pub fn first(self, gas: &Gas) -> Quantity {
        self.quantities(gas)[0]
    }

    pub fn label(self, gas: &Gas) -> String {
        match self {
            Self::One(quantity) => quantity.label(gas),
            Self::Temperatures => "T and every Tᵥ".to_owned(),
            Self::MassFractions => "Every mass fraction".to_owned(),
            Self::MoleFractions => "Every mole fraction".to_owned(),
        }
    }
    pub fn quantities(self, gas: &Gas) -> Vec<Quantity> {
        match self {
            Self::One(quantity) => vec![quantity],
            Self::Temperatures => {
                let vibrates =
                    |id: &SpeciesId| gas.species()[id.0].theta_v().is_some() && gas.species()[id.0].charge() == 0;
                let vibration = gas.species_ids().filter(vibrates).map(Quantity::VibrationalTemperature);
                [Quantity::Temperature].into_iter().chain(vibration).collect()
            }
            Self::MassFractions => gas.species_ids().map(Quantity::MassFraction).collect(),
            Self::MoleFractions => gas.species_ids().map(Quantity::MoleFraction).collect(),
        }
    }

    /// Returns the text for the axis.
    pub fn caption(self, gas: &Gas) -> String {
        match self {
            Self::One(quantity) => quantity.caption(gas),
            Self::Temperatures => "Temperatures (K)".to_owned(),
            Self::MassFractions => "Mass fractions".to_owned(),
            Self::MoleFractions => "Mole fractions".to_owned(),
        }
    }
}
