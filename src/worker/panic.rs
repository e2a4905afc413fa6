//! Turns a panic into an error, so that a bug costs one run and not the user's edits.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use futures_lite::FutureExt;

#[derive(Debug, thiserror::Error)]
#[error("Bowshock hit a bug ({0}). Your case is safe; any edit starts it again.")]
pub struct CaughtPanic(pub String);

impl CaughtPanic {
    fn of(panic: Box<dyn Any + Send>) -> Self {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Self(text.unwrap_or("no message").to_owned())
    }
}

pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, CaughtPanic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(CaughtPanic::of)
}

pub async fn catch_async_panic<T>(work: impl Future<Output = T>) -> Result<T, CaughtPanic> {
    AssertUnwindSafe(work).catch_unwind().await.map_err(CaughtPanic::of)
}
