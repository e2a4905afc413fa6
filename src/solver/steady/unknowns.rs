//! The unknowns x and the equations of a Newton step in one cell.
//!
//! The first four unknowns are δρ/ρ at fixed composition, δu/a, δv/a and δp/p, with a the problem's speed.
//! Their equations are those of mass, momentum and energy. Then come δY_s for each species but one, which
//! takes up the balance, and δ(Y_s e_v)/a² for each molecule, each with its own equation. Mass fractions
//! or vibrational energies that are uniform and have no sources stay so, and are left out. So are the electrons,
//! which follow their ions, and any species that is absent and that no reaction makes.
//!
//! In equilibrium the mass fractions of the components take the place of all these, and U follows them along the
//! columns of [`super::tangents`].

use super::linear::padded_size;
use crate::gas::{Components, ConservedState, Layout, SpeciesId};
use crate::solver::scheme::{Boundary, Scheme, SpeciesCoefficients};

/// The positions of the first four unknowns, and of their equations.
pub const MASS: usize = 0;
pub const MOMENTUM: [usize; 2] = [1, 2];
pub const ENERGY: usize = 3;
pub const FLOW: usize = 4;

/// A convected variable counts as uniform if it varies by no more than this, made dimensionless.
const UNIFORM: f64 = 1e-12;

/// The flow in a cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct CellFlow {
    pub rho: f64,
    pub velocity: [f64; 2],
    pub p: f64,
    /// ρ e_t.
    pub thermal: f64,
    pub temperature: f64,
}

impl CellFlow {
    pub fn of(state: ConservedState) -> Self {
        let (gas, densities, thermal) = (state.gas, state.partial_densities(), state.thermal_energy());
        let temperature = thermal / gas.weighted(densities, |one| one.heat_capacity);
        let p = temperature * gas.gas_constant(densities);
        Self { rho: state.density(), velocity: state.velocity(), p, thermal, temperature }
    }
}

/// An unknown beyond the first four.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Convected {
    pub variable: usize,
    /// The change of the variable over ρx: 1 for a species and a² for a vibrational energy.
    pub scale: f64,
    /// The change of the balancing species for a unit change of the variable.
    pub balance: f64,
    /// The change of the electrons, likewise.
    pub electrons: f64,
    /// The changes of Σ ρ_s c_v,s, of Σ ρ_s r_s, and of the energy of formation and vibration, likewise.
    heat_capacity: f64,
    gas_constant: f64,
    energy: f64,
}

