//! The solution of a Riemann problem, as waves between constant states.

use super::FaceState;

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
    /// Of its left and right edge; equal unless it is a rarefaction.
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
    fn from(side: &FaceState) -> Self {
        Self { density: side.density, velocity: side.velocity, pressure: side.pressure }
    }
}

/// From left to right, with one state more than there are waves.
#[derive(Clone, Debug, PartialEq)]
pub struct Fan {
    pub waves: Vec<Wave>,
    pub states: Vec<FanState>,
}

impl Fan {
    /// Two jumps around a contact.
    pub(super) fn three_waves(left: &FaceState, right: &FaceState, speeds: [f64; 3], stars: [FanState; 2]) -> Self {
        let kinds = [WaveKind::Jump, WaveKind::Contact, WaveKind::Jump];
        Self {
            waves: kinds.into_iter().zip(speeds).map(|(kind, speed)| Wave::sharp(kind, speed)).collect(),
            states: vec![left.into(), stars[0], stars[1], right.into()],
        }
    }
}
