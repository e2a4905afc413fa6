//! Sound in a periodic tube of gas that may relax (Vincenti and Kruger, Introduction to Physical Gas Dynamics,
//! chapter VIII).
//!
//! About an equilibrium U₀, each Fourier mode of a small disturbance follows
//!
//! ```text
//! dÛ/dt = (J − i k A) Û,    A = ∂F/∂U,    J = ∂S/∂U
//! ```
//!
//! For U − U₀ = a cos kx + b sin kx that is a real system for (a, b), which the matrix exponential solves.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::ReferenceField;
use crate::gas::{Equilibrium, Gas};
use crate::numerics::{Matrix, exponential};
use crate::solver::{Condition, End, Problem, Solution};
use crate::theory::variable_scales;

/// A disturbance is small if no variable departs from U₀ by more than this fraction of its scale.
const MAX_AMPLITUDE: f64 = 0.05;
const MAX_WAVES: usize = 64;
/// The modes that are left out may add up to this fraction of the disturbance.
const MAX_REMAINDER: f64 = 0.01;
/// Differences give J to about ten digits, which must outlast this many relaxation times.
const MAX_STIFFNESS: f64 = 1e7;

/// Every vector and matrix here is in variables that are divided by their scales.
#[derive(Clone, Debug)]
pub struct Sound {
    base: Vec<f64>,
    scales: Vec<f64>,
    flux_jacobian: Matrix,
    source_jacobian: Matrix,
    /// Each mode has its k, and then a and b one after the other.
    modes: Vec<(f64, Vec<f64>)>,
    /// The equilibrium model holds every state in this.
    equilibrium: Option<Equilibrium>,
}

impl Sound {
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let (gas, mesh, End::Time(end)) = (&*problem.gas, &*problem.mesh, problem.settings.end) else { return None };
        if problem.conditions != [Condition::Periodic, Condition::Periodic] || !mesh.is_line() || mesh.is_duct() {
            return None;
        }
        let (start, n, cells) =
            (Solution::initial(problem.clone()), gas.layout().variables(), mesh.cell_count() as f64);
        let mean: Vec<f64> = (0..n).map(|k| start.cells().map(|cell| cell.conserved[k]).sum::<f64>() / cells).collect();
        let (kinetics, equilibrium) = (problem.kinetics(), problem.equilibrium());
        let at_rest = kinetics.as_ref().map(|kinetics| kinetics.equilibrium()).or(equilibrium.as_ref());
        let base = at_rest.map_or_else(|| mean.clone(), |at_rest| at_rest.at_energy(&mean));
        let scales = variable_scales(gas.conserved_state(&base));
        let departures: Vec<f64> =
            start.conserved.iter().enumerate().map(|(k, value)| (value - base[k % n]) / scales[k % n]).collect();
        if !departures.iter().all(|departure| departure.abs() < MAX_AMPLITUDE) {
            return None;
        }
        let modes = fourier_modes(problem, &departures)?;
        let held = |state: &[f64]| equilibrium.as_ref().map_or_else(|| state.to_vec(), |held| held.at_energy(state));
        let flux_jacobian = jacobian(&base, &scales, |state| flux(gas, &held(state)));
        let rates = |state: &[f64]| kinetics.as_ref().map_or_else(|| vec![0.0; n], |kinetics| kinetics.rates(state));
        let source_jacobian = jacobian(&base, &scales, rates);
        (source_jacobian.iter().flatten().all(|rate| rate.abs() * end < MAX_STIFFNESS)).then_some(Self {
            base,
            scales,
            flux_jacobian,
            source_jacobian,
            modes,
            equilibrium,
        })
    }

    pub fn field(&self, time: f64) -> ReferenceField<'_> {
        let n = self.base.len();
        let advance = |(k, start): &(f64, Vec<f64>)| {
            let entry = |i: usize, j: usize| match (i < n, j < n) {
                (true, false) => -k * self.flux_jacobian[i][j - n],
                (false, true) => k * self.flux_jacobian[i - n][j],
                _ => self.source_jacobian[i % n][j % n],
            };
            let propagator =
                exponential((0..2 * n).map(|i| (0..2 * n).map(|j| time * entry(i, j)).collect()).collect());
            (*k, propagator.iter().map(|row| row.iter().zip(start).map(|(a, b)| a * b).sum()).collect())
        };
        let modes: Vec<(f64, Vec<f64>)> = self.modes.iter().map(advance).collect();
        let conserved = move |[x, _]: [f64; 2]| {
            let mut state = self.base.clone();
            for ((sine, cosine), mode) in modes.iter().map(|(k, mode)| ((k * x).sin_cos(), mode)) {
                (0..n).for_each(|i| state[i] += self.scales[i] * (mode[i] * cosine + mode[n + i] * sine));
            }
            self.equilibrium.as_ref().map_or_else(|| state.clone(), |held| held.at_energy(&state))
        };
        ReferenceField { conserved: Box::new(conserved), breakpoints: Vec::new() }
    }
}

