//! Steady isentropic flow of a gas that is frozen or in equilibrium (Vincenti and Kruger, Introduction to Physical Gas
//! Dynamics, chapter VI):
//!
//! ```text
//! de/d(ln ρ) = p/ρ,    e + p/ρ + u²/2 = H
//! ```
//!
//! The first is integrated once, and then interpolated by cubics in ln ρ.

use super::Relaxed;
use crate::gas::{Equilibrium, Gas, State};
use crate::numerics::{bisect, rk4_step, root_of_increasing};

/// The step in ln ρ, with which the interpolated p has a relative error of about 1e-7.
const STEP: f64 = 0.04;
const MAX_STEPS: usize = 1500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    Subsonic,
    Supersonic,
}

/// The states of one entropy and one total enthalpy, each known by its ln ρ.
pub struct Isentrope<'a> {
    gas: &'a Gas,
    equilibrium: Option<Equilibrium>,
    total_enthalpy: f64,
    /// Each node is (ln ρ, e, p/ρ), in rising order.
    nodes: Vec<[f64; 3]>,
    /// The gas at each node.
    states: Vec<State>,
}

impl<'a> Isentrope<'a> {
    /// Tabulates the flow through `start`, from rest to beyond the sonic point, and on until its mass flux is the
    /// fraction `least_flux` of the sonic one. It gives none if the equilibrium fails on the way.
    pub fn through(gas: &'a Gas, relaxed: Relaxed, start: &State, least_flux: f64) -> Option<Self> {
        let equilibrium = relaxed.equilibrium(gas);
        let start = equilibrium.as_ref().map_or_else(|| start.clone(), |equilibrium| equilibrium.relaxed(start));
        let first = [start.density.ln(), gas.internal_energy(&start), start.pressure / start.density];
        let total_enthalpy = first[1] + first[2] + 0.5 * start.velocity[0].powi(2);
        let mut flow = Self { gas, equilibrium, total_enthalpy, nodes: vec![first], states: vec![start] };
        while flow.nodes.len() < 2 || flow.flux_at(flow.nodes[flow.nodes.len() - 1]) > 0.0 {
            flow.extend(STEP)?;
        }
        flow.reverse();
        let mut sonic_flux = 0.0;
        loop {
            let flux = flow.extend(-STEP).map(|node| flow.flux_at(node))?;
            if flux < least_flux.min(0.99) * sonic_flux {
                flow.reverse();
                return Some(flow);
            }
            sonic_flux = flux.max(sonic_flux);
        }
    }

    fn reverse(&mut self) {
        self.nodes.reverse();
        self.states.reverse();
    }

    /// Adds a node beyond the last.
    fn extend(&mut self, step: f64) -> Option<[f64; 3]> {
        let near = self.states.last()?;
        let [ln_rho, e, _] = *self.nodes.last().filter(|_| self.nodes.len() < MAX_STEPS)?;
        let slope = |ln_rho: f64, [e]: [f64; 1]| [self.at_rest(near, ln_rho, e).pressure / ln_rho.exp()];
        let [e] = rk4_step(slope, ln_rho, [e], step);
        let state = self.at_rest(near, ln_rho + step, e);
        let node = Some([ln_rho + step, e, state.pressure / state.density]).filter(|node| node[2] > 0.0)?;
        self.nodes.push(node);
        self.states.push(state);
        Some(node)
    }

    /// Returns the gas at ρ and e. The state `near` gives the frozen composition, or the first guess of the equilibrium.
    fn at_rest(&self, near: &State, ln_rho: f64, e: f64) -> State {
        let (density, gamma) = (ln_rho.exp(), self.gas.gamma(&near.mass_fractions));
        let pressure = density * (near.pressure / near.density + (gamma - 1.0) * (e - self.gas.internal_energy(near)));
        let frozen = State { density, pressure, velocity: [0.0; 2], ..near.clone() };
        self.equilibrium.as_ref().map_or_else(|| frozen.clone(), |equilibrium| equilibrium.relaxed(&frozen))
    }

    /// Returns (ln ρ, e, p/ρ) from Hermite's cubic for e and its derivative.
    fn interpolated(&self, ln_rho: f64) -> [f64; 3] {
        let next = self.nodes.partition_point(|node| node[0] < ln_rho).clamp(1, self.nodes.len() - 1);
        let ([x0, e0, s0], [x1, e1, s1]) = (self.nodes[next - 1], self.nodes[next]);
        let (t, secant) = ((ln_rho - x0) / (x1 - x0), (e1 - e0) / (x1 - x0));
        let (a, b) = (3.0 * secant - 2.0 * s0 - s1, s0 + s1 - 2.0 * secant);
        [ln_rho, e0 + (ln_rho - x0) * (s0 + t * (a + t * b)), s0 + t * (2.0 * a + 3.0 * t * b)]
    }

    fn flux_at(&self, [ln_rho, e, p_by_rho]: [f64; 3]) -> f64 {
        ln_rho.exp() * (2.0 * (self.total_enthalpy - e - p_by_rho)).max(0.0).sqrt()
    }

    /// Returns ρu.
    pub fn mass_flux(&self, ln_rho: f64) -> f64 {
        self.flux_at(self.interpolated(ln_rho))
    }

    pub fn pressure(&self, ln_rho: f64) -> f64 {
        ln_rho.exp() * self.interpolated(ln_rho)[2]
    }

    fn range(&self) -> [f64; 2] {
        [self.nodes[0][0], self.nodes[self.nodes.len() - 1][0]]
    }

    /// Returns the ln ρ at which the mass flux is greatest.
    pub fn sonic_point(&self) -> f64 {
        bisect(self.range(), |ln_rho| self.mass_flux(ln_rho + 1e-4) > self.mass_flux(ln_rho - 1e-4))[0]
    }

    /// Returns the ln ρ with this mass flux, or the `sonic` one if there is none.
    pub fn at_mass_flux(&self, flux: f64, branch: Branch, sonic: f64) -> f64 {
        match branch {
            Branch::Subsonic => root_of_increasing(|ln_rho| flux - self.mass_flux(ln_rho), sonic, self.range()[1]),
            Branch::Supersonic => root_of_increasing(|ln_rho| self.mass_flux(ln_rho) - flux, self.range()[0], sonic),
        }
    }

    pub fn at_pressure(&self, pressure: f64) -> f64 {
        root_of_increasing(|ln_rho| self.pressure(ln_rho) - pressure, self.range()[0], self.range()[1])
    }

    /// Returns the state, which moves along +x.
    pub fn state(&self, ln_rho: f64) -> State {
        let node = self.interpolated(ln_rho);
        let nearest = self.nodes.partition_point(|known| known[0] < ln_rho).min(self.nodes.len() - 1);
        State {
            velocity: [self.flux_at(node) / ln_rho.exp(), 0.0],
            ..self.at_rest(&self.states[nearest], ln_rho, node[1])
        }
    }
}
