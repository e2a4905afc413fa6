//! Keeping work safe: atomic writes and saved runs.
