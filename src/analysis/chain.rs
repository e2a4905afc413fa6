//! Joining directed edges end to end.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

/// Sorts `[from, to]` edges into runs in which each starts where the last one ended, and gives
/// their positions in `edges`.
pub fn chains<K: Copy + Eq + Hash>(edges: &[[K; 2]]) -> Vec<Vec<usize>> {
    let mut leaving: HashMap<K, usize> = edges.iter().enumerate().map(|(index, edge)| (edge[0], index)).collect();
    let ends: HashSet<K> = edges.iter().map(|edge| edge[1]).collect();
    let open_starts = (0..edges.len()).filter(|&index| !ends.contains(&edges[index][0]));
    let mut used = vec![false; edges.len()];
    let mut runs = Vec::new();
    // Whatever the open runs leave over is loops, which may start anywhere.
    for start in open_starts.chain(0..edges.len()) {
        let mut run = Vec::new();
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| !used[index]) {
            used[index] = true;
            run.push(index);
            next = leaving.remove(&edges[index][1]);
        }
        if !run.is_empty() {
            runs.push(run);
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    #[test]
    fn open_runs_and_loops_are_whole() {
        let runs = super::chains(&[[2, 3], [7, 8], [1, 2], [9, 7], [8, 9]]);
        assert_eq!(runs, [vec![2, 0], vec![1, 4, 3]]);
    }
}
