//! The guarantees, and the result of checking one.

use crate::mesh::CellId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guarantee {
    Conservation,
    Positivity,
    MassFractionBounds,
    MinimumEntropy,
    EntropyInequality,
}

impl Guarantee {
    pub fn label(self) -> &'static str {
        match self {
            Self::Conservation => "Conservation",
            Self::Positivity => "Positivity",
            Self::MassFractionBounds => "Bounds on mass fractions",
            Self::MinimumEntropy => "Minimum of entropy",
            Self::EntropyInequality => "Entropy inequality",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Conservation => "Mass, momentum and energy change only by what crosses the boundaries.",
            Self::Positivity => "No partial density, internal energy or vibrational energy becomes negative.",
            Self::MassFractionBounds => {
                "After a step, each mass fraction lies between those of the cell and its neighbours."
            }
            Self::MinimumEntropy => {
                "After a step, no cell has less specific entropy than the least among it and its neighbours."
            }
            Self::EntropyInequality => "Every cell produces entropy, or none at all: the second law, cell by cell.",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Broken,
    NotApplicable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    pub guarantee: Guarantee,
    pub verdict: Verdict,
    /// The measured figure, or why the guarantee does not apply.
    pub detail: String,
    /// The cell in which the guarantee is broken, if it is a local one.
    pub cell: Option<CellId>,
}

impl Check {
    pub(super) fn measured(guarantee: Guarantee, holds: bool, detail: String) -> Self {
        Self { guarantee, verdict: if holds { Verdict::Holds } else { Verdict::Broken }, detail, cell: None }
    }

    pub(super) fn broken_in(cell: CellId, guarantee: Guarantee, detail: String) -> Self {
        Self { cell: Some(cell), ..Self::measured(guarantee, false, detail) }
    }

    pub(super) fn not_applicable(guarantee: Guarantee, reason: &str) -> Self {
        Self { guarantee, verdict: Verdict::NotApplicable, detail: reason.to_owned(), cell: None }
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub checks: Vec<Check>,
    /// These assumptions of the proofs are not met by this run. A guarantee may hold regardless.
    pub broken_hypotheses: Vec<String>,
    /// The entropy that the fluxes produce in each cell, in W/(m³ K).
    pub entropy_production: Vec<f64>,
}
