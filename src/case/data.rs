//! Measured data that a case carries, to be drawn over its curves.

use std::sync::Arc;

use crate::analysis::{Along, FieldGroup, MeasuredPoint, Quantity};
use crate::gas::Gas;
use crate::input::Dimension;

#[derive(Clone, Debug, PartialEq)]
pub struct DataSet {
    pub label: String,
    pub target: DataTarget,
    /// The points are in SI units, with the scale and the offset applied.
    pub points: Arc<[MeasuredPoint]>,
    /// The notes say what was left out of the table, or assumed of it.
    pub notes: Vec<String>,
}

/// The plots that a set of points belongs on.
#[derive(Clone, Debug, PartialEq)]
pub enum DataTarget {
    Field {
        field: String,
        along: Along,
        /// With this set, x is measured from the shock on the line.
        from_shock: bool,
    },
    /// Any plot whose x and y axes have these labels, such as that of a sweep.
    Axes([String; 2]),
}

impl DataSet {
    /// Returns the quantity that was measured, if it was measured along this line.
    pub fn quantity_along(&self, line: Along, gas: &Gas) -> Option<Quantity> {
        match &self.target {
            DataTarget::Field { field, along, .. } if *along == line => Quantity::parse(field, gas),
            _ => None,
        }
    }
}

/// Returns the fields, followed by those that were measured along the line and are not among them.
pub fn with_measured_fields(mut fields: Vec<FieldGroup>, data: &[DataSet], along: Along, gas: &Gas) -> Vec<FieldGroup> {
    for quantity in data.iter().filter_map(|set| set.quantity_along(along, gas)) {
        if !fields.iter().any(|field| field.quantities(gas).contains(&quantity)) {
            fields.push(FieldGroup::One(quantity));
        }
    }
    fields
}

impl DataTarget {
    pub fn along(&self) -> Option<Along> {
        match self {
            Self::Field { along, .. } => Some(*along),
            Self::Axes(_) => None,
        }
    }

    /// Returns what x and y measure. An axis tells that by the unit at the end of its label.
    pub fn dimensions(&self, gas: &Gas) -> [Dimension; 2] {
        match self {
            Self::Field { field, along, .. } => {
                [along.dimension(), Quantity::parse(field, gas).map_or(Dimension::Number, Quantity::dimension)]
            }
            Self::Axes(labels) => labels.each_ref().map(|label| {
                let ends_the_label = |dimension: &Dimension| label.ends_with(&format!("({})", dimension.unit()));
                MEASURED_DIMENSIONS.into_iter().find(ends_the_label).unwrap_or(Dimension::Number)
            }),
        }
    }
}

const MEASURED_DIMENSIONS: [Dimension; 7] = [
    Dimension::Length,
    Dimension::Time,
    Dimension::Pressure,
    Dimension::Temperature,
    Dimension::Density,
    Dimension::Speed,
    Dimension::SpecificEnergy,
];
