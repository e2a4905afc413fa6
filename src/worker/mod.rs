//! The thread that owns the solvers: commands in, frames out.
