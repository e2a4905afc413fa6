//! ODE integrators for the reference solutions. They share no code with the solver's own, which they check.

use super::dense::gauss_jordan;

/// The local error that a step may make, relative to each variable's scale.
const TOLERANCE: f64 = 2e-7;
const MAX_STEPS: usize = 20_000;

/// Integrates y' = f(y) from x = 0 to `end`, and returns (x, y) after each step. It gives up if `f` has no value
/// on the way, or after [`MAX_STEPS`].
///
/// The method is linearly implicit Euler with one extrapolation, which makes it second order (Hairer and Wanner,
/// *Solving Ordinary Differential Equations II*, section IV.9). With y₁ from one step of h and y₂ from two of h/2,
///
/// ```text
/// y(x + h) = 2 y₂ − y₁,    error = ‖y₂ − y₁‖₁,    next h = 0.9 h √(TOLERANCE / error)
/// ```
pub fn integrate_stiff(
    f: impl Fn(&[f64]) -> Option<Vec<f64>>,
    start: Vec<f64>,
    scales: &[f64],
    end: f64,
) -> Option<Vec<(f64, Vec<f64>)>> {
    // The variables are divided by their scales, so that pivoting and the error norm weigh them alike.
    let unscaled = |y: &[f64]| y.iter().zip(scales).map(|(value, scale)| value * scale).collect::<Vec<_>>();
    let scaled = |y: Vec<f64>| y.iter().zip(scales).map(|(value, scale)| value / scale).collect::<Vec<_>>();
    let f = |y: &[f64]| f(&unscaled(y)).map(scaled);

    let mut path = vec![(0.0, start.clone())];
    let (mut x, mut y, mut h) = (0.0, scaled(start), 1e-6 * end);
    for _ in 0..MAX_STEPS {
        h = h.min(end - x).min(0.01 * end);
        let f_y = f(&y)?;
        let jacobian = jacobian_columns(f, &y, &f_y)?;
        let y1 = linearly_implicit_euler(&jacobian, &y, &f_y, h);
        let y_half = linearly_implicit_euler(&jacobian, &y, &f_y, 0.5 * h);
        let Some(y2) = f(&y_half).map(|f_half| linearly_implicit_euler(&jacobian, &y_half, &f_half, 0.5 * h)) else {
            h *= 0.1;
            continue;
        };
        let error = y1.iter().zip(&y2).map(|(y1, y2)| (y1 - y2).abs()).sum::<f64>();
        if error <= TOLERANCE {
            y = y1.iter().zip(&y2).map(|(y1, y2)| 2.0 * y2 - y1).collect();
            x += h;
            path.push((x, unscaled(&y)));
            if x >= end * (1.0 - 1e-12) {
                return Some(path);
            }
        }
        h *= if error.is_nan() { 0.1 } else { (0.9 * (TOLERANCE / error).sqrt()).clamp(0.1, 3.0) };
    }
    None
}

/// Returns the columns of J = ∂f/∂y by forward differences: column j is (f(y + δ e_j) − f(y)) / δ.
fn jacobian_columns(f: impl Fn(&[f64]) -> Option<Vec<f64>>, y: &[f64], f_y: &[f64]) -> Option<Vec<Vec<f64>>> {
    let column = |j: usize| {
        let delta = 1e-7 * y[j].abs().max(1e-3);
        let mut perturbed = y.to_vec();
        perturbed[j] += delta;
        Some(f(&perturbed)?.iter().zip(f_y).map(|(f_perturbed, f_y)| (f_perturbed - f_y) / delta).collect())
    };
    (0..y.len()).map(column).collect()
}

/// Returns y + (I − h J)⁻¹ h f(y).
fn linearly_implicit_euler(jacobian: &[Vec<f64>], y: &[f64], f_y: &[f64], h: f64) -> Vec<f64> {
    let n = y.len();
    let row = |i: usize| (0..n).map(|j| f64::from(i == j) - h * jacobian[j][i]).chain([h * f_y[i]]).collect();
    y.iter().zip(gauss_jordan((0..n).map(row).collect())).map(|(y, change)| y + change).collect()
}

/// Takes one step of the classical fourth-order Runge–Kutta method for y' = f(x, y):
/// y(x + h) = y + h (k₁ + 2 k₂ + 2 k₃ + k₄) / 6.
pub fn rk4_step<const N: usize>(f: impl Fn(f64, [f64; N]) -> [f64; N], x: f64, y: [f64; N], h: f64) -> [f64; N] {
    let stage = |c: f64, k: [f64; N]| f(x + c * h, std::array::from_fn(|i| y[i] + c * h * k[i]));
    let k1 = f(x, y);
    let k2 = stage(0.5, k1);
    let k3 = stage(0.5, k2);
    let k4 = stage(1.0, k3);
    std::array::from_fn(|i| y[i] + h / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_stiff_system_follows_its_closed_form() {
        // The second variable is tied to the square of the first a million times faster than that decays.
        let slope = |y: &[f64]| Some(vec![-y[0], -1e6 * (y[1] - y[0] * y[0]) - 2.0 * y[1]]);
        let path = super::integrate_stiff(slope, vec![1.0, 1.0], &[1.0; 2], 3.0).unwrap();
        assert!((path.last().unwrap().0 - 3.0).abs() < 1e-9);
        for (x, y) in path {
            assert!((y[0] - (-x).exp()).abs() < 1e-6 && (y[1] - (-2.0 * x).exp()).abs() < 1e-6, "{y:?} at {x}");
        }
    }
}
