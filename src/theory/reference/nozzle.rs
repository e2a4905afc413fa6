//! Steady quasi-one-dimensional flow from a reservoir through a nozzle (Anderson, Modern Compressible Flow, chapter 5).
//!
//! Each state lies on the reservoir's isentrope, with ρ u A = ṁ. Once the back pressure chokes the throat, the flow is
//! supersonic behind it, up to the normal shock whose subsonic gas leaves at the back pressure.

use super::ReferenceField;
use crate::gas::{Gas, State};
use crate::mesh::{Point, height_at};
use crate::numerics::false_position;
use crate::solver::{Condition, Problem};
use crate::theory::isentrope::{Branch, Isentrope};
use crate::theory::{Relaxed, ShockJump};

/// The flow is tabulated at no more than about this many places.
const MAX_STATIONS: usize = 1600;

/// The flow of a gas that is frozen, or that is in equilibrium everywhere.
#[derive(Clone, Debug)]
pub struct Nozzle {
    pub relaxed: Relaxed,
    pub mass_flow: f64,
    pub shock: Option<f64>,
    /// The stations hold (x, U), with two at a shock.
    stations: Vec<(f64, Vec<f64>)>,
}

impl Nozzle {
    /// Returns the frozen flow and the equilibrium flow, as far as the gas model has them and they exist. The problem
    /// must be a duct from a reservoir on the left to a back pressure or an outflow.
    pub fn limits(problem: &Problem) -> Vec<Self> {
        let (reservoir, back_pressure) = match &problem.conditions[..] {
            [Condition::Reservoir(state), Condition::Pressure(pressure)] => (state, *pressure),
            [Condition::Reservoir(state), Condition::Outflow] => (state, 0.0),
            _ => return Vec::new(),
        };
        let relaxes = problem.kinetics().is_some() || problem.equilibrium().is_some();
        let limits = [Relaxed::Nothing].into_iter().chain(relaxes.then(|| Relaxed::limit_of(problem.model)));
        let duct = problem.mesh.duct_profile();
        limits.filter_map(|relaxed| Self::solve(&problem.gas, relaxed, reservoir, back_pressure, &duct)).collect()
    }

    fn solve(gas: &Gas, relaxed: Relaxed, reservoir: &State, back_pressure: f64, duct: &[Point]) -> Option<Self> {
        let [x_throat, throat] = *duct.iter().min_by(|a, b| a[1].total_cmp(&b[1]))?;
        let [x_exit, exit] = *duct.last().filter(|_| back_pressure < reservoir.pressure)?;
        let widest = duct.iter().map(|point| point[1]).fold(0.0, f64::max);
        let upstream = Isentrope::through(gas, relaxed, reservoir, throat / widest)?;
        let sonic = upstream.sonic_point();
        let choked_flow = upstream.mass_flux(sonic) * throat;
        let is_choked =
            back_pressure < upstream.pressure(upstream.at_mass_flux(choked_flow / exit, Branch::Subsonic, sonic));
        let mass_flow =
            if is_choked { choked_flow } else { upstream.mass_flux(upstream.at_pressure(back_pressure)) * exit };
        let flux_at = |x: f64| mass_flow / height_at(duct, x);
        let ahead = |x: f64| {
            let branch = if is_choked && x > x_throat { Branch::Supersonic } else { Branch::Subsonic };
            upstream.state(upstream.at_mass_flux(flux_at(x), branch, sonic))
        };

        // Between the two speeds of sound there is no jump, and no entropy is taken to be produced.
        let behind_shock = |x: f64| {
            let state = ahead(x);
            let jump = ShockJump::new(gas, relaxed).normal(&state, state.velocity[0]);
            let behind = jump.map(|jump| State { velocity: [flux_at(x) / jump.behind.density, 0.0], ..jump.behind });
            Isentrope::through(gas, relaxed, &behind.unwrap_or(state), 1.0).map(|flow| (flow.sonic_point(), flow))
        };
        let excess = |x: f64| {
            let at_exit = |(sonic, flow): (f64, Isentrope)| {
                flow.pressure(flow.at_mass_flux(mass_flow / exit, Branch::Subsonic, sonic))
            };
            back_pressure - behind_shock(x).map_or(f64::NAN, at_exit)
        };
        let has_shock = is_choked && x_throat < x_exit && back_pressure > 0.0 && excess(x_exit) > 0.0;
        let shock = has_shock.then(|| x_throat + false_position([0.0, x_exit - x_throat], |dx| excess(x_throat + dx)));

        let xs = duct.iter().step_by(duct.len().div_ceil(MAX_STATIONS)).map(|point| point[0]).chain([x_exit]);
        let before = xs.clone().take_while(|&x| shock.is_none_or(|shock| x < shock)).chain(shock);
        let mut stations: Vec<_> = before.map(|x| (x, gas.conserved(&ahead(x)))).collect();
        if let Some(shock) = shock {
            let (sonic, flow) = behind_shock(shock)?;
            for x in [shock].into_iter().chain(xs.filter(|&x| x > shock)) {
                // A second throat that chokes is beyond this theory.
                let flux = Some(flux_at(x)).filter(|&flux| flux <= 1.001 * flow.mass_flux(sonic))?;
                stations.push((x, gas.conserved(&flow.state(flow.at_mass_flux(flux, Branch::Subsonic, sonic)))));
            }
        }
        Some(Self { relaxed, mass_flow, shock, stations })
    }

    pub fn label(&self) -> &'static str {
        if self.relaxed == Relaxed::Nothing { "frozen" } else { "equilibrium" }
    }

    pub fn field(&self) -> ReferenceField<'_> {
        ReferenceField::tabulated(&self.stations, 0.0, self.shock.into_iter().collect())
    }
}
