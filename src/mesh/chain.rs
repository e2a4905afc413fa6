//! Joining directed edges end to end.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

/// Sorts `[from, to]` edges into chains in which each starts where the last one ended, and gives their positions in
/// `edges`.
pub fn edge_chains<K: Copy + Eq + Hash>(edges: &[[K; 2]]) -> Vec<Vec<usize>> {
    let mut leaving: HashMap<K, usize> = edges.iter().enumerate().map(|(index, edge)| (edge[0], index)).collect();
    let ends: HashSet<K> = edges.iter().map(|edge| edge[1]).collect();
    let open_starts = (0..edges.len()).filter(|&index| !ends.contains(&edges[index][0]));
    let mut used = vec![false; edges.len()];
    let mut chains = Vec::new();
    // The edges that the open chains leave over form loops, which may start anywhere.
    for start in open_starts.chain(0..edges.len()) {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| !used[index]) {
            used[index] = true;
            chain.push(index);
            next = leaving.remove(&edges[index][1]);
        }
        if !chain.is_empty() {
            chains.push(chain);
        }
    }
    chains
}

#[cfg(test)]
mod tests {
    #[test]
    fn open_chains_and_loops_are_whole() {
        let chains = super::edge_chains(&[[2, 3], [7, 8], [1, 2], [9, 7], [8, 9]]);
        assert_eq!(chains, [vec![2, 0], vec![1, 4, 3]]);
    }
}
