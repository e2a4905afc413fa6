//! Exact solutions, derived fields, probes and checks of a solution.
