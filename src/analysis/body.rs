//! A wall in a supersonic stream: its nose, its bow shock, and what theory says of them.

use super::wall::profile_on;
use super::{Curve, Probe, Quantity, wall_faces};
use crate::gas::{ConservedState, GasModel, State};
use crate::mesh::{CellId, Face, Geometry, Mesh, Point, dot};
use crate::numerics::first_upward_crossing;
use crate::solver::{Problem, Solution};
use crate::theory::{SupersonicFlow, billig_standoff, cone_pressure_ratio};

#[derive(Clone, Debug)]
pub struct Body {
    /// The most upstream point of the wall that faces the stream.
    pub nose: Point,
    /// The nose has a radius only if it is a circular arc.
    pub radius: Option<f64>,
    pub mach: f64,
    pub freestream: State,
    flow: SupersonicFlow,
    is_frozen: bool,
    direction: Point,
    geometry: Geometry,
    /// The angle between the freestream and the wall at the nose, in radians.
    tip_angle: f64,
    nose_cell: CellId,
    /// This probe runs along the freestream, and ends at the nose after `probe_length`.
    stagnation_probe: Probe,
    probe_length: f64,
    walls: Vec<Vec<Face>>,
}

fn displacement(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

impl Body {
    pub fn of(problem: &Problem) -> Option<Self> {
        let mesh = Some(&problem.mesh).filter(|mesh| !mesh.is_line())?;
        let (freestream, flow) =
            problem.inflows().find_map(|state| Some((state, SupersonicFlow::of(&problem.gas, state)?)))?;
        let [u, v] = freestream.velocity;
        let direction = [u, v].map(|component| component / u.hypot(v));
        let incidence = |face: &Face| dot(mesh.normal_and_area(face.nodes).0, direction);
        let is_windward = |face: &Face| incidence(face) > 1e-4;

        let mut walls = wall_faces(problem);
        walls.retain(|wall| wall.iter().any(is_windward));
        let windward = walls.iter().flatten().filter(|face| is_windward(face));
        let corners: Vec<(Point, &Face)> =
            windward.flat_map(|face| face.nodes.map(|node| (mesh.node(node), face))).collect();
        let rank = |at: Point| (dot(at, direction), at[1].abs());
        let &(nose, tip) = corners.iter().min_by(|a, b| {
            let (a, b) = (rank(a.0), rank(b.0));
            a.partial_cmp(&b).unwrap_or(std::cmp::Ordering::Equal)
        })?;

        // The nose often lies on the edge of the mesh, so the line is moved slightly into the gas.
        let inward = displacement(nose, mesh.midpoint(tip.nodes));
        let end = [0, 1].map(|axis| nose[axis] + 1e-5 * inward[axis]);
        let [low, high] = mesh.bounds();
        let probe_length = (high[0] - low[0]).hypot(high[1] - low[1]);
        let stagnation_probe = Probe::new(mesh, [0, 1].map(|axis| end[axis] - probe_length * direction[axis]), end);
        Some(Self {
            nose,
            radius: nose_radius(corners.iter().map(|corner| displacement(nose, corner.0)).collect(), direction),
            mach: flow.mach,
            freestream: freestream.clone(),
            flow,
            is_frozen: problem.model == GasModel::Frozen,
            direction,
            geometry: mesh.geometry(),
            tip_angle: incidence(tip).min(1.0).asin(),
            nose_cell: tip.inner,
            stagnation_probe,
            probe_length: probe_length - 1e-5 * dot(inward, direction),
            walls,
        })
    }

    /// Returns the nose's coordinate along the freestream.
    pub fn nose_abscissa(&self) -> f64 {
        dot(self.nose, self.direction)
    }

    /// Returns the faces of the wall that the nose is on, in order.
    pub fn nose_wall(&self, mesh: &Mesh) -> Option<&[Face]> {
        let holds_nose = |face: &Face| face.nodes.iter().any(|&node| mesh.node(node) == self.nose);
        self.walls.iter().find(|wall| wall.iter().any(holds_nose)).map(Vec::as_slice)
    }

    /// Tells for each cell whether its density, pressure and velocity are within 1% of the freestream's. None is
    /// undisturbed where the stream is only the gas behind a moving shock.
    pub fn undisturbed_cells(&self, solution: &Solution) -> Vec<bool> {
        const TOLERANCE: f64 = 0.01;
        let State { density, pressure, velocity: [u, v], .. } = self.freestream;
        let is_undisturbed = |state: ConservedState| {
            let slip = displacement([u, v], state.velocity());
            (state.density() / density - 1.0).abs() < TOLERANCE
                && (state.pressure() / pressure - 1.0).abs() < TOLERANCE
                && slip[0].hypot(slip[1]) < TOLERANCE * u.hypot(v)
        };
        let problem = &solution.problem;
        let is_stream = problem.settings.is_steady() || problem.initial.state.nominal == self.freestream;
        solution.cells().map(|state| is_stream && is_undisturbed(state)).collect()
    }

    /// Returns the values on the stagnation line, against the coordinate along the freestream.
    pub fn stagnation_line(&self, quantity: Quantity, solution: &Solution) -> Curve {
        let start = self.nose_abscissa() - self.probe_length;
        let curve = self.stagnation_probe.curve_of(quantity.evaluator(solution));
        curve.into_iter().map(|[distance, value]| [start + distance, value]).collect()
    }

    /// Returns the distance in metres from the nose to where the pressure is half-way up the jump of a normal shock. It
    /// is 0 for an attached shock, and none if the shock has left the mesh. The frozen jump serves a relaxing gas too,
    /// since a shock is too thin for it to relax in.
    pub fn standoff(&self, solution: &Solution) -> Option<f64> {
        let level = self.freestream.pressure * self.flow.mid_shock_pressure_ratio();
        let pressure = self.stagnation_line(Quantity::Pressure, solution);
        if pressure.iter().all(|point| point[1] < level) {
            return Some(0.0);
        }
        first_upward_crossing(&pressure, level).map(|shock| self.nose_abscissa() - shock)
    }

    /// Returns the point at these distances upstream of the nose and to the left of the stagnation line.
    pub fn point(&self, ahead: f64, aside: f64) -> Point {
        let ([x, y], [cosine, sine]) = (self.nose, self.direction);
        [x - ahead * cosine - aside * sine, y - ahead * sine + aside * cosine]
    }

    /// Returns the pressure in the wall cell at the nose.
    pub fn stagnation_pressure(&self, solution: &Solution) -> f64 {
        solution.cell(self.nose_cell).pressure()
    }

    /// Returns Billig's stand-off in metres, if the nose is a sphere or a cylinder.
    pub fn billig(&self) -> Option<f64> {
        self.radius.map(|radius| billig_standoff(self.geometry, radius, self.mach))
    }

    /// Returns Rayleigh's pitot pressure, which is the exact stagnation pressure of the frozen gas.
    pub fn pitot_pressure(&self) -> f64 {
        self.freestream.pressure * self.flow.pitot_pressure_ratio()
    }

    /// Returns the name of the theory for a sharp nose with an attached shock, and its wall pressure.
    pub fn tip_pressure(&self) -> Option<(&'static str, f64)> {
        let (theory, ratio) = if self.geometry == Geometry::Axisymmetric {
            (
                if self.is_frozen { "Taylor–Maccoll" } else { "Taylor–Maccoll, frozen gas" },
                cone_pressure_ratio(self.flow, self.tip_angle)?,
            )
        } else {
            (
                if self.is_frozen { "oblique shock" } else { "oblique shock, frozen gas" },
                self.flow.wedge_pressure_ratio(self.tip_angle)?,
            )
        };
        Some((theory, self.freestream.pressure * ratio))
    }

    /// Returns the values on the windward walls against x.
    pub fn wall_profile(&self, quantity: Quantity, solution: &Solution) -> Curve {
        profile_on(&self.walls, quantity, solution)
    }
    pub fn wall_pressure(&self, solution: &Solution) -> Curve {
        self.wall_profile(Quantity::Pressure, solution)
    }

    /// Returns the drag over the frontal area, which is the wall pressure averaged over the projected area.
    pub fn mean_wall_pressure(&self, solution: &Solution) -> f64 {
        let (mut force, mut frontal_area) = (0.0, 0.0);
        for face in self.walls.iter().flatten() {
            let (normal, area) = solution.mesh().normal_and_area(face.nodes);
            let projected_area = area * dot(normal, self.direction);
            force += projected_area * solution.cell(face.inner).pressure();
            frontal_area += projected_area.max(0.0);
        }
        force / frontal_area
    }
}

/// Returns the radius of the circle through the nose, centred downstream of it, if the nearest `offsets` from the nose
/// all lie on it.
fn nose_radius(mut offsets: Vec<Point>, direction: Point) -> Option<f64> {
    offsets.retain(|offset| *offset != [0.0; 2]);
    offsets.sort_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)).then(a[1].total_cmp(&b[1])));
    offsets.dedup();
    let radius_through = |offset: &Point| 0.5 * dot(*offset, *offset) / dot(*offset, direction);
    let nearest = radius_through(offsets.first()?);
    // The nodes up to 45° round the nose are tested, and at least enough of them to tell an arc from a wedge.
    let count = offsets.iter().take_while(|offset| dot(**offset, direction) < 0.3 * nearest).count().max(4);
    let radii: Vec<f64> = offsets.iter().take(count).map(radius_through).collect();
    let is_arc = radii.len() > 1 && radii.iter().all(|radius| (radius / nearest - 1.0).abs() < 0.02);
    radii.last().copied().filter(|_| is_arc)
}
