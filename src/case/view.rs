//! What the pictures of a case show at first.

use crate::analysis::{Along, FieldGroup};
use crate::gas::Gas;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ViewSpec {
    pub show: PictureKind,
    /// These name fields or groups of fields. A map shows the first.
    pub fields: Vec<String>,
    /// A mirrored map shows this field below the axis.
    pub below: Option<String>,
    pub along: Option<Along>,
    /// These fields are plotted along the line beside a map, or along a streamline.
    pub profiles: Vec<String>,
    pub axis: Abscissa,
    /// These keys have sliders at the top of the case panel.
    pub sliders: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PictureKind {
    #[default]
    Flow,
    /// A close-up of each wave in a tube.
    Waves,
    /// Each run less the reference solution.
    Error,
    /// Each run less the first.
    Difference,
    Nose,
    /// The shock layer along the wall against the distance from it.
    Unrolled,
}

/// What the horizontal axis of a line plot measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Abscissa {
    #[default]
    Position,
    FromShock,
    LogFromShock,
}

impl ViewSpec {
    /// Returns the fields that are named for a line beside a map. A map cannot show a group, so one in `fields` counts.
    pub fn named_profiles(&self, gas: &Gas) -> Vec<FieldGroup> {
        let parsed =
            |names: &[String]| names.iter().filter_map(|name| FieldGroup::parse(name, gas)).collect::<Vec<_>>();
        let mut profiles = parsed(&self.profiles);
        if profiles.is_empty() {
            profiles.extend(parsed(&self.fields).into_iter().filter(|field| !matches!(field, FieldGroup::One(_))));
        }
        profiles
    }
}

impl PictureKind {
    pub const ALL: [Self; 6] = [Self::Flow, Self::Waves, Self::Error, Self::Difference, Self::Nose, Self::Unrolled];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Flow => "flow",
            Self::Waves => "waves",
            Self::Error => "error",
            Self::Difference => "difference",
            Self::Nose => "nose",
            Self::Unrolled => "unrolled",
        }
    }

    /// Returns the kind of mesh that the picture needs, if the case's mesh is of the other kind.
    pub fn unmet_requirement(self, is_line: bool) -> Option<&'static str> {
        match self {
            Self::Waves | Self::Error | Self::Difference if !is_line => Some("a line mesh"),
            Self::Nose | Self::Unrolled if is_line => Some("a 2D mesh"),
            _ => None,
        }
    }
}

impl Abscissa {
    pub const ALL: [Self; 3] = [Self::Position, Self::FromShock, Self::LogFromShock];

    pub fn name(self) -> &'static str {
        match self {
            Self::Position => "position",
            Self::FromShock => "from-shock",
            Self::LogFromShock => "log-from-shock",
        }
    }
}
