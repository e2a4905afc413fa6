//! The worker's only access to threads and to the wall clock. A port to another platform replaces this file.

use rayon::prelude::*;

pub use std::time::Instant;

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().name(name.to_owned()).spawn(work).expect("the system can start a thread");
}

pub fn for_each_parallel<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Send + Sync) {
    items.par_iter_mut().for_each(work);
}
