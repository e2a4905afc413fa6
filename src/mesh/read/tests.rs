use std::path::Path;

use crate::input::{decode, mutation};
use crate::mesh::{BoundaryId, Geometry, Mesh, MeshDescription, MeshError};

/// One ramp, 2 long and 1 high, in 12 triangles and 4 quadrilaterals, as Gmsh 4.15 wrote it.
const RAMPS: [&str; 6] =
    ["ramp.su2", "ramp-2.2.msh", "ramp-2.2-binary.msh", "ramp-4.1.msh", "ramp-4.1-binary.msh", "ramp-second-order.msh"];

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/meshes").join(name)).unwrap()
}

fn edited(name: &str, from: &str, to: &str) -> Vec<u8> {
    let text = decode(&fixture(name)).unwrap().content;
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1).into_bytes()
}

fn mesh(bytes: &[u8], geometry: Geometry) -> Result<Mesh, MeshError> {
    Mesh::from_description(&MeshDescription::parse(bytes)?, geometry, 1.0)
}

fn boundaries(mesh: &Mesh) -> Vec<(String, usize)> {
    let names = mesh.boundary_names().iter().map(|name| name.replace('_', " "));
    names.enumerate().map(|(index, name)| (name, mesh.boundary_faces(BoundaryId::new(index)).count())).collect()
}

#[test]
fn every_format_gives_the_same_ramp() {
    for name in RAMPS {
        let mesh = mesh(&fixture(name), Geometry::Planar).unwrap();
        assert_eq!((mesh.cell_count(), mesh.nodes().len(), mesh.faces().len()), (16, 17, 32), "{name}");
        assert!((mesh.cell_ids().map(|cell| mesh.area(cell)).sum::<f64>() - 1.875).abs() < 1e-12);
        let expected = [("Inlet", 2), ("Ramp wall", 4), ("Outlet", 2), ("Far field", 4)];
        assert_eq!(boundaries(&mesh), expected.map(|(name, faces)| (name.to_owned(), faces)));
        crate::mesh::tests::assert_closed(&mesh);
    }
}

#[test]
fn edges_without_names_are_named_by_where_they_lie() {
    let mesh = mesh(&fixture("ramp-unnamed.msh"), Geometry::Planar).unwrap();
    let expected = [("left", 2), ("right", 2), ("bottom", 2), ("top", 4), ("other", 2)];
    assert_eq!(boundaries(&mesh), expected.map(|(name, faces)| (name.to_owned(), faces)));
}

#[test]
fn gmshs_options_and_higher_orders_give_the_same_mesh() {
    let saved = ["topology-2.2.msh", "topology-2.2-binary.msh", "order-3-incomplete.msh", "order-3.su2", "order-6.msh"];
    for name in saved {
        let bytes = fixture(&format!("channel-{name}"));
        let mesh = mesh(&bytes, Geometry::Planar).unwrap();
        assert_eq!((mesh.cell_count(), mesh.nodes().len()), (3, 6), "{name}");
        assert!((mesh.cell_ids().map(|cell| mesh.area(cell)).sum::<f64>() - 2.0).abs() < 1e-12);
        let expected = [("inlet", 1), ("wall", 4), ("outlet", 1)];
        assert_eq!(boundaries(&mesh), expected.map(|(name, faces)| (name.to_owned(), faces)), "{name}");
        assert_eq!(MeshDescription::parse(&bytes).unwrap().notes, [""; 0]);
        mutation::fuzz(&bytes, 300, |bytes| MeshDescription::parse(bytes).is_ok());
    }
}

#[test]
fn a_name_that_is_lost_or_merged_gets_a_note() {
    let notes = |bytes: Vec<u8>| MeshDescription::parse(&bytes).unwrap().notes.concat();
    let save_all = notes(fixture("channel-save-all-2.2.msh"));
    assert!(save_all.contains("\"inlet\", \"wall\" and \"outlet\"") && save_all.contains("Mesh.SaveAll"), "{save_all}");
    assert!(
        notes(edited("ramp.su2", "= Outlet", "= ramp-WALL")).contains("\"Ramp_wall\" and \"ramp-WALL\" were merged")
    );
    assert!(notes(edited("ramp-4.1.msh", "Outlet", "inlet")).contains("\"Inlet\" and \"inlet\" were merged"));
    let inside = "NMARK= 5\nMARKER_TAG= baffle\nMARKER_ELEMS= 1\n3 6 13";
    assert!(notes(edited("ramp.su2", "NMARK= 4", inside)).contains("no boundary for \"baffle\""));
    assert_eq!(notes(edited("ramp.su2", "= Outlet", "= Inlet")), "");
    assert_eq!(RAMPS.map(|name| notes(fixture(name))).concat(), "");
}

#[test]
fn a_marker_keeps_its_percent_sign() {
    let markers =
        [("bleed_5%", "bleed_5%", 0), ("5% bleed", "5% bleed", 0), ("\"5 %\" % top", "5 %", 0), ("a % b", "a", 1)];
    for (written, name, notes) in markers {
        let description = MeshDescription::parse(&edited("ramp.su2", "= Inlet", &format!("= {written}"))).unwrap();
        assert_eq!((description.boundaries[0].0.as_str(), description.notes.len()), (name, notes));
    }
}

