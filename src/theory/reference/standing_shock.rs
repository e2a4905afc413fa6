//! A standing normal shock, and the zone behind it in which the gas relaxes.
//!
//! The shock is a frozen jump. Behind it the flow is steady and one-dimensional (W. G. Vincenti and C. H. Kruger,
//! *Introduction to Physical Gas Dynamics*, chapter VIII):
//!
//! ```text
//! ρu = m,    p + ρu² = P,    E + p/ρ = H,    m dφ/dx = S(U)
//! ```
//!
//! Here m, P and H are constants, φ = U/ρ holds the mass fractions and the vibrational energies per unit mass, and
//! S is their source term.

use super::ReferenceField;
use crate::gas::{Equilibrium, Gas, Kinetics};
use crate::numerics::integrate_stiff;
use crate::solver::{Condition, Problem};
use crate::theory::scales::nearly_equal;
use crate::theory::{SupersonicFlow, behind_normal_shock, variable_scales};

#[derive(Clone, Debug)]
pub struct StandingShock {
    ahead: Vec<f64>,
    frozen: Vec<f64>,
    /// A captured shock is taken to stand where the pressure has this value.
    pub mid_shock_pressure: f64,
    /// The zone holds (x, U), with x measured from the shock.
    zone: Vec<(f64, Vec<f64>)>,
    equilibrium: Option<Vec<f64>>,
}

impl StandingShock {
    /// Returns none unless the problem is a line from a supersonic inflow to a drain.
    pub fn of(problem: &Problem) -> Option<Self> {
        let gas = &*problem.gas;
        let [Condition::Inflow(inflow), Condition::Drain(_)] = &problem.conditions[..] else { return None };
        if !problem.mesh.is_line() || inflow.velocity[0] <= 0.0 || inflow.velocity[1] != 0.0 {
            return None;
        }
        let frozen = gas.conserved(&behind_normal_shock(gas, inflow)?);
        let flow = SteadyFlow::through(gas, &frozen);
        let [[left, _], [right, _]] = problem.mesh.bounds();
        let (zone, equilibrium) = match problem.kinetics() {
            Some(kinetics) => {
                (flow.zone(&kinetics, &frozen, right - left)?, flow.equilibrium(kinetics.equilibrium(), &frozen))
            }
            None if let Some(equilibrium) = problem.equilibrium() => {
                let relaxed = flow.equilibrium(&equilibrium, &frozen)?;
                (vec![(0.0, relaxed.clone())], Some(relaxed))
            }
            None => (vec![(0.0, frozen.clone())], None),
        };
        let mid_shock_pressure = inflow.pressure * SupersonicFlow::of(gas, inflow)?.mid_shock_pressure_ratio();
        Some(Self { ahead: gas.conserved(inflow), frozen, mid_shock_pressure, zone, equilibrium })
    }

    /// Returns the states just behind the shock and infinitely far behind it, with their names.
    pub fn jumps(&self) -> impl Iterator<Item = (&'static str, &[f64])> {
        let equilibrium = self.equilibrium.as_deref().map(|state| ("equilibrium", state));
        [("frozen", &self.frozen[..])].into_iter().chain(equilibrium)
    }

    /// Returns the distance from the shock within which all but this fraction of the relaxation of T takes place.
    pub fn relaxation_length(&self, gas: &Gas, fraction: f64) -> Option<f64> {
        let last = gas.conserved_state(self.equilibrium.as_ref()?).temperature();
        let departure = |state: &[f64]| (gas.conserved_state(state).temperature() - last).abs();
        let allowed = fraction * departure(&self.frozen).min(last);
        self.zone.iter().rfind(|(_, state)| departure(state) > allowed).map(|(x, _)| *x)
    }

    /// The equations do not fix the shock's position, so the caller gives it.
    pub fn field(&self, x_shock: f64) -> ReferenceField<'_> {
        let breakpoints = self.zone.iter().step_by(4).map(|(distance, _)| x_shock + distance).collect();
        let ReferenceField { conserved: behind, breakpoints } =
            ReferenceField::tabulated(&self.zone, x_shock, breakpoints);
        let conserved = move |at: [f64; 2]| if at[0] < x_shock { self.ahead.clone() } else { behind(at) };
        ReferenceField { conserved: Box::new(conserved), breakpoints }
    }
}

