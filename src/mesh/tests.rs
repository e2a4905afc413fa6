use proptest::prelude::*;

use super::plane::{distance, twice_signed_area};
use super::*;
use crate::input::mutation::for_seeded;

const DOUBLE_CONE: [Point; 4] = [[0.0, 0.0], [0.09208, 0.04294], [0.15369, 0.130925], [0.19368, 0.130925]];
const HYPERSONIC: DesignFreestream = DesignFreestream { mach: 11.3, gamma: 1.4 };

/// Each cell has an area, and its faces close around it.
pub fn assert_closed(mesh: &Mesh) {
    let mut sums = vec![[0.0; 2]; mesh.cell_count()];
    for face in mesh.faces() {
        let [from, to] = face.nodes.map(|node| mesh.node(node));
        for axis in 0..2 {
            sums[face.inner.index()][axis] += to[axis] - from[axis];
            if let Across::Cell(outer) = face.outer {
                sums[outer.index()][axis] -= to[axis] - from[axis];
            }
        }
    }
    let size = plane::extent(mesh.bounds());
    assert!(sums.iter().flatten().all(|sum| sum.abs() <= 1e-12 * size));
    assert!(mesh.cell_ids().all(|cell| mesh.area(cell) > 0.0));
}

fn boundary_length(mesh: &Mesh, name: &str) -> f64 {
    let boundary = BoundaryId::new(mesh.boundary_names().iter().position(|known| known == name).unwrap());
    mesh.boundary_faces(boundary).map(|face| distance(mesh.node(face.nodes[0]), mesh.node(face.nodes[1]))).sum()
}

/// Returns how near any corner comes to 0° or to 180°.
fn smallest_angle(mesh: &Mesh) -> f64 {
    let angles = mesh.cell_ids().flat_map(|cell| {
        let Corners::Quad(corners) = *mesh.corners(cell) else { panic!("a triangle") };
        (0..4).map(move |corner| {
            let [a, b, c] = [0, 1, 2].map(|step| mesh.node(corners[(corner + step) % 4]));
            (twice_signed_area(a, b, c) / (distance(a, b) * distance(b, c))).min(1.0).asin()
        })
    });
    angles.fold(f64::INFINITY, f64::min).to_degrees()
}

#[test]
fn a_sphere_has_its_wall_on_the_circle() {
    for geometry in [Geometry::Planar, Geometry::Axisymmetric] {
        for (mach, gamma) in [(1.001, 1.4), (1.5, 5.0 / 3.0), (15.3, 1.4), (1e4, 1.01)] {
            let mesh = Mesh::sphere(geometry, 2.0, [5, 40], DesignFreestream { mach, gamma }.rounded(0.002));
            assert_closed(&mesh);
            assert!((boundary_length(&mesh, "wall") / std::f64::consts::PI - 1.0).abs() < 1e-4);
            assert!(mesh.boundary_faces(BoundaryId(2)).all(|face| mesh.midpoint(face.nodes)[1] == 0.0));
        }
    }
}

#[test]
fn a_body_has_about_the_cells_asked_for_and_no_thin_ones() {
    for geometry in [Geometry::Planar, Geometry::Axisymmetric] {
        for cells in [750, 12_000, 52_000] {
            let mesh = Mesh::body(geometry, &DOUBLE_CONE, cells, HYPERSONIC).unwrap();
            assert!((mesh.cell_count() as f64 / cells as f64 - 1.0).abs() < 0.03, "{}", mesh.cell_count());
            assert!(smallest_angle(&mesh) > 24.9);
            assert_closed(&mesh);
        }
    }
}

#[test]
fn neighbours_are_near_in_memory() {
    let mesh = Mesh::body(Geometry::Planar, &DOUBLE_CONE, 20_000, HYPERSONIC).unwrap();
    let is_far = |face: &&Face| matches!(face.outer, Across::Cell(outer) if outer.0.abs_diff(face.inner.0) > 256);
    assert!(mesh.faces().iter().filter(is_far).count() < mesh.faces().len() / 10);
    assert!(mesh.faces().is_sorted_by_key(|face| face.inner));
}

#[test]
fn any_valid_outline_is_meshed() {
    let step = (prop_oneof![Just(0.0), -0.3..1.0, 0.0..0.01], prop_oneof![Just(0.0), -0.5..1.0, 0.0..0.01]);
    let bodies = (prop::collection::vec(step, 0..7), 1.01..30.0, 1.05..1.66, any::<bool>(), 50..1500_usize);
    for_seeded(300, bodies, |(steps, mach, gamma, planar, cells)| {
        let mut points = vec![[0.0_f64; 2]];
        for (dx, dy) in steps.into_iter().chain([(0.7, 0.0)]) {
            let [x, y] = points[points.len() - 1];
            points.push([x + dx, (y + dy).max(0.0)]);
        }
        points.dedup();
        if check_outline(&points).is_ok() {
            let geometry = if planar { Geometry::Planar } else { Geometry::Axisymmetric };
            let mesh = Mesh::body(geometry, &points, cells, DesignFreestream { mach, gamma }.rounded(0.01)).unwrap();
            assert_closed(&mesh);
            let length: f64 = points.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
            let afterbody = mesh.bounds()[1][0] - points[points.len() - 1][0];
            assert!(((boundary_length(&mesh, "wall") - afterbody) / length - 1.0).abs() < 1e-9);
        }
    });
}

#[test]
fn a_faulty_outline_is_named() {
    let faults: [(&[Point], &str); 5] = [
        (&[[0.0, 0.0]], "at least two"),
        (&[[0.0, 0.1], [1.0, 1.0]], "on the axis"),
        (&[[0.0, 0.0], [1.0, -1.0]], "below the axis"),
        (&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0]], "downstream of point [1]"),
        (&[[0.0, 0.0], [1.0, 1.0], [0.2, 0.9], [2.0, 0.1]], "touch or cross"),
    ];
    for (points, expected) in faults {
        assert!(check_outline(points).unwrap_err().0.contains(expected), "{expected}");
    }
}
