//! A case as its author wrote it, which is what the window edits.

use std::path::PathBuf;
use std::sync::Arc;

use super::data::DataSet;
use super::source::SourceText;
use super::view::ViewSpec;
use crate::gas::GasModel;
use crate::input::same_name;
use crate::mesh::{BODY_SIDES, BOX_SIDES, MeshDescription, Point};
use crate::solver::{Condition, Initial, Settings};

/// A complete description of a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub(crate) title: String,
    pub(crate) description: String,
    /// The gallery groups cases by this heading.
    pub(crate) topic: String,
    pub(crate) gas: GasSpec,
    /// The states keep the order of the file.
    pub(crate) states: Vec<(StateName, StateSpec)>,
    pub(crate) mesh: MeshSpec,
    pub(crate) initial: Initial<StateName>,
    /// The conditions go by the boundary's name, and `default` covers the rest.
    pub(crate) boundaries: Vec<(String, Condition<StateName>)>,
    pub(crate) solver: Settings,
    pub(crate) view: ViewSpec,
    pub(crate) measurement: Option<Measurement>,
    pub(crate) data: Vec<DataSet>,
    pub(super) source: Arc<SourceText>,
}

/// The key of `[boundary]` that covers the boundaries which have no key of their own.
pub const DEFAULT_BOUNDARY: &str = "default";

impl Case {
    pub(crate) fn state(&self, name: &StateName) -> Option<&StateSpec> {
        self.states.iter().find(|(known, _)| known == name).map(|(_, state)| state)
    }

    pub(crate) fn state_mut(&mut self, name: &StateName) -> Option<&mut StateSpec> {
        self.states.iter_mut().find(|(known, _)| known == name).map(|(_, state)| state)
    }

    /// Tests whether the two cases differ at most in their view and their data, which the solver never sees.
    pub(crate) fn solves_like(&self, other: &Self) -> bool {
        Self { view: other.view.clone(), data: other.data.clone(), ..self.clone() } == *other
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(self.mesh.kind, MeshKind::Line { .. })
    }

    /// Returns the boundaries that the mesh has, in the mesh's order.
    pub(crate) fn boundary_names(&self) -> Vec<String> {
        let names = match &self.mesh.kind {
            MeshKind::Line { .. } => &BOX_SIDES[..2],
            MeshKind::Box { .. } => &BOX_SIDES,
            MeshKind::Sphere { .. } | MeshKind::Body { .. } => &BODY_SIDES,
            MeshKind::File { description, .. } => {
                return description.boundaries.iter().map(|(name, _)| name.clone()).collect();
            }
        };
        names.iter().map(|&name| name.to_owned()).collect()
    }

    pub(crate) fn condition(&self, boundary: &str) -> Option<&Condition<StateName>> {
        let given = |wanted| self.boundaries.iter().find(|(name, _)| same_name(name, wanted));
        given(boundary).or_else(|| given(DEFAULT_BOUNDARY)).map(|(_, condition)| condition)
    }

    /// Returns the state of the first boundary that is an inflow.
    pub(crate) fn freestream_name(&self) -> Option<&StateName> {
        self.boundary_names().iter().find_map(|boundary| match self.condition(boundary) {
            Some(Condition::Inflow(state)) => Some(state),
            _ => None,
        })
    }

    /// Returns the number of cells, or the first of two counts. An imported mesh has no resolution.
    pub(crate) fn resolution(&self) -> Option<usize> {
        match self.mesh.kind {
            MeshKind::Line { cells, .. } | MeshKind::Body { cells, .. } => Some(cells),
            MeshKind::Box { cells, .. } | MeshKind::Sphere { cells, .. } => Some(cells[0]),
            MeshKind::File { .. } => None,
        }
    }

    /// Returns the case at another [`Self::resolution`]. A second count changes in proportion.
    pub(crate) fn with_resolution(&self, count: usize) -> Self {
        let mut case = self.clone();
        match &mut case.mesh.kind {
            MeshKind::Line { cells, .. } | MeshKind::Body { cells, .. } => *cells = count,
            MeshKind::Box { cells, .. } | MeshKind::Sphere { cells, .. } => {
                *cells = [count, ((count as f64 * cells[1] as f64 / cells[0] as f64).round() as usize).max(1)];
            }
            MeshKind::File { .. } => {}
        }
        case
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StateName(pub String);

#[derive(Clone, Debug, PartialEq)]
pub struct GasSpec {
    pub species: Vec<String>,
    pub custom: Vec<CustomSpecies>,
    pub model: GasModel,
    pub formation_enthalpy: bool,
    pub rate_multiplier: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CustomSpecies {
    pub name: String,
    /// The gas constant is in J/(kg K), whether the file gave it or the molar mass.
    pub gas_constant: f64,
    pub gamma: f64,
    pub theta_v: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StateSpec {
    Given(GivenState),
    /// The frozen state behind a normal shock in `ahead`. The shock runs along +x at `mach`
    /// relative to that gas; with no `mach` it stands still.
    BehindShock {
        ahead: StateName,
        mach: Option<f64>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct GivenState {
    pub thermo: Thermo,
    pub motion: Motion,
    pub composition: Composition,
    pub vibration: Vibration,
}

/// Two of density, pressure and temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thermo {
    PressureTemperature { p: f64, t: f64 },
    DensityTemperature { rho: f64, t: f64 },
    DensityPressure { rho: f64, p: f64 },
}

impl Thermo {
    /// Returns the two values, by their keys.
    pub(super) fn values(self) -> [(&'static str, f64); 2] {
        match self {
            Self::PressureTemperature { p, t } => [("p", p), ("T", t)],
            Self::DensityTemperature { rho, t } => [("rho", rho), ("T", t)],
            Self::DensityPressure { rho, p } => [("rho", rho), ("p", p)],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Velocity([f64; 2]),
    /// The gas moves along +x at this Mach number.
    Mach(f64),
}

/// Fractions by species name; a species that is not listed is absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Composition {
    pub basis: Basis,
    pub fractions: Vec<(String, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Mass,
    Mole,
}

impl Basis {
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Mass => "Y",
            Self::Mole => "X",
        }
    }
}

/// A molecule that is not listed is at the state's temperature.
#[derive(Clone, Debug, PartialEq)]
pub enum Vibration {
    Equilibrium,
    Temperature(f64),
    Temperatures(Vec<(String, f64)>),
    /// The energies are in J per kg of each species.
    Energies(Vec<(String, f64)>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct MeshSpec {
    pub kind: MeshKind,
    pub axisymmetric: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum MeshKind {
    Line {
        x: [f64; 2],
        cells: usize,
    },
    Box {
        x: [f64; 2],
        y: [f64; 2],
        cells: [usize; 2],
    },
    /// `cells` counts across the shock layer, then along the wall.
    Sphere {
        radius: f64,
        cells: [usize; 2],
    },
    Body {
        points: Vec<Point>,
        cells: usize,
    },
    File {
        /// The path is absolute.
        path: PathBuf,
        scale: f64,
        /// The mesh that the file held when it was read.
        description: Arc<MeshDescription>,
    },
}

/// A measured stand-off, in radii, to draw beside the computed one.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    pub label: String,
    pub standoff: f64,
    pub uncertainty: f64,
}
