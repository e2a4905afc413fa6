//! The handling of elements that both readers share.

use crate::mesh::{Corners, NodeId};

pub const THREE_DIMENSIONAL: &str = "this is a 3D mesh, and Bowshock solves in 2D; export a plane mesh in x and y";
pub const NO_CELLS: &str = "it has no triangles or quadrilaterals; it may be cut off, or its surface may be in no \
                            physical group, which Gmsh then leaves out: add a Physical Surface";

/// Makes a cell from its three or four corners. Some tools write a triangle as a quadrilateral with one corner
/// repeated.
pub fn cell(corners: &[NodeId]) -> Corners {
    match *corners {
        [a, b, c, d] if d == a || d == c => Corners::Triangle([a, b, c]),
        [a, b, c, d] if b == a || b == c => Corners::Triangle([a, c, d]),
        [a, b, c, d] => Corners::Quad([a, b, c, d]),
        _ => Corners::Triangle([corners[0], corners[1], corners[2]]),
    }
}
