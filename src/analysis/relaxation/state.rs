//! One state of the energy-relaxation system, and the quantities that can be plotted from it.

use crate::flux::FaceState;
use crate::gas::ConservedState;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RelaxationPart {
    /// The polytropic energy e_r makes the pressure.
    Polytropic,
    /// The stored energy e_s is only convected.
    Stored,
    /// The imbalance e_s − F(Y, e_r) is 0 at equilibrium.
    Imbalance,
    /// The entropy ζ of the relaxation system is −s at equilibrium, and greater away from it.
    Zeta,
    /// The polytropic pressure is p_r = (γ − 1) ρ e_r.
    Pressure,
}

impl RelaxationPart {
    pub fn caption(self) -> &'static str {
        match self {
            Self::Polytropic => "Polytropic energy eᵣ (J/kg)",
            Self::Stored => "Stored energy eₛ (J/kg)",
            Self::Imbalance => "Imbalance eₛ − F (J/kg)",
            Self::Zeta => "Relaxation entropy ζ (J/(kg K))",
            Self::Pressure => "Polytropic pressure pᵣ (Pa)",
        }
    }
}

/// One state of the system: the mixture's variables, and the part of its thermal energy that is ρ e_s.
#[derive(Clone, Copy)]
pub struct RelaxationState<'a> {
    pub mixture: ConservedState<'a>,
    /// This part of the thermal energy is ρ e_s.
    pub stored: f64,
    /// The relaxation γ is that of the polytropic gas.
    pub gamma: f64,
}

impl<'a> RelaxationState<'a> {
    /// At equilibrium p_r is the mixture's pressure, so e_s = (γ − γ(Y))/(γ − 1) e_t (the paper, section 4.1).
    pub fn at_equilibrium(mixture: ConservedState<'a>, gamma: f64) -> Self {
        Self { mixture, stored: (gamma - mixture.gamma()) / (gamma - 1.0) * mixture.thermal_energy(), gamma }
    }

    /// Returns ρ e_r = ρ e_t − ρ e_s.
    pub fn polytropic(self) -> f64 {
        self.mixture.thermal_energy() - self.stored
    }

    pub fn face_state(self, direction: f64) -> FaceState {
        let [u, v] = self.mixture.velocity();
        FaceState::new(
            self.mixture.density(),
            direction * u,
            direction * v,
            (self.gamma - 1.0) * self.polytropic(),
            self.gamma,
        )
    }

    /// Returns k = (γ − 1)/(γ(Y) − 1). At a fixed thermal energy e_s − F = k (e_s − ē_s), where ē_s is the equilibrium
    /// value.
    pub fn stiffness(self) -> f64 {
        (self.gamma - 1.0) / (self.mixture.gamma() - 1.0)
    }

    /// The entropy of the relaxation system (the paper, section 4.2) is, with w = (γ(Y) − 1)/(γ − 1) and with ē for the
    /// equilibrium value of each energy,
    ///
    /// ```text
    /// ζ = C_v (w ln(ē_r / e_r) + (1 − w) ln(ē_s / e_s)) − s
    /// ```
    pub fn value(self, part: RelaxationPart) -> f64 {
        let (density, equilibrium) = (self.mixture.density(), Self::at_equilibrium(self.mixture, self.gamma));
        match part {
            RelaxationPart::Polytropic => self.polytropic() / density,
            RelaxationPart::Stored => self.stored / density,
            RelaxationPart::Imbalance => self.stiffness() * (self.stored - equilibrium.stored) / density,
            RelaxationPart::Pressure => (self.gamma - 1.0) * self.polytropic(),
            RelaxationPart::Zeta => {
                let heat_capacity = self.mixture.thermal_energy() / (density * self.mixture.temperature());
                let weight = self.stiffness().recip();
                let log_term = weight * (equilibrium.polytropic() / self.polytropic()).ln()
                    + (1.0 - weight) * (equilibrium.stored / self.stored).ln();
                heat_capacity * log_term - self.mixture.entropy()
            }
        }
    }

    /// Returns ρ ζ.
    pub fn zeta_density(self) -> f64 {
        self.mixture.density() * self.value(RelaxationPart::Zeta)
    }
}
