//! Grid sequencing, the nested iteration of Brandt (Mathematics of Computation 31, 1977): builds the
//! problem's level and ever coarser copies of it, and moves a field between them.

use std::sync::Arc;

use super::agglomeration::pair_up;
use super::connectivity::Connectivity;
use super::level::Level;
use super::residual::{Residual, Rows, Tiles};
use super::scheme::Scheme;
use super::{Order, Problem, Settings, SetupError};
use crate::flux::Flux;
use crate::mesh::{Grid, Mesh, NodeId, height_at};

/// The work, in first-order frozen cell updates, that repays handing a band to another thread.
const MIN_WORK_PER_THREAD: usize = 5000;
/// A row is padded to whole vectors, which a tall grid of very short rows cannot afford.
const MAX_ROWS_WHEN_NARROW: usize = 20_000;
const NARROW_COLUMNS: usize = 8;

/// A coarser level, and how the next finer one's cells fall into it.
pub struct CoarseLevel {
    pub level: Level,
    /// This is kept until the level's implicit steps begin.
    pub connectivity: Option<Connectivity>,
    parents: Vec<usize>,
}

impl CoarseLevel {
    /// Sets each cell to the mean of its children in the finer level's field, and returns the result.
    pub fn restrict(&mut self, finer: &[f64]) -> Vec<f64> {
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

    /// Gives each cell of the finer level its parent's state.
    pub fn prolong(&self, conserved: &[f64]) -> Vec<f64> {
        let variables = self.level.scheme().layout.variables();
        self.parents.iter().flat_map(|parent| &conserved[parent * variables..][..variables]).copied().collect()
    }
}

pub struct LevelBuilder<'a> {
    pub problem: &'a Problem,
    pub scheme: Arc<Scheme>,
}

impl LevelBuilder<'_> {
    pub fn finest(&self) -> Result<Level, SetupError> {
        self.on_mesh(&self.problem.mesh)
    }

    /// Returns the coarse levels, from the finest to the coarsest that still has `least_work` in a step.
    pub fn coarse_levels(&self, least_work: usize) -> Result<Vec<CoarseLevel>, SetupError> {
        let worthwhile = |cells: usize| cells * self.cost() / 4 >= least_work && cells / 4 >= 100;
        let mut coarse_levels = Vec::new();
        if self.problem.mesh.grid().is_some() {
            let mut mesh = self.problem.mesh.clone();
            while let Some(grid) = mesh.grid().filter(|_| worthwhile(mesh.cell_count())) {
                let (halved, parents) = halve(&mesh, grid);
                coarse_levels.push(CoarseLevel {
                    level: self.on_mesh(&halved)?,
                    connectivity: Some(Connectivity::new(&self.scheme, &halved)?),
                    parents,
                });
                mesh = Arc::new(halved);
            }
        } else if worthwhile(self.problem.mesh.cell_count()) {
            let stable = self.shock_stable()?;
            let mut connectivity = Connectivity::new(&self.scheme, &self.problem.mesh)?;
            while worthwhile(connectivity.volumes.len()) {
                let (pairs, into_pairs) = pair_up(&connectivity);
                let (fours, into_fours) = pair_up(&pairs);
                if 2 * fours.volumes.len() > connectivity.volumes.len() {
                    break;
                }
                let parents = into_pairs.iter().map(|&pair| into_fours[pair]).collect();
                coarse_levels.push(CoarseLevel {
                    level: stable.on_connectivity(&fours, false),
                    connectivity: Some(fours.clone()),
                    parents,
                });
                connectivity = fours;
            }
        }
        Ok(coarse_levels)
    }

    /// Agglomerated levels take REL-HLL, whatever the problem's flux, since a shock settles soonest with it on their
    /// irregular cells.
    fn shock_stable(&self) -> Result<Self, SetupError> {
        let settings = Settings { flux: Flux::RelHll, ..self.problem.settings };
        let scheme = Scheme::new(&Problem { settings, ..self.problem.clone() }, self.scheme.isa)?;
        Ok(Self { problem: self.problem, scheme: Arc::new(scheme) })
    }

    fn second_order(&self) -> bool {
        self.problem.settings.order == Order::Second
    }

    fn cost(&self) -> usize {
        self.scheme.cost(self.second_order())
    }

    fn threads(&self, cells: usize) -> usize {
        (cells * self.cost() / MIN_WORK_PER_THREAD).clamp(1, rayon::current_num_threads())
    }

    fn on_mesh(&self, mesh: &Mesh) -> Result<Level, SetupError> {
        let threads = self.threads(mesh.cell_count());
        match mesh.grid().filter(|grid| grid.columns >= NARROW_COLUMNS || grid.rows <= MAX_ROWS_WHEN_NARROW) {
            Some(grid) => {
                let rows = Rows::new(&self.scheme, mesh, grid, self.second_order(), threads)?;
                Ok(self.level(Residual::Rows(rows), self.second_order(), threads))
            }
            None => Ok(self.on_connectivity(&Connectivity::new(&self.scheme, mesh)?, self.second_order())),
        }
    }

    fn on_connectivity(&self, connectivity: &Connectivity, second_order: bool) -> Level {
        let threads = self.threads(connectivity.volumes.len());
        self.level(
            Residual::Tiles(Tiles::new(&self.scheme, connectivity, second_order, threads)),
            second_order,
            threads,
        )
    }

    fn level(&self, sweep: Residual, second_order: bool, threads: usize) -> Level {
        let padding_state = self.problem.gas.conserved(&self.problem.initial.state.nominal);
        Level::new(self.scheme.clone(), sweep, second_order, &padding_state, threads)
    }
}

/// Keeps every second grid line, and the last.
fn halve(mesh: &Mesh, Grid { columns, rows, .. }: Grid) -> (Mesh, Vec<usize>) {
    let halved = [columns.div_ceil(2), rows.div_ceil(2)];
    let names: Vec<&str> = mesh.boundary_names().iter().map(String::as_str).collect();
    let node = |i: usize, j: usize| mesh.node(NodeId::new((2 * j).min(rows) * (columns + 1) + (2 * i).min(columns)));
    let parents = (0..columns * rows).map(|cell| cell / columns / 2 * halved[0] + cell % columns / 2).collect();
    let (coarse, duct) = (Mesh::structured(mesh.geometry(), halved, &names, node), mesh.duct_profile());
    (if mesh.is_duct() { coarse.with_cross_section(|x| height_at(&duct, x)) } else { coarse }, parents)
}
