//! What can be plotted or mapped.

use crate::analysis::{FieldGroup, Quantity};
use crate::gas::Gas;
use crate::solver::Problem;

/// Entropy production needs a time step, so it is not a [`Quantity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotField {
    Group(FieldGroup),
    EntropyProduction,
}

impl PlotField {
    pub fn of(quantity: Quantity) -> Self {
        Self::Group(FieldGroup::One(quantity))
    }

    /// Returns the fields that a map can show.
    pub fn scalars(problem: &Problem) -> Vec<Self> {
        Quantity::all(problem).into_iter().map(Self::of).chain([Self::EntropyProduction]).collect()
    }

    /// Returns the fields that a line plot can show.
    pub fn all(problem: &Problem) -> Vec<Self> {
        FieldGroup::offered(&problem.gas).map(Self::Group).chain(Self::scalars(problem)).collect()
    }

    pub fn group(self) -> Option<FieldGroup> {
        match self {
            Self::Group(group) => Some(group),
            Self::EntropyProduction => None,
        }
    }

    /// Returns the quantity, if the field is a single one.
    pub fn quantity(self) -> Option<Quantity> {
        if let Self::Group(FieldGroup::One(quantity)) = self { Some(quantity) } else { None }
    }

    pub fn label(self, gas: &Gas) -> String {
        self.group().map_or_else(|| "Entropy production".to_owned(), |group| group.label(gas))
    }

    pub fn caption(self, gas: &Gas) -> String {
        self.group().map_or_else(|| "Entropy production (W/(m³ K))".to_owned(), |group| group.caption(gas))
    }
}
