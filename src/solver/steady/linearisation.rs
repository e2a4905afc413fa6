//! The field about which a Newton step is taken, with its residual, in the order of the system's rows.
//!
//! The residual is G = D (R + S): R is the flux divergence of the scheme as it is, second order included,
//! and D is the scaling of [`super::sources`]. The steady state is G = 0.

use super::linear::{Size, with_size};
use super::ordering::OrderedMesh;
use super::sources::{BATCH, SourceBatch};
use super::tangents::TangentBatch;
use super::unknowns::{CellFlow, FLOW, Unknowns};
use crate::solver::field::Field;
use crate::solver::level::Level;
use crate::solver::scheme::Scheme;
use crate::solver::threads::{CHUNK, Threads};

/// What a row has, beside its vectors.
#[derive(Clone, Copy, Default)]
pub struct RowState {
    /// 1/τ, where τ is the explicit time step at a Courant number of 1.
    pub rate: f64,
    /// 1/Δt at a Courant number of 1. In a thin cell τ is set by sound across it, but the flow settles along it, so
    /// Δt is longer (Buelow, Venkateswaran and Merkle, AIAA Journal 32, 1994).
    pub pseudo_rate: f64,
    /// τ over the shortest relaxation time of the sources.
    pub stiffness: f64,
    /// Whether D differs from I.
    pub has_sources: bool,
}

pub struct Linearisation {
    pub unknowns: Unknowns,
    pub threads: Threads,
    /// The number of values that each row has in `divergence` and `residual`.
    pub size: usize,
    pub conserved: Vec<f64>,
    pub flows: Vec<CellFlow>,
    pub rows: Vec<RowState>,
    /// For each row, what [`Unknowns::linearise`] writes.
    states: Vec<f32>,
    /// R and G, dimensionless but for the time.
    pub divergence: Vec<f64>,
    pub residual: Vec<f64>,
    /// For each row, what [`SourceBatch::linearise`] writes.
    scalings: Vec<f64>,
    /// For each row, what [`TangentBatch::differentiate`] writes.
    tangents: Vec<f64>,
}

/// Reads a field into `conserved`, row after row.
pub fn read_rows(mesh: &OrderedMesh, threads: Threads, field: &Field, conserved: &mut [f64]) {
    let variables = conserved.len() / mesh.len();
    threads.for_each(conserved.chunks_mut(CHUNK * variables).zip(mesh.cells.chunks(CHUNK)), |(values, cells)| {
        values.chunks_exact_mut(variables).zip(cells).for_each(|(values, &cell)| field.read(cell, values));
    });
}

impl Linearisation {
    pub fn new(scheme: &Scheme, unknowns: Unknowns, conserved: Vec<f64>, threads: Threads) -> Self {
        let (size, rows) = (unknowns.padded_count(), conserved.len() / scheme.layout.variables());
        Self {
            tangents: vec![0.0; rows * unknowns.tangent_length()],
            unknowns,
            threads,
            size,
            conserved,
            flows: vec![CellFlow::default(); rows],
            rows: vec![RowState::default(); rows],
            states: vec![0.0; rows * 2 * size],
            divergence: vec![0.0; rows * size],
            residual: vec![0.0; rows * size],
            scalings: vec![0.0; if scheme.kinetics.is_some() { rows * size * (size - FLOW) } else { 0 }],
        }
    }

