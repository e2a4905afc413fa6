//! The strong blast wave of Sedov (Similarity and Dimensional Methods in Mechanics, 1959, chapter IV) and Taylor, from
//! an energy E at a plane, a line or a point, for which ν is 1, 2 or 3. The shock is at
//!
//! ```text
//! R = ξ (E t²/ρ₁)^(1/(ν + 2))
//! ```
//!
//! With λ = r/R and D = dR/dt, the gas behind it has u = D f(λ), ρ = ρ₁ g(λ) and p = ρ₁ D² h(λ), where
//!
//! ```text
//! (f − λ) g'/g + f' + (ν − 1) f/λ = 0,    (f − λ) f' + h'/g = ν f/2,    (f − λ) (h'/h − γ g'/g) = ν
//! ```
//!
//! The integral of its energy gives ξ.

use std::f64::consts::PI;
use std::sync::Arc;

use super::ReferenceField;
use crate::gas::{Gas, State};
use crate::mesh::{Across, CellId, Geometry, Point, distance};
use crate::numerics::rk4_step;
use crate::solver::{Condition, End, Problem, Solution};

const STEPS: usize = 4000;
/// The profile is integrated to this λ. Further in the pressure is uniform, and the gas has next to no mass.
const INNERMOST: f64 = 0.05;
/// The energy counts as released at a point if the shock runs this many times the size of its region.
const MIN_GROWTH: f64 = 4.0;
/// The shock counts as strong while the pressure behind it is this many times that ahead.
const MIN_PRESSURE_RATIO: f64 = 50.0;

#[derive(Clone, Debug)]
pub struct Blast {
    centre: Point,
    nu: f64,
    ahead: State,
    /// This is R at t = 1 s.
    unit_radius: f64,
    profile: SimilarityProfile,
    /// The solution holds until the shock meets a boundary, or is no longer strong.
    pub valid_until: f64,
}

/// The rows hold (λ, f, g, h), from the shock inwards.
#[derive(Clone, Debug)]
struct SimilarityProfile {
    rows: Vec<[f64; 4]>,
    xi: f64,
}

impl SimilarityProfile {
    fn new(gamma: f64, nu: f64) -> Self {
        // The unknowns are f, ln g, h and the energy between λ and the shock.
        let slope = |lambda: f64, [f, ln_g, h, _]: [f64; 4]| {
            let (w, rt, spread) = (f - lambda, h / ln_g.exp(), (nu - 1.0) * f / lambda);
            let df = (0.5 * nu * f * w - rt * (nu - gamma * spread)) / (w * w - gamma * rt);
            let energy = (0.5 * ln_g.exp() * f * f + h / (gamma - 1.0)) * lambda.powf(nu - 1.0);
            [df, -(df + spread) / w, ln_g.exp() * (0.5 * nu * f - w * df), -energy]
        };
        let jump = 2.0 / (gamma + 1.0);
        let (mut y, mut rows) = ([jump, ((gamma + 1.0) / (gamma - 1.0)).ln(), jump, 0.0], Vec::new());
        let step = (1.0 - INNERMOST) / STEPS as f64;
        for lambda in (0..=STEPS).map(|k| 1.0 - k as f64 * step) {
            rows.push([lambda, y[0], y[1].exp(), y[2]]);
            if rows.len() <= STEPS {
                y = rk4_step(slope, lambda, y, -step);
            }
        }
        let energy = y[3] + y[2] / (gamma - 1.0) * INNERMOST.powf(nu) / nu;
        let surface = [2.0, 2.0 * PI, 4.0 * PI][nu as usize - 1];
        Self { rows, xi: (surface * energy * (2.0 / (nu + 2.0)).powi(2)).powf(-1.0 / (nu + 2.0)) }
    }

    /// Returns f, g and h. Towards the centre f tends to λ/γ, and g to a multiple of λ^(ν/(γ − 1)).
    fn at(&self, lambda: f64, gamma: f64, nu: f64) -> [f64; 3] {
        let next = self.rows.partition_point(|row| row[0] > lambda).max(1);
        let (outer, ratio) = (self.rows[next - 1], lambda.max(1e-6) / INNERMOST);
        let Some(inner) = self.rows.get(next) else {
            return [outer[1] * ratio, outer[2] * ratio.powf(nu / (gamma - 1.0)), outer[3]];
        };
        [1, 2, 3].map(|k| outer[k] + (inner[k] - outer[k]) * (lambda - outer[0]) / (inner[0] - outer[0]))
    }
}

