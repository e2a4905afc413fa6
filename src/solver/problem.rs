//! The initial and boundary value problem of the paper's §2.1, with the settings of the scheme that solves it.

use std::sync::Arc;

use super::initial::Initial;
use super::limiter::Limiter;
use crate::flux::{DEFAULT_GAMMA, Flux};
use crate::gas::{Equilibrium, Gas, GasModel, Kinetics, State};
use crate::mesh::{BoundaryId, Mesh};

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
    /// Gas enters along the normal, from this state at rest.
    Reservoir(S),
    /// The back pressure outside an exit, in Pa.
    Pressure(f64),
}

impl<S> Condition<S> {
    /// Returns the state that the condition names.
    pub fn state(&self) -> Option<&S> {
        match self {
            Self::Inflow(state) | Self::Drain(state) | Self::Reservoir(state) => Some(state),
            _ => None,
        }
    }

    pub fn try_map<T, E>(&self, convert: impl FnOnce(&S) -> Result<T, E>) -> Result<Condition<T>, E> {
        Ok(match self {
            Self::Wall => Condition::Wall,
            Self::Symmetry => Condition::Symmetry,
            Self::Outflow => Condition::Outflow,
            Self::Periodic => Condition::Periodic,
            Self::Inflow(state) => Condition::Inflow(convert(state)?),
            Self::Drain(state) => Condition::Drain(convert(state)?),
            Self::Reservoir(state) => Condition::Reservoir(convert(state)?),
            Self::Pressure(pressure) => Condition::Pressure(*pressure),
        })
    }

    /// Whether the condition can disturb a uniform gas at rest.
    pub fn is_driven(&self) -> bool {
        self.state().is_some() || matches!(self, Self::Pressure(_))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Order {
    #[default]
    First,
    Second,
}

/// How second order steps in time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integrator {
    /// Two stages, each with its own fluxes.
    #[default]
    Heun,
    /// One evaluation of the fluxes, from states that are predicted for the middle of the step.
    Hancock,
}

impl Integrator {
    pub const ALL: [Self; 2] = [Self::Heun, Self::Hancock];

    pub fn name(self) -> &'static str {
        match self {
            Self::Heun => "heun",
            Self::Hancock => "hancock",
        }
    }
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
    pub integrator: Integrator,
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
            integrator: Integrator::Heun,
            cfl: 0.5,
            gamma: DEFAULT_GAMMA,
            end,
            max_steps: None,
            time_step: None,
            accelerate: true,
        }
    }

    /// Whether Hancock's predictor is in use, which it is in time and at second order only.
    pub fn predicts(&self) -> bool {
        self.integrator == Integrator::Hancock && self.order == Order::Second && !self.is_steady()
    }

    /// Returns the largest Courant number at which a step is sure to end in admissible states. A step of MUSCL–Hancock
    /// is stable up to 1, and is taken again at half of that if it fails.
    pub fn safe_courant(&self) -> f64 {
        if self.predicts() { 1.0 } else { 0.5 }
    }

    /// Returns the Courant number of a case that names none.
    pub fn default_cfl(&self) -> f64 {
        if self.predicts() { 0.9 } else { 0.5 }
    }

    /// Changes the scheme. A Courant number that is the default of the old one becomes that of the new.
    pub fn change_scheme(&mut self, change: impl FnOnce(&mut Self)) {
        let is_default = self.cfl == self.default_cfl();
        change(self);
        if is_default {
            self.cfl = self.default_cfl();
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
        self.conditions.iter().any(|condition| condition.is_driven() || *condition == Condition::Outflow)
    }

    /// The states that flow in through a boundary.
    pub fn inflows(&self) -> impl Iterator<Item = &State> {
        self.conditions.iter().filter_map(|condition| match condition {
            Condition::Inflow(state) => Some(state),
            _ => None,
        })
    }

    pub fn reservoirs(&self) -> impl Iterator<Item = &State> {
        self.conditions
            .iter()
            .filter(|condition| matches!(condition, Condition::Reservoir(_)))
            .filter_map(Condition::state)
    }

    /// Every state that is there at the start or flows in.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.initial.states().chain(self.inflows()).chain(self.reservoirs())
    }

    /// The γ of the perfect gas that behaves as this mixture does, if the composition is uniform
    /// and stays so.
    pub fn equivalent_gamma(&self) -> Option<f64> {
        let first = &self.initial.state.nominal.mass_fractions;
        let same = |state: &State| state.mass_fractions.iter().zip(first).all(|(a, b)| (a - b).abs() <= 1e-12);
        (!self.model.changes_composition() && self.states().all(same)).then(|| self.gas.gamma(first))
    }

    /// The exponent that the Riemann solver works with; none if the flux does not apply.
    pub fn flux_gamma(&self) -> Option<f64> {
        if self.settings.flux.is_perfect_gas() { self.equivalent_gamma() } else { Some(self.settings.gamma) }
    }
}
