//! The fields that can be plotted and exported.

use super::schlieren::schlieren;
use super::{Curve, along_line};
use crate::gas::{ConservedState, Gas, SpeciesId};
use crate::input::Dimension;
use crate::mesh::CellId;
use crate::solver::{Problem, Solution};

/// f_p = √(n_e e²/(ε₀ m_e))/(2π) is this factor times √n_e, in SI units.
const PLASMA_FREQUENCY_FACTOR: f64 = 8.978_662_82;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Density,
    VelocityX,
    VelocityY,
    Pressure,
    Temperature,
    Mach,
    Gamma,
    Entropy,
    MassFraction(SpeciesId),
    VibrationalEnergy(SpeciesId),
    VibrationalTemperature(SpeciesId),
    MoleFraction(SpeciesId),
    /// The ratio Tv/T is 1 in thermal equilibrium.
    TemperatureRatio(SpeciesId),
    ElectronDensity,
    /// A radio wave below this frequency cannot pass.
    PlasmaFrequency,
    /// The shade runs from 0 where the density is uniform to 1 at its steepest fronts.
    Schlieren,
}

impl Quantity {
    /// Returns the columns of a CSV file, in their order.
    pub fn columns(gas: &Gas, line: bool) -> Vec<Self> {
        let mut columns = vec![Self::Density, Self::VelocityX];
        columns.extend((!line).then_some(Self::VelocityY));
        columns.extend([Self::Pressure, Self::Temperature, Self::Mach, Self::Gamma, Self::Entropy]);
        columns.extend(gas.species_ids().map(Self::MassFraction));
        for molecule in gas.molecules() {
            columns.extend([Self::VibrationalEnergy(molecule.species), Self::VibrationalTemperature(molecule.species)]);
        }
        columns.extend(gas.electrons().into_iter().flat_map(|_| [Self::ElectronDensity, Self::PlasmaFrequency]));
        columns
    }

    pub fn all(problem: &Problem) -> Vec<Self> {
        let line = problem.mesh.is_line();
        let applies = |quantity: &Self| match quantity {
            Self::VelocityY | Self::Schlieren => !line,
            Self::MoleFraction(_) => problem.gas.species().len() > 1,
            _ => true,
        };
        Self::known(&problem.gas).filter(applies).collect()
    }

    /// Returns every quantity that this gas has on some mesh.
    pub fn known(gas: &Gas) -> impl Iterator<Item = Self> {
        let ratios = gas.molecules().iter().map(|molecule| Self::TemperatureRatio(molecule.species));
        let derived = ratios.chain(gas.species_ids().map(Self::MoleFraction));
        Self::columns(gas, false).into_iter().chain([Self::Schlieren]).chain(derived)
    }

    /// Finds a quantity by its exact name, or failing that by its name in any letter case.
    pub fn parse(name: &str, gas: &Gas) -> Option<Self> {
        let known = || Self::known(gas);
        (known().find(|quantity| quantity.name(gas) == name))
            .or_else(|| known().find(|quantity| quantity.name(gas).eq_ignore_ascii_case(name)))
    }

