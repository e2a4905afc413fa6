//! Gmsh's formats 2.2 and 4.1, as text or binary.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::element::{NO_CELLS, THREE_DIMENSIONAL, cell};
use super::gmsh_types::{NodeCounts, is_volume, node_counts};
use super::scanner::{Binary, Scanner};
use crate::input::{excerpt, quoted_list};
use crate::mesh::limits::{MAX_BOUNDARIES, MAX_NODES, over_limit};
use crate::mesh::plane::{bounds, extent};
use crate::mesh::{Corners, MAX_CELLS, MeshDescription, MeshError, NodeId};

/// One curve may be in at most this many physical groups.
const MAX_GROUPS: usize = 32;

pub fn is_binary(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(64)]);
    matches!(start.split_ascii_whitespace().collect::<Vec<_>>()[..], ["$MeshFormat", _, "1", ..])
}

struct GmshReader<'a> {
    scanner: Scanner<'a>,
    description: MeshDescription,
    z_coordinates: Vec<f64>,
    node_by_tag: HashMap<usize, NodeId>,
    /// The names of the physical groups of curves.
    names: BTreeMap<i32, String>,
    groups_of_curve: HashMap<i32, Vec<i32>>,
    edges_of_group: BTreeMap<i32, Vec<[NodeId; 2]>>,
}

pub fn parse(bytes: &[u8]) -> Result<MeshDescription, MeshError> {
    let mut reader = GmshReader {
        scanner: Scanner::new(bytes),
        description: MeshDescription::default(),
        z_coordinates: Vec::new(),
        node_by_tag: HashMap::new(),
        names: BTreeMap::new(),
        groups_of_curve: HashMap::new(),
        edges_of_group: BTreeMap::new(),
    };
    let mut in_blocks = false;
    while let Some(line) = reader.scanner.line() {
        let Some(section) = line.strip_prefix('$') else { continue };
        reader.scanner.section = section.to_owned();
        match section.to_lowercase().as_str() {
            "meshformat" => in_blocks = reader.format()?,
            "physicalnames" => reader.physical_names()?,
            "entities" if in_blocks => reader.entities()?,
            "entities" => reader.topology()?,
            "nodes" if in_blocks => reader.node_blocks()?,
            "nodes" => reader.node_list(false)?,
            "parametricnodes" => reader.node_list(true)?,
            "elements" if in_blocks => reader.element_blocks()?,
            "elements" => reader.element_list()?,
            "partitionedentities" => return Err(reader.scanner.error("the mesh is partitioned; save it in one piece")),
            _ => {
                reader.scanner.end_section(true)?;
                continue;
            }
        }
        reader.scanner.end_section(section.eq_ignore_ascii_case("entities"))?;
    }
    reader.into_description(in_blocks)
}

