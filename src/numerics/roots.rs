//! Root finding by bisection. It is slow but cannot diverge, which suits meshes and reference solutions.

/// Halves an interval until its ends are adjacent floats, or 100 times. `is_below_root` must hold up to some point
/// of the interval and fail beyond it; the result brackets that point.
pub fn bisect([mut low, mut high]: [f64; 2], is_below_root: impl Fn(f64) -> bool) -> [f64; 2] {
    for _ in 0..100 {
        let middle = 0.5 * (low + high);
        if middle <= low || middle >= high {
            break;
        }
        if is_below_root(middle) { low = middle } else { high = middle }
    }
    [low, high]
}

/// Bisects a positive interval on a logarithmic scale, and returns the lower end of the last bracket.
pub fn bisect_logarithmic([mut low, mut high]: [f64; 2], too_high: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..64 {
        let middle = low.sqrt() * high.sqrt();
        *(if too_high(middle) { &mut high } else { &mut low }) = middle;
    }
    low
}

/// Finds where an increasing function crosses zero between `low` and `high`.
pub fn root_of_increasing(function: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    let [low, high] = bisect([low, high], |x| function(x) < 0.0);
    0.5 * (low + high)
}

/// Finds the x at which a tabulated curve first rises through `level`, by linear interpolation.
/// There is none if the curve starts above the level or stays below it.
pub fn first_upward_crossing(curve: &[[f64; 2]], level: f64) -> Option<f64> {
    let above = curve.iter().position(|point| point[1] >= level)?;
    let [[x0, y0], [x1, y1]] = [curve[above.checked_sub(1)?], curve[above]];
    Some(x0 + (level - y0) / (y1 - y0) * (x1 - x0)).filter(|x| x.is_finite())
}
