//! The state of the gas at one place, and the equation of state of the paper's §2.1:
//!
//! ρE = ρ e_t + Σ ρ_s h⁰_s + Σ ρ_s e_v,s + ρ|v|²/2, with ρ e_t = Σ ρ_s c_v,s T and p = (γ(Y) − 1) ρ e_t.

use super::{AVOGADRO, Gas, Molecule, SpeciesId};

/// A state in primitive variables.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub density: f64,
    pub velocity: [f64; 2],
    pub pressure: f64,
    /// One for each species.
    pub mass_fractions: Vec<f64>,
    /// One for each molecule, in J per kg of that species.
    pub vibration: Vec<f64>,
}

/// Why conserved variables lie outside the set of admissible states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inadmissibility {
    NotFinite,
    PartialDensity(SpeciesId, f64),
    Density(f64),
    /// ρ e_t, the energy of translation and rotation.
    ThermalEnergy(f64),
    /// ρ_s e_v.
    VibrationalEnergy(SpeciesId, f64),
}

impl Inadmissibility {
    pub fn describe(self, gas: &Gas) -> String {
        match self {
            Self::NotFinite => "the state is no longer a finite number".to_owned(),
            Self::PartialDensity(id, value) => format!("the density of {} fell to {value:.3e} kg/m³", gas.name(id)),
            Self::Density(value) => format!("the density fell to {value:.3e} kg/m³"),
            Self::ThermalEnergy(value) => format!("the internal energy fell to {value:.3e} J/m³"),
            Self::VibrationalEnergy(id, value) => {
                format!("the vibrational energy of {} fell to {value:.3e} J/m³", gas.name(id))
            }
        }
    }
}

/// Conserved variables, read as physical quantities.
#[derive(Clone, Copy, Debug)]
pub struct ConservedState<'a> {
    pub gas: &'a Gas,
    pub conserved: &'a [f64],
}

impl ConservedState<'_> {
    pub fn partial_densities(&self) -> &[f64] {
        &self.conserved[self.gas.layout().densities()]
    }

    pub fn density(&self) -> f64 {
        self.partial_densities().iter().sum()
    }

    pub fn mass_fraction(&self, species: SpeciesId) -> f64 {
        self.conserved[species.0] / self.density()
    }

    /// Returns the number of electrons in a cubic metre, if the gas has them as a species.
    pub fn electron_density(&self) -> Option<f64> {
        let electron = self.gas.electrons()?.species.0;
        Some(AVOGADRO * self.conserved[electron] / self.gas.species()[electron].molar_mass())
    }

    pub fn velocity(&self) -> [f64; 2] {
        let density = self.density();
        self.gas.layout().momentum().map(|variable| self.conserved[variable] / density)
    }

    /// ρ e_t: the energy of translation and rotation, J/m³.
    pub fn thermal_energy(&self) -> f64 {
        let layout = self.gas.layout();
        let [u, v] = self.velocity();
        self.conserved[layout.energy()]
            - 0.5 * self.density() * (u * u + v * v)
            - self.gas.weighted(self.partial_densities(), |one| one.formation_enthalpy)
            - self.conserved[layout.vibration()].iter().sum::<f64>()
    }

    pub fn gamma(&self) -> f64 {
        self.gas.gamma(self.partial_densities())
    }

    pub fn pressure(&self) -> f64 {
        (self.gamma() - 1.0) * self.thermal_energy()
    }

    pub fn temperature(&self) -> f64 {
        self.thermal_energy() / self.gas.weighted(self.partial_densities(), |one| one.heat_capacity)
    }

    /// The frozen speed of sound.
    pub fn sound_speed(&self) -> f64 {
        (self.gamma() * self.pressure() / self.density()).sqrt()
    }

    pub fn mach(&self) -> f64 {
        let [u, v] = self.velocity();
        (u * u + v * v).sqrt() / self.sound_speed()
    }

    /// e_v in J per kg of that species. It is undefined where the species is absent.
    pub fn vibrational_energy(&self, molecule: &Molecule) -> Option<f64> {
        let density = self.conserved[molecule.species.0];
        // A subnormal density has too few digits left to divide by.
        (density >= f64::MIN_POSITIVE).then(|| self.conserved[molecule.variable] / density)
    }

    /// A mere trace has none, since its energy is then round-off, and differs from one machine to the next.
    pub fn vibrational_temperature(&self, molecule: &Molecule) -> Option<f64> {
        /// This is less than one molecule in ten tonnes of gas.
        const LEAST_FRACTION: f64 = 1e-30;
        let is_present = self.conserved[molecule.species.0] > LEAST_FRACTION * self.density();
        self.vibrational_energy(molecule).filter(|_| is_present).map(|energy| molecule.temperature(energy))
    }

    /// s = Σ Y_s (c_v,s ln(c_v,s T) − r_s ln ρ_s) + Σ Y_s s_v,s, in J/(kg K) (the paper, §2.2). An absent
    /// species adds its limit, 0.
    pub fn entropy(&self) -> f64 {
        let temperature = self.temperature();
        let translation: f64 = (self.gas.species().iter().zip(self.partial_densities()))
            .filter(|(_, density)| **density > 0.0)
            .map(|(one, density)| {
                density * (one.heat_capacity * (one.heat_capacity * temperature).ln() - one.gas_constant * density.ln())
            })
            .sum();
        let vibration: f64 = (self.gas.molecules().iter())
            .filter_map(|molecule| {
                Some(self.conserved[molecule.species.0] * molecule.entropy(self.vibrational_energy(molecule)?))
            })
            .sum();
        (translation + vibration) / self.density()
    }

    pub fn state(&self) -> State {
        State {
            density: self.density(),
            velocity: self.velocity(),
            pressure: self.pressure(),
            mass_fractions: self.gas.species_ids().map(|id| self.mass_fraction(id)).collect(),
            vibration: (self.gas.molecules().iter())
                .map(|molecule| self.vibrational_energy(molecule).unwrap_or(0.0))
                .collect(),
        }
    }

    /// Returns the first reason why the state is not admissible. Unlike in the paper, exact zeros of a
    /// species or of a vibrational energy are admissible.
    pub fn inadmissibility(&self) -> Option<Inadmissibility> {
        // Among subnormal numbers rounding is absolute, so their sign says nothing.
        let negative = |value: f64| value < -f64::MIN_POSITIVE;
        if self.conserved.iter().any(|value| !value.is_finite()) {
            return Some(Inadmissibility::NotFinite);
        }
        if self.density() <= 0.0 {
            return Some(Inadmissibility::Density(self.density()));
        }
        if let Some(id) = self.gas.species_ids().find(|id| negative(self.conserved[id.0])) {
            return Some(Inadmissibility::PartialDensity(id, self.conserved[id.0]));
        }
        if self.thermal_energy() <= 0.0 {
            return Some(Inadmissibility::ThermalEnergy(self.thermal_energy()));
        }
        (self.gas.molecules().iter())
            .find(|molecule| negative(self.conserved[molecule.variable]))
            .map(|molecule| Inadmissibility::VibrationalEnergy(molecule.species, self.conserved[molecule.variable]))
    }
}

