//! A conformal chart of the domain, in which the cells are equal squares.
//!
//! It is the square root of the place as seen from a pole ahead of the nose, so cells grow as the
//! root of their distance from there. They are tilted, and turn with the flow further out, so that
//! few faces lie along a streamline: behind a strong shock GOD and REL damp no shear across such
//! faces, and a carbuncle grows.

use crate::mesh::Point;
use crate::mesh::cells::{bounds, extent};

/// Of the cells on the axis. At 45° their other faces would lie along the flow that a triple point turns down.
const TILT: f64 = 35f64.to_radians();
/// From the pole to the domain, as a share of the domain's size. The largest cells are then about
/// five times as wide as the smallest.
const POLE_DISTANCE: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Chart {
    /// On the axis.
    pole: f64,
}

impl Chart {
    pub fn of(boundary: &[Point]) -> Self {
        let corners = bounds(boundary.iter().copied());
        Self { pole: corners[0][0] - POLE_DISTANCE * extent(corners) }
    }

    pub fn charted(self, [x, y]: Point) -> Point {
        polar((x - self.pole).hypot(y).sqrt(), 0.5 * y.atan2(x - self.pole) - TILT)
    }

    pub fn place(self, [u, v]: Point) -> Point {
        let [x, y] = polar(u * u + v * v, 2.0 * (v.atan2(u) + TILT));
        [x + self.pole, y]
    }
}

fn polar(radius: f64, angle: f64) -> Point {
    [radius * angle.cos(), radius * angle.sin()]
}
