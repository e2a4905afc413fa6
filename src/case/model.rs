//! A case as its author wrote it: what the window edits.

use std::path::PathBuf;

use crate::gas::GasModel;
use crate::mesh::Point;
use crate::solver::{Condition, Initial, Settings};

/// A complete description of a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) gas: GasSpec,
    /// In the order of the file.
    pub(crate) states: Vec<(StateName, StateSpec)>,
    pub(crate) mesh: MeshSpec,
    pub(crate) initial: Initial<StateName>,
    /// By the boundary's name; `default` covers the rest.
    pub(crate) boundaries: Vec<(String, Condition<StateName>)>,
    pub(crate) solver: Settings,
    pub(crate) view: ViewSpec,
    pub(crate) measurement: Option<Measurement>,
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
    /// J/(kg K), whether the file gave this or the molar mass.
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Velocity([f64; 2]),
    /// Along +x.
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

/// A molecule that is not listed is at the state's temperature.
#[derive(Clone, Debug, PartialEq)]
pub enum Vibration {
    Equilibrium,
    Temperature(f64),
    Temperatures(Vec<(String, f64)>),
    /// J per kg of each species.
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
        path: PathBuf,
        scale: f64,
    },
}

/// What pictures of the case show at first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ViewSpec {
    /// Names of CSV columns, or `schlieren`. A map shows the first.
    pub fields: Vec<String>,
}

/// A measured stand-off, in radii, to draw beside the computed one.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    pub label: String,
    pub standoff: f64,
    pub uncertainty: f64,
}
