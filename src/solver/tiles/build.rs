//! Deals a network into tiles.

use super::{Tile, Tiles};
use crate::mesh::{Across, Point};
use crate::simd::{Buffer, Offsets, padded, stride_for};
use crate::solver::field::{Blocks, Field};
use crate::solver::kernel::{CellPlanes, FacePlanes, States, Stencil, record};
use crate::solver::network::{Link, Network};
use crate::solver::scheme::Scheme;

/// Small enough that a tile's fluxes stay in cache, and large enough that few faces are solved twice.
const TILE_CELLS: usize = 512;

/// A cell owns the faces whose normals out of it have a part along this, which few faces are normal to.
const OWNING_DIRECTION: Point = [1.0, 0.3];
/// So many of each cell's own faces are solved in the order of the cells. One side of each, and
/// half of the fluxes round a quadrilateral, then need no gathering.
const OWN_FACES: usize = 2;

/// The links of a tile.
struct Members {
    /// Each cell's first own face, each one's second, and then the rest. None where a cell lacks one.
    interior: Vec<Option<usize>>,
    boundary: Vec<usize>,
}

impl Members {
    fn new(cells: usize) -> Self {
        Self { interior: vec![None; OWN_FACES * padded(cells)], boundary: Vec::new() }
    }
}

/// For each link its slot in its inner and in its outer cell, and each cell's count. Own faces come first.
fn assign_slots(links: &[Link], cells: usize) -> (Vec<[usize; 2]>, Vec<usize>) {
    let mut counts = vec![0; cells];
    let mut take = |cell: usize| {
        counts[cell] += 1;
        counts[cell] - 1
    };
    let own: Vec<_> = links.iter().map(|link| link.outer_cell().map(|_| take(link.inner))).collect();
    let both = |(link, own): (&Link, Option<usize>)| {
        [own.unwrap_or_else(|| take(link.inner)), link.outer_cell().map_or(0, &mut take)]
    };
    (links.iter().zip(own).map(both).collect(), counts)
}

struct Builder<'a> {
    scheme: &'a Scheme,
    network: &'a Network,
    /// The network's, each from the cell that owns it.
    links: Vec<Link>,
    blocks: Blocks,
    second_order: bool,
    /// For each link, its slot in its inner and in its outer cell.
    slots: Vec<[usize; 2]>,
    slot_counts: Vec<usize>,
    record_planes: usize,
    flux_stride: usize,
}

impl Tiles {
    pub fn new(scheme: &Scheme, network: &Network, second_order: bool, crew: usize) -> Self {
        let blocks = Blocks { cells: network.volumes.len(), width: TILE_CELLS };
        let links: Vec<Link> = network.links.iter().map(|link| link.facing(OWNING_DIRECTION)).collect();
        let (slots, slot_counts) = assign_slots(&links, blocks.cells);
        let mut members: Vec<_> = (0..blocks.count()).map(|tile| Members::new(blocks.cells_in(tile))).collect();
        for (number, (link, [slot, _])) in links.iter().zip(&slots).enumerate() {
            let (tile, local) = (link.inner / TILE_CELLS, link.inner % TILE_CELLS);
            match link.outer_cell() {
                None => members[tile].boundary.push(number),
                Some(_) if *slot < OWN_FACES => {
                    members[tile].interior[slot * padded(blocks.cells_in(tile)) + local] = Some(number)
                }
                Some(_) => members[tile].interior.push(Some(number)),
            }
            if let Some(other) = link.outer_cell().map(|outer| outer / TILE_CELLS).filter(|&other| other != tile) {
                members[other].interior.push(Some(number));
            }
        }
        let most_slots = slot_counts.iter().copied().max().unwrap_or(1);
        let builder = Builder {
            scheme,
            network,
            links,
            blocks,
            second_order,
            slots,
            slot_counts,
            record_planes: if second_order { most_slots * scheme.record_planes() } else { record::CONSERVED },
            flux_stride: stride_for(
                members.iter().map(|links| links.interior.len() + links.boundary.len()).max().unwrap_or(0),
            ),
        };
        Self {
            tiles: members.iter().enumerate().map(|(index, links)| builder.tile(index, links)).collect(),
            records: Field::uniform(blocks, &vec![1.0; builder.record_planes]),
            primitives: second_order.then(|| Field::uniform(blocks, &vec![1.0; scheme.record_planes()])),
            crew: vec![Buffer::filled(scheme.planes() * builder.flux_stride, 0.0); crew.min(blocks.count())],
            flux_stride: builder.flux_stride,
        }
    }
}

