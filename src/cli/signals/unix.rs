//! Signals are blocked in every thread, and one thread waits for them.

use std::io;
use std::mem::MaybeUninit;

use nix::libc;
use nix::sys::signal::{SigSet, Signal, raise};

use super::requests::StopRequests;

/// SIGXCPU comes from a limit on processor time, as batch queues set one.
const STOP_SIGNALS: [Signal; 4] = [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGXCPU];

/// Must be called before any other thread starts, because a thread inherits the set of blocked signals.
pub fn listen() -> io::Result<()> {
    // With this signal blocked, a write past the limit on file size fails like any other, and leaves no part file.
    SigSet::from(Signal::SIGXFSZ).thread_block()?;
    let signals: SigSet = STOP_SIGNALS.into_iter().filter(|&signal| !is_ignored(signal)).collect();
    signals.thread_block()?;
    let wait = move || {
        let mut requests = StopRequests::default();
        while let Ok(signal) = signals.wait() {
            requests.receive(signal == Signal::SIGINT, || end_by(signal));
        }
    };
    let spawned = std::thread::Builder::new().name("signals".to_owned()).spawn(wait);
    spawned.map(drop).or_else(|error| signals.thread_unblock().map_err(io::Error::from).and(Err(error)))
}

/// `nohup` starts a program with SIGHUP ignored, and a shell script starts a background job with SIGINT ignored.
fn is_ignored(signal: Signal) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action, `sigaction` only writes the present one to `action`, for which zeros are valid too.
    unsafe {
        libc::sigaction(signal as libc::c_int, std::ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}

/// Dying of the signal itself tells a shell to stop its loop too.
fn end_by(signal: Signal) {
    SigSet::from(signal).thread_unblock().and_then(|()| raise(signal)).ok();
    // The first process of a container does not die of its own signals.
    std::process::exit(128 + signal as i32);
}
