//! A stiff ODE integrator for the references, apart from the solver's own so that it can check it.

/// The error allowed in a step, as a share of each variable's scale.
const TOLERANCE: f64 = 2e-7;
const MAX_STEPS: usize = 20_000;

/// Solves y' = `slope`(y) from 0 to `end` by linearly implicit Euler steps, extrapolated to second
/// order, and gives the point after each. None if `slope` has no value on the way.
pub fn integrate(
    slope: impl Fn(&[f64]) -> Option<Vec<f64>>,
    start: Vec<f64>,
    scales: &[f64],
    end: f64,
) -> Option<Vec<(f64, Vec<f64>)>> {
    // In units of the scales, so that pivoting and the error compare like with like.
    let unscaled = |point: &[f64]| point.iter().zip(scales).map(|(value, scale)| value * scale).collect::<Vec<_>>();
    let scaled = |point: Vec<f64>| point.iter().zip(scales).map(|(value, scale)| value / scale).collect::<Vec<_>>();
    let slope = |point: &[f64]| slope(&unscaled(point)).map(scaled);

    let mut path = vec![(0.0, start.clone())];
    let (mut reached, mut point, mut step) = (0.0, scaled(start), 1e-6 * end);
    for _ in 0..MAX_STEPS {
        step = step.min(end - reached).min(0.01 * end);
        let here = slope(&point)?;
        let columns = jacobian(slope, &point, &here)?;
        let whole = implicit_euler(&columns, &point, &here, step);
        let half = implicit_euler(&columns, &point, &here, 0.5 * step);
        let Some(halves) = slope(&half).map(|there| implicit_euler(&columns, &half, &there, 0.5 * step)) else {
            step *= 0.1;
            continue;
        };
        let error = whole.iter().zip(&halves).map(|(a, b)| (a - b).abs()).sum::<f64>();
        if error <= TOLERANCE {
            point = whole.iter().zip(&halves).map(|(whole, halves)| 2.0 * halves - whole).collect();
            reached += step;
            path.push((reached, unscaled(&point)));
            if reached >= end * (1.0 - 1e-12) {
                return Some(path);
            }
        }
        step *= if error.is_nan() { 0.1 } else { (0.9 * (TOLERANCE / error).sqrt()).clamp(0.1, 3.0) };
    }
    None
}

/// By columns.
fn jacobian(slope: impl Fn(&[f64]) -> Option<Vec<f64>>, point: &[f64], here: &[f64]) -> Option<Vec<Vec<f64>>> {
    let column = |variable: usize| {
        let nudge = 1e-7 * point[variable].abs().max(1e-3);
        let mut nudged = point.to_vec();
        nudged[variable] += nudge;
        Some(slope(&nudged)?.iter().zip(here).map(|(there, here)| (there - here) / nudge).collect())
    };
    (0..point.len()).map(column).collect()
}

/// point + (I − step J)⁻¹ step slope, by Gauss–Jordan elimination with partial pivoting.
fn implicit_euler(columns: &[Vec<f64>], point: &[f64], slope: &[f64], step: f64) -> Vec<f64> {
    let size = point.len();
    let mut rows: Vec<Vec<f64>> = (0..size)
        .map(|i| (0..size).map(|j| f64::from(i == j) - step * columns[j][i]).chain([step * slope[i]]).collect())
        .collect();
    for k in 0..size {
        let largest = (k..size).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs())).unwrap_or(k);
        rows.swap(k, largest);
        let pivot = std::mem::take(&mut rows[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        rows[k] = pivot;
    }
    (0..size).map(|i| point[i] + rows[i][size] / rows[i][i]).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_stiff_system_follows_its_closed_form() {
        // The second variable is tied to the square of the first a million times faster than that decays.
        let slope = |y: &[f64]| Some(vec![-y[0], -1e6 * (y[1] - y[0] * y[0]) - 2.0 * y[1]]);
        let path = super::integrate(slope, vec![1.0, 1.0], &[1.0; 2], 3.0).unwrap();
        assert!((path.last().unwrap().0 - 3.0).abs() < 1e-9);
        for (x, y) in path {
            assert!((y[0] - (-x).exp()).abs() < 1e-6 && (y[1] - (-2.0 * x).exp()).abs() < 1e-6, "{y:?} at {x}");
        }
    }
}
