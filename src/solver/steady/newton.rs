//! One implicit step in pseudo-time, which becomes Newton's method as its Courant number grows.
//!
//! The Jacobian is that of the first-order scheme, and the flow and what it carries are solved one
//! after the other. Neither changes the steady state, which the residual alone decides.

use super::Scales;
use super::carried::{Carried, MassFlows, Rows};
use super::jacobian::{BATCH, Differencer, FaceJacobian, Flow};
use super::linear::{self, Block, System, Vector};
use super::pacing::{Daring, Pacing};
use crate::mesh::Across;
use crate::solver::connectivity::{ConnectedFace, Connectivity};
use crate::solver::level::Level;
use crate::solver::scheme::{Boundary, Scheme};

const MAX_ITERATIONS: usize = 30;
/// The most energy that a change of composition may take or give, as a share of the cell's heat.
const MAX_HEAT: f64 = 0.3;
/// After so many steps without a halving of the residual, a cell beside this ratio of pressures
/// is factorised as if its Courant number were no higher than this.
const STEPS_UNTIL_PROPPING: u64 = 3;
const SHOCK_RATIO: f64 = 1.5;
const PROP_COURANT: f64 = 50.0;

pub struct Newton {
    /// The cell in each row. Rows follow the flow, which makes the factorisation nearly exact
    /// where it is supersonic.
    cells: Vec<usize>,
    volumes: Vec<f64>,
    hoops: Vec<f64>,
    /// Between rows: first those inside, then boundary by boundary.
    links: Vec<ConnectedFace>,
    system: System,
    differencer: Differencer,
    mass_flows: MassFlows,
    carried: Carried,
    scales: Scales,
    flows: Vec<Flow>,
    conserved: Vec<f64>,
    rates: Vec<f64>,
    /// Each row's imbalance, and then its correction; and the same, scaled for the system.
    changes: Vec<[f64; 4]>,
    corrections: Vec<Vector>,
    /// What a kilogram of each row stores more once its composition has changed.
    energies: Vec<f64>,
}

fn boundary_of(link: &ConnectedFace) -> Option<usize> {
    match link.outer {
        Across::Cell(_) => None,
        Across::Boundary(boundary) => Some(boundary.index()),
    }
}

fn weighted(block: [[f64; 4]; 4], weights: [f64; 4]) -> Block {
    block.map(|column| std::array::from_fn(|k| (column[k] * weights[k]) as f32))
}

impl Newton {
    pub fn new(scheme: &Scheme, connectivity: Connectivity, scales: Scales) -> Self {
        let (connectivity, cells) = connectivity.in_sweep_order();
        let Connectivity { volumes, faces: mut links, axisymmetric, .. } = connectivity;
        links.retain(|link| link.outer_cell() != Some(link.inner));
        links.sort_by_key(|link| (boundary_of(link), link.inner));
        let pairs: Vec<[usize; 2]> = links.iter().filter_map(|link| Some([link.inner, link.outer_cell()?])).collect();
        let mut hoops = vec![0.0; cells.len()];
        for link in links.iter().filter(|_| axisymmetric) {
            hoops[link.inner] += link.area * link.normal[1];
            link.outer_cell().into_iter().for_each(|outer| hoops[outer] -= link.area * link.normal[1]);
        }
        let variables = scheme.layout.variables();
        Self {
            system: System::new(cells.len(), &pairs, MAX_ITERATIONS),
            differencer: Differencer::new(scheme, scales.speed, scales.flow_weights()),
            mass_flows: MassFlows {
                from_neighbour: [(); 2].map(|()| vec![0.0; pairs.len()]),
                renewal: vec![0.0; cells.len()],
            },
            carried: Carried::default(),
            flows: vec![Flow::default(); cells.len()],
            conserved: vec![0.0; cells.len() * variables],
            rates: vec![0.0; cells.len() * (variables + 1)],
            changes: vec![[0.0; 4]; cells.len()],
            corrections: vec![Vector::default(); cells.len()],
            energies: Vec::new(),
            cells,
            volumes,
            hoops,
            links,
            scales,
        }
    }

