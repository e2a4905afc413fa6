//! Measured points, and their distance from a computed curve.

use crate::mesh::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredPoint {
    pub at: Point,
    /// The half widths of the error bars in x and in y.
    pub error: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    pub rms: f64,
    /// This many points lie where the curve is defined. The others do not count.
    pub points: usize,
}

/// Returns √(Σ (f(xᵢ) − yᵢ)² / N), where f interpolates the curve linearly. Where the curve passes xᵢ more than once,
/// as on the two sides of a body, the nearest branch counts.
pub fn distance_from_curve(measured: &[MeasuredPoint], curve: &[Point]) -> Option<Distance> {
    let mut sorted: Vec<Point> = measured.iter().map(|point| point.at).collect();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut gaps = vec![f64::INFINITY; sorted.len()];
    for &[[x0, y0], [x1, y1]] in curve.array_windows().filter(|ends| ends.as_flattened().iter().all(|v| v.is_finite()))
    {
        let first = sorted.partition_point(|point| point[0] < x0.min(x1));
        let spanned = sorted[first..].iter().take_while(|point| point[0] <= x0.max(x1));
        for (&[x, y], gap) in spanned.zip(&mut gaps[first..]) {
            let value = if x0 == x1 { y.clamp(y0.min(y1), y0.max(y1)) } else { y0 + (y1 - y0) * (x - x0) / (x1 - x0) };
            *gap = gap.min((value - y).abs());
        }
    }
    gaps.retain(|gap| gap.is_finite());
    let squares: f64 = gaps.iter().map(|gap| gap * gap).sum();
    (!gaps.is_empty()).then(|| Distance { rms: (squares / gaps.len() as f64).sqrt(), points: gaps.len() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_points_under_the_curve_count_and_the_nearest_branch_serves() {
        let measured =
            [[0.5, 4.0], [9.0, 0.0], [1.5, -1.0], [2.5, 7.0]].map(|at| MeasuredPoint { at, error: [0.0; 2] });
        let line = [[0.0, 0.0], [1.0, 2.0], [2.0, 4.0], [f64::NAN; 2], [3.0, 6.0]];
        assert_eq!(distance_from_curve(&measured, &line), Some(Distance { rms: 12.5_f64.sqrt(), points: 2 }));
        let folded = [[0.0, 0.0], [1.0, 2.0], [0.0, 6.0]];
        assert_eq!(distance_from_curve(&measured, &folded), Some(Distance { rms: 0.0, points: 1 }));
        assert_eq!(distance_from_curve(&measured[1..2], &line), None);
    }
}
