//! Meshing a body with about the number of cells that was asked for.

use super::check_outline;
use super::domain::Domain;
use super::quads;
use super::triangulate::DiscreteBoundary;
use crate::mesh::{DesignFreestream, Geometry, Mesh, MeshError, Point};

impl Mesh {
    /// Generates about `cells` quadrilaterals between the body and an inflow boundary that clears its shocks.
    pub fn body(
        geometry: Geometry,
        points: &[Point],
        cells: usize,
        freestream: DesignFreestream,
    ) -> Result<Self, MeshError> {
        const UNMESHED: &str = "the body's outline could not be meshed; widen its narrowest gap, or use more cells";
        check_outline(points)?;
        let sides = Domain::new(geometry, points, freestream).sides(cells as f64);
        let draw = |squares: f64| {
            let triangles = DiscreteBoundary::new(&sides, squares).triangulate();
            triangles.map(quads::quadrilaterals).ok_or_else(|| MeshError(UNMESHED.to_owned()))
        };
        // Each square becomes four cells. Those along the boundary add more, which counts on a coarse mesh.
        let mut squares = cells as f64 / 4.0;
        let mut description = draw(squares)?;
        for _ in 0..3 {
            let excess = description.cells.len() as f64 / cells as f64;
            if (excess - 1.0).abs() <= 0.02 {
                break;
            }
            squares /= excess.clamp(0.7, 1.5);
            description = draw(squares)?;
        }
        Self::from_description(&description, geometry, 1.0)
    }
}