    pub fn step(&mut self, level: &mut Level, pacing: &mut Pacing, idle: u64) {
        let scheme = level.scheme().clone();
        let variables = scheme.layout.variables();
        for (row, &cell) in self.cells.iter().enumerate() {
            let conserved = &mut self.conserved[row * variables..][..variables];
            level.field().read(cell, conserved);
            self.flows[row] = Flow::of(scheme.gas.conserved_state(conserved));
        }
        let (rates, _) = level.flux_divergence();
        self.rates.chunks_mut(variables + 1).zip(&self.cells).for_each(|(values, &cell)| rates.read(cell, values));

        self.start_diagonal(variables, pacing);
        self.prop_up_shocks(variables, idle >= STEPS_UNTIL_PROPPING);
        self.add_faces(&scheme);
        let flow_squares = self.flow_imbalances(&scheme);
        let rows = Rows { volumes: &self.volumes, conserved: &self.conserved, rates: &self.rates };
        let carried_squares =
            self.carried.assemble(&scheme, rows, &self.mass_flows, &self.scales.weights(scheme.layout));
        let carries = carried_squares > 1e-6 * flow_squares;
        if carries {
            self.carried.solve(&scheme, self.system.matrix(), &self.mass_flows);
            self.account_for_carried(&scheme);
        }

        // Near the end the imbalances are so small that their squares would underflow.
        let weights = self.scales.flow_weights();
        let size = self.changes.iter().zip(&self.system.matrix().diagonal).map(|(imbalance, diagonal)| {
            (0..4).map(|k| (imbalance[k] * weights[k]).abs()).sum::<f64>()
                / f64::from(diagonal[0][0].abs() + diagonal[1][1].abs())
        });
        let size = size.fold(f64::MIN_POSITIVE, f64::max);
        for (correction, imbalance) in self.corrections.iter_mut().zip(&self.changes) {
            *correction = std::array::from_fn(|k| (imbalance[k] * weights[k] / size) as f32);
        }
        let tolerance = scheme.flux.info().steady.linear_tolerance;
        let unsolved = self.system.solve(scheme.isa, &mut self.corrections, tolerance);
        for (correction, solved) in self.changes.iter_mut().zip(&self.corrections) {
            *correction = std::array::from_fn(|k| if unsolved.is_finite() { f64::from(solved[k]) * size } else { 0.0 });
        }
        let daring = if level.cost() == 1 { Daring::NEWTON } else { Daring::APPROXIMATE };
        pacing.temper(&mut self.changes, unsolved, idle, daring);
        self.correct(level, carries.then_some(daring.share));
    }

    /// The pseudo-time term and the axisymmetric source.
    fn start_diagonal(&mut self, variables: usize, pacing: &Pacing) {
        let weights = self.scales.flow_weights();
        for (row, flow) in self.flows.iter().enumerate() {
            let volume_rate = self.volumes[row] * self.rates[row * (variables + 1) + variables] / pacing.courant(row);
            let mut block = flow.storage(self.scales.speed);
            block.as_flattened_mut().iter_mut().for_each(|entry| *entry *= volume_rate);
            block[3][2] -= self.hoops[row] * flow.pressure;
            self.system.matrix_mut().diagonal[row] = weighted(block, weights);
            self.mass_flows.renewal[row] = volume_rate * flow.density;
        }
    }

    /// The flux through a standing shock can all but ignore the cell behind it. That cell's pivot is
    /// then nearly singular, and on a fine mesh GMRES cannot make up for it.
    fn prop_up_shocks(&mut self, variables: usize, needed: bool) {
        let (matrix, weights) = (self.system.matrix_mut(), self.scales.flow_weights());
        matrix.props.fill(Block::default());
        for (row, flow) in self.flows.iter().enumerate().filter(|_| needed) {
            let jumps = |other: usize| {
                !(SHOCK_RATIO.recip()..=SHOCK_RATIO).contains(&(self.flows[other].pressure / flow.pressure))
            };
            if matrix.neighbours(row).any(jumps) {
                let volume_rate = self.volumes[row] * self.rates[row * (variables + 1) + variables] / PROP_COURANT;
                matrix.props[row] =
                    weighted(flow.storage(self.scales.speed), weights.map(|weight| weight * volume_rate));
            }
        }
    }

    fn add_faces(&mut self, scheme: &Scheme) {
        let Self { links, system, differencer, mass_flows, flows, .. } = self;
        let matrix = system.matrix_mut();
        let mut faces = [FaceJacobian::default(); BATCH];
        let mut pair = 0;
        for batch in links.chunk_by(|a, b| boundary_of(a) == boundary_of(b)).flat_map(|group| group.chunks(BATCH)) {
            let boundary = boundary_of(&batch[0]).map(|boundary| &scheme.boundaries[boundary]);
            let outside = match boundary {
                Some(Boundary::Inflow { conserved, .. }) => Some(Flow::of(scheme.gas.conserved_state(conserved))),
                _ => None,
            };
            let sides = |link: &ConnectedFace| {
                [flows[link.inner], outside.unwrap_or(flows[link.outer_cell().unwrap_or(link.inner)])]
            };
            differencer.differentiate(batch, sides, boundary, &mut faces);
            for (link, face) in batch.iter().zip(&faces) {
                linear::add(&mut matrix.diagonal[link.inner], 1.0, &face.blocks[0]);
                mass_flows.renewal[link.inner] += face.leaving[1].max(0.0);
                let Some(outer) = link.outer_cell() else { continue };
                linear::add(&mut matrix.diagonal[outer], -1.0, &face.blocks[1]);
                mass_flows.renewal[outer] += face.leaving[0].max(0.0);
                // What each row gets from the other's unknowns, the later row first.
                let mut entries = [(Block::default(), face.leaving[0]), (face.blocks[1], face.leaving[1])];
                linear::add(&mut entries[0].0, -1.0, &face.blocks[0]);
                if outer < link.inner {
                    entries.reverse();
                }
                let [below, above] = matrix.places[pair].map(|place| place as usize);
                (matrix.lower.blocks[below], matrix.upper.blocks[above]) = (entries[0].0, entries[1].0);
                mass_flows.from_neighbour[0][below] = entries[0].1.max(0.0);
                mass_flows.from_neighbour[1][above] = entries[1].1.max(0.0);
                pair += 1;
            }
        }
    }

