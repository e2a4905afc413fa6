//! The initial and boundary value problem of the paper's §2.1, with the settings of the scheme that solves it.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::limiter::Limiter;
use crate::flux::{DEFAULT_GAMMA, Flux};
use crate::gas::{Equilibrium, Gas, GasModel, Kinetics, State};
use crate::mesh::{BoundaryId, CellId, Mesh, Point};

/// What happens at a boundary. `S` is a state, or the name of one.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition<S = State> {
    Wall,
    Symmetry,
    Outflow,
    /// Joined to the other periodic boundary that is a translate of it.
    Periodic,
    /// The state is the outer side of the flux.
    Inflow(S),
    /// A subsonic exit that lets out the mass flux of the state, and so holds a shock in place.
    Drain(S),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A missing range is unbounded.
    Band {
        x: Option<[f64; 2]>,
        y: Option<[f64; 2]>,
    },
    Circle {
        center: Point,
        radius: f64,
    },
    /// Blends the state in by ½ + ½ sin(2π k·x), with k in waves for each metre.
    Wave {
        per_metre: Point,
    },
    /// Blends the state in by exp(-|x - center|² / width²).
    Pulse {
        center: Point,
        width: f64,
    },
}

impl Shape {
    /// Returns the weight of the region's state at a point, from 0 to 1.
    pub fn weight(&self, at: Point) -> f64 {
        let distance = |center: Point| (at[0] - center[0]).hypot(at[1] - center[1]);
        let within = |range: Option<[f64; 2]>, value| range.is_none_or(|[low, high]| low <= value && value <= high);
        match *self {
            Self::Band { x, y } => f64::from(within(x, at[0]) && within(y, at[1])),
            Self::Circle { center, radius } => f64::from(distance(center) <= radius),
            Self::Wave { per_metre } => 0.5 + 0.5 * (TAU * (per_metre[0] * at[0] + per_metre[1] * at[1])).sin(),
            Self::Pulse { center, width } => (-(distance(center) / width).powi(2)).exp(),
        }
    }

    /// Returns the band that a circle cuts from the line y = 0. Any other shape stays as it is.
    pub fn on_line(self) -> Self {
        let Self::Circle { center: [x, y], radius } = self else { return self };
        let half = (radius * radius - y * y).max(0.0).sqrt();
        Self::Band { x: Some([x - half, x + half]), y: None }
    }

