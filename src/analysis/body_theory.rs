//! What theory gives for the nose of a body, in a gas that is frozen or that has relaxed behind the shock.

use super::Body;
use crate::gas::GasModel;
use crate::solver::Problem;
use crate::theory::{Relaxed, ShockJump, SupersonicFlow};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoseTheory {
    pub relaxed: Relaxed,
    is_frozen_air: bool,
    /// In metres. A nose has one only if it is a sphere or a cylinder.
    pub standoff: Option<f64>,
    pub pitot_pressure: f64,
}

impl NoseTheory {
    /// Billig's stand-off is that of frozen air. It is scaled by ρ∞/ρ₂ across the normal shock, to which Lobb (1964)
    /// found the stand-off to be proportional.
    fn of(body: &Body, problem: &Problem, relaxed: Relaxed) -> Option<Self> {
        let (jump, [u, v]) = (ShockJump::new(&problem.gas, relaxed), body.freestream.velocity);
        let shock = jump.normal(&body.freestream, u.hypot(v))?;
        let of_air = SupersonicFlow { gamma: 1.4, mach: body.mach }.normal_density_ratio();
        let gamma = problem.gas.gamma(&body.freestream.mass_fractions);
        let is_frozen_air = relaxed == Relaxed::Nothing && (gamma - 1.4).abs() < 0.01;
        let scale = if is_frozen_air { 1.0 } else { of_air * body.freestream.density / shock.behind.density };
        Some(Self {
            relaxed,
            is_frozen_air,
            standoff: body.billig().map(|billig| billig * scale),
            pitot_pressure: if relaxed == Relaxed::Nothing {
                body.pitot_pressure()
            } else {
                jump.pitot_pressure(&shock)
            },
        })
    }

    /// Returns the limits between which the problem's gas lies, the frozen one first.
    pub fn limits(body: &Body, problem: &Problem) -> Vec<Self> {
        let frozen = (problem.model != GasModel::Equilibrium).then_some(Relaxed::Nothing);
        let relaxed = Some(Relaxed::limit_of(problem.model)).filter(|&relaxed| Some(relaxed) != frozen);
        frozen.into_iter().chain(relaxed).filter_map(|relaxed| Self::of(body, problem, relaxed)).collect()
    }

    pub fn standoff_theory(self) -> &'static str {
        match self.relaxed {
            Relaxed::Nothing if self.is_frozen_air => "Billig, frozen air",
            Relaxed::Nothing => "Billig scaled by density, frozen gas",
            Relaxed::Vibration => "Billig scaled by density, vibrational equilibrium",
            Relaxed::Everything => "Billig scaled by density, equilibrium",
        }
    }

    pub fn pitot_theory(self) -> &'static str {
        match self.relaxed {
            Relaxed::Nothing => "Rayleigh pitot, frozen gas",
            Relaxed::Vibration => "pitot, vibrational equilibrium",
            Relaxed::Everything => "pitot, equilibrium",
        }
    }

    /// Returns a short name of the limit.
    pub fn label(self) -> &'static str {
        match self.relaxed {
            Relaxed::Nothing => "frozen",
            Relaxed::Vibration => "Tᵥ = T",
            Relaxed::Everything => "equilibrium",
        }
    }
}
