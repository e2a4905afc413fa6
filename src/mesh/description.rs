//! A mesh as files and generators give it: nodes, cells and named edges.

use std::collections::HashMap;

use super::cells::centroid_and_area;
use super::connect::{neighbours, oriented, undirected};
use super::hilbert::hilbert_order;
use super::plane::format_point;
use super::{Across, BoundaryId, CellId, Corners, Face, Geometry, Mesh, MeshError, NodeId, Point};

/// A mesh that is not yet checked or connected. Saved runs hold one, without its notes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshDescription {
    pub nodes: Vec<Point>,
    /// A cell's corners may run either way round.
    pub cells: Vec<Corners>,
    pub boundaries: Vec<(String, Vec<[NodeId; 2]>)>,
    /// The notes say what a reader left out or assumed.
    pub notes: Vec<String>,
}

/// Equality is total, because the readers refuse NaN. Declaring it lets an `Arc` compare two descriptions by address first.
impl Eq for MeshDescription {}

impl MeshDescription {
    pub fn of(mesh: &Mesh) -> Self {
        let mut boundaries: Vec<_> = mesh.boundary_names().iter().map(|name| (name.clone(), Vec::new())).collect();
        for face in mesh.faces() {
            if let Across::Boundary(boundary) = face.outer {
                boundaries[boundary.index()].1.push(face.nodes);
            }
        }
        Self {
            nodes: mesh.nodes().to_vec(),
            cells: mesh.cell_ids().map(|cell| *mesh.corners(cell)).collect(),
            boundaries,
            notes: Vec::new(),
        }
    }

    pub(super) fn oriented_cells(&self) -> Result<Vec<Corners>, MeshError> {
        if self.cells.is_empty() {
            return Err(MeshError("it has no triangles or quadrilaterals".to_owned()));
        }
        self.cells.iter().enumerate().map(|(index, &cell)| oriented(&self.nodes, cell, index)).collect()
    }

    /// Returns the boundary of each named edge. An edge with two names takes that of the smaller group.
    pub(super) fn edge_names(&self) -> HashMap<[NodeId; 2], BoundaryId> {
        let mut groups: Vec<_> = self.boundaries.iter().enumerate().collect();
        groups.sort_by_key(|(_, (_, edges))| edges.len());
        let named =
            groups.into_iter().rev().flat_map(|(index, (_, edges))| edges.iter().map(move |edge| (edge, index)));
        named.map(|(&edge, index)| (undirected(edge), BoundaryId::new(index))).collect()
    }
}

impl Mesh {
    /// Checks and connects a described mesh, in which every outer edge must have a name. Cells and nodes
    /// are renumbered so that neighbours are near in memory, and unused nodes are dropped.
    pub fn from_description(description: &MeshDescription, geometry: Geometry, scale: f64) -> Result<Self, MeshError> {
        let unsorted = description.oriented_cells()?;
        let centroids: Vec<_> = unsorted.iter().map(|cell| centroid_and_area(&description.nodes, cell).0).collect();
        let mut renumbered = vec![None; description.nodes.len()];
        let mut originals = Vec::new();
        let mut renumber = |node: NodeId| {
            *renumbered[node.index()].get_or_insert_with(|| {
                originals.push(node);
                NodeId::new(originals.len() - 1)
            })
        };
        let cells: Vec<_> =
            hilbert_order(&centroids).into_iter().map(|cell| unsorted[cell].map(&mut renumber)).collect();
        let nodes: Vec<_> = originals.iter().map(|node| description.nodes[node.index()].map(|x| scale * x)).collect();
        if let Some(&below) = nodes.iter().find(|node| node[1] < 0.0 && geometry == Geometry::Axisymmetric) {
            return Err(MeshError(format!(
                "an axisymmetric mesh lies above its axis, y = 0, but this one has a node at {}; mesh the upper half only",
                format_point(below)
            )));
        }
        let names = description.edge_names();
        let mut faces = Vec::with_capacity(nodes.len() + cells.len());
        for (index, (cell, beyond)) in cells.iter().zip(neighbours(&nodes, &cells)?).enumerate() {
            let inner = CellId::new(index);
            for (edge, other) in cell.edges().zip(beyond) {
                let outer = match other {
                    Some(other) if other < inner => continue,
                    Some(other) => Across::Cell(other),
                    None => {
                        let unnamed =
                            || MeshError(format!("the edge at {} has no name", format_point(nodes[edge[0].index()])));
                        let original = undirected(edge.map(|node| originals[node.index()]));
                        Across::Boundary(*names.get(&original).ok_or_else(unnamed)?)
                    }
                };
                faces.push(Face { nodes: edge, inner, outer });
            }
        }
        let names = description.boundaries.iter().map(|(name, _)| name.clone()).collect();
        Ok(Self::assemble(geometry, nodes, cells, faces, names, None))
    }
}
