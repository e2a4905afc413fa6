//! The unknowns x and the equations of a Newton step in one cell.
//!
//! The first four unknowns are δρ/ρ at fixed composition, δu/a, δv/a and δp/p, with a the problem's speed.
//! Their equations are those of mass, momentum and energy. Then come δY_s for each species but one, which
//! takes up the balance, and δ(Y_s e_v)/a² for each molecule, each with its own equation. Mass fractions
//! or vibrational energies that are uniform and have no sources stay so, and are left out.

use crate::gas::{ConservedState, Layout};
use crate::solver::scheme::{Boundary, Scheme};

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
#[derive(Clone, Debug, PartialEq)]
pub struct Convected {
    pub variable: usize,
    /// The change of the variable over ρx: 1 for a species and a² for a vibrational energy.
    pub scale: f64,
    /// The change of the balancing species for a unit change of the variable.
    pub balance: f64,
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
    /// a.
    pub speed: f64,
    /// The factor that makes each conserved variable dimensionless.
    pub weights: Vec<f64>,
}

impl Unknowns {
    /// `cells` holds the conserved variables, cell after cell.
    pub fn new(scheme: &Scheme, cells: &[f64]) -> Self {
        let (layout, speed) = (scheme.layout, scheme.scales.speed);
        let inflows = scheme.boundaries.iter().filter_map(|boundary| match boundary {
            Boundary::Inflow { conserved, .. } => Some(&conserved[..]),
            _ => None,
        });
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
        let balancing = scheme.main_species;
        let mut convected = Vec::new();
        if scheme.reacts() || varies(layout.densities(), 1.0) {
            let base = scheme.species[balancing];
            convected.extend((scheme.species.iter().enumerate()).filter(|(variable, _)| *variable != balancing).map(
                |(variable, one)| Convected {
                    variable,
                    scale: 1.0,
                    balance: -1.0,
                    heat_capacity: one.heat_capacity - base.heat_capacity,
                    gas_constant: one.gas_constant - base.gas_constant,
                    energy: one.formation - base.formation,
                },
            ));
        }
        if scheme.kinetics.is_some() || varies(layout.vibration(), speed * speed) {
            convected.extend(layout.vibration().map(|variable| Convected {
                variable,
                scale: speed * speed,
                balance: 0.0,
                heat_capacity: 0.0,
                gas_constant: 0.0,
                energy: 1.0,
            }));
        }
        Self { layout, convected, balancing, speed, weights: scheme.scales.weights(layout) }
    }

    pub fn count(&self) -> usize {
        FLOW + self.convected.len()
    }

    /// Blocks are padded to whole vectors, with unknowns that stay zero.
    pub fn padded_count(&self) -> usize {
        self.count().next_multiple_of(4)
    }

    /// Calls `set` with each component of U + factor · (∂U/∂x) x.
    #[inline(always)]
    pub fn displace(&self, u: &[f64], flow: &CellFlow, x: &[f32], factor: f64, mut set: impl FnMut(usize, f64)) {
        let x = |unknown: usize| factor * f64::from(x[unknown]);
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
        let mut balancing = u[self.balancing] * growth;
        for (index, one) in self.convected.iter().enumerate() {
            let change = flow.rho * one.scale * x(FLOW + index);
            set(one.variable, u[one.variable] * growth + change);
            balancing += one.balance * change;
            energy += one.energy_derivative(flow) * change;
        }
        set(self.balancing, balancing);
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
        for (index, one) in self.convected.iter().enumerate() {
            set(FLOW + index, weighted(one.variable));
        }
    }

    /// Writes the dimensionless U, and after it the energy's row of ∂U/∂x. The other rows follow from U:
    /// ∂U_k/∂x_0 = U_k, and ∂U_k/∂x_k = U_0 for k > 0.
    pub fn linearise(&self, u: &[f64], flow: &CellFlow, out: &mut [f32]) {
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
    }
}