    /// `conserved` must hold the level's field.
    pub fn update(&mut self, mesh: &OrderedMesh, level: &mut Level) {
        let scheme = level.scheme().clone();
        let (divergence, _) = level.flux_divergence();
        let Self { unknowns, threads, size, conserved, .. } = self;
        let (size, variables) = (*size, scheme.layout.variables());
        let jobs = (self.flows.chunks_mut(CHUNK).zip(self.rows.chunks_mut(CHUNK)))
            .zip(self.states.chunks_mut(CHUNK * 2 * size).zip(self.divergence.chunks_mut(CHUNK * size)));
        threads.for_each(jobs.enumerate(), |(chunk, ((flows, rows), (states, values)))| {
            for (index, (flow, row_state)) in flows.iter_mut().zip(rows).enumerate() {
                let row = chunk * CHUNK + index;
                let (u, cell) = (&conserved[row * variables..][..variables], divergence.cell(mesh.cells[row]));
                *flow = CellFlow::of(scheme.gas.conserved_state(u));
                *row_state = RowState {
                    rate: cell(variables),
                    pseudo_rate: cell(variables) / mesh.thinness(row),
                    stiffness: 0.0,
                    has_sources: false,
                };
                unknowns.linearise(u, flow, &[], &mut states[index * 2 * size..][..2 * size]);
                unknowns.project(cell, |equation, value| values[index * size + equation] = value);
            }
        });
        self.residual.copy_from_slice(&self.divergence);
        if let Some(equilibrium) = &scheme.equilibrium {
            let length = unknowns.tangent_length();
            let jobs = self.tangents.chunks_mut(CHUNK * length).zip(self.states.chunks_mut(CHUNK * 2 * size));
            threads.for_each(jobs.enumerate(), |(chunk, (tangents, states))| {
                let mut batch = TangentBatch::new(equilibrium, unknowns, threads.isa);
                let cells = |first: usize, count: usize| &conserved[first * variables..][..count * variables];
                for (first, tangents) in (chunk * CHUNK..).step_by(BATCH).zip(tangents.chunks_mut(BATCH * length)) {
                    batch.differentiate(cells(first, tangents.len() / length), &self.flows[first..], tangents);
                }
                for (row, (tangents, state)) in
                    (chunk * CHUNK..).zip(tangents.chunks(length).zip(states.chunks_mut(2 * size)))
                {
                    unknowns.linearise(cells(row, 1), &self.flows[row], tangents, state);
                }
            });
        }
        let Some(kinetics) = scheme.kinetics.as_ref().filter(|_| size > FLOW) else { return };
        let area = size * (size - FLOW);
        let jobs = self.rows.chunks_mut(CHUNK).zip(self.residual.chunks_mut(CHUNK * size));
        threads.for_each(
            jobs.zip(self.scalings.chunks_mut(CHUNK * area)).enumerate(),
            |(chunk, ((rows, g), scalings))| {
                let mut batch = SourceBatch::new(kinetics, unknowns, threads.isa);
                for (index, rows) in rows.chunks_mut(BATCH).enumerate() {
                    let (first, local) = (chunk * CHUNK + index * BATCH, index * BATCH);
                    if !batch.evaluate(&conserved[first * variables..][..rows.len() * variables]) {
                        continue;
                    }
                    let scalings = &mut scalings[local * area..][..rows.len() * area];
                    let stiffness =
                        batch.linearise(&self.flows[first..], |at| rows[at].rate.recip(), size - FLOW, scalings);
                    with_size!(threads.isa, size, |size| for (at, row) in rows.iter_mut().enumerate() {
                        (row.has_sources, row.stiffness) = (true, stiffness[at]);
                        let g = size.vector_mut(g, local + at);
                        let divergence = size.copy(g);
                        add_scaled(size, &scalings[at * area..], &divergence, g);
                        batch.add_to(at, g);
                    });
                }
            },
        );
    }

    /// Returns the dimensionless U of a row, and the energy's row of ∂U/∂x.
    #[inline(always)]
    pub fn state<const C: usize>(&self, size: Size<C>, row: usize) -> [&[f32]; 2] {
        [size.vector(&self.states, 2 * row), size.vector(&self.states, 2 * row + 1)]
    }

    /// Returns a row's columns of ∂U/∂x in equilibrium. Otherwise there are none.
    #[inline(always)]
    pub fn tangents(&self, row: usize) -> &[f64] {
        let length = self.unknowns.tangent_length();
        &self.tangents[row * length..][..length]
    }

    /// Returns D − I, unless it vanishes.
    #[inline(always)]
    pub fn scaling<const C: usize>(&self, size: Size<C>, row: usize) -> Option<&[f64]> {
        let area = size.get() * (size.get() - FLOW);
        self.rows[row].has_sources.then(|| &self.scalings[row * area..][..area])
    }

    /// Returns the factor that makes a row's G the relative change in a step at a Courant number of 1.
    #[inline(always)]
    pub fn local_weight(&self, row: usize) -> f64 {
        1.0 / (self.rows[row].pseudo_rate * self.flows[row].rho * self.unknowns.weights[0])
    }

    /// Returns the 2-norm of G.
    pub fn norm(&self) -> f64 {
        norm(&self.residual)
    }

    /// Returns the norm of each row's G, with its local weight.
    pub fn local_residuals(&self) -> Vec<f64> {
        (self.residual.chunks_exact(self.size).enumerate()).map(|(row, g)| norm(g) * self.local_weight(row)).collect()
    }
}

pub fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}

/// y += (D − I) x.
#[inline(always)]
pub fn add_scaled<const C: usize>(size: Size<C>, scaling: &[f64], x: &[f64], y: &mut [f64]) {
    let (n, mut sum) = (size.get(), size.copy(y));
    let (scaling, x) = (&scaling[..n * (n - FLOW)], &x[..n]);
    for column in 0..n {
        for row in 0..n - FLOW {
            sum[FLOW + row] += scaling[column * (n - FLOW) + row] * x[column];
        }
    }
    y[..n].copy_from_slice(&sum[..n]);
}
