//! Billig's correlation of measured shock stand-off distances in frozen air.
//!
//! F. S. Billig, "Shock-wave shapes around spherical- and cylindrical-nosed bodies", *Journal of Spacecraft and
//! Rockets* 4 (1967).

use crate::mesh::Geometry;

/// Returns the stand-off Δ = R a exp(b / M²) of a nose of radius R, which is a sphere if the geometry is
/// axisymmetric and a cylinder otherwise.
pub fn billig_standoff(geometry: Geometry, radius: f64, mach: f64) -> f64 {
    let (a, b) = if geometry == Geometry::Axisymmetric { (0.143, 3.24) } else { (0.386, 4.67) };
    radius * a * (b / mach.powi(2)).exp()
}
