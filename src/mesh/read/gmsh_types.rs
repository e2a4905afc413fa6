//! Gmsh's numbers for the types of element.

/// The types of each shape, by order from 1 to 10.
const LINES: [i32; 10] = [1, 8, 26, 27, 28, 62, 63, 64, 65, 66];
const TRIANGLES: [i32; 10] = [2, 9, 21, 23, 25, 42, 43, 44, 45, 46];
const QUADRILATERALS: [i32; 10] = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
/// An incomplete element has nodes on its sides only.
const INCOMPLETE_TRIANGLES: [i32; 10] = [2, 9, 20, 22, 24, 52, 53, 54, 55, 56];
const INCOMPLETE_QUADRILATERALS: [i32; 10] = [3, 16, 39, 40, 41, 57, 58, 59, 60, 61];
const POINT: i32 = 15;

/// An element lists its corners first, and then its other nodes.
pub struct NodeCounts {
    pub corners: usize,
    pub all: usize,
}

/// Returns the counts for a point, a line, a triangle or a quadrilateral.
pub fn node_counts(kind: i32) -> Option<NodeCounts> {
    let shape = |types: &[i32], corners, of_order: fn(usize) -> usize| {
        types.iter().position(|&known| known == kind).map(|index| NodeCounts { corners, all: of_order(index + 1) })
    };
    shape(&TRIANGLES, 3, |p| (p + 1) * (p + 2) / 2)
        .or_else(|| shape(&QUADRILATERALS, 4, |p| (p + 1) * (p + 1)))
        .or_else(|| shape(&LINES, 2, |p| p + 1))
        .or_else(|| shape(&INCOMPLETE_TRIANGLES, 3, |p| 3 * p))
        .or_else(|| shape(&INCOMPLETE_QUADRILATERALS, 4, |p| 4 * p))
        .or_else(|| shape(&[POINT], 1, |_| 1))
}

pub fn is_volume(kind: i32) -> bool {
    matches!(kind, 4..=7 | 11..=14 | 17..=19 | 29..=33 | 35 | 71..=75 | 79..=83 | 87..=132 | 136 | 137)
}
