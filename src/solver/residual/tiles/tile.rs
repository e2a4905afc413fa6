//! Divides an unstructured mesh into tiles, and computes the weights of the least-squares gradient (Barth,
//! AIAA 91-1548).

use crate::mesh::{Across, BoundaryId, Point};
use crate::simd::{Buffer, Offsets, padded, stride_for};
use crate::solver::connectivity::{ConnectedFace, Connectivity};
use crate::solver::field::Blocks;
use crate::solver::kernel::{CellPlanes, FacePlanes, MetricPlanes, SideStates, SlotPlanes};
use crate::solver::record;
use crate::solver::scheme::Scheme;

/// A tile is small enough that a tile's fluxes stay in cache, and large enough that few faces are solved twice.
const TILE_CELLS: usize = 512;

/// A cell owns the faces whose normals out of it have a part along this, which few faces are normal to.
const OWNING_DIRECTION: Point = [1.0, 0.3];
/// So many of each cell's own faces are solved in the order of the cells. One side of each, and
/// half of the fluxes round a quadrilateral, then need no gathering.
const OWN_FACES: usize = 2;

/// A face between two tiles belongs to both. Lists by slot lie one block stride apart.
pub struct Tile {
    /// For each interior face, where its left and its right gas lie.
    pub interior: [SideStates<Offsets>; 2],
    pub interior_count: usize,
    /// For each boundary face, its boundary and where its gas lies. They follow the padded interior faces.
    pub boundary: Vec<(BoundaryId, SideStates<usize>)>,
    pub face_geometry: Buffer,
    pub cell_geometry: Buffer,
    /// The most faces that a cell of this tile has.
    pub slots: usize,
    pub faces: Offsets,
    pub signs: Buffer,
    /// By slot: the neighbouring cell, where its primitives lie, and at second order its [`SlotPlanes`].
    pub neighbours: Vec<usize>,
    pub neighbour_offsets: Offsets,
    pub slot_geometry: Buffer,
    /// These are the [`MetricPlanes`], if there is a predictor.
    pub metrics: Buffer,
}

pub struct Tiling {
    pub tiles: Vec<Tile>,
    pub blocks: Blocks,
    /// The planes that a cell needs for the states at its faces.
    pub record_planes: usize,
    pub flux_stride: usize,
}

/// The faces of a tile, by their numbers in the connectivity.
struct TileFaces {
    /// Each cell's first own face, each one's second, and then the rest. None where a cell lacks one.
    interior: Vec<Option<usize>>,
    boundary: Vec<usize>,
}

impl TileFaces {
    fn new(cells: usize) -> Self {
        Self { interior: vec![None; OWN_FACES * padded(cells)], boundary: Vec::new() }
    }
}

/// Returns each face's slot in its inner and in its outer cell, and each cell's count of faces. A cell's own
/// faces take its first slots.
fn assign_slots(connected: &[ConnectedFace], cells: usize) -> (Vec<[usize; 2]>, Vec<usize>) {
    let mut counts = vec![0; cells];
    let mut take = |cell: usize| {
        counts[cell] += 1;
        counts[cell] - 1
    };
    let own: Vec<_> = connected.iter().map(|geometry| geometry.outer_cell().map(|_| take(geometry.inner))).collect();
    let both = |(geometry, own): (&ConnectedFace, Option<usize>)| {
        [own.unwrap_or_else(|| take(geometry.inner)), geometry.outer_cell().map_or(0, &mut take)]
    };
    (connected.iter().zip(own).map(both).collect(), counts)
}

struct TileBuilder<'a> {
    scheme: &'a Scheme,
    connectivity: &'a Connectivity,
    /// Each face is oriented out of the cell that owns it.
    connected: Vec<ConnectedFace>,
    blocks: Blocks,
    second_order: bool,
    /// For each face, its slot in its inner and in its outer cell.
    slots: Vec<[usize; 2]>,
    slot_counts: Vec<usize>,
    record_planes: usize,
    flux_stride: usize,
}

