//! Applies the solution x of a Newton step to the field: U' = U + ω α (∂U/∂x) x.
//!
//! α is the line search's. ω ≤ 1 is each cell's own under-relaxation, which keeps the change within the range
//! of the linearisation (Ceze and Fidkowski, International Journal for Numerical Methods in Engineering 102,
//! 2015, limit the update likewise). The conserved variables are what is updated, since they are what
//! changes linearly in a cell that a shock is crossing. At the steady state x = 0, so no limit here changes it.

use super::courant::CellCourant;
use super::linearisation::Linearisation;
use super::ordering::OrderedMesh;
use super::unknowns::{ENERGY, FLOW, MASS, MOMENTUM};
use crate::gas::Gas;
use crate::solver::field::Field;

/// The most that one step may change a cell.
struct UpdateLimits {
    /// The relative fall of ρ or p.
    fall: f64,
    /// The relative rises of ρ and of p. A strong shock raises the pressure far more than the density.
    density_rise: f64,
    pressure_rise: f64,
    /// The change of a velocity, over the problem's speed.
    velocity: f64,
    /// The change of a mass fraction, or of a vibrational energy over the square of that speed.
    convected: f64,
    /// The fraction that must remain of each ρ_s and ρ_s e_v, and that of ρ e_t.
    remaining_amount: f64,
    remaining_thermal: f64,
}

const LIMITS: UpdateLimits = UpdateLimits {
    fall: 0.5,
    density_rise: 1.0,
    pressure_rise: 10.0,
    velocity: 0.2,
    convected: 0.1,
    remaining_amount: 0.1,
    remaining_thermal: 0.4,
};

/// Returns ω for the change `factor` · x.
pub fn under_relaxation(x: &[f32], factor: f64) -> f64 {
    let change = |unknown: usize| factor * f64::from(x[unknown]);
    let relative = |change: f64, rise: f64| if change < 0.0 { -change / LIMITS.fall } else { change / rise };
    let excess = (FLOW..x.len()).map(|unknown| change(unknown).abs() / LIMITS.convected).fold(1.0, f64::max);
    (excess.max(relative(change(MASS), LIMITS.density_rise)).max(relative(change(ENERGY), LIMITS.pressure_rise)))
        .max(change(MOMENTUM[0]).abs().max(change(MOMENTUM[1]).abs()) / LIMITS.velocity)
        .recip()
}

/// A step reverses the last one if the cosine between their δρ/ρ is below this.
const REVERSAL_COSINE: f64 = -0.3;
/// Aitken's factor is at least this.
const MIN_AITKEN_FACTOR: f64 = 0.2;

/// Newton's method steps back and forth across a kink of the flux. If the step `scale` · x reverses the last one, this
/// multiplies x by Aitken's factor (Irons and Tuck, International Journal for Numerical Methods in Engineering 1, 1969),
///
/// d · (d − e)/|d − e|², with d the last δρ/ρ and e the new one,
///
/// which ends the step where the secant through the two vanishes.
pub fn damp_reversal(x: &mut [f32], scale: f64, cells: &[CellCourant]) {
    let (mut dd, mut de, mut ee) = (0.0, 0.0, 0.0);
    for (cell, x) in cells.iter().zip(x.chunks_exact(x.len() / cells.len())) {
        let (d, e) = (cell.last_change, under_relaxation(x, scale) * scale * f64::from(x[MASS]));
        (dd, de, ee) = (dd + d * d, de + d * e, ee + e * e);
    }
    if de < REVERSAL_COSINE * (dd * ee).sqrt() {
        let factor = ((dd - de) / (dd - 2.0 * de + ee)).max(MIN_AITKEN_FACTOR) as f32;
        x.iter_mut().for_each(|x| *x *= factor);
    }
}

/// Replaces U by U' in `out`. `factor` is α times the scale of x.
pub fn apply(gas: &Gas, mesh: &OrderedMesh, field: &Linearisation, x: &[f32], factor: f64, out: &mut Field) {
    let (layout, blocks, n) = (gas.layout(), out.blocks, field.size);
    let mut scratch = vec![vec![0.0; layout.variables()]; field.threads.count];
    out.for_each_block(&mut vec![(); blocks.count()], &mut scratch, |block, out, _, u| {
        for (at, &row) in mesh.rows[block * blocks.width..][..blocks.cells_in(block)].iter().enumerate() {
            let (x, flow, old) = (&x[row * n..][..n], &field.flows[row], &field.conserved[row * u.len()..][..u.len()]);
            if x.iter().all(|x| *x == 0.0) {
                continue;
            }
            let relaxed = under_relaxation(x, factor) * factor;
            field.unknowns.displace(old, flow, field.tangents(row), x, relaxed, |variable, new| u[variable] = new);
            // An equilibrium follows, and only this composition is sure to keep uniform elements uniform.
            if field.unknowns.content.as_ref().is_some_and(Vec::is_empty) {
                layout
                    .convected()
                    .for_each(|variable| u[variable] = old[variable] * (1.0 + relaxed * f64::from(x[MASS])));
            }
            let mut thermal = gas.conserved_state(u).thermal_energy().max(LIMITS.remaining_thermal * flow.thermal);
            keep_amounts_positive(gas, old, u);
            // In a stack of thin cells, the terms of second order in δU would be pressure differences across the
            // stack, which are large beside its flow. So v and p are updated there, and p is not under-relaxed.
            if mesh.thinness(row) > 1.0 {
                let rho = gas.conserved_state(u).density();
                for (axis, variable) in layout.momentum().into_iter().enumerate() {
                    let change = relaxed * field.unknowns.speed * f64::from(x[MOMENTUM[axis]]);
                    u[variable] = rho * (flow.velocity[axis] + change);
                }
                let change = (factor * f64::from(x[ENERGY])).clamp(-LIMITS.fall, LIMITS.pressure_rise);
                thermal = flow.p * (1.0 + change) / (gas.gamma(u) - 1.0);
            }
            u[layout.energy()] += thermal - gas.conserved_state(u).thermal_energy();
            let new = if u[layout.energy()].is_finite() { &u[..] } else { old };
            new.iter().enumerate().for_each(|(variable, value)| out.data[variable * out.stride + at] = *value);
        }
    });
}

/// Keeps a part of each ρ_s and ρ_s e_v, and leaves ρ as it is.
fn keep_amounts_positive(gas: &Gas, old: &[f64], new: &mut [f64]) {
    let (layout, least) = (gas.layout(), |variable: usize| LIMITS.remaining_amount * old[variable]);
    if layout.convected().any(|variable| new[variable] < least(variable)) {
        let rho = gas.conserved_state(new).density();
        layout.convected().for_each(|variable| new[variable] = new[variable].max(least(variable)));
        gas.neutralise(new);
        let scale = rho / gas.conserved_state(new).density();
        layout.densities().for_each(|variable| new[variable] *= scale);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One row has gone from δρ/ρ = 0 to `last_change`, and now proposes `change`.
    fn damped(last_change: f64, change: f32) -> f32 {
        let mut x = [change, 0.0, 0.0, 0.0];
        damp_reversal(&mut x, 1.0, &[CellCourant { limit: f64::MAX, last_change }]);
        x[MASS]
    }

    #[test]
    fn a_linear_iteration_that_overshoots_is_taken_to_its_fixed_point() {
        // The step from y is 1.5 (0.2 − y), so the first ends at 0.3.
        assert!((0.3 + damped(0.3, 1.5 * (0.2 - 0.3)) - 0.2).abs() < 1e-7);
        assert_eq!([damped(0.3, 0.1), damped(0.0, -0.1)], [0.1, -0.1]);
    }
}
