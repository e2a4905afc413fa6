//! Root finding within a bracket, which cannot diverge.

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

/// Finds the zero of a smooth increasing function to round-off, by the Illinois form of false position (Dowell and
/// Jarratt, BIT 11, 1971). Without a change of sign in the interval it returns the nearer end.
pub fn false_position(mut x: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    let (mut f, mut last_side) = (x.map(&function), None);
    for _ in 0..200 {
        if f[0] >= 0.0 || f[1] <= 0.0 || x[1] - x[0] <= 4.0 * f64::EPSILON * x[1].abs() {
            break;
        }
        let next = x[0] - f[0] * (x[1] - x[0]) / (f[1] - f[0]);
        let value = function(next);
        let side = usize::from(value > 0.0);
        (x[side], f[side]) = (next, value);
        if last_side.replace(side) == Some(side) {
            f[1 - side] *= 0.5;
        }
    }
    x[usize::from(f[1] <= 0.0)]
}

/// Finds the zero of an increasing function by Newton's method, which bisects where a step would leave the bracket.
/// `function` returns its value and its slope.
pub fn newton_in_bracket(function: impl Fn(f64) -> (f64, f64), mut x: f64, mut bracket: [f64; 2]) -> f64 {
    for _ in 0..100 {
        let (value, slope) = function(x);
        let next = x - value / slope;
        // The error after a step is about the square of the step.
        if (next - x).abs() <= 1e-9 * x.abs() {
            return next;
        }
        bracket[usize::from(value > 0.0)] = x;
        x = if bracket[0] < next && next < bracket[1] { next } else { 0.5 * (bracket[0] + bracket[1]) };
    }
    x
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