impl Tiling {
    pub fn new(scheme: &Scheme, connectivity: &Connectivity, second_order: bool) -> Self {
        let blocks = Blocks { cells: connectivity.volumes.len(), width: TILE_CELLS };
        let connected: Vec<ConnectedFace> =
            connectivity.faces.iter().map(|geometry| geometry.facing(OWNING_DIRECTION)).collect();
        let (slots, slot_counts) = assign_slots(&connected, blocks.cells);
        let mut tile_faces: Vec<_> = (0..blocks.count()).map(|tile| TileFaces::new(blocks.cells_in(tile))).collect();
        for (number, (geometry, [slot, _])) in connected.iter().zip(&slots).enumerate() {
            let (tile, local) = (geometry.inner / TILE_CELLS, geometry.inner % TILE_CELLS);
            match geometry.outer_cell() {
                None => tile_faces[tile].boundary.push(number),
                Some(_) if *slot < OWN_FACES => {
                    tile_faces[tile].interior[slot * padded(blocks.cells_in(tile)) + local] = Some(number)
                }
                Some(_) => tile_faces[tile].interior.push(Some(number)),
            }
            if let Some(other) = geometry.outer_cell().map(|outer| outer / TILE_CELLS).filter(|&other| other != tile) {
                tile_faces[other].interior.push(Some(number));
            }
        }
        let max_slots = slot_counts.iter().copied().max().unwrap_or(1);
        let builder = TileBuilder {
            scheme,
            connectivity,
            connected,
            blocks,
            second_order,
            slots,
            slot_counts,
            record_planes: if second_order { max_slots * scheme.record_planes() } else { record::CONSERVED },
            flux_stride: stride_for(
                tile_faces
                    .iter()
                    .map(|connected| connected.interior.len() + connected.boundary.len())
                    .max()
                    .unwrap_or(0),
            ),
        };
        Self {
            tiles: tile_faces.iter().enumerate().map(|(index, connected)| builder.tile(index, connected)).collect(),
            blocks,
            record_planes: builder.record_planes,
            flux_stride: builder.flux_stride,
        }
    }
}

impl TileBuilder<'_> {
    /// Returns where the gas at a face of a cell lies. First order reads the conserved variables from the field.
    fn record(&self, cell: usize, slot: usize) -> SideStates<usize> {
        let sides = self.blocks.offset(self.record_planes, cell);
        if self.second_order {
            let record = sides + slot * self.scheme.record_planes() * self.blocks.stride();
            SideStates { sides: record, conserved: record }
        } else {
            SideStates { sides, conserved: self.blocks.offset(self.scheme.planes(), cell) }
        }
    }

    fn tile(&self, index: usize, TileFaces { interior, boundary }: &TileFaces) -> Tile {
        let stride = self.blocks.stride();
        let cells = index * TILE_CELLS..index * TILE_CELLS + self.blocks.cells_in(index);
        let slots = self.slot_counts[cells.clone()].iter().copied().max().unwrap_or(0);

        let stencil_slots = if self.second_order { slots } else { 0 };
        // A missing face has no area, and its cell on both sides.
        let width = padded(cells.len());
        let placeholder = |face: usize| self.record(cells.start + face % width, (face / width).min(OWN_FACES - 1));
        let mut records = [(); 2].map(|()| (0..padded(interior.len())).map(placeholder).collect::<Vec<_>>());
        let mut faces = vec![0; slots * stride];
        let mut tile = Tile {
            interior: [(); 2].map(|()| offsets(Vec::new())),
            interior_count: interior.len(),
            boundary: Vec::new(),
            face_geometry: Buffer::filled(FacePlanes::COUNT * self.flux_stride, 0.0),
            cell_geometry: Buffer::filled(CellPlanes::COUNT * stride, 0.0),
            slots,
            faces: Vec::new().into(),
            signs: Buffer::filled(slots * stride, 0.0),
            neighbours: (0..slots * stride).map(|at| (cells.start + at % stride).min(cells.end - 1)).collect(),
            neighbour_offsets: Vec::new().into(),
            slot_geometry: Buffer::filled(stencil_slots * SlotPlanes::COUNT * stride, 0.0),
            metrics: Buffer::filled(if self.scheme.predicts { MetricPlanes::count(slots) * stride } else { 0 }, 0.0),
        };
        let mut stencils = vec![[None; SlotPlanes::MAX_SLOTS]; cells.len()];
        let present = interior.iter().enumerate().filter_map(|(face, number)| Some((face, number.as_ref()?)));
        for (face, &number) in present.chain((padded(interior.len())..).zip(boundary)) {
            let (geometry, face_slots) = (&self.connected[number], self.slots[number]);
            geometry.write_geometry(&mut tile.face_geometry[face..], self.flux_stride);
            let inner_record = self.record(geometry.inner, face_slots[0]);
            match geometry.outer {
                Across::Boundary(boundary) => tile.boundary.push((boundary, inner_record)),
                Across::Cell(outer) => {
                    records[0][face] = inner_record;
                    records[1][face] = self.record(outer.index(), face_slots[1]);
                }
            }
            let ends = [Some(geometry.inner), geometry.outer_cell()];
            for (end, sign) in [-1.0, 1.0].into_iter().enumerate() {
                let Some(cell) = ends[end].filter(|cell| cells.contains(cell)) else { continue };
                let local = cell - cells.start;
                let at = face_slots[end] * stride + local;
                (faces[at], tile.signs[at]) = (face as u32, sign);
                if let Some(axis) = self.connectivity.source_axis {
                    tile.cell_geometry[CellPlanes::GEOMETRIC_SOURCE * stride + local] -=
                        sign * geometry.area * geometry.normal[axis];
                }
                if self.scheme.predicts {
                    let g = geometry.normal.map(|n| -sign * n * geometry.area / self.connectivity.volumes[cell]);
                    MetricPlanes::add_face(&mut tile.metrics[local..], stride, face_slots[end], 1.0, g);
                }
                tile.neighbours[at] = ends[1 - end].unwrap_or(cell);
                if self.second_order {
                    stencils[local][face_slots[end]] = Some([geometry.to_face[end], to_neighbour(geometry, end)]);
                }
            }
        }
        for (local, cell) in cells.enumerate() {
            tile.cell_geometry[CellPlanes::INVERSE_VOLUME * stride + local] = 1.0 / self.connectivity.volumes[cell];
            if self.second_order && !(self.scheme.steady && is_thin_and_curved(&stencils[local])) {
                write_weights(&stencils[local], &mut tile.slot_geometry[local..], stride);
            }
        }
        let offset = |&cell: &usize| self.blocks.offset(self.scheme.record_planes(), cell) as u32;
        tile.neighbour_offsets = tile.neighbours.iter().map(offset).collect::<Vec<_>>().into();
        Tile { interior: records.map(offsets), faces: faces.into(), ..tile }
    }
}

