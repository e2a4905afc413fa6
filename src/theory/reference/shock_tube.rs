//! A shock tube that starts with two uniform states. Its solution is that of the Riemann problem at the diaphragm
//! x₀, U(x, t) = U((x − x₀)/t), until a wave meets an end that reflects it. A wall's reflection of a shock or of
//! a uniform stream is followed too, until it meets the next wave.

use super::ReferenceField;
use super::reflection::Reflection;
use crate::flux::{FanState, Wave, WaveKind};
use crate::gas::{Gas, State};
use crate::mesh::BoundaryId;
use crate::solver::{Condition, Problem, Shape};
use crate::theory::ExactRiemann;
use crate::theory::scales::nearly_equal;

#[derive(Clone, Debug)]
pub struct ShockTube {
    pub sides: [State; 2],
    /// x₀ is the face at which the cells change state, which need not be quite where the case puts the jump.
    diaphragm: f64,
    riemann: ExactRiemann,
    reflections: Vec<Reflection>,
    /// The solution holds until this time, which is 0 if a boundary sends a wave of its own from the start.
    pub valid_until: f64,
}

impl ShockTube {
    pub fn of(problem: &Problem) -> Option<Self> {
        let (gas, mesh) = (&*problem.gas, &*problem.mesh);
        if !mesh.is_line() || mesh.is_duct() || problem.settings.is_steady() {
            return None;
        }
        let sample = problem.initial.sampler(gas);
        let mut conserved_here = vec![0.0; gas.layout().variables()];
        let mut pieces: Vec<(f64, Vec<f64>)> = Vec::new();
        for cell in mesh.cell_ids() {
            sample(mesh.centroid(cell), &mut conserved_here);
            if pieces.last().is_none_or(|(_, last)| *last != conserved_here) {
                if pieces.len() == 2 {
                    return None;
                }
                pieces.push((mesh.centroid(cell)[0] - 0.5 * mesh.area(cell), conserved_here.clone()));
            }
        }
        let (left, (diaphragm, right)) = (&pieces.first()?.1, pieces.last()?);
        let sides = [left, right].map(|conserved| gas.conserved_state(conserved).state());
        let riemann = ExactRiemann::between(gas, &sides[0], &sides[1]);
        let diaphragm = averaged_diaphragm(problem, *diaphragm)?;
        let mut tube = Self { sides, diaphragm, riemann, reflections: Vec::new(), valid_until: f64::INFINITY };
        for end in 0..2 {
            let reflection = tube.reflection(problem, end);
            let until = reflection.as_ref().map_or_else(|| tube.undisturbed_until(problem, end), |(_, until)| *until);
            tube.valid_until = tube.valid_until.min(until);
            tube.reflections.extend(reflection.map(|(reflection, _)| reflection));
        }
        if let [left, right] = &tube.reflections[..] {
            let both_started = left.start.max(right.start);
            let [gap, later] =
                [0.0, 1.0].map(|delay| right.edges(both_started + delay)[0] - left.edges(both_started + delay)[0]);
            tube.valid_until = tube.valid_until.min(both_started + gap / (gap - later));
        }
        Some(tube)
    }

    /// Returns the states on either side of the contact, or none if a vacuum opens.
    pub fn star_states(&self) -> Vec<State> {
        match self.riemann.fan().states[..] {
            [_, left, right, _] => vec![self.state(0, left), self.state(1, right)],
            _ => Vec::new(),
        }
    }

    pub fn field<'a>(&'a self, gas: &'a Gas, time: f64) -> ReferenceField<'a> {
        let edges = self.riemann.fan().waves.into_iter().flat_map(|wave| wave.speeds);
        let contact = self.riemann.contact_speed();
        let conserved = move |[x, _]: [f64; 2]| {
            let speed = (x - self.diaphragm) / time.max(f64::MIN_POSITIVE);
            let reflected = self.reflections.iter().find_map(|reflection| reflection.state(x, time));
            gas.conserved(
                &reflected.unwrap_or_else(|| self.state(usize::from(speed > contact), self.riemann.sample(speed))),
            )
        };
        ReferenceField {
            conserved: Box::new(conserved),
            breakpoints: edges
                .map(|speed| self.diaphragm + speed * time)
                .chain(self.reflections.iter().flat_map(|one| one.edges(time)))
                .collect(),
        }
    }

