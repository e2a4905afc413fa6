//! Builds levels: on the problem's mesh, and on ever coarser copies of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::level::Level;
use super::network::{Link, Network};
use super::rows::Rows;
use super::scheme::Scheme;
use super::sweep::Sweep;
use super::tiles::Tiles;
use super::{Order, Problem, SetupError};
use crate::mesh::{Across, CellId, Grid, Mesh, NodeId};

/// The work, in first-order frozen cell updates, that repays handing a band to another thread.
const WORK_FOR_A_THREAD: usize = 5000;
/// A row is padded to whole vectors, which a tall grid of very short rows cannot afford.
const MAX_ROWS_WHEN_NARROW: usize = 20_000;
const NARROW: usize = 8;

/// A coarser level, and how the next finer one's cells fall into it.
pub struct Coarser {
    pub level: Level,
    /// Until its implicit steps begin.
    pub network: Option<Network>,
    parents: Vec<usize>,
}

impl Coarser {
    /// Takes, and returns, the average of the finer level's field.
    pub fn take_average(&mut self, finer: &[f64]) -> Vec<f64> {
        let variables = self.level.scheme().layout.variables();
        let mut sums = vec![0.0; variables * self.level.cells()];
        let mut counts = vec![0.0; self.level.cells()];
        for (values, &parent) in finer.chunks(variables).zip(&self.parents) {
            sums[parent * variables..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            counts[parent] += 1.0;
        }
        sums.iter_mut().enumerate().for_each(|(index, sum)| *sum /= counts[index / variables]);
        self.level.set_conserved(&sums);
        sums
    }

    /// A field of this level, on the finer one.
    pub fn spread(&self, conserved: &[f64]) -> Vec<f64> {
        let variables = self.level.scheme().layout.variables();
        self.parents.iter().flat_map(|parent| &conserved[parent * variables..][..variables]).copied().collect()
    }
}

pub struct Levels<'a> {
    pub problem: &'a Problem,
    pub scheme: Arc<Scheme>,
}

impl Levels<'_> {
    pub fn finest(&self) -> Result<Level, SetupError> {
        self.on_mesh(&self.problem.mesh)
    }

    /// From the finest to the coarsest that still has `least_work` in a step.
    pub fn coarser(&self, least_work: usize) -> Result<Vec<Coarser>, SetupError> {
        let worthwhile = |cells: usize| cells * self.cost() / 4 >= least_work && cells / 4 >= 100;
        let mut coarser = Vec::new();
        if self.problem.mesh.grid().is_some() {
            let mut mesh = self.problem.mesh.clone();
            while let Some(grid) = mesh.grid().filter(|_| worthwhile(mesh.cell_count())) {
                let (halved, parents) = halve(&mesh, grid);
                coarser.push(Coarser {
                    level: self.on_mesh(&halved)?,
                    network: Some(Network::new(&self.scheme, &halved)?),
                    parents,
                });
                mesh = Arc::new(halved);
            }
        } else if worthwhile(self.problem.mesh.cell_count()) {
            let mut network = Network::new(&self.scheme, &self.problem.mesh)?;
            while worthwhile(network.volumes.len()) {
                let (pairs, into_pairs) = pair_up(&network);
                let (fours, into_fours) = pair_up(&pairs);
                if 2 * fours.volumes.len() > network.volumes.len() {
                    break;
                }
                let parents = into_pairs.iter().map(|&pair| into_fours[pair]).collect();
                coarser.push(Coarser { level: self.on_network(&fours, false), network: Some(fours.clone()), parents });
                network = fours;
            }
        }
        Ok(coarser)
    }

    fn second_order(&self) -> bool {
        self.problem.settings.order == Order::Second
    }

    fn cost(&self) -> usize {
        self.scheme.cost(self.second_order())
    }

    fn crew(&self, cells: usize) -> usize {
        (cells * self.cost() / WORK_FOR_A_THREAD).clamp(1, rayon::current_num_threads())
    }

    fn on_mesh(&self, mesh: &Mesh) -> Result<Level, SetupError> {
        let crew = self.crew(mesh.cell_count());
        match mesh.grid().filter(|grid| grid.columns >= NARROW || grid.rows <= MAX_ROWS_WHEN_NARROW) {
            Some(grid) => {
                let rows = Rows::new(&self.scheme, mesh, grid, self.second_order(), crew)?;
                Ok(self.level(Sweep::Rows(rows), self.second_order(), crew))
            }
            None => Ok(self.on_network(&Network::new(&self.scheme, mesh)?, self.second_order())),
        }
    }

    fn on_network(&self, network: &Network, second_order: bool) -> Level {
        let crew = self.crew(network.volumes.len());
        self.level(Sweep::Tiles(Tiles::new(&self.scheme, network, second_order, crew)), second_order, crew)
    }

    fn level(&self, sweep: Sweep, second_order: bool, crew: usize) -> Level {
        let filler = self.problem.gas.conserved(&self.problem.initial.state);
        Level::new(self.scheme.clone(), sweep, second_order, &filler, crew)
    }
}