impl Gas {
    pub fn temperature(&self, state: &State) -> f64 {
        state.pressure / (state.density * self.gas_constant(&state.mass_fractions))
    }

    pub fn sound_speed(&self, state: &State) -> f64 {
        (self.gamma(&state.mass_fractions) * state.pressure / state.density).sqrt()
    }

    /// Returns e = E − |v|²/2 in J/kg, with the energies of formation and vibration.
    pub fn internal_energy(&self, state: &State) -> f64 {
        self.conserved(&State { velocity: [0.0; 2], ..state.clone() })[self.layout().energy()] / state.density
    }

    /// Returns a gas at rest whose every T_v is T.
    pub fn thermal_state(&self, density: f64, temperature: f64, mass_fractions: Vec<f64>) -> State {
        State {
            density,
            velocity: [0.0; 2],
            pressure: density * self.gas_constant(&mass_fractions) * temperature,
            mass_fractions,
            vibration: self.molecules().iter().map(|molecule| molecule.energy(temperature)).collect(),
        }
    }

    pub fn conserved(&self, state: &State) -> Vec<f64> {
        let State { density, velocity: [u, v], pressure, ref mass_fractions, ref vibration } = *state;
        let vibration: Vec<f64> = (self.molecules().iter().zip(vibration))
            .map(|(molecule, energy)| density * mass_fractions[molecule.species.0] * energy)
            .collect();
        let energy = pressure / (self.gamma(mass_fractions) - 1.0)
            + density * (0.5 * (u * u + v * v) + self.weighted(mass_fractions, |one| one.formation_enthalpy))
            + vibration.iter().sum::<f64>();
        (mass_fractions.iter().map(|fraction| density * fraction))
            .chain([density * u, density * v, energy])
            .chain(vibration)
            .collect()
    }

    /// Reads physical quantities from conserved variables.
    pub fn conserved_state<'a>(&'a self, conserved: &'a [f64]) -> ConservedState<'a> {
        ConservedState { gas: self, conserved }
    }
}
