//! Version 1 of the saved run, in postcard's encoding. Released files have these types field by field, so
//! they must never change. Only their conversions follow the rest of the program.

use serde::{Deserialize, Serialize};

use crate::mesh::{Corners, MeshDescription, NodeId};
use crate::solver::{CellCourant, Checkpoint, Convergence, CourantNumbers, RunCounters};

#[derive(Serialize, Deserialize)]
pub struct RunV1 {
    /// The text of the case file.
    pub case: String,
    pub mesh: MeshV1,
    pub checkpoint: CheckpointV1,
}

/// Generated meshes are kept too, so that a saved run outlives changes to the generators.
#[derive(Serialize, Deserialize)]
pub enum MeshV1 {
    /// A line or a box, which the case describes in full.
    Uniform,
    /// The nodes of a sphere's or a channel's grid, row after row.
    Sphere(Vec<[f64; 2]>),
    Unstructured(UnstructuredV1),
}

#[derive(Serialize, Deserialize)]
pub struct UnstructuredV1 {
    nodes: Vec<[f64; 2]>,
    cells: Vec<CellV1>,
    /// The name and the edges of each boundary.
    boundaries: Vec<(String, Vec<[u32; 2]>)>,
}

#[derive(Serialize, Deserialize)]
enum CellV1 {
    Triangle([u32; 3]),
    Quad([u32; 4]),
}

#[derive(Serialize, Deserialize)]
pub struct CheckpointV1 {
    steps: u64,
    time: f64,
    fallback_cells: u64,
    mass_fraction_bounds: Vec<[f64; 2]>,
    /// The conserved variables of the finest level, then of each coarser level that is still in use.
    fields: Vec<Vec<f64>>,
    convergence: Option<ConvergenceV1>,
}

#[derive(Serialize, Deserialize)]
struct ConvergenceV1 {
    reference_residual: f64,
    round_off_residual: f64,
    residual: Option<f64>,
    steps_on_level: u64,
    residual_at_last_halving: Option<f64>,
    steps_since_halving: u64,
    implicit: bool,
    /// The Courant number and the last δρ/ρ of each cell.
    cells: Vec<[f64; 2]>,
    max_courant: f64,
}

impl From<&MeshDescription> for UnstructuredV1 {
    fn from(mesh: &MeshDescription) -> Self {
        let cell = |corners: &Corners| match corners {
            Corners::Triangle(nodes) => CellV1::Triangle(nodes.map(|node| node.0)),
            Corners::Quad(nodes) => CellV1::Quad(nodes.map(|node| node.0)),
        };
        let edges = |edges: &[[NodeId; 2]]| edges.iter().map(|edge| edge.map(|node| node.0)).collect();
        Self {
            nodes: mesh.nodes.clone(),
            cells: mesh.cells.iter().map(cell).collect(),
            boundaries: mesh.boundaries.iter().map(|(name, list)| (name.clone(), edges(list))).collect(),
        }
    }
}

impl From<&UnstructuredV1> for MeshDescription {
    fn from(saved: &UnstructuredV1) -> Self {
        let cell = |cell: &CellV1| match cell {
            CellV1::Triangle(nodes) => Corners::Triangle(nodes.map(NodeId)),
            CellV1::Quad(nodes) => Corners::Quad(nodes.map(NodeId)),
        };
        let edges = |edges: &[[u32; 2]]| edges.iter().map(|edge| edge.map(NodeId)).collect();
        Self {
            nodes: saved.nodes.clone(),
            cells: saved.cells.iter().map(cell).collect(),
            boundaries: saved.boundaries.iter().map(|(name, list)| (name.clone(), edges(list))).collect(),
            notes: Vec::new(),
        }
    }
}

impl From<Checkpoint> for CheckpointV1 {
    fn from(Checkpoint { counters, fields, convergence }: Checkpoint) -> Self {
        Self {
            steps: counters.steps,
            time: counters.time,
            fallback_cells: counters.fallback_cells,
            mass_fraction_bounds: counters.bounds,
            fields,
            convergence: convergence.map(|convergence| ConvergenceV1 {
                reference_residual: convergence.reference,
                round_off_residual: convergence.round_off,
                residual: convergence.residual,
                steps_on_level: convergence.steps,
                residual_at_last_halving: convergence.last_halved,
                steps_since_halving: convergence.stalled_steps,
                implicit: convergence.implicit,
                cells: convergence.courant.cells.iter().map(|cell| [cell.limit, cell.last_change]).collect(),
                max_courant: convergence.courant.global,
            }),
        }
    }
}

impl From<CheckpointV1> for Checkpoint {
    fn from(saved: CheckpointV1) -> Self {
        let CheckpointV1 { steps, time, fallback_cells, mass_fraction_bounds: bounds, fields, convergence } = saved;
        Self {
            counters: RunCounters { steps, time, fallback_cells, bounds },
            fields,
            convergence: convergence.map(|saved| Convergence {
                reference: saved.reference_residual,
                round_off: saved.round_off_residual,
                residual: saved.residual,
                steps: saved.steps_on_level,
                last_halved: saved.residual_at_last_halving,
                stalled_steps: saved.steps_since_halving,
                implicit: saved.implicit,
                courant: CourantNumbers {
                    global: saved.max_courant,
                    cells: saved.cells.iter().map(|&[limit, last_change]| CellCourant { limit, last_change }).collect(),
                },
            }),
        }
    }
}
