//! Runs one-off tasks, such as reading or writing a file, off the window's thread.

use async_channel::{Receiver, Sender, unbounded};

use super::workers::Wake;
use crate::platform::tasks::{give_way, spawn};
use crate::worker::catch_async_panic;

pub struct BackgroundTasks<Output> {
    sender: Sender<Result<Output, String>>,
    outcomes: Receiver<Result<Output, String>>,
    running: usize,
    wake: Wake,
}

impl<Output: Send + 'static> BackgroundTasks<Output> {
    pub fn new(wake: Wake) -> Self {
        let (sender, outcomes) = unbounded();
        Self { sender, outcomes, running: 0, wake }
    }

    pub fn start(&mut self, task: impl AsyncFnOnce() -> Result<Output, String> + Send + 'static) {
        let (sender, wake) = (self.sender.clone(), self.wake.clone());
        self.running += 1;
        spawn("task", async move || {
            // The window first shows that the task has begun.
            give_way().await;
            drop(sender.try_send(catch_async_panic(task()).await.unwrap_or_else(|bug| Err(bug.to_string()))));
            wake();
        });
    }

    pub fn try_receive(&mut self) -> Option<Result<Output, String>> {
        self.outcomes.try_recv().ok().inspect(|_| self.running -= 1)
    }

    pub fn is_busy(&self) -> bool {
        self.running > 0
    }

    /// Blocks until every task has ended, so that closing the window does not cut a file short.
    pub fn finish(&mut self) {
        for _ in 0..std::mem::take(&mut self.running) {
            if let Ok(Err(reason)) = futures_lite::future::block_on(self.outcomes.recv()) {
                eprintln!("{reason}");
            }
        }
    }
}
