//! Lines through points of the plane.

use crate::mesh::Point;

pub type Polyline = Vec<Point>;

/// Returns the reflections about y = 0.
pub fn mirrored(lines: &[Polyline]) -> Vec<Polyline> {
    lines.iter().map(|line| line.iter().map(|&[x, y]| [x, -y]).collect()).collect()
}
