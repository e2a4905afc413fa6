//! A standing normal shock, and the zone behind it in which the gas relaxes.

use super::stiff::integrate;
use super::{Snapshot, alike, kinetics};
use crate::analysis::Quantity;
use crate::analysis::roots::first_rise;
use crate::analysis::scales::scales;
use crate::analysis::shocks::{Stream, behind_normal_shock};
use crate::gas::{Gas, Kinetics};
use crate::solver::{Condition, Problem, Solution};

#[derive(Clone, Debug)]
pub struct StandingShock {
    ahead: Vec<f64>,
    mid_shock_pressure: f64,
    /// Distances behind the shock, from 0, and the conserved variables there.
    zone: Vec<(f64, Vec<f64>)>,
    equilibrium: Option<Vec<f64>>,
}

impl StandingShock {
    pub fn of(problem: &Problem) -> Option<Self> {
        let gas = &*problem.gas;
        let [Condition::Inflow(inflow), Condition::Drain(_)] = &problem.conditions[..] else { return None };
        if !problem.mesh.is_line() || inflow.velocity[0] <= 0.0 || inflow.velocity[1] != 0.0 {
            return None;
        }
        let frozen = gas.conserved(&behind_normal_shock(gas, inflow)?);
        let duct = Duct::through(gas, &frozen);
        let [[left, _], [right, _]] = problem.mesh.bounds();
        let (zone, equilibrium) = match kinetics(problem) {
            Some(kinetics) => (duct.zone(&kinetics, &frozen, right - left)?, duct.equilibrium(&kinetics, &frozen)),
            None => (vec![(0.0, frozen)], None),
        };
        let mid_shock_pressure = inflow.pressure * Stream::of(gas, inflow)?.mid_shock_pressure();
        Some(Self { ahead: gas.conserved(inflow), mid_shock_pressure, zone, equilibrium })
    }

    /// The states just behind the shock and infinitely far behind it.
    pub fn jumps(&self) -> impl Iterator<Item = (&'static str, &[f64])> {
        let equilibrium = self.equilibrium.as_deref().map(|state| ("equilibrium", state));
        [("frozen", &self.zone[0].1[..])].into_iter().chain(equilibrium)
    }

    /// A standing shock is at home anywhere, so the zone is laid where the solution has its shock.
    pub(super) fn snapshot(&self, solution: &Solution) -> Option<Snapshot<'_>> {
        let shock = first_rise(&Quantity::Pressure.profile(solution), self.mid_shock_pressure)?;
        Some(Snapshot {
            conserved: Box::new(move |[x, _]| self.at(x - shock)),
            features: self.zone.iter().step_by(4).map(|(distance, _)| shock + distance).collect(),
        })
    }

    fn at(&self, distance: f64) -> Vec<f64> {
        let next = self.zone.partition_point(|(reached, _)| *reached <= distance);
        let Some((from, before)) = next.checked_sub(1).map(|last| &self.zone[last]) else { return self.ahead.clone() };
        let Some((to, after)) = self.zone.get(next) else { return before.clone() };
        let share = (distance - from) / (to - from);
        before.iter().zip(after).map(|(before, after)| before + share * (after - before)).collect()
    }
}

/// Steady subsonic flow in a straight duct, which keeps its fluxes of mass, momentum and energy.
struct Duct<'a> {
    gas: &'a Gas,
    mass_flux: f64,
    momentum_flux: f64,
    total_enthalpy: f64,
}

impl<'a> Duct<'a> {
    fn through(gas: &'a Gas, conserved: &[f64]) -> Self {
        let parcel = gas.conserved_state(conserved);
        let (density, speed, pressure) = (parcel.density(), parcel.velocity()[0], parcel.pressure());
        Self {
            gas,
            mass_flux: density * speed,
            momentum_flux: pressure + density * speed * speed,
            total_enthalpy: (conserved[gas.layout().energy()] + pressure) / density,
        }
    }

    /// The state with the species and vibrational energies of `specific`, which holds the conserved
    /// variables for each kilogram. None if they release so much heat that the duct chokes.
    fn state(&self, specific: &[f64]) -> Option<Vec<f64>> {
        let (gas, layout) = (self.gas, self.gas.layout());
        let mut conserved: Vec<f64> = specific.iter().map(|amount| amount.max(0.0)).collect();
        let gamma = gas.gamma(&conserved[layout.densities()]);
        let sensible = self.total_enthalpy
            - gas.weighted(&conserved, |species| species.formation_enthalpy)
            - conserved[layout.vibration()].iter().sum::<f64>();
        // The smaller root of (k − ½) u² − k u P/m + sensible = 0, with k = γ/(γ − 1).
        let k = gamma / (gamma - 1.0);
        let linear = k * self.momentum_flux / self.mass_flux;
        let speed = 2.0 * sensible / (linear + (linear * linear - (4.0 * k - 2.0) * sensible).sqrt());
        let density = self.mass_flux / speed;
        conserved.iter_mut().for_each(|amount| *amount *= density);
        conserved[layout.momentum()[0]] = self.mass_flux;
        conserved[layout.energy()] = density * self.total_enthalpy - (self.momentum_flux - self.mass_flux * speed);
        (speed > 0.0).then_some(conserved)
    }

    fn per_kilogram(&self, conserved: &[f64], amounts: &[f64]) -> Vec<f64> {
        let density = self.gas.conserved_state(conserved).density();
        amounts.iter().map(|amount| amount / density).collect()
    }

    fn zone(&self, kinetics: &Kinetics, start: &[f64], length: f64) -> Option<Vec<(f64, Vec<f64>)>> {
        let slope = |specific: &[f64]| {
            Some(kinetics.rates(&self.state(specific)?).into_iter().map(|rate| rate / self.mass_flux).collect())
        };
        let scales = self.per_kilogram(start, &scales(self.gas.conserved_state(start)));
        let path = integrate(slope, self.per_kilogram(start, start), &scales, length)?;
        path.into_iter().map(|(distance, specific)| Some((distance, self.state(&specific)?))).collect()
    }

    /// Alternates between equilibrium in a closed box and the duct's fluxes, until both hold.
    fn equilibrium(&self, kinetics: &Kinetics, start: &[f64]) -> Option<Vec<f64>> {
        let mut state = start.to_vec();
        for _ in 0..100 {
            let next = self.state(&self.per_kilogram(&state, &kinetics.equilibrium(&state)))?;
            if alike(self.gas, &state, &next, 1e-8) {
                return Some(next);
            }
            state = next;
        }
        None
    }
}
