//! Runs one-off tasks, such as reading or writing a file, off the window's thread.

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::threads::Wake;
use crate::worker::{catch_panic, spawn};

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

    pub fn start(&mut self, task: impl FnOnce() -> Result<Output, String> + Send + 'static) {
        let (sender, wake) = (self.sender.clone(), self.wake.clone());
        self.running += 1;
        spawn("task", move || {
            drop(sender.send(catch_panic(task).unwrap_or_else(|bug| Err(bug.to_string()))));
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
        self.outcomes.iter().take(self.running).filter_map(Result::err).for_each(|reason| eprintln!("{reason}"));
        self.running = 0;
    }
}
