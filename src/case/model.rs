//! A case as its author wrote it, which is what the window edits.

use std::path::PathBuf;
use std::sync::Arc;

use super::data::DataSet;
use super::gas_spec::{GasSpec, SetSpec};
use super::source::SourceText;
use super::view::ViewSpec;
use crate::analysis::Gauge;
use crate::gas::GasSet;
use crate::input::{Dimension, Formula, same_name};
use crate::mesh::{BODY_SIDES, BOX_SIDES, Channel, MeshDescription, Point};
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
    pub(crate) gauges: Vec<Gauge>,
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

    /// Tests whether the two cases differ at most in their view, gauges and data, which the solver never sees.
    pub(crate) fn solves_like(&self, other: &Self) -> bool {
        Self { view: other.view.clone(), gauges: other.gauges.clone(), data: other.data.clone(), ..self.clone() }
            == *other
    }

    /// Returns the species that the states name.
    pub(crate) fn species_in_states(&self) -> impl Iterator<Item = &str> {
        species_in(&self.states)
    }

    /// Returns the case with the whole of another set. Any other species that its states hold are kept.
    pub(crate) fn with_set(&self, set: SetSpec) -> Self {
        let mut case = self.clone();
        case.gas.set = Some(set);
        case.gas.species = case.gas.whole_set_and(self.species_in_states());
        case
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(self.mesh.kind, MeshKind::Line { .. })
    }

    /// Returns the boundaries that the mesh has, in the mesh's order.
    pub(crate) fn boundary_names(&self) -> Vec<String> {
        let names = match &self.mesh.kind {
            MeshKind::Line { .. } => &BOX_SIDES[..2],
            MeshKind::Box { .. } | MeshKind::Channel { .. } => &BOX_SIDES,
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
            MeshKind::Line { cells, .. } | MeshKind::Body { cells, .. } | MeshKind::Channel { cells, .. } => {
                Some(cells)
            }
            MeshKind::Box { cells, .. } | MeshKind::Sphere { cells, .. } => Some(cells[0]),
            MeshKind::File { .. } => None,
        }
    }

    /// Returns the case at another [`Self::resolution`]. A second count changes in proportion.
    pub(crate) fn with_resolution(&self, count: usize) -> Self {
        let mut case = self.clone();
        match &mut case.mesh.kind {
            MeshKind::Line { cells, .. } | MeshKind::Body { cells, .. } | MeshKind::Channel { cells, .. } => {
                *cells = count
            }
            MeshKind::Box { cells, .. } | MeshKind::Sphere { cells, .. } => {
                *cells = [count, ((count as f64 * cells[1] as f64 / cells[0] as f64).round() as usize).max(1)];
            }
            MeshKind::File { .. } => {}
        }
        case
    }
}

pub(super) fn species_in(states: &[(StateName, StateSpec)]) -> impl Iterator<Item = &str> {
    let fractions = states.iter().flat_map(|(_, state)| match state {
        StateSpec::Given(given) => &given.composition.fractions[..],
        StateSpec::BehindShock { .. } => &[],
    });
    fractions.map(|(name, _)| name.as_str())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StateName(pub String);

#[derive(Clone, Debug, PartialEq)]
pub enum StateSpec {
    Given(GivenState),
    /// The state behind a normal shock in `ahead`, which is frozen unless it is in `equilibrium`.
    BehindShock {
        ahead: StateName,
        speed: ShockSpeed,
        equilibrium: bool,
    },
}

/// A shock that does not stand still runs along +x, relative to the gas ahead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShockSpeed {
    Standing,
    Mach(f64),
    Speed(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct GivenState {
    pub thermo: Thermo,
    pub motion: Motion,
    pub composition: Composition,
    pub vibration: Vibration,
    /// In equilibrium, the composition gives only the elements.
    pub equilibrium: bool,
    /// These values vary from place to place. The fields above hold 0 for them.
    pub formulas: Vec<(StateValue, Formula)>,
}

/// A value of a state that a formula may give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StateValue {
    Density,
    Pressure,
    Temperature,
    U,
    V,
    Mach,
    VibrationalTemperature,
    /// The fraction of a species.
    Fraction(String),
    /// The vibrational temperature or energy of a species.
    Vibration(String),
}

impl StateValue {
    /// The values that have a key of their own.
    pub const SINGLE: [(&str, Self, Dimension); 7] = [
        ("rho", Self::Density, Dimension::Density),
        ("p", Self::Pressure, Dimension::Pressure),
        ("T", Self::Temperature, Dimension::Temperature),
        ("u", Self::U, Dimension::Speed),
        ("v", Self::V, Dimension::Speed),
        ("mach", Self::Mach, Dimension::Number),
        ("Tv", Self::VibrationalTemperature, Dimension::Temperature),
    ];
}

/// Two of density, pressure and temperature, or an altitude in the standard atmosphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thermo {
    PressureTemperature { p: f64, t: f64 },
    DensityTemperature { rho: f64, t: f64 },
    DensityPressure { rho: f64, p: f64 },
    Altitude(f64),
}

impl Thermo {
    /// Returns the values, by their keys.
    pub(super) fn values(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::PressureTemperature { p, t } => vec![("p", p), ("T", t)],
            Self::DensityTemperature { rho, t } => vec![("rho", rho), ("T", t)],
            Self::DensityPressure { rho, p } => vec![("rho", rho), ("p", p)],
            Self::Altitude(altitude) => vec![("altitude", altitude)],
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

impl Composition {
    /// Returns the composition that a set gives a state by default.
    pub fn usual(set: &GasSet) -> Self {
        Self { basis: Basis::Mole, fractions: set.mole_fractions.clone() }
    }

    /// Tests whether the `new` set has each of these species that the `old` one has.
    pub fn carries_over(&self, old: &GasSet, new: &GasSet) -> bool {
        self.fractions.iter().all(|(name, _)| old.find(name).is_none() || new.find(name).is_some())
    }
}

impl Basis {
    pub fn key(self) -> &'static str {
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
    /// This makes a line into a duct.
    pub area: Option<Area>,
}

/// The cross-section A(x), in m².
#[derive(Clone, Debug, PartialEq)]
pub enum Area {
    Formula(Formula),
    /// Straight lines join the points (x, A).
    Points(Vec<Point>),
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
    Channel {
        walls: Channel,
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