    /// Returns the name as files and the command line spell it.
    pub fn name(self, gas: &Gas) -> String {
        let stem = self.labels().name;
        let divisor = if matches!(self, Self::TemperatureRatio(_)) { "/T" } else { "" };
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem}_{}{divisor}", gas.name(species)))
    }

    pub fn symbol(self, gas: &Gas) -> String {
        let stem = self.labels().symbol;
        self.species()
            .map_or_else(|| stem.to_owned(), |species| format!("{stem} {}", gas.species()[species.0].formula()))
    }

    pub fn label(self, gas: &Gas) -> String {
        let stem = self.labels().label;
        self.species()
            .map_or_else(|| stem.to_owned(), |species| format!("{stem} of {}", gas.species()[species.0].formula()))
    }

    /// Returns the SI unit, which is empty for a pure number.
    pub fn unit(self) -> &'static str {
        self.labels().unit
    }

    pub fn dimension(self) -> Dimension {
        match self {
            Self::Density => Dimension::Density,
            Self::VelocityX | Self::VelocityY => Dimension::Speed,
            Self::Pressure => Dimension::Pressure,
            Self::Temperature | Self::VibrationalTemperature(_) => Dimension::Temperature,
            Self::Entropy => Dimension::GasConstant,
            Self::ElectronDensity => Dimension::NumberDensity,
            Self::PlasmaFrequency => Dimension::Frequency,
            Self::VibrationalEnergy(_) => Dimension::SpecificEnergy,
            Self::Mach | Self::Gamma | Self::MassFraction(_) | Self::Schlieren => Dimension::Number,
            Self::MoleFraction(_) | Self::TemperatureRatio(_) => Dimension::Number,
        }
    }

    /// Returns the text for an axis or a colour bar.
    pub fn caption(self, gas: &Gas) -> String {
        let mut caption = self.label(gas);
        if self.species().is_none() && self != Self::Schlieren {
            caption = format!("{caption} {}", self.symbol(gas));
        }
        if self.unit().is_empty() { caption } else { format!("{caption} ({})", self.unit()) }
    }

    /// Returns the value in one state, or none where it is undefined. Schlieren has none, since it needs the
    /// neighbours.
    pub fn of(self, state: ConservedState) -> Option<f64> {
        if state.density() == 0.0 {
            return matches!(self, Self::Density | Self::Pressure).then_some(0.0);
        }
        let value = match self {
            Self::Density => state.density(),
            Self::VelocityX => state.velocity()[0],
            Self::VelocityY => state.velocity()[1],
            Self::Pressure => state.pressure(),
            Self::Temperature => state.temperature(),
            Self::Mach => state.mach(),
            Self::Gamma => state.gamma(),
            Self::Entropy => state.entropy(),
            Self::MassFraction(species) => state.mass_fraction(species),
            Self::VibrationalEnergy(species) => state.vibrational_energy(state.gas.molecule(species)?)?,
            Self::VibrationalTemperature(species) => state.vibrational_temperature(state.gas.molecule(species)?)?,
            Self::MoleFraction(species) => state.gas.mole_fraction(state.partial_densities(), species),
            Self::ElectronDensity => state.electron_density()?,
            Self::PlasmaFrequency => PLASMA_FREQUENCY_FACTOR * state.electron_density()?.sqrt(),
            Self::TemperatureRatio(species) => Self::VibrationalTemperature(species).of(state)? / state.temperature(),
            Self::Schlieren => return None,
        };
        value.is_finite().then_some(value)
    }

    /// Returns [`Self::of`] in the form that plots take, with NaN for an undefined value.
    pub fn plotted(self, state: ConservedState) -> f64 {
        self.of(state).unwrap_or(f64::NAN)
    }

    /// Returns one value for each cell, which is NaN where the quantity is undefined.
    pub fn field(self, solution: &Solution) -> Vec<f64> {
        match self {
            Self::Schlieren => schlieren(solution.mesh(), &Self::Density.field(solution)),
            _ => solution.cells().map(|state| self.plotted(state)).collect(),
        }
    }

    /// Returns a function that evaluates single cells. It computes the whole field only if the quantity needs that.
    pub(super) fn evaluator(self, solution: &Solution) -> impl Fn(CellId) -> f64 {
        let field = (self == Self::Schlieren).then(|| self.field(solution));
        move |cell| field.as_ref().map_or_else(|| self.plotted(solution.cell(cell)), |field| field[cell.index()])
    }

    /// Returns the cell values against x on a line mesh.
    pub fn profile(self, solution: &Solution) -> Curve {
        along_line(solution.mesh(), self.field(solution))
    }

    /// Returns the same quantity in another gas, or none if that lacks the species.
    pub fn carried(self, from: &Gas, to: &Gas) -> Option<Self> {
        let find = |species| to.find(from.name(species));
        Some(match self {
            Self::MassFraction(species) => Self::MassFraction(find(species)?),
            Self::MoleFraction(species) => Self::MoleFraction(find(species)?),
            Self::VibrationalEnergy(species) => Self::VibrationalEnergy(find(species)?),
            Self::VibrationalTemperature(species) => Self::VibrationalTemperature(find(species)?),
            Self::TemperatureRatio(species) => Self::TemperatureRatio(find(species)?),
            other => other,
        })
    }

    /// Returns [`Self::field`] for a quantity of `gas`, which need not be the solution's own.
    pub fn field_in(self, gas: &Gas, solution: &Solution) -> Vec<f64> {
        let undefined = || vec![f64::NAN; solution.mesh().cell_count()];
        self.carried(gas, solution.gas()).map_or_else(undefined, |own| own.field(solution))
    }

    pub fn species(self) -> Option<SpeciesId> {
        match self {
            Self::MoleFraction(species)
            | Self::TemperatureRatio(species)
            | Self::MassFraction(species)
            | Self::VibrationalEnergy(species)
            | Self::VibrationalTemperature(species) => Some(species),
            _ => None,
        }
    }

    fn labels(self) -> Labels {
        let (name, symbol, label, unit) = match self {
            Self::Density => ("rho", "ρ", "Density", "kg/m³"),
            Self::VelocityX => ("u", "u", "Velocity", "m/s"),
            Self::VelocityY => ("v", "v", "Cross velocity", "m/s"),
            Self::Pressure => ("p", "p", "Pressure", "Pa"),
            Self::Temperature => ("T", "T", "Temperature", "K"),
            Self::Mach => ("mach", "M", "Mach number", ""),
            Self::Gamma => ("gamma", "γ(Y)", "Heat capacity ratio", ""),
            Self::Entropy => ("entropy", "s", "Entropy", "J/(kg K)"),
            Self::MassFraction(_) => ("Y", "Y", "Mass fraction", ""),
            Self::VibrationalEnergy(_) => ("ev", "eᵥ", "Vibrational energy", "J/kg"),
            Self::VibrationalTemperature(_) => ("Tv", "Tᵥ", "Vibrational temperature", "K"),
            Self::MoleFraction(_) => ("X", "X", "Mole fraction", ""),
            Self::TemperatureRatio(_) => ("Tv", "Tᵥ/T", "Tᵥ/T", ""),
            Self::ElectronDensity => ("electron_density", "nₑ", "Electron density", "1/m³"),
            Self::PlasmaFrequency => ("plasma_frequency", "fₚ", "Plasma frequency", "Hz"),
            Self::Schlieren => ("schlieren", "Schlieren", "Schlieren", ""),
        };
        Labels { name, symbol, label, unit }
    }
}

struct Labels {
    name: &'static str,
    symbol: &'static str,
    label: &'static str,
    unit: &'static str,
}
