//! The quarter ring ahead of a sphere or a cylinder.

use std::f64::consts::FRAC_PI_2;

use super::envelope::{BowShock, DesignFreestream, MARGIN};
use super::{BODY_SIDES, Geometry, Mesh};

/// The row on the axis is wider than the rest by this fraction. With equal rows GOD and REL grow a jet in it, which
/// puts the nose pressure out by up to 3% and slows convergence.
const AXIS_EXTRA: f64 = 0.5;
const CLEARANCE_CELLS: f64 = 5.0;

impl Mesh {
    /// Columns run from the inflow to the wall, and rows from the axis to the shoulder.
    pub fn sphere(geometry: Geometry, radius: f64, [across, along]: [usize; 2], freestream: DesignFreestream) -> Self {
        let shock = BowShock::new(geometry, freestream);
        // Near Mach 1.5 some gas leaves the shoulder subsonic, and the shock stands farther out.
        let margin = MARGIN + 1.5 / freestream.mach.powi(4);
        // A captured shock is a few cells thick, which on a very coarse mesh is more than the margin.
        let margin = margin.max(1.0 + CLEARANCE_CELLS / across.max(4) as f64);
        let angle =
            |j: usize| FRAC_PI_2 * if j == 0 { 0.0 } else { (j as f64 + AXIS_EXTRA) / (along as f64 + AXIS_EXTRA) };
        let outer: Vec<_> = (0..=along).map(|j| shock.outer_radius(angle(j), margin)).collect();
        Self::structured(geometry, [across, along], &BODY_SIDES, |i, j| {
            let from_centre = radius * (1.0 + (outer[j] - 1.0) * (across - i) as f64 / across as f64);
            // Both coordinates use a sine, so that both ends lie exactly on their axes.
            [0.0 - from_centre * (FRAC_PI_2 - angle(j)).sin(), from_centre * angle(j).sin()]
        })
    }
}
