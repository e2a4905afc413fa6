//! Small dense linear systems.

/// Solves A x = b by Gauss–Jordan elimination with partial pivoting. `rows` is the augmented matrix [A | b].
/// A singular A gives values that are not finite.
pub fn gauss_jordan(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let n = rows.len();
    for k in 0..n {
        let largest = (k..n).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs())).unwrap_or(k);
        rows.swap(k, largest);
        let pivot_row = std::mem::take(&mut rows[k]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[k] / pivot_row[k];
            row.iter_mut().zip(&pivot_row).for_each(|(element, pivot)| *element -= factor * pivot);
        }
        rows[k] = pivot_row;
    }
    (0..n).map(|i| rows[i][n] / rows[i][i]).collect()
}

/// A square matrix, row by row.
pub type Matrix = Vec<Vec<f64>>;

/// Returns exp M by scaling and squaring its Taylor series (Moler and Van Loan, SIAM Review 45, 2003). It carries
/// E = exp M − I, which becomes 2E + E² at each squaring, so that slow modes keep their digits beside stiff ones.
pub fn exponential(mut matrix: Matrix) -> Matrix {
    const TERMS: u32 = 8;
    let n = matrix.len();
    let build = |entry: &dyn Fn(usize, usize) -> f64| -> Matrix {
        (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
    };
    let product = |a: &Matrix, b: &Matrix, i: usize, j: usize| (0..n).map(|k| a[i][k] * b[k][j]).sum::<f64>();
    let norm = matrix.iter().map(|row| row.iter().map(|value| value.abs()).sum()).fold(0.0, f64::max);
    let squarings = (16.0 * norm).log2().ceil().clamp(0.0, 100.0) as i32;
    matrix = build(&|i, j| matrix[i][j] * 0.5_f64.powi(squarings));
    let mut excess = build(&|_, _| 0.0);
    for term in (1..=TERMS).rev() {
        excess = build(&|i, j| (matrix[i][j] + product(&matrix, &excess, i, j)) / f64::from(term));
    }
    for _ in 0..squarings {
        excess = build(&|i, j| 2.0 * excess[i][j] + product(&excess, &excess, i, j));
    }
    build(&|i, j| f64::from(i == j) + excess[i][j])
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_zero_on_the_diagonal_is_pivoted_away() {
        assert_eq!(super::gauss_jordan(vec![vec![0.0, 2.0, 6.0], vec![4.0, 1.0, 11.0]]), [2.0, 3.0]);
    }
}
