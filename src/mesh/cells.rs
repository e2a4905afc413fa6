//! The mesh itself: nodes, cells and the faces between them.

use std::f64::consts::TAU;

use super::plane::{Point, bounds};

macro_rules! index_type {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
index_type!(NodeId, CellId, BoundaryId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Geometry {
    /// A line is one row of cells and has only the faces across it. Its cross-section is 1 m², unless it is a duct.
    Line,
    /// A planar mesh is one metre deep.
    Planar,
    /// An axisymmetric mesh is revolved about y = 0.
    Axisymmetric,
}

/// The nodes of a triangle or a quadrilateral, anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Corners {
    Triangle([NodeId; 3]),
    Quad([NodeId; 4]),
}

impl Corners {
    pub fn nodes(&self) -> &[NodeId] {
        match self {
            Self::Triangle(nodes) => nodes,
            Self::Quad(nodes) => nodes,
        }
    }

    pub(super) fn map(self, change: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Triangle(nodes) => Self::Triangle(nodes.map(change)),
            Self::Quad(nodes) => Self::Quad(nodes.map(change)),
        }
    }

    /// Returns the cell's edges, anticlockwise.
    pub fn edges(&self) -> impl Iterator<Item = [NodeId; 2]> + '_ {
        let nodes = self.nodes();
        (0..nodes.len()).map(move |k| [nodes[k], nodes[(k + 1) % nodes.len()]])
    }
}

/// The cell or the boundary on the far side of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Across {
    Cell(CellId),
    Boundary(BoundaryId),
}

/// `nodes` run anticlockwise around `inner`, so the normal points out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Face {
    pub nodes: [NodeId; 2],
    pub inner: CellId,
    pub outer: Across,
}

/// The shape of a structured mesh: cell (i, j) is number `j * columns + i`, and node (i, j) is
/// number `j * (columns + 1) + i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// The boundaries at the first and last column, then at the first and last row.
    /// A line has only the first two.
    pub sides: [BoundaryId; 4],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    geometry: Geometry,
    nodes: Vec<Point>,
    cells: Vec<Corners>,
    faces: Vec<Face>,
    boundary_names: Vec<String>,
    grid: Option<Grid>,
    centroids: Vec<Point>,
    areas: Vec<f64>,
    /// A duct has the cross-section of its first face, its first cell, its second face and so on. Others have none.
    cross_sections: Vec<f64>,
}

impl Mesh {
    /// The parts must be consistent: cells anticlockwise, and each edge in `faces` once.
    pub(super) fn assemble(
        geometry: Geometry,
        nodes: Vec<Point>,
        cells: Vec<Corners>,
        faces: Vec<Face>,
        boundary_names: Vec<String>,
        grid: Option<Grid>,
    ) -> Self {
        let (centroids, areas) = cells.iter().map(|cell| centroid_and_area(&nodes, cell)).unzip();
        Self { geometry, nodes, cells, faces, boundary_names, grid, centroids, areas, cross_sections: Vec::new() }
    }

    /// Makes a line into a duct for quasi-one-dimensional flow, with the cross-section A(x).
    pub fn with_cross_section(self, area: impl Fn(f64) -> f64) -> Self {
        let x = |k: usize| if k.is_multiple_of(2) { self.nodes[k / 2][0] } else { self.centroids[k / 2][0] };
        Self { cross_sections: (0..=2 * self.cells.len()).map(|k| area(x(k))).collect(), ..self }
    }

    pub fn is_duct(&self) -> bool {
        !self.cross_sections.is_empty()
    }

    /// Returns the cross-section of a duct at the middle of a cell.
    pub fn cross_section(&self, cell: CellId) -> Option<f64> {
        self.cross_sections.get(2 * cell.index() + 1).copied()
    }

