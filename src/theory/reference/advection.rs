//! Linear advection of density or composition: if p and **v** are uniform, the frozen Euler equations reduce to
//! ∂U/∂t + **v**·∇U = 0, whose solution is U(**x**, t) = U(**x** − **v** t, 0).

use std::sync::Arc;

use super::ReferenceField;
use crate::gas::ConservedState;
use crate::mesh::{Across, Geometry, Point};
use crate::solver::{Condition, Problem, Solution};
use crate::theory::scales::nearly_equal;

#[derive(Clone, Debug)]
pub struct Advection {
    velocity: Point,
    /// Whether the domain is periodic along x and along y.
    periodic: [bool; 2],
}

impl Advection {
    /// Returns none unless pressure and velocity are uniform and no boundary disturbs the flow.
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let (gas, mesh) = (&*problem.gas, &*problem.mesh);
        let background = &problem.initial.state.nominal;
        let (velocity, tolerance) = (background.velocity, 1e-10 * gas.sound_speed(background));
        let is_uniform = |state: ConservedState| {
            (state.pressure() / background.pressure - 1.0).abs() < 1e-9
                && state.velocity().iter().zip(velocity).all(|(a, b)| (a - b).abs() <= tolerance)
        };
        let diverges = mesh.geometry() == Geometry::Axisymmetric && velocity[1] != 0.0;
        if problem.settings.is_steady()
            || diverges
            || !problem.states().all(|state| is_uniform(gas.conserved_state(&gas.conserved(state))))
        {
            return None;
        }
        // A blend of two gases has their common pressure only if they share γ or temperature.
        let start = Solution::initial(problem.clone());
        if !start.cells().all(is_uniform) {
            return None;
        }
        let mut periodic = [false; 2];
        for face in mesh.faces() {
            let Across::Boundary(boundary) = face.outer else { continue };
            let (normal, _) = mesh.normal_and_area(face.nodes);
            let normal_velocity = normal[0] * velocity[0] + normal[1] * velocity[1];
            let is_transparent = match problem.condition(boundary) {
                Condition::Periodic => {
                    let axis = usize::from(normal[1].abs() > normal[0].abs());
                    periodic[axis] = true;
                    normal[1 - axis].abs() < 1e-6
                }
                Condition::Wall | Condition::Symmetry => normal_velocity.abs() <= tolerance,
                Condition::Outflow => true,
                Condition::Inflow(state) => {
                    normal_velocity >= -tolerance
                        || nearly_equal(gas, start.cell(face.inner).conserved, &gas.conserved(state), 1e-6)
                }
                Condition::Drain(_) | Condition::Reservoir(_) | Condition::Pressure(_) => false,
            };
            if !is_transparent {
                return None;
            }
        }
        Some(Self { velocity, periodic })
    }

    pub fn field<'a>(&'a self, problem: &'a Problem, time: f64) -> ReferenceField<'a> {
        let sample = problem.initial.sampler(&problem.gas);
        let [low, high] = problem.mesh.bounds();
        let conserved = move |at: Point| {
            let origin = [0, 1].map(|axis| {
                let origin = at[axis] - self.velocity[axis] * time;
                if self.periodic[axis] {
                    low[axis] + (origin - low[axis]).rem_euclid(high[axis] - low[axis])
                } else {
                    origin.clamp(low[axis], high[axis])
                }
            });
            let mut conserved = vec![0.0; problem.gas.layout().variables()];
            sample(origin, &mut conserved);
            conserved
        };
        ReferenceField { conserved: Box::new(conserved), breakpoints: Vec::new() }
    }
}
