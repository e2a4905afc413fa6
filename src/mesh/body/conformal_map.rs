//! The conformal map w = √(z − z₀) exp(−i TILT), with z = x + iy and the pole z₀ on the axis ahead of the nose.
//!
//! Cells are equal squares in the w plane, so in the z plane they grow as the square root of their distance from the
//! pole. They are tilted, and turn with the flow further out, so that few faces lie along a streamline: behind a strong
//! shock GOD and REL damp no shear across such faces, and a carbuncle grows.

use crate::mesh::Point;
use crate::mesh::plane::{bounds, extent};

/// The cells on the axis are tilted by this angle. At 45° their other faces would lie along the flow that a triple
/// point turns down.
const TILT: f64 = 35f64.to_radians();
/// The pole lies ahead of the domain by this fraction of the domain's size. The largest cells are then about five times
/// as wide as the smallest.
const POLE_DISTANCE: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct ConformalMap {
    /// The x of the pole z₀. Without one the map is w = z.
    pole: Option<f64>,
}

impl ConformalMap {
    pub const IDENTITY: Self = Self { pole: None };

    pub fn of(boundary: &[Point]) -> Self {
        let corners = bounds(boundary.iter().copied());
        Self { pole: Some(corners[0][0] - POLE_DISTANCE * extent(corners)) }
    }

    pub fn forward(self, [x, y]: Point) -> Point {
        let Some(pole) = self.pole else { return [x, y] };
        polar((x - pole).hypot(y).sqrt(), 0.5 * y.atan2(x - pole) - TILT)
    }

    pub fn inverse(self, [u, v]: Point) -> Point {
        let Some(pole) = self.pole else { return [u, v] };
        let [x, y] = polar(u * u + v * v, 2.0 * (v.atan2(u) + TILT));
        [x + pole, y]
    }
}

fn polar(radius: f64, angle: f64) -> Point {
    [radius * angle.cos(), radius * angle.sin()]
}
