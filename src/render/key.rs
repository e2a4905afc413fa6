//! The key inside a plot, and the place where it hides least.

use super::{Mark, Scale, Style};
use crate::mesh::Point;

#[derive(Clone, Debug)]
pub struct KeyEntry {
    pub text: String,
    /// An entry with no sample says more about the one above it.
    pub sample: Option<(Style, Mark)>,
}

/// A key stands at these fractions of the free width and height, from the top left. The first are preferred.
const PLACES: [Point; 8] =
    [[1.0, 0.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.5], [0.0, 0.5], [0.5, 1.0], [0.5, 0.0]];

/// Returns the number of rows for a key's entries, in a plot that has room for this many columns and rows of them. A
/// key that would be taller than half of the plot takes more columns, if it has room for them.
pub fn key_rows(entries: usize, [columns, rows]: [f64; 2]) -> usize {
    let fewest = entries.div_ceil(((0.8 * columns) as usize).max(1));
    let most = ((0.5 * rows) as usize).max(fewest).min(rows as usize).max(1);
    entries.div_ceil(entries.div_ceil(most).max(1)).max(1)
}

/// Returns the place at which a key covers least of the curves. `size` is in fractions of the plot. The key stays at
/// its `present` place unless another is clearly better.
pub fn key_place(curves: &[&[Point]], [x, y]: [Scale; 2], size: Point, present: Option<Point>) -> Point {
    const SAMPLES: usize = 200;
    const CLEARLY_BETTER: f64 = 0.05;
    // A curve is tested at this spacing, in fractions of the plot, so that it counts by its length.
    const SPACING: f64 = 0.02;
    let mut covered = [0.0; PLACES.len()];
    for curve in curves {
        let samples = curve.iter().step_by(curve.len().div_ceil(SAMPLES).max(1));
        let placed: Vec<Point> = samples.map(|point| [x.fraction(point[0]), 1.0 - y.fraction(point[1])]).collect();
        let pieces = placed.array_windows().flat_map(|&[a, b]| {
            let length = (b[0] - a[0]).hypot(b[1] - a[1]);
            let count = if length < 2.0 { (length / SPACING).ceil() } else { 0.0 };
            (0..count as u32).map(move |index| {
                ([0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * f64::from(index) / count), length / count)
            })
        });
        for (at, weight) in pieces.chain(placed.last().map(|&last| (last, SPACING))) {
            for (place, covered) in PLACES.iter().zip(&mut covered) {
                let holds = |axis: usize| (0.0..=size[axis]).contains(&(at[axis] - place[axis] * (1.0 - size[axis])));
                *covered += if holds(0) && holds(1) { weight } else { 0.0 };
            }
        }
    }
    let cost = |index: usize| covered[index] - if Some(PLACES[index]) == present { CLEARLY_BETTER } else { 0.0 };
    PLACES[(0..PLACES.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0)]
}
