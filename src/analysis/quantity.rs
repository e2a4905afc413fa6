//! The fields that can be plotted and exported.

use super::schlieren::schlieren;
use super::{Curve, along_line};
use crate::gas::{ConservedState, Gas, SpeciesId};
use crate::input::Dimension;
use crate::mesh::CellId;
use crate::solver::{Problem, Solution};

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
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem} {}", formula(gas, species)))
    }

    pub fn label(self, gas: &Gas) -> String {
        let stem = self.labels().label;
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem} of {}", formula(gas, species)))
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
            Self::MoleFraction(species) => {
                let moles = |id: SpeciesId| state.partial_densities()[id.0] / state.gas.species()[id.0].molar_mass();
                moles(species) / state.gas.species_ids().map(moles).sum::<f64>()
            }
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

/// Only a built-in name is known to be a chemical formula.
fn formula(gas: &Gas, species: SpeciesId) -> String {
    let name = gas.name(species);
    if gas.species()[species.0].built_in.is_some() { name.replace('2', "₂") } else { name.to_owned() }
}
