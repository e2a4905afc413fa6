//! Meshing a body, or another region, with about the number of cells that was asked for.

use super::check_outline;
use super::conformal_map::ConformalMap;
use super::domain::Domain;
use super::quads;
use super::triangulate::DiscreteBoundary;
use crate::mesh::{BODY_SIDES, BOX_SIDES, DesignFreestream, Geometry, Mesh, MeshDescription, MeshError, Point};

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
        let (map, names) =
            (ConformalMap::of(&sides.concat()), std::array::from_fn(|k| (BODY_SIDES[k], [3, 1, 0, 2][k])));
        let description =
            with_count(cells, |squares| DiscreteBoundary::new(&sides, Some(3), map, squares).triangulate(names));
        Self::from_description(&description.ok_or_else(|| MeshError(UNMESHED.to_owned()))?, geometry, 1.0)
    }
}

/// Fills the region inside its bottom, right, top and left side with about `cells` quadrilaterals of even size.
pub fn unstructured_quads(sides: &[Vec<Point>; 4], cells: usize) -> Option<MeshDescription> {
    let names = std::array::from_fn(|k| (BOX_SIDES[k], [3, 1, 0, 2][k]));
    with_count(cells, |squares| DiscreteBoundary::new(sides, None, ConformalMap::IDENTITY, squares).triangulate(names))
}

/// Finds the number of lattice squares whose `triangles` give about so many quadrilaterals.
fn with_count(cells: usize, triangles: impl Fn(f64) -> Option<MeshDescription>) -> Option<MeshDescription> {
    // Each square becomes four cells. Those along the boundary add more, which counts on a coarse mesh.
    let mut squares = cells as f64 / 4.0;
    let mut description = quads::quadrilaterals(triangles(squares)?);
    for _ in 0..3 {
        let excess = description.cells.len() as f64 / cells as f64;
        if (excess - 1.0).abs() <= 0.02 {
            break;
        }
        squares /= excess.clamp(0.7, 1.5);
        description = quads::quadrilaterals(triangles(squares)?);
    }
    Some(description)
}