/// Keeps every second grid line, and the last.
fn halve(mesh: &Mesh, Grid { columns, rows, .. }: Grid) -> (Mesh, Vec<usize>) {
    let halved = [columns.div_ceil(2), rows.div_ceil(2)];
    let names: Vec<&str> = mesh.boundary_names().iter().map(String::as_str).collect();
    let node = |i: usize, j: usize| mesh.node(NodeId::new((2 * j).min(rows) * (columns + 1) + (2 * i).min(columns)));
    let parents = (0..columns * rows).map(|cell| cell / columns / 2 * halved[0] + cell % columns / 2).collect();
    (Mesh::structured(mesh.geometry(), halved, &names, node), parents)
}

/// Joins each cell to the free neighbour with which it shares most, which keeps the pairs compact.
fn pair_up(network: &Network) -> (Network, Vec<usize>) {
    let mut neighbours = vec![Vec::new(); network.volumes.len()];
    for link in &network.links {
        if let Some(outer) = link.outer_cell() {
            neighbours[link.inner].push((outer, link.area));
            neighbours[outer].push((link.inner, link.area));
        }
    }
    let mut parents: Vec<Option<usize>> = vec![None; neighbours.len()];
    let mut volumes = Vec::new();
    for (cell, neighbours) in neighbours.iter().enumerate() {
        if parents[cell].is_some() {
            continue;
        }
        let widest = |free: bool| {
            let candidates = neighbours.iter().filter(|(other, _)| *other != cell && parents[*other].is_none() == free);
            candidates.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| *other)
        };
        let partner = widest(true).or(widest(false)).unwrap_or(cell);
        let parent = parents[partner].unwrap_or_else(|| {
            volumes.push(0.0);
            volumes.len() - 1
        });
        (parents[cell], parents[partner]) = (Some(parent), Some(parent));
    }
    let parents: Vec<usize> = parents.into_iter().flatten().collect();
    parents.iter().zip(&network.volumes).for_each(|(&parent, volume)| volumes[parent] += volume);
    let mut downstream = vec![0.0; volumes.len()];
    for (cell, &parent) in parents.iter().enumerate() {
        downstream[parent] += network.downstream[cell] * network.volumes[cell] / volumes[parent];
    }
    (
        Network { volumes, links: merge_links(network, &parents), axisymmetric: network.axisymmetric, downstream },
        parents,
    )
}

/// The faces between two parents become one, with the sum of their area vectors.
fn merge_links(network: &Network, parents: &[usize]) -> Vec<Link> {
    let mut links = Vec::new();
    let mut merged: BTreeMap<[usize; 2], [f64; 2]> = BTreeMap::new();
    for link in &network.links {
        let inner = parents[link.inner];
        match link.outer_cell().map(|outer| parents[outer]) {
            None => links.push(Link { inner, ..*link }),
            Some(outer) if outer == inner => {}
            Some(outer) => {
                let area = if inner < outer { link.area } else { -link.area };
                let sum = merged.entry([inner.min(outer), inner.max(outer)]).or_default();
                *sum = [0, 1].map(|axis| sum[axis] + area * link.normal[axis]);
            }
        }
    }
    for ([inner, outer], [x, y]) in merged {
        let area = x.hypot(y);
        if area > 0.0 {
            let outer = Across::Cell(CellId::new(outer));
            links.push(Link { inner, outer, normal: [x / area, y / area], area, arms: [[0.0; 2]; 2] });
        }
    }
    links
}
