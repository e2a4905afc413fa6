//! VTK's XML format for unstructured grids, which ParaView and meshio read.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::tables::cell_columns;
use crate::mesh::Corners;
use crate::render::escape;
use crate::solver::Solution;

const VTK_LINE: u8 = 3;
const VTK_TRIANGLE: u8 = 5;
const VTK_QUAD: u8 = 9;

/// The arrays are binary, since text could not hold the NaN of an undefined value for every reader.
pub fn write(out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
    let mesh = solution.mesh();
    let cells = mesh.cell_count();
    // A line is held as a strip of quadrilaterals, of which the lower edge is all that matters.
    let nodes = if mesh.is_line() { &mesh.nodes()[..=cells] } else { mesh.nodes() };
    let shapes = || {
        mesh.cell_ids().map(|cell| match mesh.corners(cell) {
            corners if mesh.is_line() => (VTK_LINE, &corners.nodes()[..2]),
            Corners::Triangle(nodes) => (VTK_TRIANGLE, &nodes[..]),
            Corners::Quad(nodes) => (VTK_QUAD, &nodes[..]),
        })
    };

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#)?;
    writeln!(out, "<UnstructuredGrid>\n<FieldData>")?;
    array(out, r#"type="Float64" Name="TimeValue" NumberOfTuples="1""#, solution.time.to_le_bytes())?;
    writeln!(out, "</FieldData>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{cells}\">\n<Points>", nodes.len())?;
    let points = nodes.iter().flat_map(|&[x, y]| [x, if mesh.is_line() { 0.0 } else { y }, 0.0]);
    array(out, r#"type="Float64" Name="Points" NumberOfComponents="3""#, points.flat_map(f64::to_le_bytes))?;

    writeln!(out, "</Points>\n<Cells>")?;
    let connectivity = shapes().flat_map(|(_, nodes)| nodes).flat_map(|node| i64::from(node.0).to_le_bytes());
    array(out, r#"type="Int64" Name="connectivity""#, connectivity)?;
    let offsets = shapes().scan(0, |end, (_, nodes)| {
        *end += nodes.len() as i64;
        Some(*end)
    });
    array(out, r#"type="Int64" Name="offsets""#, offsets.flat_map(i64::to_le_bytes))?;
    array(out, r#"type="UInt8" Name="types""#, shapes().map(|(kind, _)| kind))?;

    writeln!(out, "</Cells>\n<CellData Scalars=\"rho\">")?;
    for (name, values) in cell_columns(solution) {
        array(
            out,
            &format!(r#"type="Float64" Name="{}""#, escape(&name)),
            values.into_iter().flat_map(f64::to_le_bytes),
        )?;
    }
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn array(out: &mut dyn Write, attributes: &str, bytes: impl IntoIterator<Item = u8>) -> io::Result<()> {
    let mut block: Vec<u8> = [0; 8].into_iter().chain(bytes).collect();
    let length = block.len() as u64 - 8;
    block[..8].copy_from_slice(&length.to_le_bytes());
    writeln!(out, r#"<DataArray {attributes} format="binary">{}</DataArray>"#, BASE64.encode(block))
}