#[test]
fn text_from_windows_gives_the_same_mesh() {
    for name in ["ramp.su2", "ramp-4.1.msh"] {
        let text = format!("\u{feff}{}", decode(&fixture(name)).unwrap().content.replace('\n', " \r\n"));
        let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(MeshDescription::parse(&wide), MeshDescription::parse(&fixture(name)));
    }
}

#[test]
fn an_axis_that_is_slightly_off_is_snapped() {
    let clean = mesh(&fixture("ramp.su2"), Geometry::Axisymmetric).unwrap();
    for off in ["-3e-7", "1e-12"] {
        assert_eq!(
            mesh(&edited("ramp.su2", "\n1 0 1\n", &format!("\n1 {off} 1\n")), Geometry::Axisymmetric),
            Ok(clean.clone())
        );
    }
    let below = mesh(&edited("ramp.su2", "\n1 0 1\n", "\n1 -0.01 1\n"), Geometry::Axisymmetric);
    assert!(below.unwrap_err().0.contains("node at (1, -0.01)"));
}

#[test]
fn a_faulty_file_is_refused_with_the_place_and_the_reason() {
    let faults = [
        ("ramp.su2", "NDIME= 2", "NDIME= 3", "line 1: this is a 3D mesh"),
        ("ramp.su2", "NELEM= 16", "NELEM= 17", "line 19: NELEM announces 17 rows, but has 16"),
        ("ramp.su2", "NELEM= 16", "NELEM= 1000000000000", "line 2: 1000000000000 cells are more than the limit"),
        ("ramp.su2", "9 0 6 13 11", "9 0 6 13 99", "cell 1 has a node that is missing"),
        ("ramp.su2", "9 0 6 13 11", "9 0 13 6 11", "cell 1, at (0, 0), is tangled"),
        ("ramp.su2", "1.431474347108322 0.58", "2.431474347108322 0.58", "tangled: cells overlap near"),
        ("ramp.su2", "2 0.25 2", "2 0,25 2", "line 22: \"2 0,25 2\" is not two finite numbers"),
        ("ramp.su2", "3 5 11", "3 5 12", "\"Inlet\" has an edge at (0, 1) that is no side of a cell"),
        ("ramp.su2", "3 5 11", "5 5 11 0", "a cell stands among the edges of a marker"),
        ("ramp.su2", "NELEM= 16", "NELEM= 0\nNPOIN= 0", "add a Physical Surface"),
        ("ramp.su2", "= Outlet", "= SEND_RECEIVE\nMARKER_ELEMS= 1\nSEND_TO= -1", "the marker SEND_RECEIVE"),
        ("ramp.su2", "NMARK= 4", "NMARK= 5", "NMARK announces 5 markers, but there are 4"),
        ("ramp-2.2.msh", "13 2 2 5 2 13 8 2", "13 94 2 5 2 13 8 2", "this is a 3D mesh"),
        ("ramp-2.2.msh", "4 2 1 0\n", "4 2 1 0.5\n", "z varies by 0.5"),
        ("ramp-2.2.msh", "13 2 2 5 2 13 8 2", "13 4 2 5 2 13 8 2 1", "line 46, in $Elements: this is a 3D mesh"),
        ("ramp-2.2.msh", "13 2 2 5 2 13 8 2", "13 2 2 5 2 13 8 77", "line 46, in $Elements: there is no node 77"),
        ("ramp-4.1.msh", "4.1 0 8", "4 0 8", "format 4 is not read"),
    ];
    for (name, from, to, expected) in faults {
        let message = MeshDescription::parse(&edited(name, from, to)).unwrap_err().0;
        assert!(message.contains(expected), "{message}");
    }
    let seam = "NDIME= 2\nNELEM= 2\n5 0 1 2\n5 3 4 5\nNPOIN= 6\n0 0\n1 0\n0 1\n1 0\n1 1\n0 1\n";
    let hanging = "NDIME= 2\nNELEM= 3\n5 0 1 2\n5 1 3 4\n5 4 3 2\nNPOIN= 5\n0 0\n1 0\n0 1\n1 1\n0.5 0.5\n";
    for text in [seam, hanging] {
        assert!(MeshDescription::parse(text.as_bytes()).unwrap_err().0.contains("without sharing their nodes"));
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused() {
    for name in RAMPS {
        let bytes = fixture(name);
        // An SU2 file that ends just before its markers is a whole mesh without names.
        for length in (0..bytes.trim_ascii_end().len()).filter(|&length| !bytes[length..].starts_with(b"NMARK")) {
            assert!(MeshDescription::parse(&bytes[..length]).is_err(), "{name} was read from {length} bytes");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_sound_mesh() {
    for name in RAMPS {
        mutation::fuzz(&fixture(name), 2000, |bytes| {
            mesh(bytes, Geometry::Planar).inspect(crate::mesh::tests::assert_closed).is_ok()
        });
    }
}