    /// The mass, momentum and energy that each row gains in a second. Returns the weighted squares of their rates.
    fn flow_imbalances(&mut self, scheme: &Scheme) -> f64 {
        let (layout, weights) = (scheme.layout, self.scales.flow_weights());
        let mut squares = 0.0;
        for ((imbalance, rates), volume) in
            self.changes.iter_mut().zip(self.rates.chunks(scheme.planes())).zip(&self.volumes)
        {
            let [x, y] = layout.momentum();
            let rates = [rates[layout.densities()].iter().sum(), rates[x], rates[y], rates[layout.energy()]];
            squares += (0..4).map(|k| (rates[k] * weights[k]).powi(2)).sum::<f64>();
            *imbalance = rates.map(|rate| rate * volume);
        }
        squares
    }

    /// At a given pressure and density the new composition holds other energy, which the flow must bring.
    fn account_for_carried(&mut self, scheme: &Scheme) {
        let (gas, layout) = (&scheme.gas, scheme.layout);
        let variables = layout.variables();
        let energy = |row: usize| {
            let (flow, conserved) = (self.flows[row], &self.conserved[row * variables..][..variables]);
            let change = &mut self.carried.change[row * variables..][..variables];
            for variable in layout.convected() {
                change[variable] = change[variable].max(-0.9 * conserved[variable] / flow.density);
            }
            let temperature = flow.pressure / gas.gas_constant(conserved);
            let heat = gas.weighted(change, |one| one.heat_capacity - flow.energy_per_pressure * one.gas_constant)
                * temperature;
            let energy = heat
                + gas.weighted(change, |one| one.formation_enthalpy)
                + change[layout.vibration()].iter().sum::<f64>();
            let share = (MAX_HEAT * flow.energy_per_pressure * flow.pressure / flow.density / energy.abs()).min(1.0);
            change.iter_mut().for_each(|change| *change *= share);
            energy * share
        };
        let energies = &mut self.energies;
        energies.clear();
        energies.extend((0..self.cells.len()).map(energy));
        for (row, imbalance) in self.changes.iter_mut().enumerate() {
            let brought: f64 =
                self.mass_flows.sources(self.system.matrix(), row).map(|(source, mass)| mass * energies[source]).sum();
            imbalance[3] += brought - self.mass_flows.renewal[row] * energies[row];
        }
    }

    fn correct(&mut self, level: &mut Level, carried_share: Option<f64>) {
        let scheme = level.scheme().clone();
        let (gas, layout, speed) = (&scheme.gas, scheme.layout, self.scales.speed);
        let variables = layout.variables();
        for (row, conserved) in self.conserved.chunks_mut(variables).enumerate() {
            let (flow, [density, u, v, pressure]) =
                (self.flows[row], self.flows[row].conservative(self.changes[row], speed));
            if let Some(share) = carried_share {
                layout.convected().for_each(|variable| {
                    conserved[variable] += share * flow.density * self.carried.change[row * variables + variable]
                });
            }
            let (density, u, v) = (flow.density * (1.0 + density), flow.u + u * speed, flow.v + v * speed);
            let scale = density / conserved[layout.densities()].iter().sum::<f64>();
            layout.convected().for_each(|variable| conserved[variable] *= scale);
            (conserved[layout.momentum()[0]], conserved[layout.momentum()[1]]) = (density * u, density * v);
            conserved[layout.energy()] = 0.0;
            let shortfall = flow.pressure * (1.0 + pressure) / (gas.gamma(conserved) - 1.0)
                - gas.conserved_state(conserved).thermal_energy();
            conserved[layout.energy()] = shortfall;
            if gas.conserved_state(conserved).inadmissibility().is_none() {
                level.field_mut().write(self.cells[row], conserved);
            }
        }
    }
}
