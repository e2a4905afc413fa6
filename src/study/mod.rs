//! Runs of many cases: grid studies, sweeps and the figures of the paper.