    /// Returns the volume average of [`Self::weight`] over a cell.
    fn mean_weight(self, mesh: &Mesh, cell: CellId) -> f64 {
        match if mesh.is_line() { self.on_line() } else { self } {
            Self::Band { x, y } => mesh.fraction_in_band(cell, [x, y]),
            Self::Circle { center, radius } => mesh.fraction_in_disc(cell, center, radius),
            Self::Wave { .. } | Self::Pulse { .. } => mesh.mean_in_cell(cell, |at| self.weight(at)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region<S = State> {
    pub state: S,
    pub shape: Shape,
    /// With this set a cell holds the volume average of the conserved variables, and otherwise those at its centre.
    pub average: bool,
}

/// The field at the start. Later regions win.
#[derive(Clone, Debug, PartialEq)]
pub struct Initial<S = State> {
    pub state: S,
    pub regions: Vec<Region<S>>,
}

impl Initial {
    /// Gives the conserved variables at any point.
    pub fn sampler(&self, gas: &Gas) -> impl Fn(Point, &mut [f64]) + use<> {
        self.blender(gas, |region, at| region.shape.weight(at))
    }

    /// Gives the conserved variables that a cell starts with.
    pub fn cell_sampler(&self, gas: &Gas, mesh: &Mesh) -> impl Fn(CellId, &mut [f64]) {
        self.blender(gas, |region, cell| {
            if region.average { region.shape.mean_weight(mesh, cell) } else { region.shape.weight(mesh.centroid(cell)) }
        })
    }

    /// Lays each region over those before it, with the weight that it has at a place.
    fn blender<Place: Copy, Weight: Fn(&Region, Place) -> f64>(
        &self,
        gas: &Gas,
        weight: Weight,
    ) -> impl Fn(Place, &mut [f64]) + use<Place, Weight> {
        let background = gas.conserved(&self.state);
        let regions: Vec<_> =
            self.regions.iter().map(|region| (region.clone(), gas.conserved(&region.state))).collect();
        move |at, conserved| {
            conserved.copy_from_slice(&background);
            for (region, inside) in &regions {
                let weight = weight(region, at);
                for (value, inside) in conserved.iter_mut().zip(inside) {
                    *value = (1.0 - weight) * *value + weight * inside;
                }
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Order {
    #[default]
    First,
    Second,
}

/// When a run is over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Time(f64),
    /// When the residual has fallen by this factor.
    Steady {
        residual_drop: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub flux: Flux,
    pub order: Order,
    /// Without one, second order takes van Leer's on a grid, and Michalak and Ollivier-Gooch's on other meshes.
    pub limiter: Option<Limiter>,
    pub cfl: f64,
    /// The exponent of the polytropic gas in the energy relaxation.
    pub gamma: f64,
    pub end: End,
    pub max_steps: Option<u64>,
    /// A fixed time step, in place of `cfl`.
    pub time_step: Option<f64>,
    /// Whether a steady run may take implicit steps, instead of explicit local time steps only.
    pub accelerate: bool,
}

impl Settings {
    pub fn new(end: End) -> Self {
        Self {
            flux: Flux::Rel,
            order: Order::First,
            limiter: None,
            cfl: 0.5,
            gamma: DEFAULT_GAMMA,
            end,
            max_steps: None,
            time_step: None,
            accelerate: true,
        }
    }

    pub fn is_steady(&self) -> bool {
        matches!(self.end, End::Steady { .. })
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub gas: Arc<Gas>,
    pub model: GasModel,
    /// Scales every relaxation and reaction rate.
    pub rate_multiplier: f64,
    pub mesh: Arc<Mesh>,
    pub initial: Initial,
    /// One for each of the mesh's boundaries.
    pub conditions: Vec<Condition>,
    pub settings: Settings,
}

impl Problem {
    pub fn condition(&self, boundary: BoundaryId) -> &Condition {
        &self.conditions[boundary.index()]
    }

    /// Returns the source terms of finite rate, or none if nothing in the gas relaxes.
    pub fn kinetics(&self) -> Option<Kinetics> {
        Kinetics::new(&self.gas, self.model, self.rate_multiplier)
    }

    /// Returns the equilibrium that every cell is held in, if the model has one and it acts on anything.
    pub fn equilibrium(&self) -> Option<Equilibrium> {
        let equilibrium = (self.model == GasModel::Equilibrium).then(|| Equilibrium::chemical(&self.gas));
        equilibrium.filter(|equilibrium| equilibrium.changes_composition() || !self.gas.molecules().is_empty())
    }

    /// Ranks problems by how much there is to show of them: by their species, and then by their nonequilibrium.
    pub fn fullness(&self) -> (usize, bool, GasModel) {
        (self.gas.species().len(), self.model == GasModel::Reacting, self.model)
    }

    /// Whether gas can enter or leave.
    pub fn is_open(&self) -> bool {
        self.conditions
            .iter()
            .any(|condition| matches!(condition, Condition::Outflow | Condition::Inflow(_) | Condition::Drain(_)))
    }

    /// The states that flow in through a boundary.
    pub fn inflows(&self) -> impl Iterator<Item = &State> {
        self.conditions.iter().filter_map(|condition| match condition {
            Condition::Inflow(state) => Some(state),
            _ => None,
        })
    }

    /// Every state that is there at the start or flows in.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        let regions = self.initial.regions.iter().map(|region| &region.state);
        std::iter::once(&self.initial.state).chain(regions).chain(self.inflows())
    }

    /// The γ of the perfect gas that behaves as this mixture does, if the composition is uniform
    /// and stays so.
    pub fn equivalent_gamma(&self) -> Option<f64> {
        let first = &self.initial.state.mass_fractions;
        let same = |state: &State| state.mass_fractions.iter().zip(first).all(|(a, b)| (a - b).abs() <= 1e-12);
        (!self.model.changes_composition() && self.states().all(same)).then(|| self.gas.gamma(first))
    }

    /// The exponent that the Riemann solver works with; none if the flux does not apply.
    pub fn flux_gamma(&self) -> Option<f64> {
        if self.settings.flux.is_perfect_gas() { self.equivalent_gamma() } else { Some(self.settings.gamma) }
    }
}
