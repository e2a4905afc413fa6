//! Seeded mutation of sample files, to fuzz the readers in tests.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const WORDS: [&str; 20] = [
    "0",
    "-1",
    "1",
    "3",
    "1e308",
    "1e-320",
    "nan",
    "99999999999999999999",
    "4000000000",
    "1e12",
    "\"",
    "[",
    "{",
    "=",
    ",",
    ";",
    "\n",
    "é",
    "$",
    "",
];

/// Runs a check on the same values every time.
pub fn for_seeded<S: Strategy>(cases: u32, values: S, check: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 100, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&values, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap();
}

/// Gives `read` mutated copies of a file. It returns whether it accepted the copy, and must accept some but not all.
pub fn fuzz(sample: &[u8], cases: u32, read: impl Fn(&[u8]) -> bool) {
    let accepted = std::cell::Cell::new(0);
    let mutations = prop::collection::vec((0..7_u8, any::<Index>(), any::<Index>()), 1..4);
    for_seeded(cases, mutations, |mutations| {
        let mut bytes = sample.to_vec();
        mutations.into_iter().for_each(|mutation| mutate(&mut bytes, mutation));
        accepted.set(accepted.get() + u32::from(read(&bytes)));
    });
    assert!((1..cases).contains(&accepted.get()), "{} of {cases} were accepted", accepted.get());
}

fn mutate(bytes: &mut Vec<u8>, (kind, place, choice): (u8, Index, Index)) {
    if bytes.is_empty() {
        return;
    }
    let at = place.index(bytes.len());
    let run = |ends: fn(&u8) -> bool| {
        let start = bytes[..at].iter().rposition(ends).map_or(0, |before| before + 1);
        start..bytes[at..].iter().position(ends).map_or(bytes.len(), |after| at + after)
    };
    let word = run(|byte| !byte.is_ascii_alphanumeric() && !b".-_".contains(byte));
    let line = run(|&byte| byte == b'\n');
    match kind {
        0 => bytes.truncate(at),
        1 => bytes[at] = choice.index(256) as u8,
        2 => bytes[at] ^= 1 << choice.index(8),
        3 => drop(bytes.drain(line)),
        4 => {
            let copy = [&bytes[line.clone()], b"\n"].concat();
            bytes.splice(line.start..line.start, copy);
        }
        _ => drop(bytes.splice(word, choice.get(&WORDS).bytes())),
    }
}
