//! Turns a panic into an error, so that a bug costs one run and not the user's edits.

use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Debug, thiserror::Error)]
#[error("Bowshock hit a bug ({0}). Your case is safe; any edit starts it again.")]
pub struct CaughtPanic(pub String);

pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, CaughtPanic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        CaughtPanic(text.unwrap_or("no message").to_owned())
    })
}
