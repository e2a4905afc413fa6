//! The field at the start: one state everywhere, and regions of others over it.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::Arc;

use crate::gas::{Gas, State};
use crate::input::Formula;
use crate::mesh::{CellId, Mesh, Point};

#[derive(Clone, Debug, PartialEq)]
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
    /// The points at which a condition holds.
    Where(Formula),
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
            Self::Where(ref condition) => condition.at(at),
        }
    }

    /// Returns the band that a circle cuts from the line y = 0. Any other shape stays as it is.
    pub fn on_line(&self) -> Self {
        let Self::Circle { center: [x, y], radius } = *self else { return self.clone() };
        let half = (radius * radius - y * y).max(0.0).sqrt();
        Self::Band { x: Some([x - half, x + half]), y: None }
    }

    /// Returns the volume average of [`Self::weight`] over a cell.
    fn mean_weight(&self, mesh: &Mesh, cell: CellId) -> f64 {
        match if mesh.is_line() { self.on_line() } else { self.clone() } {
            Self::Band { x, y } => mesh.fraction_in_band(cell, [x, y]),
            Self::Circle { center, radius } => mesh.fraction_in_disc(cell, center, radius),
            Self::Wave { .. } | Self::Pulse { .. } => mesh.mean_in_cell(cell, |at| self.weight(at)),
            Self::Where(condition) => mesh.fraction_where(cell, |at| condition.at(at)),
        }
    }
}

/// A state that may vary from place to place.
#[derive(Clone, Debug)]
pub struct InitialState {
    /// This is the state itself, or with a profile its value in one cell.
    pub nominal: State,
    pub profile: Option<Profile>,
}

#[derive(Clone)]
pub struct Profile {
    /// This gives none where the state is not admissible, which is in no cell that holds it.
    pub at: Arc<dyn Fn(Point) -> Option<State> + Send + Sync>,
    /// These are the states of the cells in which each variable is least and greatest.
    pub extremes: Vec<State>,
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.extremes.fmt(f)
    }
}

impl From<State> for InitialState {
    fn from(nominal: State) -> Self {
        Self { nominal, profile: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Region<S = InitialState> {
    pub state: S,
    pub shape: Shape,
    /// With this set a cell holds the volume average of the conserved variables, and otherwise those at its centre.
    pub average: bool,
}

impl<S> Region<S> {
    pub fn weight_in(&self, mesh: &Mesh, cell: CellId) -> f64 {
        if self.average { self.shape.mean_weight(mesh, cell) } else { self.shape.weight(mesh.centroid(cell)) }
    }
}

/// Later regions win.
#[derive(Clone, Debug, PartialEq)]
pub struct Initial<S = InitialState> {
    pub state: S,
    pub regions: Vec<Region<S>>,
}

impl<S> Initial<S> {
    /// Returns the state that is everywhere, and then that of each region.
    pub fn layers(&self) -> impl Iterator<Item = &S> {
        [&self.state].into_iter().chain(self.regions.iter().map(|region| &region.state))
    }

    /// Tests whether a cell holds any of one of the [`Self::layers`].
    pub fn shows(&self, layer: usize, mesh: &Mesh, cell: CellId) -> bool {
        layer.checked_sub(1).is_none_or(|region| self.regions[region].weight_in(mesh, cell) > 0.0)
            && self.regions[layer..].iter().all(|region| region.weight_in(mesh, cell) < 1.0)
    }
}

impl Initial {
    pub fn is_uniform(&self) -> bool {
        self.regions.is_empty() && self.state.profile.is_none()
    }

    /// Returns each uniform state, and the extremes of each other.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.layers().flat_map(|layer| {
            [&layer.nominal].into_iter().chain(layer.profile.iter().flat_map(|profile| &profile.extremes))
        })
    }

    /// Gives the conserved variables at any point.
    pub fn sampler<'a>(&'a self, gas: &'a Gas) -> impl Fn(Point, &mut [f64]) {
        self.blender(gas, |at| at, |region, at| region.shape.weight(at))
    }

    /// Gives the conserved variables that a cell starts with.
    pub fn cell_sampler<'a>(&'a self, gas: &'a Gas, mesh: &'a Mesh) -> impl Fn(CellId, &mut [f64]) {
        self.blender(gas, |cell| mesh.centroid(cell), |region, cell| region.weight_in(mesh, cell))
    }

    /// Lays each region over those before it, with the weight that it has at a place.
    fn blender<'a, Place: Copy>(
        &'a self,
        gas: &'a Gas,
        point: impl Fn(Place) -> Point,
        weight: impl Fn(&Region, Place) -> f64,
    ) -> impl Fn(Place, &mut [f64]) {
        let nominal: Vec<Vec<f64>> = self.layers().map(|layer| gas.conserved(&layer.nominal)).collect();
        move |at, conserved| {
            conserved.fill(0.0);
            let weights = [1.0].into_iter().chain(self.regions.iter().map(|region| weight(region, at)));
            for ((layer, nominal), weight) in self.layers().zip(&nominal).zip(weights).filter(|(_, part)| *part > 0.0) {
                let own = layer.profile.as_ref().and_then(|profile| Some(gas.conserved(&(profile.at)(point(at))?)));
                for (value, inside) in conserved.iter_mut().zip(own.as_ref().unwrap_or(nominal)) {
                    *value = (1.0 - weight) * *value + weight * inside;
                }
            }
        }
    }
}
