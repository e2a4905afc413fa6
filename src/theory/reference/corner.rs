//! A supersonic stream along +x that a plane wall turns at one corner (NACA Report 1135, 1953): through an oblique
//! shock if the wall rises into it, and through a Prandtl–Meyer fan if the wall falls away. In the fan the flow has
//! turned by ν(M) − ν(M₁) on the ray at the Mach angle to it, with
//!
//! ```text
//! ν(M) = √((γ + 1)/(γ − 1)) atan √((γ − 1)/(γ + 1) (M² − 1)) − atan √(M² − 1)
//! ```

use std::f64::consts::PI;

use super::ReferenceField;
use crate::gas::{Gas, State};
use crate::mesh::{Across, Face, Geometry, Point, dot};
use crate::numerics::{false_position, root_of_increasing};
use crate::solver::{Condition, Problem};
use crate::theory::{Relaxed, ShockJump, SupersonicFlow};

/// Directions that differ by less than this many radians are the same.
const ANGLE_TOLERANCE: f64 = 1e-6;
const MAX_MACH: f64 = 1e3;

#[derive(Clone, Debug)]
pub struct Corner {
    at: Point,
    /// This is 1 if the gas lies above the wall, and −1 if below. All angles are those of the first case.
    side: f64,
    ahead: State,
    behind: State,
    /// The angles of the rays at which the wave begins and ends, which are equal for a shock.
    rays: [f64; 2],
    /// The solution holds everywhere if the flow is steady and its wave meets no other boundary than an outflow.
    pub fills_domain: bool,
}

fn prandtl_meyer(gamma: f64, mach: f64) -> f64 {
    let (k, cotangent) = (((gamma + 1.0) / (gamma - 1.0)).sqrt(), (mach * mach - 1.0).sqrt());
    k * (cotangent / k).atan() - cotangent.atan()
}

/// Returns the stream once a fan has taken it to this Mach number.
fn expanded(gas: &Gas, ahead: &State, mach: f64) -> State {
    let (gamma, c) = (gas.gamma(&ahead.mass_fractions), gas.sound_speed(ahead));
    let first = ahead.velocity[0] / c;
    let cooling = (2.0 + (gamma - 1.0) * first * first) / (2.0 + (gamma - 1.0) * mach * mach);
    let (sine, cosine) = (prandtl_meyer(gamma, first) - prandtl_meyer(gamma, mach)).sin_cos();
    State {
        density: ahead.density * cooling.powf(1.0 / (gamma - 1.0)),
        velocity: [cosine, sine].map(|component| component * mach * c * cooling.sqrt()),
        pressure: ahead.pressure * cooling.powf(gamma / (gamma - 1.0)),
        ..ahead.clone()
    }
}

/// Returns the angle of the Mach line that leans downstream.
fn mach_line(gas: &Gas, state: &State) -> f64 {
    let [u, v] = state.velocity;
    v.atan2(u) + (gas.sound_speed(state) / u.hypot(v)).asin()
}

impl Corner {
    /// Finds the first corner that the stream meets, if its shock is attached or its fan opens no vacuum.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (gas, mesh) = (&*problem.gas, &*problem.mesh);
        let ahead = problem.inflows().next().filter(|state| state.velocity[0] > 0.0 && state.velocity[1] == 0.0)?;
        let SupersonicFlow { gamma, mach } =
            SupersonicFlow::of(gas, ahead).filter(|_| mesh.geometry() == Geometry::Planar)?;
        let boundary = mesh.faces().iter().filter_map(|face| match face.outer {
            Across::Boundary(boundary) => Some((face, problem.condition(boundary), mesh.normal_and_area(face.nodes).0)),
            Across::Cell(_) => None,
        });
        let start = |face: &Face| {
            face.nodes.map(|node| mesh.node(node)).into_iter().reduce(|a, b| if a[0] < b[0] { a } else { b })
        };
        let inclined = boundary
            .clone()
            .filter(|(_, condition, normal)| **condition == Condition::Wall && normal[0].abs() > ANGLE_TOLERANCE);
        let mut inclined: Vec<(Point, Point)> =
            inclined.filter_map(|(face, _, normal)| Some((start(face)?, normal))).collect();
        inclined.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        let &(at, normal) = inclined.first()?;
        // A curved wall has no corner.
        inclined.iter().filter(|(_, other)| dot(*other, normal) > 1.0 - ANGLE_TOLERANCE.powi(2)).nth(2)?;
        let turn = normal[0].asin();
        let (behind, rays) = if turn > 0.0 {
            let (beta, behind) = ShockJump::new(gas, Relaxed::Nothing).oblique(ahead, ahead.velocity[0], turn)?;
            (behind, [beta; 2])
        } else {
            let shortfall = |last: f64| prandtl_meyer(gamma, last) - prandtl_meyer(gamma, mach) + turn;
            let behind = expanded(
                gas,
                ahead,
                (shortfall(MAX_MACH) > 0.0).then(|| root_of_increasing(shortfall, mach, MAX_MACH))?,
            );
            let rays = [ahead, &behind].map(|state| mach_line(gas, state));
            (behind, rays)
        };
        let mut corner =
            Self { at, side: -normal[1].signum(), ahead: ahead.clone(), behind, rays, fills_domain: false };
        let agrees = |(face, condition, normal): (&Face, &Condition, Point)| {
            let state = corner.state(gas, mesh.midpoint(face.nodes));
            match condition {
                Condition::Outflow => true,
                Condition::Wall | Condition::Symmetry => {
                    dot(state.velocity, normal).abs() < 10.0 * ANGLE_TOLERANCE * ahead.velocity[0]
                }
                _ => *condition == Condition::Inflow(state),
            }
        };
        corner.fills_domain = problem.settings.is_steady() && boundary.clone().all(agrees);
        Some(corner)
    }

    /// Returns the gas on the wall behind a fan.
    pub fn behind_fan(&self) -> Option<&State> {
        (self.rays[0] != self.rays[1]).then_some(&self.behind)
    }

    fn state(&self, gas: &Gas, [x, y]: Point) -> State {
        let angle = (self.side * (y - self.at[1])).atan2(x - self.at[0]);
        let mut state = match angle {
            _ if angle >= self.rays[0] || angle < -0.5 * PI => return self.ahead.clone(),
            _ if angle <= self.rays[1] => self.behind.clone(),
            _ => {
                let [first, last] = [&self.ahead, &self.behind]
                    .map(|state| state.velocity[0].hypot(state.velocity[1]) / gas.sound_speed(state));
                let beyond = |mach: f64| angle - mach_line(gas, &expanded(gas, &self.ahead, mach));
                expanded(gas, &self.ahead, false_position([first, last], beyond))
            }
        };
        state.velocity[1] *= self.side;
        state
    }

    pub fn field<'a>(&'a self, gas: &'a Gas) -> ReferenceField<'a> {
        ReferenceField { conserved: Box::new(move |at| gas.conserved(&self.state(gas, at))), breakpoints: Vec::new() }
    }
}