    /// Returns the points (x, A) of a duct, at each face and each cell.
    pub fn duct_profile(&self) -> Vec<Point> {
        let xs = self.nodes.iter().zip(self.centroids.iter().map(Some).chain([None]));
        let xs = xs.flat_map(|(node, centre)| [Some(node), centre]).flatten();
        xs.zip(&self.cross_sections).map(|(at, &area)| [at[0], area]).collect()
    }

    /// Returns the axis along which the faces of a cell do not close, so that its own pressure is a source of momentum.
    pub fn source_axis(&self) -> Option<usize> {
        if self.geometry == Geometry::Axisymmetric { Some(1) } else { self.is_duct().then_some(0) }
    }

    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    pub fn is_line(&self) -> bool {
        self.geometry == Geometry::Line
    }

    pub fn grid(&self) -> Option<Grid> {
        self.grid
    }

    pub fn nodes(&self) -> &[Point] {
        &self.nodes
    }

    pub fn node(&self, node: NodeId) -> Point {
        self.nodes[node.index()]
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub fn cell_ids(&self) -> impl ExactSizeIterator<Item = CellId> + use<> {
        (0..self.cells.len()).map(CellId::new)
    }

    pub fn corners(&self, cell: CellId) -> &Corners {
        &self.cells[cell.index()]
    }

    pub fn centroid(&self, cell: CellId) -> Point {
        self.centroids[cell.index()]
    }

    /// Returns the area in the (x, y) plane, which is negative for a cell that is inside out.
    pub fn area(&self, cell: CellId) -> f64 {
        self.areas[cell.index()]
    }

    /// Returns the volume in m³. About an axis it is 2π y A, with y at the centroid (Pappus's theorem).
    pub fn volume(&self, cell: CellId) -> f64 {
        self.area(cell) * self.cross_section(cell).unwrap_or_else(|| self.depth(self.centroid(cell)))
    }

    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    pub fn midpoint(&self, [from, to]: [NodeId; 2]) -> Point {
        let (from, to) = (self.node(from), self.node(to));
        [0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1])]
    }

    /// Returns the unit normal to the right of an edge, and the face's area in m² (0 on the axis).
    pub fn normal_and_area(&self, edge: [NodeId; 2]) -> (Point, f64) {
        let [from, to] = edge.map(|node| self.node(node));
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let length = dx.hypot(dy);
        let of_duct = self.is_duct().then(|| self.cross_sections[2 * (edge[0].index() % (self.cells.len() + 1))]);
        ([dy / length, -dx / length], length * of_duct.unwrap_or_else(|| self.depth(self.midpoint(edge))))
    }

    pub fn boundary_names(&self) -> &[String] {
        &self.boundary_names
    }

    pub fn boundary_faces(&self, boundary: BoundaryId) -> impl Iterator<Item = &Face> + Clone {
        self.faces.iter().filter(move |face| face.outer == Across::Boundary(boundary))
    }

    /// Returns the lower left and upper right corners of the bounding box.
    pub fn bounds(&self) -> [Point; 2] {
        bounds(self.nodes.iter().copied())
    }

    fn depth(&self, at: Point) -> f64 {
        match self.geometry {
            Geometry::Line | Geometry::Planar => 1.0,
            Geometry::Axisymmetric => TAU * at[1],
        }
    }
}

pub(super) fn centroid_and_area(nodes: &[Point], cell: &Corners) -> (Point, f64) {
    // Coordinates are measured from a corner, so that a small cell far from the origin keeps its digits.
    let origin = nodes[cell.nodes()[0].index()];
    let (mut twice_area, mut moment) = (0.0, [0.0; 2]);
    for edge in cell.edges() {
        let [a, b] = edge.map(|node| [0, 1].map(|axis| nodes[node.index()][axis] - origin[axis]));
        let cross = a[0] * b[1] - a[1] * b[0];
        twice_area += cross;
        moment = [0, 1].map(|axis| moment[axis] + (a[axis] + b[axis]) * cross);
    }
    ([0, 1].map(|axis| origin[axis] + moment[axis] / (3.0 * twice_area)), 0.5 * twice_area)
}
