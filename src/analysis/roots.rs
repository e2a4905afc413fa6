//! Root finding for the references, where certainty matters more than speed.

/// Where an increasing function crosses zero between `low` and `high`, by bisection to the last digit.
pub fn root_of_increasing(function: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    let [low, high] = crate::bisection::bracket([low, high], |x| function(x) < 0.0);
    0.5 * (low + high)
}

/// Where a curve first rises through `level`, interpolated. None if it starts above it or stays below.
pub fn first_rise(curve: &[[f64; 2]], level: f64) -> Option<f64> {
    let above = curve.iter().position(|point| point[1] >= level)?;
    let [[x0, y0], [x1, y1]] = [curve[above.checked_sub(1)?], curve[above]];
    Some(x0 + (level - y0) / (y1 - y0) * (x1 - x0)).filter(|x| x.is_finite())
}
