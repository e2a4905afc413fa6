//! The mirror symmetries of a problem.
//!
//! Explicit steps keep a symmetry, but the sweeps of the linear solver have a direction. Where a flux has a
//! family of steady states, as at a carbuncle, they would pick an asymmetric one. So each Newton step is
//! projected onto the symmetric fields: U_i becomes (U_i + M U_j)/2, where cell j is the image of cell i and
//! M reflects the momentum.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::gas::{Layout, State};
use crate::mesh::{Across, CellId, Face, Geometry, Locator, Mesh, Point, distance, dot};
use crate::solver::field::Field;
use crate::solver::{Condition, Problem};

/// The normals of the lines that are tried: the axes and the diagonals, through the middle of the mesh.
const NORMALS: [Point; 4] = [[1.0, 0.0], [0.0, 1.0], [FRAC_1_SQRT_2, FRAC_1_SQRT_2], [FRAC_1_SQRT_2, -FRAC_1_SQRT_2]];
/// How far a mesh may be from symmetric, as a fraction of a cell. Files keep only so many digits.
const MESH_TOLERANCE: f64 = 1e-5;
/// How far a state may be from its image, relatively.
const STATE_TOLERANCE: f64 = 1e-12;

pub struct Mirror {
    normal: Point,
    images: Vec<CellId>,
    /// The mesh's largest distance from symmetry, as a fraction of a cell. A symmetric field has a residual
    /// of this order.
    pub mismatch: f64,
}

/// Reflects in the line n·x = offset. A vector takes an offset of 0.
fn reflect(normal: Point, offset: f64, at: Point) -> Point {
    [0, 1].map(|axis| at[axis] - 2.0 * (dot(normal, at) - offset) * normal[axis])
}

/// Returns the offset of the only line with this normal that could be a mirror. It passes through the mean of
/// the nodes, and halves their range.
fn candidate(mesh: &Mesh, normal: Point) -> Option<f64> {
    let heights = mesh.nodes().iter().map(|&node| dot(normal, node));
    let [low, high] =
        heights.clone().fold([f64::MAX, f64::MIN], |[low, high], height| [low.min(height), high.max(height)]);
    let (middle, mean) = (0.5 * (low + high), heights.sum::<f64>() / mesh.nodes().len() as f64);
    ((mean - middle).abs() <= MESH_TOLERANCE * (high - low)).then_some(middle)
}

impl Mirror {
    /// Returns the lines about which the mesh, the boundary conditions and the initial field are all symmetric.
    pub fn all_of(problem: &Problem) -> Vec<Self> {
        let mesh = &problem.mesh;
        let tried = if mesh.is_line() || mesh.geometry() == Geometry::Axisymmetric { 1 } else { NORMALS.len() };
        let lines: Vec<_> =
            NORMALS[..tried].iter().filter_map(|&normal| Some((normal, candidate(mesh, normal)?))).collect();
        if lines.is_empty() || mesh.is_duct() {
            return Vec::new();
        }
        let locator = Locator::new(mesh);
        let mirrors = lines.into_iter().filter_map(|(normal, offset)| Self::of_mesh(mesh, &locator, normal, offset));
        mirrors.filter(|mirror| mirror.keeps_boundaries(problem) && mirror.keeps_initial_field(problem)).collect()
    }

    fn of_mesh(mesh: &Mesh, locator: &Locator, normal: Point, offset: f64) -> Option<Self> {
        let (mut images, mut mismatch) = (Vec::new(), 0.0f64);
        for cell in mesh.cell_ids() {
            let image = locator.nearest(mesh, reflect(normal, offset, mesh.centroid(cell)));
            let [own, other] = [cell, image].map(|cell| mesh.corners(cell).nodes());
            let size =
                mesh.corners(cell).edges().map(|[a, b]| distance(mesh.node(a), mesh.node(b))).fold(f64::MAX, f64::min);
            for &node in own {
                let at = reflect(normal, offset, mesh.node(node));
                let nearest = other.iter().map(|&node| distance(mesh.node(node), at)).fold(f64::MAX, f64::min);
                mismatch = mismatch.max(nearest / size);
            }
            if mismatch > MESH_TOLERANCE || own.len() != other.len() {
                return None;
            }
            images.push(image);
        }
        Some(Self { normal, images, mismatch })
    }

    fn is_image(&self, a: &State, b: &State) -> bool {
        let speed = distance(a.velocity, [0.0; 2]);
        distance(reflect(self.normal, 0.0, a.velocity), b.velocity) <= STATE_TOLERANCE * speed
            && *a == State { velocity: a.velocity, ..b.clone() }
    }

    fn keeps_boundaries(&self, problem: &Problem) -> bool {
        let mesh = &problem.mesh;
        let described = |face: &Face| match face.outer {
            Across::Boundary(boundary) => {
                Some((face.inner, mesh.normal_and_area(face.nodes).0, problem.condition(boundary)))
            }
            Across::Cell(_) => None,
        };
        let mut faces: Vec<_> = mesh.faces().iter().filter_map(described).collect();
        faces.sort_by_key(|face| face.0);
        faces.iter().all(|&(cell, normal, condition)| {
            let image = self.images[cell.index()];
            let mut others =
                faces[faces.partition_point(|face| face.0 < image)..].iter().take_while(|face| face.0 == image);
            others.any(|&(_, other_normal, other)| {
                distance(reflect(self.normal, 0.0, normal), other_normal) <= 10.0 * MESH_TOLERANCE
                    && match (condition, other) {
                        (Condition::Inflow(a), Condition::Inflow(b)) | (Condition::Drain(a), Condition::Drain(b)) => {
                            self.is_image(a, b)
                        }
                        (Condition::Wall | Condition::Symmetry, Condition::Wall | Condition::Symmetry) => true,
                        _ => condition == other,
                    }
            })
        })
    }

    fn keeps_initial_field(&self, problem: &Problem) -> bool {
        let (layout, sample) = (problem.gas.layout(), problem.initial.cell_sampler(&problem.gas, &problem.mesh));
        let (mut own, mut image) = (vec![0.0; layout.variables()], vec![0.0; layout.variables()]);
        problem.mesh.cell_ids().all(|cell| {
            sample(cell, &mut own);
            sample(self.images[cell.index()], &mut image);
            self.reflect_state(layout, &mut image);
            let momentum = distance(layout.momentum().map(|variable| own[variable]), [0.0; 2]);
            own.iter().zip(&image).enumerate().all(|(variable, (own, image))| {
                let size = if layout.momentum().contains(&variable) { momentum } else { own.abs() };
                (own - image).abs() <= STATE_TOLERANCE.max(self.mismatch) * size
            })
        })
    }

    fn reflect_state(&self, layout: Layout, u: &mut [f64]) {
        let [x, y] = layout.momentum();
        [u[x], u[y]] = reflect(self.normal, 0.0, [u[x], u[y]]);
    }

    pub fn project(&self, layout: Layout, field: &mut Field) {
        let (mut own, mut other) = (vec![0.0; layout.variables()], vec![0.0; layout.variables()]);
        for (cell, image) in
            self.images.iter().map(|image| image.index()).enumerate().filter(|(cell, image)| cell <= image)
        {
            field.read(cell, &mut own);
            field.read(image, &mut other);
            self.reflect_state(layout, &mut other);
            own.iter_mut().zip(&other).for_each(|(own, other)| *own = 0.5 * (*own + other));
            field.write(cell, &own);
            self.reflect_state(layout, &mut own);
            field.write(image, &own);
        }
    }
}
