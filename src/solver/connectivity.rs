//! A mesh as the finite volume method of the paper's §3 needs it: the volumes |κ|, and for each face its two
//! cells, normal n and area |e|. Periodic boundaries are joined into interior faces.

use super::SetupError;
use super::kernel::FacePlanes;
use super::scheme::{Boundary, Scheme};
use crate::flux::shock_sensor;
use crate::mesh::{Across, BoundaryId, CellId, Face, Mesh, Point};

#[derive(Clone, Copy, Debug)]
pub struct ConnectedFace {
    pub inner: usize,
    /// This is never a periodic boundary, since those are joined.
    pub outer: Across,
    /// The normal points out of `inner`.
    pub normal: Point,
    pub area: f64,
    /// The vectors from the centroid of the inner and of the outer cell to the middle of the face.
    pub to_face: [Point; 2],
}

impl ConnectedFace {
    /// Writes the normal and area into the first item of planes that lie `stride` apart.
    pub fn write_geometry(&self, planes: &mut [f64], stride: usize) {
        for axis in 0..2 {
            planes[FacePlanes::NORMAL[axis] * stride] = self.normal[axis];
        }
        planes[FacePlanes::AREA * stride] = self.area;
    }

    /// Orients an interior face so that its normal has a positive component along `direction`.
    pub fn facing(self, direction: Point) -> Self {
        let Self { inner, normal: [x, y], to_face: [own, other], .. } = self;
        match self.outer_cell() {
            Some(outer) if x * direction[0] + y * direction[1] < 0.0 => Self {
                inner: outer,
                outer: Across::Cell(CellId::new(inner)),
                normal: [-x, -y],
                to_face: [other, own],
                ..self
            },
            _ => self,
        }
    }

    pub fn outer_cell(&self) -> Option<usize> {
        match self.outer {
            Across::Cell(cell) => Some(cell.index()),
            Across::Boundary(_) => None,
        }
    }
}

#[derive(Clone)]
pub struct Connectivity {
    pub volumes: Vec<f64>,
    pub faces: Vec<ConnectedFace>,
    /// This is [`Mesh::source_axis`].
    pub source_axis: Option<usize>,
    /// Each cell's place along the flow, for the sweeps of an implicit step.
    pub downstream: Vec<f64>,
    /// Each cell's length over its thickness.
    pub aspect_ratios: Vec<f64>,
}

impl Connectivity {
    pub fn new(scheme: &Scheme, mesh: &Mesh) -> Result<Self, SetupError> {
        let to_midpoint = |face: &Face, cell| {
            let (middle, centroid) = (mesh.midpoint(face.nodes), mesh.centroid(cell));
            [middle[0] - centroid[0], middle[1] - centroid[1]]
        };
        let connect = |face: &Face, outer, from_outer| {
            let (normal, area) = mesh.normal_and_area(face.nodes);
            ConnectedFace {
                inner: face.inner.index(),
                outer,
                normal,
                area,
                to_face: [to_midpoint(face, face.inner), from_outer],
            }
        };
        let mut faces: Vec<ConnectedFace> = (mesh.faces().iter())
            .filter_map(|face| match face.outer {
                Across::Cell(cell) => Some(connect(face, face.outer, to_midpoint(face, cell))),
                Across::Boundary(boundary) => {
                    (!is_periodic(scheme, boundary)).then(|| connect(face, face.outer, [0.0; 2]))
                }
            })
            .collect();
        for [face, twin] in periodic_pairs(scheme, mesh)?.into_iter().flat_map(|pair| pair.faces) {
            faces.push(connect(&face, Across::Cell(twin.inner), to_midpoint(&twin, twin.inner)));
        }
        let volumes = mesh.cell_ids().map(|cell| mesh.volume(cell)).collect();
        // A grid's own order already runs through the shock and then along the wall.
        let place = |cell: CellId| if mesh.grid().is_some() { f64::from(cell.0) } else { mesh.centroid(cell)[0] };
        let aspect_ratios =
            mesh.cell_ids().map(|cell| if mesh.is_line() { 1.0 } else { aspect_ratio(mesh, cell) }).collect();
        let downstream = mesh.cell_ids().map(place).collect();
        Ok(Self { volumes, faces, source_axis: mesh.source_axis(), downstream, aspect_ratios })
    }

