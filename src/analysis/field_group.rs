//! The quantities that share one plot.

use super::Quantity;
use crate::gas::Gas;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldGroup {
    One(Quantity),
    /// T and every Tv.
    Temperatures,
    MassFractions,
}

impl FieldGroup {
    pub fn quantities(self, gas: &Gas) -> Vec<Quantity> {
        match self {
            Self::One(quantity) => vec![quantity],
            Self::Temperatures => {
                let vibration = gas.molecules().iter().map(|one| Quantity::VibrationalTemperature(one.species));
                [Quantity::Temperature].into_iter().chain(vibration).collect()
            }
            Self::MassFractions => gas.species_ids().map(Quantity::MassFraction).collect(),
        }
    }

    /// Returns the text for the axis.
    pub fn caption(self, gas: &Gas) -> String {
        match self {
            Self::One(quantity) => quantity.caption(gas),
            Self::Temperatures => "Temperatures (K)".to_owned(),
            Self::MassFractions => "Mass fractions".to_owned(),
        }
    }
}