impl Builder<'_> {
    /// Where the gas at a face of a cell lies. First order reads the conserved variables from the field.
    fn record(&self, cell: usize, slot: usize) -> States<usize> {
        let sides = self.blocks.offset(self.record_planes, cell);
        if self.second_order {
            let record = sides + slot * self.scheme.record_planes() * self.blocks.stride();
            States { sides: record, conserved: record }
        } else {
            States { sides, conserved: self.blocks.offset(self.scheme.planes(), cell) }
        }
    }

    fn tile(&self, index: usize, Members { interior, boundary }: &Members) -> Tile {
        let stride = self.blocks.stride();
        let cells = index * TILE_CELLS..index * TILE_CELLS + self.blocks.cells_in(index);
        let slots = self.slot_counts[cells.clone()].iter().copied().max().unwrap_or(0);

        let stencil_slots = if self.second_order { slots } else { 0 };
        // A missing face has no area, and its cell on both sides.
        let width = padded(cells.len());
        let stand_in = |face: usize| self.record(cells.start + face % width, (face / width).min(OWN_FACES - 1));
        let mut records = [(); 2].map(|()| (0..padded(interior.len())).map(stand_in).collect::<Vec<_>>());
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
            neighbours: (0..stencil_slots * stride).map(|at| (cells.start + at % stride).min(cells.end - 1)).collect(),
            neighbour_offsets: Vec::new().into(),
            weights: Buffer::filled(stencil_slots * Stencil::PLANES_PER_SLOT * stride, 0.0),
        };
        let mut stencils = vec![[None; Stencil::MAX_SLOTS]; cells.len()];
        let present = interior.iter().enumerate().filter_map(|(face, number)| Some((face, number.as_ref()?)));
        for (face, &number) in present.chain((padded(interior.len())..).zip(boundary)) {
            let (link, link_slots) = (&self.links[number], self.slots[number]);
            link.write_geometry(&mut tile.face_geometry[face..], self.flux_stride);
            let inner_record = self.record(link.inner, link_slots[0]);
            match link.outer {
                Across::Boundary(boundary) => tile.boundary.push((boundary, inner_record)),
                Across::Cell(outer) => {
                    records[0][face] = inner_record;
                    records[1][face] = self.record(outer.index(), link_slots[1]);
                }
            }
            let ends = [Some(link.inner), link.outer_cell()];
            for (end, sign) in [-1.0, 1.0].into_iter().enumerate() {
                let Some(cell) = ends[end].filter(|cell| cells.contains(cell)) else { continue };
                let local = cell - cells.start;
                let at = link_slots[end] * stride + local;
                (faces[at], tile.signs[at]) = (face as u32, sign);
                if self.network.axisymmetric {
                    tile.cell_geometry[CellPlanes::HOOP * stride + local] -= sign * link.area * link.normal[1];
                }
                if self.second_order {
                    tile.neighbours[at] = ends[1 - end].unwrap_or(cell);
                    stencils[local][link_slots[end]] = Some([link.arms[end], reach(link, end)]);
                }
            }
        }
        for (local, cell) in cells.enumerate() {
            tile.cell_geometry[CellPlanes::PER_VOLUME * stride + local] = 1.0 / self.network.volumes[cell];
            write_weights(&stencils[local], &mut tile.weights[if self.second_order { local } else { 0 }..], stride);
        }
        let offset = |&cell: &usize| self.blocks.offset(self.scheme.record_planes(), cell) as u32;
        tile.neighbour_offsets = tile.neighbours.iter().map(offset).collect::<Vec<_>>().into();
        Tile { interior: records.map(offsets), faces: faces.into(), ..tile }
    }
}

/// From the centroid at one end of a link to that at the other. Across a boundary the other is the
/// cell's own mirror image.
fn reach(link: &Link, end: usize) -> Point {
    let (own, other) = (link.arms[end], link.arms[1 - end]);
    match link.outer {
        Across::Cell(_) => [own[0] - other[0], own[1] - other[1]],
        Across::Boundary(_) => link.normal.map(|n| 2.0 * n * (own[0] * link.normal[0] + own[1] * link.normal[1])),
    }
}

/// The least-squares gradient, from each slot's arm to its face and reach to its neighbour.
fn write_weights(slots: &[Option<[Point; 2]>], planes: &mut [f64], stride: usize) {
    let weighted = |[x, y]: Point| [x / (x * x + y * y), y / (x * x + y * y)];
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for &[_, reach] in slots.iter().flatten() {
        let [x, y] = weighted(reach);
        (xx, xy, yy) = (xx + x * reach[0], xy + x * reach[1], yy + y * reach[1]);
    }
    let determinant = xx * yy - xy * xy;
    if determinant.is_nan() || determinant < 1e-9 {
        // The neighbours lie on one line, so they fix no gradient.
        return;
    }
    for (slot, stencil) in slots.iter().enumerate() {
        let Some([arm, reach]) = *stencil else { continue };
        let [x, y] = weighted(reach);
        let values = [(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant, arm[0], arm[1]];
        for (which, value) in values.into_iter().enumerate() {
            planes[(slot * Stencil::PLANES_PER_SLOT + which) * stride] = value;
        }
    }
}

fn offsets(faces: Vec<States<usize>>) -> States<Offsets> {
    let list =
        |part: fn(&States<usize>) -> usize| faces.iter().map(|face| part(face) as u32).collect::<Vec<_>>().into();
    States { sides: list(|face| face.sides), conserved: list(|face| face.conserved) }
}
