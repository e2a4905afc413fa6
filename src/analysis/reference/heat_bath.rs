//! A uniform gas at rest, in which only the source terms act.

use super::{Snapshot, kinetics};
use crate::analysis::scales::scales;
use crate::solver::{Condition, End, Problem};

#[derive(Clone, Debug)]
pub struct HeatBath {
    /// Times and conserved variables.
    pub history: Vec<(f64, Vec<f64>)>,
}

const SAMPLES_PER_DECADE: f64 = 24.0;

impl HeatBath {
    pub fn of(problem: &Problem) -> Option<Self> {
        let End::Time(end) = problem.settings.end else { return None };
        let start = &problem.initial.state;
        let closed = !problem.conditions.iter().any(|end| matches!(end, Condition::Inflow(_) | Condition::Drain(_)));
        if !(closed && problem.initial.regions.is_empty() && start.velocity == [0.0; 2] && end > 0.0) {
            return None;
        }
        let mut state = problem.gas.conserved(start);
        let kinetics = kinetics(problem);
        // The history starts early enough that the gas has hardly changed.
        let pace = kinetics.as_ref().map_or(0.0, |kinetics| {
            let scales = scales(problem.gas.conserved_state(&state));
            kinetics.rates(&state).iter().zip(scales).map(|(rate, scale)| (rate / scale).abs()).fold(0.0, f64::max)
        });
        let decades = (1e3 * pace * end).log10().ceil().clamp(3.0, 16.0);
        let mut reached = 0.0;
        let history = (0..=(decades * SAMPLES_PER_DECADE) as u32).rev().map(|before_end| {
            let time = end * 10_f64.powf(-f64::from(before_end) / SAMPLES_PER_DECADE);
            if let Some(kinetics) = &kinetics {
                kinetics.advance(&mut state, time - reached);
            }
            reached = time;
            (time, state.clone())
        });
        Some(Self { history: history.collect() })
    }

    pub(super) fn snapshot<'a>(&self, problem: &Problem, time: f64) -> Snapshot<'a> {
        let earlier = self.history.iter().rfind(|(reached, _)| *reached <= time).cloned();
        let (reached, mut state) = earlier.unwrap_or_else(|| (0.0, problem.gas.conserved(&problem.initial.state)));
        if let Some(kinetics) = kinetics(problem).filter(|_| time > reached) {
            kinetics.advance(&mut state, time - reached);
        }
        Snapshot { conserved: Box::new(move |_| state.clone()), features: Vec::new() }
    }
}
