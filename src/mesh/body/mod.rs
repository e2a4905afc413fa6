//! Quadrilaterals around a polyline: a graded lattice of squares, joined to the boundary by
//! Delaunay refinement.

mod chart;
mod check;
mod domain;
mod outline;
mod quads;

pub use check::check_outline;
use domain::Domain;
use outline::Outline;

use super::{Geometry, Mesh, MeshError, Point, Stream};

impl Mesh {
    /// About `cells` quadrilaterals between the body and an inflow boundary that clears its shocks.
    pub fn body(geometry: Geometry, points: &[Point], cells: usize, stream: Stream) -> Result<Self, MeshError> {
        const UNMESHED: &str = "the body's outline could not be meshed; widen its narrowest gap, or use more cells";
        check_outline(points)?;
        let sides = Domain::new(geometry, points, stream).sides(cells as f64);
        let draw = |squares: f64| {
            let triangles = Outline::new(&sides, squares).triangulate();
            triangles.map(quads::quadrilaterals).ok_or_else(|| MeshError(UNMESHED.to_owned()))
        };
        // Each square becomes four cells. Those along the boundary add more, which counts on a coarse mesh.
        let mut squares = cells as f64 / 4.0;
        let mut drawing = draw(squares)?;
        for _ in 0..3 {
            let excess = drawing.cells.len() as f64 / cells as f64;
            if (excess - 1.0).abs() <= 0.02 {
                break;
            }
            squares /= excess.clamp(0.7, 1.5);
            drawing = draw(squares)?;
        }
        Self::from_drawing(&drawing, geometry, 1.0)
    }
}
