//! Whether a request to stop ends the program at once, or lets it write its outputs first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::platform::abandon_writes;

/// `timeout` and job schedulers signal both a process and its group, so one request may arrive twice. A Ctrl-C counts
/// as a second one only this long after the first.
const MIN_REPEAT_INTERVAL: Duration = Duration::from_millis(250);

static CATCHING: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on a signal asks the work to stop. Until now it ended the program, which had no result to lose.
pub fn catch_interrupts() {
    CATCHING.store(true, Ordering::Relaxed);
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

#[derive(Default)]
pub struct StopRequests {
    first_ctrl_c: Option<Instant>,
}

impl StopRequests {
    /// Handles one signal. `end` ends the program as that signal would have.
    pub fn receive(&mut self, is_ctrl_c: bool, end: impl FnOnce()) {
        if !CATCHING.load(Ordering::Relaxed) {
            abandon_writes();
            end();
        } else if is_ctrl_c && self.is_second_ctrl_c(Instant::now()) {
            abandon_writes();
            std::process::exit(1);
        }
        INTERRUPTED.store(true, Ordering::Relaxed);
    }

    fn is_second_ctrl_c(&mut self, now: Instant) -> bool {
        now - *self.first_ctrl_c.get_or_insert(now) >= MIN_REPEAT_INTERVAL
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ctrl_c_that_arrives_twice_counts_once() {
        let (mut requests, start) = (StopRequests::default(), Instant::now());
        let is_second = [0, 1, 40, 600].map(|delay| requests.is_second_ctrl_c(start + Duration::from_millis(delay)));
        assert_eq!(is_second, [false, false, false, true]);
    }
}
