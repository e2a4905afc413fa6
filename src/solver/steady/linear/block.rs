//! The 4 × 4 blocks of the system, and the vectors that they act on.

pub type Vector = [f32; 4];
/// Column after column.
pub type Block = [Vector; 4];

#[inline(always)]
pub fn plus(a: Vector, scale: f32, b: Vector) -> Vector {
    std::array::from_fn(|row| a[row] + scale * b[row])
}

#[inline(always)]
pub fn times(block: &Block, x: Vector) -> Vector {
    let half = |first: usize| plus(block[first].map(|entry| entry * x[first]), x[first + 1], block[first + 1]);
    plus(half(0), 1.0, half(2))
}

#[inline(always)]
pub fn product(a: &Block, b: &Block) -> Block {
    [times(a, b[0]), times(a, b[1]), times(a, b[2]), times(a, b[3])]
}

#[inline(always)]
pub fn add(sum: &mut Block, scale: f32, block: &Block) {
    *sum = std::array::from_fn(|column| plus(sum[column], scale, block[column]));
}

/// By cofactors, in double precision, since a hypersonic block is badly conditioned.
#[inline(always)]
pub fn inverse(block: &Block) -> Block {
    let mut m = [[0.0; 4]; 4];
    m.as_flattened_mut().iter_mut().zip(block.as_flattened()).for_each(|(wide, entry)| *wide = f64::from(*entry));
    let minor = |top: usize, i: usize, j: usize| m[top][i] * m[top + 1][j] - m[top][j] * m[top + 1][i];
    let cofactors = |line: usize, top: usize, sign: f64| {
        let [a, b, c, d] = m[line];
        [
            sign * (b * minor(top, 2, 3) - c * minor(top, 1, 3) + d * minor(top, 1, 2)),
            sign * (c * minor(top, 0, 3) - a * minor(top, 2, 3) - d * minor(top, 0, 2)),
            sign * (a * minor(top, 1, 3) - b * minor(top, 0, 3) + d * minor(top, 0, 1)),
            sign * (b * minor(top, 0, 2) - a * minor(top, 1, 2) - c * minor(top, 0, 1)),
        ]
    };
    let adjugate = [cofactors(1, 2, 1.0), cofactors(0, 2, -1.0), cofactors(3, 0, 1.0), cofactors(2, 0, -1.0)];
    let scale = 1.0 / (0..4).map(|k| m[0][k] * adjugate[0][k]).sum::<f64>();
    std::array::from_fn(|i| std::array::from_fn(|j| (adjugate[j][i] * scale) as f32))
}