/// The constants m, P and H of a steady, subsonic flow in one dimension.
struct SteadyFlow<'a> {
    gas: &'a Gas,
    mass_flux: f64,
    momentum_flux: f64,
    total_enthalpy: f64,
}

impl<'a> SteadyFlow<'a> {
    fn through(gas: &'a Gas, conserved: &[f64]) -> Self {
        let state = gas.conserved_state(conserved);
        let (rho, u, p) = (state.density(), state.velocity()[0], state.pressure());
        Self {
            gas,
            mass_flux: rho * u,
            momentum_flux: p + rho * u * u,
            total_enthalpy: (conserved[gas.layout().energy()] + p) / rho,
        }
    }

    /// Returns U for the mass fractions and vibrational energies in φ, or none if they release so much heat that the
    /// flow chokes. With k = γ/(γ − 1) and h = H − h⁰ − Σ Y e_v, the three constants give
    ///
    /// ```text
    /// (k − ½) u² − b u + h = 0,    b = k P / m
    /// ```
    ///
    /// The subsonic root is the smaller one, u = 2h / (b + √(b² − (4k − 2) h)).
    fn state(&self, phi: &[f64]) -> Option<Vec<f64>> {
        let (gas, layout) = (self.gas, self.gas.layout());
        let mut conserved: Vec<f64> = phi.iter().map(|value| value.max(0.0)).collect();
        gas.neutralise(&mut conserved);
        let gamma = gas.gamma(&conserved[layout.densities()]);
        let h = self.total_enthalpy
            - gas.weighted(&conserved, |species| species.formation_enthalpy)
            - conserved[layout.vibration()].iter().sum::<f64>();
        let k = gamma / (gamma - 1.0);
        let b = k * self.momentum_flux / self.mass_flux;
        let u = 2.0 * h / (b + (b * b - (4.0 * k - 2.0) * h).sqrt());
        let rho = self.mass_flux / u;
        conserved.iter_mut().for_each(|value| *value *= rho);
        conserved[layout.momentum()[0]] = self.mass_flux;
        conserved[layout.energy()] = rho * self.total_enthalpy - (self.momentum_flux - self.mass_flux * u);
        (u > 0.0).then_some(conserved)
    }

    /// Divides `values` by the density of the state `conserved`.
    fn per_unit_mass(&self, conserved: &[f64], values: &[f64]) -> Vec<f64> {
        let rho = self.gas.conserved_state(conserved).density();
        values.iter().map(|value| value / rho).collect()
    }

    /// Integrates dφ/dx = S(U)/m over `length`, and returns (x, U) after each step.
    fn zone(&self, kinetics: &Kinetics, start: &[f64], length: f64) -> Option<Vec<(f64, Vec<f64>)>> {
        let dphi_dx = |phi: &[f64]| {
            Some(kinetics.rates(&self.state(phi)?).into_iter().map(|rate| rate / self.mass_flux).collect())
        };
        let scales = self.per_unit_mass(start, &variable_scales(self.gas.conserved_state(start)));
        let path = integrate_stiff(dphi_dx, self.per_unit_mass(start, start), &scales, length)?;
        path.into_iter().map(|(x, phi)| Some((x, self.state(&phi)?))).collect()
    }

    /// Finds the state with S(U) = 0 by fixed-point iteration: each pass equilibrates the gas at constant density and
    /// energy, and then restores m, P and H.
    fn equilibrium(&self, equilibrium: &Equilibrium, start: &[f64]) -> Option<Vec<f64>> {
        let mut state = start.to_vec();
        for _ in 0..100 {
            let next = self.state(&self.per_unit_mass(&state, &equilibrium.at_energy(&state)))?;
            if nearly_equal(self.gas, &state, &next, 1e-8) {
                return Some(next);
            }
            state = next;
        }
        None
    }
}
