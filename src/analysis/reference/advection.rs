//! A pattern of density or composition that a uniform flow carries unchanged.

use std::sync::Arc;

use super::{Snapshot, alike};
use crate::gas::ConservedState;
use crate::mesh::{Across, Geometry, Point};
use crate::solver::{Condition, Problem, Solution};

#[derive(Clone, Debug)]
pub struct Advection {
    velocity: Point,
    /// Along x and along y.
    periodic: [bool; 2],
}

impl Advection {
    pub fn of(problem: &Arc<Problem>) -> Option<Self> {
        let (gas, mesh) = (&*problem.gas, &*problem.mesh);
        let background = &problem.initial.state;
        let (velocity, hair) = (background.velocity, 1e-10 * gas.sound_speed(background));
        let in_step = |parcel: ConservedState| {
            (parcel.pressure() / background.pressure - 1.0).abs() < 1e-9
                && parcel.velocity().iter().zip(velocity).all(|(a, b)| (a - b).abs() <= hair)
        };
        let spreads = mesh.geometry() == Geometry::Axisymmetric && velocity[1] != 0.0;
        if problem.settings.is_steady()
            || spreads
            || !problem.states().all(|state| in_step(gas.conserved_state(&gas.conserved(state))))
        {
            return None;
        }
        // A blend of two gases has their common pressure only if they share γ or temperature.
        let start = Solution::initial(problem.clone());
        if !start.cells().all(in_step) {
            return None;
        }
        let mut periodic = [false; 2];
        for face in mesh.faces() {
            let Across::Boundary(boundary) = face.outer else { continue };
            let (normal, _) = mesh.normal_and_area(face.nodes);
            let leaving = normal[0] * velocity[0] + normal[1] * velocity[1];
            let lets_it_pass = match problem.condition(boundary) {
                Condition::Periodic => {
                    let axis = usize::from(normal[1].abs() > normal[0].abs());
                    periodic[axis] = true;
                    normal[1 - axis].abs() < 1e-6
                }
                Condition::Wall | Condition::Symmetry => leaving.abs() <= hair,
                Condition::Outflow => true,
                Condition::Inflow(state) => {
                    leaving >= -hair || alike(gas, start.cell(face.inner).conserved, &gas.conserved(state), 1e-6)
                }
                Condition::Drain(_) => false,
            };
            if !lets_it_pass {
                return None;
            }
        }
        Some(Self { velocity, periodic })
    }

    pub(super) fn snapshot<'a>(&'a self, problem: &'a Problem, time: f64) -> Snapshot<'a> {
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
        Snapshot { conserved: Box::new(conserved), features: Vec::new() }
    }
}