    /// Mass fractions, vibrational energies and the tangential velocity jump at the contact only.
    fn state(&self, side: usize, FanState { density, velocity, pressure }: FanState) -> State {
        let origin = &self.sides[side];
        State { density, velocity: [velocity, origin.velocity[1]], pressure, ..origin.clone() }
    }

    /// Returns the waves across which something changes, each with the states on its left and right.
    fn waves(&self) -> Vec<(Wave, [State; 2])> {
        let (fan, contact) = (self.riemann.fan(), self.riemann.contact_speed());
        let with_states = |(index, wave): (usize, &Wave)| {
            let sides =
                if wave.kind == WaveKind::Contact { [0, 1] } else { [usize::from(wave.speeds[0] > contact); 2] };
            (*wave, [0, 1].map(|k| self.state(sides[k], fan.states[index + k])))
        };
        let differ = |(_, [a, b]): &(Wave, [State; 2])| {
            (a.density / b.density - 1.0).abs() > 1e-9
                || [(&a.mass_fractions, &b.mass_fractions), (&a.vibration, &b.vibration)]
                    .iter()
                    .any(|(a, b)| a.iter().zip(*b).any(|(a, b)| (a - b).abs() > 1e-9 * a))
        };
        fan.waves.iter().enumerate().map(with_states).filter(differ).collect()
    }

    /// Returns what a wall at one end (0 is the left) reflects, with the time until which that meets nothing else.
    fn reflection(&self, problem: &Problem, end: usize) -> Option<(Reflection, f64)> {
        let [wall, far_end] = [end, 1 - end].map(|end| problem.mesh.bounds()[end][0]);
        let mut waves = self.waves();
        if end == 0 {
            waves.reverse();
        }
        let (incoming, start) = match problem.condition(BoundaryId::new(end)) {
            Condition::Wall | Condition::Symmetry if self.sides[end].velocity[0] != 0.0 => {
                (self.sides[end].clone(), 0.0)
            }
            Condition::Wall | Condition::Symmetry => {
                let (shock, states) = waves.pop().filter(|(wave, _)| wave.kind == WaveKind::Shock)?;
                (states[1 - end].clone(), Some((wall - self.diaphragm) / shock.speeds[0]).filter(|&time| time > 0.0)?)
            }
            _ => return None,
        };
        let reflection = Reflection::new(&problem.gas, incoming, end, wall, start);
        let next_wave = waves.last().map(|(wave, _)| reflection.meets(self.diaphragm, wave.speeds[end]));
        let until = reflection.meets(far_end, 0.0).min(next_wave.unwrap_or(f64::INFINITY));
        Some((reflection, until))
    }

    /// Returns the time until which one end (0 is the left) acts as if the tube were infinite.
    fn undisturbed_until(&self, problem: &Problem, end: usize) -> f64 {
        let (gas, side) = (&*problem.gas, &self.sides[end]);
        let matches_side = |state: &State| nearly_equal(gas, &gas.conserved(side), &gas.conserved(state), 1e-12);
        let arrival = || {
            let (waves, outward) = (self.waves(), [-1.0, 1.0][end]);
            let fastest =
                waves.iter().flat_map(|(wave, _)| wave.speeds).map(|speed| outward * speed).fold(0.0, f64::max);
            (problem.mesh.bounds()[end][0] - self.diaphragm).abs().max(f64::MIN_POSITIVE) / fastest
        };
        match problem.condition(BoundaryId::new(end)) {
            Condition::Outflow => f64::INFINITY,
            Condition::Inflow(state) if matches_side(state) => f64::INFINITY,
            Condition::Drain(state) if matches_side(state) => arrival(),
            Condition::Wall | Condition::Symmetry if side.velocity[0] == 0.0 => arrival(),
            _ => 0.0,
        }
    }
}

/// An averaged region keeps its edge inside a cell, and not at the nearest `face`. With any other such edge the tube
/// does not start from two states.
fn averaged_diaphragm(problem: &Problem, face: f64) -> Option<f64> {
    let [[left, _], [right, _]] = problem.mesh.bounds();
    let half_cell = 0.5 * (right - left) / problem.mesh.cell_count() as f64;
    let averaged = problem.initial.regions.iter().filter(|region| region.average);
    let bands = averaged.filter_map(|region| if let Shape::Band { x, .. } = region.shape.on_line() { x } else { None });
    let mut edges = bands.flatten().filter(|&edge| left < edge && edge < right);
    edges.try_fold(face, |_, edge| ((edge - face).abs() <= half_cell * (1.0 + 1e-9)).then_some(edge))
}
