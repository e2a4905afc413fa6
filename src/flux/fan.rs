//! The self-similar solution W(x/t) of a Riemann problem, exact or approximate, as waves between
//! constant states (the paper, §5).

use super::lift::SplitFlux;
use super::polytropic::{FaceState, Polytropic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WaveKind {
    Shock,
    Rarefaction,
    Contact,
    /// An approximate solver's discontinuity, in place of a shock or a rarefaction.
    Jump,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wave {
    pub kind: WaveKind,
    /// The speeds of its left and right edge, which are equal unless it is a rarefaction.
    pub speeds: [f64; 2],
}

impl Wave {
    pub fn sharp(kind: WaveKind, speed: f64) -> Self {
        Self { kind, speeds: [speed; 2] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FanState {
    pub density: f64,
    pub velocity: f64,
    pub pressure: f64,
}

impl FanState {
    pub(super) fn from_conserved(gas: &Polytropic, [density, momentum, energy]: [f64; 3]) -> Self {
        let velocity = momentum / density;
        Self { density, velocity, pressure: (energy - 0.5 * momentum * velocity) / gas.energy_per_pressure }
    }
}

impl From<&FaceState> for FanState {
    fn from(state: &FaceState) -> Self {
        Self { density: state.rho, velocity: state.u, pressure: state.p }
    }
}

/// The waves and states from left to right. There is one state more than there are waves.
#[derive(Clone, Debug, PartialEq)]
pub struct Fan {
    pub waves: Vec<Wave>,
    pub states: Vec<FanState>,
}

impl Fan {
    /// Any flux F is that of a fan with jumps at −λ, 0 and λ (Bouchut, Nonlinear Stability of Finite Volume Methods
    /// for Hyperbolic Conservation Laws, 2004, §2.3), between which
    ///
    /// U*_L = U_L − (F − F_L)/λ and U*_R = U_R + (F − F_R)/λ.
    pub(super) fn equivalent_to(split: &SplitFlux, gas: &Polytropic, left: &FaceState, right: &FaceState) -> Self {
        let sides = [left, right].map(|state| gas.state_and_flux(state));
        let flux = |k: usize| split.convected(sides.map(|[u, _]| u[k])) + [0.0, split.pressure, split.work][k];
        let star = |[u, f]: [[f64; 3]; 2], speed: f64| {
            FanState::from_conserved(gas, [0, 1, 2].map(|k| u[k] + (flux(k) - f[k]) / speed))
        };
        let lambda = split.speed;
        Self::three_waves(left, right, [-lambda, 0.0, lambda], [star(sides[0], -lambda), star(sides[1], lambda)])
    }

    /// Builds a fan of two jumps around a contact.
    pub(super) fn three_waves(left: &FaceState, right: &FaceState, speeds: [f64; 3], stars: [FanState; 2]) -> Self {
        let kinds = [WaveKind::Jump, WaveKind::Contact, WaveKind::Jump];
        Self {
            waves: kinds.into_iter().zip(speeds).map(|(kind, speed)| Wave::sharp(kind, speed)).collect(),
            states: vec![left.into(), stars[0], stars[1], right.into()],
        }
    }
}