impl GmshReader<'_> {
    /// Reads the header, and returns whether nodes and elements come in blocks, as from format 4.1 on.
    fn format(&mut self) -> Result<bool, MeshError> {
        let line = self.scanner.required_line()?;
        let [version, kind, width] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(self.scanner.error("expected a version, a file type and a data size"));
        };
        if !["2", "2.0", "2.1", "2.2", "4.1"].contains(&version) {
            return Err(self.scanner.error(format!("format {} is not read; save it as 4.1 or 2.2", excerpt(version))));
        }
        if kind == "1" {
            let big_endian = match self.scanner.take()? {
                [1, 0, 0, 0] => false,
                [0, 0, 0, 1] => true,
                _ => return Err(self.scanner.error("the binary data are damaged; was the file copied as text?")),
            };
            let size_bytes = if version == "4.1" && width == "8" { 8 } else { 4 };
            self.scanner.binary = Some(Binary { big_endian, size_bytes });
        }
        Ok(version == "4.1")
    }

    fn physical_names(&mut self) -> Result<(), MeshError> {
        for _ in 0..self.scanner.count_line("names", 100 * MAX_BOUNDARIES)? {
            let line = self.scanner.required_line()?;
            let parsed = line.split_once(char::is_whitespace).and_then(|(dimension, rest)| {
                let (tag, name) = rest.trim().split_once(char::is_whitespace)?;
                Some((dimension, tag.parse().ok()?, name.trim().trim_matches('"')))
            });
            match parsed {
                Some(("1", tag, name)) => drop(self.names.insert(tag, name.to_owned())),
                Some(_) => {}
                None => return Err(self.scanner.error("expected a dimension, a tag and a name")),
            }
        }
        Ok(())
    }

    /// Reads points and curves; surfaces and volumes are of no use here.
    fn entities(&mut self) -> Result<(), MeshError> {
        let scanner = &mut self.scanner;
        let [points, curves, _, _] = [scanner.size()?, scanner.size()?, scanner.size()?, scanner.size()?];
        for is_curve in std::iter::repeat_n(false, points).chain(std::iter::repeat_n(true, curves)) {
            let tag = scanner.int()?;
            (0..if is_curve { 6 } else { 3 }).try_for_each(|_| scanner.real().map(drop))?;
            let groups = scanner.tags(MAX_GROUPS)?;
            if is_curve {
                self.groups_of_curve.insert(tag, groups);
                scanner.tags(MAX_NODES)?;
            }
        }
        Ok(())
    }

    /// Reads the entities that `Mesh.SaveTopology` adds to format 2.2. They are text in a binary file too.
    fn topology(&mut self) -> Result<(), MeshError> {
        let scanner = &mut self.scanner;
        let binary = scanner.binary.take();
        let [points, curves, _, _] = [scanner.size()?, scanner.size()?, scanner.size()?, scanner.size()?];
        for _ in 0..points {
            let _tag_and_groups = (scanner.int()?, scanner.tags(MAX_GROUPS)?);
        }
        for _ in 0..curves {
            let (tag, _ends) = (scanner.int()?, scanner.tags(MAX_NODES)?);
            self.groups_of_curve.insert(tag, scanner.tags(MAX_GROUPS)?);
        }
        scanner.binary = binary;
        Ok(())
    }

    fn node(&mut self, tag: usize) -> Result<(), MeshError> {
        let [x, y, z] = [self.scanner.real()?, self.scanner.real()?, self.scanner.real()?];
        if !(x + y + z).is_finite() {
            return Err(self.scanner.error(format!("node {tag} is not at a finite place")));
        }
        if self.node_by_tag.insert(tag, NodeId::new(self.description.nodes.len())).is_some() {
            return Err(self.scanner.error(format!("node {tag} is given twice")));
        }
        self.description.nodes.push([x, y]);
        self.z_coordinates.push(z);
        Ok(())
    }

    /// With `Mesh.SaveParametric`, a node also gives its entity and its coordinates on that curve or surface.
    fn node_list(&mut self, parametric: bool) -> Result<(), MeshError> {
        for _ in 0..self.scanner.count_line("nodes", MAX_NODES)? {
            let tag = self.scanner.size()?;
            self.node(tag)?;
            if parametric {
                let [dimension, _entity] = [self.scanner.int()?, self.scanner.int()?];
                (0..if dimension < 3 { dimension } else { 0 }).try_for_each(|_| self.scanner.real().map(drop))?;
            }
        }
        Ok(())
    }

    /// Reads the number of blocks, and of the items in all of them.
    fn block_header(&mut self, what: &str) -> Result<[usize; 2], MeshError> {
        let counts = [self.scanner.size()?, self.scanner.count(what, MAX_NODES)?];
        let _tag_range = [self.scanner.size()?, self.scanner.size()?];
        Ok(counts)
    }

    fn node_blocks(&mut self) -> Result<(), MeshError> {
        let [blocks, mut remaining] = self.block_header("nodes")?;
        for _ in 0..blocks {
            let [dimension, _, parametric] = [self.scanner.int()?, self.scanner.int()?, self.scanner.int()?];
            let count = self.scanner.count("nodes", remaining)?;
            remaining -= count;
            for tag in (0..count).map(|_| self.scanner.size()).collect::<Result<Vec<_>, _>>()? {
                self.node(tag)?;
                (0..if parametric == 0 { 0 } else { dimension }).try_for_each(|_| self.scanner.real().map(drop))?;
            }
        }
        Ok(())
    }

    /// Reads the nodes of one element, and keeps its corners.
    fn element(&mut self, kind: i32, groups: &[i32]) -> Result<(), MeshError> {
        let Some(NodeCounts { corners, all }) = node_counts(kind) else {
            return Err(self.scanner.error(match kind {
                _ if is_volume(kind) => THREE_DIMENSIONAL.to_owned(),
                _ => format!("element type {kind} is not read; save triangles or quadrilaterals of order 1 to 10"),
            }));
        };
        let mut nodes = [NodeId(0); 4];
        for node in &mut nodes[..corners] {
            let tag = self.scanner.size()?;
            *node = *self.node_by_tag.get(&tag).ok_or_else(|| self.scanner.error(format!("there is no node {tag}")))?;
        }
        (corners..all).try_for_each(|_| self.scanner.size().map(drop))?;
        match corners {
            1 => {}
            2 => groups
                .iter()
                .for_each(|&group| self.edges_of_group.entry(group).or_default().push([nodes[0], nodes[1]])),
            _ if self.description.cells.len() < MAX_CELLS => self.description.cells.push(cell(&nodes[..corners])),
            _ => return Err(self.scanner.error(over_limit("cells or more", MAX_CELLS + 1, MAX_CELLS))),
        }
        Ok(())
    }

    fn element_list(&mut self) -> Result<(), MeshError> {
        let mut remaining = self.scanner.count_line("elements", MAX_NODES)?;
        while remaining > 0 {
            // Binary files give the type and the number of tags once for a run of elements.
            let (run, shared) = match self.scanner.binary {
                Some(_) => {
                    let (kind, run) = (self.scanner.int()?, self.scanner.count("elements", remaining)?);
                    (run, Some((kind, self.scanner.size()?)))
                }
                None => (1, None),
            };
            remaining -= run;
            for _ in 0..run {
                self.scanner.size()?;
                let (kind, tags) = shared.map_or_else(|| Ok((self.scanner.int()?, self.scanner.size()?)), Ok)?;
                let group = if tags > 0 { self.scanner.int()? } else { 0 };
                let entity = if tags > 1 { self.scanner.int()? } else { 0 };
                (2..tags).try_for_each(|_| self.scanner.int().map(drop))?;
                match group {
                    // `Mesh.SaveAll` writes 0 for every group, but the topology still has them if it was saved.
                    0 => self.element(kind, &self.groups_of_curve.get(&entity).cloned().unwrap_or_default())?,
                    _ => self.element(kind, &[group.saturating_abs()])?,
                }
            }
        }
        Ok(())
    }

    fn element_blocks(&mut self) -> Result<(), MeshError> {
        let [blocks, mut remaining] = self.block_header("elements")?;
        for _ in 0..blocks {
            let [_, entity, kind] = [self.scanner.int()?, self.scanner.int()?, self.scanner.int()?];
            let count = self.scanner.count("elements", remaining)?;
            remaining -= count;
            let groups = self.groups_of_curve.get(&entity).cloned().unwrap_or_default();
            for _ in 0..count {
                self.scanner.size()?;
                self.element(kind, &groups)?;
            }
        }
        Ok(())
    }

    fn lost_names_note(&self, in_blocks: bool) -> Option<String> {
        let lost = self.names.iter().filter(|(group, _)| !self.edges_of_group.contains_key(group));
        let lost: Vec<_> = lost.map(|(_, name)| name).collect();
        let advice = if in_blocks || !self.edges_of_group.is_empty() {
            "Check the curves of each physical group."
        } else {
            "Format 2.2 loses them with Mesh.SaveAll or -save_all: turn that off, or save in format 4.1."
        };
        (!lost.is_empty()).then(|| format!("No edge of the mesh has the names {}. {advice}", quoted_list(&lost)))
    }

    fn into_description(mut self, in_blocks: bool) -> Result<MeshDescription, MeshError> {
        if self.description.cells.is_empty() {
            return Err(MeshError(NO_CELLS.to_owned()));
        }
        let used = || self.description.cells.iter().flat_map(Corners::nodes).map(|node| node.index());
        let z_range = extent(bounds(used().map(|node| [self.z_coordinates[node], 0.0])));
        if z_range > 1e-5 * extent(bounds(used().map(|node| self.description.nodes[node]))) {
            return Err(MeshError(format!("its z varies by {}: {THREE_DIMENSIONAL}", z_range as f32)));
        }
        // Format 2.2 repeats a cell for each physical group that it is in.
        if !in_blocks {
            let mut seen = HashSet::with_capacity(self.description.cells.len());
            self.description.cells.retain(|cell| seen.insert(*cell));
        }
        self.description.notes.extend(self.lost_names_note(in_blocks));
        let name = |group| self.names.get(&group).cloned().unwrap_or_else(|| format!("{group}"));
        self.description.boundaries =
            self.edges_of_group.into_iter().map(|(group, edges)| (name(group), edges)).collect();
        Ok(self.description)
    }
}
