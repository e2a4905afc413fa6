//! A uniform gas at rest in a closed, adiabatic box. The fluxes vanish, which leaves the ODE dU/dt = S(U) for the
//! source terms S of vibration and chemistry.

use super::ReferenceField;
use crate::solver::{Condition, End, Problem};
use crate::theory::variable_scales;

#[derive(Clone, Debug)]
pub struct HeatBath {
    /// The history holds (t, U) at times that are evenly spaced in ln t.
    pub history: Vec<(f64, Vec<f64>)>,
}

const SAMPLES_PER_DECADE: f64 = 24.0;

impl HeatBath {
    pub fn applies_to(problem: &Problem) -> bool {
        let closed = !problem.conditions.iter().any(Condition::is_driven) && !problem.mesh.is_duct();
        let is_uniform_at_rest = problem.initial.is_uniform() && problem.initial.state.nominal.velocity == [0.0; 2];
        closed && is_uniform_at_rest && matches!(problem.settings.end, End::Time(end) if end > 0.0)
    }

    pub fn of(problem: &Problem) -> Option<Self> {
        let (End::Time(end), true) = (problem.settings.end, Self::applies_to(problem)) else { return None };
        let mut state = problem.gas.conserved(&problem.initial.state.nominal);
        let kinetics = problem.kinetics();
        // The history starts at about a thousandth of the shortest relaxation time, when the gas has hardly changed.
        let fastest_rate = kinetics.as_ref().map_or(0.0, |kinetics| {
            let scales = variable_scales(problem.gas.conserved_state(&state));
            kinetics.rates(&state).iter().zip(scales).map(|(rate, scale)| (rate / scale).abs()).fold(0.0, f64::max)
        });
        let decades = (1e3 * fastest_rate * end).log10().ceil().clamp(3.0, 16.0);
        let mut last_time = 0.0;
        let history = (0..=(decades * SAMPLES_PER_DECADE) as u32).rev().map(|before_end| {
            let time = end * 10_f64.powf(-f64::from(before_end) / SAMPLES_PER_DECADE);
            if let Some(kinetics) = &kinetics {
                kinetics.advance(&mut state, time - last_time);
            }
            last_time = time;
            (time, state.clone())
        });
        Some(Self { history: history.collect() })
    }

    pub fn field<'a>(&self, problem: &Problem, time: f64) -> ReferenceField<'a> {
        let earlier = self.history.iter().rfind(|(last_time, _)| *last_time <= time).cloned();
        let (last_time, mut state) =
            earlier.unwrap_or_else(|| (0.0, problem.gas.conserved(&problem.initial.state.nominal)));
        if let Some(kinetics) = problem.kinetics().filter(|_| time > last_time) {
            kinetics.advance(&mut state, time - last_time);
        }
        ReferenceField { conserved: Box::new(move |_| state.clone()), breakpoints: Vec::new() }
    }
}
