//! A conformal chart of the domain, in which the cells are equal squares.
//!
//! It is the square root of the place as seen from a pole ahead of the nose, turned by 45°. Cells
//! so grow as the root of their distance from the nose. They stand on a corner on the axis, and
//! turn with the flow further out, so that few faces lie along a streamline: behind a strong shock
//! such faces do not damp shear with GOD or REL, and a carbuncle grows.

use std::f64::consts::FRAC_PI_4;

use crate::mesh::Point;
use crate::mesh::cells::{bounds, extent};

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
        polar((x - self.pole).hypot(y).sqrt(), 0.5 * y.atan2(x - self.pole) + FRAC_PI_4)
    }

    pub fn place(self, [u, v]: Point) -> Point {
        let [x, y] = polar(u * u + v * v, 2.0 * (v.atan2(u) - FRAC_PI_4));
        [x + self.pole, y]
    }
}

fn polar(radius: f64, angle: f64) -> Point {
    [radius * angle.cos(), radius * angle.sin()]
}