    /// Returns the shock sensor of each cell, as the kernels compute it from the cells' `pressures`.
    pub fn shock_sensors(&self, pressures: &[f64]) -> Vec<f64> {
        let mut ranges: Vec<[f64; 2]> = pressures.iter().map(|&p| [p; 2]).collect();
        for (inner, outer) in self.faces.iter().filter_map(|face| Some((face.inner, face.outer_cell()?))) {
            for (cell, p) in [(inner, pressures[outer]), (outer, pressures[inner])] {
                ranges[cell] = [ranges[cell][0].min(p), ranges[cell][1].max(p)];
            }
        }
        pressures.iter().zip(ranges).map(|(&p, range)| shock_sensor(p, range)).collect()
    }

    /// Renumbers the cells along the flow, and also returns the old number of each.
    pub fn in_sweep_order(mut self) -> (Self, Vec<usize>) {
        let mut cells: Vec<usize> = (0..self.volumes.len()).collect();
        cells.sort_by(|&a, &b| self.downstream[a].total_cmp(&self.downstream[b]));
        let mut numbers = vec![0; cells.len()];
        cells.iter().enumerate().for_each(|(number, &cell)| numbers[cell] = number);
        for face in &mut self.faces {
            face.inner = numbers[face.inner];
            if let Across::Cell(outer) = &mut face.outer {
                *outer = CellId::new(numbers[outer.index()]);
            }
        }
        let reordered = |values: &[f64]| cells.iter().map(|&cell| values[cell]).collect();
        (
            Self {
                volumes: reordered(&self.volumes),
                downstream: reordered(&self.downstream),
                aspect_ratios: reordered(&self.aspect_ratios),
                ..self
            },
            cells,
        )
    }
}

/// Returns the square of the longest side over the area.
fn aspect_ratio(mesh: &Mesh, cell: CellId) -> f64 {
    let centroid = mesh.centroid(cell);
    let (mut longest, mut area) = (0.0f64, 0.0);
    for edge in mesh.corners(cell).edges() {
        let [a, b] = edge.map(|node| [0, 1].map(|axis| mesh.node(node)[axis] - centroid[axis]));
        longest = longest.max((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2));
        area += 0.5 * (a[0] * b[1] - a[1] * b[0]);
    }
    longest / area.abs()
}

fn is_periodic(scheme: &Scheme, boundary: BoundaryId) -> bool {
    matches!(scheme.boundaries[boundary.index()], Boundary::Periodic)
}

/// Two periodic boundaries that are translates of each other.
pub struct PeriodicPair {
    pub boundaries: [BoundaryId; 2],
    pub faces: Vec<[Face; 2]>,
}

pub fn periodic_pairs(scheme: &Scheme, mesh: &Mesh) -> Result<Vec<PeriodicPair>, SetupError> {
    let all = (0..scheme.boundaries.len()).map(BoundaryId::new);
    let mut single: Vec<BoundaryId> = all.filter(|&boundary| is_periodic(scheme, boundary)).collect();
    let mut pairs = Vec::new();
    while let Some(boundary) = single.pop() {
        let (index, faces) = (single.iter().enumerate())
            .find_map(|(index, &other)| Some((index, matching_faces(mesh, [boundary, other])?)))
            .ok_or_else(|| SetupError::UnpairedPeriodic(mesh.boundary_names()[boundary.index()].clone()))?;
        pairs.push(PeriodicPair { boundaries: [boundary, single.remove(index)], faces });
    }
    Ok(pairs)
}

fn matching_faces(mesh: &Mesh, boundaries: [BoundaryId; 2]) -> Option<Vec<[Face; 2]>> {
    const TOLERANCE: f64 = 1e-6;
    // Any direction will do that no boundary is likely to be normal to.
    let height = |face: &Face| mesh.midpoint(face.nodes)[0] + std::f64::consts::E * mesh.midpoint(face.nodes)[1];
    let [first, second] = boundaries.map(|boundary| {
        let mut faces: Vec<Face> = mesh.boundary_faces(boundary).copied().collect();
        faces.sort_by(|a, b| height(a).total_cmp(&height(b)));
        faces
    });
    let opposite = |(a, b): (&Face, &Face)| {
        let [(normal, area), (other_normal, other_area)] = [a, b].map(|face| mesh.normal_and_area(face.nodes));
        (0..2).all(|axis| (normal[axis] * area + other_normal[axis] * other_area).abs() <= TOLERANCE * area)
    };
    (first.len() == second.len() && first.iter().zip(&second).all(opposite))
        .then(|| first.into_iter().zip(second).map(<[Face; 2]>::from).collect())
}