/// Returns the mean and the longest waves of a disturbance, or none if it has much that is shorter.
fn fourier_modes(problem: &Problem, departures: &[f64]) -> Option<Vec<(f64, Vec<f64>)>> {
    let (mesh, n) = (&problem.mesh, problem.gas.layout().variables());
    let (length, cells) = (mesh.bounds()[1][0] - mesh.bounds()[0][0], mesh.cell_count());
    let whole = departures.iter().map(|value| value * value).sum::<f64>() / cells as f64;
    let (mut modes, mut remainder) = (Vec::new(), whole);
    for waves in 0..=MAX_WAVES.min((cells - 1) / 2) {
        let (k, weight, mut mode) = (TAU * waves as f64 / length, if waves == 0 { 1.0 } else { 2.0 }, vec![0.0; 2 * n]);
        for (cell, values) in mesh.cell_ids().zip(departures.chunks(n)) {
            let (sine, cosine) = (k * mesh.centroid(cell)[0]).sin_cos();
            for (i, value) in values.iter().enumerate() {
                mode[i] += weight * value * cosine / cells as f64;
                mode[n + i] += weight * value * sine / cells as f64;
            }
        }
        let power = mode.iter().map(|value| value * value).sum::<f64>() / weight;
        modes.extend((power > 1e-12 * whole).then_some((k, mode)));
        remainder -= power;
        if remainder <= 1e-10 * whole {
            break;
        }
    }
    (whole > 0.0 && remainder <= MAX_REMAINDER.powi(2) * whole).then_some(modes)
}

/// F = u U + (0, p, 0, p u, 0).
fn flux(gas: &Gas, conserved: &[f64]) -> Vec<f64> {
    let state = gas.conserved_state(conserved);
    let (u, p) = (state.velocity()[0], state.pressure());
    let mut flux: Vec<f64> = conserved.iter().map(|value| u * value).collect();
    flux[gas.layout().momentum()[0]] += p;
    flux[gas.layout().energy()] += p * u;
    flux
}

/// Takes central differences, but forward ones of an amount that would otherwise turn negative.
fn jacobian(base: &[f64], scales: &[f64], function: impl Fn(&[f64]) -> Vec<f64>) -> Matrix {
    const STEP: f64 = 1e-6;
    let column = |j: usize| {
        let steps = [if (0.0..STEP * scales[j]).contains(&base[j]) { 0.0 } else { -STEP }, STEP];
        let [below, above] = steps.map(|step| {
            let mut state = base.to_vec();
            state[j] += step * scales[j];
            function(&state)
        });
        (0..base.len()).map(|i| (above[i] - below[i]) / ((steps[1] - steps[0]) * scales[i])).collect()
    };
    let columns: Matrix = (0..base.len()).map(column).collect();
    (0..base.len()).map(|i| columns.iter().map(|column| column[i]).collect()).collect()
}
