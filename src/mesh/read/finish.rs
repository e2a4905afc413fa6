//! Completing a mesh that was read: each outer edge gets a name, and the axis is put exactly on y = 0.

use std::collections::HashSet;

use crate::input::{excerpt, quoted_list, same_name};
use crate::mesh::connect::{neighbours, undirected};
use crate::mesh::limits::{MAX_BOUNDARIES, over_limit};
use crate::mesh::plane::{bounds, distance, extent, format_point};
use crate::mesh::{BOX_SIDES, MeshDescription, MeshError, NodeId, Point};

/// CAD may leave a node off a straight line by this fraction of the mesh's size.
const SNAP_TOLERANCE: f64 = 1e-5;
/// No node is moved by more than this fraction of the height of any of its cells.
const MAX_SNAP_FRACTION: f64 = 0.01;

impl MeshDescription {
    /// Named edges inside the mesh are dropped, and so are names that keep no edge.
    pub(super) fn finished(mut self) -> Result<Self, MeshError> {
        self.cells = self.oriented_cells()?;
        let beyond = neighbours(&self.nodes, &self.cells)?;
        let sides = self.cells.iter().zip(beyond).flat_map(|(cell, beyond)| cell.edges().zip(beyond));
        let outer: Vec<_> = sides.filter(|(_, beyond)| beyond.is_none()).map(|(edge, _)| edge).collect();
        self.check_named_edges()?;
        let bounding_box = bounds(outer.iter().map(|edge| self.nodes[edge[0].index()]));
        self.snap_to_axis(&outer, bounding_box);

        let names = self.edge_names();
        let mut groups: Vec<_> = self.boundaries.iter().map(|(name, _)| (name.clone(), Vec::new())).collect();
        let given = groups.len();
        for name in BOX_SIDES.into_iter().chain(["other"]) {
            let prefix = if names.is_empty() { "" } else { "unnamed-" };
            groups.push((format!("{prefix}{name}"), Vec::new()));
        }
        let mut unnamed = Vec::new();
        for edge in outer {
            let ends = edge.map(|node| self.nodes[node.index()]);
            let group = names.get(&undirected(edge)).map(|name| name.index()).unwrap_or_else(|| {
                unnamed.push(ends);
                given + side_of(bounding_box, ends)
            });
            groups[group].1.push(edge);
        }
        check_no_seam(&unnamed)?;
        let was_named = self.boundaries.iter().map(|(_, edges)| !edges.is_empty());
        let emptied = groups.iter().zip(was_named).filter(|((_, edges), was_named)| *was_named && edges.is_empty());
        let emptied: Vec<_> = emptied.map(|((name, _), _)| name).collect();
        if !emptied.is_empty() {
            self.notes.push(format!(
                "The mesh has no boundary for {}, whose edges lie inside it or belong to another group too.",
                quoted_list(&emptied)
            ));
        }
        self.set_boundaries(groups.into_iter().filter(|(_, edges)| !edges.is_empty()));
        Ok(self)
    }

    /// Groups whose names a case file cannot tell apart become one boundary.
    fn set_boundaries(&mut self, groups: impl Iterator<Item = (String, Vec<[NodeId; 2]>)>) {
        self.boundaries.clear();
        let mut spellings: Vec<Vec<String>> = Vec::new();
        for (written, edges) in groups {
            let name = Some(excerpt(&written)).filter(|name| !name.is_empty()).unwrap_or_else(|| "unnamed".to_owned());
            let index = self.boundaries.iter().position(|(known, _)| same_name(known, &name)).unwrap_or_else(|| {
                self.boundaries.push((name, Vec::new()));
                spellings.push(Vec::new());
                spellings.len() - 1
            });
            self.boundaries[index].1.extend(edges);
            if !spellings[index].contains(&written) {
                spellings[index].push(written);
            }
        }
        self.notes.extend(spellings.iter().filter(|alike| alike.len() > 1).map(|alike| {
            format!(
                "The boundaries {} were merged, because a case takes their names for the same. To give them different \
                 conditions, rename them in the mesh.",
                quoted_list(alike)
            )
        }));
    }

