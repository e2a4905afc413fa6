//! What a drawing needs after it is read: a name for each outer edge, and an axis exactly on y = 0.

use std::collections::HashSet;

use super::{MAX_BOUNDARIES, over_limit};
use crate::input::{excerpt, same_name};
use crate::mesh::cells::{bounds, distance, extent};
use crate::mesh::connect::{neighbours, place, undirected};
use crate::mesh::{BOX_SIDES, Drawing, MeshError, NodeId, Point};

/// How far off a straight line CAD may leave a node, as a share of the mesh's size.
const HAIR: f64 = 1e-5;
/// Nor is a node moved by more than this share of the height of any of its cells.
const LARGEST_NUDGE: f64 = 0.01;

impl Drawing {
    /// Named edges inside the mesh are dropped, and so are names that keep no edge.
    pub(super) fn finished(mut self) -> Result<Self, MeshError> {
        self.cells = self.oriented_cells()?;
        let beyond = neighbours(&self.nodes, &self.cells)?;
        let sides = self.cells.iter().zip(beyond).flat_map(|(cell, beyond)| cell.edges().zip(beyond));
        let outer: Vec<_> = sides.filter(|(_, beyond)| beyond.is_none()).map(|(edge, _)| edge).collect();
        self.check_named_edges()?;
        let frame = bounds(outer.iter().map(|edge| self.nodes[edge[0].index()]));
        self.snap_to_axis(&outer, frame);

        let names = self.edge_names();
        let mut groups: Vec<_> = self.boundaries.iter().map(|(name, _)| (excerpt(name), Vec::new())).collect();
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
                given + side_of(frame, ends)
            });
            groups[group].1.push(edge);
        }
        check_no_seam(&unnamed)?;
        self.boundaries.clear();
        for (name, edges) in groups.into_iter().filter(|(_, edges)| !edges.is_empty()) {
            let name = if name.is_empty() { "unnamed".to_owned() } else { name };
            match self.boundaries.iter_mut().find(|(known, _)| same_name(known, &name)) {
                Some((_, known)) => known.extend(edges),
                None => self.boundaries.push((name, edges)),
            }
        }
        Ok(self)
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
            let near = self.nodes.get(edge[0].index()).map_or(String::new(), |&node| format!(" at {}", place(node)));
            Err(MeshError(format!("\"{name}\" has an edge{near} that is no side of a cell; the file may be cut off")))
        })
    }

    fn snap_to_axis(&mut self, outer: &[[NodeId; 2]], frame: [Point; 2]) {
        let hair = HAIR * extent(frame);
        if frame[0][1].abs() > hair {
            return;
        }
        let mut movable = vec![false; self.nodes.len()];
        for [node, _] in outer {
            movable[node.index()] = self.nodes[node.index()][1].abs() <= hair;
        }
        for cell in &self.cells {
            let [low, high] = bounds(cell.nodes().iter().map(|node| self.nodes[node.index()]));
            for node in cell.nodes() {
                movable[node.index()] &= self.nodes[node.index()][1].abs() <= LARGEST_NUDGE * (high[1] - low[1]);
            }
        }
        self.nodes.iter_mut().zip(movable).filter(|(_, movable)| *movable).for_each(|(node, _)| node[1] = 0.0);
    }
}

/// The side of the bounding box that an edge lies on, in the order of [`BOX_SIDES`]; 4 for none.
fn side_of(frame: [Point; 2], ends: [Point; 2]) -> usize {
    let hair = (HAIR * extent(frame)).min(LARGEST_NUDGE * distance(ends[0], ends[1]));
    let lies_on = |side: &usize| ends.iter().all(|end| (end[side / 2] - frame[side % 2][side / 2]).abs() <= hair);
    (0..4).find(lies_on).unwrap_or(4)
}

/// Cells that touch without sharing their nodes would have a wall between them that nobody asked
/// for. There the boundary doubles back on itself.
fn check_no_seam(unnamed: &[[Point; 2]]) -> Result<(), MeshError> {
    let frame = bounds(unnamed.iter().flatten().copied());
    let rounded = |at: Point| [0, 1].map(|axis| ((at[axis] - frame[0][axis]) / extent(frame) * 1e9).round() as i64);
    let heading =
        |from: Point, to: Point| [0, 1].map(|axis| ((to[axis] - from[axis]) / distance(from, to) * 1e6).round() as i32);
    let departures: HashSet<_> = unnamed.iter().map(|&[from, to]| (rounded(from), heading(from, to))).collect();
    let seam = unnamed.iter().find(|&&[from, to]| departures.contains(&(rounded(to), heading(to, from))));
    seam.map_or(Ok(()), |[_, to]| {
        Err(MeshError(format!(
            "cells touch at {} without sharing their nodes; merge duplicate nodes (in Gmsh: Coherence Mesh), and \
             leave no hanging ones",
            place(*to)
        )))
    })
}