impl Blast {
    /// Returns none unless a frozen gas is uniform and at rest, but for a high pressure in a small region.
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let (mesh, End::Time(end)) = (&*problem.mesh, problem.settings.end) else { return None };
        let ahead = problem.initial.states().min_by(|a, b| a.pressure.total_cmp(&b.pressure))?.clone();
        let is_alike = |state: &State| state.velocity == [0.0; 2] && (state.density / ahead.density - 1.0).abs() < 1e-9;
        let is_strong = problem.states().any(|state| state.pressure > MIN_PRESSURE_RATIO * ahead.pressure);
        let gamma =
            problem.equivalent_gamma().filter(|_| is_strong && !mesh.is_duct() && problem.states().all(is_alike))?;
        let start = Solution::initial(problem.clone());
        let excess = |cell: CellId| start.cell(cell).pressure() - ahead.pressure;
        let peak = mesh.cell_ids().map(excess).fold(0.0, f64::max);
        let is_hot = |cell: &CellId| excess(*cell) > 1e-6 * peak;
        let hot: Vec<CellId> = mesh.cell_ids().filter(is_hot).collect();
        let energy: f64 = hot.iter().map(|&cell| mesh.volume(cell) * excess(cell) / (gamma - 1.0)).sum();
        let moment = |axis: usize| {
            hot.iter().map(|&cell| mesh.volume(cell) * excess(cell) * mesh.centroid(cell)[axis]).sum::<f64>()
        };
        let mut centre = [0, 1].map(|axis| moment(axis) / ((gamma - 1.0) * energy));

        // A wall that the hot gas touches is a plane of symmetry, and E counts both of its sides.
        let is_axisymmetric = mesh.geometry() == Geometry::Axisymmetric;
        let boundary = mesh.faces().iter().filter_map(|face| match face.outer {
            Across::Boundary(boundary) => Some((face, problem.condition(boundary))),
            Across::Cell(_) => None,
        });
        let mut mirrored = [false; 2];
        for (face, condition) in boundary.clone().filter(|(face, _)| is_hot(&face.inner)) {
            let (normal, area) = mesh.normal_and_area(face.nodes);
            let reflects = area == 0.0 || matches!(condition, Condition::Wall | Condition::Symmetry);
            let axis = (0..2).find(|&axis| reflects && normal[1 - axis].abs() < 1e-9)?;
            (centre[axis], mirrored[axis]) = (mesh.midpoint(face.nodes)[axis], true);
        }
        let size = hot.iter().map(|&cell| distance(centre, mesh.centroid(cell))).fold(0.0, f64::max);
        let on_mirror = |at: Point| (0..2).any(|axis| mirrored[axis] && (at[axis] - centre[axis]).abs() <= 1e-6 * size);
        let others = boundary.map(|(face, _)| mesh.midpoint(face.nodes)).filter(|&at| !on_mirror(at));
        let room = others.map(|at| distance(centre, at)).fold(f64::INFINITY, f64::min);
        let copies: f64 =
            mirrored[..if is_axisymmetric { 1 } else { 2 }].iter().map(|&is| 1.0 + f64::from(is)).product();

        let nu = if mesh.is_line() { 1.0 } else { 2.0 + f64::from(is_axisymmetric) };
        let profile = SimilarityProfile::new(gamma, nu);
        let (unit_radius, power) =
            (profile.xi * (copies * energy / ahead.density).powf(1.0 / (nu + 2.0)), 2.0 / (nu + 2.0));
        let least_speed = (0.5 * (gamma + 1.0) * MIN_PRESSURE_RATIO * ahead.pressure / ahead.density).sqrt();
        let strong_until = (least_speed / (power * unit_radius)).powf(1.0 / (power - 1.0));
        let valid_until = (room / unit_radius).powf(power.recip()).min(strong_until);
        let is_point = unit_radius * end.min(valid_until).powf(power) > MIN_GROWTH * size;
        (is_point && unit_radius > 0.0 && (!is_axisymmetric || centre[1] == 0.0)).then_some(Self {
            centre,
            nu,
            ahead,
            unit_radius,
            profile,
            valid_until,
        })
    }

    pub fn field<'a>(&'a self, gas: &'a Gas, time: f64) -> ReferenceField<'a> {
        let (power, gamma) = (2.0 / (self.nu + 2.0), gas.gamma(&self.ahead.mass_fractions));
        let radius = self.unit_radius * time.powf(power);
        let conserved = move |at: Point| {
            let r = distance(self.centre, at);
            if r >= radius {
                return gas.conserved(&self.ahead);
            }
            let ([f, g, h], speed) = (self.profile.at(r / radius, gamma, self.nu), power * radius / time);
            gas.conserved(&State {
                density: self.ahead.density * g,
                velocity: [0, 1].map(|axis| speed * f * (at[axis] - self.centre[axis]) / r.max(f64::MIN_POSITIVE)),
                pressure: self.ahead.density * speed * speed * h,
                ..self.ahead.clone()
            })
        };
        ReferenceField {
            conserved: Box::new(conserved),
            breakpoints: vec![self.centre[0] - radius, self.centre[0] + radius],
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_constants_are_sedovs() {
        for (nu, expected) in [(1.0, 0.97543), (2.0, 1.00402), (3.0, 1.03278)] {
            let xi = super::SimilarityProfile::new(1.4, nu).xi;
            assert!((xi - expected).abs() < 2e-5, "ν = {nu}: {xi}");
        }
    }
}
