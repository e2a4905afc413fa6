//! A wall in a supersonic stream: its nose, its bow shock, and what theory says of them.

use super::probe::{profile_on, reader};
use super::roots::first_rise;
use super::shocks::Stream;
use super::{Curve, Probe, Quantity, wall_faces};
use crate::gas::State;
use crate::mesh::{CellId, Face, Geometry, Point};
use crate::solver::{Problem, Solution};

#[derive(Clone, Debug)]
pub struct Body {
    /// The most upstream point of the wall that faces the stream.
    pub nose: Point,
    /// Of the nose, if that is a circular arc.
    pub radius: Option<f64>,
    pub mach: f64,
    pub freestream: State,
    stream: Stream,
    direction: Point,
    axisymmetric: bool,
    /// Between the stream and the wall at the nose, in radians.
    tip_angle: f64,
    nose_cell: CellId,
    /// Runs with the stream, and ends at the nose after `approach_length`.
    approach: Probe,
    approach_length: f64,
    walls: Vec<Vec<Face>>,
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn between(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

impl Body {
    pub fn of(problem: &Problem) -> Option<Self> {
        let mesh = Some(&problem.mesh).filter(|mesh| !mesh.is_line())?;
        let (freestream, stream) =
            problem.inflows().find_map(|state| Some((state, Stream::of(&problem.gas, state)?)))?;
        let [u, v] = freestream.velocity;
        let direction = [u, v].map(|component| component / u.hypot(v));
        let incidence = |face: &Face| dot(mesh.normal_and_area(face.nodes).0, direction);
        let faces_stream = |face: &Face| incidence(face) > 1e-4;

        let mut walls = wall_faces(problem);
        walls.retain(|wall| wall.iter().any(faces_stream));
        let windward = walls.iter().flatten().filter(|face| faces_stream(face));
        let corners: Vec<(Point, &Face)> =
            windward.flat_map(|face| face.nodes.map(|node| (mesh.node(node), face))).collect();
        let rank = |at: Point| (dot(at, direction), at[1].abs());
        let &(nose, tip) = corners.iter().min_by(|a, b| {
            let (a, b) = (rank(a.0), rank(b.0));
            a.partial_cmp(&b).unwrap_or(std::cmp::Ordering::Equal)
        })?;

        // The nose often lies on the edge of the mesh, so the line is moved a hair into the gas.
        let inward = between(nose, mesh.midpoint(tip.nodes));
        let end = [0, 1].map(|axis| nose[axis] + 1e-5 * inward[axis]);
        let [low, high] = mesh.bounds();
        let approach_length = (high[0] - low[0]).hypot(high[1] - low[1]);
        let approach = Probe::new(mesh, [0, 1].map(|axis| end[axis] - approach_length * direction[axis]), end);
        Some(Self {
            nose,
            radius: nose_radius(corners.iter().map(|corner| between(nose, corner.0)).collect(), direction),
            mach: stream.mach,
            freestream: freestream.clone(),
            stream,
            direction,
            axisymmetric: mesh.geometry() == Geometry::Axisymmetric,
            tip_angle: incidence(tip).min(1.0).asin(),
            nose_cell: tip.inner,
            approach,
            approach_length: approach_length - 1e-5 * dot(inward, direction),
            walls,
        })
    }

    /// The values on the way to the nose, against the coordinate along the stream.
    pub fn stagnation_line(&self, quantity: Quantity, solution: &Solution) -> Curve {
        let start = dot(self.nose, self.direction) - self.approach_length;
        let curve = self.approach.curve_of(reader(quantity, solution));
        curve.into_iter().map(|[distance, value]| [start + distance, value]).collect()
    }

    /// From the nose to where the pressure is half-way up the jump of a normal shock, in metres.
    /// The frozen jump serves a relaxing gas too, since a shock is too thin for it to relax in.
    /// 0 for an attached shock; none if the shock has left the mesh.
    pub fn standoff(&self, solution: &Solution) -> Option<f64> {
        let level = self.freestream.pressure * self.stream.mid_shock_pressure();
        let pressure = self.stagnation_line(Quantity::Pressure, solution);
        if pressure.iter().all(|point| point[1] < level) {
            return Some(0.0);
        }
        first_rise(&pressure, level).map(|shock| dot(self.nose, self.direction) - shock)
    }

    /// The point at this distance upstream of the nose.
    pub fn ahead(&self, distance: f64) -> Point {
        [0, 1].map(|axis| self.nose[axis] - distance * self.direction[axis])
    }

    /// In the cell on the wall at the nose.
    pub fn stagnation_pressure(&self, solution: &Solution) -> f64 {
        solution.cell(self.nose_cell).pressure()
    }

    /// Billig's correlation for the stand-off of a sphere or a cylinder in frozen air, in metres.
    pub fn billig(&self) -> Option<f64> {
        let (factor, exponent) = if self.axisymmetric { (0.143, 3.24) } else { (0.386, 4.67) };
        self.radius.map(|radius| radius * factor * (exponent / self.mach.powi(2)).exp())
    }

    /// The exact stagnation pressure of the frozen gas.
    pub fn pitot_pressure(&self) -> f64 {
        self.freestream.pressure * self.stream.pitot_pressure()
    }

    /// The name of the theory for a sharp nose with an attached shock, and its wall pressure.
    pub fn tip_pressure(&self) -> Option<(&'static str, f64)> {
        let (theory, ratio) = if self.axisymmetric {
            ("Taylor–Maccoll", self.stream.cone_pressure(self.tip_angle)?)
        } else {
            ("oblique shock", self.stream.wedge_pressure(self.tip_angle)?)
        };
        Some((theory, self.freestream.pressure * ratio))
    }

    /// Against x.
    pub fn wall_pressure(&self, solution: &Solution) -> Curve {
        profile_on(&self.walls, Quantity::Pressure, solution)
    }

    /// The pressure averaged over the area that the stream sees: the drag over that area.
    pub fn mean_wall_pressure(&self, solution: &Solution) -> f64 {
        let (mut force, mut frontal_area) = (0.0, 0.0);
        for face in self.walls.iter().flatten() {
            let (normal, area) = solution.mesh().normal_and_area(face.nodes);
            let seen = area * dot(normal, self.direction);
            force += seen * solution.cell(face.inner).pressure();
            frontal_area += seen.max(0.0);
        }
        force / frontal_area
    }
}

/// The radius of the circle through the nose, centred downstream of it, if the nearest `offsets`
/// from the nose all lie on it.
fn nose_radius(mut offsets: Vec<Point>, direction: Point) -> Option<f64> {
    offsets.retain(|offset| *offset != [0.0; 2]);
    offsets.sort_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)).then(a[1].total_cmp(&b[1])));
    offsets.dedup();
    let radius_through = |offset: &Point| 0.5 * dot(*offset, *offset) / dot(*offset, direction);
    let nearest = radius_through(offsets.first()?);
    // Up to 45° round the nose, and in any case enough nodes to tell an arc from a wedge.
    let count = offsets.iter().take_while(|offset| dot(**offset, direction) < 0.3 * nearest).count().max(4);
    let radii: Vec<f64> = offsets.iter().take(count).map(radius_through).collect();
    let is_arc = radii.len() > 1 && radii.iter().all(|radius| (radius / nearest - 1.0).abs() < 0.02);
    radii.last().copied().filter(|_| is_arc)
}
