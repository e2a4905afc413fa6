//! The fields that can be plotted and exported.

use super::Curve;
use crate::gas::{ConservedState, Gas, GasModel, SpeciesId};
use crate::mesh::{Across, Mesh};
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
    /// From 0 where the density is uniform to 1 at its steepest fronts.
    Schlieren,
}

impl Quantity {
    /// The columns of a CSV file, in their order.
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
        Self::columns(&problem.gas, line).into_iter().chain((!line).then_some(Self::Schlieren)).collect()
    }

    /// The quantities of these names, or else those that show the problem best.
    pub fn chosen(problem: &Problem, names: &[String]) -> Vec<Self> {
        let gas = &problem.gas;
        let mut chosen: Vec<Self> = names.iter().filter_map(|name| Self::parse(name, gas)).collect();
        if !chosen.is_empty() {
            return chosen;
        }
        if !problem.mesh.is_line() {
            return vec![if problem.settings.is_steady() { Self::Mach } else { Self::Density }];
        }
        chosen.extend([Self::Density, Self::VelocityX, Self::Pressure, Self::Temperature]);
        if let Some(molecule) = gas.molecules().first().filter(|_| problem.model != GasModel::Frozen) {
            chosen.extend([Self::VibrationalTemperature(molecule.species), Self::MassFraction(molecule.species)]);
        }
        chosen
    }

    /// The exact name wins; failing that, any letter case will do.
    pub fn parse(name: &str, gas: &Gas) -> Option<Self> {
        let known = || Self::columns(gas, false).into_iter().chain([Self::Schlieren]);
        (known().find(|quantity| quantity.name(gas) == name))
            .or_else(|| known().find(|quantity| quantity.name(gas).eq_ignore_ascii_case(name)))
    }

    /// As files and the command line spell it.
    pub fn name(self, gas: &Gas) -> String {
        let stem = self.wording().name;
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem}_{}", gas.name(species)))
    }

    pub fn symbol(self, gas: &Gas) -> String {
        let stem = self.wording().symbol;
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem} {}", formula(gas, species)))
    }

    pub fn label(self, gas: &Gas) -> String {
        let stem = self.wording().label;
        self.species().map_or_else(|| stem.to_owned(), |species| format!("{stem} of {}", formula(gas, species)))
    }

    /// Empty for a pure number.
    pub fn unit(self) -> &'static str {
        self.wording().unit
    }

    /// For an axis or a colour bar.
    pub fn caption(self, gas: &Gas) -> String {
        let mut caption = self.label(gas);
        if self.species().is_none() && self != Self::Schlieren {
            caption = format!("{caption} {}", self.symbol(gas));
        }
        if self.unit().is_empty() { caption } else { format!("{caption} ({})", self.unit()) }
    }

    /// None where it is undefined, and for schlieren, which needs the neighbours.
    pub fn of(self, parcel: ConservedState) -> Option<f64> {
        if parcel.density() == 0.0 {
            return matches!(self, Self::Density | Self::Pressure).then_some(0.0);
        }
        let value = match self {
            Self::Density => parcel.density(),
            Self::VelocityX => parcel.velocity()[0],
            Self::VelocityY => parcel.velocity()[1],
            Self::Pressure => parcel.pressure(),
            Self::Temperature => parcel.temperature(),
            Self::Mach => parcel.mach(),
            Self::Gamma => parcel.gamma(),
            Self::Entropy => parcel.entropy(),
            Self::MassFraction(species) => parcel.mass_fraction(species),
            Self::VibrationalEnergy(species) => parcel.vibrational_energy(parcel.gas.molecule(species)?)?,
            Self::VibrationalTemperature(species) => parcel.vibrational_temperature(parcel.gas.molecule(species)?)?,
            Self::Schlieren => return None,
        };
        value.is_finite().then_some(value)
    }

    /// As [`Self::of`], with NaN for undefined: the form that plots take.
    pub fn plotted(self, parcel: ConservedState) -> f64 {
        self.of(parcel).unwrap_or(f64::NAN)
    }

    /// One value for each cell; NaN where it is undefined.
    pub fn field(self, solution: &Solution) -> Vec<f64> {
        match self {
            Self::Schlieren => schlieren(solution.mesh(), &Self::Density.field(solution)),
            _ => solution.cells().map(|parcel| self.plotted(parcel)).collect(),
        }
    }

    /// Against x, for a line mesh.
    pub fn profile(self, solution: &Solution) -> Curve {
        along_line(solution.mesh(), self.field(solution))
    }

    fn species(self) -> Option<SpeciesId> {
        match self {
            Self::MassFraction(species) | Self::VibrationalEnergy(species) | Self::VibrationalTemperature(species) => {
                Some(species)
            }
            _ => None,
        }
    }

    fn wording(self) -> Wording {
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
            Self::Schlieren => ("schlieren", "Schlieren", "Schlieren", ""),
        };
        Wording { name, symbol, label, unit }
    }
}

struct Wording {
    name: &'static str,
    symbol: &'static str,
    label: &'static str,
    unit: &'static str,
}

/// Pairs each cell's value with the x of its centre.
pub fn along_line(mesh: &Mesh, field: impl IntoIterator<Item = f64>) -> Curve {
    mesh.cell_ids().zip(field).map(|(cell, value)| [mesh.centroid(cell)[0], value]).collect()
}

/// Only a built-in name is known to be a chemical formula.
fn formula(gas: &Gas, species: SpeciesId) -> String {
    let name = gas.name(species);
    if gas.species()[species.0].built_in.is_some() { name.replace('2', "₂") } else { name.to_owned() }
}

/// Shades by |∇ ln ρ|, so that waves in a light gas show as well as those in a heavy one.
fn schlieren(mesh: &Mesh, density: &[f64]) -> Vec<f64> {
    // The scale is logarithmic down to about this share of the steepest slope.
    const FAINTEST: f64 = 4e-3;
    const ROUND_OFF: f64 = 1e-10;
    let mut sums = vec![[0.0; 2]; density.len()];
    for face in mesh.faces() {
        let Across::Cell(outer) = face.outer else { continue };
        let [inside, outside] = [face.inner, outer].map(|cell| density[cell.index()]);
        let half_jump = (outside - inside) / (outside + inside);
        if half_jump.abs() > ROUND_OFF {
            let [from, to] = face.nodes.map(|node| mesh.node(node));
            for cell in [face.inner, outer] {
                sums[cell.index()][0] += half_jump * (to[1] - from[1]);
                sums[cell.index()][1] += half_jump * (from[0] - to[0]);
            }
        }
    }
    let slopes: Vec<f64> = mesh.cell_ids().zip(sums).map(|(cell, [x, y])| x.hypot(y) / mesh.area(cell)).collect();
    let steepest = slopes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    slopes.into_iter().map(|slope| (slope / steepest / FAINTEST).ln_1p() / FAINTEST.recip().ln_1p()).collect()
}
