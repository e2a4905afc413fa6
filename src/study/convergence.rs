//! Observed orders and Richardson's extrapolation, from `[cell size, value]` on ever finer grids.

use crate::numerics::root_of_increasing;

/// Returns the observed order p = ln(e₁/e₂) / ln(h₁/h₂) of an error e that tends to 0, from two grids of cell size h.
pub fn order_of_error([coarse, fine]: [[f64; 2]; 2]) -> Option<f64> {
    Some((coarse[1] / fine[1]).ln() / (coarse[0] / fine[0]).ln()).filter(|order| order.is_finite())
}

/// Returns the order p and the limit f₀ of f = f₀ + C hᵖ through three grids, which need not be evenly refined. There
/// are none unless the values converge monotonically, at a plausible order. From coarse to fine,
///
/// ```text
/// (f₁ − f₂)/(f₂ − f₃) = ((h₁/h₂)ᵖ − 1)/(1 − (h₃/h₂)ᵖ),    f₀ = f₃ + (f₃ − f₂)/((h₂/h₃)ᵖ − 1)
/// ```
pub fn extrapolate([coarse, middle, fine]: [[f64; 2]; 3]) -> Option<(f64, f64)> {
    const PLAUSIBLE_ORDERS: [f64; 2] = [0.3, 4.0];
    let observed = (coarse[1] - middle[1]) / (middle[1] - fine[1]);
    let mismatch =
        |order: f64| ((coarse[0] / middle[0]).powf(order) - 1.0) / (1.0 - (fine[0] / middle[0]).powf(order)) - observed;
    (mismatch(PLAUSIBLE_ORDERS[0]) < 0.0 && mismatch(PLAUSIBLE_ORDERS[1]) > 0.0).then(|| {
        let order = root_of_increasing(mismatch, PLAUSIBLE_ORDERS[0], PLAUSIBLE_ORDERS[1]);
        (order, fine[1] + (fine[1] - middle[1]) / ((middle[0] / fine[0]).powf(order) - 1.0))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_law_is_recovered_from_uneven_grids() {
        let (order, limit) =
            extrapolate([0.1, 0.04, 0.03].map(|size: f64| [size, 7.0 - 3.0 * size.powf(1.3)])).unwrap();
        assert!((order - 1.3).abs() < 1e-9 && (limit - 7.0).abs() < 1e-9);
    }

    #[test]
    fn values_that_swing_diverge_or_stand_still_have_no_limit() {
        for [a, b, c] in [[1.0, 2.0, 1.5], [1.0, 1.1, 1.5], [1.0, 1.0, 1.0]] {
            assert_eq!(extrapolate([[4.0, a], [2.0, b], [1.0, c]]), None);
        }
    }
}
