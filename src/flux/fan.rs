//! The self-similar solution W(x/t) of a Riemann problem, exact or approximate, as waves between
//! constant states (the paper, §5).

use super::polytropic::FaceState;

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
    /// Builds a fan of two jumps around a contact.
    pub(super) fn three_waves(left: &FaceState, right: &FaceState, speeds: [f64; 3], stars: [FanState; 2]) -> Self {
        let kinds = [WaveKind::Jump, WaveKind::Contact, WaveKind::Jump];
        Self {
            waves: kinds.into_iter().zip(speeds).map(|(kind, speed)| Wave::sharp(kind, speed)).collect(),
            states: vec![left.into(), stars[0], stars[1], right.into()],
        }
    }
}
