//! Runs a list of jobs on several threads, with dynamic scheduling.

use std::sync::{Mutex, PoisonError, RwLock, TryLockError};

use rayon::prelude::*;

use crate::simd::Isa;

/// The cells in one job of a loop. It is fixed, so that the number of threads changes no result.
pub const CHUNK: usize = 256;
/// The work, in first-order frozen cell updates, that repays another thread in an implicit step.
const MIN_WORK_PER_THREAD: usize = 700;

/// The threads and the instructions that a loop may use.
#[derive(Clone, Copy, Debug)]
pub struct Threads {
    pub count: usize,
    pub isa: Isa,
}

impl Threads {
    pub fn all(isa: Isa) -> Self {
        Self { count: rayon::current_num_threads(), isa }
    }

    pub fn for_work(self, work: usize) -> Self {
        Self { count: (work / MIN_WORK_PER_THREAD).clamp(1, self.count), ..self }
    }

    pub fn for_each<J>(self, jobs: impl DoubleEndedIterator<Item = J> + Send, work: impl Fn(J) + Sync) {
        if self.count == 1 {
            return jobs.for_each(work);
        }
        run_jobs(jobs, &mut vec![(); self.count], |job, ()| work(job));
    }
}

/// Uses one thread for each item of `scratch`. Each takes jobs until none are left, so a slow core delays
/// no other.
pub fn run_jobs<J, W: Send>(
    jobs: impl DoubleEndedIterator<Item = J> + Send,
    scratch: &mut [W],
    work: impl Fn(J, &mut W) + Sync,
) {
    let (jobs, busy) = (Mutex::new(jobs), RwLock::new(()));
    scratch.par_iter_mut().with_max_len(1).enumerate().for_each(|(index, own)| {
        // Jobs are taken from both ends, so that a job tends to stay with the cache that had it last time.
        let next = || {
            let mut jobs = jobs.lock().unwrap_or_else(PoisonError::into_inner);
            if index % 2 == 0 { jobs.next() } else { jobs.next_back() }
        };
        let working = busy.read();
        std::iter::from_fn(next).for_each(|job| work(job, own));
        drop(working);
        // The thread spins until all are done, since the next list follows at once. One that slept would
        // wake late, and in a virtual machine often on the core that woke it.
        while matches!(busy.try_write(), Err(TryLockError::WouldBlock)) {
            std::thread::yield_now();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
    }

    #[test]
    fn each_job_is_done_once_however_many_threads_there_are() {
        for threads in [1, 2, 5] {
            let mut scratch = [Vec::new(), Vec::new(), Vec::new()];
            on_threads(threads, || run_jobs(0..1000, &mut scratch, |job, done| done.push(job)));
            let mut done = scratch.concat();
            done.sort_unstable();
            assert!(done.into_iter().eq(0..1000));
        }
    }

    #[test]
    #[should_panic(expected = "job 7")]
    fn a_panic_in_a_job_leaves_no_thread_waiting() {
        on_threads(3, || run_jobs(0..20, &mut [(); 3], |job, ()| assert_ne!(job, 7, "job 7")));
    }
}
