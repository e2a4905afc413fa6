//! Bisection, for the modules that need a root.

/// Narrows a range to the point where `below` stops holding, as far as the digits allow.
pub fn bracket([mut low, mut high]: [f64; 2], below: impl Fn(f64) -> bool) -> [f64; 2] {
    for _ in 0..100 {
        let middle = 0.5 * (low + high);
        if middle <= low || middle >= high {
            break;
        }
        if below(middle) { low = middle } else { high = middle }
    }
    [low, high]
}