    /// An edge that belongs to no cell shows that the names do not fit the mesh.
    fn check_named_edges(&self) -> Result<(), MeshError> {
        if self.boundaries.len() > MAX_BOUNDARIES {
            return Err(MeshError(over_limit("boundaries", self.boundaries.len(), MAX_BOUNDARIES)));
        }
        let mut stray = self.edge_names();
        let mut is_named = vec![false; self.nodes.len()];
        for node in stray.keys().flatten().filter(|node| node.index() < self.nodes.len()) {
            is_named[node.index()] = true;
        }
        for edge in self.cells.iter().flat_map(|cell| cell.edges()).filter(|edge| is_named[edge[0].index()]) {
            stray.remove(&undirected(edge));
        }
        stray.into_iter().min().map_or(Ok(()), |(edge, boundary)| {
            let name = excerpt(&self.boundaries[boundary.index()].0);
            let near =
                self.nodes.get(edge[0].index()).map_or(String::new(), |&node| format!(" at {}", format_point(node)));
            Err(MeshError(format!("\"{name}\" has an edge{near} that is no side of a cell; the file may be cut off")))
        })
    }

    fn snap_to_axis(&mut self, outer: &[[NodeId; 2]], bounding_box: [Point; 2]) {
        let tolerance = SNAP_TOLERANCE * extent(bounding_box);
        if bounding_box[0][1].abs() > tolerance {
            return;
        }
        let mut movable = vec![false; self.nodes.len()];
        for [node, _] in outer {
            movable[node.index()] = self.nodes[node.index()][1].abs() <= tolerance;
        }
        for cell in &self.cells {
            let [low, high] = bounds(cell.nodes().iter().map(|node| self.nodes[node.index()]));
            for node in cell.nodes() {
                movable[node.index()] &= self.nodes[node.index()][1].abs() <= MAX_SNAP_FRACTION * (high[1] - low[1]);
            }
        }
        self.nodes.iter_mut().zip(movable).filter(|(_, movable)| *movable).for_each(|(node, _)| node[1] = 0.0);
    }
}

/// Returns the side of the bounding box that an edge lies on, in the order of [`BOX_SIDES`], or 4 if it lies on none.
fn side_of(bounding_box: [Point; 2], ends: [Point; 2]) -> usize {
    let tolerance = (SNAP_TOLERANCE * extent(bounding_box)).min(MAX_SNAP_FRACTION * distance(ends[0], ends[1]));
    let lies_on =
        |side: &usize| ends.iter().all(|end| (end[side / 2] - bounding_box[side % 2][side / 2]).abs() <= tolerance);
    (0..4).find(lies_on).unwrap_or(4)
}

/// Cells that touch without sharing their nodes would have a wall between them that nobody asked
/// for. There the boundary doubles back on itself.
fn check_no_seam(unnamed: &[[Point; 2]]) -> Result<(), MeshError> {
    let bounding_box = bounds(unnamed.iter().flatten().copied());
    let rounded =
        |at: Point| [0, 1].map(|axis| ((at[axis] - bounding_box[0][axis]) / extent(bounding_box) * 1e9).round() as i64);
    let direction =
        |from: Point, to: Point| [0, 1].map(|axis| ((to[axis] - from[axis]) / distance(from, to) * 1e6).round() as i32);
    let edge_starts: HashSet<_> = unnamed.iter().map(|&[from, to]| (rounded(from), direction(from, to))).collect();
    let seam = unnamed.iter().find(|&&[from, to]| edge_starts.contains(&(rounded(to), direction(to, from))));
    seam.map_or(Ok(()), |[_, to]| {
        Err(MeshError(format!(
            "cells touch at {} without sharing their nodes; merge duplicate nodes (in Gmsh: Coherence Mesh), and \
             leave no hanging ones",
            format_point(*to)
        )))
    })
}