/// Returns the vector from the centroid on one side of a face to that on the other. Across a boundary the
/// other is the cell's own mirror image.
fn to_neighbour(geometry: &ConnectedFace, end: usize) -> Point {
    let (own, other) = (geometry.to_face[end], geometry.to_face[1 - end]);
    match geometry.outer {
        Across::Cell(_) => [own[0] - other[0], own[1] - other[1]],
        Across::Boundary(_) => {
            geometry.normal.map(|n| 2.0 * n * (own[0] * geometry.normal[0] + own[1] * geometry.normal[1]))
        }
    }
}

/// In a thin cell on a curved wall, the neighbours along the wall lie many thicknesses off the cell's own line
/// (Diskin and Thomas, NIA Report 2008-12). Its gradient is then too sensitive to settle, so a steady run keeps
/// it at first order.
fn is_thin_and_curved(slots: &[Option<[Point; 2]>]) -> bool {
    const MAX_THICKNESSES: f64 = 20.0;
    let neighbours = slots.iter().flatten().map(|[_, to_neighbour]| *to_neighbour);
    let square = |[x, y]: Point| x * x + y * y;
    let Some(nearest) = neighbours.clone().min_by(|a, b| square(*a).total_cmp(&square(*b))) else { return false };
    neighbours.into_iter().any(|[x, y]| (x * nearest[0] + y * nearest[1]).abs() > MAX_THICKNESSES * square(nearest))
}

/// ∇W = M⁻¹ Σ_j d_j (W_j − W)/|d_j|², with M = Σ_j d_j d_jᵀ/|d_j|² and d_j the vector to neighbour j. Each slot
/// gives the vector to its face and d_j.
fn write_weights(slots: &[Option<[Point; 2]>], planes: &mut [f64], stride: usize) {
    let weighted = |[x, y]: Point| [x / (x * x + y * y), y / (x * x + y * y)];
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for &[_, to_neighbour] in slots.iter().flatten() {
        let [x, y] = weighted(to_neighbour);
        (xx, xy, yy) = (xx + x * to_neighbour[0], xy + x * to_neighbour[1], yy + y * to_neighbour[1]);
    }
    let determinant = xx * yy - xy * xy;
    if determinant.is_nan() || determinant < 1e-9 {
        // The neighbours lie on one line, so they fix no gradient.
        return;
    }
    for (slot, stencil) in slots.iter().enumerate() {
        let Some([to_face, to_neighbour]) = *stencil else { continue };
        let [x, y] = weighted(to_neighbour);
        let weight = [(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant];
        for (which, vector) in
            [(SlotPlanes::WEIGHT, weight), (SlotPlanes::TO_FACE, to_face), (SlotPlanes::TO_NEIGHBOUR, to_neighbour)]
        {
            let plane = slot * SlotPlanes::COUNT + which;
            (planes[plane * stride], planes[(plane + 1) * stride]) = vector.into();
        }
    }
}

fn offsets(faces: Vec<SideStates<usize>>) -> SideStates<Offsets> {
    let list =
        |part: fn(&SideStates<usize>) -> usize| faces.iter().map(|face| part(face) as u32).collect::<Vec<_>>().into();
    SideStates { sides: list(|face| face.sides), conserved: list(|face| face.conserved) }
}