impl Convected {
    /// Returns the change of ρE for a unit change of the variable, at fixed ρ, v and p.
    #[inline(always)]
    pub fn energy_derivative(&self, flow: &CellFlow) -> f64 {
        flow.temperature * (self.heat_capacity - flow.thermal / flow.p * self.gas_constant) + self.energy
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unknowns {
    pub layout: Layout,
    pub convected: Vec<Convected>,
    /// The species that takes up the balance.
    pub balancing: usize,
    pub electrons: Option<usize>,
    /// In equilibrium, the mass of each convected component in a kilogram of each species.
    pub content: Option<Vec<Vec<f64>>>,
    /// a.
    pub speed: f64,
    /// The factor that makes each conserved variable dimensionless.
    pub weights: Vec<f64>,
}

impl Unknowns {
    /// `cells` holds the conserved variables, cell after cell.
    pub fn new(scheme: &Scheme, cells: &[f64]) -> Self {
        let (layout, speed) = (scheme.layout, scheme.scales.speed);
        let inflows = scheme.boundaries.iter().filter_map(Boundary::outer_state).map(|outer| &outer.conserved[..]);
        let states = cells.chunks_exact(layout.variables()).chain(inflows);
        let density = |state: &[f64]| state[layout.densities()].iter().sum::<f64>();
        let varies = |variables: std::ops::Range<usize>, scale: f64| {
            let first: Vec<f64> = cells[variables.clone()].iter().map(|value| value / density(cells)).collect();
            states.clone().any(|state| {
                let rho = density(state);
                (state[variables.clone()].iter().zip(&first))
                    .any(|(value, y)| (value - rho * y).abs() > UNIFORM * scale * rho)
            })
        };
        let (balancing, weights) = (scheme.main_species, scheme.scales.weights(layout));
        if let Some(equilibrium) = &scheme.equilibrium {
            let Components { mut species, mut content } = equilibrium.components();
            let fraction =
                |content: &[f64], state: &[f64]| component(content, |variable| state[variable]) / density(state);
            let is_uniform = content.iter().all(|content| {
                let first = fraction(content, cells);
                states.clone().all(|state| (fraction(content, state) - first).abs() <= UNIFORM)
            });
            let most = (0..content.len()).max_by(|&a, &b| content[a][balancing].total_cmp(&content[b][balancing]));
            let (balancing, _) = (species.remove(most.unwrap_or(0)).0, content.remove(most.unwrap_or(0)));
            content.retain(|_| !is_uniform);
            let unknown = |id: &SpeciesId| Convected { variable: id.0, scale: 1.0, ..Convected::default() };
            let convected = species.iter().take(content.len()).map(unknown).collect();
            return Self { layout, convected, balancing, electrons: None, content: Some(content), speed, weights };
        }
        let electrons = scheme.gas.electrons().map(|electrons| electrons.species.0);
        let is_present = |species: usize| scheme.reacts() || states.clone().any(|state| state[species] > 0.0);
        let mut convected = Vec::new();
        if scheme.reacts() || varies(layout.densities(), 1.0) {
            let ions = scheme.gas.electrons().map_or(&[][..], |electrons| &electrons.ions);
            let freed = |variable: usize| ions.iter().find(|(ion, _)| ion.0 == variable).map_or(0.0, |(_, mass)| *mass);
            let unknown = |variable: usize| {
                let balance = -(1.0 + freed(variable)) / (1.0 + freed(balancing));
                let own_electrons = freed(variable) + balance * freed(balancing);
                let change = |property: fn(&SpeciesCoefficients) -> f64| {
                    let of = |variable: usize| property(&scheme.species[variable]);
                    of(variable)
                        + balance * of(balancing)
                        + electrons.map_or(0.0, |electrons| own_electrons * of(electrons))
                };
                Convected {
                    variable,
                    scale: 1.0,
                    balance,
                    electrons: own_electrons,
                    heat_capacity: change(|one| one.heat_capacity),
                    gas_constant: change(|one| one.gas_constant),
                    energy: change(|one| one.formation),
                }
            };
            convected.extend(
                layout
                    .densities()
                    .filter(|&variable| variable != balancing && Some(variable) != electrons && is_present(variable))
                    .map(unknown),
            );
        }
        if scheme.kinetics.is_some() || varies(layout.vibration(), speed * speed) {
            let molecules = scheme.gas.molecules().iter().filter(|molecule| is_present(molecule.species.0));
            convected.extend(molecules.map(|molecule| Convected {
                variable: molecule.variable,
                scale: speed * speed,
                energy: 1.0,
                ..Convected::default()
            }));
        }
        Self { layout, convected, balancing, electrons, content: None, speed, weights }
    }

    pub fn count(&self) -> usize {
        FLOW + self.convected.len()
    }

    /// Blocks are padded with unknowns that stay zero.
    pub fn padded_count(&self) -> usize {
        padded_size(self.count())
    }

    /// Returns how many values a cell has in the columns of [`super::tangents`].
    pub fn tangent_length(&self) -> usize {
        if self.content.is_some() { (2 + self.convected.len()) * self.layout.variables() } else { 0 }
    }

    /// Does for a gas in equilibrium what [`Self::displace`] does.
    fn displace_along(
        &self,
        tangents: &[f64],
        u: &[f64],
        flow: &CellFlow,
        x: impl Fn(usize) -> f64,
        mut set: impl FnMut(usize, f64),
    ) {
        let momentum = [0, 1].map(|axis| flow.rho * self.speed * x(MOMENTUM[axis]));
        for (variable, value) in u.iter().enumerate() {
            let columns = tangents[variable..].iter().step_by(u.len()).zip([MASS, ENERGY].into_iter().chain(FLOW..));
            let by_velocity = match self.layout.momentum().iter().position(|&own| own == variable) {
                Some(axis) => momentum[axis],
                None if variable == self.layout.energy() => {
                    flow.velocity[0] * momentum[0] + flow.velocity[1] * momentum[1]
                }
                None => 0.0,
            };
            set(variable, value + columns.fold(by_velocity, |sum, (tangent, unknown)| sum + tangent * x(unknown)));
        }
    }

    /// Calls `set` with each component of U + factor · (∂U/∂x) x. Out of equilibrium there are no `tangents`.
    #[inline(always)]
    pub fn displace(
        &self,
        u: &[f64],
        flow: &CellFlow,
        tangents: &[f64],
        x: &[f32],
        factor: f64,
        mut set: impl FnMut(usize, f64),
    ) {
        let x = |unknown: usize| factor * f64::from(x[unknown]);
        if !tangents.is_empty() {
            return self.displace_along(tangents, u, flow, x, set);
        }
        let (layout, growth) = (self.layout, 1.0 + x(MASS));
        let mut energy = u[layout.energy()] * growth + flow.thermal * (x(ENERGY) - x(MASS));
        for (axis, variable) in layout.momentum().into_iter().enumerate() {
            let change = flow.rho * self.speed * x(MOMENTUM[axis]);
            set(variable, u[variable] * growth + change);
            energy += flow.velocity[axis] * change;
        }
        for variable in layout.densities() {
            set(variable, u[variable] * growth);
        }
        for variable in layout.vibration() {
            set(variable, u[variable] * growth);
        }
        let (mut balancing, mut freed) = (u[self.balancing] * growth, 0.0);
        for (index, one) in self.convected.iter().enumerate() {
            let change = flow.rho * one.scale * x(FLOW + index);
            set(one.variable, u[one.variable] * growth + change);
            balancing += one.balance * change;
            freed += one.electrons * change;
            energy += one.energy_derivative(flow) * change;
        }
        set(self.balancing, balancing);
        if let Some(electrons) = self.electrons {
            set(electrons, u[electrons] * growth + freed);
        }
        set(layout.energy(), energy);
    }

    /// Calls `set` with the dimensionless component of each equation. `value` reads a conserved variable.
    #[inline(always)]
    pub fn project(&self, value: impl Fn(usize) -> f64, mut set: impl FnMut(usize, f64)) {
        let weighted = |variable: usize| value(variable) * self.weights[variable];
        let [x, y] = self.layout.momentum();
        set(MASS, self.layout.densities().map(&value).sum::<f64>() * self.weights[0]);
        set(MOMENTUM[0], weighted(x));
        set(MOMENTUM[1], weighted(y));
        set(ENERGY, weighted(self.layout.energy()));
        if let Some(content) = &self.content {
            return content
                .iter()
                .zip(FLOW..)
                .for_each(|(content, equation)| set(equation, component(content, &value) * self.weights[0]));
        }
        for (index, one) in self.convected.iter().enumerate() {
            set(FLOW + index, weighted(one.variable));
        }
    }

    /// Writes the dimensionless U, and after it the energy's row of ∂U/∂x. The other rows follow from U:
    /// ∂U_k/∂x_0 = U_k, and ∂U_k/∂x_k = U_0 for k > 0.
    pub fn linearise(&self, u: &[f64], flow: &CellFlow, tangents: &[f64], out: &mut [f32]) {
        let (state, energy_row) = out.split_at_mut(self.padded_count());
        self.project(|variable| u[variable], |equation, value| state[equation] = value as f32);
        let mut set =
            |unknown: usize, value: f64| energy_row[unknown] = (value * self.weights[self.layout.energy()]) as f32;
        set(MASS, u[self.layout.energy()] - flow.thermal);
        (0..2).for_each(|axis| set(MOMENTUM[axis], flow.rho * self.speed * flow.velocity[axis]));
        set(ENERGY, flow.thermal);
        for (index, one) in self.convected.iter().enumerate() {
            set(FLOW + index, one.energy_derivative(flow) * flow.rho * one.scale);
        }
        for (column, unknown) in
            tangents.chunks_exact(self.layout.variables()).zip([MASS, ENERGY].into_iter().chain(FLOW..))
        {
            set(unknown, column[self.layout.energy()]);
        }
    }
}

/// Returns the density of a component, from that of each species.
#[inline(always)]
fn component(content: &[f64], density: impl Fn(usize) -> f64) -> f64 {
    content.iter().enumerate().map(|(variable, mass)| mass * density(variable)).sum()
}
