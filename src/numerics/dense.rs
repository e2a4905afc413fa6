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

#[cfg(test)]
mod tests {
    #[test]
    fn a_zero_on_the_diagonal_is_pivoted_away() {
        assert_eq!(super::gauss_jordan(vec![vec![0.0, 2.0, 6.0], vec![4.0, 1.0, 11.0]]), [2.0, 3.0]);
    }
}
